"""Finds tags and control characters in text that came through a word processor, a browser or a screen."""

import re
from collections.abc import Iterable, Iterator

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.characters import INVISIBLE, OTHER_BLANKS, OTHER_DASHES, with_plain_characters

_UNSEEN = f"[{INVISIBLE}]*+"
_BLANK = f"[ \t{OTHER_BLANKS}]"
_LEAD = re.compile(rf"(?:{_BLANK}|[{INVISIBLE}])*+(?:(?:[\dA-Z@/:]{_UNSEEN}){{4,8}}+(?:{_BLANK}|$))?")
_IN_A_PLAIN_SIGN = re.compile(rf"(?<=[$ƒ])[{INVISIBLE}]++(?=[0-9A-Za-z])|(?<=^.{{5}})[{INVISIBLE}]++(?=[$ƒ])")
_DASHES = f"(?:{_UNSEEN}[-{OTHER_DASHES}]){{1,2}}{_UNSEEN}"
_RECORD_TYPE = re.compile(rf"(?:(?<=[\dXx]!)|^){_BLANK}?{_DASHES}([A-Z](?:{_UNSEEN}[A-Za-z]){{1,3}}){_DASHES}")
_MARK_IN_AN_EXPANSION = re.compile(
    rf"[:,]{_UNSEEN}{_BLANK}|{_BLANK}{_UNSEEN}(?:<|\[[T{INVISIBLE}][a-z\d{INVISIBLE}]{{2,5}}\])|\${_UNSEEN}\w"
    rf"|{_BLANK}/{_BLANK}|{_BLANK};{_BLANK}(?:[A-Z]{{3}}.)?ID:{_BLANK}[^\s$]*+"
)
_BEFORE_THE_FILING_MARK = re.compile(rf"(?:[{OTHER_BLANKS}]{_UNSEEN}| [{INVISIBLE}]++)(?=@)")
# WinIBW's screen turns italics on and off around an expansion.
_SCREEN_STYLE = re.compile("\x1b[A-Z]([^\x1b\n\x1e]*+)\x1b[A-Z]")


def with_plain_tag(line: str) -> str:
    """The line with plain characters from its start to the blank after its tag."""
    if line[:9].isascii():
        return line
    lead = _LEAD.match(line)
    assert lead
    return with_plain_characters(lead[0]) + line[lead.end() :]


def with_plain_codes(line: str) -> str:
    """A line of PICA Plain with nothing invisible in its `$a`."""
    return _IN_A_PLAIN_SIGN.sub("", line)


def with_plain_marks(text: str) -> str:
    """Mends the control characters that stay inside a value: `--Abvz--` and ` @`."""
    return with_plain_filing_mark(_RECORD_TYPE.sub(lambda mark: f"--{with_plain_characters(mark[1])}--", text))


def with_plain_filing_mark(text: str) -> str:
    return _BEFORE_THE_FILING_MARK.sub(" ", text) if "@" in text else text


def with_plain_expansion(text: str) -> str:
    """Also mends the marks that part an expansion into creator and title."""
    return _MARK_IN_AN_EXPANSION.sub(lambda mark: with_plain_characters(mark[0]), with_plain_marks(text))


def without_screen_styles(text: str) -> str:
    return _SCREEN_STYLE.sub(r"\1", text)


class PlainCopy:
    """The content of a PICA3 field in plain characters, for the grammar, and the way back to its text as typed."""

    def __init__(self, original: str) -> None:
        self._original = original
        copy = with_plain_characters(original)
        self.text = copy.strip(" ")
        visible = [position for position, character in enumerate(original) if character not in INVISIBLE]
        self._positions = [-1, *visible, len(original)]
        self._offset = len(copy) - len(copy.lstrip(" "))

    def position_in_original(self, position: int) -> int:
        return self._positions[self._offset + position + 1]

    def as_typed(self, subfields: Iterable[Subfield]) -> Iterator[Subfield]:
        """Each value with its own characters, and with the invisible ones that touch it."""
        end = 0
        for code, value in subfields:
            start = self.text.find(value, end)
            if start < 0:
                start = self.text.find(value)
            if value and start >= 0:
                end = start + len(value)
                value = self._original[self.position_in_original(start - 1) + 1 : self.position_in_original(end)]
            yield code, value
