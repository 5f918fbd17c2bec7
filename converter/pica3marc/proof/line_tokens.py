"""Cuts a PICA3 line into its values and what stands between them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pica3marc.reporting.html import displayed_text
from pica3marc.reporting.ledger import FateName

from .tracing import Line

_PUNCTUATION = re.compile(r"[ ,;:./=+]*")
_TAKEN = "\0"


class Piece(NamedTuple):
    text: str
    code: str | None = None
    """None for what stands between two values."""
    fate: FateName = "mapped"


def pieces(text: str, line: Line) -> Iterator[Piece]:
    """Together they are the text."""
    position = 0
    for start, value in sorted(_values(text, line)):
        if position < start:
            yield Piece(text[position:start])
        yield value
        position = start + len(value.text)
    if position < len(text):
        yield Piece(text[position:])


def _values(text: str, line: Line) -> Iterator[tuple[int, Piece]]:
    """Each with its start. PICA3 may give them in another order than PICA+, as in a name, or not at all."""
    fates: list[FateName] = [row.fate for row in line.rows] or ["mapped"] * len(line.field.subfields)
    end = 0
    for (code, stored), fate in zip(line.field.subfields, fates, strict=False):
        if (value := displayed_text(stored).strip()) and (start := _find(value, text, end)) is not None:
            end = start + len(value)
            text = text[:start] + _TAKEN * len(value) + text[end:]
            yield start, Piece(value, code, fate)


def _find(value: str, text: str, position: int) -> int | None:
    """Rather as whole words than within one, and rather from `position` on than before it."""
    whole = (start for start in _starts(value, text, position) if _stands_alone(text, start, start + len(value)))
    return next(whole, next(_starts(value, text, position), None))


def _starts(value: str, text: str, position: int) -> Iterator[int]:
    for origin in (position, 0):
        start = text.find(value, origin)
        while start >= 0:
            yield start
            start = text.find(value, start + 1)


def _stands_alone(text: str, start: int, end: int) -> bool:
    """The letter after a `$` is a sign, and no part of a word."""
    before = text[max(start - 2, 0) : start]
    opens = not before.endswith("$") and (before.startswith("$") or not before[-1:].isalnum())
    return opens and not text[end : end + 1].isalnum()


def runs(pieces: Sequence[Piece]) -> Iterator[Sequence[Piece]]:
    """Right-to-left values with mere punctuation between them are read as one phrase. Any other piece is alone."""
    start = 0
    while start < len(pieces):
        end = start + 1
        while _direction(pieces[start].text) == "rtl" and _goes_on(pieces[end : end + 2]):
            end += 2
        yield pieces[start:end]
        start = end


def _goes_on(following: Sequence[Piece]) -> bool:
    match following:
        case [sign, value]:
            return bool(_PUNCTUATION.fullmatch(sign.text)) and _direction(value.text) != "ltr"
    return False


def _direction(text: str) -> str:
    """That of the first letter, as a browser has it."""
    directions = {"L": "ltr", "R": "rtl", "AL": "rtl"}
    return next(filter(None, (directions.get(unicodedata.bidirectional(character)) for character in text)), "")
