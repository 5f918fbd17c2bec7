"""Cuts PICA3 and PICA Plain into frames, whether the text was typed, downloaded, or pasted from somewhere.

An empty line usually ends a record, but it may also stand within one, or be missing between two. So the lines are
first grouped into blocks, and then the tags of each block decide whether it continues the record before it.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from pica3marc.pica import download
from pica3marc.pica.detecting.records import notation_of_lines
from pica3marc.pica.frames import RECORD_LIMIT, Frame, Note, cut_off_error, cut_off_warning, too_long_frame
from pica3marc.pica.pasting import with_plain_tag
from pica3marc_mappings.model.tags import BLANKS

from .cutting import split, with_line_feeds

_TAG_LENGTH = 4
_TAG = re.compile(r"\d{3}[\dA-Z@](?=[ \t\xa0/]|$)", re.ASCII)
# A library line, the first line of an item, or the field that names the owner.
_ITEM_START = re.compile(r"\[(?:ILN|\d{3})|(?:E\d{3}|70\d\d)\b|E\*|101@ ")
# What a cut leaves of a first tag such as `0100` or `SET:`.
_INCOMPLETE_FIRST_TAG = re.compile(r"0\d{0,2}|S|SET?")
_IDN = re.compile(r"\d+[Xx]?")

_PICA3_IDN_TAG = "0100"
_IDN_TAGS = (_PICA3_IDN_TAG, "003@")
_STARTS_OF_A_BLOCK = (*download.HEADER_STARTS, _PICA3_IDN_TAG)
"""Every line for which `is_ended_by` is true starts with one of these. So most lines need no closer look."""
_TYPE_TAGS = ("0500", "002@")
_TITLE_TAGS = ("4000", "021A")
_TAGS_WRITTEN_BY_A_SYSTEM = ("001A", "001B", "0200", "0210")

# How much is kept of a record that is too long.
_KEPT_LINES = 9
_KEPT_LINE_LENGTH = 200


def line_frames(chunks: Iterable[str], notation: str, file: str, *, may_mix: bool) -> Iterator[Frame]:
    """Yields a frame for each record.

    With `may_mix`, the tags of each record decide its notation, since WinIBW appends a download to an existing file.
    """
    for position, record in enumerate(_join_blocks(_read_blocks(chunks))):
        own_notation = notation_of_lines(record.line_starts, notation) if may_mix else notation
        yield record.to_frame(own_notation, file, follows_another=position > 0)


@dataclass(slots=True)
class _LineBlock:
    """Lines that belong together for certain: none is empty, and only the first may start a record."""

    line: int
    empty_lines_before: int
    indent: int
    lines: list[str] = field(default_factory=list)
    line_starts: set[str] = field(default_factory=set)
    """The first four characters of each line after its indent, which for a field are the tag."""
    size: int = 0
    has_line_end: bool = True

    def add(self, line: str, content: str) -> None:
        """Adds a line, unless the block is too long already. `content` is the line without its indent."""
        if self.size <= RECORD_LIMIT:
            self.lines.append(line)
            self.line_starts.add(content[:_TAG_LENGTH])
            self.size += len(line) + 1

    def is_ended_by(self, content: str, indent: int) -> bool:
        """Returns whether the next line may start a record. One that is indented further may be a wrapped line."""
        return download.is_header(content) or (content.startswith(_PICA3_IDN_TAG) and indent <= self.indent)

    @property
    def first_line(self) -> str:
        return self.lines[0].lstrip(BLANKS)

    def has_any(self, tags: tuple[str, ...]) -> bool:
        return not self.line_starts.isdisjoint(tags)

    def is_only_header(self) -> bool:
        return all(map(download.is_header, self.lines))

    def tags(self, *, up_to_the_items: bool = False) -> list[str]:
        """Returns the tags of the fields, in their order."""
        lines: Iterable[str] = (line[self.indent :] for line in self.lines)
        if up_to_the_items:  # Each item starts its tags anew.
            lines = takewhile(lambda line: not _ITEM_START.match(line), lines)
        return [tag for tag in map(_tag_of, lines) if tag]


def _tag_of(line: str) -> str:
    """Returns the tag with which a line starts, or "" if it is no field."""
    match = _TAG.match(line)
    return match[0] if match else ""


def _read_blocks(chunks: Iterable[str]) -> Iterator[_LineBlock]:
    block = None
    empty_lines = 0
    for number, line in enumerate(split(with_line_feeds(chunks), "\n"), 1):
        if not line.isascii():  # This spares most lines the call.
            line = with_plain_tag(line)
        content = line.lstrip(BLANKS)
        if not content:
            empty_lines += 1
            continue
        indent = len(line) - len(content)
        may_start_a_block = content.startswith(_STARTS_OF_A_BLOCK)
        if block is None or empty_lines or (may_start_a_block and block.is_ended_by(content, indent)):
            if block:
                yield block
            block = _LineBlock(number, empty_lines, indent)
            empty_lines = 0
        block.add(line, content)
    if block:
        block.has_line_end = empty_lines > 0  # `split` yields an empty text after a final line end.
        yield block


class _RecordLines:
    """The lines of one record, as far as they have been read."""

    def __init__(self, block: _LineBlock) -> None:
        self._first_block = block
        self._last_block = block
        self._lines = list(block.lines)
        self.line_starts = set(block.line_starts)
        self._size = block.size
        self._is_download = bool(download.RECORD_START.match(block.first_line))
        self._is_only_header = block.is_only_header()
        self._is_double_spaced = False
        """Whether an empty line seems to follow each line, as some mail programs have it."""
        self._stray_empty_line = 0
        """The number of the first empty line that stands between its fields, or 0."""

    def is_continued_by(self, block: _LineBlock) -> bool:
        """Returns whether the next block belongs to this record."""
        if self._is_ended_by(block):
            return False
        return not self._is_after_unexpected_gap(block) or self._do_tags_continue(block)

    def add(self, block: _LineBlock) -> None:
        if self._is_after_unexpected_gap(block) and not self._stray_empty_line:
            self._stray_empty_line = block.line - 1
            self._is_double_spaced = len(self._last_block.lines) == 1 and len(block.lines) == 1
        self._size += block.empty_lines_before + block.size
        if self._size <= RECORD_LIMIT:
            self._lines += [""] * block.empty_lines_before + block.lines
            self.line_starts |= block.line_starts
        self._is_only_header = self._is_only_header and block.is_only_header()
        self._last_block = block

    def _has_any(self, tags: tuple[str, ...]) -> bool:
        return not self.line_starts.isdisjoint(tags)

    def _is_after_unexpected_gap(self, block: _LineBlock) -> bool:
        """Returns whether an empty line stands before the block, other than in a download or before an item."""
        if not block.empty_lines_before:
            return False
        return not (self._is_download or self._is_only_header or _ITEM_START.match(block.first_line))

    def _is_ended_by(self, block: _LineBlock) -> bool:
        """Returns whether the block certainly starts another record, by its header or by a second IDN or type."""
        line = block.first_line
        has_type_or_title = self._has_any(_TYPE_TAGS + _TITLE_TAGS)
        if download.RECORD_START.match(line):
            return line.startswith("SET:") or not self._is_only_header or self._names_another_idn(line)
        if line.startswith("Eingabe:"):
            has_dates = "Eingabe:"[:_TAG_LENGTH] in self.line_starts
            return has_type_or_title and (block.empty_lines_before > 0 or has_dates)
        if line.startswith(_PICA3_IDN_TAG) and self._is_download:
            return has_type_or_title and self._names_another_idn(line)
        repeats_idn = self._has_any(_IDN_TAGS) and block.has_any(_IDN_TAGS)
        repeats_type = self._has_any(_TYPE_TAGS) and block.has_any(_TYPE_TAGS)
        return repeats_idn or (repeats_type and block.empty_lines_before > 0)

    def _names_another_idn(self, line: str) -> bool:
        """Returns whether a line such as `0100 888000014` has no IDN, or another than this record's header."""
        other_idn = _IDN.search(line[_TAG_LENGTH:])
        if other_idn is None:
            return True
        own_idn = download.idn_in(self._first_block.first_line)
        return own_idn != "" and own_idn.upper() != other_idn[0].upper()

    def _do_tags_continue(self, block: _LineBlock) -> bool:
        """Returns whether the tags go on in order after an empty line, as they do in a mail or after a page break."""
        tag = _tag_of(block.first_line)
        if self._is_double_spaced:
            is_usual_gap = block.empty_lines_before <= self._last_block.empty_lines_before
            return is_usual_gap and (not tag or tag > _tag_of(self._first_block.first_line))
        if self._has_any(_TITLE_TAGS):
            if not tag or block.has_any(_IDN_TAGS + _TYPE_TAGS + _TITLE_TAGS):
                return False
            tags = self._last_block.tags()[-1:] + block.tags(up_to_the_items=True)
            return tags == sorted(tags)
        last_tag = _tag_of(self._last_block.lines[-1].lstrip(BLANKS))
        if not last_tag or last_tag > tag:
            return False
        # The lines so far must be the start of a record, and not some other text.
        return self._has_any(_IDN_TAGS + _TYPE_TAGS) or last_tag < _PICA3_IDN_TAG

    def to_frame(self, notation: str, file: str, *, follows_another: bool) -> Frame:
        """Returns the record's frame, with notes on an empty line within it and on a cut at its end."""
        line = self._first_block.line
        if self._size > RECORD_LIMIT:
            start = "\n".join(text[:_KEPT_LINE_LENGTH] for text in self._lines[:_KEPT_LINES])
            return too_long_frame(start, file, line)
        frame = Frame(notation, "\n".join(self._lines), file, line)
        if self._stray_empty_line:
            message = "there is an empty line within this record; the fields around it are read as one record"
            frame = frame.with_note(("record-boundary", "warning", self._stray_empty_line, message))
        if follows_another and not self._last_block.has_line_end:
            note = self._note_on_missing_line_end(frame.text)
            if note:
                frame = frame.with_note(note)
        return frame

    def _note_on_missing_line_end(self, text: str) -> Note | None:
        """Returns a note if the record may be cut off. People often leave out the last line end; programs do not."""
        last_line = self._last_block.line + len(self._last_block.lines) - 1
        if "SET:" in self.line_starts:
            return cut_off_error(last_line, "the download ends within a line")
        if _INCOMPLETE_FIRST_TAG.fullmatch(text):
            return cut_off_error(last_line, "it ends within the first tag of a record")
        if self._has_any(_TAGS_WRITTEN_BY_A_SYSTEM):
            return cut_off_warning(last_line)
        return None


def _join_blocks(blocks: Iterable[_LineBlock]) -> Iterator[_RecordLines]:
    record = None
    for block in blocks:
        if record is None:
            record = _RecordLines(block)
        elif record.is_continued_by(block):
            record.add(block)
        else:
            yield record
            record = _RecordLines(block)
    if record:
        yield record
