"""Converts one frame just as `convert` does, and keeps all that the conversion gave."""

from typing import NamedTuple

from pica3marc.links.index import Index
from pica3marc.marc import writers
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.pica.frames import Frame
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.record_steps import encode_and_count
from pica3marc.reporting.ledger import FieldRows
from pica3marc_mappings.model.record import Record


class FrameConversion(NamedTuple):
    """One frame of the input, with the result of converting it."""

    position: int
    frame: Frame
    record: Record | None
    """None if the frame is no record, or cannot be parsed."""
    batch: Batch[bytes]
    """The encoded MARC, the findings and the counts of this frame alone."""
    ledger_rows: list[FieldRows]

    @property
    def is_rejected(self) -> bool:
        return bool(self.batch.rejects)

    @property
    def is_a_record(self) -> bool:
        """False for text between records, and for a notice that stands in place of a record."""
        return bool(self.batch.read)

    @property
    def is_dissolved(self) -> bool:
        """Whether it is a department whose data went into its volumes."""
        return self.is_a_record and not self.is_rejected and not self.batch.results


def convert_frame(
    position: int, frame: Frame, index: Index, converter: Converter, output_format: str
) -> FrameConversion:
    parsed: Record | None = None
    ledger_rows: list[FieldRows] = []

    def convert(record: Record, batch: Batch[bytes]) -> bytes | None:
        nonlocal parsed
        # The sheet must show the very fields that the ledger's rows are about.
        parsed = converter.series_titles.mend(record)
        converted = converter.convert(parsed, batch.report)
        ledger_rows.extend(converted.ledger_rows)
        return encode_and_count(record, converted, writers.FORMATS[output_format].encode, batch)

    batch = process_batch([frame], index.parser, convert)
    return FrameConversion(position, frame, parsed, batch, ledger_rows)
