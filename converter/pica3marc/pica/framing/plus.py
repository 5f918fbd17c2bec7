"""Cuts PICA+ with control characters into frames: normalized, binary, or a field on each line (the import format)."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from pica3marc.pica.frames import RECORD_LIMIT, Frame, cut_off_error, cut_off_warning, too_long_frame
from pica3marc_mappings.model.tags import BLANKS

from .cutting import split, with_line_feeds

RECORD_MARK = "\x1d"
FIELD_MARK = "\x1e"
SUBFIELD_MARK = "\x1f"

# A field that follows another on the same line.
_FIELD_AFTER_FIELD = re.compile(r"[^\n\r\x1d\x1e]\x1e\d{3}[A-Z@]")
# Blanks, line ends, record marks, and lines that start with `#` and hold no field.
_BLANKS_AND_COMMENTS = re.compile(rf"(?:[{BLANKS}\r\n\x1d]|#[^\r\n\x1e\x1f]*+(?![\x1e\x1f]))*+")
# Some dumps put the IDN, or the start of it, before a record.
_NUMBER_BEFORE_A_RECORD = re.compile(r"\d{6,12}[Xx]?[ \t]*(?=\d{3}[A-Z@](?:/\d+)? ?\x1f)")
_DOS_END_OF_FILE = "\x1a"
_NO_END_MARK = "its last field has no end mark"


def plus_frames(chunks: Iterable[str], head: str, file: str) -> Iterator[Frame]:
    """Returns a frame for each record. `head` is the start of the same text, and shows its layout."""
    if not _FIELD_AFTER_FIELD.search(head):
        return _read_field_lines(chunks, file, has_record_marks=RECORD_MARK in head)
    return _read_whole_records(chunks, _record_separator(head), file)


def _record_separator(head: str) -> str:
    for separator in (RECORD_MARK, "\n", "\r"):
        if separator in head:
            return separator
    return "\n"


def _read_whole_records(chunks: Iterable[str], separator: str, file: str) -> Iterator[Frame]:
    """Yields the frames of normalized or binary PICA+. In a binary file, the number of a record counts as its line."""
    follows_another = False
    has_seen_end_mark = False
    parts_with_next = pairwise(chain(split(chunks, separator), [None]))
    for number, (part, next_part) in enumerate(parts_with_next, 1):
        assert part is not None
        if len(part) > RECORD_LIMIT:
            yield too_long_frame(part, file, number)
            continue
        text = _strip_surroundings(part)
        if not text:
            continue
        frame = Frame("plus", text, file, number)
        lacks_separator = follows_another and next_part is None
        if SUBFIELD_MARK in text or lacks_separator:
            has_end_mark = text.endswith(FIELD_MARK)
            # Some programs end no record with a field mark, so the other records show whether one is due.
            needs_end_mark = has_seen_end_mark or next_part is None or FIELD_MARK in next_part[-2:]
            if needs_end_mark and not has_end_mark:
                frame = frame.with_note(cut_off_error(number, _NO_END_MARK))
            elif lacks_separator:
                frame = frame.with_note(cut_off_warning(number))
            follows_another = True
            has_seen_end_mark = has_seen_end_mark or has_end_mark
        yield frame


def _strip_surroundings(part: str) -> str:
    """Returns a record without the comments, blanks, line ends and number that stand around it."""
    skipped = _BLANKS_AND_COMMENTS.match(part)
    assert skipped  # The pattern also matches an empty text.
    text = part[skipped.end() :].rstrip("\r\n" + _DOS_END_OF_FILE + RECORD_MARK)
    if text.rstrip(" ").endswith(FIELD_MARK):
        text = text.rstrip(" ")
    number = _NUMBER_BEFORE_A_RECORD.match(text)
    return text[number.end() :] if number else text


class _RecordFields:
    """The fields of one record, as far as they have been read."""

    def __init__(self) -> None:
        self.fields: list[str] = []
        self._first_line = 0
        self._size = 0

    def add(self, text: str, line: int) -> None:
        """Adds the field on a line, unless the line holds none or the record is too long already."""
        field = text.strip(FIELD_MARK)
        # pica-rs writes an apostrophe before each record mark.
        if field in ("", "'") or text.startswith("#") or self._size > RECORD_LIMIT:
            return
        if not self.fields:
            self._first_line = line
        self.fields.append(field)
        self._size += len(field) + 1

    def to_frame(self, file: str) -> Frame:
        """Returns the record as a frame of normalized PICA+."""
        text = FIELD_MARK.join(self.fields) + FIELD_MARK
        if self._size > RECORD_LIMIT:
            return too_long_frame(text, file, self._first_line)
        return Frame("plus", text, file, self._first_line)


def _read_field_lines(chunks: Iterable[str], file: str, *, has_record_marks: bool) -> Iterator[Frame]:
    """Yields the frames of PICA+ with a field on each line. Without record marks, an empty line ends a record."""
    record = _RecordFields()
    number = 0
    line = ""
    for number, line in enumerate(split(with_line_feeds(chunks), "\n"), 1):
        for marks_before, text in enumerate(line.split(RECORD_MARK)):
            text = text.lstrip(BLANKS)
            is_boundary = marks_before > 0 or (not text and not has_record_marks)
            if is_boundary and record.fields:
                yield record.to_frame(file)
                record = _RecordFields()
            record.add(text, number)
    if record.fields:
        frame = record.to_frame(file)
        if _is_unfinished_field(line):
            frame = frame.with_note(cut_off_error(number, _NO_END_MARK))
        yield frame


def _is_unfinished_field(last_line: str) -> bool:
    """Returns whether the text after the last line end is a field without its end mark."""
    if not last_line.strip(BLANKS) or last_line.startswith("#"):
        return False
    # A mark in the first column opens a field, and does not end one.
    return not last_line[1:].endswith(FIELD_MARK)
