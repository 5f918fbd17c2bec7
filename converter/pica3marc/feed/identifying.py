"""Parses the records of an export to learn their IDNs, and rejects those that cannot enter the store.

This needs no store, so workers can do it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.summaries import Summarizer
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser, reject_authority_record
from pica3marc.reporting.findings import Rejected, finding_about
from pica3marc_mappings.model.record import Record


class IdentifiedRecord(NamedTuple):
    """What the store must know of a record before it is converted."""

    idn: str
    is_deletion: bool
    parents: tuple[str, ...] = ()
    """The IDNs of the records that this one is a part of."""


def is_usable_idn(idn: str) -> bool:
    return idn.isascii() and idn.isalnum()


@contextmanager
def start_identifying(site: Site) -> Iterator[Callable[[Sequence[Frame]], list[Batch[IdentifiedRecord]]]]:
    """Sets up a worker, and yields its function. That returns one batch for each frame, to keep findings apart."""
    parser = Parser(site.dialect)
    summarizer = Summarizer(site.dialect)

    def identify(frame: Frame, record: Record, batch: Batch[IdentifiedRecord]) -> IdentifiedRecord:
        reject_authority_record(record)
        if not is_usable_idn(record.idn):
            message = "a feed cannot take a record that has no usable IDN"
            raise Rejected(finding_about(record, None, "idn-missing", "error", message))
        return IdentifiedRecord(record.idn, site.dialect.is_deletion(record), summarizer.summarize(frame).parents)

    yield lambda frames: [process_batch([frame], parser, partial(identify, frame)) for frame in frames]
