"""What an update has to send: its own changes, and what earlier updates still owe.

A delta leaves before the commit. If the update then fails, the receiver may be ahead of the store, and an export that
undoes a change would go unnoticed. So a delta is first listed in a file beside the store, and until it is confirmed,
every update sends the listed records again, as the store has them then.
"""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from pica3marc.reporting.findings import Error
from pica3marc.reporting.output_files import sync_folder

from .connections import side_file
from .store import CHANGED, DELETED, NEW, Published, Store

_LISTED = re.compile(rb"([ncd]) ([0-9A-Za-z]+)\n")
_RECORDS = f"""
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
    """To be made before the update publishes anything."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._sql = store.database.execute
        self._before = store.last_sequence()
        prefix = side_file(store.path, "sending-")
        self._own_list = Path(f"{prefix}{os.urandom(4).hex()}")
        self._earlier_lists = list(prefix.parent.glob(f"{glob.escape(prefix.name)}{'[0-9a-f]' * 8}"))
        for path in self._earlier_lists:
            # The update before this one may be about to remove its own.
            with suppress(FileNotFoundError), path.open("rb") as lines:
                for listed in filter(None, map(_LISTED.fullmatch, lines)):
                    self._owe(listed[2].decode(), listed[1].decode())

    def _owe(self, idn: str, status: str) -> None:
        """A receiver that may have missed a new record, or may have acted on a deletion, gets it as new."""
        self._sql(
            "INSERT INTO unsent VALUES (?, ?) ON CONFLICT (idn) DO UPDATE SET is_new = is_new OR excluded.is_new",
            (idn, status != CHANGED),
        )

    def records(self) -> Iterator[Published]:
        """Each counts as sent, unless it is handed to `hold_back`."""
        self._sql(_RECORDS, (self._before,))
        self._sql("DELETE FROM unsent WHERE idn IN (SELECT idn FROM delta)")
        if self._store.number("SELECT 1 FROM delta LIMIT 1"):
            self._write_list()
        query = """
            SELECT sequence, delta.idn, delta.status, kind, marc, NULL
            FROM delta CROSS JOIN published USING (sequence) ORDER BY delta.rowid
        """
        return (Published(*row) for row in self._sql(query))

    def _write_list(self) -> None:
        try:
            with self._own_list.open("x", encoding="utf-8", newline="\n") as file:
                file.writelines(f"{status} {idn}\n" for status, idn in self._sql("SELECT status, idn FROM delta"))
                file.flush()
                os.fsync(file.fileno())
            sync_folder(self._own_list.parent)
        except OSError as error:
            raise Error(f"{self._own_list}: cannot be written: {error.strerror or error}") from None

    def hold_back(self, record: Published) -> None:
        """For the next delta."""
        self._owe(record.idn, record.status)

    def retract(self) -> None:
        """Nothing of this delta has left."""
        _remove([self._own_list])

    def confirm(self) -> None:
        """After the commit."""
        _remove([*self._earlier_lists, self._own_list])


def _remove(lists: Iterable[Path]) -> None:
    for path in lists:
        with suppress(OSError):  # A list that stays only makes the next delta longer.
            path.unlink()
