"""Reads a list of IDNs and ZDB numbers as an editor or a spreadsheet saves it."""

import codecs
import csv
import os
import re
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pica3marc.reporting.findings import Error, Finding, excerpt
from pica3marc_mappings.shared.check_digits import is_idn, looks_like_idn

SHORTEST_IDN = 9
MOST_LOST_ZEROS = 3
_DELIMITERS = "\t;,"
# How a file of today's Office, of the older one, and an RTF file start.
_OFFICE_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")
# The heading of a column of IDNs, such as "PPN", "Titel-IDN" or "003@ $0".
_HEADING = re.compile(r"\W*(?:(?:title?|dnb|zdb|k10plus)\W*)?(?:idns?|ppns?|0100|003@(?:\W*0)?|001)\W*", re.IGNORECASE)
_ZDB_HEADING = re.compile(r"\W*(?:zdb\W*(?:ids?|nr|nummern?|numbers?)?|2110|006Z(?:\W*0)?)\W*", re.IGNORECASE)
# A ZDB number, also as it is cited: `7700404-8`, `ZDB-ID: 7700404-8`, `(DE-600)7700404-8`.
_ZDB_NUMBER = re.compile(r"""(?:=?["']|\(DE-600\) ?|ZDB(?:-ID)?[ :-]*)?(\d+-[\dX])["']?""", re.ASCII)
# ="0123" and '0123 keep a number as text in a spreadsheet, and 123.0 is what one makes of it.
_IDN_WITH_DECORATION = re.compile(r"""(?:=?["']|(?:IDN|PPN):? ?|\(DE-\d+\)|!)?(\d[\dX]*)(?:[.,]0+)?["'!]?""", re.ASCII)
_LONG_NUMBER = re.compile(r"\d{6}")
# 777.001.012
_WITH_THOUSANDS = re.compile(r"\d{1,3}(?:[.,'’\s]\d{3}){2,3}")
# 7,77E+08
_ROUNDED = re.compile(r"\d[.,]\d+E\+?\d+")


class IdnList(NamedTuple):
    """The IDNs and ZDB numbers of a list, and the findings on the entries that are none."""

    lines: dict[str, int]
    """Each number with the line on which it first stands."""
    file: str
    findings: list[Finding]


def idns_given(idns: Iterable[str]) -> IdnList:
    """Returns the list of the numbers that a script has given."""
    return _collect_idns(((0, str(idn)) for idn in idns), "")


def idns_in_file_or_text(given: str) -> IdnList:
    """Returns the list in the file of this name. If there is none, the text may be the numbers themselves."""
    # One number may have a blank in it, as `ZDB-ID: 7700404-8` does.
    numbers = [given] if _number_in(given) else re.findall(r"[^\s,;]+", given)
    is_list = bool(numbers) and all(map(_number_in, numbers))
    if is_list and not os.path.exists(given):  # noqa: PTH110 - Path.exists raises for a name that is too long.
        return idns_given(numbers)
    return idns_in_file(given)


def idns_in_file(path: str | os.PathLike[str]) -> IdnList:
    """Returns the list of the IDNs in a text or CSV file. Raises `Error` if it has none."""
    file = os.fspath(path)
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise Error(f"{file}: the list of IDNs cannot be read: {error.strerror or error}") from None
    if data.startswith(_OFFICE_FILES):
        raise Error(f"{file}: this is an office file; save the list of IDNs as text or CSV")
    try:
        listed = _list_in(_decode(data), file)
    except csv.Error as error:
        raise Error(f"{file}: this is no list of IDNs: {error}") from None
    if not listed.lines:
        reason = f"; line {listed.findings[0].line}: {listed.findings[0].message}" if listed.findings else ""
        raise Error(f"{file}: there is no IDN in it, and no ZDB number{reason}")
    return listed


def _decode(data: bytes) -> str:
    """Returns the text of a file in UTF-16, UTF-8 or Windows-1252."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


RowsWithLineNumbers = list[tuple[int, list[str]]]


def _list_in(text: str, file: str) -> IdnList:
    """Returns the list in a text. A title may hold any delimiter, so the one that gives the most numbers is taken."""
    lines = re.split("\r\n|[\r\n]", text.replace("\ufeff", "").rstrip("\x1a"))
    lines = ["" if line.lstrip().startswith(("#", "sep=", "```")) else line for line in lines]
    sample = next(filter(_LONG_NUMBER.search, lines), "")
    # The comma in 7,77E+08 is no delimiter.
    start = _ROUNDED.sub("", re.sub('"[^"]*"', "", sample))
    likeliest = next((sign for sign in _DELIMITERS if sign in start), ";")
    lists = [_collect_idns(_idn_column(_rows(lines, likeliest)), file)]
    for delimiter in _DELIMITERS:
        if delimiter != likeliest and delimiter in text:
            with suppress(csv.Error):  # With the wrong delimiter, a quote may open a cell that never ends.
                lists.append(_collect_idns(_idn_column(_rows(lines, delimiter)), file))
    return max(lists, key=lambda listed: len(listed.lines))


def _rows(lines: list[str], delimiter: str) -> RowsWithLineNumbers:
    """Returns the number and the cells of each line that has any."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    return [(reader.line_num, cells) for cells in reader if any(map(_cleaned_cell, cells))]


def _idn_column(rows: RowsWithLineNumbers) -> list[tuple[int, str]]:
    """Returns the line number and the text of each cell that should hold a number.

    That is the column that is headed IDN or PPN, or else ZDB. With no such heading, it is the first column with an IDN,
    or else with a ZDB number. A lone line is itself the list.
    """
    start = next((place for place, (_, cells) in enumerate(rows) if any(map(_is_number, cells))), len(rows))
    above = rows[:start]
    below = rows[start:]
    column = _first_column(above[::-1], _HEADING.fullmatch, _ZDB_HEADING.fullmatch)
    if column is None and len(below) == 1:
        line, cells = below[0]
        words = [word for cell in cells for word in cell.split()]
        if all(map(_number_in, words)):
            return [(line, word) for word in words]
    if column is None:
        column = _first_column(below, _idn_in, zdb_number_in) or 0
    return [(line, cells[column] if column < len(cells) else "") for line, cells in below]


def _first_column(rows: RowsWithLineNumbers, *tests: Callable[[str], object]) -> int | None:
    """Returns the column of the first cell that passes the first test, or if none does, the next test."""
    columns = (column for test in tests for _, cells in rows for column, cell in enumerate(cells) if test(cell))
    return next(columns, None)


def _is_number(cell: str) -> bool:
    """Returns whether a cell holds a number, even a damaged one, and so is no heading."""
    return bool(_LONG_NUMBER.search(cell) or _ROUNDED.fullmatch(_cleaned_cell(cell)) or _number_in(cell))


def _collect_idns(cells: Iterable[tuple[int, str]], file: str) -> IdnList:
    """Returns the list of the IDNs in these cells, with a finding for each cell that holds none."""
    listed = IdnList({}, file, [])
    for line, cell in cells:
        if number := _number_in(cell):
            listed.lines.setdefault(number, line)
            continue
        is_rounded = _ROUNDED.fullmatch(_cleaned_cell(cell))
        cause = (
            "a spreadsheet has rounded this IDN; format the column as text"
            if is_rounded
            else "this is no IDN or ZDB number"
        )
        message = f"{cause}: {excerpt(cell)}" if cell.strip() else "this line has no number"
        listed.findings.append(Finding("idn-not-found", "warning", file, line, "", "", message))
    return listed


def _cleaned_cell(cell: str) -> str:
    """Returns a cell in upper case, without invisible characters and without blanks at its ends."""
    return "".join(char for char in cell if unicodedata.category(char) != "Cf").strip().upper()


def _number_in(cell: str) -> str:
    return _idn_in(cell) or zdb_number_in(cell)


def zdb_number_in(text: str) -> str:
    """Returns the ZDB number that a text consists of, or "". Its hyphen tells it from an IDN."""
    match = _ZDB_NUMBER.fullmatch(_cleaned_cell(text))
    return match[1] if match else ""


def _idn_in(cell: str) -> str:
    """Returns the IDN in a cell, or "". Lost leading zeros are put back if the check digit confirms the number."""
    text = _cleaned_cell(cell)
    if _WITH_THOUSANDS.fullmatch(text):
        text = re.sub(r"\D", "", text)
    match = _IDN_WITH_DECORATION.fullmatch(text)
    if not match:
        return ""
    number = match[1]
    if looks_like_idn(number):
        return number
    padded = number.zfill(SHORTEST_IDN)
    return padded if len(number) >= SHORTEST_IDN - MOST_LOST_ZEROS and is_idn(padded) else ""
