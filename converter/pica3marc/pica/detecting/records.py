"""Answers questions about a record from its raw text, without parsing it."""

import re
from collections.abc import Set

from pica3marc.pica.frames import UNREADABLE, Frame

_INDENT = r"^[ \t\xa0\ufeff]*+"
_DOWNLOAD_HEADER = r"SET:|(?:PPN|IDN): ?\d"
# For each notation, what shows a record: the header of a download, or the tag of the IDN, the type or the title.
_SIGN_OF_A_RECORD = {
    "pica3": re.compile(rf"{_INDENT}(?:{_DOWNLOAD_HEADER}|(?:0100|0500|4000)[ \t\xa0]|005 T)", re.MULTILINE),
    "plain": re.compile(rf"{_INDENT}(?:{_DOWNLOAD_HEADER}|002@|003@|021A)", re.MULTILINE),
    "plus": re.compile(r"002@|003@|021A"),
    "json": re.compile(r"002@|003@|021A"),
}
_BASIC_TAGS = {"pica3": ("0100", "0500", "4000"), "plain": ("003@", "002@", "021A")}
_IDN = re.compile(
    r"""(?:003@.{0,80}?[$ƒ\x1f"']0\D{0,20}"""  # 003@ $0 in any notation, XML and JSON included
    r"|(?:0100|PPN:)[ \t]+)"
    r"(?P<idn>\d{7,12}[\dXx])(?=[^\dXx])",  # Something must follow, or the number itself may be cut off.
    re.DOTALL,
)


def is_record(frame: Frame) -> bool:
    """Returns whether the frame holds a record, even a damaged one, and not a notice or some other text."""
    if pattern := _SIGN_OF_A_RECORD.get(frame.notation):
        return bool(pattern.search(frame.text))
    return frame.notation == UNREADABLE


def notation_of_lines(tags: Set[str], default: str) -> str:
    """Returns `pica3` or `plain` for a record with these tags. The default holds if they fit both or neither."""
    for notation in (default, *_BASIC_TAGS):
        if not tags.isdisjoint(_BASIC_TAGS[notation]):
            return notation
    return default


def idn_in_unreadable(frame: Frame) -> str:
    """Returns the IDN in the text of a damaged record, or "" if there is none to be seen."""
    match = _IDN.search(frame.text)
    return match["idn"] if match else ""
