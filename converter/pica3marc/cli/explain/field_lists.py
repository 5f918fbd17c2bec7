"""Lists PICA fields in an answer of `pica3marc explain`."""

from collections.abc import Sequence
from typing import NamedTuple

from pica3marc.dialects.field_names import field_name
from pica3marc.marc.reference import tag_ranges
from pica3marc_mappings.tables.directory import Entry

from .text_layout import Answer, table_with_heading

_MOST_TAGS_LISTED = 3


class ListedField(NamedTuple):
    """A PICA field in an answer."""

    entry: Entry
    remark: str = ""
    """What the list shows after the name of the field."""


def list_fields(heading: str, fields: Sequence[ListedField]) -> Answer:
    """Returns a table of fields under a heading. Tags with the same name and remark share a line."""
    tags_by_text: dict[tuple[str, str], list[str]] = {}
    for entry, remark in fields:
        tags_by_text.setdefault((field_name(entry), remark), []).append(entry.pica3)
    rows = [(_abbreviate_tags(tags), name, remark) for (name, remark), tags in tags_by_text.items()]
    return table_with_heading(heading, rows)


def _abbreviate_tags(tags: list[str]) -> str:
    """Returns the tags and ranges, or for many of them only the first and the last: `4501 … 4691`."""
    listed = tag_ranges(tags)
    return f"{listed[0]} … {listed[-1]}" if len(listed) > _MOST_TAGS_LISTED else " ".join(listed)
