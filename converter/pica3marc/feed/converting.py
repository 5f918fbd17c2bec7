"""Converts stored texts, in this process or in workers."""

import sqlite3
import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pica3marc.parallel.batches import BATCH_RECORDS
from pica3marc.parallel.workers import LARGE_INPUT, cores, map_in_order
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error, Rejected, finding_about
from pica3marc.reporting.ledger import Ledger

from .connections import connected
from .conversion_cache import Remarks
from .oai_sets import kind_of
from .sources import ChangingSources, Sources, SourcesWithChanges
from .store import NEW, pack, with_status
from .stored_catalogue import StoredCatalogue


class Task(NamedTuple):
    idn: str
    frame: Frame | None
    """None for a record that is gone."""
    first_seen: date | None
    """It stands in for a missing creation date, so that 008 stays the same."""


class Outcome(NamedTuple):
    remarks: Remarks
    needed: set[str]
    packed: bytes = b""
    """Empty for a record that is gone, dissolved or rejected."""
    kind: str = ""
    is_rejected: bool = False


Work = Callable[[Sequence[Task]], list[Outcome]]


class _Conversion:
    def __init__(self, settings: Settings, sources: Sources) -> None:
        self._parser = Parser(settings.site.dialect)
        self._catalogue = StoredCatalogue(sources, settings.site.dialect)
        self._converter = Converter(settings, self._catalogue)

    def __call__(self, tasks: Sequence[Task]) -> list[Outcome]:
        return [self._outcome(task) for task in tasks]

    def _outcome(self, task: Task) -> Outcome:
        remarks = Remarks([], [], Ledger(), [])
        self._catalogue.needed = needed = set[str]()
        try:
            record = self._parser.parse(task.frame, remarks.on_reading.append) if task.frame else None
            if record is None:
                return Outcome(remarks, needed)
            if record.idn != task.idn:  # Sent under both IDNs, the deletion of the one would take the other.
                message = f"the store has this record as {task.idn}; a --full export replaces it"
                raise Rejected(finding_about(record, None, "idn-changed", "error", message))
            converted = self._converter.convert(record, remarks.on_converting.append, task.first_seen)
        except Rejected as rejection:
            remarks.on_converting.append(rejection.finding)
            return Outcome(remarks, needed, is_rejected=True)
        converted.enter_in(remarks.ledger)
        if converted.items:
            remarks.items.append(converted.items)
        packed = pack(with_status(converted.marc.fields(), NEW)) if converted.marc else b""
        return Outcome(remarks, needed, packed, kind_of(record.type))


def jobs_for(records: int, wanted: int | None) -> int:
    """Workers need the changes in a file of their own, which pays only for many records."""
    if records <= BATCH_RECORDS:
        return 1
    return wanted or (min(cores(), 60) if records >= LARGE_INPUT * BATCH_RECORDS else 1)


def outcomes(
    batches: Iterable[Sequence[Task]], settings: Settings, sources: ChangingSources, store: Path, jobs: int
) -> Generator[tuple[Sequence[Task], list[Outcome]], None, None]:
    """With more than one job, all that is committed must be in the store's file."""
    if jobs == 1:
        yield from map_in_order(lambda: nullcontext(_Conversion(settings, sources)), batches, 1)
        return
    with tempfile.TemporaryDirectory(prefix="pica3marc-", ignore_cleanup_errors=True) as folder:
        changes = Path(folder, "changes.sqlite")
        try:
            sources.write_changes(changes)
        except sqlite3.Error as error:
            raise Error(f"{changes} cannot be written: {error} (TMPDIR moves it)") from None
        yield from map_in_order(partial(_worker, settings, store, changes), batches, jobs)


@contextmanager
def _worker(settings: Settings, store: Path, changes: Path) -> Iterator[Work]:
    with ExitStack() as stack:
        # SQLite's locks do not survive a fork. None is needed, since the file stays as it is until the commit.
        databases = (stack.enter_context(connected(path, "immutable=1")) for path in (store, changes))
        yield _Conversion(settings, SourcesWithChanges(*databases))
