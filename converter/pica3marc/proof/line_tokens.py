"""Cuts the text of a PICA3 line into its values and the signs between them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pica3marc.reporting.html import displayed_text
from pica3marc.reporting.ledger import FateName

from .tracing.tracer import TracedLine

_PUNCTUATION = re.compile(r"[ ,;:./=+]*")
_ALREADY_FOUND = "\0"
_DIRECTION_BY_BIDI_CLASS = {"L": "ltr", "R": "rtl", "AL": "rtl"}


class LineToken(NamedTuple):
    """The value of a subfield, or the text between two values."""

    text: str
    code: str | None = None
    """None for the text between two values."""
    fate: FateName = "mapped"


def tokenize(text: str, line: TracedLine) -> Iterator[LineToken]:
    """Yields tokens that together make up the text: `Husum : Deichverlag` gives `Husum`, ` : `, `Deichverlag`."""
    position = 0
    for start, value in sorted(_locate_values(text, line)):
        if position < start:
            yield LineToken(text[position:start])
        yield value
        position = start + len(value.text)
    if position < len(text):
        yield LineToken(text[position:])


def _locate_values(text: str, line: TracedLine) -> Iterator[tuple[int, LineToken]]:
    """Yields the start and the token of each value that can be found in the text.

    PICA3 may give the values in another order than PICA+, as in a name, or not give one at all.
    """
    fates: list[FateName] = [row.fate for row in line.rows]
    if not fates:  # The line of a department has no rows.
        fates = ["mapped"] * len(line.field.subfields)
    end = 0
    for (code, stored), fate in zip(line.field.subfields, fates, strict=False):
        value = displayed_text(stored).strip()
        start = _find_value(value, text, end) if value else None
        if start is not None:
            end = start + len(value)
            text = text[:start] + _ALREADY_FOUND * len(value) + text[end:]
            yield start, LineToken(value, code, fate)


def _find_value(value: str, text: str, position: int) -> int | None:
    """Returns where a value starts. It prefers a match of whole words, and then one from `position` on."""
    for start in _occurrences(value, text, position):
        if _is_whole_words(text, start, start + len(value)):
            return start
    return next(_occurrences(value, text, position), None)


def _occurrences(value: str, text: str, position: int) -> Iterator[int]:
    """Yields each start of the value from `position` on, and then each from the beginning of the text."""
    for origin in (position, 0):
        start = text.find(value, origin)
        while start >= 0:
            yield start
            start = text.find(value, start + 1)


def _is_whole_words(text: str, start: int, end: int) -> bool:
    """Tells whether `text[start:end]` cuts no word. The letter after a `$` is a code, and no part of a word."""
    two_before = text[max(start - 2, 0) : start]
    if two_before.endswith("$"):
        return False
    follows_a_code = two_before.startswith("$")
    starts_a_word = follows_a_code or not two_before[-1:].isalnum()
    ends_a_word = not text[end : end + 1].isalnum()
    return starts_a_word and ends_a_word


def group_right_to_left(tokens: Sequence[LineToken]) -> Iterator[Sequence[LineToken]]:
    """Yields right-to-left values with mere punctuation between them as one phrase, and any other token alone."""
    start = 0
    while start < len(tokens):
        end = start + 1
        if _direction(tokens[start].text) == "rtl":
            while end + 1 < len(tokens) and _continues_phrase(sign=tokens[end], value=tokens[end + 1]):
                end += 2
        yield tokens[start:end]
        start = end


def _continues_phrase(sign: LineToken, value: LineToken) -> bool:
    return bool(_PUNCTUATION.fullmatch(sign.text)) and _direction(value.text) != "ltr"


def _direction(text: str) -> str:
    """Returns `ltr` or `rtl` by the first letter, as a browser does, or "" for a text without letters."""
    for character in text:
        if direction := _DIRECTION_BY_BIDI_CLASS.get(unicodedata.bidirectional(character)):
            return direction
    return ""
