"""Cuts a stream of text in linear time, and never holds much more than one record may have."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pica3marc.pica.frames import RECORD_LIMIT

LONGEST_MARK = 1000
"""No pattern that is given to a `Scanner` may match more characters."""

_LINE_END = re.compile(r"\r\n?")


def with_line_feeds(chunks: Iterable[str]) -> Iterator[str]:
    """Yields the text with LF for every kind of line end: CR, CR LF, and the CR CR LF of a file converted twice."""
    waiting = ""  # Up to two CRs at the end of a chunk, whose LF may be in the next one.
    for chunk in chunks:
        text = waiting + chunk
        end = max(len(text.rstrip("\r")), len(text) - 2)
        waiting = text[end:]
        yield _LINE_END.sub("\n", text[:end].replace("\r\r\n", "\n"))
    yield "\n" * len(waiting)


class LimitedText:
    """A text that is collected part by part. It stops growing once it is longer than a record may be."""

    def __init__(self, start: str = "") -> None:
        self._parts = [start]
        self._size = len(start)

    def add(self, text: str) -> None:
        if self._size <= RECORD_LIMIT:
            self._parts.append(text)
            self._size += len(text)

    def __str__(self) -> str:
        return "".join(self._parts)


def split(chunks: Iterable[str], separator: str) -> Iterator[str]:
    """Yields the parts between the separators, as `str.split` does. A part longer than a record may be is cut short."""
    unfinished = LimitedText()
    for chunk in chunks:
        first, *others = chunk.split(separator)
        unfinished.add(first)
        if others:
            yield str(unfinished)
            unfinished = LimitedText(others.pop())
            yield from others
    yield str(unfinished)


class ScannedText(NamedTuple):
    """The text from one mark to the next."""

    line: int
    text: str
    """The text is cut short if it is longer than a record may be."""
    mark: str
    """The mark that ended the text, or "" at the end of the input."""


class Scanner:
    """Reads a text from mark to mark, for notations in which a pattern, and no single character, separates records."""

    def __init__(self, chunks: Iterable[str], line: int = 1) -> None:
        self._chunks = iter(chunks)
        self._buffer = ""
        self._position = 0
        self.line = line

    def read_up_to(self, mark: re.Pattern[str]) -> ScannedText:
        """Returns the text before the next mark, and moves past the mark."""
        line = self.line
        earlier_text = LimitedText()
        while not (match := mark.search(self._buffer, self._position)):
            chunk = next(self._chunks, None)
            if chunk is None:
                earlier_text.add(self._take(len(self._buffer)))
                return ScannedText(line, str(earlier_text), "")
            # The start of a mark may stand at the end of the buffer, so that end is searched again.
            earlier_text.add(self._take(len(self._buffer) - LONGEST_MARK))
            self._buffer = self._buffer[self._position :] + chunk
            self._position = 0
        text = str(earlier_text) + self._take(match.start())
        return ScannedText(line, text, self._take(match.end()))

    def _take(self, end: int) -> str:
        """Returns the buffer from the current position to `end`, and moves there. It never moves back."""
        text = self._buffer[self._position : max(end, 0)]
        self._position += len(text)
        self.line += text.count("\n")
        return text
