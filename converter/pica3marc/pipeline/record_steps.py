"""The step from a parsed record to what is written, for each kind of output.

Each function returns a `RecordStep`, which `process_batch` then calls for every record.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from pica3marc.items.exporter import ExportedItems
from pica3marc.items.libraries import LibraryFilter
from pica3marc.links.catalogue import Catalogue
from pica3marc.marc import writers
from pica3marc.marc.packed_record import PackedRecord
from pica3marc.parallel.batches import Batch, RecordStep
from pica3marc.pica.writing.writer import FORMATS as PICA_FORMATS
from pica3marc.pica.writing.writer import PicaWriter
from pica3marc_mappings.model.record import Record

from .converter import ConvertedRecord, Converter, rejection_for_length
from .settings import Settings

if TYPE_CHECKING:
    import pymarc

T = TypeVar("T")


def step_to_bytes(
    settings: Settings, catalogue: Catalogue, *, output_format: str, keeps_ledger: bool = True
) -> RecordStep[bytes]:
    """Returns the step that gives a record in an output format, MARC or PICA."""
    if output_format in PICA_FORMATS:
        return _step_to_pica(settings, output_format)
    converter = Converter(settings, catalogue, keeps_ledger=keeps_ledger)
    return _step_to_marc(converter, writers.FORMATS[output_format].encode)


def step_to_pymarc(settings: Settings, catalogue: Catalogue) -> RecordStep[pymarc.Record]:
    """Returns the step that gives the records which the library yields."""
    return _step_to_marc(Converter(settings, catalogue), writers.to_pymarc)


def _step_to_marc(converter: Converter, encode: Callable[[PackedRecord], T]) -> RecordStep[T]:
    def step(record: Record, batch: Batch[T]) -> T | None:
        return encode_and_count(record, converter.convert(record, batch.report), encode, batch)

    return step


def encode_and_count(
    record: Record, converted: ConvertedRecord, encode: Callable[[PackedRecord], T], batch: Batch[T]
) -> T | None:
    """Returns the encoded MARC, and gives the batch the record's ledger rows, losses and items.

    The encoding comes first, since a record that is too long is rejected and must not be counted.
    """
    try:
        encoded = encode(converted.marc) if converted.marc else None
    except writers.TooLong as error:
        raise rejection_for_length(record, error) from None
    converted.enter_in(batch.ledger)
    batch.findings += converted.losses(record)
    if converted.items:
        batch.exported.append(converted.items)
    return encoded


def _step_to_pica(settings: Settings, notation: str) -> RecordStep[bytes]:
    writer = PicaWriter(settings.site.dialect)
    libraries = LibraryFilter(settings.library, settings.site.dialect, settings.wanted_owners)

    def step(record: Record, batch: Batch[bytes]) -> bytes:
        filtered = libraries.apply(record, batch.report)
        if filtered.owners:
            batch.exported.append(ExportedItems(owners=filtered.owners))
        return writer.write(filtered.record, notation, batch.report).encode()

    return step
