"""The first pass: it parses only as much of each record as the index needs."""

from collections.abc import Sequence
from typing import NamedTuple

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Rejected, ignore_finding
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record_facts import is_authority
from pica3marc_mappings.tables.dialect import Dialect


class RecordSummary(NamedTuple):
    idn: str
    type: str
    parents: tuple[str, ...] = ()
    heading: Heading | None = None
    """Only for an authority record."""


class Summarizer:
    def __init__(self, dialect: Dialect) -> None:
        self._parser = Parser(dialect)
        self._linking = dialect.linking
        self._parent_tags = self._parser.tags_in_any_notation(dialect.linking.parent_tags)

    def __call__(self, frames: Sequence[Frame]) -> list[RecordSummary]:
        return [self.summarize(frame) for frame in frames]

    def summarize(self, frame: Frame) -> RecordSummary:
        identity = self._parser.parse_only(frame)
        idn, type_ = identity.idn, identity.type
        if not idn.isprintable() or not type_.isprintable():
            return RecordSummary("", "")
        if is_authority(type_):
            return RecordSummary(idn, type_, heading=self._heading(frame))
        if len(type_) < 2 or type_[1] not in self._linking.part_levels:
            return RecordSummary(idn, type_)
        links = (
            f.link for f in self._parser.parse_only(frame, self._parent_tags) if f.pica3 in self._linking.parent_tags
        )
        return RecordSummary(idn, type_, tuple(dict.fromkeys(link for link in links if link and link.isprintable())))

    def _heading(self, frame: Frame) -> Heading | None:
        try:
            record = self._parser.parse(frame, ignore_finding)
        except Rejected:
            return None
        if record is None:
            return None
        # Authority records use the tags of titles for other things, so nothing counts as an expansion.
        for field in record:
            field.subfields, field.expansion = field.in_full, ()
        heading = self._linking.authority(record)
        return heading if heading.name or heading.work or heading.idn not in ("", record.idn) else None
