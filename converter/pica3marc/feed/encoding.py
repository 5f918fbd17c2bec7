"""Turns published records into the bytes of an output format."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from pica3marc.marc import writers
from pica3marc.marc.packed_record import PackedRecord, pack_record
from pica3marc.parallel.batches import BATCH_RECORDS
from pica3marc.parallel.workers import map_in_order

from .store import DELETED, PublishedRecord

_LAST_TAG_THAT_IDENTIFIES = "035"


class EncodingResult(NamedTuple):
    """The bytes of a record, or else the reason why the format cannot hold it."""

    data: bytes = b""
    error: str = ""


def encode_records(
    records: Iterator[PublishedRecord], output_format: str, jobs: int | None
) -> Generator[tuple[PublishedRecord, EncodingResult], None, None]:
    """Yields each record with the result of encoding it."""
    with closing(map_in_order(partial(_start_worker, output_format), _in_batches(records), jobs)) as batches:
        for batch, results in batches:
            yield from zip(batch, results, strict=True)


def _in_batches(records: Iterator[PublishedRecord]) -> Iterator[list[PublishedRecord]]:
    while batch := list(islice(records, BATCH_RECORDS)):
        yield batch


@contextmanager
def _start_worker(output_format: str) -> Iterator[Callable[[Sequence[PublishedRecord]], list[EncodingResult]]]:
    encode = writers.FORMATS[output_format].encode
    yield lambda records: [_encode_record(record, encode) for record in records]


def _encode_record(record: PublishedRecord, encode: Callable[[PackedRecord], bytes]) -> EncodingResult:
    """Encodes one record. A deletion that is too long for the format is cut down to its identifiers."""
    marc = record.marc()
    try:
        return EncodingResult(encode(marc))
    except writers.TooLong as error:
        failure = EncodingResult(error=str(error))
    if record.status == DELETED:
        with suppress(writers.TooLong):
            return EncodingResult(encode(_only_identifiers(marc)))
    return failure


def _only_identifiers(marc: PackedRecord) -> PackedRecord:
    leader, *fields = marc.fields()
    identifiers = [field for field in fields if field.tag <= _LAST_TAG_THAT_IDENTIFIES]
    record, _ = pack_record([leader, *identifiers])
    return record
