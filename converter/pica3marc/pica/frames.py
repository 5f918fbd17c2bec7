"""Cuts text into frames: the raw text of one record each, small enough to hand to a worker."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pica3marc_mappings.syntax import BLANKS

from ..findings import Error, Level

LINE_LIMIT = 1_000_000
RECORD_LIMIT = 16_000_000

_ITEM_BLOCK = re.compile(r"\[ILN|(?:E\d{3}|70\d\d)\b|101@ ")
_LINE_END = re.compile(r"\r\n?")

Note = tuple[str, Level, int, str]
"""Rule, level, line and message of a finding that has to wait until the record's IDN is known."""


NOTICE = "notice"
"""In place of a notation: the frame is no record, but a remark that stands for one. Its text is the IDN, if any."""


class Frame(NamedTuple):
    notation: str
    text: str
    file: str
    line: int
    encoding: str = "utf-8"
    notes: tuple[Note, ...] = ()

    def noted(self, note: Note) -> "Frame":
        return self._replace(notes=(*self.notes, note))

    def as_it_came(self) -> bytes:
        ending = "\n\n" if self.notation in ("pica3", "plain") else "\n"
        return (self.text + ending).encode(self.encoding, "surrogateescape")


def notice(note: Note, file: str, idn: str = "") -> Frame:
    return Frame(NOTICE, idn, file, note[2], notes=(note,))


def too_long(notation: str, start: str, file: str, line: int) -> Frame:
    message = (
        f"the record has more than {RECORD_LIMIT:,} characters; it is skipped, and only its start can be "
        "kept as a reject"
    )
    return Frame(notation, start[:1000], file, line, notes=(("input-too-long", "error", line, message),))


def pieces(chunks: Iterable[str], separator: str) -> Iterator[list[str]]:
    """The text between separators, a list for each chunk. A piece past the limit is cut short."""
    pending: list[str] = []
    size = 0
    for chunk in chunks:
        first, *others = chunk.split(separator)
        if size <= RECORD_LIMIT:
            pending.append(first)
            size += len(first)
        if others:
            last = others.pop()
            yield ["".join(pending), *others]
            pending, size = [last], len(last)
    yield ["".join(pending)]


def _with_line_feeds(chunks: Iterable[str]) -> Iterator[str]:
    held = ""
    for chunk in chunks:
        # A CR LF may be cut in two, and a file that Windows converted twice has CR CR LF.
        chunk = held + chunk
        kept = max(len(chunk.rstrip("\r")), len(chunk) - 2)
        chunk, held = chunk[:kept], chunk[kept:]
        yield _LINE_END.sub("\n", chunk.replace("\r\r\n", "\n")) if "\r" in chunk else chunk


def line_frames(chunks: Iterable[str], notation: str, file: str) -> Iterator[Frame]:
    """PICA3 and PICA Plain, typed or downloaded."""
    lines: list[str] = []
    start = number = size = empty_lines = indent = 0
    in_download = has_idn = False
    for batch in pieces(_with_line_feeds(chunks), "\n"):
        for line in batch:
            number += 1
            content = line.lstrip(BLANKS)
            if not content:
                empty_lines += 1
                continue
            head = content[:4]
            if empty_lines or head in ("SET:", "0100") or not lines:
                depth = len(line.lstrip("\ufeff")) - len(content)
                is_idn = head == "0100" and (depth <= indent or empty_lines > 0 or not lines)
                if head == "SET:" or not lines:
                    starts = True
                elif in_download:  # A typed file that follows a download starts with another IDN.
                    starts = is_idn and empty_lines > 0 and content[4:].strip(BLANKS) not in lines[0]
                else:
                    starts = (is_idn and has_idn) or (empty_lines > 0 and not _ITEM_BLOCK.match(content))
                if starts:
                    if lines:
                        yield _frame(notation, lines, size, file, start)
                    lines, start, size, indent = [], number, 0, depth
                    in_download, has_idn = head == "SET:", False
                elif size <= RECORD_LIMIT:
                    lines += [""] * min(empty_lines, RECORD_LIMIT)
                    size += empty_lines
                has_idn = has_idn or is_idn
                empty_lines = 0
            if size <= RECORD_LIMIT:
                lines.append(line)
                size += len(line) + 1
    if lines:
        yield _frame(notation, lines, size, file, start)


def _frame(notation: str, lines: list[str], size: int, file: str, start: int) -> Frame:
    if size > RECORD_LIMIT:
        return too_long(notation, "\n".join(line[:200] for line in lines[:5]), file, start)
    return Frame(notation, "\n".join(lines), file, start)


def plus_frames(chunks: Iterable[str], separator: str, file: str) -> Iterator[Frame]:
    """Normalized and binary PICA+. In a binary file the line is the number of the record."""
    number = 0
    for batch in pieces(chunks, separator):
        for piece in batch:
            number += 1
            if len(piece) > RECORD_LIMIT:
                yield too_long("plus", piece, file, number)
            elif text := piece.lstrip(BLANKS + "\r\n\x1d").rstrip("\r\n\x1a\x1d"):
                yield Frame("plus", text if separator == "\n" else text.replace("\n\x1e", "\x1e"), file, number)


_JSON_GAP = re.compile(r"[\s,\ufeff]*")
_JSON_LIST_OF_RECORDS = re.compile(r"\[(?=\s*(?:\[\s*\[|[{\]]))")


def json_frames(chunks: Iterable[str], file: str) -> Iterator[Frame]:
    """PICA/JSON: one record after the other, or an array of them."""
    decoder = json.JSONDecoder()
    remaining = iter(chunks)
    text, position, line, exhausted = "", 0, 1, False
    while True:
        gap = _JSON_GAP.match(text, position)
        assert gap
        line += gap[0].count("\n")
        position = gap.end()
        if text.startswith("]", position) or _JSON_LIST_OF_RECORDS.match(text, position):
            position += 1
            continue
        if position == len(text) and exhausted:
            return
        try:
            _, end = decoder.raw_decode(text, position)
        except (ValueError, RecursionError) as error:
            if exhausted or len(text) - position > RECORD_LIMIT:
                cause = getattr(error, "msg", "nested too deeply")
                raise Error(f"{file}:{line}: the record that starts here is not valid JSON: {cause}") from None
            # Reading as much again as is held keeps the retries linear.
            text = text[position:]
            position, wanted = 0, 2 * len(text)
            while not exhausted and len(text) <= wanted:
                chunk = next(remaining, None)
                exhausted = chunk is None
                text += chunk or ""
            continue
        yield Frame("json", text[position:end], file, line)
        line += text.count("\n", position, end)
        position = end
