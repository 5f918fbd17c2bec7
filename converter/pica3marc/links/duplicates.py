"""Records of the input that share an IDN."""

import sqlite3
from typing import Any

from pica3marc.parallel.batches import Batch
from pica3marc.reporting.findings import Finding
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import stamp_date

SUPERSEDED = "superseded"


def last_change(record: Record) -> tuple[str, str]:
    return stamp_date(record.value("001B", "0") or record.value("001A", "0")), record.value("001B", "t")


class SeenIdns:
    """They are kept in a temporary database, so that memory stays flat."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE seen (idn BLOB PRIMARY KEY, place BLOB) WITHOUT ROWID")

    def warn_of_repeats(self, batch: Batch[Any]) -> None:
        for idn, file, line in batch.accepted:
            key, place = (text.encode(errors="backslashreplace") for text in (idn, f"{file}:{line}"))
            if not self._database.execute("INSERT OR IGNORE INTO seen VALUES (?, ?)", (key, place)).rowcount:
                (first,) = self._database.execute("SELECT place FROM seen WHERE idn = ?", (key,)).fetchone()
                message = (
                    f"the record at {first.decode()} has the same IDN; both are written, and --latest keeps the newest"
                )
                batch.report(Finding("duplicate-idn", "warning", file, line, idn, "", message))

    def close(self) -> None:
        self._database.close()
