"""Tells from its raw text whether a frame is a record, and whether it is in another dialect."""

import re
from functools import cache

from pica3marc_mappings.dialect import Dialect

from .frames import Frame

_RECORD_LINE = {
    "pica3": re.compile(r"^[ \t\xa0\ufeff]*+(?:SET:|(?:0100|0500|4000)[ \t\xa0]|005 T)", re.MULTILINE),
    "plain": re.compile(r"^[ \t\xa0\ufeff]*+(?:SET:|002@|003@|021A)", re.MULTILINE),
    "plus": re.compile(r"002@|003@|021A"),
    "json": re.compile(r"002@|003@|021A"),
}
# One odd line may be a slip of the keyboard.
MARKS_THAT_TELL = 2


def is_record(frame: Frame) -> bool:
    return bool(_RECORD_LINE[frame.notation].search(frame.text))


def foreign_dialect(frame: Frame, dialect: Dialect) -> str:
    """The name of the other dialect that a frame is in, or the empty string."""
    text = _as_fields(frame.text) if frame.notation == "json" else frame.text
    separator = "\x1e" if frame.notation == "plus" else "\n"
    for name, pattern in _patterns(dialect, separator):
        marks = pattern.findall(separator + text)
        if len(marks) >= MARKS_THAT_TELL and len({mark.lstrip()[:4] for mark in marks}) >= MARKS_THAT_TELL:
            return name
    return ""


@cache
def _patterns(dialect: Dialect, separator: str) -> list[tuple[str, re.Pattern[str]]]:
    return [
        (name, re.compile(f"{separator}[ \t]*+(?:{'|'.join(marks)})", re.MULTILINE))
        for name, marks in dialect.foreign.items()
    ]


_JSON_FIELD = re.compile(r'\[\s*"(\w{3}.)",\s*(?:null|"\d*"),\s*"(.)",\s*"([^"]*)"')


def _as_fields(text: str) -> str:
    """The first subfield of each field of PICA/JSON, in the form that the patterns expect."""
    return "\n".join(f"{tag} ${code}{value}" for tag, code, value in _JSON_FIELD.findall(text))
