"""The lines that WinIBW adds to a download."""

import re

import pyparsing as pp

from pica3marc_mappings.syntax import Subfield

from ..findings import excerpt
from ..model import IDN_TAG, OWNER_TAG
from .frames import Note

_STAMP = r"(\w*:\d\d-\d\d-\d\d)"
_SET = pp.Regex(r"SET:(?:.*(?:PPN|IDN):\s*(\d+[Xx]?))?", re.DOTALL, as_match=True)
_DATES = pp.Regex(
    rf"Eingabe:\s*{_STAMP}\s+\S+nderung:\s*{_STAMP}(?:\s+(\d\d:\d\d:\d\d)(\.\d+)?)?\s+Status:\s*{_STAMP}$",
    as_match=True,
)
_LIBRARY = pp.Regex(r"\[ILN:\s*(\d+)(?:\s+ELN:\s*(\d+))?\s*\]\s*(.*)", re.DOTALL, as_match=True)

Header = list[tuple[str, str, tuple[Subfield, ...]]]
"""Fields by PICA+ tag, PICA3 tag and subfields."""


def read_line(line: str, number: int, notes: list[Note]) -> Header | None:
    """The PICA+ fields that a line of the download stands for, or None if it is no such line."""
    try:
        if line.startswith("SET:"):
            idn = _SET.parse_string(line)[0][1]
            return [(IDN_TAG, "0100", (("0", idn),))] if idn else []
        if line.startswith("Eingabe:"):
            created, changed, time, fraction, status = _DATES.parse_string(line)[0].groups()
            timed = (("t", time + (fraction or ".000")),) if time else ()
            return [
                ("001A", "0200", (("0", created),)),
                ("001B", "0210", (("0", changed), *timed)),
                ("001D", "0230", (("0", status),)),
            ]
        if line.startswith("[ILN:"):
            values = _LIBRARY.parse_string(line)[0].groups()
            return [
                (OWNER_TAG, OWNER_TAG, tuple((code, value) for code, value in zip("acd", values, strict=True) if value))
            ]
    except pp.ParseException:
        return None
    if line.startswith("Warnung:"):
        notes.append(("download-warning", "info", number, f"WinIBW says: {excerpt(line)}"))
        return []
    return None


def library_line(subfields: dict[str, str]) -> str:
    external = f" ELN: {subfields['c']}" if "c" in subfields else ""
    return f"[ILN: {subfields.get('a', '0')}{external}] {subfields.get('d', '')}".rstrip()
