"""Remembers the conversion of each record, so that an unchanged record need not be converted again.

An entry holds a digest of the record's text, and what its conversion reported. A record has an entry only while its
published MARC is that of its stored text, made by this release with these settings. The entries are in the table
`memos`.
"""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from pica3marc.items.exporter import ExportedItems, UniqueValue
from pica3marc.items.libraries import OwnerCount
from pica3marc.items.site_codes import UnlistedCode
from pica3marc.parallel.batches import Batch
from pica3marc.pica.frames import Frame
from pica3marc.reporting.assumptions import VALUE_ASSUMED
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.ledger import Ledger, LedgerRow
from pica3marc_mappings.tables.items import Owner

from .store import Store

FIRST_LINE = 1
"""Records are converted as if they began on this line, so that their findings can be moved to any line of any file."""

# The line above a record in a WinIBW download, such as "SET: S2 [14] TTL: 3 PPN: 123456789 SEITE1 .".
_DOWNLOAD_HEADER = re.compile(r"\s*SET:.*?(?P<identifier>\b(?:PPN|IDN):\s*\w+).*")


class RecordLocation(NamedTuple):
    """Where a record starts in the export of this update."""

    file: str
    line: int
    """0 for a record that is only in the store."""

    def relocate(self, finding: Finding) -> Finding:
        """Returns a finding whose line counts from `FIRST_LINE`, with its file and line in the export instead."""
        offset = max(finding.line - FIRST_LINE, 0)
        line = self.line + offset if self.line else 0
        return finding._replace(file=self.file, line=line)


class ConversionReport(NamedTuple):
    """All that the conversion of a record gives beside its MARC."""

    parsing_findings: list[Finding]
    converting_findings: list[Finding]
    ledger: Ledger
    items: list[ExportedItems]


class UnchangedRecord(NamedTuple):
    """A record of the export that has an entry in the cache."""

    idn: str
    report_json: str
    """Its `ConversionReport`, as the column `remarks` has it."""
    location: RecordLocation
    was_parsed: bool
    """Whether this update has parsed it, and so has already reported the findings of parsing."""


def text_to_store(frame: Frame) -> str:
    """Returns the text of a record without its position in a download, which says nothing about the record."""
    header = _DOWNLOAD_HEADER.match(frame.text)
    if header is None:
        return frame.text
    return f"SET: {header['identifier']}{frame.text[header.end() :]}"


def digest_of(frame: Frame, *, is_context: bool = False) -> bytes:
    """Returns the hash by which the cache recognises the text of a record."""
    content = f"{is_context:d} {frame.notation} {text_to_store(frame)}"
    return hashlib.blake2b(content.encode(errors="surrogatepass"), digest_size=16).digest()


class _NumberedRows:
    """A table of rows that many entries share. Each is stored once, and the entries list its number."""

    def __init__(self, store: Store, table: str) -> None:
        self._sql = store.database.execute
        self._table = table
        self.rows = [tuple(json.loads(row)) for (row,) in self._sql(f"SELECT row FROM {table} ORDER BY number")]
        self._numbers = {row: number for number, row in enumerate(self.rows)}

    def number_of(self, row: tuple[Any, ...]) -> int:
        """Returns the number of a row, and stores the row if it is new."""
        if row not in self._numbers:
            number = len(self.rows)
            self._numbers[row] = number
            self.rows.append(row)
            self._sql(f"INSERT INTO {self._table} VALUES (?, ?)", (number, json.dumps(row)))
        return self._numbers[row]


class ConversionCache:
    """The entries of one store."""

    def __init__(self, store: Store) -> None:
        self._sql = store.database.execute
        # A catalogue has only a few thousand different ledger rows, and fewer assumptions.
        self._ledger_rows = _NumberedRows(store, "ledger_rows")
        self._assumptions = _NumberedRows(store, "assumptions")

    def find_idn(self, digest: bytes) -> str | None:
        """Returns the IDN of the entry with this digest, if there is one."""
        row = self._sql("SELECT idn FROM memos WHERE digest = ?", (digest,)).fetchone()
        return row[0] if row else None

    def has(self, idn: str) -> bool:
        return self._sql("SELECT 1 FROM memos WHERE idn = ?", (idn,)).fetchone() is not None

    def add(self, idn: str, digest: bytes, report: ConversionReport | None = None) -> None:
        """Adds or replaces the entry of a record. A record of the context is never converted, so it has no report."""
        report_json = self._to_json(report) if report else ""
        self._sql("INSERT OR REPLACE INTO memos VALUES (?, ?, ?)", (idn, digest, report_json))

    def remove(self, idn: str) -> None:
        self._sql("DELETE FROM memos WHERE idn = ?", (idn,))

    def clear(self) -> None:
        self._sql("DELETE FROM memos")

    def _to_json(self, report: ConversionReport) -> str:
        row_numbers = [self._ledger_rows.number_of(row) for row in report.ledger.counts.elements()]
        items = [(exported.unique, exported.unlisted, exported.owners) for exported in report.items]
        converting_findings = [self._shorten(finding) for finding in report.converting_findings]
        parts = [report.parsing_findings, converting_findings, row_numbers, report.ledger.items_left_out, items]
        return json.dumps(parts, separators=(",", ":"))

    def _shorten(self, finding: Finding) -> Finding | tuple[int, int, str]:
        """Returns a finding on an assumed value with a number for its wording, since most records have several."""
        if finding.rule != VALUE_ASSUMED:
            return finding
        wording, colon, value = finding.message.partition(":")
        number = self._assumptions.number_of((finding.level, finding.tag, wording))
        return number, finding.line, colon + value

    def _finding_from_json(self, stored: list[Any], idn: str) -> Finding:
        match stored:
            case [number, line, ending]:
                level, tag, wording = self._assumptions.rows[number]
                return Finding(VALUE_ASSUMED, level, "", line, idn, tag, wording + ending)
        return Finding(*stored)

    def recall(self, records: Iterable[UnchangedRecord]) -> Batch[None]:
        """Returns the findings, the ledger and the data for item checks that converting these records would give."""
        batch = Batch[None]()
        row_counts = Counter[int]()
        for idn, report_json, location, was_parsed in records:
            parsing_findings, converting_findings, row_numbers, items_left_out, items = json.loads(report_json)
            unreported = converting_findings if was_parsed else parsing_findings + converting_findings
            batch.findings += (location.relocate(self._finding_from_json(finding, idn)) for finding in unreported)
            batch.exported += (_items_from_json(*exported).relocate_findings(location.relocate) for exported in items)
            batch.ledger.items_left_out += items_left_out
            row_counts.update(row_numbers)
        for number, count in row_counts.items():
            batch.ledger.counts[LedgerRow(*self._ledger_rows.rows[number])] = count
        return batch


def _items_from_json(unique: list[Any], unlisted: list[Any], owners: list[Any]) -> ExportedItems:
    return ExportedItems(
        unique=[UniqueValue(kind, key, Finding(*finding)) for kind, key, finding in unique],
        unlisted=[UnlistedCode(*code) for code in unlisted],
        owners=[OwnerCount(Owner(*owner), count, is_kept) for owner, count, is_kept in owners],
    )
