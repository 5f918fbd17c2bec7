"""The grammar of a regular PICA3 field, generated from its entry in the field directory.

A field is its opening signs, in a fixed order, and then text that the inner signs cut into subfields. In
`|a|Werke : Auswahl / Alt`, `|a|` is an opening sign, and ` : ` and ` / ` are inner signs.
"""

import re
from functools import cached_property

import pyparsing as pp

from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign

from .elements import keep_whitespace, subfields_for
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
        self._sign_by_group = {f"sign{number}": sign for number, sign in enumerate(entry.opening_signs)}
        self._inner_marks = InnerMarks(entry)
        self._inner_signs = InnerSigns(self._inner_marks, self._unsigned, entry.expansion_sign)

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
        opening = _opening_pattern(self._sign_by_group, has_expansion=self._entry.expansion_sign is not None)
        field = pp.Regex(f"{opening}(?P<rest>.*)", re.DOTALL, as_match=True)
        return keep_whitespace(field.set_parse_action(self._to_subfields))

    @cached_property
    def _without_opening_signs(self) -> pp.ParserElement:
        return keep_whitespace(self._inner_signs)

    def _to_subfields(self, _text: str, _start: int, tokens: pp.ParseResults) -> list[Subfield]:
        """Returns the subfields of the opening signs that have matched, and those of the rest of the text."""
        match = tokens[0]
        opening: list[Subfield] = []
        has_link = False
        for group, sign in self._sign_by_group.items():
            if match[group] is not None:
                opening += subfields_for(sign, match[group])
                has_link = has_link or sign.code == LINK
        return self._inner_signs.cut(match["rest"], opening, follows_link=has_link)


def _first_mark(sign: Sign) -> str:
    """Returns a pattern for the opening mark of a sign. For a sign such as `…#`, it reaches to the closing mark."""
    return re.escape(sign.before) or f".*?{re.escape(sign.after)}"


def _opening_pattern(sign_by_group: dict[str, Sign], *, has_expansion: bool) -> str:
    """Returns a pattern for the opening signs in their order. Each is optional, and has its value in a named group."""
    later_signs = ""
    for group, sign in reversed(sign_by_group.items()):
        if sign.code == LINK and has_expansion:
            # No other opening sign follows a link, since the expansion starts there.
            later_signs = f"(?:{_sign_pattern(sign, group)}|{later_signs})"
        else:
            later_signs = f"(?:{_sign_pattern(sign, group)})?{later_signs}"
    return later_signs


def _sign_pattern(sign: Sign, group: str) -> str:
    """Returns a pattern for one opening sign with its marks."""
    # After a blank, "(...)" is text: that is how a price that starts with a bracket is typed.
    blanks = " *+" if sign.before and not sign.blank_after else ""
    value = ".*?" if sign.pattern is None else sign.pattern
    return f"{blanks}{re.escape(sign.before)}(?P<{group}>{value}){re.escape(sign.after)}"
