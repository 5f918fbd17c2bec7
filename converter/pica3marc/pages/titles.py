"""The title by which a cataloguer knows a record."""

import unicodedata

from pica3marc_mappings.filing import plain
from pica3marc_mappings.text import joined

from ..links.resolver import Resolver, script_of
from ..model import TITLE_TAG, Record

LONGEST_TITLE = 160
LEVEL_TAGS = ("021C", "021D", "021B")
"""Subseries, department and volume."""


def caption(record: Record, resolver: Resolver) -> str:
    """The title proper with its parts. A dependent part shows that of its set."""
    title = _proper(record)
    if not title and (link := record.first(TITLE_TAG)) and link.link and (whole := resolver.title(link)):
        title = _proper(whole)
    levels = (level for tag in LEVEL_TAGS for level in record.fields(tag) if not script_of(level))
    text = joined(" : ", title, *(joined(" ", level.get("l"), level.get("a")) for level in levels))
    text = unicodedata.normalize("NFC", plain(text))
    return text if len(text) <= LONGEST_TITLE else f"{text[:LONGEST_TITLE]}…"


def _proper(record: Record) -> str:
    titles = sorted(record.fields(TITLE_TAG), key=lambda title: bool(script_of(title)))
    return next(filter(None, (title.get("a") for title in titles)), "")
