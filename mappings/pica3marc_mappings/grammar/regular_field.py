"""The grammar of a regular PICA3 field, generated from its entry in the field directory.

A field is its opening signs, in a fixed order, and then text that the inner signs cut into subfields. In
`|a|Werke : Auswahl / Alt`, `|a|` is an opening sign, and ` : ` and ` / ` are inner signs.
"""

import re
from functools import cached_property

import pyparsing as pp
from pyparsing import Empty, FollowedBy, Opt, Regex

from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign

from .elements import keep_whitespace
from .inner_signs import InnerMarks, InnerSigns
from .patterns import any_of

STRAY_TEXT = Sign("a", "…", "text before the first sign of a field that has no unsigned text")
"""Takes the place of a field's unsigned text if its entry has none, so that such text is not lost."""


class RegularGrammar:
    """Reads the content of a field by its signs alone. It accepts any text."""

    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        self._unsigned = entry.unsigned_sign or STRAY_TEXT
        self._opening_mark = re.compile(any_of(map(_first_mark, entry.opening_signs)), re.DOTALL)
        self._inner_marks = InnerMarks(entry.inner_signs)

    def parse(self, content: str) -> tuple[Subfield, ...]:
        """Returns the subfields of a line's content, which has no blanks at its ends."""
        if self._opening_mark.match(content) or self._inner_marks.occur_in(content):
            return tuple(self._grammar.parse_string(content))
        # Most fields have no control character, and so there is nothing to parse.
        return ((self._unsigned.code, content),) if content else ()

    @cached_property
    def _grammar(self) -> pp.ParserElement:
        if self._entry.opening_signs:
            # One look ahead spares most lines the attempt at each opening sign.
            opening: pp.ParserElement = Opt(FollowedBy(Regex(self._opening_mark)) + _opening_signs(self._entry))
        else:
            opening = Empty()
        return keep_whitespace(InnerSigns(opening, self._inner_marks, self._unsigned, self._entry.expansion_sign))


def _first_mark(sign: Sign) -> str:
    """Returns a pattern for the opening mark of a sign. For a sign such as `…#`, it reaches to the closing mark."""
    return re.escape(sign.before) or f".*?{re.escape(sign.after)}"


def _opening_signs(entry: Entry) -> pp.ParserElement:
    """Returns an element for the opening signs of a field, in their order. Each is optional."""
    later_signs: pp.ParserElement = Empty()
    for sign in reversed(entry.opening_signs):
        if sign.code == LINK and entry.expansion_sign:
            # No other opening sign follows a link, since the expansion starts there.
            later_signs = _opening_sign(sign) | later_signs
        else:
            later_signs = Opt(_opening_sign(sign)) + later_signs
    return later_signs


def _opening_sign(sign: Sign) -> pp.ParserElement:
    """Returns an element for one opening sign with its marks. It gives `(sign, value)`."""

    def to_sign_and_value(_text: str, _start: int, tokens: pp.ParseResults) -> list[tuple[Sign, str]]:
        return [(sign, tokens["value"])]

    # After a blank, "(...)" is text: that is how a price that starts with a bracket is typed.
    blanks = " *+" if sign.before and not sign.blank_after else ""
    value = ".*?" if sign.pattern is None else sign.pattern
    pattern = f"{blanks}{re.escape(sign.before)}(?P<value>{value}){re.escape(sign.after)}"
    return Regex(pattern, re.DOTALL).set_parse_action(to_sign_and_value)
