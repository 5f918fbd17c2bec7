"""Converts stored texts, in this process or in workers."""

import sqlite3
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pica3marc.parallel.batches import BATCH_RECORDS
from pica3marc.parallel.workers import LARGE_INPUT, MOST_JOBS, cores, map_in_order
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error, Rejected, finding_about
from pica3marc.reporting.ledger import Ledger
from pica3marc.reporting.temporary_files import temporary_folder

from .connections import connect
from .conversion_cache import ConversionReport
from .oai.sets import set_spec_of
from .sources import SourceTexts, WorkerSourceTexts, WritableSourceTexts
from .store import NEW, compress_marc, with_status
from .stored_catalogue import StoredCatalogue


class ConversionTask(NamedTuple):
    """One record to convert."""

    idn: str
    frame: Frame | None
    """None for a record that is gone."""
    first_seen: date | None
    """The day on which the store got the record. It stands in for a missing creation date, so 008 stays the same."""


class TaskResult(NamedTuple):
    """What the conversion of one record gave."""

    report: ConversionReport
    dependencies: set[str]
    """What the conversion has looked up in other records. See `StoredCatalogue.dependencies`."""
    compressed_marc: bytes = b""
    """Empty for a record that is gone, dissolved or rejected."""
    set_spec: str = ""
    is_rejected: bool = False


class _TaskRunner:
    """Converts a batch of tasks when it is called."""

    def __init__(self, settings: Settings, sources: SourceTexts) -> None:
        self._parser = Parser(settings.site.dialect)
        self._catalogue = StoredCatalogue(sources, settings.site.dialect)
        self._converter = Converter(settings, self._catalogue)

    def __call__(self, tasks: Sequence[ConversionTask]) -> list[TaskResult]:
        return [self._convert(task) for task in tasks]

    def _convert(self, task: ConversionTask) -> TaskResult:
        report = ConversionReport([], [], Ledger(), [])
        dependencies: set[str] = set()
        self._catalogue.dependencies = dependencies
        try:
            record = self._parser.parse(task.frame, report.parsing_findings.append) if task.frame else None
            if record is None:
                return TaskResult(report, dependencies)
            if record.idn != task.idn:  # If it were sent under both IDNs, deleting the one would delete the other.
                message = f"the store has this record as {task.idn}; a --full export replaces it"
                raise Rejected(finding_about(record, None, "idn-changed", "error", message))
            converted = self._converter.convert(record, report.converting_findings.append, task.first_seen)
        except Rejected as rejection:
            report.converting_findings.append(rejection.finding)
            return TaskResult(report, dependencies, is_rejected=True)
        converted.enter_in(report.ledger)
        report.converting_findings.extend(converted.losses(record))
        if converted.items:
            report.items.append(converted.items)
        marc = compress_marc(with_status(converted.marc.fields(), NEW)) if converted.marc else b""
        return TaskResult(report, dependencies, marc, set_spec_of(record.type))


def choose_job_count(record_count: int, wanted: int | None) -> int:
    """Returns how many processes should convert this many records. `wanted` is the value of `--jobs`."""
    # Workers need the changes in a file of their own, which pays only for many records.
    if record_count <= BATCH_RECORDS:
        return 1
    if wanted:
        return wanted
    is_large = record_count >= LARGE_INPUT * BATCH_RECORDS
    return min(cores(), MOST_JOBS) if is_large else 1


def run_tasks(
    batches: Iterable[Sequence[ConversionTask]],
    settings: Settings,
    sources: WritableSourceTexts,
    store_path: Path,
    jobs: int,
) -> Generator[tuple[Sequence[ConversionTask], list[TaskResult]], None, None]:
    """Yields each batch of tasks with its results. More than one job requires `Store.is_all_in_the_file`."""
    if jobs == 1:
        yield from map_in_order(lambda: nullcontext(_TaskRunner(settings, sources)), batches, 1)
        return
    with temporary_folder() as folder:
        changes_path = folder / "changes.sqlite"
        try:
            sources.write_changes(changes_path)
        except sqlite3.Error as error:
            raise Error(f"{changes_path} cannot be written: {error} (TMPDIR moves it)") from None
        yield from map_in_order(partial(_start_worker, settings, store_path, changes_path), batches, jobs)


@contextmanager
def _start_worker(settings: Settings, store_path: Path, changes_path: Path) -> Iterator[_TaskRunner]:
    # SQLite's locks do not survive a fork. None is needed, since the file stays as it is until the commit.
    with connect(store_path, "immutable=1") as committed, connect(changes_path, "immutable=1") as changes:
        yield _TaskRunner(settings, WorkerSourceTexts(committed, changes))
