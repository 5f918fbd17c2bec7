"""Keeps the PICA text of each record, and notes what an update has changed among these texts.

A *title* is a record that the feed publishes. The others are context: links may lead to them, unless a title with
the same IDN hides them. A *part* is a record that links up to a parent, as a volume does to its set.
"""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import NamedTuple

from pica3marc.links.catalogue import RECORDS_SEARCHED_FOR_SIGNS, PartCounts
from pica3marc.pica.frames import Frame

from .conversion_cache import ConversionCache, text_to_store
from .store import Store

_TEMPORARY_TABLES = (
    # The records whose text this update has added, changed or removed.
    "CREATE TEMP TABLE changed (idn TEXT PRIMARY KEY) WITHOUT ROWID",
    # For each parent of such a record, the number of its parts before this update.
    "CREATE TEMP TABLE former_parts (parent TEXT PRIMARY KEY, in_input INTEGER, at_hand INTEGER) WITHOUT ROWID",
)


def part_count_dependency(idn: str) -> str:
    """Returns the entry in the table `needs` for a record that depends on the number of another's parts."""
    return f"parts:{idn}"


class StoredText(NamedTuple):
    notation: str
    text: str

    @classmethod
    def of(cls, frame: Frame) -> "StoredText":
        return cls(frame.notation, text_to_store(frame))

    def as_frame(self) -> Frame:
        return Frame(self.notation, self.text, "", 0)


class SourceTexts:
    """Reads the stored texts."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._sql = database.execute

    def text(self, idn: str) -> StoredText | None:
        row = self._sql("SELECT notation, text FROM sources WHERE idn = ?", (idn,)).fetchone()
        return StoredText(*row) if row else None

    def latest_titles(self) -> list[StoredText]:
        """Returns the texts of the titles that were stored last. They show what kind of export the feed gets."""
        query = "SELECT notation, text FROM sources WHERE NOT is_context ORDER BY rowid DESC LIMIT ?"
        return [StoredText(*row) for row in self._sql(query, (RECORDS_SEARCHED_FOR_SIGNS,))]

    def part_counts(self, idn: str) -> PartCounts:
        """Counts the parts of a record up to two, without and with those of the context."""
        return PartCounts(self._count_parts(idn, with_context=False), self._count_parts(idn, with_context=True))

    def _count_parts(self, idn: str, *, with_context: bool) -> int:
        query = """
            SELECT count(*) FROM (
                SELECT 1 FROM parts CROSS JOIN sources ON idn = child WHERE parent = ? AND is_context <= ? LIMIT 2
            )
        """
        count: int = self._sql(query, (idn, with_context)).fetchone()[0]
        return count


class WritableSourceTexts(SourceTexts):
    """Changes the stored texts during an update, and notes each change."""

    def __init__(self, store: Store, cache: ConversionCache, today: date) -> None:
        super().__init__(store.database)
        self._cache = cache
        self._today = today.isoformat()
        for statement in _TEMPORARY_TABLES:
            self._sql(statement)

    def save_title(self, idn: str, frame: Frame, parents: Iterable[str]) -> None:
        """Stores the text of a title, unless the store already has just this text. It hides a context record."""
        query = "SELECT first_seen, notation, text FROM sources WHERE idn = ? AND NOT is_context"
        if row := self._sql(query, (idn,)).fetchone():
            first_seen, *old = row
            if StoredText(*old) == StoredText.of(frame):
                return
        else:
            first_seen = self._today
            self._sql("INSERT INTO hidden_context SELECT idn, notation, text FROM sources WHERE idn = ?", (idn,))
        self._save(idn, frame, parents, first_seen, is_context=False)

    def save_context(self, idn: str, frame: Frame, parents: Iterable[str]) -> None:
        """Stores the text of a context record in place of any other. It is hidden if a title has its IDN."""
        if self.has_title(idn):
            self._sql("INSERT OR REPLACE INTO hidden_context VALUES (?, ?, ?)", (idn, *StoredText.of(frame)))
        else:
            self._save(idn, frame, parents, self._today, is_context=True)

    def _save(self, idn: str, frame: Frame, parents: Iterable[str], first_seen: str, *, is_context: bool) -> None:
        self._note_change(idn, parents)
        self._sql(
            "INSERT OR REPLACE INTO sources (idn, first_seen, is_context, notation, text) VALUES (?, ?, ?, ?, ?)",
            (idn, first_seen, is_context, *StoredText.of(frame)),
        )

    def context_text(self, idn: str) -> StoredText | None:
        """Returns the text of the context record with this IDN, whether it is hidden or not."""
        query = """
            SELECT notation, text FROM sources WHERE idn = :idn AND is_context
            UNION ALL SELECT notation, text FROM hidden_context WHERE idn = :idn
        """
        row = self._sql(query, {"idn": idn}).fetchone()
        return StoredText(*row) if row else None

    def take_hidden_context(self, idn: str) -> StoredText | None:
        """Removes a hidden context record from the store, and returns its text."""
        row = self._sql("SELECT notation, text FROM hidden_context WHERE idn = ?", (idn,)).fetchone()
        self._sql("DELETE FROM hidden_context WHERE idn = ?", (idn,))
        return StoredText(*row) if row else None

    def has_title(self, idn: str) -> bool:
        return bool(self._sql("SELECT 1 FROM sources WHERE idn = ? AND NOT is_context", (idn,)).fetchone())

    def remove_title(self, idn: str) -> None:
        if self.has_title(idn):
            self._note_change(idn, ())
            self._sql("DELETE FROM sources WHERE idn = ?", (idn,))

    def _note_change(self, idn: str, parents: Iterable[str]) -> None:
        self.set_parents(idn, parents)
        self._sql("INSERT OR IGNORE INTO changed VALUES (?)", (idn,))
        self._cache.remove(idn)

    def set_parents(self, idn: str, parents: Iterable[str]) -> None:
        """Makes a record a part of just these parents, and first notes how many parts each old or new parent had."""
        former = {parent for (parent,) in self._sql("SELECT parent FROM parts WHERE child = ?", (idn,))}
        wanted = set(parents)
        for parent in former | wanted:
            if not self._sql("SELECT 1 FROM former_parts WHERE parent = ?", (parent,)).fetchone():
                self._sql("INSERT INTO former_parts VALUES (?, ?, ?)", (parent, *self.part_counts(parent)))
        for parent in former - wanted:
            self._sql("DELETE FROM parts WHERE parent = ? AND child = ?", (parent, idn))
        for parent in wanted - former:
            self._sql("INSERT INTO parts VALUES (?, ?)", (parent, idn))

    def changed_part_counts(self) -> Iterable[tuple[str, PartCounts]]:
        """Yields each parent whose part counts have changed, with the new counts.

        Parts are counted up to two, so a third volume changes nothing for the others.
        """
        for parent, *former_counts in self._sql("SELECT parent, in_input, at_hand FROM former_parts"):
            counts = self.part_counts(parent)
            if counts != PartCounts(*former_counts):
                yield parent, counts

    def write_changes(self, path: Path) -> None:
        """Writes the changed texts, part counts and latest titles to a new database, for `WorkerSourceTexts`."""
        with closing(sqlite3.connect(path)) as changes:
            changes.executescript("""
                PRAGMA journal_mode = OFF;
                PRAGMA synchronous = OFF;
                CREATE TABLE texts (idn TEXT PRIMARY KEY, notation TEXT, text TEXT);
                CREATE TABLE parts (parent TEXT PRIMARY KEY, in_input INTEGER, at_hand INTEGER);
                CREATE TABLE latest_titles (notation TEXT, text TEXT);
            """)
            texts = self._sql("SELECT idn, notation, text FROM changed LEFT JOIN sources USING (idn)")
            changes.executemany("INSERT INTO texts VALUES (?, ?, ?)", texts)
            parts = ((parent, *counts) for parent, counts in self.changed_part_counts())
            changes.executemany("INSERT INTO parts VALUES (?, ?, ?)", parts)
            changes.executemany("INSERT INTO latest_titles VALUES (?, ?)", self.latest_titles())
            changes.commit()


class WorkerSourceTexts(SourceTexts):
    """Reads the texts in a worker process, which cannot see the open transaction.

    It looks in the database of this update's changes first, and then in what the store has committed.
    """

    def __init__(self, committed: sqlite3.Connection, changes: sqlite3.Connection) -> None:
        super().__init__(committed)
        self._changes = changes
        self._is_first_update = not committed.execute("SELECT 1 FROM sqlite_master").fetchone()

    def text(self, idn: str) -> StoredText | None:
        if row := self._changes.execute("SELECT notation, text FROM texts WHERE idn = ?", (idn,)).fetchone():
            notation, text = row
            is_removed = text is None
            return None if is_removed else StoredText(notation, text)
        return None if self._is_first_update else super().text(idn)

    def latest_titles(self) -> list[StoredText]:
        return [StoredText(*row) for row in self._changes.execute("SELECT notation, text FROM latest_titles")]

    def part_counts(self, idn: str) -> PartCounts:
        if row := self._changes.execute("SELECT in_input, at_hand FROM parts WHERE parent = ?", (idn,)).fetchone():
            return PartCounts(*row)
        return PartCounts(0, 0) if self._is_first_update else super().part_counts(idn)
