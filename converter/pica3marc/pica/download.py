"""Reads the lines that WinIBW adds to a download, or shows on the screen.

    SET: S1 [2] TTL: 1  PPN: 888000014  SEITE1 .
    Eingabe: 1240:18-11-99 Änderung: 1240:04-03-21 09:15:02 Status: 1240:18-11-99
    Warnung: ...
    [ILN: 1 ELN: 0101] Ulm

The first three are header lines, which stand above the fields. The last is a library line, which stands above items.
"""

import re

from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import IDN_TAG, OWNER_TAG
from pica3marc_mappings.model.tags import BLANKS, Subfield
from pica3marc_mappings.shared.characters import with_plain_characters

from .frames import Note

RECORD_START = re.compile(r"SET:|(?:PPN|IDN):\W*+\d{7,12}[Xx]?\W*+(?:$|Eingabe:|SEITE)")
"""The first line of a record: `SET: ...` in a download, or `PPN: 888000014` on the screen."""
HEADER_STARTS = ("SET:", "PPN:", "IDN:", "Eingabe:", "Warnung:")
"""Each header line starts with one of these words."""
LINE_START = "|".join([*HEADER_STARTS, r"\[ILN:", r"\[\d{3,4} ?\]"])
"""A pattern for the start of any header line or library line."""
LIKE_A_LIBRARY_LINE = re.compile(r"\[|ILN\b")
"""The start of a line that may name a library, even in a form that cannot be read."""

_LINE_START = re.compile(LINE_START)
_IDN = re.compile(r"(?:PPN|IDN):\s*+(?P<idn>\d+[Xx]?)")
_STAMP = r"\w*+:\d\d-\d\d-\d\d"  # Who and when: `1240:18-11-99`.
_DATES = re.compile(
    rf"Eingabe:\s*+(?P<created>{_STAMP})"
    rf"\s++\S+nderung:\s*+(?P<changed>{_STAMP})"  # The Ä may be garbled.
    r"(?:\s++(?P<time>\d\d:\d\d:\d\d)(?P<fraction>\.\d+)?)?"
    rf"\s++Status:\s*+(?P<status>{_STAMP})$"
)
# `[ILN: 1 ELN: 0101] Ulm`, or `[0001] Ulm`.
_LIBRARY_LINE = re.compile(
    r"\[(?:ILN:\s*+(?P<iln>\d+)(?:\s++ELN:\s*+(?P<eln>\d+))?\s*|0*(?P<bare_iln>\d{1,4}) ?)\]\s*+(?P<name>.*)", re.DOTALL
)
_ITEM_START = re.compile(r"(?:E\d{3}|70\d\d)\b|E\*")

HeaderFields = list[tuple[str, str, tuple[Subfield, ...]]]
"""The fields that one of these lines stands for, each as PICA+ tag, PICA3 tag and subfields."""


def is_header(line: str) -> bool:
    """Returns whether the line is one of those that stand above the fields of a record."""
    line = line.lstrip(BLANKS)
    return line.startswith(("Eingabe:", "Warnung:")) or bool(RECORD_START.match(line))


def is_library_line_above_item(line: str, below: str) -> bool:
    """Returns whether the line may name a library, in whatever form, and the line below it starts an item."""
    return bool(LIKE_A_LIBRARY_LINE.match(line) and _ITEM_START.match(below))


def idn_in(line: str) -> str:
    """Returns the IDN that the first line of a record names, or "" for any other line."""
    if not RECORD_START.match(line):
        return ""
    match = _IDN.search(with_plain_characters(line))
    return match["idn"] if match else ""


def read_line(line: str, number: int, notes: list[Note]) -> HeaderFields | None:
    """Returns the fields that a header line or library line stands for, or None if it is no such line.

    A `Warnung:` line gives no field, and is added to the notes.
    """
    if line.startswith("["):
        numbers, bracket, name = line.partition("]")
        line = with_plain_characters(numbers) + bracket + name
    if not _LINE_START.match(line):
        return None
    if dates := _DATES.match(line):
        return _date_fields(dates)
    if line.startswith("Warnung:"):
        notes.append(("download-warning", "info", number, f"WinIBW says: {excerpt(line)}"))
        return []
    if library := _LIBRARY_LINE.match(line):
        return _library_fields(library)
    return _idn_and_date_fields(line)


def _idn_and_date_fields(line: str) -> HeaderFields | None:
    """Returns the fields of a line that has the IDN, the dates or both, or None if the line cannot be read."""
    idn = idn_in(line)
    idn_fields: HeaderFields = [(IDN_TAG, "0100", (("0", idn),))] if idn else []
    dates_start = line.find("Eingabe:")
    if dates_start < 0:
        return idn_fields if RECORD_START.match(line) else None
    dates = _DATES.match(with_plain_characters(line[dates_start:]).rstrip())
    if not dates:
        return None
    return idn_fields + _date_fields(dates)


def _date_fields(dates: re.Match[str]) -> HeaderFields:
    last_change = [("0", dates["changed"])]
    if dates["time"]:
        fraction = dates["fraction"] or ".000"
        last_change.append(("t", dates["time"] + fraction))
    return [
        ("001A", "0200", (("0", dates["created"]),)),
        ("001B", "0210", tuple(last_change)),
        ("001D", "0230", (("0", dates["status"]),)),
    ]


def _library_fields(library: re.Match[str]) -> HeaderFields:
    values = {"a": library["iln"] or library["bare_iln"], "c": library["eln"], "d": library["name"]}
    subfields = tuple((code, value) for code, value in values.items() if value)
    return [(OWNER_TAG, OWNER_TAG, subfields)]


def library_line(subfields: dict[str, str]) -> str:
    """Returns the library line for the subfields of a 101@, as in `[ILN: 1 ELN: 0101] Ulm`."""
    iln = subfields.get("a", "0")
    eln_part = f" ELN: {subfields['c']}" if "c" in subfields else ""
    name = subfields.get("d", "")
    return f"[ILN: {iln}{eln_part}] {name}".rstrip()
