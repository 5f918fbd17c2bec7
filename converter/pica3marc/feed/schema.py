"""Makes and migrates the tables of the feed store, which every later release must be able to open.

Change what a column means only with a new version. Readers do not migrate, so they use only the tables of version 1.
"""

import sqlite3
from pathlib import Path

from pica3marc.reporting.findings import Error

APPLICATION_ID = int.from_bytes(b"P3MF")

# settings    the options of the feed, and the release that made its MARC
# sources     the text of each record as it came; links lead to these
# parts       which record links up to which, as a volume does to its set
# needs       which other records the MARC of a record depends on
# updates     the time of each update, with the last sequence number that it used
# published   the latest MARC of each record; `kind` is its OAI-PMH set
_TO_VERSION_1 = f"""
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
    PRAGMA application_id = {APPLICATION_ID}
"""
# memos         the conversion cache; `remarks` is what a conversion reported, as JSON
# ledger_rows   the ledger rows that the cache refers to by number
# unsent        the records that the next delta must send although they have not changed again
#
# Version 1 took its times from SOURCE_DATE_EPOCH, so some may lie in the future.
_TO_VERSION_2 = """
    CREATE TABLE memos (idn TEXT PRIMARY KEY, digest BLOB UNIQUE NOT NULL, remarks TEXT NOT NULL);
    CREATE TABLE ledger_rows (number INTEGER PRIMARY KEY, row TEXT NOT NULL);
    CREATE TABLE unsent (idn TEXT PRIMARY KEY, is_new INTEGER NOT NULL) WITHOUT ROWID;
    UPDATE updates SET time = min(time, CAST(strftime('%s', 'now') AS INTEGER))
"""
# hidden_context   the context records whose IDN a title has in `sources`
# assumptions      the findings on assumed values that the cache refers to by number
_TO_VERSION_3 = """
    CREATE TABLE hidden_context (idn TEXT PRIMARY KEY, notation TEXT NOT NULL, text TEXT NOT NULL);
    CREATE TABLE assumptions (number INTEGER PRIMARY KEY, row TEXT NOT NULL);
    DELETE FROM memos
"""
_MIGRATIONS = (_TO_VERSION_1, _TO_VERSION_2, _TO_VERSION_3)
VERSION = len(_MIGRATIONS)


def version_of(database: sqlite3.Connection, path: Path) -> int:
    """Returns the version of a store, or 0 for an empty file.

    Raises `Error` for a database of another program, and for a store of a later release.
    """
    if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        return 0
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise Error(f"{path}: this is no feed store")
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    if version > VERSION:
        raise Error(
            f"{path}: the store has version {version}, but this release knows only {VERSION}; upgrade pica3marc"
        )
    return version


def migrate(database: sqlite3.Connection, version: int) -> None:
    """Brings a store from this version to the latest, within the open transaction."""
    for next_version, script in enumerate(_MIGRATIONS[version:], version + 1):
        for statement in script.split(";"):  # `executescript` would end the transaction.
            database.execute(statement)
        database.execute(f"PRAGMA user_version = {next_version}")
