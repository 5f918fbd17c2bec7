"""Opens SQLite files, so that any path works and closing really lets go of the file."""

import os
import sqlite3
from pathlib import Path
from typing import Any
from urllib.parse import quote
from weakref import WeakSet

from .findings import Error

OLDEST_SQLITE = (3, 24)
"""The first version that has `INSERT ... ON CONFLICT DO UPDATE`."""


class Database(sqlite3.Connection):
    """A connection that closes its cursors with itself.

    SQLite keeps the file open as long as a query is half read, and Windows does not remove a file that is open.
    """

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self._cursors: WeakSet[sqlite3.Cursor] = WeakSet()

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        cursor = super().execute(sql, parameters)
        self._cursors.add(cursor)
        return cursor

    def close(self) -> None:
        while self._cursors:
            self._cursors.pop().close()
        super().close()


def open_database(path: Path, options: str, **keywords: Any) -> Database:
    """Connects to a file, with URI options such as `mode=ro`. The `keywords` are those of `sqlite3.connect`."""
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        needed = ".".join(map(str, OLDEST_SQLITE))
        raise Error(f"SQLite {needed} or later is needed, but this Python has {sqlite3.sqlite_version}")
    # With `Path.as_uri`, the server of a network share would be the URI's host, which SQLite refuses.
    escaped_path = quote(os.fsencode(path.resolve()), safe="")
    return sqlite3.connect(f"file:{escaped_path}?{options}", uri=True, factory=Database, **keywords)
