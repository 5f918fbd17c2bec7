"""Does the second half of an update: converts the pending records, and publishes the MARC that differs.

The temporary tables `pending`, `arrivals` and `uncached` come from `load_export`.
"""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing
from datetime import date
from typing import NamedTuple

from pica3marc.parallel.batches import BATCH_CHARACTERS, BATCH_RECORDS, Batch
from pica3marc.pica.frames import DELETED_HEADER, NOTICE, Frame
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Finding
from pica3marc_mappings.tables.rules import LEADER, control_field

from .conversion_cache import FIRST_LINE, ConversionCache, RecordLocation, UnchangedRecord, digest_of
from .converting import ConversionTask, TaskResult, run_tasks
from .load_export import unpickle_frame
from .oai.sets import OTHER_SET
from .settings import isil_of
from .sources import WritableSourceTexts
from .store import CHANGED, DELETED, NEW, PublishedRecord, Store, compress_marc, decompress_marc

_LEADER_OF_A_DELETED_BOOK = "00000dam a2200000 c 4500"
_SELECT_PENDING = """
    SELECT pending.idn, file, line, is_deletion, is_header, frame, notation, text, first_seen
    FROM pending LEFT JOIN arrivals ON arrivals.idn = pending.idn LEFT JOIN uncached USING (position)
        LEFT JOIN sources ON sources.idn = pending.idn AND NOT is_context
    ORDER BY pending.rowid
"""
_SELECT_UNCHANGED = """
    SELECT idn, remarks, file, line, position IN (SELECT position FROM uncached)
    FROM arrivals CROSS JOIN memos USING (idn) WHERE idn NOT IN pending ORDER BY position
"""


class _Arrival(NamedTuple):
    """How a pending record came in the export. One that is not in the export has the store as its location."""

    location: RecordLocation
    parsed_frame: Frame | None
    """The frame of the export, if this update has already parsed it and reported the findings."""
    is_deletion: bool
    is_header: bool
    """Whether it came as an OAI-PMH header that says "deleted"."""


class Publisher:
    """Brings the published MARC up to date with the stored texts."""

    def __init__(self, store: Store, settings: Settings, sources: WritableSourceTexts, cache: ConversionCache) -> None:
        self._store = store
        self._sql = store.database.execute
        self._settings = settings
        self._sources = sources
        self._cache = cache

    def recall_unchanged(self) -> Generator[Batch[None], None, None]:
        """Yields the findings and counts that the export's unchanged records would give if they were converted."""
        unchanged = self._sql(_SELECT_UNCHANGED)
        while rows := unchanged.fetchmany(BATCH_RECORDS):
            yield self._cache.recall(
                UnchangedRecord(idn, report_json, RecordLocation(file, line), was_parsed)
                for idn, report_json, file, line, was_parsed in rows
            )

    def publish_pending(self, jobs: int) -> Generator[tuple[int, Batch[None]], None, None]:
        """Converts and publishes the pending records. Yields the number of records in each batch, and its findings."""
        arrivals: deque[_Arrival] = deque()
        task_batches = self._task_batches(arrivals)
        with closing(run_tasks(task_batches, self._settings, self._sources, self._store.path, jobs)) as finished:
            for tasks, results in finished:
                batch: Batch[None] = Batch()
                for task, result in zip(tasks, results, strict=True):
                    arrival = arrivals.popleft()
                    _add_to_batch(task, arrival, result, batch)
                    self._remember_conversion(task, arrival, result)
                    self._publish_result(task.idn, arrival, result, batch)
                yield len(tasks), batch

    def _task_batches(self, arrivals: deque[_Arrival]) -> Iterator[list[ConversionTask]]:
        """Yields the tasks in batches. What workers need not know is appended to `arrivals`, in the same order."""
        tasks: list[ConversionTask] = []
        characters = 0
        for task, arrival in self._pending_records():
            arrivals.append(arrival)
            tasks.append(task)
            if task.frame:
                characters += len(task.frame.text)
            if len(tasks) == BATCH_RECORDS or characters > BATCH_CHARACTERS:
                yield tasks
                tasks = []
                characters = 0
        if tasks:
            yield tasks

    def _pending_records(self) -> Iterator[tuple[ConversionTask, _Arrival]]:
        for idn, file, line, is_deletion, is_header, pickled, notation, text, first_seen in self._sql(_SELECT_PENDING):
            parsed_frame = unpickle_frame(pickled) if pickled else None
            if parsed_frame and is_deletion and not is_header:
                # The text of a deletion record is not in the store.
                notation = parsed_frame.notation
                text = parsed_frame.text
            frame = Frame(notation, text, "", FIRST_LINE) if text else None
            task = ConversionTask(idn, frame, date.fromisoformat(first_seen) if first_seen else None)
            location = RecordLocation(file or str(self._store.path), line or 0)
            yield task, _Arrival(location, parsed_frame, is_deletion, is_header)

    def find_source(self, idn: str) -> tuple[RecordLocation, Frame]:
        """Returns the location and the text of a record: those in the export, or else those in the store."""
        query = "SELECT file, line, frame FROM arrivals LEFT JOIN uncached USING (position) WHERE idn = ?"
        file, line, pickled = self._sql(query, (idn,)).fetchone() or (str(self._store.path), 0, None)
        location = RecordLocation(file, line)
        if pickled:
            return location, unpickle_frame(pickled)
        notation, text = self._sources.text(idn) or (NOTICE, "")
        return location, Frame(notation, text, file, line)

    def _remember_conversion(self, task: ConversionTask, arrival: _Arrival, result: TaskResult) -> None:
        """Stores what the record depends on, and its entry in the cache."""
        self._sql("DELETE FROM needs WHERE idn = ?", (task.idn,))
        if task.frame is None or arrival.is_deletion:
            return
        needs = [(task.idn, dependency) for dependency in result.dependencies]
        self._store.database.executemany("INSERT INTO needs VALUES (?, ?)", needs)
        if result.is_rejected:
            self._cache.remove(task.idn)
        else:
            self._cache.add(task.idn, digest_of(task.frame), result.report)

    def _publish_result(self, idn: str, arrival: _Arrival, result: TaskResult, batch: Batch[None]) -> None:
        """Publishes a record as new, changed or deleted, if it is. A rejected record keeps the MARC that it had."""
        old = self._store.find(idn)
        if result.compressed_marc:
            self._publish_if_changed(idn, old, result, is_deletion=arrival.is_deletion)
        elif arrival.is_deletion or not result.is_rejected:
            self._withdraw(idn, old, arrival, batch)

    def _publish_if_changed(self, idn: str, old: PublishedRecord | None, new: TaskResult, *, is_deletion: bool) -> None:
        if is_deletion:
            if old is None or old.status != DELETED:
                self._publish(idn, DELETED, old.set_spec if old else new.set_spec, new.compressed_marc)
        elif old is None or old.status == DELETED:
            self._publish(idn, NEW, new.set_spec, new.compressed_marc)
        elif old.set_spec != new.set_spec or not _is_same_marc(old.compressed_marc, new.compressed_marc):
            self._publish(idn, CHANGED, new.set_spec, new.compressed_marc)

    def _withdraw(self, idn: str, old: PublishedRecord | None, arrival: _Arrival, batch: Batch[None]) -> None:
        """Publishes the deletion of a record that gives no MARC, if a receiver may have that record."""
        if old:
            if old.status != DELETED:
                self._publish(idn, DELETED, old.set_spec, old.compressed_marc)
        elif self._store.has_row("SELECT 1 FROM unsent WHERE idn = ?", idn):  # Only a failed update has sent it.
            fields = [
                control_field(LEADER, _LEADER_OF_A_DELETED_BOOK),
                control_field("001", idn),
                control_field("003", isil_of(self._settings)),
            ]
            self._publish(idn, DELETED, OTHER_SET, compress_marc(fields))
        elif arrival.is_header:
            message = "the header says that the record is deleted, but the feed has never sent it"
            batch.report(Finding(DELETED_HEADER, "info", *arrival.location, idn, "", message))

    def _publish(self, idn: str, status: str, set_spec: str, compressed_marc: bytes) -> None:
        """Stores a version of a record under the next sequence number."""
        self._sql(
            "INSERT OR REPLACE INTO published (idn, status, kind, marc) VALUES (?, ?, ?, ?)",
            (idn, status, set_spec, compressed_marc),
        )


def _add_to_batch(task: ConversionTask, arrival: _Arrival, result: TaskResult, batch: Batch[None]) -> None:
    """Adds a record's findings, ledger and items to the batch, and its text if it is rejected."""
    report = result.report
    relocate = arrival.location.relocate
    if arrival.parsed_frame is None:
        batch.findings += map(relocate, report.parsing_findings)
    batch.findings += map(relocate, report.converting_findings)
    batch.ledger.add(report.ledger)
    if not arrival.is_deletion:
        batch.exported += (exported.relocate_findings(relocate) for exported in report.items)
    if task.frame and result.is_rejected:
        batch.rejects.append(arrival.parsed_frame or task.frame)


def _is_same_marc(old: bytes, new: bytes) -> bool:
    """Compares two compressed records. Another version of zlib may give other bytes for the same fields."""
    return old == new or decompress_marc(old) == decompress_marc(new)
