"""Defines what the stages of a conversion may ask about records other than the one that they work on."""

from collections.abc import Iterable
from typing import NamedTuple

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Rejected, ignore_finding
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import is_authority, is_department
from pica3marc_mappings.model.tags import EXPANSION

RECORDS_SEARCHED_FOR_SIGNS = 200
"""If an export keeps the `$` signs inside its expansions, one comes up within this many records."""


class PartCounts(NamedTuple):
    """The number of records that link up to one record: 0, 1, or 2 for two and more."""

    in_input: int
    at_hand: int
    """The number in the input and the context together."""


class Catalogue:
    """Looks up records by their IDN.

    This base class finds none, as with `--no-resolve`. The link index and the feed store have subclasses.
    """

    may_have_departments = False
    """Whether any record may be a department. Current data has none, and then no link needs to be checked for one."""

    def get(self, idn: str) -> Record | None:
        """Returns the title record with this IDN. It may be shared, so callers must not change it."""
        return None

    def authority(self, idn: str) -> Heading | None:
        """Returns the heading of the authority record with this IDN. A redirect's heading has the new IDN."""
        return None

    def has_signless_expansions(self) -> bool:
        """Returns whether the input looks like an export that leaves out the `$` signs inside its expansions."""
        return False

    def is_department(self, idn: str) -> bool:
        """Returns whether the record with this IDN is a level between a set and its volumes."""
        record = self.get(idn)
        return record is not None and is_department(record.type)

    def parts(self, idn: str) -> PartCounts:
        """Returns how many volumes or departments link up to the record with this IDN."""
        return PartCounts(in_input=0, at_hand=0)


def parse_quietly(frame: Frame, parser: Parser) -> Record | None:
    """Returns the record in a frame, or None if it has no usable one. Reports no findings."""
    try:
        return parser.parse(frame, ignore_finding)
    except Rejected:
        return None


def parse_title(frame: Frame, parser: Parser) -> Record | None:
    """Returns the title record in a frame, or None if it has an authority record or no usable one."""
    record = parse_quietly(frame, parser)
    if record is None or is_authority(record.type):
        return None
    return record


def has_sign_in_an_expansion(frames: Iterable[Frame], parser: Parser) -> bool:
    """Returns whether any of these titles has a `$` sign inside the expansion of a link."""
    titles = filter(None, (parse_title(frame, parser) for frame in frames))
    return any("$" in field.get(EXPANSION) for title in titles for field in title)
