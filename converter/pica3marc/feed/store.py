"""Keeps the MARC records that the feed has published, and the time of each change.

Each change gets the next sequence number, and the table `updates` gives the datestamp for each range of numbers.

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

# The status of a record, as in leader/05.
NEW = "n"
CHANGED = "c"
DELETED = "d"
MAX_SEQUENCE = 2**62
"""A sequence number that no store reaches. As an upper bound it means "to the end"."""

_STATUS_IN_LEADER = 5
_NO_LIMIT = -1
_UNSTAMPED_SINCE = "unstamped_since"
_SELECT_PUBLISHED = """
    SELECT sequence, idn, status, kind, marc,
        (SELECT time FROM updates WHERE last_sequence >= sequence ORDER BY last_sequence LIMIT 1)
    FROM published
"""


class PublishedRecord(NamedTuple):
    """The latest version of a record that the feed has published. A deleted record has one too."""

    sequence: int
    """The number of its last change. A changed record moves to the end of this order, and no other record moves."""
    idn: str
    status: str
    set_spec: str
    """The OAI-PMH set, from the column `kind`."""
    compressed_marc: bytes
    datestamp: int | None
    """The time of the change in seconds since 1970. None until the change is stamped."""

    def marc(self) -> PackedRecord:
        """Returns the record for the writers, with its status in the leader."""
        fields = with_status(decompress_marc(self.compressed_marc), self.status)
        record, _ = pack_record(fields)
        return record


def compress_marc(marc: list[MarcField]) -> bytes:
    """Returns the form in which the store keeps MARC: a JSON list of tag, indicators and subfields, compressed."""
    fields = [(field.tag, field.indicators, field.subfields) for field in marc]
    text = json.dumps(fields, ensure_ascii=False, separators=(",", ":"))
    return zlib.compress(text.encode(), zlib.Z_BEST_SPEED)


def decompress_marc(compressed: bytes) -> list[MarcField]:
    fields = json.loads(zlib.decompress(compressed))
    return [MarcField(tag, indicators, [(code, value) for code, value in pairs]) for tag, indicators, pairs in fields]


def leader_of(marc: list[MarcField]) -> str:
    """Returns the text of the leader, which is the first field."""
    _, leader = marc[0].subfields[0]
    return leader


def with_status(marc: list[MarcField], status: str) -> list[MarcField]:
    """Returns the fields with this status in leader/05."""
    leader = leader_of(marc)
    leader = leader[:_STATUS_IN_LEADER] + status + leader[_STATUS_IN_LEADER + 1 :]
    return [control_field(LEADER, leader), *marc[1:]]


def storable_file_name(file: str) -> str:
    """Escapes the lone surrogates by which Python holds a file name that is not UTF-8, since SQLite takes none."""
    return file.encode(errors="backslashreplace").decode()


class Store:
    """A feed store within one transaction."""

    def __init__(self, path: Path, database: sqlite3.Connection, now: int) -> None:
        self.path = path
        self.database = database
        self.now = now
        """A time before the transaction began. A change that it does not show gets this datestamp or a later one."""
        self.is_all_in_the_file = False
        """Whether the file alone, without SQLite's log, holds what was committed before the transaction."""

    def query_number(self, query: str, *parameters: object) -> int:
        """Returns the first value that a query gives, or 0 if that is NULL or there is no row."""
        row = self.database.execute(query, parameters).fetchone()
        return int(row[0] or 0) if row else 0

    def has_row(self, query: str, *parameters: object) -> bool:
        """Tells whether a query gives any row."""
        return self.database.execute(f"{query} LIMIT 1", parameters).fetchone() is not None

    def settings(self) -> dict[str, str]:
        """Returns the text of each stored setting, by name."""
        return dict(self.database.execute("SELECT name, value FROM settings"))

    def save_setting(self, name: str, value: str) -> None:
        self.database.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))

    def find(self, idn: str) -> PublishedRecord | None:
        row = self.database.execute(f"{_SELECT_PUBLISHED} WHERE idn = ?", (idn,)).fetchone()
        return PublishedRecord(*row) if row else None

    def published_records(
        self, after: int = 0, up_to: int = MAX_SEQUENCE, set_spec: str = "", limit: int = _NO_LIMIT
    ) -> Iterator[PublishedRecord]:
        """Returns the records in a range of sequence numbers, in that order. An empty `set_spec` means all sets."""
        in_set = "kind = :kind AND" if set_spec else ""
        in_range = "sequence > :after AND sequence <= :up_to"
        query = f"{_SELECT_PUBLISHED} WHERE {in_set} {in_range} ORDER BY sequence LIMIT :limit"
        rows = self.database.execute(query, {"kind": set_spec, "after": after, "up_to": up_to, "limit": limit})
        return (PublishedRecord(*row) for row in rows)

    def last_sequence(self) -> int:
        return self.query_number("SELECT max(sequence) FROM published")

    def last_sequence_surely_before(self, seconds: float) -> int:
        """Returns the sequence number after which a list starts that has this time as its lower bound."""
        unstamped_since = self._unstamped_since()
        if unstamped_since and max(unstamped_since, self.now) < seconds:
            return MAX_SEQUENCE
        return self._last_sequence_stamped_before(seconds)

    def last_sequence_possibly_before(self, seconds: float) -> int:
        """Returns the sequence number with which a list ends that has this time as its upper bound."""
        unstamped_since = self._unstamped_since()
        if unstamped_since and unstamped_since < seconds:
            return MAX_SEQUENCE
        return self._last_sequence_stamped_before(seconds)

    def _last_sequence_stamped_before(self, seconds: float) -> int:
        query = "SELECT last_sequence FROM updates WHERE time < ? ORDER BY time DESC, last_sequence DESC LIMIT 1"
        return self.query_number(query, seconds)

    def _unstamped_since(self) -> int:
        """Returns the earliest datestamp that the unstamped changes can get, or 0 if all are stamped."""
        return self.query_number("SELECT value FROM settings WHERE name = ?", _UNSTAMPED_SINCE)

    def announce_changes(self) -> None:
        """Notes the earliest datestamp that the changes can get. Call it before the commit."""
        last_stamped = self.query_number("SELECT max(last_sequence) FROM updates")
        if not self._unstamped_since() and self.last_sequence() > last_stamped:
            self.save_setting(_UNSTAMPED_SINCE, str(self._next_datestamp()))

    def stamp_changes(self) -> None:
        """Gives the announced changes their datestamp. Call it in a transaction of its own, after the commit."""
        if self._unstamped_since():
            self.database.execute("INSERT INTO updates VALUES (?, ?)", (self.last_sequence(), self._next_datestamp()))
            self.database.execute("DELETE FROM settings WHERE name = ?", (_UNSTAMPED_SINCE,))

    def _next_datestamp(self) -> int:
        # Time never runs backwards in a store, even if the clock does.
        return max(int(time.time()), self._unstamped_since(), self.query_number("SELECT max(time) FROM updates"))
