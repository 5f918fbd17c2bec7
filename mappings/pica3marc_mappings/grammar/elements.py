"""The pyparsing elements that the grammars of link fields are composed of.

Each is made from a sign of the field directory, so the control characters are written down only there. An element
gives `(code, value)`. Where it has begun to match and cannot go on, it raises `ParseFatalException`.
"""

import re
from collections.abc import Iterable
from typing import Any

import pyparsing as pp

from pica3marc_mappings.model.tags import BLANKS, EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign

# Fewer digits after a ! may be a year or a count in ordinary text.
_LONG_NUMBER = r"\d{7,12}[Xx]?"
# "US-$trends" is a word. The value of a real sign starts otherwise, or is an identifier.
_NO_WORD = "(?:(?![a-zäöüß])|(?=urn:|doi|http))"


class Value(pp.Regex):
    """A pattern whose group `value` is one subfield."""

    def __init__(self, pattern: str, sign: Sign) -> None:
        super().__init__(pattern, re.DOTALL)
        self.sign = sign
        self.set_name(sign.label)

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        if not (match := self.re.match(instring, loc)):
            raise pp.ParseException(instring, loc, self.errmsg, self)
        return match.end(), subfield(self.sign, match["value"])


class Captured(pp.ParseElementEnhance):
    """All the text that an element matches is one subfield."""

    def __init__(self, element: pp.ParserElement, sign: Sign) -> None:
        super().__init__(element)
        self.sign = sign

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        end, _ = super().parseImpl(instring, loc, do_actions)  # type: ignore[no-untyped-call]
        return end, subfield(self.sign, instring[loc:end])


class Fault(pp.Regex):
    """Where the pattern `symptom` matches, the field is malformed at its end."""

    def __init__(self, symptom: str, expected: str) -> None:
        super().__init__(symptom, re.DOTALL)
        self.expected = expected

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        end, _ = super().parseImpl(instring, loc, do_actions)
        raise pp.ParseFatalException(instring, end, self.expected)


def subfield(sign: Sign, value: str) -> list[Subfield]:
    """Nothing for an empty value, unless the sign alone means something."""
    if not sign.verbatim:
        value = value.strip(BLANKS)
    return [(sign.code, value)] if value or sign.flag else []


def mark(sign: Sign) -> str:
    """A pattern for what opens a sign. A closing blank is not consumed, since the next sign may share it: ` : / `."""
    core = sign.before.strip()
    if not core:
        return "(?<=[^ ]) "
    if not sign.before.endswith(" "):
        return re.escape(sign.before)
    # Blanks at the end of a line are lost, but ISBD punctuation there is still a sign.
    may_dangle = sign.before.startswith(" ") and core in (":", "/", ";", "=")
    return re.escape(sign.before[:-1]) + ("(?= |$)" if may_dangle else "(?= )")


def closed(sign: Sign, followers: Iterable[Sign]) -> str:
    """A pattern for a sign with two marks, with its value as the group. Brackets in mid-text are no sign."""
    _, after = _marks(sign)
    value = sign.pattern or f"(?:(?!{re.escape(sign.before.strip())}|{after}).)*+"
    next_marks = _any_of(dict.fromkeys(re.escape(follower.before.strip()) for follower in followers))
    return f"{mark(sign)}({value}){after}" + ("" if sign.code == LINK else f"(?= *+(?:$|{next_marks}))")


def _marks(sign: Sign) -> tuple[str, str]:
    return re.escape(sign.before), re.escape(sign.after)


def _start_of(sign: Sign) -> str:
    """A link that lacks one of its marks starts too, so that it can be reported."""
    if sign.code != LINK:
        return mark(sign) + ("" if sign.after else sign.pattern or "")
    before, after = _marks(sign)
    return rf"{before}(?:{sign.pattern}{after}| ?{_LONG_NUMBER})|(?<![\d-]){_LONG_NUMBER}{after}"


def _text_up_to(ends: list[str]) -> str:
    return f"(?:(?!{_any_of(map(_with_blank_optional, ends))}).(?:(?!{_any_of(ends)}).)*+)"


def _any_of(patterns: Iterable[str]) -> str:
    return "|".join(patterns) or "(?!)"


def _with_blank_optional(pattern: str) -> str:
    """Straight after another element, a sign needs no blank before it."""
    return r"\ ?" + pattern[2:] if pattern.startswith(r"\ ") else pattern


class Signs:
    """The signs of one field, as elements. An element for a code that the field lacks never matches."""

    def __init__(self, entry: Entry) -> None:
        self._by_code = {sign.code: sign for sign in reversed(entry.signs)}
        self._inner = entry.inner_signs

    def text(self, code: str) -> pp.ParserElement:
        """Text that no sign introduces."""
        sign = self._by_code[code]
        return Value(f"(?P<value>{_text_up_to(self._ends_of(sign))})", sign)

    def marked(self, code: str) -> pp.ParserElement:
        """A mark, and the text up to the next sign."""
        if not (sign := self._by_code.get(code)):
            return pp.NoMatch()
        opening, ends = _with_blank_optional(_start_of(sign)), _any_of(self._ends_of(sign))
        return Value(f"{opening}(?P<value>(?:(?!{ends}).)*+)", sign)

    def any_marked(self) -> pp.ParserElement:
        """Any sign that has a mark before its value and none after it."""
        return pp.MatchFirst(self.marked(sign.code) for sign in self._inner if not sign.after)

    def if_enclosed(self, code: str) -> pp.ParserElement:
        """A value between two marks. Without the second, the first is text."""
        if not (sign := self._by_code.get(code)):
            return pp.NoMatch()
        before, after = _marks(sign)
        return Value(f" *{before}(?P<value>{sign.pattern or '.*?'}){after}", sign)

    def enclosed(self, code: str) -> pp.ParserElement:
        """A value between two marks, where the first demands the second."""
        sign = self._by_code[code]
        before, _ = _marks(sign)
        return self.if_enclosed(code) | Fault(f" *{before}.*", f'"{sign.after}" after the {sign.label}')

    def to_the_end(self, code: str) -> pp.ParserElement:
        """A value between two marks, the second of which closes the field."""
        sign = self._by_code[code]
        before, after = _marks(sign)
        return (
            Value(f"{before}(?P<value>.*){after}$", sign)
            | Fault(f"{before}.*{after}", f'the end of the field after "{sign.after}"')
            | Fault(f"{before}.*", f'"{sign.after}" at the end of the field')
        )

    def one_of(self, code: str) -> pp.ParserElement:
        """A code from the sign's list, closed by its mark."""
        sign = self._by_code.get(code)
        if not sign or not sign.values:
            return self.if_enclosed(code)
        before, after = _marks(sign)
        *others, last = sign.values
        known = Value(f"{before}(?P<value>(?i:{'|'.join(sign.values)})){after}", sign)
        return known | Fault(rf"{before}(?=\w{{0,3}} ?{after})", f'{", ".join(others)} or {last} before "{sign.after}"')

    def idn(self) -> pp.ParserElement:
        sign = self._by_code[LINK]
        before, after = _marks(sign)
        return (
            Value(f" *{before}(?P<value>{sign.pattern}){after}", sign)
            | Fault(f" *{before} ?{_LONG_NUMBER}", f'"{sign.after}" after the IDN')
            | Fault(f"(?={_LONG_NUMBER}{after})", f'"{sign.before}" before the IDN')
        )

    def no_second_idn(self) -> pp.ParserElement:
        second = f"(?={_start_of(self._by_code[LINK])})"
        return pp.Opt(Fault(second, "no second IDN, since each link needs a field of its own"))

    def expansion(self, head: pp.ParserElement | None = None) -> pp.ParserElement:
        """The text that the system shows after an IDN. Within its `head`, no sign of the field counts."""
        sign = self._by_code[EXPANSION]
        own_sign = _any_of(_with_blank_optional(self._end_at(inner, sign, is_first=True)) for inner in self._inner)
        rest = _text_up_to([_start_of(self._by_code[LINK]), *self._ends_of(sign)])
        if head is None:
            return Value(f"(?!{own_sign})(?P<value>{rest})", sign)
        return Captured(pp.Regex(f"(?!{own_sign})") + head + pp.Regex(f"{rest}?", re.DOTALL), sign)

    def _ends_of(self, current: Sign) -> list[str]:
        """Patterns for the signs that end a value. Within its own value, a sign that cannot repeat is text."""
        return [
            self._end_at(sign, current)
            for sign in self._inner
            if sign.may_follow(current.code, current.then)
            and (sign.repeat or sign.firm or sign is not current)
            and (sign.repeat or not (current.bare and sign.code == current.code))
        ]

    def _end_at(self, sign: Sign, current: Sign, *, is_first: bool = False) -> str:
        """An expansion is a title from elsewhere, so what looks like a sign in it needs more proof."""
        in_expansion = current.code == EXPANSION and not is_first
        if sign.after and sign.code != LINK and (in_expansion or not sign.follows):
            return closed(sign, self._inner)
        return _start_of(sign) + (_NO_WORD if in_expansion and sign.before.startswith("$") and not sign.firm else "")
