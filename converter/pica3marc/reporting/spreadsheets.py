"""Writes rows of CSV and TSV whose cells a spreadsheet does not run as formulas."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable

from .findings import escape_controls

BYTE_ORDER_MARK = "\ufeff"
"""The start of a CSV file. Without it, Excel reads UTF-8 as Windows-1252."""

# A spreadsheet runs a cell that starts like `=1+1` or `@SUM(A1)` as a formula.
_FORMULA = re.compile(r"\s*[=+\-@]")
# Where Excel takes ; for the separator, as in German, a cell can start in the middle of ours: `a;=1+1`.
_FORMULA_AFTER_SEMICOLON = re.compile(r';(?="*[=+\-@])')


def format_row(values: Iterable[object], table_format: str = "csv") -> str:
    """Returns one line in the format `csv` or `tsv`, with its line end."""
    row = io.StringIO()
    writer = csv.writer(row) if table_format == "csv" else csv.writer(row, delimiter="\t", lineterminator="\n")
    writer.writerow(map(as_text_cell, values))
    return row.getvalue()


def as_text_cell(value: object) -> str:
    """Returns a value in NFC, as text that no spreadsheet takes for a formula."""
    text = escape_controls(unicodedata.normalize("NFC", str(value)))
    text = _FORMULA_AFTER_SEMICOLON.sub("; ", text)
    return f"'{text}" if _FORMULA.match(text) else text
