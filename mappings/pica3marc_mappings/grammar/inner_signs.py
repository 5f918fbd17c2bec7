"""The pyparsing element that cuts the text of a regular field at its inner signs.

Stock elements cannot do this, because whether a mark is a sign depends on the subfields that the line has had so far.
In `Hefte ; A ; 2`, the second ` ; ` is text if its subfield cannot repeat.
"""

import re
from collections.abc import Iterable

import pyparsing as pp

from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign

from .elements import subfields_for
from .patterns import enclosed_value, opening_mark

_NOWHERE = r"\A(?!)"  # With the anchor, a search gives up at once.
_LEADING_BLANK = " "
"""It is put before the text, so that a sign such as ` : ` can stand at its very start."""


class InnerMarks:
    """Finds the marks of a field's inner signs.

    No pattern looks past the next mark of its own kind, which keeps the time linear.
    """

    def __init__(self, entry: Entry) -> None:
        signs = entry.inner_signs
        self._text_within = {sign: entry.punctuation_within(sign) for sign in signs if sign.is_dollar}
        signs_by_pattern: dict[str, list[Sign]] = {}
        longest_mark_first = sorted(signs, key=lambda sign: -len(sign.before))
        for sign in longest_mark_first:
            # Each pattern has one group, so that the number of the group tells which pattern has matched.
            pattern = enclosed_value(sign, signs) if sign.after else f"{opening_mark(sign)}{sign.pattern or ''}()"
            signs_by_pattern.setdefault(pattern, []).append(sign)
        self._signs_by_group: dict[int | None, list[Sign]] = dict(enumerate(signs_by_pattern.values(), 1))
        self.pattern = re.compile("|".join(signs_by_pattern) or _NOWHERE, re.DOTALL)
        """Finds a mark. The methods below tell what a match means."""

    def occur_in(self, text: str) -> bool:
        return self.pattern.search(_LEADING_BLANK + text) is not None

    def signs_at(self, mark: re.Match[str], current: Sign) -> list[Sign]:
        """Returns the signs that have the form of a mark, except those that are text in the value of `current`."""
        signs = self._signs_by_group[mark.lastindex]
        if not current.is_dollar:
            return signs
        signs = [sign for sign in signs if sign not in self._text_within[current]]
        if signs and signs[0].flag and not signs[0].is_dollar and self._text_follows(mark):
            return []  # Such a sign has no value. So `; ` is a gap in `$j1990; $j1995`, but text in `$e1; 3`.
        return signs

    def value_within(self, mark: re.Match[str]) -> str:
        """Returns the text between the opening and the closing mark, for a sign that has both."""
        assert mark.lastindex
        return mark[mark.lastindex]

    def end_of_punctuation(self, mark: re.Match[str]) -> int:
        """Returns where the search goes on if a mark is only text. A blank at its end may still start the next mark."""
        sign = self._signs_by_group[mark.lastindex][0]
        return mark.start() + max(len(sign.before.rstrip()), 1)

    def _text_follows(self, mark: re.Match[str]) -> bool:
        """Tells whether more than blanks stand between a mark and the next one, or the end."""
        text = mark.string
        next_mark = self.pattern.search(text, mark.end())
        end = next_mark.start() if next_mark else len(text)
        return bool(text[mark.end() : end].strip())


class InnerSigns(pp.ParseElementEnhance):
    """Matches `opening` and then all the remaining text, which it cuts at the inner signs. Gives `(code, value)`.

    `opening` gives the subfields of the opening signs. The text before the first inner sign belongs to `unsigned`, and
    the text after a link to `expansion`.
    """

    def __init__(self, opening: pp.ParserElement, marks: InnerMarks, unsigned: Sign, expansion: Sign | None) -> None:
        super().__init__(opening)
        self._marks = marks
        self._unsigned = unsigned
        self._expansion = expansion

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[Subfield]]:
        end_of_opening, opening = super().parseImpl(instring, loc, do_actions)  # type: ignore[no-untyped-call]
        return len(instring), self._cut(instring[end_of_opening:], opening)

    def _cut(self, text: str, opening: Iterable[Subfield]) -> list[Subfield]:
        """Returns the subfields that the opening signs have given, and then those of the text after them."""
        subfields = list(opening)
        used_codes = {code for code, _ in subfields}
        current = self._expansion if LINK in used_codes and self._expansion else self._unsigned
        # The text is the value of `current`, until a mark turns out to be a sign.
        text = _LEADING_BLANK + text
        value_start = len(_LEADING_BLANK)
        search_start = 0
        while mark := self._marks.pattern.search(text, search_start):
            value = text[value_start : mark.start()]
            candidates = self._marks.signs_at(mark, current)
            sign = self._choose_sign(candidates, current, used_codes, is_empty=not value)
            if sign is None:
                search_start = self._marks.end_of_punctuation(mark)
                continue
            if ended := subfields_for(current, value):
                subfields += ended
                used_codes.add(current.code)
            used_codes.add(sign.code)
            if sign.after:
                subfields += subfields_for(sign, self._marks.value_within(mark))
            current = self._expansion if sign.code == LINK and self._expansion else sign
            value_start = search_start = mark.end()
        return subfields + subfields_for(current, text[value_start:])

    def _choose_sign(
        self, candidates: list[Sign], current: Sign, used_codes: set[str], *, is_empty: bool
    ) -> Sign | None:
        """Returns the first candidate that may end the value of `current`. `is_empty` tells if that has no text yet."""
        previous_code = current.code
        allowed_codes = current.then
        if is_empty and current is self._expansion:
            # Straight after a link there is no expansion whose text needs to be protected.
            previous_code = LINK
            allowed_codes = None
        for sign in candidates:
            is_repeated = sign.code in used_codes or (sign.code == current.code and not is_empty)
            is_text = is_repeated and not sign.repeat and not sign.firm
            if not is_text and sign.may_follow(previous_code, allowed_codes):
                return sign
        return None
