"""One record, converted just as `convert` does it, with all that was said on the way."""

from typing import NamedTuple

from pica3marc.links.index import Index
from pica3marc.parallel.batches import Batch, process
from pica3marc.pica.frames import Frame
from pica3marc.pipeline.stages import Step
from pica3marc.reporting.ledger import Ledger, Row
from pica3marc_mappings.model.record import Record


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

    @property
    def is_rejected(self) -> bool:
        return bool(self.batch.rejects)

    @property
    def is_a_record(self) -> bool:
        """A frame may also be text between records, or a remark that stands for one."""
        return bool(self.batch.read)

    @property
    def is_dissolved(self) -> bool:
        return self.is_a_record and not self.is_rejected and not self.batch.results


def tried(position: int, frame: Frame, index: Index, step: Step) -> Trial:
    records: list[Record] = []
    ledger = _KeepsRows()

    def convert(record: Record, batch: Batch[bytes]) -> bytes | None:
        records.append(record)
        return step(record, batch)

    batch = process([frame], index.parser, convert, ledger)
    return Trial(position, frame, next(iter(records), None), batch, ledger.rows)
