"""Parses only as much of a record as the link index needs."""

from collections.abc import Sequence
from typing import NamedTuple

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record_facts import is_authority
from pica3marc_mappings.tables.dialect import Dialect

from .catalogue import parse_quietly


class RecordSummary(NamedTuple):
    """What the index knows of a record without parsing it again."""

    idn: str
    type: str
    parents: tuple[str, ...] = ()
    """The IDNs of the sets and departments that the record is a part of."""
    heading: Heading | None = None
    """The heading, if this is an authority record."""


class Summarizer:
    """Makes the summaries of the records of one dialect."""

    def __init__(self, dialect: Dialect) -> None:
        self._parser = Parser(dialect)
        self._linking = dialect.linking
        self._parent_tags = self._parser.tags_in_any_notation(dialect.linking.parent_tags)

    def summarize_batch(self, frames: Sequence[Frame]) -> list[RecordSummary]:
        return [self.summarize(frame) for frame in frames]

    def summarize(self, frame: Frame) -> RecordSummary:
        """Returns the summary of a frame. It is empty if the IDN or the type is damaged."""
        identity = self._parser.parse_only(frame)
        idn = identity.idn
        record_type = identity.type
        if not idn.isprintable() or not record_type.isprintable():
            return RecordSummary(idn="", type="")
        if is_authority(record_type):
            return RecordSummary(idn, record_type, heading=self._heading(frame))
        is_part = len(record_type) > 1 and record_type[1] in self._linking.part_levels
        if is_part:
            return RecordSummary(idn, record_type, parents=self._parents(frame))
        return RecordSummary(idn, record_type)

    def _parents(self, frame: Frame) -> tuple[str, ...]:
        """Returns the IDNs that a part links up to, each of them once."""
        fields = self._parser.parse_only(frame, self._parent_tags)
        links = [field.link for field in fields if field.pica3 in self._linking.parent_tags]
        usable_links = [link for link in links if link and link.isprintable()]
        return tuple(dict.fromkeys(usable_links))

    def _heading(self, frame: Frame) -> Heading | None:
        """Returns the heading of an authority record, or None if it has no name or title and is no redirect."""
        record = parse_quietly(frame, self._parser)
        if record is None:
            return None
        # Authority records use the tags of titles for other things, so nothing counts as an expansion.
        for field in record:
            field.subfields = field.in_full
            field.expansion = ()
        heading = self._linking.authority(record)
        is_redirect = heading.idn not in ("", record.idn)
        return heading if heading.name or heading.work or is_redirect else None
