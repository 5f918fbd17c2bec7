"""One record, converted just as `convert` does it, with all that was said on the way."""

from typing import NamedTuple

from ..findings import Finding, about
from ..ledger import Ledger, Row
from ..links.catalogue import usable_title
from ..links.index import Index
from ..model import Record
from ..pica.batches import Batch, process
from ..pica.frames import Frame
from ..pipeline import Step


class _KeepsRows(Ledger):
    __slots__ = ("rows",)

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []

    def enter(self, rows: list[Row]) -> None:
        super().enter(rows)
        self.rows += rows


class Trial(NamedTuple):
    position: int
    frame: Frame
    record: Record | None
    """None if the frame is no record, or cannot be parsed."""
    batch: Batch[bytes]
    rows: list[Row]
    findings: list[Finding]
    """Those of the batch, and the one that only a look at other records gives."""

    @property
    def is_rejected(self) -> bool:
        return bool(self.batch.rejects)


def tried(position: int, frame: Frame, index: Index, step: Step) -> Trial:
    records: list[Record] = []
    ledger = _KeepsRows()

    def convert(record: Record, batch: Batch[bytes]) -> bytes | None:
        records.append(record)
        batch.ledger = ledger
        return step(record, batch)

    batch = process([frame], index.parser, convert)
    repeated = _as_a_repeat(records[0], position, index) if batch.taken else []
    return Trial(position, frame, next(iter(records), None), batch, ledger.rows, batch.findings + repeated)


def _as_a_repeat(record: Record, position: int, index: Index) -> list[Finding]:
    first_position, first = index.first_in_input(record.idn) or (position, None)
    if first is None or first_position == position or not usable_title(first, index.parser):
        return []
    message = f"the record at {first.file}:{first.line} has the same IDN"
    return [about(record, None, "duplicate-idn", "warning", message)]
