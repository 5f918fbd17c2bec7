"""Picks out what tells a record's IDN and type, for the passes that need nothing else."""

import re

from pica3marc_mappings.model.tags import BLANKS

IDENTITY = frozenset({"SET:", "PPN:", "IDN:", "0100", "0500", "003@", "002@"})
"""The starts of the lines that tell IDN and type. They are never wrapped, so they can be picked out at once."""
_LINE = re.compile(rf"\n[{BLANKS}]*+((?:{'|'.join(sorted(IDENTITY))}).*)")

_IDN = r"(\d{8,9}[\dX])"
_DOWNLOAD = rf"SET: S\d+ \[\d+\] TTL: \d+ +PPN: {_IDN} +SEITE\d+ \."
_USUAL_LINES = re.compile(rf"(?:0100 {_IDN}|{_DOWNLOAD})\n0500 ([A-Za-z]+)", re.ASCII)


def identity_lines(text: str) -> list[str]:
    return _LINE.findall(f"\n{text}")


def usual_identity(pica3: str) -> tuple[str, str] | None:
    """IDN and type, if their lines are so plain that they need no parser."""
    # The styles of WinIBW's screen may hide a further such line.
    if "\x1b" in pica3 or not (match := _USUAL_LINES.fullmatch("\n".join(identity_lines(pica3)))):
        return None
    typed_idn, downloaded_idn, type_ = match.groups()
    return typed_idn or downloaded_idn, type_
