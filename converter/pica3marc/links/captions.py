"""Makes the caption of a record: the title by which a cataloguer knows it in a report."""

import unicodedata

from pica3marc.reporting.html import shorten
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import TITLE_TAG, Record
from pica3marc_mappings.model.text import join_nonempty

from .resolver import Resolver, script_of

LONGEST_TITLE = 160
# Departments may stand between a volume and its set. The limit also ends a circle of links.
MOST_STEPS_UPWARDS = 4
LEVEL_TAGS = ("021C", "021D", "021B")
"""The PICA+ tags of subseries, department and volume."""


def caption(record: Record, resolver: Resolver) -> str:
    """Returns the title proper with its parts, as in `Werke : Bd. 2 Briefe`."""
    parts = [_title_of_record_or_set(record, resolver)]
    for tag in LEVEL_TAGS:
        for level in record.fields(tag):
            if not script_of(level):
                parts.append(join_nonempty(" ", level.get("l"), level.get("a")))
    text = without_filing_marks(join_nonempty(" : ", *parts))
    return shorten(unicodedata.normalize("NFC", text), LONGEST_TITLE)


def _title_of_record_or_set(record: Record, resolver: Resolver) -> str:
    """Returns the record's title proper. A dependent part has none, and gets that of its set."""
    for _ in range(MOST_STEPS_UPWARDS):
        if title := _title_proper(record):
            return title
        title_field = record.first(TITLE_TAG)
        if title_field is None or not title_field.link:
            return ""
        parent = resolver.title(title_field)
        if parent is None:
            return ""
        record = parent
    return _title_proper(record)


def _title_proper(record: Record) -> str:
    """Returns the title proper, in Latin script if the record has it so."""
    latin_first = sorted(record.fields(TITLE_TAG), key=lambda field: bool(script_of(field)))
    for field in latin_first:
        if title := field.get("a"):
            return title
    return ""
