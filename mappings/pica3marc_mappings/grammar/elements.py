"""The pyparsing elements that the grammars of link fields are composed of.

Each is made from a sign of the field directory, so the control characters are written down only there. An element
gives `(code, value)`. Where it has begun to match and cannot go on, it raises `ParseFatalException`.
"""

import re
from functools import cached_property
from typing import NamedTuple

import pyparsing as pp

from pica3marc_mappings.model.tags import BLANKS, EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign

from .patterns import (
    EVIDENT_IDN,
    any_of,
    enclosed_value,
    escaped_marks,
    optional_text_up_to,
    start_of,
    text_up_to,
    with_optional_blank,
)

# "US-$trends" is a word. The value of a real sign does not start with a small letter, unless it is an identifier.
_NO_WORD_FOLLOWS = "(?:(?![a-zäöüß])|(?=urn:|doi|http))"


def keep_whitespace(grammar: pp.ParserElement) -> pp.ParserElement:
    """Makes a finished grammar read blanks and tabs as text, and returns it. Its inner elements become copies."""
    return grammar.leave_whitespace().parse_with_tabs()


def subfields_for(sign: Sign, value: str) -> list[Subfield]:
    """Returns the one subfield that a sign and its value give. An empty value gives none, unless the sign is a flag."""
    if not sign.verbatim:
        value = value.strip(BLANKS)
    return [(sign.code, value)] if value or sign.flag else []


class Mistake(NamedTuple):
    """A wrong way to type a sign."""

    pattern: str
    """It is tried where the sign's own pattern has not matched."""
    expected: str
    """What should stand at the end of the pattern's match."""


class SubfieldToken(pp.Token):
    """Matches a pattern, and gives the pattern's group `value` as the sign's subfield.

    An empty value gives no subfield, unless the sign is a flag. If the pattern does not match but one of the `mistakes`
    does, that ends the parse.
    """

    def __init__(self, pattern: str, sign: Sign, *mistakes: Mistake) -> None:
        super().__init__()
        self._pattern = pattern
        self._sign = sign
        self._mistakes = mistakes
        self.set_name(sign.label)

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        """The pattern, compiled on first use, since a grammar has many long patterns that few lines reach."""
        return re.compile(self._pattern, re.DOTALL)

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[Subfield]]:
        if match := self._compiled.match(instring, loc):
            return match.end(), subfields_for(self._sign, match["value"])
        for pattern, expected in self._mistakes:
            if match := re.compile(pattern, re.DOTALL).match(instring, loc):
                raise pp.ParseFatalException(instring, match.end(), expected)
        raise pp.ParseException(instring, loc, self.errmsg, self)


def any_number_of(element: pp.ParserElement) -> pp.ParserElement:
    """Returns `ZeroOrMore` of an element. It saves time by not trying the element again at the end of the field."""
    return pp.ZeroOrMore(element, stop_on=pp.StringEnd().leave_whitespace())


class Signs:
    """Makes the elements for the signs of one field.

    `marked`, `if_enclosed` and `one_of` accept a code that the field lacks. Such an element never matches.
    """

    def __init__(self, entry: Entry) -> None:
        # Of two signs with one code, the first counts.
        self._by_code = {sign.code: sign for sign in reversed(entry.signs)}
        self._inner_signs = entry.inner_signs

    def text(self, code: str) -> pp.ParserElement:
        """Returns an element for text that has no mark, up to the next sign."""
        sign = self._by_code[code]
        return SubfieldToken(f"(?P<value>{text_up_to(self._ends_of(sign))})", sign)

    def marked(self, code: str) -> pp.ParserElement:
        """Returns an element for an opening mark and the text up to the next sign: `$nab 2`."""
        sign = self._by_code.get(code)
        if sign is None:
            return pp.NoMatch()
        mark = with_optional_blank(start_of(sign))
        value = optional_text_up_to(self._ends_of(sign))
        return SubfieldToken(f"{mark}(?P<value>{value})", sign)

    def any_marked(self) -> pp.ParserElement:
        """Returns an element for any inner sign that has no closing mark."""
        return pp.MatchFirst(self.marked(sign.code) for sign in self._inner_signs if not sign.after)

    def if_enclosed(self, code: str, *mistakes: Mistake) -> pp.ParserElement:
        """Returns an element for a value between two marks: `#12#`. Without the closing mark it does not match."""
        sign = self._by_code.get(code)
        if sign is None:
            return pp.NoMatch()
        before, after = escaped_marks(sign)
        return SubfieldToken(f" *{before}(?P<value>{sign.pattern or '.*?'}){after}", sign, *mistakes)

    def enclosed(self, code: str) -> pp.ParserElement:
        """Returns an element for a value between two marks: `*Bd. 1*`. A missing closing mark is an error."""
        sign = self._by_code[code]
        before, _ = escaped_marks(sign)
        not_closed = Mistake(f" *{before}.*", f'"{sign.after}" after the {sign.label}')
        return self.if_enclosed(code, not_closed)

    def to_the_end(self, code: str) -> pp.ParserElement:
        """Returns an element for a value between two marks, the second of which must end the field: `{Text}`."""
        sign = self._by_code[code]
        before, after = escaped_marks(sign)
        closed_too_early = Mistake(f"{before}.*{after}", f'the end of the field after "{sign.after}"')
        not_closed = Mistake(f"{before}.*", f'"{sign.after}" at the end of the field')
        return SubfieldToken(f"{before}(?P<value>.*){after}$", sign, closed_too_early, not_closed)

    def one_of(self, code: str) -> pp.ParserElement:
        """Returns an element for one of the sign's `values` with its marks: `f#`. Another short word is an error."""
        sign = self._by_code.get(code)
        if sign is None or not sign.values:
            return self.if_enclosed(code)
        before, after = escaped_marks(sign)
        *others, last = sign.values
        known = f"{before}(?P<value>(?i:{any_of(sign.values)})){after}"
        expected = f'{", ".join(others)} or {last} before "{sign.after}"'
        unknown = Mistake(rf"{before}(?=\w{{0,3}} ?{after})", expected)
        return SubfieldToken(known, sign, unknown)

    def link(self, head: str = "") -> pp.ParserElement:
        """Returns an element for `!IDN!` and its expansion, if it has one. A second link after that is an error.

        `head` is a pattern for what may start the expansion, such as a creator. No sign of the field counts within it.
        """
        return self._idn() + self._expansion(head) + self._no_second_idn()

    def _idn(self) -> pp.ParserElement:
        """Returns an element for `!IDN!`. An IDN with only one of its marks is an error."""
        sign = self._by_code[LINK]
        before, after = escaped_marks(sign)
        well_formed = f" *{before}(?P<value>{sign.pattern}){after}"
        not_closed = Mistake(f" *{before} ?{EVIDENT_IDN}", f'"{sign.after}" after the IDN')
        not_opened = Mistake(f"(?={EVIDENT_IDN}{after})", f'"{sign.before}" before the IDN')
        return SubfieldToken(well_formed, sign, not_closed, not_opened)

    def _no_second_idn(self) -> pp.ParserElement:
        """Returns an element that consumes nothing, and reports an error if another link starts here."""
        sign = self._by_code[LINK]
        link_start = start_of(sign)
        no_link_ahead = f"(?!{link_start})(?P<value>)"  # The value is empty, so it gives no subfield.
        second_link = Mistake(f"(?={link_start})", "no second IDN, since each link needs a field of its own")
        return SubfieldToken(no_link_ahead, sign, second_link)

    def _expansion(self, head: str) -> pp.ParserElement:
        """Returns an element for the text that the system shows after an IDN. It also matches if there is none."""
        sign = self._by_code[EXPANSION]
        sign_starts = (self._sign_pattern(inner_sign, in_expansion=False) for inner_sign in self._inner_signs)
        no_sign_ahead = f"(?!{any_of(map(with_optional_blank, sign_starts))})"
        text = text_up_to([start_of(self._by_code[LINK]), *self._ends_of(sign)])
        expansion = f"{no_sign_ahead}(?:{head})?{text}?"
        return SubfieldToken(f"(?P<value>(?:{expansion})?)", sign)

    def _ends_of(self, current: Sign) -> list[str]:
        """Returns a pattern for each sign that ends the value of `current`."""
        in_expansion = current.code == EXPANSION
        ending_signs = (sign for sign in self._inner_signs if _can_end(sign, current))
        return [self._sign_pattern(sign, in_expansion=in_expansion) for sign in ending_signs]

    def _sign_pattern(self, sign: Sign, *, in_expansion: bool) -> str:
        """Returns a pattern that matches where a sign starts.

        An expansion is the title of another record, so what looks like a sign within it must meet a stricter pattern.
        """
        is_in_brackets = bool(sign.after) and sign.code != LINK
        if is_in_brackets and (in_expansion or not sign.follows):
            return enclosed_value(sign, self._inner_signs)
        if in_expansion and sign.is_dollar and not sign.firm:
            return start_of(sign) + _NO_WORD_FOLLOWS
        return start_of(sign)


def _can_end(sign: Sign, current: Sign) -> bool:
    """Tells whether a sign ends the value of `current`. Within its own value, a sign that cannot repeat is text."""
    if not sign.may_follow(current.code, current.then):
        return False
    if sign.repeat:
        return True
    if current.is_unsigned and sign.code == current.code:
        return False
    return sign.firm or sign is not current
