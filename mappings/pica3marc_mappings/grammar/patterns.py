"""Builds the regular expressions that find the marks of a sign in the content of a field."""

import re
from collections.abc import Iterable

from pica3marc_mappings.model.tags import LINK
from pica3marc_mappings.tables.directory import Sign

EVIDENT_IDN = r"\d{7,12}[Xx]?"
"""A number that is taken for an IDN even if one "!" is missing. Fewer digits may be a year or a count."""

_NEVER = "(?!)"
_BLANK_AFTER_TEXT = "(?<=[^ ]) "
_ESCAPED_BLANK = re.escape(" ")
_ISBD_PUNCTUATION = (":", "/", ";", "=")


def any_of(patterns: Iterable[str]) -> str:
    """Returns a pattern that matches where one of the patterns does. If there are none, it never matches."""
    return "|".join(patterns) or _NEVER


def escaped_marks(sign: Sign) -> tuple[str, str]:
    """Returns the opening and the closing mark of a sign, each as a pattern that matches it literally."""
    return re.escape(sign.before), re.escape(sign.after)


def opening_mark(sign: Sign) -> str:
    """Returns a pattern for the opening mark of a sign.

    A blank at the end of the mark must be there, but is not consumed, since the next sign may share it: ` : / `.
    """
    punctuation = sign.before.strip()
    if not punctuation:
        return _BLANK_AFTER_TEXT
    if not sign.before.endswith(" "):
        return re.escape(sign.before)
    without_last_blank = re.escape(sign.before[:-1])
    # Blanks at the end of a line are lost, but ISBD punctuation there is still a sign.
    if sign.before.startswith(" ") and punctuation in _ISBD_PUNCTUATION:
        return without_last_blank + "(?= |$)"
    return without_last_blank + "(?= )"


def enclosed_value(sign: Sign, next_signs: Iterable[Sign]) -> str:
    """Returns a pattern for a sign with two marks, such as ` [[…]]`. Its only group is the value.

    The end of the field or one of `next_signs` must follow, since brackets in the middle of a text are no sign. Only a
    link may be followed by anything.
    """
    closing_mark = re.escape(sign.after)
    text_without_marks = f"(?:(?!{re.escape(sign.before.strip())}|{closing_mark}).)*+"
    pattern = f"{opening_mark(sign)}({sign.pattern or text_without_marks}){closing_mark}"
    if sign.code == LINK:
        return pattern
    next_marks = dict.fromkeys(re.escape(next_sign.before.strip()) for next_sign in next_signs)
    return f"{pattern}(?= *+(?:$|{any_of(next_marks)}))"


def start_of(sign: Sign) -> str:
    """Returns a pattern for the start of a sign. It also finds a link that lacks a mark, so that it can be reported."""
    if sign.code == LINK:
        before, after = escaped_marks(sign)
        whole_or_not_closed = f"{before}(?:{sign.pattern}{after}| ?{EVIDENT_IDN})"
        not_opened = rf"(?<![\d-]){EVIDENT_IDN}{after}"
        return f"{whole_or_not_closed}|{not_opened}"
    if sign.pattern and not sign.after:
        return opening_mark(sign) + sign.pattern
    return opening_mark(sign)


def text_up_to(ends: list[str]) -> str:
    """Returns a pattern for one or more characters, up to where one of the patterns in `ends` matches."""
    first_character = f"(?!{any_of(map(with_optional_blank, ends))})."
    return f"(?:{first_character}{optional_text_up_to(ends)})"


def optional_text_up_to(ends: list[str]) -> str:
    """Returns a pattern like that of `text_up_to`, which also matches no text at all."""
    return f"(?:(?!{any_of(ends)}).)*+"


def with_optional_blank(pattern: str) -> str:
    """Makes a blank at the start of a pattern optional. Straight after another element, a sign needs none."""
    if pattern.startswith(_ESCAPED_BLANK):
        return f"{_ESCAPED_BLANK}?{pattern.removeprefix(_ESCAPED_BLANK)}"
    return pattern
