"""210-249: the title and its variants."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.record_types import is_dependent
from pica3marc_mappings.k10plus.titles import with_punctuation
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.names import NO_TITLE, main_entry_tag
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import filed

PARALLEL_TITLES = ("4002", "021F")
SECTIONS = expand_tags("4151-4159")
# Each printed form with its link.
WHOLES = {"4150": "4160", "4170": "4180"}
_LEVELS_OF_A_SERIES = {"l": "n", "m": "n", "p": "p", "e": "p"}


def whole_of_dependent_part(context: Context) -> tuple[Field | None, Field | None]:
    """The printed title of, and the link to, the whole that a part takes its title from."""
    if is_dependent(context.type):
        for printed, link in WHOLES.items():
            if context.has(printed) or context.has(link):
                return context.first(printed), context.first(link)
    return None, None


@record_rule(
    "245",
    reads={
        "4000": {"ae": "$a", "d": "$b", "h": "$c"},
        " ".join(PARALLEL_TITLES): {"aed": "$b", "h": "$c"},
        "4005": {"l": "$n", "aedfh": "$p"},
        "4150 4170": {"aeb": "$a", "df": "$b", "lm": "$n", "p": "$p", "h": "$c"},
        "4151-4159": {"ml": "$n", "aedfh": "$p"},
    },
    always=True,
)
def title_statement(context: Context) -> list[MarcField]:
    title = context.first("4000")
    printed, link = whole_of_dependent_part(context)
    if printed or link:
        proper, subfields = _of_a_part(title, printed, link, context)
    else:
        proper, subfields = _of_its_own(title, context)
    if not proper:
        context.warn("title-missing", title, f"the record has no title, so 245 says {NO_TITLE}")
    skipped, proper = filed(proper or NO_TITLE, context)
    return [MarcField("245", f"{bool(main_entry_tag(context)):d}{skipped}", [("a", proper), *subfields])]


def _proper(title: Field, completions: str = "e") -> str:
    return join_nonempty(" / ", title.get("a"), *[value for code, value in title.subfields if code in completions])


def _of_its_own(title: Field | None, context: Context) -> tuple[str, list[Subfield]]:
    if title is None:
        return "", []
    remainder, responsibility = with_punctuation(title, "d"), with_punctuation(title, "h")
    for parallel in _parallel_titles(context):
        if text := with_punctuation(parallel, "aed"):
            remainder = f"{remainder} = {text}".lstrip()
        responsibility = join_nonempty(" = ", responsibility, with_punctuation(parallel, "h"))
    return _proper(title), [("b", remainder), *_subseries(context), ("c", responsibility)]


def _parallel_titles(context: Context) -> list[Field]:
    return [field for tag in PARALLEL_TITLES for field in context.fields(tag)]


def _subseries(context: Context) -> list[Subfield]:
    levels = context.fields("4005")
    return [
        pair
        for level in levels
        for pair in (("n", without_filing_marks(level.get("l"))), ("p", with_punctuation(level)))
    ]


def _of_a_part(
    title: Field | None, printed: Field | None, link: Field | None, context: Context
) -> tuple[str, list[Subfield]]:
    """The title of the whole comes first, then each level down to the part."""
    levels = _levels_above(printed, link, context)
    proper = _proper(printed, "b" if printed.pica3 == "4170" else "e") if printed else _title_of_target(link, context)
    if not proper:
        proper, subfields = _of_its_own(title, context)
        return proper, subfields + levels
    own = join_nonempty(" = ", *(with_punctuation(field) for field in (title, *_parallel_titles(context)) if field))
    if title and not title.get("a") and levels:
        levels[-1] = levels[-1][0], join_nonempty(" / ", levels[-1][1], own)
    else:
        levels.append(("p", own))
    remainder, responsibility = (with_punctuation(printed, codes) if printed else "" for codes in ("df", "h"))
    return proper, [("b", remainder), *_subseries(context), *levels, ("c", responsibility)]


def _title_of_target(link: Field | None, context: Context) -> str:
    whole = context.target(link) if link and link.link else None
    return whole.value("4000", "a") if whole else ""


def _levels_above(printed: Field | None, link: Field | None, context: Context) -> list[Subfield]:
    """The numberings and sections as printed, else the numbering of the link."""
    codes = _LEVELS_OF_A_SERIES if printed and printed.pica3 == "4170" else {"l": "n"}
    levels = [(codes[code], without_filing_marks(text)) for code, text in printed or () if code in codes]
    for section in (field for tag in SECTIONS for field in context.fields(tag)):
        levels += (
            ("n", without_filing_marks(section.get("m"))),
            ("p", with_punctuation(section)),
            ("n", without_filing_marks(section.get("l"))),
        )
    return [pair for pair in levels if pair[1]] or (
        [("n", without_filing_marks(link.get("l")))] if link and link.get("l") else []
    )


@builds("246", reads={"ae": "$a", "d": "$b"})
def parallel_title(field: Field, context: Context) -> Iterator[MarcField]:
    if title := _proper(field):
        yield MarcField("246", "31", [("a", filed(title, context)[1]), ("b", with_punctuation(field, "d"))])


def variant_title(indicators: str, lead_in: str = "") -> Builder:
    @builds("246", reads={"i": "$i", "a": "$a"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        wording = field.get("i") or lead_in
        yield MarcField(
            "246", "1 " if wording else indicators, [("i", wording), ("a", filed(field.get("a"), context)[1])]
        )

    return build


@builds("247", reads={"a": "$a", "i": "$f", "z": "$g"})
def earlier_title(field: Field, context: Context) -> Iterator[MarcField]:
    earliest = "Earliest title" if field.get("z") == "e" else ""
    yield MarcField("247", "10", [("a", filed(field.get("a"), context)[1]), ("f", field.get("i")), ("g", earliest)])


@record_rule("249", reads={"4010": {"aedf": "$a", "h": "$v"}, "4011": {"a": "$b"}})
def further_works(context: Context) -> Iterator[MarcField]:
    subfields: list[Subfield] = []
    for field in context.fields("4010"):
        subfields += ("a", with_punctuation(field, "aedf")), ("v", with_punctuation(field, "h"))
    yield MarcField("249", "  ", [*subfields, ("b", without_filing_marks(" ; ".join(context.values("4011", "a"))))])


RULES = (
    Rule("3232", "210", "10", subfields={"a": To("a", without_filing_marks)}),
    title_statement,
    Rule(" ".join(PARALLEL_TITLES), parallel_title),
    Rule("3220", variant_title("13", "Ansetzungssachtitel")),
    Rule("3260", variant_title("33")),
    Rule("4200", variant_title("30")),
    Rule("4210 4212", variant_title("13")),
    Rule("4213", earlier_title),
    Coded("4213", "z", "e".__eq__),
    further_works,
    Internal("3220 4200", "says who added the field", "A"),
    Internal("3290", "repeats the title of the whole for the display"),
)
