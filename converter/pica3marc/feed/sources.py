"""The stored texts of the records, and what an update has changed among them."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from datetime import date
from pathlib import Path

from pica3marc.links.catalogue import PartCounts
from pica3marc.pica.frames import Frame

from .conversion_cache import text_to_keep
from .store import Store

_CHANGES = (
    "CREATE TEMP TABLE changed (idn TEXT PRIMARY KEY) WITHOUT ROWID",
    "CREATE TEMP TABLE former_parts (parent TEXT PRIMARY KEY, in_input INTEGER, at_hand INTEGER) WITHOUT ROWID",
)


def parts_of(idn: str) -> str:
    """The name under which a record needs the number of another's parts, not its content."""
    return f"parts:{idn}"


class Sources:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._sql = database.execute

    def text(self, idn: str) -> tuple[str, str] | None:
        """With its notation before it."""
        row = self._sql("SELECT notation, text FROM sources WHERE idn = ?", (idn,)).fetchone()
        return (row[0], row[1]) if row else None

    def parts(self, idn: str) -> PartCounts:
        query = """
            SELECT count(*) FROM (
                SELECT 1 FROM parts CROSS JOIN sources ON idn = child WHERE parent = ? AND is_context <= ? LIMIT 2
            )
        """
        return PartCounts(*(self._sql(query, (idn, with_context)).fetchone()[0] for with_context in (False, True)))


class ChangingSources(Sources):
    def __init__(self, store: Store, today: date) -> None:
        super().__init__(store.database)
        self._today = today.isoformat()
        for statement in _CHANGES:
            self._sql(statement)

    def keep(self, idn: str, frame: Frame, parents: Iterable[str], *, is_context: bool) -> None:
        new = (is_context, frame.notation, text_to_keep(frame))
        old = self._sql("SELECT is_context, notation, text, first_seen FROM sources WHERE idn = ?", (idn,)).fetchone()
        if not old or old[:3] != new:
            self._note_change(idn, parents)
            self._sql(
                "INSERT OR REPLACE INTO sources (idn, first_seen, is_context, notation, text) VALUES (?, ?, ?, ?, ?)",
                (idn, old[3] if old else self._today, *new),
            )

    def has_title(self, idn: str) -> bool:
        return bool(self._sql("SELECT 1 FROM sources WHERE idn = ? AND NOT is_context", (idn,)).fetchone())

    def remove_title(self, idn: str) -> None:
        if self.has_title(idn):
            self._note_change(idn, ())
            self._sql("DELETE FROM sources WHERE idn = ?", (idn,))

    def _note_change(self, idn: str, parents: Iterable[str]) -> None:
        self.set_parents(idn, parents)
        self._sql("INSERT OR IGNORE INTO changed VALUES (?)", (idn,))
        self._sql("DELETE FROM memos WHERE idn = ?", (idn,))

    def set_parents(self, idn: str, parents: Iterable[str]) -> None:
        former = {parent for (parent,) in self._sql("SELECT parent FROM parts WHERE child = ?", (idn,))}
        wanted = set(parents)
        for parent in former | wanted:
            if not self._sql("SELECT 1 FROM former_parts WHERE parent = ?", (parent,)).fetchone():
                self._sql("INSERT INTO former_parts VALUES (?, ?, ?)", (parent, *self.parts(parent)))
        for parent in former - wanted:
            self._sql("DELETE FROM parts WHERE parent = ? AND child = ?", (parent, idn))
        for parent in wanted - former:
            self._sql("INSERT INTO parts VALUES (?, ?)", (parent, idn))

    def changed_parts(self) -> Iterable[tuple[str, PartCounts]]:
        """Parts are counted up to two, so a third volume changes nothing for the others."""
        for parent, *former in self._sql("SELECT parent, in_input, at_hand FROM former_parts"):
            if (parts := self.parts(parent)) != PartCounts(*former):
                yield parent, parts

    def write_changes(self, path: Path) -> None:
        """For `SourcesWithChanges`."""
        with closing(sqlite3.connect(path)) as changes:
            changes.executescript("""
                PRAGMA journal_mode = OFF;
                PRAGMA synchronous = OFF;
                CREATE TABLE texts (idn TEXT PRIMARY KEY, notation TEXT, text TEXT);
                CREATE TABLE parts (parent TEXT PRIMARY KEY, in_input INTEGER, at_hand INTEGER);
            """)
            texts = self._sql("SELECT idn, notation, text FROM changed LEFT JOIN sources USING (idn)")
            changes.executemany("INSERT INTO texts VALUES (?, ?, ?)", texts)
            counts = ((parent, *parts) for parent, parts in self.changed_parts())
            changes.executemany("INSERT INTO parts VALUES (?, ?, ?)", counts)
            changes.commit()


class SourcesWithChanges(Sources):
    """For a worker, which cannot see the open transaction: what is committed, under a file of what has changed."""

    def __init__(self, committed: sqlite3.Connection, changes: sqlite3.Connection) -> None:
        super().__init__(committed)
        self._changes = changes.execute
        self._is_first_update = not committed.execute("SELECT 1 FROM sqlite_master").fetchone()

    def text(self, idn: str) -> tuple[str, str] | None:
        if row := self._changes("SELECT notation, text FROM texts WHERE idn = ?", (idn,)).fetchone():
            return None if row[1] is None else (row[0], row[1])
        return None if self._is_first_update else super().text(idn)

    def parts(self, idn: str) -> PartCounts:
        if row := self._changes("SELECT in_input, at_hand FROM parts WHERE parent = ?", (idn,)).fetchone():
            return PartCounts(*row)
        return PartCounts(0, 0) if self._is_first_update else super().parts(idn)
