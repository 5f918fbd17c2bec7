"""Writes the files of `--holdings-out`, `--items-out` and `--folio-project`."""

from collections.abc import Iterable
from pathlib import Path

from pica3marc.items.exporter import ExportedItems, ItemFiles
from pica3marc.items.folio import TABLE_HEADER
from pica3marc.marc import writers
from pica3marc.reporting.findings import Error, Reporter
from pica3marc.reporting.output_files import Outputs

from .formats import SUFFIXES, RecordStream, suffix_of
from .project_files import ProjectFiles


def item_files(holdings: Path | None, items: Path | None, project: Path | None = None) -> ItemFiles:
    """Returns which item files are wanted, or raises `Error` for a name that does not suit.

    The suffix tells the format of the holdings records. An unknown one gives ISO 2709.
    """
    holdings_format = SUFFIXES.get(suffix_of(holdings), "marc") if holdings else ""
    if holdings_format and holdings_format not in writers.FORMATS:
        raise Error(f"{holdings}: holdings records are MARC; name the file .mrc, .xml, .json, .jsonl or .mrk")
    if suffix_of(items) in (".csv", ".xls", ".xlsx", ".ods"):
        raise Error(f"{items}: the table of items is tab-separated text, which programs recognise by the suffix .tsv")
    if Path("-") in (holdings, items):
        raise Error("standard output is for the titles; name a file for the holdings and one for the items")
    if project == Path("-"):
        raise Error("a FOLIO project is a folder, so it cannot go to standard output")
    return ItemFiles(holdings_format, items is not None, project is not None)


def profile_for(profile: str, files: ItemFiles) -> str:
    """Returns the profile of a run. A FOLIO project needs `folio`, so that takes the place of the default."""
    if not files.project:
        return profile
    if profile == "koha":
        raise Error("a FOLIO project cannot be made with the profile koha")
    return "folio" if profile == "native" else profile


class ItemStreams:
    """The open files for holdings records and the table of items, and those of a FOLIO project. Each may be absent."""

    def __init__(
        self, outputs: Outputs, holdings: Path | None, items: Path | None, project: Path | None = None
    ) -> None:
        holdings_format = item_files(holdings, items).holdings_format
        self._holdings = RecordStream(outputs.open(holdings), holdings_format) if holdings else None
        self._table = outputs.open(items) if items else None
        self._project = ProjectFiles(outputs, project) if project else None
        self.count = 0
        if self._table:
            self._table.write(TABLE_HEADER)

    def write(self, records: Iterable[ExportedItems]) -> None:
        for exported in records:
            items_in_project = self._project.write(exported) if self._project else 0
            self.count += items_in_project or len(exported.rows or exported.holdings)
            if self._holdings:
                self._holdings.write(exported.holdings)
            if self._table:
                self._table.write(b"".join(exported.rows))

    def close(self, report: Reporter) -> None:
        if self._project:
            self._project.close(report)
        if self._holdings:
            self._holdings.close()
