"""Titles as one text, and what a link shows of the record that it leads to."""

import re

from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.links import control_number, subseries_not_shown, with_levels
from pica3marc_mappings.tables.rules import Context

from .codes.agencies import SWB, agency_and_number
from .record_types import is_dependent

WHOLES = {"4150": "4160", "4170": "4180"}
"""The tags of a multipart work and of a series as printed, each with the tag of its link."""
_ISBD_SIGN_BEFORE = {"a": " ; ", "e": " / ", "d": " : ", "f": " = ", "h": " / "}
# `Die @Flut`, `L'@eau` or `al-@Nil`. MARC's indicator has one digit, so it can skip nine characters at most.
_LEADING_ARTICLE = re.compile(r"(?P<article>.{1,8}?[ '’ʼ-])@(?=[^ ])")


def split_nonfiling_count(title: str) -> tuple[str, str]:
    """Returns MARC's non-filing indicator, and the title without its marks: `Die @Flut` gives `4` and `Die Flut`."""
    if match := _LEADING_ARTICLE.match(title):
        article = match["article"]
        return str(len(article)), without_filing_marks(article + title[match.end() :])
    return "0", without_filing_marks(title)


def with_punctuation(title: Field, codes: str = "aedfh") -> str:
    """Returns these subfields of a title as one text, with ISBD's signs between them."""
    text = ""
    for code, value in title.subfields:
        if code in codes:
            sign = _ISBD_SIGN_BEFORE[code] if text else ""
            text += sign + without_filing_marks(value)
    return text


def target_or_empty(link: Field, context: Context) -> Record:
    """Returns the title that a field links to, or a record with no fields if there is none or it is unknown."""
    target = context.target(link) if link.link else None
    return target or context.record.with_fields([])


def link_to_whole(record: Record) -> Field | None:
    """Returns the link from a dependent part to its whole, or None if the part has the whole's title as printed."""
    if not is_dependent(record.type):
        return None
    printed, link = _whole_of(record)
    is_named = printed is not None and bool(printed.get("a"))
    return link if link and link.link and not is_named else None


def with_whole(part: Record, whole: Record) -> Record:
    """Returns a dependent part with the title of its whole in 4150, as if that were printed in it."""
    printed, link = _whole_of(part)
    title, levels = title_and_levels(whole)
    if link is None or not title:
        return part
    subfields = [("a", with_levels(title, levels)), ("l", _numbering(printed, link))]
    as_printed = link.with_subfields(subfields).retagged("4150", "036C")
    return part.with_fields([as_printed, *(field for field in part if field is not printed)])


def _whole_of(part: Record) -> tuple[Field | None, Field | None]:
    """Returns two fields of a dependent part: the title of its whole as printed, and the link to that whole."""
    for printed_tag, link_tag in WHOLES.items():
        printed = part.first(printed_tag)
        link = part.first(link_tag)
        if printed or link:
            return printed, link
    return None, None


def _numbering(printed: Field | None, link: Field | None) -> str:
    """Returns the numbering of a part as printed, or else as its link has it."""
    as_printed = printed.get("l") if printed else ""
    return as_printed or (link.get("l") if link else "")


def title_and_levels(record: Record) -> tuple[str, list[tuple[str, str]]]:
    """Returns the title of a record with its filing marks, and the numbering and name of each level below that title.

    A subseries is left out if the filing title shows it. A dependent part is a level below the title of its whole.
    """
    filing_title = record.value("3220", "a")
    printed, link = _whole_of(record) if is_dependent(record.type) else (None, None)
    if printed and printed.get("a"):
        title = printed.get("a")
        levels = _levels_of_part(record, printed, link, filing_title or record.value("4000", "a"))
    else:
        title = filing_title or record.value("4000", "a")
        levels = [(subseries.get("l"), subseries.get("a")) for subseries in subseries_not_shown(record, title)]
    return title, [(without_filing_marks(numbering), without_filing_marks(name)) for numbering, name in levels]


def _levels_of_part(part: Record, printed: Field, link: Field | None, own_title: str) -> list[tuple[str, str]]:
    """Returns the levels from a whole down to its part: subseries, sections, and the part with its own title."""
    levels = [("", value) if code == "p" else (value, "") for code, value in printed if code in "pm"]
    sections = part.fields("4151-4159")
    if not sections:
        return [*levels, (_numbering(printed, link), own_title)]
    levels.append((printed.get("l"), ""))
    for section in sections:
        levels += [(section.get("m"), section.get("a")), (section.get("l"), "")]
    last_numbering, _ = levels.pop()
    return [*levels, (last_numbering, own_title)]


def title_as_text(record: Record) -> str:
    """Returns the title of a record and the levels below it as one text: `Hefte. A, Küste`."""
    title, levels = title_and_levels(record)
    _, unmarked_title = split_nonfiling_count(title)
    return with_levels(unmarked_title, levels)


def swb_number(record: Record) -> Subfield:
    """Returns the `$w` for the number that a title had in the SWB's catalogue, before K10plus."""
    return control_number(SWB, record.value("0110", "0"))


def provisional_number(provisional_link: str, expected_agency: str) -> Subfield:
    """Returns the `$w` for a provisional link (`$7`), or a `$o` if it is not known whose number that is."""
    agency, number = agency_and_number(provisional_link, expected_agency)
    return control_number(agency, number) if agency else ("o", number)


def title_of_whole(link: Field | None, context: Context) -> str:
    """Returns the title that a link to a multipart work or series shows or spells out, with its filing marks."""
    if link is None:
        return ""
    return target_or_empty(link, context).value("4000", "a") or link.get("a")


def issn(record: Record) -> Subfield:
    """Returns the `$x` for the authorised ISSN of a title, or else for its first other one."""
    return "x", record.value("2005", "0") or record.value("2010", "0")
