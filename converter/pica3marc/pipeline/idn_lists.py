"""Reads a list of IDNs as an editor or a spreadsheet saves it."""

import codecs
import csv
import os
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from pica3marc.reporting.findings import Error, Finding, excerpt
from pica3marc_mappings.shared.check_digits import is_idn, looks_like_idn

SHORTEST_IDN = 9
MOST_LOST_ZEROS = 3
# How a file of today's Office, of the older one, and an RTF file start.
_OFFICE_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")
# The heading of a column of IDNs, such as "PPN", "Titel-IDN" or "003@ $0".
_HEADING = re.compile(r"\W*(?:(?:title?|dnb|zdb|k10plus)\W*)?(?:idns?|ppns?|0100|003@(?:\W*0)?|001)\W*", re.IGNORECASE)
# ="0123" and '0123 keep a number as text in a spreadsheet, and 123.0 is what one makes of it.
_IDN_WITH_DECORATION = re.compile(r"""(?:=?["']|(?:IDN|PPN):? ?|\(DE-\d+\)|!)?(\d[\dX]*)(?:[.,]0+)?["'!]?""", re.ASCII)
_LONG_NUMBER = re.compile(r"\d{6}")
# 777.001.012
_WITH_THOUSANDS = re.compile(r"\d{1,3}(?:[.,'’\s]\d{3}){2,3}")
# 7,77E+08
_ROUNDED = re.compile(r"\d[.,]\d+E\+?\d+")


class IdnList(NamedTuple):
    """The IDNs of a list, and the findings on the entries that are none."""

    lines: dict[str, int]
    """Each IDN with the line on which it first stands."""
    file: str
    findings: list[Finding]


def idns_given(idns: Iterable[str]) -> IdnList:
    """Returns the list of the IDNs that a script has given."""
    return _collect_idns(((0, str(idn)) for idn in idns), "")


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
        listed = _collect_idns(_idn_column(_rows(_decode(data))), file)
    except csv.Error as error:
        raise Error(f"{file}: this is no list of IDNs: {error}") from None
    if not listed.lines:
        reason = f"; line {listed.findings[0].line}: {listed.findings[0].message}" if listed.findings else ""
        raise Error(f"{file}: there is no IDN in it{reason}")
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


NumberedRows = list[tuple[int, list[str]]]


def _rows(text: str) -> NumberedRows:
    """Returns the number and the cells of each line that has any."""
    lines = re.split("\r\n|[\r\n]", text.replace("\ufeff", "").rstrip("\x1a"))
    lines = ["" if line.lstrip().startswith(("#", "sep=", "```")) else line for line in lines]
    sample = next(filter(_LONG_NUMBER.search, lines), "")
    # The comma of 7,77E+08 parts no cells.
    start = _ROUNDED.sub("", re.sub('"[^"]*"', "", sample))
    delimiter = next((sign for sign in "\t;," if sign in start), ";")
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    return [(reader.line_num, cells) for cells in reader if any(map(_cleaned_cell, cells))]


def _idn_column(rows: NumberedRows) -> list[tuple[int, str]]:
    """Returns the line number and the text of each cell that should hold an IDN.

    That is the column that is headed IDN or PPN, or else the first one with an IDN. A lone line is itself the list.
    """
    start = next((place for place, (_, cells) in enumerate(rows) if any(map(_is_number, cells))), len(rows))
    above = rows[:start]
    below = rows[start:]
    headed = (number for _, cells in above[::-1] for number, cell in enumerate(cells) if _HEADING.fullmatch(cell))
    column = next(headed, None)
    if column is None and len(below) == 1:
        line, cells = below[0]
        words = [word for cell in cells for word in cell.split()]
        if all(map(_idn_in, words)):
            return [(line, word) for word in words]
    if column is None:
        column = next((number for _, cells in below for number, cell in enumerate(cells) if _idn_in(cell)), 0)
    return [(line, cells[column] if column < len(cells) else "") for line, cells in below]


def _is_number(cell: str) -> bool:
    """Returns whether a cell holds a number, even a damaged one, and so is no heading."""
    return bool(_LONG_NUMBER.search(cell) or _ROUNDED.fullmatch(_cleaned_cell(cell)) or _idn_in(cell))


def _collect_idns(cells: Iterable[tuple[int, str]], file: str) -> IdnList:
    """Returns the list of the IDNs in these cells, with a finding for each cell that holds none."""
    listed = IdnList({}, file, [])
    for line, cell in cells:
        if idn := _idn_in(cell):
            listed.lines.setdefault(idn, line)
            continue
        is_rounded = _ROUNDED.fullmatch(_cleaned_cell(cell))
        cause = "a spreadsheet has rounded this IDN; format the column as text" if is_rounded else "this is no IDN"
        message = f"{cause}: {excerpt(cell)}" if cell.strip() else "this line has no IDN"
        listed.findings.append(Finding("idn-not-found", "warning", file, line, "", "", message))
    return listed


def _cleaned_cell(cell: str) -> str:
    """Returns a cell in upper case, without invisible characters and without blanks at its ends."""
    return "".join(char for char in cell if unicodedata.category(char) != "Cf").strip().upper()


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
