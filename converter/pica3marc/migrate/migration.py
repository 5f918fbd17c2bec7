"""Holds what the three migrations share: their interface, and the report of fields that they leave behind."""

from collections.abc import Iterable
from functools import cache

from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Level, Reporter, excerpt, finding_about
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.dnb.record_types import PART_LEVELS
from pica3marc_mappings.model.record import Field, Record

# These fields describe a record, not a title, so they never move to another. Among them is its status (0599).
BOOKKEEPING = "0100 0200 0210 0230 0500 0550 0551 0595 0596 0599 1698 2240 4704 8900-8902 001@ 001Q 001U 001X 042@"
# The fields by which a part links to its set. 4160 comes before 4140, since `dissolve` may make a 4160 of a 4140.
UPWARD_TAGS = ("4000", "4160", "4140")


class Migration:
    """One of the steps `split`, `merge` and `dissolve`. It is applied to each record in turn."""

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        """Returns the records that replace this one. A record that does not change is returned itself."""
        raise NotImplementedError

    def close(self) -> None:
        """Releases what the migration holds on disk."""


def is_set(type_: str) -> bool:
    """Returns whether a record type is that of a set (*c)."""
    return type_[1:2] == "c"


def is_part(type_: str) -> bool:
    """Returns whether a record type is that of a volume, a department or a set within a set."""
    return len(type_) > 1 and type_[1] in PART_LEVELS


@cache
def _writer() -> PicaWriter:
    return PicaWriter(DNB)


def quote_fields(fields: Iterable[Field]) -> str:
    """Returns fields as PICA3 lines, joined for a message."""
    return " | ".join(excerpt(_writer().line(field)) for field in fields)


def report_not_moved(record: Record, field: Field, reason: str, report: Reporter, level: Level = "warning") -> None:
    """Reports that a field is left behind. The message quotes it, so that its values are not lost."""
    report(finding_about(record, field, "not-moved", level, f"{reason}: {quote_fields([field])}"))
