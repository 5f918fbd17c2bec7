"""Joins the lines of a field that a mail program, an editor or a PDF has wrapped."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise, repeat
from typing import NamedTuple

from pica3marc.pica import download
from pica3marc.pica.frames import Frame, Note
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.tags import BLANKS

from .identity import IDENTITY, identity_lines

_HEADER = re.compile(download.LINE_START)
_REST_OF_A_HEADER = re.compile(r"SEITE\d|Status:|\w*:\d\d[-:]\d\d")
_MISTYPED_TAG = re.compile(
    r"""(?=\w{3,5}(?:[\s:$]|$))(?:(?:\w*?\d){3}|\d\d[A-Z])  # 42o1, 400, 21A
      | [3-9]\d{3}|\d{3}[A-Z@]|\d{4}[A-Z$!/]  # 4000Title, 021A Title
      | \d\d?\ \d{2,3}\s|[A-Z]++\d{3}         # 4 000, RVK4001
    """,
    re.VERBOSE,
)
_NO_CATALOGUE_TEXT = re.compile(r"[\W_]{3,}$|#[# ]|>|\W ?\d{3}[\dA-Z@][ /]")
"""A ruler, a comment, a quotation, or a field behind some mark."""
_YEAR = re.compile(r"(?:1\d|20)\d\d\b")
_CODED_CONTENT = re.compile(r".{5}(?:[\d$!©℗]|/\d|.*(?:\*| : \D{0,6}\d))")
_OPEN_END = re.compile(r"(?:,|\b(?:und|bis|von|um|seit|ab|im|nach|vor|Jahre?s?|and|to|from|in|of|since|de))$")
_SHORTEST_WRAPPED_LINE = 55


class Layout:
    """How the fields of one notation start."""

    def __init__(self, field_start: str, first_text_tag: str, is_known: Callable[[str], bool]) -> None:
        self.field = re.compile(field_start)
        self.first_text_tag = first_text_tag
        """The fields before it hold short codes."""
        self.is_known = is_known
        no_field = rf"(?!{field_start}|{download.LINE_START}|\n)"
        self.irregular = re.compile(rf"\n(?:{no_field}|[3-9].*+\n(?:1\d|20)\d\d\b)")


class _Line(NamedTuple):
    number: int
    depth: int
    text: str


@dataclass(slots=True)
class _Joined:
    number: int
    parts: list[str]
    last_number: int


def numbered(frame: Frame, layout: Layout, notes: list[Note], only: frozenset[str] | None) -> Iterable[tuple[int, str]]:
    """The lines of a frame with their numbers, without indentation, wrapped ones joined."""
    text = frame.text
    if only is IDENTITY:
        return zip(repeat(frame.line), identity_lines(text))
    lines: Iterable[tuple[int, str]] = enumerate(text.split("\n"), frame.line)
    if text[0] in BLANKS or layout.irregular.search(text):
        lines = _unwrapped(_measured(lines), layout, notes)
    return lines if only is None else [pair for pair in lines if pair[1][:4] in only]


def _measured(lines: Iterable[tuple[int, str]]) -> list[_Line]:
    return [
        _Line(number, len(line.lstrip("\ufeff\x0c")) - len(content), content)
        for number, line in lines
        if (content := line.lstrip(BLANKS))
    ]


def _usual_depth(lines: list[_Line], layout: Layout) -> int:
    fields = [line for line in lines if layout.field.match(line.text)]
    # Text that is pasted often loses the indentation of its first line, so the title has a say too.
    titles = [line.depth for line in fields if line.text.startswith(("4000", "021A"))]
    return max(fields[0].depth if fields else 0, min(titles, default=0))


def _unwrapped(lines: list[_Line], layout: Layout, notes: list[Note]) -> list[tuple[int, str]]:
    usual_depth = _usual_depth(lines, layout)
    library_lines = {line.number for line, below in pairwise(lines) if download.heads_an_item(line.text, below.text)}
    joined: list[_Joined] = []
    for number, depth, text in lines:
        above = joined[-1] if joined and layout.field.match(joined[-1].parts[0]) else None
        is_indented = depth > usual_depth
        heads_something = number in library_lines or _HEADER.match(text)
        if joined and not above and _REST_OF_A_HEADER.match(text) and download.is_header(joined[-1].parts[0]):
            above, goes_on = joined[-1], True
        elif above is None or (download.is_header(text) if is_indented else heads_something):
            goes_on = False
        elif is_indented:
            goes_on = _indented_line_goes_on(text, above, layout)
            if not goes_on and text[:4].isdigit() and above.parts[0] >= "3":
                notes.append(_assumed(number, "is indented, but is read as a field of its own", text))
        elif goes_on := number == above.last_number + 1 and _flush_line_goes_on(text, above, layout):
            notes.append(_assumed(number, "is read as the rest of the field above", text))
        if goes_on and above:
            above.parts[-1] = above.parts[-1].rstrip(BLANKS)
            above.parts.append(text.rstrip(BLANKS))
            above.last_number = number
        else:
            joined.append(_Joined(number, [text], number))
    return [(line.number, " ".join(line.parts)) for line in joined]


def _indented_line_goes_on(text: str, above: _Joined, layout: Layout) -> bool:
    tag, tag_above = text[:4], above.parts[0][:4]
    if text.startswith("[ILN:") or tag_above in ("0100", "0500", "002@", "003@"):
        return False
    if not layout.field.match(text):
        return True
    return not layout.is_known(tag) or (bool(_YEAR.match(text)) and tag < tag_above)


def _flush_line_goes_on(text: str, above: _Joined, layout: Layout) -> bool:
    if above.parts[0] < layout.first_text_tag:
        return False
    if layout.field.match(text):
        return _starts_with_a_year(text, above, layout)
    return not _MISTYPED_TAG.match(text) and not _NO_CATALOGUE_TEXT.match(text)


def _starts_with_a_year(text: str, above: _Joined, layout: Layout) -> bool:
    """The tags from 1000 to 2099 are years too. Such a line is out of order, and follows one that breaks off."""
    if not _YEAR.match(text) or above.parts[0] < "3":
        return False
    last = above.parts[-1].rstrip(BLANKS)
    breaks_off = len(last) >= _SHORTEST_WRAPPED_LINE or _OPEN_END.search(last)
    if not layout.is_known(text[:4]) or len(text.rstrip(BLANKS)) == len("1999"):
        return bool(breaks_off)
    return bool(breaks_off) and not _CODED_CONTENT.match(text) and (" " in text[5:] or bool(_OPEN_END.search(last)))


def _assumed(number: int, assumption: str, text: str) -> Note:
    return "wrapped-line", "warning", number, f"this line {assumption}: {excerpt(text)}"
