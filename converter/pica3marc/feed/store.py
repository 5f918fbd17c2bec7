"""The feed store: one SQLite file, which every later release must be able to open.

Version 1 keeps each record's text as it came (`sources`), the MARC last published for it
(`published`), and which other records that MARC was made from (`needs`). Change what any column
means only with a new version and a migration.
"""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from pica3marc_mappings.rules import LEADER, MarcField, control

from ..findings import Error
from ..marc.finished import Finished, finish

VERSION = 1
APPLICATION_ID = int.from_bytes(b"P3MF")
NEW, CHANGED, DELETED = "n", "c", "d"
LAST_SEQUENCE = 2**62

_SCHEMA = f"""
    CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE sources (
        idn TEXT PRIMARY KEY, is_context INTEGER NOT NULL, first_seen TEXT NOT NULL,
        notation TEXT NOT NULL, text TEXT NOT NULL
    );
    CREATE TABLE parts (parent TEXT, child TEXT, PRIMARY KEY (parent, child)) WITHOUT ROWID;
    CREATE INDEX parts_by_child ON parts (child);
    CREATE TABLE needs (idn TEXT, needed TEXT, PRIMARY KEY (idn, needed)) WITHOUT ROWID;
    CREATE INDEX needs_by_needed ON needs (needed);
    CREATE TABLE updates (last_sequence INTEGER PRIMARY KEY, time INTEGER NOT NULL);
    CREATE INDEX updates_by_time ON updates (time);
    CREATE TABLE published (
        sequence INTEGER PRIMARY KEY AUTOINCREMENT, idn TEXT UNIQUE NOT NULL, status TEXT NOT NULL,
        kind TEXT NOT NULL, marc BLOB NOT NULL
    );
    CREATE INDEX published_by_kind ON published (kind, sequence);
    PRAGMA application_id = {APPLICATION_ID};
    PRAGMA user_version = {VERSION}
"""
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
    """None until the update that publishes the record is stamped."""

    @property
    def time(self) -> datetime:
        return datetime.fromtimestamp(self.seconds or 0, UTC)

    def marc(self) -> Finished:
        return finish(with_status(unpack(self.packed), self.status))[0]


def pack(marc: list[MarcField]) -> bytes:
    return zlib.compress(json.dumps(marc, ensure_ascii=False, separators=(",", ":")).encode(), 1)


def unpack(packed: bytes) -> list[MarcField]:
    fields = json.loads(zlib.decompress(packed))
    return [MarcField(tag, indicators, [(code, value) for code, value in pairs]) for tag, indicators, pairs in fields]


def with_status(marc: list[MarcField], status: str) -> list[MarcField]:
    leader = marc[0].subfields[0][1]
    return [control(LEADER, leader[:5] + status + leader[6:]), *marc[1:]]


class Store:
    """A store within one transaction."""

    def __init__(self, path: Path, database: sqlite3.Connection) -> None:
        self.path = path
        self.database = database

    def number(self, query: str, *parameters: object) -> int:
        row = self.database.execute(query, parameters).fetchone()
        return int(row[0] or 0) if row else 0

    def settings(self) -> dict[str, str]:
        return dict(self.database.execute("SELECT name, value FROM settings"))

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

    def last_sequence_before(self, seconds: float) -> int:
        query = "SELECT last_sequence FROM updates WHERE time < ? ORDER BY time DESC, last_sequence DESC LIMIT 1"
        return self.number(query, seconds)


@contextmanager
def reading(path: Path) -> Iterator[Store]:
    """A snapshot. A writer neither blocks it nor shows through."""
    _require(path)
    with _connected(path, "ro") as database:
        database.execute("BEGIN")
        if _is_new(path, database):  # The first update was killed before it had begun.
            with closing(sqlite3.connect(":memory:")) as empty:
                empty.executescript(_SCHEMA)
                yield Store(path, empty)
        else:
            yield Store(path, database)


@contextmanager
def writing(path: Path, *, create: bool) -> Iterator[Store]:
    """One transaction: all of it is committed at the end of the block, or none."""
    if not create:
        _require(path)
    with _connected(path, "rwc") as database:
        if _is_new(path, database):
            database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA cache_size = -32000")
        database.execute("BEGIN IMMEDIATE")
        if _is_new(path, database):
            for statement in _SCHEMA.split(";"):
                database.execute(statement)
        yield Store(path, database)
        database.execute("COMMIT")


def _require(path: Path) -> None:
    if not path.is_file():
        raise Error(f"{path}: there is no such feed store; `pica3marc feed update` makes one")


@contextmanager
def _connected(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    try:
        with closing(
            sqlite3.connect(f"{path.resolve().as_uri()}?mode={mode}", uri=True, timeout=1, isolation_level=None)
        ) as database:
            yield database
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith("SQLITE_BUSY"):
            raise Error(f"{path}: another update is writing to this store; try again when it has ended") from None
        raise Error(f"{path}: {'this is no feed store' if name == 'SQLITE_NOTADB' else error}") from None


def _is_new(path: Path, database: sqlite3.Connection) -> bool:
    """Refuses a database of another program, and a store of a later release."""
    if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        return True
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise Error(f"{path}: this is no feed store")
    if (version := database.execute("PRAGMA user_version").fetchone()[0]) > VERSION:
        raise Error(
            f"{path}: the store has version {version}, but this release knows only {VERSION}; upgrade pica3marc"
        )
    return False
