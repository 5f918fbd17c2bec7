"""Finds a sign that a grammar has read as text, because it is repeated, unknown to the field or out of place.

PICA3 cannot mark a `$` as text. So only its neighbours tell a sign from a price, a name or a formula.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.directory import Entry

from .patterns import EVIDENT_IDN, any_of
from .regular_field import STRAY_TEXT

# A sign is typed straight after the value before it. A `$` after a blank, or within an address, starts a word.
_DOLLAR_AFTER_TEXT = r"\$(?<![\s/=&?(_$-]\$)"
_CAPITAL = "[^\\W\\d_a-zß-ÿ]"
_LOOKS_LIKE_A_SIGN = (
    rf"\$[a-z](?={_CAPITAL}|\d)",  # $dZusatz, $f1990
    rf"\$[A-Z](?={_CAPITAL}[a-zß-ÿ]|\d)",  # $BVerfasser, $X1234-5679, but not A$AP
    rf"{_DOLLAR_AFTER_TEXT}[A-Za-z](?=[a-zß-ÿ]{{3}}|[(\[\"„@])",  # Priel$deine Skizze, but not Ke$ha
    rf"{_DOLLAR_AFTER_TEXT}(?<![A-Z]\$)[A-Z](?=\w)",  # 610$Em, 0815$CZDB
    rf"{_DOLLAR_AFTER_TEXT}(?<![A-Z]\$)\d(?=[a-z]{{3}})",  # Alt$4aut, but not US$5
)
_LINK_AS_IN_PICA_PLUS = r"\$9(?=\d{8,9}[\dX]\b)"
_WHOLE_LINK = f"!{EVIDENT_IDN}!"
# `f#` or `|f|`, at either end of a value.
_DIRECTION = r"^ *[fsz]#|(?<!\w)[fsz]#$|^ *\|[fsz]\||\|[fsz]\|$"
_SORT_KEY = r"^#\d[\w ]*#|#\d[\w ]*#$"


class StraySign(NamedTuple):
    position: int
    """The index in the content, counted from 0."""
    expected: str


class StraySigns:
    """Looks through the subfields that a line of one field was read as."""

    def __init__(self, entry: Entry) -> None:
        dollar_signs = [sign for sign in entry.inner_signs if sign.is_dollar]
        self._own_marks = {sign.before for sign in dollar_signs}
        self._single_signs = {sign.code: sign for sign in dollar_signs if not sign.repeat}
        # What stands between two marks, as in `{...}`, is meant as text.
        self._searched_codes = {sign.code for sign in entry.signs if not sign.after} | {STRAY_TEXT.code}
        self._links_to_a_title = entry.grammar is not None

        patterns = list(_LOOKS_LIKE_A_SIGN)
        if any(sign.code == LINK for sign in entry.signs):
            patterns += [_WHOLE_LINK, _LINK_AS_IN_PICA_PLUS]
        if self._links_to_a_title:
            patterns += [_DIRECTION, _SORT_KEY]
        own_codes = any_of(re.escape(mark[1:]) for mark in sorted(self._own_marks))
        self._in_text = f"(?P<stray>{any_of(patterns)}|{_DOLLAR_AFTER_TEXT}(?:{own_codes})(?=.))"
        expansion = entry.expansion_sign
        targets_signs = expansion.targets_signs if expansion else None
        self._in_expansion = f"{targets_signs or '.+'}|(?P<stray>{any_of(patterns)})"

    def find(self, content: str, subfields: Sequence[Subfield]) -> StraySign | None:
        """Returns the first sign in the content that is repeated, unknown or out of place, if there is one."""
        used_codes: set[str] = set()
        for code, value, start in _with_positions(subfields, content):
            if self._links_to_a_title and code in used_codes and code in self._single_signs:
                mark = self._single_signs[code].before
                return StraySign(max(content.rfind(mark, 0, start), 0), _no_second(mark))
            used_codes.add(code)
            if stray := self._find_in_value(code, value):
                return StraySign(start + stray.start(), self._expected(stray[0].strip(), used_codes))
        return None

    def _find_in_value(self, code: str, value: str) -> re.Match[str] | None:
        if code not in self._searched_codes or not may_hold_a_sign(value):
            return None
        pattern = self._in_expansion if code == EXPANSION else self._in_text
        return next((match for match in re.finditer(pattern, value) if match["stray"]), None)

    def _expected(self, mark: str, used_codes: set[str]) -> str:
        """Returns what the finding says of a mark that was read as text."""
        if any(sign.before == mark and code in used_codes for code, sign in self._single_signs.items()):
            return _no_second(mark)
        if mark.startswith("$") and mark not in self._own_marks:
            return f'no "{mark}", since this field has no such sign and reads it as text'
        return f'no "{mark}" at this place, where it is read as text'


def may_hold_a_sign(text: str) -> bool:
    """Tells whether a text has a character that a stray sign needs. Most have none, and need no closer look."""
    return "$" in text or "!" in text or "#" in text or "|" in text


def _no_second(mark: str) -> str:
    return f'no second "{mark}", since this subfield cannot be repeated'


def _with_positions(subfields: Sequence[Subfield], content: str) -> Iterator[tuple[str, str, int]]:
    """Yields the code and value of each subfield, and the index at which the value starts in the content."""
    end = 0
    for code, value in subfields:
        start = max(content.find(value, end), end)
        end = start + len(value)
        yield code, value, start
