"""Opens the store for reading or writing, so that neither gets in the way of the other, whichever users they are.

SQLite's two side files belong to whoever makes them, and a reader's would lock the writer out. So the writer leaves
its own in place, and a reader under another user never makes any.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from pica3marc.reporting.findings import Error

from . import schema
from .store import Store

READER_WAITS_SECONDS = 60
WRITER_WAITS_SECONDS = 1


@contextmanager
def reading(path: Path) -> Iterator[Store]:
    """A snapshot. A writer neither blocks it nor shows through."""
    now = int(time.time())
    _require(path)
    with _explained(path, os.R_OK), ExitStack() as stack:
        is_unlocked = stack.enter_context(_watched_if_need_be(path))
        database = stack.enter_context(
            connected(path, "immutable=1" if is_unlocked else "mode=ro", READER_WAITS_SECONDS)
        )
        database.execute("BEGIN")
        if not schema.version_of(database, path):  # The first update has not ended.
            database = stack.enter_context(closing(sqlite3.connect(":memory:")))
            schema.migrate(database, 0)
        yield Store(path, database, now)


@contextmanager
def _watched_if_need_be(path: Path) -> Iterator[bool]:
    """Whether the file must be read without locks, for want of side files. Then it must not change meanwhile."""
    before = _state(path)
    if any(side_file(path, name).exists() for name in ("wal", "journal")) or _may_make_side_files(path):
        yield False
        return
    try:
        yield True
    finally:
        if _state(path) != before:
            raise Error(f"{path}: an update has changed the store while it was read; try again")


def _state(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def _may_make_side_files(path: Path) -> bool:
    # Those that root makes, SQLite gives to the owner of the store.
    is_owner = not hasattr(os, "geteuid") or os.geteuid() in (0, path.stat().st_uid)
    return is_owner and os.access(path.resolve().parent, os.W_OK)


@contextmanager
def writing(path: Path, *, create: bool) -> Iterator[Store]:
    """One transaction: all of it is committed at the end of the block, or none."""
    if not create:
        _require(path)
    with _explained(path, os.W_OK), ExitStack() as closed_last, connected(path, "mode=rwc") as database:
        schema.version_of(database, path)
        for pragma in ("journal_mode = WAL", "synchronous = FULL", "cache_size = -32000", "wal_autocheckpoint = 0"):
            database.execute(f"PRAGMA {pragma}")
        # The last connection to close removes the side files and locks readers out meanwhile, unless it is read-only.
        schema.version_of(closed_last.enter_context(connected(path, "mode=ro")), path)
        if not _log_is_empty(path):
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        database.execute("BEGIN IMMEDIATE")
        store = Store(path, database, int(time.time()))
        store.is_all_in_the_file = _log_is_empty(path)
        try:
            schema.migrate(database, schema.version_of(database, path))
            yield store
            store.announce_changes()
            database.execute("COMMIT")
            # The update has succeeded. What fails from here on, the next one makes up for.
            with suppress(sqlite3.Error):
                database.execute("BEGIN IMMEDIATE")
                store.stamp_changes()
                database.execute("COMMIT")
        finally:
            with suppress(sqlite3.Error):
                database.rollback()
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def _log_is_empty(path: Path) -> bool:
    """It is, unless an update was killed or a reader has kept a snapshot since before it."""
    log = side_file(path, "wal")
    return not log.exists() or not log.stat().st_size


def side_file(path: Path, name: str) -> Path:
    return Path(f"{path.resolve()}-{name}")


def connected(path: Path, options: str, timeout: int = WRITER_WAITS_SECONDS) -> closing[sqlite3.Connection]:
    address = f"{path.resolve().as_uri()}?{options}"
    return closing(sqlite3.connect(address, uri=True, timeout=timeout, isolation_level=None))


def _require(path: Path) -> None:
    if not path.is_file():
        raise Error(f"{path}: there is no such feed store; `pica3marc feed update` makes one")


@contextmanager
def _explained(path: Path, access: int) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        cause = str(error)
        if name.startswith("SQLITE_BUSY"):
            cause = "another update is writing to this store; try again when it has ended"
        elif name == "SQLITE_NOTADB":
            cause = "this is no feed store"
        elif name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
            cause = _missing_right(path, access) or cause
        elif name == "SQLITE_FULL":
            cause += "; an update needs room beside the store and in TMPDIR"
        raise Error(f"{path}: {cause}") from None


def _missing_right(path: Path, access: int) -> str:
    verb, folder = "write to" if access == os.W_OK else "read", path.resolve().parent
    log, memory = side_file(path, "wal"), side_file(path, "shm")
    if not folder.is_dir():
        return f"there is no folder {folder}"
    if path.exists() and not os.access(path, access):
        return f"this user may not {verb} the store"
    if any(file.exists() and not os.access(file, access) for file in (log, memory)):
        return f"this user may not {verb} {log} and {memory.name}; give them the owner, group and mode of the store"
    return "" if os.access(folder, os.W_OK) else f"this user may not write to the folder {folder}"
