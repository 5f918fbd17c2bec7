"""PICA3 and PICA Plain: typed, downloaded, or pasted from somewhere."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from pica3marc.pica import download
from pica3marc.pica.detecting.records import notation_of_lines
from pica3marc.pica.frames import RECORD_LIMIT, Frame, cut_off, perhaps_cut_off, too_long
from pica3marc.pica.pasting import with_plain_tag
from pica3marc_mappings.model.tags import BLANKS

from .cutting import split, with_line_feeds

_ITEM_BLOCK = re.compile(r"\[(?:ILN|\d{3})|(?:E\d{3}|70\d\d)\b|101@ ")
_TAG = re.compile(r"\d{3}[\dA-Z@](?=[ \t\xa0/]|$)", re.ASCII)
_STUB_OF_A_RECORD = re.compile(r"0\d{0,2}|S|SET?")
_IDN, _TYPE, _TITLE = ("0100", "003@"), ("0500", "002@"), ("4000", "021A")
_WRITTEN_BY_A_SYSTEM = ("001A", "001B", "0200", "0210")


@dataclass(slots=True)
class _Block:
    """Lines that belong together for certain: none is empty, and only the first may open a record."""

    line: int
    gap: int
    """The number of empty lines before it."""
    indent: int
    lines: list[str] = field(default_factory=list)
    heads: set[str] = field(default_factory=set)
    """The first four characters of each line."""
    size: int = 0
    has_line_end: bool = True

    @property
    def first(self) -> str:
        return self.lines[0].lstrip(BLANKS)

    def tags(self, *, up_to_the_items: bool = False) -> list[str]:
        lines: Iterable[str] = (line[self.indent :] for line in self.lines)
        if up_to_the_items:  # Each item starts its tags anew.
            lines = takewhile(lambda line: not _ITEM_BLOCK.match(line), lines)
        return list(filter(None, map(_tag_of, lines)))


def _blocks(chunks: Iterable[str]) -> Iterator[_Block]:
    block, gap = _Block(0, 0, 0), 0
    usual_heads: set[str] = set()  # The tags that have been seen to open nothing, for the short way through the loop.
    for number, line in enumerate(split(with_line_feeds(chunks), "\n"), 1):
        head = line[:4]
        if gap or head not in usual_heads:
            line = with_plain_tag(line)
            if not (content := line.lstrip(BLANKS)):
                gap += 1
                continue
            head, indent = content[:4], len(line) - len(content)
            if gap or not block.lines or download.is_header(content) or (head == "0100" and indent <= block.indent):
                if block.lines:
                    yield block
                block, gap = _Block(number, gap, indent), 0
            elif head != "0100" and _TAG.match(head):
                usual_heads.add(head)
        elif not line.isascii():
            line = with_plain_tag(line)
        if block.size <= RECORD_LIMIT:
            block.lines.append(line)
            block.heads.add(head)
            block.size += len(line) + 1
    if block.lines:
        block.has_line_end = gap > 0
        yield block


class _Draft:
    """The blocks of one record so far."""

    def __init__(self, block: _Block) -> None:
        self._first = self._last = block
        self._lines, self._heads, self._size = list(block.lines), set(block.heads), block.size
        self._is_download = bool(download.OPENING.match(block.first))
        self._is_only_header = all(map(download.is_header, block.lines))
        self._is_double_spaced = False
        self._stray_gap = 0
        """The first empty line that parts its fields."""

    def take(self, block: _Block) -> bool:
        """False if the block belongs to another record."""
        if self._is_ended_by(block):
            return False
        if block.gap and not (self._is_download or self._is_only_header or _ITEM_BLOCK.match(block.first)):
            if not self._goes_on_in(block):
                return False
            if not self._stray_gap:
                self._stray_gap = block.line - 1
                self._is_double_spaced = len(self._last.lines) == len(block.lines) == 1
        self._size += block.gap + block.size
        if self._size <= RECORD_LIMIT:
            self._lines += [""] * block.gap + block.lines
            self._heads |= block.heads
        self._is_only_header = self._is_only_header and all(map(download.is_header, block.lines))
        self._last = block
        return True

    def _has(self, tags: tuple[str, ...]) -> bool:
        return not self._heads.isdisjoint(tags)

    def _is_ended_by(self, block: _Block) -> bool:
        first = block.first
        if download.OPENING.match(first):
            return first.startswith("SET:") or not self._is_only_header or self._names_another_idn(first[4:])
        if first.startswith("Eingabe:"):
            return self._has(_TYPE + _TITLE) and (block.gap > 0 or "Eing" in self._heads)
        if first.startswith("0100") and self._is_download:
            return self._has(_TYPE + _TITLE) and self._names_another_idn(first[4:])
        unique = (_IDN, _TYPE) if block.gap else (_IDN,)
        return any(self._has(tags) and not block.heads.isdisjoint(tags) for tags in unique)

    def _names_another_idn(self, text: str) -> bool:
        own, other = download.idn_in(self._first.first), re.search(r"\d+[Xx]?", text)
        return other is None or own.upper() not in ("", other[0].upper())

    def _goes_on_in(self, block: _Block) -> bool:
        """Mail programs put an empty line after each line, and a page break can part a record."""
        tag = _tag_of(block.first)
        if self._is_double_spaced:
            return block.gap <= self._last.gap and (not tag or tag > _tag_of(self._first.first))
        if self._has(_TITLE):
            if not tag or not block.heads.isdisjoint(_IDN + _TYPE + _TITLE):
                return False
            tags = self._last.tags()[-1:] + block.tags(up_to_the_items=True)
            return tags == sorted(tags)
        last_tag = _tag_of(self._last.lines[-1].lstrip(BLANKS))
        return "" < last_tag <= tag and (self._has(_IDN + _TYPE) or last_tag < "0100")

    def frame(self, notation: str, file: str, *, follows_another: bool) -> Frame:
        line = self._first.line
        if self._size > RECORD_LIMIT:
            return too_long("\n".join(text[:200] for text in self._lines[:9]), file, line)
        frame = Frame(notation, "\n".join(self._lines), file, line)
        if self._stray_gap:
            message = "an empty line stands within this record; the fields around it are read as one record"
            frame = frame.noted(("record-boundary", "warning", self._stray_gap, message))
        # People often leave out the last line end. Programs do not.
        if follows_another and not self._last.has_line_end:
            last_line = self._last.line + len(self._last.lines) - 1
            if "SET:" in self._heads:
                frame = frame.noted(cut_off(last_line, "the download ends within a line"))
            elif _STUB_OF_A_RECORD.fullmatch(frame.text):
                frame = frame.noted(cut_off(last_line, "it ends within the first tag of a record"))
            elif self._has(_WRITTEN_BY_A_SYSTEM):
                frame = frame.noted(perhaps_cut_off(last_line))
        return frame

    def notation(self, usual: str) -> str:
        return notation_of_lines(self._heads, usual)


def _tag_of(line: str) -> str:
    return match[0] if (match := _TAG.match(line)) else ""


def _drafts(chunks: Iterable[str]) -> Iterator[_Draft]:
    draft = None
    for block in _blocks(chunks):
        if draft is None or not draft.take(block):
            if draft:
                yield draft
            draft = _Draft(block)
    if draft:
        yield draft


def line_frames(chunks: Iterable[str], notation: str, file: str, *, may_mix: bool) -> Iterator[Frame]:
    """WinIBW appends a download to an existing file, so with `may_mix` each record shows its own notation."""
    for count, draft in enumerate(_drafts(chunks)):
        yield draft.frame(draft.notation(notation) if may_mix else notation, file, follows_another=count > 0)
