"""Lists the records that an update has to send: its own changes, and those that earlier updates failed to send.

A delta is written before the commit. If the update then fails, the receiver may be ahead of the store, and an export
that undoes a change would go unnoticed. So a delta is first listed in a file beside the store, and until it is
confirmed, every update sends the listed records again, as the store has them then.
"""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from pica3marc.reporting.findings import Error
from pica3marc.reporting.output_files import sync_folder
from pica3marc.reporting.temporary_files import remove_file

from .connections import side_file
from .store import CHANGED, DELETED, NEW, PublishedRecord, Store

# A list is named like "feed.sqlite-sending-5f3a9c21", and has lines like "c 123456789".
_RANDOM_BYTES_IN_NAME = 4
_LINE_OF_A_LIST = re.compile(rb"(?P<status>[ncd]) (?P<idn>[0-9A-Za-z]+)\n")
# The records changed after a sequence number, and the unsent ones. For these, `is_new` decides the status.
_CREATE_DELTA_TABLE = f"""
    CREATE TEMP TABLE delta AS
    SELECT sequence, idn, CASE
        WHEN status = '{DELETED}' OR is_new IS NULL THEN status WHEN is_new THEN '{NEW}' ELSE '{CHANGED}'
    END AS status
    FROM published LEFT JOIN unsent USING (idn) WHERE sequence IN (
        SELECT sequence FROM published WHERE sequence > ?
        UNION SELECT sequence FROM unsent CROSS JOIN published USING (idn)
    ) ORDER BY sequence
"""


class Delta:
    """The records that one update sends. Make it before the update publishes anything."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._sql = store.database.execute
        self._last_sequence_before = store.last_sequence()
        prefix = side_file(store.path, "sending-")
        self._own_list = Path(f"{prefix}{os.urandom(_RANDOM_BYTES_IN_NAME).hex()}")
        any_list = glob.escape(prefix.name) + "[0-9a-f][0-9a-f]" * _RANDOM_BYTES_IN_NAME
        self._earlier_lists = list(prefix.parent.glob(any_list))
        for path in self._earlier_lists:
            self._read_earlier_list(path)

    def _read_earlier_list(self, path: Path) -> None:
        """Marks the records of a delta that was never confirmed as unsent."""
        # The update before this one may be about to remove its own list.
        with suppress(FileNotFoundError), path.open("rb") as lines:
            for line in lines:
                if listed := _LINE_OF_A_LIST.fullmatch(line):
                    self._mark_unsent(listed["idn"].decode(), listed["status"].decode())

    def _mark_unsent(self, idn: str, status: str) -> None:
        # A receiver that may have missed a new record, or may have acted on a deletion, gets the record as new.
        self._sql(
            "INSERT INTO unsent VALUES (?, ?) ON CONFLICT (idn) DO UPDATE SET is_new = is_new OR excluded.is_new",
            (idn, status != CHANGED),
        )

    def records(self) -> Iterator[PublishedRecord]:
        """Writes the list, and returns the records to send. Each counts as sent unless it is passed to `hold_back`."""
        self._sql(_CREATE_DELTA_TABLE, (self._last_sequence_before,))
        self._sql("DELETE FROM unsent WHERE idn IN (SELECT idn FROM delta)")
        if self._store.has_row("SELECT 1 FROM delta"):
            self._write_list()
        query = """
            SELECT sequence, delta.idn, delta.status, kind, marc, NULL
            FROM delta CROSS JOIN published USING (sequence) ORDER BY delta.rowid
        """
        return (PublishedRecord(*row) for row in self._sql(query))

    def _write_list(self) -> None:
        try:
            with self._own_list.open("x", encoding="utf-8", newline="\n") as file:
                file.writelines(f"{status} {idn}\n" for status, idn in self._sql("SELECT status, idn FROM delta"))
                file.flush()
                os.fsync(file.fileno())
            sync_folder(self._own_list.parent)
        except OSError as error:
            raise Error(f"{self._own_list}: cannot be written: {error.strerror or error}") from None

    def hold_back(self, record: PublishedRecord) -> None:
        """Keeps a record for the next delta."""
        self._mark_unsent(record.idn, record.status)

    def retract(self) -> None:
        """Removes the list of this delta. Call it only if no receiver can have seen any of the delta."""
        _remove_lists([self._own_list])

    def confirm(self) -> None:
        """Removes all lists, so that their records count as sent. Call it after the commit."""
        _remove_lists([*self._earlier_lists, self._own_list])


def _remove_lists(lists: Iterable[Path]) -> None:
    for path in lists:
        remove_file(path)  # A list that stays only makes the next delta longer.
