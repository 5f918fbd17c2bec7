"""Cuts a stream of text in linear time, and never holds much more than one record may have."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pica3marc.pica.frames import RECORD_LIMIT

LONGEST_MARK = 1000
_LINE_END = re.compile(r"\r\n?")


def with_line_feeds(chunks: Iterable[str]) -> Iterator[str]:
    held = ""
    for chunk in chunks:
        # A CR LF may be cut in two, and a file that Windows converted twice has CR CR LF.
        chunk = held + chunk
        kept = max(len(chunk.rstrip("\r")), len(chunk) - 2)
        chunk, held = chunk[:kept], chunk[kept:]
        yield _LINE_END.sub("\n", chunk.replace("\r\r\n", "\n")) if "\r" in chunk else chunk
    yield "\n" * len(held)


def split(chunks: Iterable[str], separator: str) -> Iterator[str]:
    """Like `str.split`, so the last piece is what follows the last separator. One past the limit is cut short."""
    pending: list[str] = []
    size = 0
    for chunk in chunks:
        first, *others = chunk.split(separator)
        if size <= RECORD_LIMIT:
            pending.append(first)
            size += len(first)
        if others:
            last = others.pop()
            yield "".join(pending)
            yield from others
            pending, size = [last], len(last)
    yield "".join(pending)


class Piece(NamedTuple):
    line: int
    text: str
    """Cut short if it is past the limit."""
    mark: str
    """What ended it: empty at the end of the input."""


class Scanner:
    """For notations in which a pattern, not one character, parts the records."""

    def __init__(self, chunks: Iterable[str], line: int = 1) -> None:
        self._chunks = iter(chunks)
        self._text = ""
        self._position = 0
        self.line = line

    def up_to(self, mark: re.Pattern[str]) -> Piece:
        """The text before the next mark. The mark is consumed."""
        line, kept, size = self.line, [], 0
        while not (match := mark.search(self._text, self._position)):
            chunk = next(self._chunks, None)
            # The start of a mark may stand at the end of a chunk.
            text = self._take(len(self._text) - (0 if chunk is None else LONGEST_MARK))
            if size <= RECORD_LIMIT:
                kept.append(text)
                size += len(text)
            if chunk is None:
                return Piece(line, "".join(kept), "")
            self._text, self._position = self._text[self._position :] + chunk, 0
        kept.append(self._take(match.start()))
        return Piece(line, "".join(kept), self._take(match.end()))

    def _take(self, end: int) -> str:
        text = self._text[self._position : max(end, 0)]
        self._position += len(text)
        self.line += text.count("\n")
        return text
