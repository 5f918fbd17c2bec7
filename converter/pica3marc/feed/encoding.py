"""Turns published records into the bytes of an output format."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import islice

from pica3marc.marc import writers
from pica3marc.marc.packed_record import PackedRecord, pack_record
from pica3marc.parallel.batches import BATCH_RECORDS
from pica3marc.parallel.workers import map_in_order

from .store import DELETED, Published

_LAST_TAG_THAT_IDENTIFIES = "035"


def encoded(
    records: Iterator[Published], output_format: str, jobs: int | None
) -> Generator[tuple[Published, bytes, str], None, None]:
    """Each record with its bytes, or else with the reason why the format cannot hold it."""
    batches = iter(lambda: list(islice(records, BATCH_RECORDS)), [])
    with closing(map_in_order(partial(_worker, output_format), batches, jobs)) as results:
        for batch, outcomes in results:
            yield from ((record, *outcome) for record, outcome in zip(batch, outcomes, strict=True))


@contextmanager
def _worker(output_format: str) -> Iterator[Callable[[Sequence[Published]], list[tuple[bytes, str]]]]:
    encode = writers.FORMATS[output_format].encode
    yield lambda records: [_outcome(record, encode) for record in records]


def _outcome(record: Published, encode: Callable[[PackedRecord], bytes]) -> tuple[bytes, str]:
    marc = record.marc()
    try:
        return encode(marc), ""
    except writers.TooLong as error:
        obstacle = str(error)
    if record.status == DELETED:  # It needs only its identifiers.
        leader, *fields = marc.fields()
        with suppress(writers.TooLong):
            return encode(pack_record([leader, *(f for f in fields if f.tag <= _LAST_TAG_THAT_IDENTIFIES)])[0]), ""
    return b"", obstacle
