"""All that the sheet tells of one record."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from pica3marc_mappings.syntax import ITEM_START

from ..links.catalogue import Catalogue
from ..links.resolver import Resolver
from ..marc import writers
from ..marc.accounting.by_field import by_field
from ..model import OWNER_TAG, Field, Record
from ..pages.titles import caption
from ..pica.batches import Batch
from ..pipeline import Converter, Settings
from .bench import StandIns
from .tracing import Line, Trace, Tracer
from .trial import Trial, tried


class Job(NamedTuple):
    """What a worker needs in order to convert as `convert` would."""

    index_path: Path
    settings: Settings
    output_format: str
    resolve: bool


class Example(NamedTuple):
    trial: Trial
    title: str = ""
    lines: list[Line] = []  # noqa: RUF012
    """Those of the title. A rejected record has none."""
    items: list[list[Line]] = []  # noqa: RUF012
    trace: Trace = Trace()
    volumes: list[str] = []  # noqa: RUF012
    """The IDNs of those that a dissolved department has gone into."""


class Examiner:
    def __init__(self, job: Job, index: StandIns) -> None:
        dialect, catalogue = job.settings.site.dialect, index if job.resolve else Catalogue()
        self._index = index
        self._converter = Converter(job.settings, catalogue)
        self._encode = writers.FORMATS[job.output_format].encode
        self._resolver = Resolver(dialect, catalogue)
        self._tracer = Tracer(self._converter, index, dialect.linking)

    def trials(self, positions: range) -> Iterator[Trial]:
        for position, frame in zip(positions, self._index.frames(positions), strict=True):
            yield tried(position, frame, self._index, self._convert)

    def _convert(self, record: Record, batch: Batch[bytes]) -> bytes | None:
        return self._converter.convert_to(record, batch.ledger, batch.report, self._encode)

    def example(self, position: int) -> Example:
        (trial,) = self.trials(range(position, position + 1))
        record = trial.record
        if record is None:
            return Example(trial)
        title = caption(record, self._resolver)
        if trial.is_rejected:
            return Example(trial, title)
        rows = by_field(record, trial.rows)
        lines, *items = ([Line(field, rows[id(field)]) for field in group] for group in _groups(record))
        if not trial.batch.results:
            return Example(trial, title, lines, items, volumes=sorted(self._index.children(record.idn)))
        trace = self._tracer.trace(record, [line for group in (lines, *items) for line in group])
        return Example(trial, title, lines, items, trace)


@contextmanager
def examiner(job: Job) -> Iterator[Examiner]:
    with closing(StandIns(job.index_path, job.settings.site.dialect)) as index:
        yield Examiner(job, index)


def _groups(record: Record) -> list[list[Field]]:
    """The title, then each item. The first item of a library opens with that library's own fields."""
    groups = [_in_order([field for field in record if not field.is_item])]
    for library in record.libraries():
        first, *others = map(_in_order, library.items or [[]])
        groups += _in_order(library.local) + first, *others
    return groups


def _in_order(fields: list[Field]) -> list[Field]:
    """As typed. What came as PICA+ is put in the order of its PICA3 tags."""
    if any(field.typed for field in fields):
        return fields
    opens = (OWNER_TAG, ITEM_START)
    return sorted(fields, key=lambda field: (field.pica3 not in opens, not field.pica3.isdigit(), field.pica3))
