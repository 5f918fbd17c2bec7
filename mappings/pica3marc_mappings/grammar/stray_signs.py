"""Finds a sign that a grammar has read as text, because it is repeated, unknown to the field or out of place.

PICA3 cannot mark a `$` as text. So only its neighbours tell a sign from a price, a name or a formula.
The opposite fault is a word whose `$` was read as a sign. It can be recognised only in a word of capitals: `A$AP`.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.directory import Entry

from .patterns import EVIDENT_IDN, any_of, escaped_marks
from .regular_field import STRAY_TEXT

# A sign is typed straight after the value before it. A `$` after a blank, or within an address, starts a word.
_DOLLAR_AFTER_TEXT = r"\$(?<![\s/=&?(_$-]\$)"
_CAPITAL = "[^\\W\\d_a-zß-ÿ]"
_LOOKS_LIKE_A_SIGN = (
    rf"\$[a-z](?={_CAPITAL}|\d)",  # $dZusatz, $f1990
    rf"\$[A-Z](?={_CAPITAL}[a-zß-ÿ]|\d)(?<!\s\$[AC])",  # $BVerfasser, $X1234-5679, but not A$AP or $A20
    rf"{_DOLLAR_AFTER_TEXT}[A-Za-z](?=[a-zß-ÿ]{{3}}|[(\[\"„@])",  # Priel$deine Skizze, but not Ke$ha
    rf"{_DOLLAR_AFTER_TEXT}(?<![A-Z]\$)[A-Z](?=\w)",  # 610$Em, 0815$CZDB
    rf"{_DOLLAR_AFTER_TEXT}(?<![A-Z]\$)\d(?=[a-z]{{3}})",  # Alt$4aut, but not US$5
)
# A related title is typed with many `$` signs, so there a sign is more likely than a name such as Ke$ha.
_ANY_SIGN_AFTER_TEXT = rf"{_DOLLAR_AFTER_TEXT}(?:[a-z]|(?<![A-Z]\$)[A-Z\d])"
_LINK_AS_IN_PICA_PLUS = r"\$9(?=\d{8,9}[\dX]\b)"
_WHOLE_LINK = f"!{EVIDENT_IDN}!"
# `f#` or `|f|`, at either end of a lead-in.
_DIRECTION = r"^ *[fsz]#|[fsz]#$|^ *\|[fsz]\||\|[fsz]\|$"
_SORT_KEY = r"^#\d[\w ]*#|#\d[\w ]*#$"
# A$AP or U$A. A real sign has a longer value, and hardly ever follows a word of capitals.
_CAPITALS_WITH_DOLLAR = re.compile(r"(?<![\w$-])[A-Z]++(?P<mark>\$[A-Z])[A-Z]?(?=[ ,;:$]|\.?$)")


class StraySign(NamedTuple):
    position: int
    """The index in the content, counted from 0."""
    expected: str


class StraySigns:
    """Searches the parsed subfields of one kind of field for signs that were read as text."""

    def __init__(self, entry: Entry) -> None:
        dollar_signs = [sign for sign in entry.inner_signs if sign.is_dollar]
        self._own_marks = {sign.before for sign in dollar_signs}
        self._single_signs = {sign.code: sign for sign in dollar_signs if not sign.repeat}
        self._links_to_a_title = entry.grammar is not None
        # What stands between two marks, as in `{...}`, is meant as text.
        searched_signs = [sign for sign in (STRAY_TEXT, *entry.signs) if not sign.after]
        self._searched_codes = {sign.code for sign in searched_signs}
        self._entry = entry
        self._patterns: dict[str, re.Pattern[str]] = {}
        """The pattern for each searched code, compiled on first use."""

    def find(self, content: str, subfields: Sequence[Subfield]) -> StraySign | None:
        """Returns the first sign in the content that is repeated, unknown or out of place, if there is one."""
        used_codes: set[str] = set()
        for position, (code, value) in enumerate(subfields):
            if self._links_to_a_title and code in used_codes and code in self._single_signs:
                mark = self._single_signs[code].before
                start = _start_of_value(subfields, position, content)
                return StraySign(max(content.rfind(mark, 0, start), 0), _no_second(mark))
            used_codes.add(code)
            if code in self._searched_codes and may_hold_a_sign(value) and (stray := self._find_in_value(code, value)):
                start = _start_of_value(subfields, position, content)
                return StraySign(start + stray.start(), self._expected(stray[0].strip(), used_codes))
        return None

    def find_cut_word(self, content: str, subfields: Sequence[Subfield]) -> StraySign | None:
        """Returns the first `$` within a word of capitals that was read as a sign, if there is one."""
        if "$" not in content:
            return None
        for word in _CAPITALS_WITH_DOLLAR.finditer(content):
            if word["mark"] in self._own_marks:
                is_still_whole = any(word[0] in value for _, value in subfields)
                expected = f'no "{word["mark"]}" within a word, since it starts a subfield and cuts the word'
                return None if is_still_whole else StraySign(word.start("mark"), expected)
        return None

    def _find_in_value(self, code: str, value: str) -> re.Match[str] | None:
        if code not in self._patterns:
            self._patterns[code] = re.compile(_pattern_for(code, self._entry))
        return next((match for match in self._patterns[code].finditer(value) if match["stray"]), None)

    def _expected(self, mark: str, used_codes: set[str]) -> str:
        """Returns what the finding says of a mark that was read as text."""
        if any(sign.before == mark and code in used_codes for code, sign in self._single_signs.items()):
            return _no_second(mark)
        if mark.startswith("$") and mark not in self._own_marks:
            return f'no "{mark}", since it is not a control character of this field and is read as text'
        return f'no "{mark}" at this place, where it is read as text'


def _pattern_for(code: str, entry: Entry) -> str:
    """Returns a pattern for the values with this code. Its group `stray` matches a sign that should not be there."""
    patterns = list(_LOOKS_LIKE_A_SIGN)
    if any(sign.code == LINK for sign in entry.signs):
        patterns += [_WHOLE_LINK, _LINK_AS_IN_PICA_PLUS]
    if entry.grammar:
        patterns += _patterns_of_a_title_link(code, entry)
    if code == EXPANSION and entry.expansion_sign:
        passed_over = entry.expansion_sign.targets_signs or ".+"
        return f"{passed_over}|(?P<stray>{any_of(patterns)})"
    own_codes = any_of(re.escape(sign.before[1:]) for sign in entry.inner_signs if sign.is_dollar)
    patterns.append(f"{_DOLLAR_AFTER_TEXT}(?:{own_codes})(?=.)")
    return f"(?P<stray>{any_of(patterns)})"


def _patterns_of_a_title_link(code: str, entry: Entry) -> list[str]:
    """Returns the further patterns for a field that has a composed grammar."""
    patterns = [_SORT_KEY]
    for sign in entry.inner_signs:
        is_in_brackets = sign.after and sign.code != LINK and not sign.before.startswith(" ")
        if is_in_brackets:  # `{...}` or `*Abt. 1*`, at the end of a value that it may not follow
            before, after = escaped_marks(sign)
            patterns.append(f"{before}[^{before}{after}]+{after}$")
    # Only a link to a related title can have text before its IDN.
    if any(sign.code == LINK for sign in entry.inner_signs):
        patterns.append(_ANY_SIGN_AFTER_TEXT)
        if entry.unsigned_sign and entry.unsigned_sign.code == code:
            patterns.append(_DIRECTION)
    return patterns


def may_hold_a_sign(text: str) -> bool:
    """Tells whether a text has a character that a stray sign needs. Most have none, and need no closer look."""
    return "$" in text or "!" in text or "#" in text or "|" in text or text.endswith(("}", "*"))


def _no_second(mark: str) -> str:
    return f'no second "{mark}", since this subfield cannot be repeated'


def _start_of_value(subfields: Sequence[Subfield], position: int, content: str) -> int:
    """Returns the index in the content at which the value of the subfield at this position starts."""
    start = end = 0
    for _, value in subfields[: position + 1]:
        start = max(content.find(value, end), end)
        end = start + len(value)
    return start
