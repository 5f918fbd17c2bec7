"""Tells from its raw text whether a frame is a record."""

import re

from .frames import Frame

_RECORD_LINE = {
    "pica3": re.compile(r"^[ \t\xa0\ufeff]*+(?:SET:|(?:0100|0500|4000)[ \t\xa0]|005 T)", re.MULTILINE),
    "plain": re.compile(r"^[ \t\xa0\ufeff]*+(?:SET:|002@|003@|021A)", re.MULTILINE),
    "plus": re.compile(r"002@|003@|021A"),
    "json": re.compile(r"002@|003@|021A"),
}


def is_record(frame: Frame) -> bool:
    pattern = _RECORD_LINE.get(frame.notation)
    return bool(pattern and pattern.search(frame.text))
