"""Splits a record in PICA3 or PICA Plain into one line for each field.

It joins the lines of a field that a mail program, an editor or a PDF has wrapped.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pica3marc.pica import download
from pica3marc.pica.frames import Frame, Note
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.tags import BLANKS

TAG_LENGTH = 4

IDENTITY_TAGS = frozenset({"SET:", "PPN:", "IDN:", "0100", "0500", "003@", "002@"})
"""The starts of the lines that tell a record's IDN and type."""
_IDENTITY_LINE = re.compile(rf"\n[{BLANKS}]*+((?:{'|'.join(sorted(IDENTITY_TAGS))}).*)")
_NEVER_WRAPPED_TAGS = ("0100", "0500", "002@", "003@")
_TITLE_TAGS = ("4000", "021A")
_NO_INDENTATION = "\ufeff\x0c"
"""A byte order mark and a form feed are blanks that take no room."""
_SHORTEST_WRAPPED_LINE = 55

# Only wrapped or indented text needs these patterns. So they are text, which `re` compiles on first use.

# What may go on to the second line of a download's header: `SEITE1`, `Status:` or `1240:02-03-04`.
_REST_OF_A_HEADER = r"SEITE\d|Status:|\w*:\d\d[-:]\d\d"
_MISTYPED_TAG = r"""(?x)
        (?=\w{3,5}(?:[\s:$]|$))(?:(?:\w*?\d){3}|\d\d[A-Z])  # 42o1, 400, 21A
      | [3-9]\d{3}|\d{3}[A-Z@]|\d{4}[A-Z$!/]  # 4000Title, 021A Title
      | \d\d?\ \d{2,3}\s|[A-Z]++\d{3}         # 4 000, RVK4001
    """
# A ruler (`---`), a comment (`# `), a quotation (`>`), or a field behind some mark (`+ 4000 `).
_NO_CATALOGUE_TEXT = r"[\W_]{3,}$|#[# ]|>|\W ?\d{3}[\dA-Z@][ /]"
_YEAR = r"(?:1\d|20)\d\d\b"
# After the tag, a code, a link or a price: `1100 1990`, `1500 /1ger`, `2000 kart. : EUR 5`.
_CODED_CONTENT = r".{5}(?:[\d$!©℗]|/\d|.*(?:\*| : \D{0,6}\d))"
# A comma or a word after which a year is likely, at the end of a line.
_OPEN_END = r"(?:,|\b(?:und|bis|von|um|seit|ab|im|nach|vor|Jahre?s?|and|to|from|in|of|since|de))$"
# A word or number that breaks off at a hyphen, and what may then follow with no blank.
_WORD_AND_HYPHEN = r"[^\W\d][\u0300-\u036f]?-$"
_NUMBER_AND_HYPHEN = r"\d-$"
# After these words, the hyphen stands for a part that is left out: `Nord- und Ostsee`.
_CONJUNCTION = r"(?:und|oder|bis|sowie|bzw|als|wie|noch|zum|zur|and|or|to|et|en|och|og)\b(?!-)|[uo]\."


class TagSyntax:
    """Describes how the fields of one notation start."""

    def __init__(self, field_start: str, first_text_tag: str, is_known: Callable[[str], bool]) -> None:
        self.field_start = re.compile(field_start)
        self.first_text_tag = first_text_tag
        """The lowest tag whose field may be long enough to be wrapped. The fields before it hold short codes."""
        self.is_known = is_known
        """Tells whether the directory has a tag."""
        no_field = rf"(?!{field_start}|{download.LINE_START}|\n)"
        year_below_text = r"[3-9].*+\n(?:1\d|20)\d\d\b"
        self.doubtful_line = re.compile(rf"\n(?:{no_field}|{year_below_text})")
        """Finds a line that may be the rest of the field above it."""


class _InputLine(NamedTuple):
    number: int
    indentation: int
    text: str


@dataclass(slots=True)
class _JoinedLine:
    """A line, and the lines below it that have been found to continue it."""

    number: int
    parts: list[str]
    last_number: int

    @property
    def first_part(self) -> str:
        return self.parts[0]

    def append(self, line: _InputLine) -> None:
        """Adds a line, with a blank before it unless it goes on after a hyphen."""
        above = self.parts[-1].rstrip(BLANKS)
        self.parts[-1] = above if _goes_on_after_hyphen(above, line.text) else f"{above} "
        self.parts.append(line.text.rstrip(BLANKS))
        self.last_number = line.number


def numbered_lines(
    frame: Frame, syntax: TagSyntax, notes: list[Note], only: frozenset[str] | None
) -> Iterable[tuple[int, str]]:
    """Returns the lines of a frame with their numbers, without indentation, and with wrapped lines joined.

    If `only` is given, only the lines with these tags are returned.
    """
    text = frame.text
    if only is IDENTITY_TAGS:
        # These lines are never wrapped, so they can be picked out at once. They all get the record's line number.
        return [(frame.line, line) for line in _IDENTITY_LINE.findall(f"\n{text}")]
    lines: Iterable[tuple[int, str]] = enumerate(text.split("\n"), frame.line)
    if text[0] in BLANKS or syntax.doubtful_line.search(text):
        lines = _LineJoiner(_measure_indentation(lines), syntax, notes).join()
    if only is None:
        return lines
    return [(number, line) for number, line in lines if line[:TAG_LENGTH] in only]


def _measure_indentation(lines: Iterable[tuple[int, str]]) -> list[_InputLine]:
    """Returns the lines that are not empty, each with its indentation split off."""
    measured = []
    for number, line in lines:
        if text := line.lstrip(BLANKS):
            indentation = len(line.lstrip(_NO_INDENTATION)) - len(text)
            measured.append(_InputLine(number, indentation, text))
    return measured


def _usual_indentation(lines: list[_InputLine], syntax: TagSyntax) -> int:
    """Returns how far the record's fields are indented."""
    fields = [line for line in lines if syntax.field_start.match(line.text)]
    if not fields:
        return 0
    # Text that is pasted often loses the indentation of its first line, so the title counts too.
    of_titles = [line.indentation for line in fields if line.text.startswith(_TITLE_TAGS)]
    return max(fields[0].indentation, min(of_titles, default=0))


class _LineJoiner:
    """Decides for each line of a record whether it continues the one above, and notes where it had to guess."""

    def __init__(self, lines: list[_InputLine], syntax: TagSyntax, notes: list[Note]) -> None:
        self._lines = lines
        self._syntax = syntax
        self._notes = notes
        self._usual_indentation = _usual_indentation(lines, syntax)
        self._library_line_numbers = {
            line.number for line, below in pairwise(lines) if download.is_library_line_above_item(line.text, below.text)
        }

    def join(self) -> list[tuple[int, str]]:
        """Returns the joined lines, each with the number of its first part."""
        joined: list[_JoinedLine] = []
        for line in self._lines:
            if joined and self._continues(line, joined[-1]):
                self._note_broken_word(line, joined[-1])
                joined[-1].append(line)
            else:
                joined.append(_JoinedLine(line.number, [line.text], line.number))
        return [(line.number, "".join(line.parts)) for line in joined]

    def _continues(self, line: _InputLine, above: _JoinedLine) -> bool:
        if not self._syntax.field_start.match(above.first_part):
            return bool(re.match(_REST_OF_A_HEADER, line.text)) and download.is_header(above.first_part)
        if line.indentation > self._usual_indentation:
            return self._indented_line_continues(line, above)
        return self._unindented_line_continues(line, above)

    def _indented_line_continues(self, line: _InputLine, above: _JoinedLine) -> bool:
        """Tells whether an indented line continues the field above. It does, unless it is clearly something else."""
        if download.is_header(line.text):
            return False
        if not _starts_anew(line.text, above.first_part[:TAG_LENGTH], self._syntax):
            return True
        if line.text[:TAG_LENGTH].isdigit() and _holds_text(above):
            self._note_guess(line, "is indented, but is read as a field of its own")
        return False

    def _unindented_line_continues(self, line: _InputLine, above: _JoinedLine) -> bool:
        if line.number in self._library_line_numbers or re.match(download.LINE_START, line.text):
            return False
        is_straight_below = line.number == above.last_number + 1
        if is_straight_below and _looks_like_rest_of_field(line.text, above, self._syntax):
            self._note_guess(line, "is read as the rest of the field above")
            return True
        return False

    def _note_broken_word(self, line: _InputLine, above: _JoinedLine) -> None:
        """Notes a hyphen before a small letter. It is right in `deutsch-dänisch`, but not in `Titel-sätze`."""
        if line.text[0].islower() and _goes_on_after_hyphen(above.parts[-1].rstrip(BLANKS), line.text):
            self._note_guess(line, "is joined to the word above, whose hyphen is kept")

    def _note_guess(self, line: _InputLine, guess: str) -> None:
        self._notes.append(("wrapped-line", "warning", line.number, f"this line {guess}: {excerpt(line.text)}"))


def _goes_on_after_hyphen(above: str, text: str) -> bool:
    """Tells whether a line was wrapped within a word such as `Georg-August-Universität`, or within `1990-1995`."""
    if re.search(_NUMBER_AND_HYPHEN, above):
        return text[0].isdigit()
    return bool(re.search(_WORD_AND_HYPHEN, above)) and text[0].isalnum() and not re.match(_CONJUNCTION, text)


def _holds_text(line: _JoinedLine) -> bool:
    """Tells whether the line is a PICA3 field from 3000 on. A tag below it that looks like a year is out of order."""
    return line.first_part >= "3"


def _starts_anew(text: str, tag_above: str, syntax: TagSyntax) -> bool:
    """Tells whether an indented line starts a field or a library of its own."""
    if text.startswith("[ILN:") or tag_above in _NEVER_WRAPPED_TAGS:
        return True
    tag = text[:TAG_LENGTH]
    if not syntax.field_start.match(text) or not syntax.is_known(tag):
        return False
    is_year_out_of_order = bool(re.match(_YEAR, text)) and tag < tag_above
    return not is_year_out_of_order


def _looks_like_rest_of_field(text: str, above: _JoinedLine, syntax: TagSyntax) -> bool:
    """Tells whether a line that is not indented reads like more text of the field above."""
    if above.first_part < syntax.first_text_tag:
        return False
    if syntax.field_start.match(text):
        return _starts_with_a_year(text, above, syntax)
    return not re.match(_MISTYPED_TAG, text) and not re.match(_NO_CATALOGUE_TEXT, text)


def _starts_with_a_year(text: str, above: _JoinedLine, syntax: TagSyntax) -> bool:
    """Tells whether what looks like a tag from 1000 to 2099 is a year.

    Such a line is out of order, and follows one that breaks off.
    """
    if not re.match(_YEAR, text) or not _holds_text(above):
        return False
    line_above = above.parts[-1].rstrip(BLANKS)
    has_open_end = bool(re.search(_OPEN_END, line_above))
    if not has_open_end and len(line_above) < _SHORTEST_WRAPPED_LINE:
        return False
    is_only_the_number = len(text.rstrip(BLANKS)) == TAG_LENGTH
    if is_only_the_number or not syntax.is_known(text[:TAG_LENGTH]):
        return True
    has_several_words = " " in text[TAG_LENGTH + 1 :]
    return not re.match(_CODED_CONTENT, text) and (has_several_words or has_open_end)
