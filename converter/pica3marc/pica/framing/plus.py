"""PICA+ with its control characters: normalized, binary, or with a field on each line as in the import format."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from pica3marc.pica.frames import RECORD_LIMIT, Frame, cut_off, perhaps_cut_off, too_long
from pica3marc_mappings.model.tags import BLANKS

from .cutting import split, with_line_feeds

RECORD_MARK, FIELD_MARK, SUBFIELD_MARK = "\x1d", "\x1e", "\x1f"

_FIELD_AFTER_FIELD = re.compile(r"[^\n\r\x1d\x1e]\x1e\d{3}[A-Z@]")
_COMMENTS = re.compile(rf"(?:[{BLANKS}\r\n\x1d]|#[^\r\n\x1e\x1f]*+(?![\x1e\x1f]))*+")
# Some dumps put the IDN, or the start of it, before a record.
_NUMBER_BEFORE_A_RECORD = re.compile(r"\d{6,12}[Xx]?[ \t]*(?=\d{3}[A-Z@](?:/\d+)? ?\x1f)")
_NO_END = "its last field has no end mark"


def plus_frames(chunks: Iterable[str], start: str, file: str) -> Iterator[Frame]:
    """The start of the text tells the layout."""
    if not _FIELD_AFTER_FIELD.search(start):
        return _field_on_each_line(chunks, file, has_record_marks=RECORD_MARK in start)
    separator = next((end for end in (RECORD_MARK, "\n", "\r") if end in start), "\n")
    return _record_after_record(chunks, separator, file)


def _record_after_record(chunks: Iterable[str], separator: str, file: str) -> Iterator[Frame]:
    """In a binary file the line is the number of the record."""
    follows_another = others_are_closed = False
    for number, (piece, following) in enumerate(pairwise(chain(split(chunks, separator), [None])), 1):
        assert piece is not None
        if len(piece) > RECORD_LIMIT:
            yield too_long(piece, file, number)
            continue
        if not (text := _without_surroundings(piece)):
            continue
        frame = Frame("plus", text, file, number)
        is_closed, has_separator = text.endswith(FIELD_MARK), following is not None
        if SUBFIELD_MARK in text or (follows_another and not has_separator):
            if not is_closed and (others_are_closed or following is None or FIELD_MARK in following[-2:]):
                frame = frame.noted(cut_off(number, _NO_END))
            elif follows_another and not has_separator:
                frame = frame.noted(perhaps_cut_off(number))
            follows_another, others_are_closed = True, others_are_closed or is_closed
        yield frame


def _without_surroundings(piece: str) -> str:
    skipped = _COMMENTS.match(piece)
    assert skipped
    text = piece[skipped.end() :].rstrip("\r\n\x1a\x1d")
    if text.endswith(" ") and text.rstrip(" ").endswith(FIELD_MARK):
        text = text.rstrip(" ")
    number = _NUMBER_BEFORE_A_RECORD.match(text)
    return text[number.end() :] if number else text


def _field_on_each_line(chunks: Iterable[str], file: str, *, has_record_marks: bool) -> Iterator[Frame]:
    fields: list[str] = []
    start = size = number = 0
    line = ""
    for number, line in enumerate(split(with_line_feeds(chunks), "\n"), 1):
        for position, text in enumerate(line.split(RECORD_MARK)):
            text = text.lstrip(BLANKS)
            if fields and (position or not (text or has_record_marks)):
                yield _joined(fields, size, file, start)
                fields, size = [], 0
            # pica-rs writes an apostrophe before each record mark.
            if (field := text.strip(FIELD_MARK)) not in ("", "'") and not text.startswith("#") and size <= RECORD_LIMIT:
                start = start if fields else number
                fields.append(field)
                size += len(field) + 1
    if fields:
        frame = _joined(fields, size, file, start)
        is_closed = not line.strip(BLANKS) or line.startswith("#") or line[1:].endswith(FIELD_MARK)
        yield frame if is_closed else frame.noted(cut_off(number, _NO_END))


def _joined(fields: list[str], size: int, file: str, line: int) -> Frame:
    text = FIELD_MARK.join([*fields, ""])
    return too_long(text, file, line) if size > RECORD_LIMIT else Frame("plus", text, file, line)
