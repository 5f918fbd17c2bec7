"""The lines that WinIBW adds to a download, or shows on the screen."""

import re

from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import IDN_TAG, OWNER_TAG
from pica3marc_mappings.model.tags import BLANKS, Subfield
from pica3marc_mappings.shared.characters import with_plain_characters

from .frames import Note

OPENING = re.compile(r"SET:|(?:PPN|IDN):\W*+\d{7,12}[Xx]?\W*+(?:$|Eingabe:|SEITE)")
"""The line that opens a record."""
LINE_START = r"SET:|PPN:|IDN:|Eingabe:|Warnung:|\[ILN:|\[\d{3,4} ?\]"

_IDN = re.compile(r"(?:PPN|IDN):\s*+(\d+[Xx]?)")
_STAMP = r"(\w*+:\d\d-\d\d-\d\d)"
_DATES = re.compile(
    rf"Eingabe:\s*+{_STAMP}\s++\S+nderung:\s*+{_STAMP}(?:\s++(\d\d:\d\d:\d\d)(\.\d+)?)?\s++Status:\s*+{_STAMP}$"
)
_LIBRARY = re.compile(r"\[(?:ILN:\s*+(\d+)(?:\s++ELN:\s*+(\d+))?\s*|0*(\d{1,4}) ?)\]\s*+(.*)", re.DOTALL)
LIKE_A_LIBRARY_LINE = re.compile(r"\[|ILN\b")
_ITEM_LINE = re.compile(r"(?:E\d{3}|70\d\d)\b")
_LINE_START = re.compile(LINE_START)

Header = list[tuple[str, str, tuple[Subfield, ...]]]
"""Fields by PICA+ tag, PICA3 tag and subfields."""


def is_header(line: str) -> bool:
    """Whether the line stands above the fields of a record."""
    line = line.lstrip(BLANKS)
    return line.startswith(("Eingabe:", "Warnung:")) or bool(OPENING.match(line))


def heads_an_item(line: str, below: str) -> bool:
    """Whether the line may name a library, in whatever form."""
    return bool(LIKE_A_LIBRARY_LINE.match(line) and _ITEM_LINE.match(below))


def idn_in(line: str) -> str:
    return match[1] if OPENING.match(line) and (match := _IDN.search(with_plain_characters(line))) else ""


def read_line(line: str, number: int, notes: list[Note]) -> Header | None:
    """The PICA+ fields that such a line stands for, or None if it is no such line."""
    if line.startswith("[") and not line.isascii():
        numbers, bracket, name = line.partition("]")
        line = with_plain_characters(numbers) + bracket + name
    if not _LINE_START.match(line):
        return None
    if dates := _DATES.match(line):
        return _date_fields(*dates.groups(""))
    if line.startswith("Warnung:"):
        notes.append(("download-warning", "info", number, f"WinIBW says: {excerpt(line)}"))
        return []
    if library := _LIBRARY.match(line):
        iln, eln, bare_iln, name = library.groups()
        values = zip("acd", (iln or bare_iln, eln, name), strict=True)
        return [(OWNER_TAG, OWNER_TAG, tuple((code, value) for code, value in values if value))]
    header: Header = [(IDN_TAG, "0100", (("0", idn),))] if (idn := idn_in(line)) else []
    if (start := line.find("Eingabe:")) >= 0:
        dates = _DATES.match(with_plain_characters(line[start:]).rstrip())
        return header + _date_fields(*dates.groups("")) if dates else None
    return header if OPENING.match(line) else None


def _date_fields(created: str, changed: str, time: str, fraction: str, status: str) -> Header:
    timed = (("t", time + (fraction or ".000")),) if time else ()
    return [
        ("001A", "0200", (("0", created),)),
        ("001B", "0210", (("0", changed), *timed)),
        ("001D", "0230", (("0", status),)),
    ]


def library_line(subfields: dict[str, str]) -> str:
    external = f" ELN: {subfields['c']}" if "c" in subfields else ""
    return f"[ILN: {subfields.get('a', '0')}{external}] {subfields.get('d', '')}".rstrip()
