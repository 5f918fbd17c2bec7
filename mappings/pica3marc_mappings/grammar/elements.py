"""The pyparsing elements that the grammars of link fields are composed of.

Each is made from a sign of the field directory, so the control characters are written down only there. An element
gives `(code, value)`. Where it has begun to match and cannot go on, it raises `ParseFatalException`.

Every parse action takes all three arguments. pyparsing would otherwise have to find their number by trial.
"""

import re
from typing import NoReturn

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


def subfield_element(pattern: str, sign: Sign) -> pp.ParserElement:
    """Returns an element that matches a pattern, and gives the pattern's group `value` as the sign's subfield."""

    def to_subfield(_text: str, _start: int, tokens: pp.ParseResults) -> list[Subfield]:
        return subfields_for(sign, tokens["value"])

    return pp.Regex(pattern, re.DOTALL).set_name(sign.label).set_parse_action(to_subfield)


def _as_one_subfield(element: pp.ParserElement, sign: Sign) -> pp.ParserElement:
    """Returns an element that gives all the text that `element` matches as the sign's subfield."""

    def to_subfield(_text: str, _start: int, tokens: pp.ParseResults) -> list[Subfield]:
        return subfields_for(sign, tokens[0])

    return pp.Combine(element).set_parse_action(to_subfield)


def _error_after(pattern: str, expected: str) -> pp.ParserElement:
    """Returns an element that ends the parse where the pattern matches, and tells what is expected after the match."""

    def fail(text: str, start: int, tokens: pp.ParseResults) -> NoReturn:
        raise pp.ParseFatalException(text, start + len(tokens[0]), expected)

    return pp.Regex(pattern, re.DOTALL).set_parse_action(fail)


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
        return subfield_element(f"(?P<value>{text_up_to(self._ends_of(sign))})", sign)

    def marked(self, code: str) -> pp.ParserElement:
        """Returns an element for an opening mark and the text up to the next sign: `$nab 2`."""
        sign = self._by_code.get(code)
        if sign is None:
            return pp.NoMatch()
        mark = with_optional_blank(start_of(sign))
        value = optional_text_up_to(self._ends_of(sign))
        return subfield_element(f"{mark}(?P<value>{value})", sign)

    def any_marked(self) -> pp.ParserElement:
        """Returns an element for any inner sign that has no closing mark."""
        return pp.MatchFirst(self.marked(sign.code) for sign in self._inner_signs if not sign.after)

    def if_enclosed(self, code: str) -> pp.ParserElement:
        """Returns an element for a value between two marks: `#12#`. Without the closing mark it does not match."""
        sign = self._by_code.get(code)
        if sign is None:
            return pp.NoMatch()
        before, after = escaped_marks(sign)
        return subfield_element(f" *{before}(?P<value>{sign.pattern or '.*?'}){after}", sign)

    def enclosed(self, code: str) -> pp.ParserElement:
        """Returns an element for a value between two marks: `*Bd. 1*`. A missing closing mark is an error."""
        sign = self._by_code[code]
        before, _ = escaped_marks(sign)
        not_closed = _error_after(f" *{before}.*", f'"{sign.after}" after the {sign.label}')
        return self.if_enclosed(code) | not_closed

    def to_the_end(self, code: str) -> pp.ParserElement:
        """Returns an element for a value between two marks, the second of which must end the field: `{Text}`."""
        sign = self._by_code[code]
        before, after = escaped_marks(sign)
        well_formed = subfield_element(f"{before}(?P<value>.*){after}$", sign)
        closed_too_early = _error_after(f"{before}.*{after}", f'the end of the field after "{sign.after}"')
        not_closed = _error_after(f"{before}.*", f'"{sign.after}" at the end of the field')
        return well_formed | closed_too_early | not_closed

    def one_of(self, code: str) -> pp.ParserElement:
        """Returns an element for one of the sign's `values` with its marks: `f#`. Another short word is an error."""
        sign = self._by_code.get(code)
        if sign is None or not sign.values:
            return self.if_enclosed(code)
        before, after = escaped_marks(sign)
        *others, last = sign.values
        known = subfield_element(f"{before}(?P<value>(?i:{any_of(sign.values)})){after}", sign)
        expected = f'{", ".join(others)} or {last} before "{sign.after}"'
        unknown = _error_after(rf"{before}(?=\w{{0,3}} ?{after})", expected)
        return known | unknown

    def idn(self) -> pp.ParserElement:
        """Returns an element for a link: `!IDN!`. An IDN with only one of its marks is an error."""
        sign = self._by_code[LINK]
        before, after = escaped_marks(sign)
        well_formed = subfield_element(f" *{before}(?P<value>{sign.pattern}){after}", sign)
        not_closed = _error_after(f" *{before} ?{EVIDENT_IDN}", f'"{sign.after}" after the IDN')
        not_opened = _error_after(f"(?={EVIDENT_IDN}{after})", f'"{sign.before}" before the IDN')
        return well_formed | not_closed | not_opened

    def no_second_idn(self) -> pp.ParserElement:
        """Returns an element that consumes nothing, and reports an error if another link starts here."""
        link_ahead = f"(?={start_of(self._by_code[LINK])})"
        return pp.Opt(_error_after(link_ahead, "no second IDN, since each link needs a field of its own"))

    def expansion(self, head: pp.ParserElement | None = None) -> pp.ParserElement:
        """Returns an element for the text that the system shows after an IDN.

        `head` matches the start of that text, such as a creator's name. No sign of the field counts within it.
        """
        sign = self._by_code[EXPANSION]
        sign_starts = (self._sign_pattern(inner_sign, in_expansion=False) for inner_sign in self._inner_signs)
        no_sign_ahead = f"(?!{any_of(map(with_optional_blank, sign_starts))})"
        text = text_up_to([start_of(self._by_code[LINK]), *self._ends_of(sign)])
        if head is None:
            return subfield_element(f"{no_sign_ahead}(?P<value>{text})", sign)
        return _as_one_subfield(pp.Regex(no_sign_ahead) + head + pp.Regex(f"{text}?", re.DOTALL), sign)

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
