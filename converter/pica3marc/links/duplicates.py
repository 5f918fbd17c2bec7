"""Records of the input that share an IDN."""

import sqlite3
from typing import Any

from pica3marc_mappings.records import stamp_date

from ..findings import Finding
from ..model import Record
from ..pica.batches import Batch

SUPERSEDED = "superseded"


def last_change(record: Record) -> tuple[str, str]:
    return stamp_date(record.value("001B", "0") or record.value("001A", "0")), record.value("001B", "t")


class SeenIdns:
    """They are kept in a temporary database, so that memory stays flat."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE seen (idn BLOB PRIMARY KEY, number INTEGER, place BLOB) WITHOUT ROWID")
        self._count = 0

    def warn_of_repeats(self, batch: Batch[Any]) -> None:
        numbers = range(self._count, self._count + len(batch.taken))
        self._count = numbers.stop
        rows = [
            (_storable(idn), number, _storable(f"{file}:{line}"))
            for number, (idn, file, line) in zip(numbers, batch.taken, strict=True)
        ]
        if self._database.executemany("INSERT OR IGNORE INTO seen VALUES (?, ?, ?)", rows).rowcount == len(rows):
            return
        for (key, number, _), (idn, file, line) in zip(rows, batch.taken, strict=True):
            first, place = self._database.execute("SELECT number, place FROM seen WHERE idn = ?", (key,)).fetchone()
            if first != number:
                message = (
                    f"the record at {place.decode()} has the same IDN; both are written, and --latest keeps the newest"
                )
                batch.report(Finding("duplicate-idn", "warning", file, line, idn, "", message))

    def close(self) -> None:
        self._database.close()


def _storable(text: str) -> bytes:
    return text.encode(errors="backslashreplace")
