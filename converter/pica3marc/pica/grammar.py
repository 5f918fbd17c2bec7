"""The pyparsing grammar of one PICA3 field, generated from its entry in the field directory.

A field is its opening signs, in a fixed order, and then text that the other signs cut into subfields.
The grammar is one anchored `Regex`, because a tree of small elements is ten times slower. No pattern
looks past the next sign of its own kind, which keeps every grammar linear.
"""

import re
from typing import Any

import pyparsing as pp

from pica3marc_mappings.script_prefix import END, take_prefix
from pica3marc_mappings.syntax import EXPANSION, LINK, Entry, Sign, Subfield

from .frames import BLANKS

_WORD_WITH_DOLLAR = re.compile(r"\$[a-z](?!urn:|doi|http)[a-zäöü]").match
UNSIGNED = Sign("a", "…", "text before the first sign of a field that has no unsigned text")


class FieldGrammar(pp.Regex):
    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.opening = [sign for sign in entry.signs if sign.opens]
        self.expansion = next((sign for sign in entry.signs if sign.code == EXPANSION), None)
        self.unsigned = next((s for s in entry.signs if s.bare and s is not self.expansion), UNSIGNED)
        self.inner = [sign for sign in entry.signs if not sign.opens and not sign.bare]
        super().__init__(self._opening_pattern() + "(.*)", flags=re.DOTALL, as_match=True)
        self.leave_whitespace().parse_with_tabs().set_name(entry.label)
        by_pattern: dict[str, list[Sign]] = {}
        for sign in sorted(self.inner, key=lambda sign: -len(sign.before)):
            by_pattern.setdefault(self._inner_pattern(sign), []).append(sign)
        self._candidates = [[], *by_pattern.values()]
        self._next_sign = re.compile("|".join(by_pattern), re.DOTALL).search if by_pattern else None
        starts = (re.escape(sign.before) or f".*?{re.escape(sign.after)}" for sign in self.opening)
        self._may_open = re.compile("|".join(starts) or "(?!)", re.DOTALL).match
        unbroken = self.expansion.pattern if self.expansion else None
        self._unbroken_start = re.compile(unbroken or "", re.DOTALL).match

    def read(self, content: str) -> tuple[tuple[Subfield, ...], str]:
        """The subfields of a line's content, which has no blanks at its ends, and what is wrong with it."""
        if END not in content and not content.startswith(("$T", "$U")):
            return self._subfields(content), ""
        prefix = take_prefix(content, has_own_t=any(sign.before == "$T" for sign in self.entry.signs))
        return prefix.subfields + self._subfields(prefix.rest), prefix.fault

    def _subfields(self, content: str) -> tuple[Subfield, ...]:
        # Half of all lines hold no sign at all, and starting the parser would cost more than they do.
        if not self._may_open(content) and not (self._next_sign and self._next_sign(" " + content)):
            return ((self.unsigned.code, content),) if content else ()
        parsed: tuple[Subfield, ...] = self.parse_string(content)[0]
        return parsed

    def _opening_pattern(self) -> str:
        pattern, link_group = "", 0
        for group, sign in enumerate(self.opening, 1):
            value = ".*?" if sign.pattern is None else sign.pattern
            # After a blank, "(...)" is text: that is how a price that starts with a bracket is typed.
            gap = " *+" if sign.before and not sign.blank_after else ""
            one = f"(?:{gap}{re.escape(sign.before)}({value}){re.escape(sign.after)})?"
            pattern += f"(?({link_group})|{one})" if link_group else one
            if sign.code == LINK and self.expansion:
                link_group = group
        return pattern

    def _inner_pattern(self, sign: Sign) -> str:
        """The pattern has one group: the value if the sign encloses it, else an empty one."""
        before, after = _mark(sign.before), re.escape(sign.after)
        if not sign.after or sign.then == "":
            return f"{before}{sign.pattern or ''}()"
        value = sign.pattern or f"(?:(?!{re.escape(sign.before.strip())}|{after}).)*+"
        if sign.code == LINK:
            return f"{before}({value}){after}"
        # Brackets in the middle of a text are no sign.
        others = "|".join(dict.fromkeys(re.escape(other.before.strip()) for other in self.inner))
        return f"{before}({value}){after}(?= *+(?:$|{others}))"

    def postParse(self, instring: str, loc: int, tokenlist: Any) -> list[tuple[Subfield, ...]]:
        *opened, rest = tokenlist.groups()
        found: list[Subfield] = []
        current = self.unsigned
        if any(opened):
            for sign, value in zip(self.opening, opened, strict=True):
                if value is not None:
                    _keep(found, sign, value)
                    if sign.code == LINK and self.expansion:
                        current = self.expansion
        # A sign that starts with a blank may open the text.
        text = " " + rest
        if self._next_sign and self._next_sign(text):
            self._split(text, current, found)
        else:
            _keep(found, current, rest)
        return [tuple(found)]

    def _split(self, text: str, current: Sign, found: list[Subfield]) -> None:
        assert self._next_sign
        start, position = 1, 0
        if current is self.expansion and (unbroken := self._unbroken_start(text, 1)) and unbroken[0]:
            position = unbroken.end()
        seen = {code for code, _ in found}
        while match := self._next_sign(text, position):
            is_bare_link = current is self.expansion and match.start() <= start
            previous, enders = (LINK, None) if is_bare_link else (current.code, current.then)
            group = match.lastindex or 0
            for sign in self._candidates[group]:
                if (
                    (enders is None or sign.code in enders)
                    and (sign.follows is None or previous in sign.follows)
                    and (sign.repeat or sign.code not in seen)
                    and (sign.then != "" or text.endswith(sign.after))
                    and not (previous == EXPANSION and self.entry.shows_type and _WORD_WITH_DOLLAR(text, match.start()))
                ):
                    break
            else:
                position = match.start() + max(len(sign.before.rstrip()), 1)
                continue
            if _keep(found, current, text[start : match.start()]):
                seen.add(current.code)
            seen.add(sign.code)
            current, start, position = sign, match.end(), match.end()
            if sign.then == "":
                text = text.removesuffix(sign.after)
                break
            if sign.after:
                _keep(found, sign, match[group])
                if sign.code == LINK and self.expansion:
                    current = self.expansion
                    position = unbroken.end() if (unbroken := self._unbroken_start(text, start)) else position
        _keep(found, current, text[start:])


def _keep(found: list[Subfield], sign: Sign, value: str) -> bool:
    if not sign.verbatim:
        value = value.strip(BLANKS)
    if value or sign.flag:
        found.append((sign.code, value))
    return bool(value)


def _mark(before: str) -> str:
    """A closing blank is not consumed, since the next sign may share it: ` : / `."""
    core = before.strip()
    if not core:
        return "(?<=[^ ]) "
    if not before.endswith(" "):
        return re.escape(before)
    # Blanks at the end of a line are lost, but ISBD punctuation there is still a sign.
    may_dangle = before.startswith(" ") and core in (":", "/", ";", "=")
    return re.escape(before[:-1]) + ("(?= |$)" if may_dangle else "(?= )")
