"""Opens the store for reading or writing, so that neither gets in the way of the other, whichever users they are.

SQLite keeps two side files beside the store: its write-ahead log (`-wal`) and shared memory (`-shm`). They belong to
whoever makes them, and a reader's would lock the writer out. So the writer leaves its own in place, and a reader
under another user never makes any.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from pica3marc.reporting.databases import open_database
from pica3marc.reporting.findings import Error
from pica3marc.reporting.windows import refuse_reserved_name

from . import schema
from .store import Store

READER_WAITS_SECONDS = 60
WRITER_WAITS_SECONDS = 1

_WRITER_PRAGMAS = ("journal_mode = WAL", "synchronous = FULL", "cache_size = -32000", "wal_autocheckpoint = 0")
_ROOT_USER_ID = 0


@contextmanager
def open_for_reading(path: Path) -> Iterator[Store]:
    """Opens a snapshot of the store. An update does not block it, and its changes do not show in it."""
    now = int(time.time())
    _require_store(path)
    with _explaining_errors(path, os.R_OK), ExitStack() as stack:
        options = stack.enter_context(_reader_options(path))
        database = stack.enter_context(connect(path, options, READER_WAITS_SECONDS))
        database.execute("BEGIN")
        if not schema.version_of(database, path):  # The first update has not ended, so the store counts as empty.
            database = stack.enter_context(closing(sqlite3.connect(":memory:")))
            schema.migrate(database, 0)
        yield Store(path, database, now)


@contextmanager
def _reader_options(path: Path) -> Iterator[str]:
    """Yields the SQLite options for a reader.

    A reader that finds no side files and may not make any has to read without locks. In that case, `Error` is raised
    at the end of the block if the store has changed meanwhile.
    """
    before = _modification_time_and_size(path)
    has_side_files = any(side_file(path, name).exists() for name in ("wal", "journal"))
    if has_side_files or _may_make_side_files(path):
        yield "mode=ro"
        return
    try:
        yield "immutable=1"
    finally:
        if _modification_time_and_size(path) != before:
            raise Error(f"{path}: an update has changed the store while it was read; try again")


def _modification_time_and_size(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def _may_make_side_files(path: Path) -> bool:
    # SQLite gives the side files that root makes to the owner of the store.
    is_owner = not hasattr(os, "geteuid") or os.geteuid() in (_ROOT_USER_ID, path.stat().st_uid)
    return is_owner and os.access(path.resolve().parent, os.W_OK)


@contextmanager
def open_for_writing(path: Path, *, create: bool) -> Iterator[Store]:
    """Opens the store for one transaction. All of it is committed at the end of the block, or nothing is."""
    refuse_reserved_name(path)
    if not create:
        _require_store(path)
    with _explaining_errors(path, os.W_OK), ExitStack() as closed_last, connect(path, "mode=rwc") as database:
        schema.version_of(database, path)  # Refuses another program's database before a pragma changes it.
        for pragma in _WRITER_PRAGMAS:
            database.execute(f"PRAGMA {pragma}")
        # The last connection to close removes the side files and locks readers out meanwhile, unless it is read-only.
        read_only = closed_last.enter_context(connect(path, "mode=ro"))
        schema.version_of(read_only, path)  # A connection counts only once it has read something.
        if not _log_is_empty(path):
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        database.execute("BEGIN IMMEDIATE")
        store = Store(path, database, int(time.time()))
        store.is_all_in_the_file = _log_is_empty(path)
        try:
            schema.migrate(database, schema.version_of(database, path))
            yield store
            _commit(store)
        finally:
            with suppress(sqlite3.Error):
                database.rollback()
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def _commit(store: Store) -> None:
    """Commits the changes, and gives them their datestamp in a second transaction."""
    store.announce_changes()
    store.database.execute("COMMIT")
    # The update has succeeded. The next one makes up for whatever fails from here on.
    with suppress(sqlite3.Error):
        store.database.execute("BEGIN IMMEDIATE")
        store.stamp_changes()
        store.database.execute("COMMIT")


def _log_is_empty(path: Path) -> bool:
    """Tells whether SQLite's log is empty. A killed update, or a reader with an old snapshot, leaves data in it."""
    log = side_file(path, "wal")
    return not log.exists() or not log.stat().st_size


def side_file(path: Path, name: str) -> Path:
    """Returns the path of a file beside the store, such as `feed.sqlite-wal`."""
    return Path(f"{path.resolve()}-{name}")


def connect(path: Path, options: str, timeout: int = WRITER_WAITS_SECONDS) -> closing[sqlite3.Connection]:
    """Connects to a database with URI options such as `mode=ro`. The connection begins no transaction by itself."""
    return closing(open_database(path, options, timeout=timeout, isolation_level=None))


def _require_store(path: Path) -> None:
    if not path.is_file():
        raise Error(f"{path}: there is no such feed store; `pica3marc feed update` makes one")


@contextmanager
def _explaining_errors(path: Path, access: int) -> Iterator[None]:
    """Turns an error of SQLite into an `Error` that names the cause. `access` is `os.R_OK` or `os.W_OK`."""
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
            cause = _describe_missing_permission(path, access) or cause
        elif name == "SQLITE_FULL":
            cause += "; an update needs room beside the store and in TMPDIR"
        raise Error(f"{path}: {cause}") from None


def _describe_missing_permission(path: Path, access: int) -> str:
    """Returns why this user cannot open the store, or "" if no reason is found."""
    verb = "write to" if access == os.W_OK else "read"
    folder = path.resolve().parent
    log = side_file(path, "wal")
    memory = side_file(path, "shm")
    if not folder.is_dir():
        return f"there is no folder {folder}"
    if path.exists() and not os.access(path, access):
        return f"this user may not {verb} the store"
    if any(file.exists() and not os.access(file, access) for file in (log, memory)):
        return f"this user may not {verb} {log} and {memory.name}; give them the owner, group and mode of the store"
    if not os.access(folder, os.W_OK):
        return f"this user may not write to the folder {folder}"
    return ""
