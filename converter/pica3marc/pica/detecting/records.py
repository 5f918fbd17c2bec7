"""Tells from its raw text whether a frame is a record."""

import re
from collections.abc import Set

from pica3marc.pica.frames import UNREADABLE, Frame

_INDENT = r"^[ \t\xa0\ufeff]*+"
_HEADER = r"SET:|(?:PPN|IDN): ?\d"
_RECORD_LINE = {
    "pica3": re.compile(rf"{_INDENT}(?:{_HEADER}|(?:0100|0500|4000)[ \t\xa0]|005 T)", re.MULTILINE),
    "plain": re.compile(rf"{_INDENT}(?:{_HEADER}|002@|003@|021A)", re.MULTILINE),
    "plus": re.compile(r"002@|003@|021A"),
    "json": re.compile(r"002@|003@|021A"),
}
_BASIC_TAGS = {"pica3": ("0100", "0500", "4000"), "plain": ("003@", "002@", "021A")}
_IDN = re.compile(r"""(?:003@.{0,80}?[$ƒ\x1f"']0\D{0,20}|(?:0100|PPN:)[ \t]+)(\d{7,12}[\dXx])(?=[^\dXx])""", re.DOTALL)


def is_record(frame: Frame) -> bool:
    pattern = _RECORD_LINE.get(frame.notation)
    return bool(pattern.search(frame.text)) if pattern else frame.notation == UNREADABLE


def notation_of_lines(tags: Set[str], usual: str) -> str:
    """`pica3` or `plain`, for a record with these tags."""
    return next((notation for notation in (usual, *_BASIC_TAGS) if not tags.isdisjoint(_BASIC_TAGS[notation])), usual)


def idn_in_unreadable(frame: Frame) -> str:
    return match[1] if (match := _IDN.search(frame.text)) else ""
