"""210-249: the title and its variants."""

from collections.abc import Container, Iterator

from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED
from pica3marc_mappings.shared.names import NO_TITLE, main_entry_tag
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import not_music

PUNCTUATION = {"e": " / {}", "n": " [{}]", "d": " : {}", "f": " = {}", "h": " / {}"}


@record_rule(
    "245",
    reads={
        "4000": {"ae": "$a", "n": "$h", "df": "$b", "h": "$c"},
        "4004-4006": {"lr": "$n", "a": "$p", "".join(PUNCTUATION): "$p"},
    },
    always=True,
)
def title_statement(context: Context) -> list[MarcField]:
    titles = context.fields("4000")
    title = next((field for field in titles if field.get("a")), titles[0] if titles else None)
    proper = material = remainder = responsibility = ""
    for code, value in title.subfields if title else ():
        if code == "a" and not proper:
            proper = with_non_sort_marks(value)
        elif code == "e" and not remainder:
            proper += f" / {with_non_sort_marks(value)}"
        elif code in "edf":
            remainder += PUNCTUATION[code].format(with_non_sort_marks(value))
        elif code == "n":
            material = value
        elif code == "h":
            responsibility = (
                f"{responsibility} / {without_filing_marks(value)}" if responsibility else without_filing_marks(value)
            )
    if not proper:
        context.warn("title-missing", title, f"the record has no title, so 245 says {NO_TITLE}")
    subfields = [("a", proper or NO_TITLE), ("h", material), ("b", remainder.removeprefix(" : "))]
    for tag in ("4005", "4006", "4004"):
        for level in context.fields(tag):
            subfields += number_and_name(level)
    subfields.append(("c", responsibility))
    return [MarcField("245", "10" if main_entry_tag(context) else "00", subfields)]


def number_and_name(level: Field) -> list[Subfield]:
    """`$n` and `$p` for one level. Everything after the name stays with it."""
    number = with_non_sort_marks(level.get("l")) or without_filing_marks(level.get("r"))
    if not level.get("a"):
        return [("n", number + trailing_parts(level))]
    return [("n", number or UNNUMBERED), ("p", with_non_sort_marks(level.get("a")) + trailing_parts(level))]


def trailing_parts(title: Field, codes: Container[str] = PUNCTUATION) -> str:
    """What follows a title, as one text with ISBD punctuation."""
    return "".join(
        PUNCTUATION[code].format(without_filing_marks(value) if code == "h" else with_non_sort_marks(value))
        for code, value in title.subfields
        if code in codes
    )


@builds("246", reads={"f": "$a"})
def parallel_titles(field: Field, context: Context) -> Iterator[MarcField]:
    """Each with the other title information that follows it."""
    titles: list[list[str]] = []
    for code, value in field.subfields:
        if code == "f" and value:
            titles.append([with_non_sort_marks(value)])
        elif code == "d" and titles:
            titles[-1].append(with_non_sort_marks(value))
    for title, *other_information in titles:
        yield MarcField("246", "11", [("a", title), ("b", " : ".join(other_information))])


@builds("246", reads="ba")
def variant_title(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("246", "1 ", [("i", field.get("b")), ("a", with_non_sort_marks(field.get("a")))])


@builds("247", reads={"a": "$a", "b": "$f", "zp": "$g"})
def earlier_title(field: Field, context: Context) -> Iterator[MarcField]:
    earliest = "Earliest title" if field.get("z") == "e" else ""
    yield MarcField(
        "247",
        "00",
        [("a", with_non_sort_marks(field.get("a"))), ("f", field.get("b")), ("g", field.get("p")), ("g", earliest)],
    )


@record_rule("249", reads={"4010": {"ar": "$a", "edf": "$a", "h": "$v"}, "4011": {"a": "$b"}})
def further_works(context: Context) -> Iterator[MarcField]:
    subfields: list[Subfield] = []
    for field in context.fields("4010"):
        # The music archive puts asterisks around the words to index.
        title = with_non_sort_marks(field.get("a")) or with_non_sort_marks(field.get("r").replace("*", ""))
        subfields += ("a", title + trailing_parts(field, "edf")), ("v", without_filing_marks(field.get("h")))
    yield MarcField("249", "  ", [*subfields, ("b", without_filing_marks(context.value("4011", "a")))])


TITLE = {"a": To("a", with_non_sort_marks)}

RULES = (
    title_statement,
    further_works,
    Rule("3232", "210", "00", subfields=TITLE),
    Rule("4202", "242", "10", subfields=TITLE, append={"y": "ger"}, when=not_music),
    Rule("4000", parallel_titles),
    Rule("3220", "246", "13", subfields=TITLE),
    Rule("3260", "246", "3 ", subfields=TITLE),
    Rule("4200", "246", "10", subfields={**TITLE, "b": To("a", join=" ")}, when=not_music),
    Rule("4212", variant_title),
    Rule("4213", earlier_title),
    Coded("4213", "z", "e".__eq__),
    Internal("3210 3211 3220 3260 4000 4005 4010", "asks for an added entry in a card catalogue", "S"),
    Internal("4000", "appears in the series statements of the parts, not in the set's own record", "q"),
)
