"""Makes the caption of a record: the title by which a cataloguer knows it in a report."""

import unicodedata

from pica3marc.reporting.html import shorten
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import TITLE_TAG, Field, Record
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.links import subseries_not_shown

from .resolver import Resolver, script_of

LONGEST_TITLE = 160
# Departments may stand between a volume and its set. The limit also ends a circle of links.
MOST_STEPS_UPWARDS = 4
SUBSERIES_TAG = "021C"
LEVEL_TAGS = (SUBSERIES_TAG, "021D", "021B")
"""The PICA+ tags of subseries, department and volume."""
FILING_TITLE_TAG = "025@"


def caption(record: Record, resolver: Resolver) -> str:
    """Returns the title proper with its parts, as in `Werke : Bd. 2 Briefe`."""
    whole, parts = _whole_and_parts(record, resolver)
    text = _join(_latin_title(whole, TITLE_TAG), _levels(whole), parts)
    return shorten(text or _name_of_issue(record, resolver), LONGEST_TITLE)


def full_title(record: Record, resolver: Resolver) -> str:
    """Returns the title that tells a record from its relatives. It is like the caption, but prefers a filing title."""
    whole, parts = _whole_and_parts(record, resolver)
    if filing_title := _latin_title(whole, FILING_TITLE_TAG):
        not_shown = subseries_not_shown(whole, filing_title)
        levels = [level for level in _levels(whole) if level.tag != SUBSERIES_TAG or level in not_shown]
        return _join(filing_title, levels, parts)
    return _join(_latin_title(whole, TITLE_TAG), _levels(whole), parts) or _name_of_issue(record, resolver)


def _name_of_issue(record: Record, resolver: Resolver) -> str:
    """Returns the name of a record with no title that is a part of a serial (4241): `Deichbote : 31.12.2012`."""
    link = record.first("4241")
    if link is None:
        return ""
    serial = resolver.title(link) if link.link else None
    if serial and _latin_title(serial, TITLE_TAG):
        title = _join(_latin_title(serial, TITLE_TAG), _levels(serial), [])
    else:
        title = link.get("t") or link.get("c")
    return _join(join_nonempty(" : ", title, resolver.issue_as_text(record)), [], [])


def _whole_and_parts(record: Record, resolver: Resolver) -> tuple[Record, list[Field]]:
    """Returns the record that has the title, and the levels that lead from there down to this record.

    A dependent part has no title of its own, and gets that of its set.
    """
    parts: list[Field] = []
    for _ in range(MOST_STEPS_UPWARDS):
        link = _link_to_whole(record)
        whole = resolver.title(link) if link else None
        if link is None or whole is None:
            break
        parts = _levels_below_whole(record, link) + parts
        record = whole
    return record, parts


def _link_to_whole(record: Record) -> Field | None:
    """Returns the link from a dependent part to its set. DNB has it in 4000, and K10plus in 4160."""
    title = record.first(TITLE_TAG)
    if title and title.link:
        return None if _latin_title(record, TITLE_TAG) else title
    is_dependent = record.type[1:2] == "f"
    return record.first("4160") if is_dependent else None


def _levels_below_whole(part: Record, link: Field) -> list[Field]:
    """Returns the levels of a part. In K10plus, its numbering stands in the link, and its own title in 4000."""
    if link.tag == TITLE_TAG or _levels(part):
        return _levels(part)
    return [link.with_subfields([("l", link.get("l")), ("a", _latin_title(part, TITLE_TAG))])]


def _levels(record: Record) -> list[Field]:
    return [level for tag in LEVEL_TAGS for level in record.fields(tag) if not script_of(level)]


def _latin_title(record: Record, tag: str) -> str:
    """Returns the title in the fields with this tag, in Latin script if the record has it so."""
    latin_first = sorted(record.fields(tag), key=lambda field: bool(script_of(field)))
    for field in latin_first:
        if title := field.get("a"):
            return title
    return ""


def _join(title: str, levels: list[Field], parts: list[Field]) -> str:
    texts = [join_nonempty(" ", level.get("l"), level.get("a")) for level in levels + parts]
    return unicodedata.normalize("NFC", without_filing_marks(join_nonempty(" : ", title, *texts)))
