"""210-249: the title and its variants."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.k10plus.record_types import is_dependent
from pica3marc_mappings.k10plus.titles import WHOLES, title_of_whole, with_punctuation
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.names import earliest_title_note, main_entry_tag, title_or_placeholder
from pica3marc_mappings.shared.subfields import fields_with_tags, recode
from pica3marc_mappings.tables.rules import Builder, Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import nonfiling_and_title

PARALLEL_TITLES = ("4002", "021F")
SECTIONS = expand_tags("4151-4159")
_LEVELS_OF_A_SERIES = {"l": "n", "m": "n", "p": "p", "e": "p"}
"""The codes in 245 for the numberings and subseries of 4170."""


def whole_of_dependent_part(context: Context) -> tuple[Field | None, Field | None]:
    """Returns the printed title of, and the link to, the whole that a part takes its title from."""
    if is_dependent(context.type):
        for printed, link in WHOLES.items():
            if context.has(printed) or context.has(link):
                return context.first(printed), context.first(link)
    return None, None


class _TitleStatement(NamedTuple):
    proper: str
    """The title proper, with its filing marks."""
    further_subfields: list[Subfield]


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
    """Returns the 245. That of a dependent part starts with the title of the whole."""
    title = context.first("4000")
    printed, link = whole_of_dependent_part(context)
    is_part = printed or link
    statement = _title_of_part(title, printed, link, context) if is_part else _own_title(title, context)
    nonfiling, proper = nonfiling_and_title(title_or_placeholder(statement.proper, title, context), context)
    added_entry = "1" if main_entry_tag(context) else "0"
    return [MarcField("245", added_entry + nonfiling, [("a", proper), *statement.further_subfields])]


def _title_proper(title: Field, body_code: str = "e") -> str:
    """Returns a title with the bodies that complete it, which stand in the subfield `body_code`."""
    return join_nonempty(" / ", title.get("a"), *title.values(body_code))


def _own_title(title: Field | None, context: Context) -> _TitleStatement:
    """Returns the statement made of the record's own title, its parallel titles and its subseries."""
    if title is None:
        return _TitleStatement("", [])
    remainder = with_punctuation(title, "d")
    responsibility = with_punctuation(title, "h")
    for parallel in fields_with_tags(context, PARALLEL_TITLES):
        if text := with_punctuation(parallel, "aed"):
            remainder = f"{remainder} = {text}".lstrip()
        responsibility = join_nonempty(" = ", responsibility, with_punctuation(parallel, "h"))
    return _TitleStatement(_title_proper(title), [("b", remainder), *_subseries(context), ("c", responsibility)])


def _subseries(context: Context) -> Iterator[Subfield]:
    for level in context.fields("4005"):
        yield "n", without_filing_marks(level.get("l"))
        yield "p", with_punctuation(level)


def _title_of_part(title: Field | None, printed: Field | None, link: Field | None, context: Context) -> _TitleStatement:
    """Returns the statement of a dependent part: the title of the whole, then each level down to the part."""
    levels = _levels_above(printed, link, context)
    whole = _title_as_printed(printed) or title_of_whole(link, context)
    if not whole:
        own = _own_title(title, context)
        return _TitleStatement(own.proper, own.further_subfields + levels)
    own_titles = [title] if title else []
    own_titles += fields_with_tags(context, PARALLEL_TITLES)
    own_text = join_nonempty(" = ", *(with_punctuation(field) for field in own_titles))
    if title and not title.get("a") and levels:
        # The part has no title proper, so what else it has joins the last level.
        code, text = levels.pop()
        levels.append((code, join_nonempty(" / ", text, own_text)))
    else:
        levels.append(("p", own_text))
    remainder = with_punctuation(printed, "df") if printed else ""
    responsibility = with_punctuation(printed, "h") if printed else ""
    return _TitleStatement(whole, [("b", remainder), *_subseries(context), *levels, ("c", responsibility)])


def _title_as_printed(whole: Field | None) -> str:
    if whole is None:
        return ""
    return _title_proper(whole, "b" if whole.pica3 == "4170" else "e")


def _levels_above(printed: Field | None, link: Field | None, context: Context) -> list[Subfield]:
    """Returns `$n` and `$p` for the numberings and sections as printed, or else for the numbering of the link."""
    levels = []
    if printed:
        marc_codes = _LEVELS_OF_A_SERIES if printed.pica3 == "4170" else {"l": "n"}
        levels += recode(printed, marc_codes, without_filing_marks)
    for section in fields_with_tags(context, SECTIONS):
        levels.append(("n", without_filing_marks(section.get("m"))))
        levels.append(("p", with_punctuation(section)))
        levels.append(("n", without_filing_marks(section.get("l"))))
    levels = [(code, text) for code, text in levels if text]
    if not levels and link and link.get("l"):
        return [("n", without_filing_marks(link.get("l")))]
    return levels


def _title_for_profile(title: str, context: Context) -> str:
    """Returns a title for a field that has no non-filing indicator."""
    _, text = nonfiling_and_title(title, context)
    return text


@builds("246", reads={"ae": "$a", "d": "$b"})
def parallel_title(field: Field, context: Context) -> Iterator[MarcField]:
    if title := _title_proper(field):
        yield MarcField("246", "31", [("a", _title_for_profile(title, context)), ("b", with_punctuation(field, "d"))])


def variant_title(indicators: str, default_lead_in: str = "") -> Builder:
    """Returns a builder of 246. The indicators hold for a title with no lead-in."""

    @builds("246", reads={"i": "$i", "a": "$a"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        lead_in = field.get("i") or default_lead_in
        title = _title_for_profile(field.get("a"), context)
        yield MarcField("246", "1 " if lead_in else indicators, [("i", lead_in), ("a", title)])

    return build


@builds("247", reads={"a": "$a", "i": "$f", "z": "$g"})
def earlier_title(field: Field, context: Context) -> Iterator[MarcField]:
    title = _title_for_profile(field.get("a"), context)
    yield MarcField("247", "10", [("a", title), ("f", field.get("i")), earliest_title_note(field)])


@record_rule("249", reads={"4010": {"aedf": "$a", "h": "$v"}, "4011": {"a": "$b"}})
def further_works(context: Context) -> Iterator[MarcField]:
    """Yields one 249 with the further titles of a compilation that has no collective title."""
    subfields: list[Subfield] = []
    for field in context.fields("4010"):
        subfields.append(("a", with_punctuation(field, "aedf")))
        subfields.append(("v", with_punctuation(field, "h")))
    subfields.append(("b", without_filing_marks(" ; ".join(context.values("4011", "a")))))
    yield MarcField("249", "  ", subfields)


RULES = (
    Rule("3232", "210", "10", subfields={"a": To("a", without_filing_marks)}),
    title_statement,
    Rule(" ".join(PARALLEL_TITLES), parallel_title),
    Rule("3220", variant_title("13", "Ansetzungssachtitel")),
    Rule("3260", variant_title("33")),
    Rule("4200", variant_title("30")),
    Rule("4210 4212", variant_title("13")),
    Rule("4213", earlier_title),
    further_works,
    Internal("3220 4200", "says who added the field", "A"),
    Internal("3290", "repeats the title of the set for the display"),
)
