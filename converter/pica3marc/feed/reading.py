"""Tells whether a record can enter the store. It needs no store, so workers can do it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.summaries import Summarizer
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser, refuse_authority
from pica3marc.reporting.findings import Rejected, finding_about
from pica3marc_mappings.model.record import Record


class Reading(NamedTuple):
    idn: str
    is_deletion: bool
    parents: tuple[str, ...] = ()


def is_usable_idn(idn: str) -> bool:
    return idn.isascii() and idn.isalnum()


@contextmanager
def reader(site: Site) -> Iterator[Callable[[Sequence[Frame]], list[Batch[Reading]]]]:
    """The function gives a batch for each frame."""
    parser, summarizer = Parser(site.dialect), Summarizer(site.dialect)

    def read(frame: Frame, record: Record, batch: Batch[Reading]) -> Reading:
        refuse_authority(record)
        if not is_usable_idn(record.idn):
            message = "a feed cannot follow a record that has no usable IDN"
            raise Rejected(finding_about(record, None, "idn-missing", "error", message))
        return Reading(record.idn, site.dialect.is_deletion(record), summarizer.summarize(frame).parents)

    yield lambda frames: [process_batch([frame], parser, partial(read, frame)) for frame in frames]
