"""Restores tags and control characters in text that came through a word processor, a browser or a screen.

Such text has invisible characters, and other blanks and dashes in place of the plain ones. Catalogue text keeps them.
"""

import re
from collections.abc import Iterable, Iterator

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.characters import INVISIBLE, OTHER_BLANKS, OTHER_DASHES, with_plain_characters

_LONGEST_TAG_WITH_BLANK = len("209A/101 ")

_ANY_INVISIBLE = f"[{INVISIBLE}]*+"
_BLANK = f"[ \t{OTHER_BLANKS}]"
_DASHES = f"(?:{_ANY_INVISIBLE}[-{OTHER_DASHES}]){{1,2}}{_ANY_INVISIBLE}"  # One long dash may stand for `--`.

# These patterns are slow to compile, and few runs need them. So they are text, which `re` compiles on first use.
_INDENT_AND_TAG = (
    rf"(?:{_BLANK}|[{INVISIBLE}])*+"  # the indent
    rf"(?:(?:[\dA-Z@/:]{_ANY_INVISIBLE}){{4,8}}+(?:{_BLANK}|$))?"  # `4000 `, `209A/01 ` or `PPN: `
)
_INVISIBLE_AT_A_DELIMITER = (
    rf"(?<=[$ƒ])[{INVISIBLE}]++(?=[0-9A-Za-z])"  # between `$` and the code
    rf"|(?<=^.{{5}})[{INVISIBLE}]++(?=[$ƒ])"  # between `021A ` and the first `$`
)
# The `--Abvz--` at the start of a text, or after a link.
_RECORD_TYPE = rf"(?:(?<=[\dXx]!)|^){_BLANK}?{_DASHES}(?P<type>[A-Z](?:{_ANY_INVISIBLE}[A-Za-z]){{1,3}}){_DASHES}"
_MARK_IN_AN_EXPANSION = (
    rf"[:,]{_ANY_INVISIBLE}{_BLANK}"  # `: ` or `, `
    rf"|{_BLANK}{_ANY_INVISIBLE}(?:<|\[[T{INVISIBLE}][a-z\d{INVISIBLE}]{{2,5}}\])"  # ` <` or ` [Tp1]`
    rf"|\${_ANY_INVISIBLE}\w"  # `$g`
    rf"|{_BLANK}/{_BLANK}"  # ` / `
    rf"|{_BLANK};{_BLANK}(?:[A-Z]{{3}}.)?ID:{_BLANK}[^\s$]*+"  # ` ; ID: gnd/11` or ` ; ZDB-ID: 12-4`
)
_BLANK_BEFORE_FILING_MARK = rf"(?:[{OTHER_BLANKS}]{_ANY_INVISIBLE}| [{INVISIBLE}]++)(?=@)"
# Text between two escape sequences, each of ESC and a capital.
_SCREEN_STYLE = re.compile("\x1b[A-Z]([^\x1b\n\x1e]*+)\x1b[A-Z]")


def with_plain_tag(line: str) -> str:
    """Returns the line with plain characters from its start to the blank after its tag."""
    if line[:_LONGEST_TAG_WITH_BLANK].isascii():
        return line
    start = re.match(_INDENT_AND_TAG, line)
    assert start  # The pattern also matches an empty text.
    return with_plain_characters(start[0]) + line[start.end() :]


def with_plain_codes(line: str) -> str:
    """Returns a line of PICA Plain without the invisible characters that would hide a subfield's `$` and code."""
    return re.sub(_INVISIBLE_AT_A_DELIMITER, "", line)


def with_plain_marks(text: str) -> str:
    """Returns the text with plain characters in the two marks that stay inside a value: `--Abvz--` and ` @`."""
    text = re.sub(_RECORD_TYPE, lambda mark: f"--{with_plain_characters(mark['type'])}--", text)
    return with_plain_filing_mark(text)


def with_plain_filing_mark(text: str) -> str:
    """Returns the text with a plain blank before the `@` that marks the first filing word."""
    return re.sub(_BLANK_BEFORE_FILING_MARK, " ", text)


def with_plain_expansion(text: str) -> str:
    """Returns an expansion with plain characters in all its marks, such as those between creator and title."""
    return re.sub(_MARK_IN_AN_EXPANSION, lambda mark: with_plain_characters(mark[0]), with_plain_marks(text))


def without_screen_styles(text: str) -> str:
    """Returns the text without the escape sequences by which WinIBW's screen puts an expansion in italics."""
    return _SCREEN_STYLE.sub(r"\1", text)


class PlainCopy:
    """The content of a PICA3 field in plain characters, for the grammar. It can find each value in the original."""

    def __init__(self, original: str) -> None:
        self._original = original
        plain = with_plain_characters(original)
        self.text = plain.strip(" ")
        self._leading_blanks = len(plain) - len(plain.lstrip(" "))
        visible = [position for position, character in enumerate(original) if character not in INVISIBLE]
        self._positions = [-1, *visible, len(original)]
        """Where each character of the copy stands in the original, with one more entry before and after them."""

    def position_in_original(self, position: int) -> int:
        """Returns where a character of `text` stands in the original. The position may be one outside the text."""
        return self._positions[self._leading_blanks + position + 1]

    def with_original_characters(self, subfields: Iterable[Subfield]) -> Iterator[Subfield]:
        """Yields each subfield of `text` with its original characters, and with the invisible ones that touch it."""
        end = 0
        for code, value in subfields:
            start = self.text.find(value, end)
            if start < 0:
                start = self.text.find(value)
            if value and start >= 0:
                end = start + len(value)
                original_start = self.position_in_original(start - 1) + 1
                original_end = self.position_in_original(end)
                value = self._original[original_start:original_end]
            yield code, value
