"""What the three migrations share: their interface, and how they name what they leave behind."""

from collections.abc import Iterable
from functools import cache

from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Level, Reporter, excerpt, finding_about
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.model.record import Field, Record

# These fields describe a record, not a title, so they go when the record goes.
BOOKKEEPING = "0100 0200 0210 0230 0500 001@ 001Q 001U 001X"


class Migration:
    def apply(self, record: Record, report: Reporter) -> list[Record]:
        """What takes the place of a record. A record that stays as it is comes back itself."""
        raise NotImplementedError

    def close(self) -> None:
        """Release what the migration holds on disk."""


@cache
def _writer() -> PicaWriter:
    return PicaWriter(DNB)


def quoted(fields: Iterable[Field]) -> str:
    """Fields as PICA3 lines, for a message."""
    return " | ".join(excerpt(_writer().line(field)) for field in fields)


def not_moved(record: Record, field: Field, reason: str, report: Reporter, level: Level = "warning") -> None:
    report(finding_about(record, field, "not-moved", level, f"{reason}: {quoted([field])}"))
