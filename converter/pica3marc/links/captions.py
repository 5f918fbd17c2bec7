"""The title by which a cataloguer knows a record."""

import unicodedata

from pica3marc.reporting.html import shortened
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import TITLE_TAG, Record
from pica3marc_mappings.model.text import join_nonempty

from .resolver import Resolver, script_of

LONGEST_TITLE = 160
MOST_STEPS_UPWARDS = 4
LEVEL_TAGS = ("021C", "021D", "021B")
"""Subseries, department and volume."""


def caption(record: Record, resolver: Resolver) -> str:
    """The title proper with its parts. A dependent part shows that of its set."""
    title = _own_or_of_the_set(record, resolver)
    levels = (level for tag in LEVEL_TAGS for level in record.fields(tag) if not script_of(level))
    text = join_nonempty(" : ", title, *(join_nonempty(" ", level.get("l"), level.get("a")) for level in levels))
    return shortened(unicodedata.normalize("NFC", without_filing_marks(text)), LONGEST_TITLE)


def _own_or_of_the_set(record: Record, resolver: Resolver) -> str:
    """Departments may stand between a volume and its set."""
    for _ in range(MOST_STEPS_UPWARDS):
        if title := _proper(record):
            return title
        link = record.first(TITLE_TAG)
        if not link or not link.link or not (whole := resolver.title(link)):
            return ""
        record = whole
    return _proper(record)


def _proper(record: Record) -> str:
    titles = sorted(record.fields(TITLE_TAG), key=lambda title: bool(script_of(title)))
    return next(filter(None, (title.get("a") for title in titles)), "")
