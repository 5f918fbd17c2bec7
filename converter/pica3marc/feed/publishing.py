"""The second half of an update: converts what is pending, and publishes the MARC that differs."""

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

from .conversion_cache import FIRST_LINE, Memos, Place, digest_of
from .converting import Outcome, Task, outcomes
from .load_export import thawed
from .oai_sets import kind_of
from .settings import isil_of
from .sources import ChangingSources
from .store import CHANGED, DELETED, NEW, Published, Store, pack, unpack

_PENDING = """
    SELECT pending.idn, file, line, is_deletion, is_header, frame, notation, text, first_seen
    FROM pending LEFT JOIN arrivals ON arrivals.idn = pending.idn LEFT JOIN unknown USING (position)
        LEFT JOIN sources ON sources.idn = pending.idn AND NOT is_context
    ORDER BY pending.rowid
"""
_UNCHANGED = """
    SELECT remarks, file, line, position IN (SELECT position FROM unknown)
    FROM arrivals CROSS JOIN memos USING (idn) WHERE idn NOT IN pending ORDER BY position
"""


class _Arrival(NamedTuple):
    """How a pending record came, if it did."""

    place: Place
    parsed: Frame | None
    """The frame of the export, if the intake has parsed it and told what it found."""
    is_deletion: bool
    is_header: bool


class Publisher:
    def __init__(self, store: Store, settings: Settings, sources: ChangingSources, memos: Memos) -> None:
        self._store = store
        self._sql = store.database.execute
        self._settings = settings
        self._sources = sources
        self._memos = memos

    def recall_unchanged(self) -> Generator[Batch[None], None, None]:
        """The findings that the unchanged records of the export would give if they were converted again."""
        unchanged = self._sql(_UNCHANGED)
        while rows := unchanged.fetchmany(BATCH_RECORDS):
            memos = ((remarks, Place(file, line), is_parsed) for remarks, file, line, is_parsed in rows)
            yield self._memos.recall(memos)

    def publish_pending(self, jobs: int) -> Generator[tuple[int, Batch[None]], None, None]:
        """For each batch its size and its findings. A record that is rejected here keeps the MARC it had."""
        arrivals: deque[_Arrival] = deque()
        with closing(outcomes(self._tasks(arrivals), self._settings, self._sources, self._store.path, jobs)) as results:
            for tasks, done in results:
                batch: Batch[None] = Batch()
                for task, outcome in zip(tasks, done, strict=True):
                    self._take(task, arrivals.popleft(), outcome, batch)
                yield len(tasks), batch

    def _tasks(self, arrivals: deque[_Arrival]) -> Iterator[list[Task]]:
        """In batches. What workers need not know goes to `arrivals`, in the same order."""
        tasks: list[Task] = []
        size = 0
        for idn, file, line, is_deletion, is_header, frozen, notation, text, first_seen in self._sql(_PENDING):
            parsed = thawed(frozen) if frozen else None
            arrivals.append(_Arrival(Place(file or str(self._store.path), line or 0), parsed, is_deletion, is_header))
            if parsed and is_deletion and not is_header:
                notation, text = parsed.notation, parsed.text
            frame = Frame(notation, text, "", FIRST_LINE) if text else None
            tasks.append(Task(idn, frame, date.fromisoformat(first_seen) if first_seen else None))
            size += len(text or "")
            if len(tasks) == BATCH_RECORDS or size > BATCH_CHARACTERS:
                yield tasks
                tasks, size = [], 0
        if tasks:
            yield tasks

    def origin(self, idn: str) -> tuple[Place, Frame]:
        """Where a record stands in the export, or else the store, and its text."""
        query = "SELECT file, line, frame FROM arrivals LEFT JOIN unknown USING (position) WHERE idn = ?"
        file, line, frozen = self._sql(query, (idn,)).fetchone() or (str(self._store.path), 0, None)
        notation, text = self._sources.text(idn) or (NOTICE, "")
        return Place(file, line), thawed(frozen) if frozen else Frame(notation, text, file, line)

    def _take(self, task: Task, arrival: _Arrival, outcome: Outcome, batch: Batch[None]) -> None:
        idn, (on_reading, on_converting, ledger, items) = task.idn, outcome.remarks
        batch.findings += map(arrival.place.of, on_converting if arrival.parsed else on_reading + on_converting)
        batch.ledger.add(ledger)
        if not arrival.is_deletion:
            batch.exported += (exported.placed(arrival.place.of) for exported in items)
        self._sql("DELETE FROM needs WHERE idn = ?", (idn,))
        if task.frame and not arrival.is_deletion:
            self._store.database.executemany("INSERT INTO needs VALUES (?, ?)", [(idn, n) for n in outcome.needed])
            if outcome.is_rejected:
                self._sql("DELETE FROM memos WHERE idn = ?", (idn,))
            else:
                self._memos.add(idn, digest_of(task.frame), outcome.remarks)
        if task.frame and outcome.is_rejected:
            batch.rejects.append(arrival.parsed or task.frame)
        old = self._store.find(idn)
        if outcome.packed:
            self._publish_if_changed(idn, old, outcome, is_deletion=arrival.is_deletion)
        elif arrival.is_deletion or not outcome.is_rejected:
            self._withdraw(idn, old, arrival, batch)

    def _publish_if_changed(self, idn: str, old: Published | None, new: Outcome, *, is_deletion: bool) -> None:
        if is_deletion:
            if old is None or old.status != DELETED:
                self._publish(idn, DELETED, old.kind if old else new.kind, new.packed)
        elif old is None or old.status == DELETED:
            self._publish(idn, NEW, new.kind, new.packed)
        elif old.kind != new.kind or (old.packed != new.packed and unpack(old.packed) != unpack(new.packed)):
            self._publish(idn, CHANGED, new.kind, new.packed)

    def _withdraw(self, idn: str, old: Published | None, arrival: _Arrival, batch: Batch[None]) -> None:
        if old:
            if old.status != DELETED:
                self._publish(idn, DELETED, old.kind, old.packed)
        elif self._store.number("SELECT 1 FROM unsent WHERE idn = ?", idn):  # Only a failed update has sent it.
            fields = ((LEADER, "00000dam a2200000 c 4500"), ("001", idn), ("003", isil_of(self._settings)))
            self._publish(idn, DELETED, kind_of(""), pack([control_field(tag, data) for tag, data in fields]))
        elif arrival.is_header:
            message = "the header says that the record is deleted, but the feed has never sent it"
            batch.report(Finding(DELETED_HEADER, "info", *arrival.place, idn, "", message))

    def _publish(self, idn: str, status: str, kind: str, packed: bytes) -> None:
        self._sql(
            "INSERT OR REPLACE INTO published (idn, status, kind, marc) VALUES (?, ?, ?, ?)",
            (idn, status, kind, packed),
        )
