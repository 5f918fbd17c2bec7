"""What the feed store has published, and when.

A change gets its datestamp after its commit, since a harvester who did not see it may have been told any time up to
then. In between, and after a crash until the next update, it is unstamped and counts as changed now.
"""

import json
import sqlite3
import time
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pica3marc.marc.packed_record import PackedRecord, pack_record
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

NEW, CHANGED, DELETED = "n", "c", "d"
LAST_SEQUENCE = 2**62

_UNSTAMPED_SINCE = "unstamped_since"
_PUBLISHED = """
    SELECT sequence, idn, status, kind, marc,
        (SELECT time FROM updates WHERE last_sequence >= sequence ORDER BY last_sequence LIMIT 1)
    FROM published
"""


class Published(NamedTuple):
    sequence: int
    """It rises with every change, so a changed record moves to the end and no other record moves."""
    idn: str
    status: str
    kind: str
    packed: bytes
    seconds: int | None
    """None until the change is stamped."""

    def marc(self) -> PackedRecord:
        return pack_record(with_status(unpack(self.packed), self.status))[0]


def pack(marc: list[MarcField]) -> bytes:
    return zlib.compress(json.dumps(marc, ensure_ascii=False, separators=(",", ":")).encode(), 1)


def unpack(packed: bytes) -> list[MarcField]:
    fields = json.loads(zlib.decompress(packed))
    return [MarcField(tag, indicators, [(code, value) for code, value in pairs]) for tag, indicators, pairs in fields]


def with_status(marc: list[MarcField], status: str) -> list[MarcField]:
    leader = marc[0].subfields[0][1]
    return [control_field(LEADER, leader[:5] + status + leader[6:]), *marc[1:]]


class Store:
    """A store within one transaction."""

    def __init__(self, path: Path, database: sqlite3.Connection, now: int) -> None:
        self.path = path
        self.database = database
        self.now = now
        """From before the transaction began, so whatever it does not show gets this datestamp or a later one."""
        self.is_all_in_the_file = False
        """Whether the file alone, without SQLite's log, holds what was committed before the transaction."""

    def number(self, query: str, *parameters: object) -> int:
        row = self.database.execute(query, parameters).fetchone()
        return int(row[0] or 0) if row else 0

    def settings(self) -> dict[str, str]:
        return dict(self.database.execute("SELECT name, value FROM settings"))

    def set(self, name: str, value: str) -> None:
        self.database.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))

    def find(self, idn: str) -> Published | None:
        row = self.database.execute(f"{_PUBLISHED} WHERE idn = ?", (idn,)).fetchone()
        return Published(*row) if row else None

    def published(
        self, after: int = 0, up_to: int = LAST_SEQUENCE, kind: str = "", limit: int = -1
    ) -> Iterator[Published]:
        of_kind = "kind = :kind AND" if kind else ""
        query = f"{_PUBLISHED} WHERE {of_kind} sequence > :after AND sequence <= :up_to ORDER BY sequence LIMIT :limit"
        rows = self.database.execute(query, {"kind": kind, "after": after, "up_to": up_to, "limit": limit})
        return (Published(*row) for row in rows)

    def last_sequence(self) -> int:
        return self.number("SELECT max(sequence) FROM published")

    def last_surely_before(self, seconds: float) -> int:
        """The sequence number after which a list starts that has this time as its lower bound."""
        since = self._unstamped_since()
        return LAST_SEQUENCE if since and max(since, self.now) < seconds else self._last_stamped_before(seconds)

    def last_possibly_before(self, seconds: float) -> int:
        """The sequence number with which a list ends that has this time as its upper bound."""
        since = self._unstamped_since()
        return LAST_SEQUENCE if since and since < seconds else self._last_stamped_before(seconds)

    def _last_stamped_before(self, seconds: float) -> int:
        query = "SELECT last_sequence FROM updates WHERE time < ? ORDER BY time DESC, last_sequence DESC LIMIT 1"
        return self.number(query, seconds)

    def _unstamped_since(self) -> int:
        return self.number("SELECT value FROM settings WHERE name = ?", _UNSTAMPED_SINCE)

    def announce_changes(self) -> None:
        """Before the commit: notes the earliest datestamp that they can get."""
        if not self._unstamped_since() and self.last_sequence() > self.number("SELECT max(last_sequence) FROM updates"):
            self.set(_UNSTAMPED_SINCE, str(self._next_datestamp()))

    def stamp_changes(self) -> None:
        """In a transaction after the commit."""
        if self._unstamped_since():
            self.database.execute("INSERT INTO updates VALUES (?, ?)", (self.last_sequence(), self._next_datestamp()))
            self.database.execute("DELETE FROM settings WHERE name = ?", (_UNSTAMPED_SINCE,))

    def _next_datestamp(self) -> int:
        # Time never runs backwards in a store, even if the clock does.
        return max(int(time.time()), self._unstamped_since(), self.number("SELECT max(time) FROM updates"))
