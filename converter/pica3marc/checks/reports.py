"""The formats of `pica3marc check`. Each streams, so the number of findings does not matter."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from pica3marc.checks.rules import meanings
from pica3marc.pipeline import clock
from pica3marc.reporting.findings import Finding, as_json_line, escape_controls
from pica3marc.reporting.html import asset, displayed_text, shared_style

from .checker import Fault

# The page of a record in the public catalogue, less the IDN.
CATALOGUES = {"dnb": "https://d-nb.info/", "k10plus": "https://opac.k10plus.de/DB=2.299/PPNSET?PPN="}

_FORMULA = re.compile(r"\s*[=+\-@]")
# Where Excel takes ; for the separator, as in German, a cell can start in the middle of ours.
_FORMULA_AFTER_SEMICOLON = re.compile(r';(?="*[=+\-@])')


class Scope(NamedTuple):
    """What was checked."""

    files: list[str]
    records: int
    dialect: str


class ReportFormat(NamedTuple):
    entry: Callable[[Fault], str]
    head: str = ""
    tail: Callable[[Scope], str] = lambda scope: ""


def _text(fault: Fault) -> str:
    return escape_controls(str(fault.finding)) + (f"\n    {escape_controls(fault.text)}\n" if fault.text else "\n")


def _csv_row(*cells: object) -> str:
    texts = (
        _FORMULA_AFTER_SEMICOLON.sub("; ", escape_controls(unicodedata.normalize("NFC", str(cell)))) for cell in cells
    )
    row = io.StringIO()
    csv.writer(row).writerow(f"'{text}" if _FORMULA.match(text) else text for text in texts)
    return row.getvalue()


def _script_data(data: object) -> str:
    """With no `<` in it, JSON cannot end the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _html_row(fault: Fault) -> str:
    mark = unicodedata.normalize("NFC", fault.mark)
    parts = fault.text.partition(mark) if mark and mark in fault.text else ("", fault.text, "")
    return f",\n{_script_data([*fault.finding, *map(displayed_text, (*parts, fault.title))])}"


def _html() -> ReportFormat:
    page = asset("pica3marc.checks", "report.html").replace("/* style */", shared_style())
    head, _, tail = page.partition("/* findings */")

    def end(scope: Scope) -> str:
        about = {**scope._asdict(), "date": f"{clock.now():%Y-%m-%d}", "catalogue": CATALOGUES.get(scope.dialect)}
        return f",\n{_script_data(about)}{tail}"

    return ReportFormat(_html_row, head + _script_data(meanings()), end)


def report_format(name: str) -> ReportFormat:
    if name == "html":
        return _html()
    if name == "csv":
        # Without the byte order mark, Excel reads UTF-8 as Windows-1252.
        return ReportFormat(lambda fault: _csv_row(*fault.finding), "\ufeff" + _csv_row(*Finding._fields))
    return ReportFormat((lambda fault: as_json_line(fault.finding)) if name == "jsonl" else _text)
