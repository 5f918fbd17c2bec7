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
_OFFICE_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")
_HEADING = re.compile(r"\W*(?:(?:title?|dnb|zdb|k10plus)\W*)?(?:idns?|ppns?|0100|003@(?:\W*0)?|001)\W*", re.IGNORECASE)
# ="0123" and '0123 keep a number as text in a spreadsheet, and 123.0 is what one makes of it.
_DRESSED = re.compile(r"""(?:=?["']|(?:IDN|PPN):? ?|\(DE-\d+\)|!)?(\d[\dX]*)(?:[.,]0+)?["'!]?""", re.ASCII)
_LONG_NUMBER = re.compile(r"\d{6}")
_WITH_THOUSANDS = re.compile(r"\d{1,3}(?:[.,'’\s]\d{3}){2,3}")
_ROUNDED = re.compile(r"\d[.,]\d+E\+?\d+")


class IdnList(NamedTuple):
    lines: dict[str, int]
    """Each IDN with the line on which it first stands."""
    file: str
    findings: list[Finding]


def idns_given(idns: Iterable[str]) -> IdnList:
    return _listed(((0, str(idn)) for idn in idns), "")


def idns_in_file(path: str | os.PathLike[str]) -> IdnList:
    file = os.fspath(path)
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise Error(f"{file}: the list of IDNs cannot be read: {error.strerror or error}") from None
    if data.startswith(_OFFICE_FILES):
        raise Error(f"{file}: this is an office file; save the list of IDNs as text or CSV")
    try:
        listed = _listed(_idn_column(_rows(_decoded(data))), file)
    except csv.Error as error:
        raise Error(f"{file}: this is no list of IDNs: {error}") from None
    if not listed.lines:
        reason = f"; line {listed.findings[0].line}: {listed.findings[0].message}" if listed.findings else ""
        raise Error(f"{file}: there is no IDN in it{reason}")
    return listed


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


Rows = list[tuple[int, list[str]]]


def _rows(text: str) -> Rows:
    """The cells of each line that has any, with its number."""
    lines = re.split("\r\n|[\r\n]", text.replace("\ufeff", "").rstrip("\x1a"))
    lines = ["" if line.lstrip().startswith(("#", "sep=", "```")) else line for line in lines]
    sample = next(filter(_LONG_NUMBER.search, lines), "")
    # The comma of 7,77E+08 parts no cells.
    start = _ROUNDED.sub("", re.sub('"[^"]*"', "", sample))
    delimiter = next((sign for sign in "\t;," if sign in start), ";")
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    return [(reader.line_num, cells) for cells in reader if any(map(_bare, cells))]


def _idn_column(rows: Rows) -> list[tuple[int, str]]:
    """The column that is headed IDN or PPN, else the first with an IDN. A lone line is itself the list."""
    start = next((place for place, (_, cells) in enumerate(rows) if any(map(_is_number, cells))), len(rows))
    above, below = rows[:start], rows[start:]
    headed = (number for _, cells in above[::-1] for number, cell in enumerate(cells) if _HEADING.fullmatch(cell))
    column = next(headed, None)
    if column is None and len(below) == 1:
        line, cells = below[0]
        words = [word for cell in cells for word in cell.split()]
        if all(map(_idn, words)):
            return [(line, word) for word in words]
    if column is None:
        column = next((number for _, cells in below for number, cell in enumerate(cells) if _idn(cell)), 0)
    return [(line, cells[column] if column < len(cells) else "") for line, cells in below]


def _is_number(cell: str) -> bool:
    """Even a damaged one, which a caption or heading is not."""
    return bool(_LONG_NUMBER.search(cell) or _ROUNDED.fullmatch(_bare(cell)) or _idn(cell))


def _listed(cells: Iterable[tuple[int, str]], file: str) -> IdnList:
    listed = IdnList({}, file, [])
    for line, cell in cells:
        if idn := _idn(cell):
            listed.lines.setdefault(idn, line)
            continue
        is_rounded = _ROUNDED.fullmatch(_bare(cell))
        cause = "a spreadsheet has rounded this IDN; format the column as text" if is_rounded else "this is no IDN"
        message = f"{cause}: {excerpt(cell)}" if cell.strip() else "this line has no IDN"
        listed.findings.append(Finding("idn-not-found", "warning", file, line, "", "", message))
    return listed


def _bare(cell: str) -> str:
    return "".join(char for char in cell if unicodedata.category(char) != "Cf").strip().upper()


def _idn(cell: str) -> str:
    """A spreadsheet drops leading zeros. They are put back where the check digit confirms the number."""
    text = _bare(cell)
    if not (match := _DRESSED.fullmatch(re.sub(r"\D", "", text) if _WITH_THOUSANDS.fullmatch(text) else text)):
        return ""
    if looks_like_idn(number := match[1]):
        return number
    padded = number.zfill(SHORTEST_IDN)
    return padded if len(number) >= SHORTEST_IDN - 3 and is_idn(padded) else ""
