"""The second half of an update: converts what is pending, and publishes the MARC that differs."""

from collections.abc import Iterator
from datetime import date

from .. import clock
from ..findings import Rejected, ignore
from ..pica.batches import Batch
from ..pica.frames import Frame
from ..pica.parser import Parser
from ..pipeline import Converter, Settings
from .oai_sets import kind_of
from .store import CHANGED, DELETED, NEW, Published, Store, pack, unpack, with_status
from .stored_catalogue import StoredCatalogue


class Publisher:
    def __init__(self, store: Store, settings: Settings) -> None:
        self._store = store
        self._sql = store.database.execute
        self._parser = Parser(settings.site.dialect)
        self._catalogue = StoredCatalogue(store, settings.site.dialect)
        self._converter = Converter(settings, self._catalogue)
        self._before = self._last_sequence()

    def _last_sequence(self) -> int:
        return self._store.number("SELECT max(sequence) FROM published")

    def publish_pending(self) -> Iterator[Batch[None]]:
        """The findings of each conversion. A record that is rejected here keeps the MARC it had."""
        query = """
            SELECT idn, file, line, pending.text IS NOT NULL, coalesce(pending.notation, sources.notation),
                coalesce(pending.text, sources.text), first_seen
            FROM pending LEFT JOIN sources USING (idn) ORDER BY pending.rowid
        """
        for idn, file, line, is_deletion, notation, text, first_seen in self._sql(query):
            batch: Batch[None] = Batch()
            self._catalogue.needed.clear()
            if text is None:
                self._withdraw(idn)
            else:
                frame = Frame(notation, text, file or str(self._store.path), line or 0)
                self._convert(idn, frame, is_deletion, date.fromisoformat(first_seen) if first_seen else None, batch)
            self._sql("DELETE FROM needs WHERE idn = ?", (idn,))
            if not is_deletion:
                self._store.database.executemany(
                    "INSERT INTO needs VALUES (?, ?)", [(idn, name) for name in self._catalogue.needed]
                )
            yield batch

    def _convert(self, idn: str, frame: Frame, is_deletion: bool, first_seen: date | None, batch: Batch[None]) -> None:
        try:
            record = self._parser.parse(frame, ignore)
            # The day it was first seen stands in for a missing creation date, so that 008 stays the same.
            marc = self._converter.convert(record, batch.ledger, batch.report, first_seen) if record else None
        except Rejected as rejection:
            batch.report(rejection.finding)
            batch.rejects.append(frame)
            return
        old = self._store.find(idn)
        was_live = old is not None and old.status != DELETED
        if record is None or marc is None:
            self._withdraw(idn)
        elif is_deletion:
            if old is None or was_live:
                self._publish(idn, DELETED, old.kind if old else kind_of(record.type), pack(marc.fields()))
        else:
            fields = with_status(marc.fields(), NEW)
            if not (old and was_live and unpack(old.packed) == fields and old.kind == kind_of(record.type)):
                self._publish(idn, CHANGED if was_live else NEW, kind_of(record.type), pack(fields))

    def _withdraw(self, idn: str) -> None:
        if (old := self._store.find(idn)) and old.status != DELETED:
            self._publish(idn, DELETED, old.kind, old.packed)

    def _publish(self, idn: str, status: str, kind: str, packed: bytes) -> None:
        self._sql(
            "INSERT OR REPLACE INTO published (idn, status, kind, marc) VALUES (?, ?, ?, ?)",
            (idn, status, kind, packed),
        )

    def delta(self) -> Iterator[Published]:
        return self._store.published(after=self._before)

    def stamp(self) -> None:
        """The last step before the commit, so that no harvest falls between the time and the change."""
        if (last := self._last_sequence()) > self._before:
            # Time never runs backwards in a store, even if the clock does.
            seconds = max(int(clock.now().timestamp()), self._store.number("SELECT max(time) FROM updates"))
            self._sql("INSERT INTO updates VALUES (?, ?)", (last, seconds))
