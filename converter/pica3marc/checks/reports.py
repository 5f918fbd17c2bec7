"""The formats of `pica3marc check`. Each streams, so the number of findings does not matter."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Callable
from importlib.resources import files
from typing import NamedTuple

from ..findings import Finding, as_json_line, printable
from .checker import RULES, Fault

_FORMULA = re.compile(r"\s*[=+\-@]")
# Where Excel takes ; for the separator, as in German, a cell can start in the middle of ours.
_FORMULA_AFTER_SEMICOLON = re.compile(r';(?="*[=+\-@])')


class ReportFormat(NamedTuple):
    entry: Callable[[Fault], str]
    head: str = ""
    tail: str = ""


def _text(fault: Fault) -> str:
    return printable(str(fault.finding)) + (f"\n    {printable(fault.text)}\n" if fault.text else "\n")


def _csv_row(*cells: object) -> str:
    texts = (_FORMULA_AFTER_SEMICOLON.sub("; ", printable(unicodedata.normalize("NFC", str(cell)))) for cell in cells)
    row = io.StringIO()
    csv.writer(row).writerow(f"'{text}" if _FORMULA.match(text) else text for text in texts)
    return row.getvalue()


def _script_data(data: object) -> str:
    """With no `<` in it, JSON cannot end the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _html_row(fault: Fault) -> str:
    mark = unicodedata.normalize("NFC", fault.mark)
    parts = fault.text.partition(mark) if mark and mark in fault.text else ("", fault.text, "")
    return f",\n{_script_data([*fault.finding, *parts])}"


def report_format(name: str) -> ReportFormat:
    if name == "html":
        head, _, tail = (
            files(__package__).joinpath("report.html").read_text(encoding="utf-8").partition("/* findings */")
        )
        return ReportFormat(_html_row, head + _script_data({rule.name: rule.description for rule in RULES}), tail)
    if name == "csv":
        # Without the byte order mark, Excel reads UTF-8 as Windows-1252.
        return ReportFormat(lambda fault: _csv_row(*fault.finding), "\ufeff" + _csv_row(*Finding._fields))
    return ReportFormat((lambda fault: as_json_line(fault.finding)) if name == "jsonl" else _text)
