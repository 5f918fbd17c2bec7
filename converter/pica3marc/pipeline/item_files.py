"""Writes the files of `--holdings-out` and `--items-out`."""

from collections.abc import Iterable
from pathlib import Path

from pica3marc.items.exporter import ExportedItems, ItemFiles
from pica3marc.items.folio import TABLE_HEADER
from pica3marc.marc import writers
from pica3marc.reporting.findings import Error
from pica3marc.reporting.output_files import Outputs

from .formats import SUFFIXES, RecordStream, suffix_of


def item_files(holdings: Path | None, items: Path | None) -> ItemFiles:
    """Returns which item files are wanted, or raises `Error` for a name that does not suit.

    The suffix tells the format of the holdings records. An unknown one gives ISO 2709.
    """
    holdings_format = SUFFIXES.get(suffix_of(holdings), "marc") if holdings else ""
    if holdings_format and holdings_format not in writers.FORMATS:
        raise Error(f"{holdings}: holdings records are MARC; name the file .mrc, .xml, .json, .jsonl or .mrk")
    if suffix_of(items) in (".csv", ".xls", ".xlsx", ".ods"):
        raise Error(f"{items}: the table of items is tab-separated text, which programs tell by the suffix .tsv")
    if Path("-") in (holdings, items):
        raise Error("standard output is for the titles; name a file for the holdings and one for the items")
    return ItemFiles(holdings_format, items is not None)


class ItemStreams:
    """The open files for holdings records and for the table of items. Either may be absent."""

    def __init__(self, outputs: Outputs, holdings: Path | None, items: Path | None) -> None:
        holdings_format = item_files(holdings, items).holdings_format
        self._holdings = RecordStream(outputs.open(holdings), holdings_format) if holdings else None
        self._table = outputs.open(items) if items else None
        self.count = 0
        if self._table:
            self._table.write(TABLE_HEADER)

    def write(self, records: Iterable[ExportedItems]) -> None:
        for exported in records:
            self.count += len(exported.holdings or exported.rows)
            if self._holdings:
                self._holdings.write(exported.holdings)
            if self._table:
                self._table.write(b"".join(exported.rows))

    def close(self) -> None:
        if self._holdings:
            self._holdings.close()
