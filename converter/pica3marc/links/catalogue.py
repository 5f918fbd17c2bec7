"""What the later stages may ask about other records."""

from typing import NamedTuple

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Rejected, ignore_finding
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import is_authority, is_department


class PartCounts(NamedTuple):
    """How many records link up to one record, counted no further than two."""

    in_input: int
    at_hand: int


class Catalogue:
    """A catalogue with nothing in it, as with `--no-resolve`. The index and the feed store have more."""

    may_have_departments = False
    """Today's data has none, and then no link needs a look."""

    def get(self, idn: str) -> Record | None:
        """The title with this IDN. It may be shared, so callers must not change it."""
        return None

    def authority(self, idn: str) -> Heading | None:
        return None

    def is_department(self, idn: str) -> bool:
        record = self.get(idn)
        return record is not None and is_department(record.type)

    def parts(self, idn: str) -> PartCounts:
        return PartCounts(0, 0)


def parse_title(frame: Frame, parser: Parser) -> Record | None:
    try:
        record = parser.parse(frame, ignore_finding)
    except Rejected:
        return None
    return record if record and not is_authority(record.type) else None
