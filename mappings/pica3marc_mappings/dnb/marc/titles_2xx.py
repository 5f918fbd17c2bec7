"""210-249: the title and its variants."""

from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from pica3marc_mappings.dnb.record_types import is_issue, needs_no_title
from pica3marc_mappings.dnb.titles import full_title, issue_as_text, title_for_link
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED
from pica3marc_mappings.shared.names import NO_TITLE, earliest_title_note, main_entry_tag, title_or_placeholder
from pica3marc_mappings.shared.subfields import fields_with_tags, subfields_with_codes
from pica3marc_mappings.tables.rules import Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import not_music

PUNCTUATION = {"e": " / {}", "n": " [{}]", "d": " : {}", "f": " = {}", "h": " / {}"}
"""The ISBD punctuation around each subfield that can follow a title."""


@record_rule(
    "245",
    reads={
        "4000": {"ae": "$a", "n": "$h", "df": "$b", "h": "$c"},
        "4004-4006": {"lr": "$n", "a": "$p", "".join(PUNCTUATION): "$p"},
    },
    always=True,
)
def title_statement(context: Context) -> list[MarcField]:
    """Returns the 245: the title, then subseries, departments and the levels of a part, then the responsibility."""
    title = _title_field(context)
    parts = _split_title(title.subfields if title else ())
    if not parts.proper and needs_no_title(context.record):
        subfields = _supplied_title(context) or [("a", NO_TITLE)]
    else:
        subfields = [("a", title_or_placeholder(parts.proper, title, context))]
    subfields += [("h", parts.medium), ("b", parts.remainder)]
    for level in fields_with_tags(context, ("4005", "4006", "4004")):
        subfields += _number_and_name(level)
    subfields.append(("c", parts.responsibility))
    return [MarcField("245", "10" if main_entry_tag(context) else "00", subfields)]


def _supplied_title(context: Context) -> list[Subfield]:
    """Returns a title for a record that has none by design. There is none in DNB's own export, or for a letter."""
    if context.is_native:
        return []
    if is_issue(context.record):
        return _title_of_issue(context)
    title = without_filing_marks(title_for_link(context.record, context))
    return [("a", f"[{title}]")] if title else []


def _title_of_issue(context: Context) -> list[Subfield]:
    """Returns the title and subseries of the serial that 4241 names, and then the issue's number or date."""
    link = context.record["4241"]
    serial = context.target(link) if link.link else None
    title = with_non_sort_marks(link.get("t") or link.get("c"))
    if serial and not title:
        title = full_title(serial, context)
    return [("a", title), ("n", issue_as_text(context.record))] if title else []


def _title_field(context: Context) -> Field | None:
    """Returns the first 4000 that has a title proper, or else the first of all."""
    for field in context.fields("4000"):
        if field.get("a"):
            return field
    return context.first("4000")


class _PartsOf245(NamedTuple):
    proper: str
    medium: str
    remainder: str
    responsibility: str


def _split_title(subfields: Iterable[Subfield]) -> _PartsOf245:
    """Divides the subfields of a 4000 among those of 245."""
    proper = medium = remainder = responsibility = ""
    for code, value in subfields:
        if code == "a" and not proper:
            proper = with_non_sort_marks(value)
        elif code == "e" and not remainder:
            proper += f" / {with_non_sort_marks(value)}"
        elif code in "edf":
            remainder += PUNCTUATION[code].format(with_non_sort_marks(value))
        elif code == "n":
            medium = value
        elif code == "h":
            separator = " / " if responsibility else ""
            responsibility += separator + without_filing_marks(value)
    return _PartsOf245(proper, medium, remainder.removeprefix(" : "), responsibility)


def _number_and_name(level: Field) -> list[Subfield]:
    """Returns `$n` and `$p` for one level. Everything after the name stays with it."""
    number = with_non_sort_marks(level.get("l")) or without_filing_marks(level.get("r"))
    if not level.get("a"):
        return [("n", number + _text_after_title(level))]
    return [("n", number or UNNUMBERED), ("p", with_non_sort_marks(level.get("a")) + _text_after_title(level))]


def _text_after_title(title: Field, codes: Container[str] = PUNCTUATION) -> str:
    """Returns what follows a title, as one text with ISBD punctuation."""
    text = ""
    for code, value in subfields_with_codes(title, codes):
        convert = without_filing_marks if code == "h" else with_non_sort_marks
        text += PUNCTUATION[code].format(convert(value))
    return text


@builds("246", reads={"f": "$a"})
def parallel_titles(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 246 for each parallel title, with the other title information that follows it."""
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
    title = with_non_sort_marks(field.get("a"))
    subfields = [("a", title), ("f", field.get("b")), ("g", field.get("p")), earliest_title_note(field)]
    yield MarcField("247", "00", subfields)


@record_rule("249", reads={"4010": {"ar": "$a", "edf": "$a", "h": "$v"}, "4011": {"a": "$b"}})
def further_works(context: Context) -> Iterator[MarcField]:
    """Yields one 249 with the further titles of a compilation that has no collective title."""
    subfields: list[Subfield] = []
    for field in context.fields("4010"):
        # The music archive puts asterisks around the words to index.
        title = with_non_sort_marks(field.get("a")) or with_non_sort_marks(field.get("r").replace("*", ""))
        subfields.append(("a", title + _text_after_title(field, "edf")))
        subfields.append(("v", without_filing_marks(field.get("h"))))
    subfields.append(("b", without_filing_marks(context.value("4011", "a"))))
    yield MarcField("249", "  ", subfields)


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
    Internal("3210 3211 3220 3260 4000 4005 4010", "asks for an added entry in a card catalogue", "S"),
    Internal("4000", "appears in the series statements of the parts, not in the set's own record", "q"),
)
