"""The grammar of a regular PICA3 field, generated from its entry in the field directory.

A field is its opening signs, in a fixed order, and then text that the inner signs cut into subfields. The grammar is
one token, because a tree of small elements is several times slower. No pattern looks past the next sign of its own
kind, which keeps it linear.
"""

import re

import pyparsing as pp

from pica3marc_mappings.elements import closed, mark, subfield
from pica3marc_mappings.syntax import EXPANSION, LINK, Entry, Sign, Subfield

UNSIGNED = Sign("a", "…", "text before the first sign of a field that has no unsigned text")


class RegularGrammar(pp.Token):
    def __init__(self, entry: Entry) -> None:
        super().__init__()
        self.leave_whitespace().parse_with_tabs().set_name(entry.label)
        self.opening = [sign for sign in entry.signs if sign.opens]
        self.inner = entry.inner_signs
        self.expansion = next((sign for sign in entry.signs if sign.code == EXPANSION), None)
        self.unsigned = next((sign for sign in entry.signs if sign.bare and sign is not self.expansion), UNSIGNED)
        self._match_opening = re.compile(self._opening_pattern(), re.DOTALL).match
        starts = (re.escape(sign.before) or f".*?{re.escape(sign.after)}" for sign in self.opening)
        self._may_open = re.compile("|".join(starts) or "(?!)", re.DOTALL).match
        by_pattern: dict[str, list[Sign]] = {}
        for sign in sorted(self.inner, key=lambda sign: -len(sign.before)):
            by_pattern.setdefault(self._inner_pattern(sign), []).append(sign)
        self._signs_by_group = dict(enumerate(by_pattern.values(), 1))
        self._find_mark = re.compile("|".join(by_pattern) or "(?!)", re.DOTALL).search

    def _opening_pattern(self) -> str:
        """One group for each opening sign. None is tried after a link, since the expansion starts there."""
        pattern, link_group = "", 0
        for group, sign in enumerate(self.opening, 1):
            value = ".*?" if sign.pattern is None else sign.pattern
            # After a blank, "(...)" is text: that is how a price that starts with a bracket is typed.
            gap = " *+" if sign.before and not sign.blank_after else ""
            optional = f"(?:{gap}{re.escape(sign.before)}({value}){re.escape(sign.after)})?"
            pattern += f"(?({link_group})|{optional})" if link_group else optional
            if sign.code == LINK and self.expansion:
                link_group = group
        return pattern

    def _inner_pattern(self, sign: Sign) -> str:
        """The pattern has one group: the value if the sign encloses it, else an empty one."""
        return closed(sign, self.inner) if sign.after else f"{mark(sign)}{sign.pattern or ''}()"

    def subfields(self, content: str) -> tuple[Subfield, ...]:
        """The subfields of a line's content, which has no blanks at its ends."""
        # Half of all lines hold no sign at all.
        if not self._may_open(content) and not self._find_mark(" " + content):
            return ((self.unsigned.code, content),) if content else ()
        # A lone token needs nothing of what `parse_string` sets up, and that would cost more than the parse.
        return tuple(self.parseImpl(content, 0)[1])

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[Subfield]]:
        found: list[Subfield] = []
        current = self.unsigned
        opened = self._match_opening(instring, loc)
        assert opened  # Every opening sign is optional.
        if opened.lastindex:
            for group, sign in enumerate(self.opening, 1):
                if (value := opened[group]) is not None:
                    found += subfield(sign, value)
                    current = self._after(sign, current)
        # A sign that starts with a blank may open the text.
        text = " " + instring[opened.end() :]
        if self._find_mark(text):
            self._cut(text, current, found)
        else:
            found += subfield(current, text[1:])
        return len(instring), found

    def _after(self, closed: Sign, otherwise: Sign) -> Sign:
        """Whose is the text that follows a closed sign."""
        return self.expansion if closed.code == LINK and self.expansion else otherwise

    def _cut(self, text: str, current: Sign, found: list[Subfield]) -> None:
        """Walks from mark to mark. The text from `start` on is the value of `current`, until a mark is a sign."""
        start, position = 1, 0
        used = {code for code, _ in found}
        while match := self._find_mark(text, position):
            candidates = self._signs_by_group[match.lastindex or 0]
            sign = self._sign_among(candidates, current, used, is_empty=match.start() <= start)
            if sign is None:
                position = match.start() + max(len(candidates[0].before.rstrip()), 1)
                continue
            if value := subfield(current, text[start : match.start()]):
                found += value
                used.add(current.code)
            used.add(sign.code)
            start = position = match.end()
            current = self._after(sign, sign)
            if sign.after:
                found += subfield(sign, match[match.lastindex or 0])
        found += subfield(current, text[start:])

    def _sign_among(self, candidates: list[Sign], current: Sign, used: set[str], *, is_empty: bool) -> Sign | None:
        """The first that may stand here. Straight after a link with no expansion, any may."""
        is_bare_link = is_empty and current is self.expansion
        previous, enders = (LINK, None) if is_bare_link else (current.code, current.then)
        for sign in candidates:
            is_again = sign.code in used or (sign.code == current.code and not is_empty)
            is_free = enders is None and sign.follows is None
            if (not is_again or sign.repeat or sign.firm) and (is_free or sign.may_follow(previous, enders)):
                return sign
        return None
