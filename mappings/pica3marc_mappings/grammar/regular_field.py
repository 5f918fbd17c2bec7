"""The grammar of a regular PICA3 field, generated from its entry in the field directory.

A field is its opening signs, in a fixed order, and then text that the inner signs cut into subfields. The grammar is
one token, because a tree of small elements is several times slower. No pattern looks past the next sign of its own
kind, which keeps it linear.
"""

import re

import pyparsing as pp

from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign

from .elements import closed, mark, subfield

UNSIGNED = Sign("a", "…", "text before the first sign of a field that has no unsigned text")
_NOWHERE = r"\A(?!)"  # With the anchor, a search gives up at once.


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
        self._may_open = re.compile("|".join(starts) or _NOWHERE, re.DOTALL).match
        by_pattern: dict[str, list[Sign]] = {}
        for sign in sorted(self.inner, key=lambda sign: -len(sign.before)):
            by_pattern.setdefault(self._inner_pattern(sign), []).append(sign)
        self._signs_by_group = dict(enumerate(by_pattern.values(), 1))
        self._find_mark = re.compile("|".join(by_pattern) or _NOWHERE, re.DOTALL).search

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
        if self._may_open(content):
            # A lone token needs nothing of what `parse_string` sets up, and that would cost more than the parse.
            return tuple(self.parseImpl(content, 0)[1])
        # A sign that starts with a blank may open the text.
        if first_mark := self._find_mark(" " + content):
            return tuple(self._cut(first_mark, self.unsigned, []))
        return ((self.unsigned.code, content),) if content else ()

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[Subfield]]:
        found: list[Subfield] = []
        current = self.unsigned
        opened = self._match_opening(instring, loc)
        assert opened  # Every opening sign is optional.
        for group in range(opened.lastindex or 0):
            if (value := opened[group + 1]) is not None:
                found += subfield(self.opening[group], value)
                current = self._after(self.opening[group], current)
        rest = instring[opened.end() :]
        first_mark = self._find_mark(" " + rest)
        return len(instring), self._cut(first_mark, current, found) if first_mark else found + subfield(current, rest)

    def _after(self, closed: Sign, otherwise: Sign) -> Sign:
        """Whose is the text that follows a closed sign."""
        return self.expansion if closed.code == LINK and self.expansion else otherwise

    def _cut(self, first_mark: re.Match[str], current: Sign, found: list[Subfield]) -> list[Subfield]:
        """Walks from mark to mark. The text from `start` on is the value of `current`, until a mark is a sign."""
        match: re.Match[str] | None = first_mark
        text, start, used = first_mark.string, 1, set(dict(found))
        while match:
            group, mark_start = match.lastindex or 0, match.start()
            candidates = self._signs_by_group[group]
            sign = self._sign_among(candidates, current, used, mark_start <= start)
            if sign is None:
                match = self._find_mark(text, mark_start + max(len(candidates[0].before.rstrip()), 1))
                continue
            if value := subfield(current, text[start:mark_start]):
                found += value
                used.add(current.code)
            used.add(sign.code)
            start, current = match.end(), self._after(sign, sign)
            if sign.after:
                found += subfield(sign, match[group])
            match = self._find_mark(text, start)
        return found + subfield(current, text[start:])

    def _sign_among(self, candidates: list[Sign], current: Sign, used: set[str], is_empty: bool) -> Sign | None:
        """The first that may stand here. Straight after a link with no expansion, any may."""
        is_bare_link = is_empty and current is self.expansion
        previous, enders = (LINK, None) if is_bare_link else (current.code, current.then)
        for sign in candidates:
            is_again = sign.code in used or (sign.code == current.code and not is_empty)
            is_free = enders is None and sign.follows is None
            if (not is_again or sign.repeat or sign.firm) and (is_free or sign.may_follow(previous, enders)):
                return sign
        return None
