"""Finds what only a whole run can show: repeated barcodes, unlisted codes, and libraries that have no item."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence

from pica3marc.reporting.findings import Finding, Reporter, excerpt

from .exporter import ExportedItems, UniqueValue
from .summary import ItemSummary


class ItemChecks:
    """Checks the exported items of all records of a run against each other, and against the codes of `--library`."""

    def __init__(self, libraries: Sequence[str], summary: ItemSummary) -> None:
        self._summary = summary
        self._libraries = libraries
        # The barcodes and item numbers are kept in a temporary database, so that memory stays flat.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE seen (key BLOB PRIMARY KEY, place BLOB) WITHOUT ROWID")

    def add(self, records: Iterable[ExportedItems], report: Reporter) -> None:
        """Notes the items of further records, and warns of each barcode or item number that an earlier item has."""
        for exported in records:
            self._summary.add(exported)
            for value in exported.unique:
                self._warn_if_repeated(value, report)

    def _warn_if_repeated(self, value: UniqueValue, report: Reporter) -> None:
        finding = value.finding
        # As bytes, since SQLite refuses a text with a surrogate, which a file name may have.
        key = f"{value.kind} {value.key}".encode(errors="backslashreplace")
        place = f"{finding.idn} ({finding.file}:{finding.line})".encode(errors="backslashreplace")
        is_new = self._database.execute("INSERT OR IGNORE INTO seen VALUES (?, ?)", (key, place)).rowcount
        if is_new:
            return
        (first_place,) = self._database.execute("SELECT place FROM seen WHERE key = ?", (key,)).fetchone()
        message = (
            f"the {value.kind} {excerpt(finding.message)} repeats that of an item of {first_place.decode()}, "
            "and the target system will refuse the second"
        )
        report(finding._replace(message=message))

    def findings(self) -> Iterator[Finding]:
        """Yields the findings for the end of the run: those on `--library`, and unlisted codes."""
        yield from self._summary.findings(self._libraries)

    def close(self) -> None:
        self._database.close()
