"""What only a whole run can tell about its items: repeated barcodes, unlisted codes, and libraries not met."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence

from pica3marc.reporting.findings import Finding, Reporter, excerpt

from .exporter import ExportedItems, UniqueValue
from .site_codes import UnlistedCodes, folded


class ItemChecks:
    def __init__(self, libraries: Sequence[str], unlisted: UnlistedCodes) -> None:
        self._unlisted = unlisted
        self._not_met = {folded(code): code for code in libraries}
        # A temporary database, so that memory stays flat.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE seen (key BLOB PRIMARY KEY, place BLOB) WITHOUT ROWID")

    def take(self, records: Iterable[ExportedItems], report: Reporter) -> None:
        for exported in records:
            self._unlisted.add(exported.unlisted)
            for code in exported.libraries_met:
                self._not_met.pop(code, None)
            for value in exported.unique:
                self._warn_if_repeated(value, report)

    def _warn_if_repeated(self, value: UniqueValue, report: Reporter) -> None:
        texts = f"{value.kind} {value.key}", f"{value.place.idn} ({value.place.file}:{value.place.line})"
        key, place = (text.encode(errors="backslashreplace") for text in texts)
        if not self._database.execute("INSERT OR IGNORE INTO seen VALUES (?, ?)", (key, place)).rowcount:
            (first,) = self._database.execute("SELECT place FROM seen WHERE key = ?", (key,)).fetchone()
            message = (
                f"the {value.kind} {excerpt(value.place.message)} repeats that of an item of {first.decode()}, "
                "and the target system will refuse the second"
            )
            report(value.place._replace(message=message))

    def findings(self) -> Iterator[Finding]:
        """For the end of the run."""
        for code in self._not_met.values():
            message = f"no item of these records belongs to the library {code}; PICA3 has ILNs, but no ISILs"
            yield Finding("library-not-found", "warning", "", 0, "", "", message)
        yield from self._unlisted.findings()

    def close(self) -> None:
        self._database.close()
