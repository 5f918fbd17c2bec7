"""The grammar of a regular PICA3 field, generated from its entry in the field directory.

A field is its opening signs, in a fixed order, and then text that the inner signs cut into subfields. In
`|a|Werke : Auswahl / Alt`, `|a|` is an opening sign, and ` : ` and ` / ` are inner signs.
"""

import re
from functools import cached_property

import pyparsing as pp
from pyparsing import Empty, Opt

from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign

from .elements import SubfieldToken, keep_whitespace
from .inner_signs import InnerMarks, InnerSigns
from .patterns import any_of

STRAY_TEXT = Sign("a", "…", "text before the first control character, where this field allows none")
"""Takes the place of a field's unsigned text if its entry has none, so that such text is not lost."""


class RegularGrammar:
    """Reads the content of a field by its signs alone. It accepts any text."""

    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        self._unsigned = entry.unsigned_sign or STRAY_TEXT
        self._opening_mark = re.compile(any_of(map(_first_mark, entry.opening_signs)), re.DOTALL)
        self._inner_marks = InnerMarks(entry)

    def parse(self, content: str) -> tuple[Subfield, ...]:
        """Returns the subfields of a line's content, which has no blanks at its ends."""
        if self._opening_mark.match(content):
            return tuple(self._with_opening_signs.parse_string(content))
        if self._inner_marks.occur_in(content):
            return tuple(self._without_opening_signs.parse_string(content))
        # With no control character, there is nothing to parse.
        return ((self._unsigned.code, content),) if content else ()

    @cached_property
    def _with_opening_signs(self) -> pp.ParserElement:
        has_expansion = self._entry.expansion_sign is not None
        return self._grammar(_opening_signs(self._entry.opening_signs, has_expansion=has_expansion))

    @cached_property
    def _without_opening_signs(self) -> pp.ParserElement:
        return self._grammar(Empty())

    def _grammar(self, opening: pp.ParserElement) -> pp.ParserElement:
        return keep_whitespace(InnerSigns(opening, self._inner_marks, self._unsigned, self._entry.expansion_sign))


def _first_mark(sign: Sign) -> str:
    """Returns a pattern for the opening mark of a sign. For a sign such as `…#`, it reaches to the closing mark."""
    return re.escape(sign.before) or f".*?{re.escape(sign.after)}"


def _opening_signs(signs: list[Sign], *, has_expansion: bool) -> pp.ParserElement:
    """Returns an element for the opening signs of a field, in their order. Each is optional."""
    first, *others = signs
    if not others:
        return Opt(_opening_sign(first))
    later_signs = _opening_signs(others, has_expansion=has_expansion)
    if first.code == LINK and has_expansion:
        # No other opening sign follows a link, since the expansion starts there.
        return _opening_sign(first) | later_signs
    return Opt(_opening_sign(first)) + later_signs


def _opening_sign(sign: Sign) -> pp.ParserElement:
    """Returns an element for one opening sign with its marks."""
    # After a blank, "(...)" is text: that is how a price that starts with a bracket is typed.
    blanks = " *+" if sign.before and not sign.blank_after else ""
    value = ".*?" if sign.pattern is None else sign.pattern
    return SubfieldToken(f"{blanks}{re.escape(sign.before)}(?P<value>{value}){re.escape(sign.after)}", sign)
