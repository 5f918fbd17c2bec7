"""One record, converted just as `convert` does it, with all that was said on the way."""

from typing import NamedTuple

from pica3marc.links.index import Index
from pica3marc.marc import writers
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.pica.frames import Frame
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.record_steps import encode_and_count
from pica3marc.reporting.ledger import FieldRows
from pica3marc_mappings.model.record import Record


class Trial(NamedTuple):
    position: int
    frame: Frame
    record: Record | None
    """None if the frame is no record, or cannot be parsed."""
    batch: Batch[bytes]
    ledger_rows: list[FieldRows]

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


def tried(position: int, frame: Frame, index: Index, converter: Converter, output_format: str) -> Trial:
    records: list[Record] = []
    ledger_rows: list[FieldRows] = []

    def convert(record: Record, batch: Batch[bytes]) -> bytes | None:
        records.append(record)
        converted = converter.convert(record, batch.report)
        ledger_rows.extend(converted.ledger_rows)
        return encode_and_count(record, converted, writers.FORMATS[output_format].encode, batch)

    batch = process_batch([frame], index.parser, convert)
    return Trial(position, frame, next(iter(records), None), batch, ledger_rows)
