"""Finds the records of the input that share an IDN."""

import sqlite3
from typing import Any

from pica3marc.parallel.batches import Batch
from pica3marc.reporting.findings import Finding

SUPERSEDED = "superseded"
"""The name of the finding for a record that `--latest` leaves out."""


class SeenIdns:
    """The IDNs that a run has met so far, each with the place of its first record."""

    def __init__(self) -> None:
        # The empty name gives a temporary database on disk, so that memory stays flat.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE seen (idn BLOB PRIMARY KEY, place BLOB) WITHOUT ROWID")

    def warn_of_repeats(self, batch: Batch[Any]) -> None:
        """Notes the IDNs of a batch, and adds a warning to the batch for each one that has come before."""
        for idn, file, line in batch.accepted:
            first_place = self._add(idn, f"{file}:{line}")
            if first_place is not None:
                message = (
                    f"the record at {first_place} has the same IDN; both are written, and --latest keeps the newest"
                )
                batch.report(Finding("duplicate-idn", "warning", file, line, idn, "", message))

    def _add(self, idn: str, place: str) -> str | None:
        """Notes an IDN. Returns the place where it came first, or None if it is new."""
        key = _as_bytes(idn)
        insertion = self._database.execute("INSERT OR IGNORE INTO seen VALUES (?, ?)", (key, _as_bytes(place)))
        if insertion.rowcount:
            return None
        first_place: bytes = self._database.execute("SELECT place FROM seen WHERE idn = ?", (key,)).fetchone()[0]
        return first_place.decode()

    def close(self) -> None:
        self._database.close()


def _as_bytes(text: str) -> bytes:
    """Encodes a text for SQLite, which refuses the surrogates that stand for undecodable bytes in a file name."""
    return text.encode(errors="backslashreplace")
