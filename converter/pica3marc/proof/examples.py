"""All that the sheet tells of one record."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from pica3marc.items.libraries import LibraryFilter
from pica3marc.links.captions import caption
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import Resolver
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Finding, ignore_finding
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record
from pica3marc_mappings.model.tags import ITEM_START

from .experiment import StandIns
from .linked import positions_of
from .outcome import Outcomes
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
    lines: Sequence[Line] = ()
    """Those of the title. A rejected record has none."""
    items: Sequence[Sequence[Line]] = ()
    trace: Trace = Trace()
    volumes: Sequence[str] = ()
    """The IDNs of those that a dissolved department has gone into."""


class Examiner:
    def __init__(self, job: Job, index: StandIns) -> None:
        dialect, catalogue = job.settings.site.dialect, index if job.resolve else Catalogue()
        self._index = index
        self._converter = Converter(job.settings, catalogue)
        self._output_format = job.output_format
        self._libraries = LibraryFilter(job.settings.library, dialect)
        self._resolver = Resolver(dialect, catalogue)
        self._tracer = Tracer(Outcomes(job.settings, catalogue), index, dialect.linking)

    def trials(self, positions: range) -> Iterator[Trial]:
        for position, frame in zip(positions, self._index.frames(positions), strict=True):
            yield tried(position, frame, self._index, self._converter, self._output_format)

    def example(self, position: int, late: Sequence[Finding] = ()) -> Example:
        (trial,) = self.trials(range(position, position + 1))
        trial.batch.findings += late
        if trial.record is None:
            return Example(trial)
        title = caption(trial.record, self._resolver)
        if trial.is_rejected:
            return Example(trial, title)
        record = self._libraries.apply(trial.record, ignore_finding).record
        line_of = {id(field): Line(field, rows) for field, rows in trial.ledger_rows}
        lines, *items = ([line_of[id(field)] for field in group] for group in _groups(trial.record))
        if trial.is_dissolved:
            return Example(trial, title, lines, items, volumes=self._volumes_of(record))
        return Example(trial, title, lines, items, self._tracer.trace(record, [line_of[id(field)] for field in record]))

    def _volumes_of(self, department: Record) -> list[str]:
        """The index also knows those that are rejected, that have no IDN, or that are only in the context."""
        return sorted(idn for idn in self._index.children(department.idn) if any(positions_of([idn], self._index)))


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
