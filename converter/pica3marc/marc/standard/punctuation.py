"""Adds ISBD punctuation between the subfields of a field, and at its end."""

import re
import unicodedata
from collections.abc import Mapping

from pica3marc_mappings.model.filing import NON_SORT_END
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext

# Each table has the mark that ends the subfield before a code. A key of two codes, such as "np", holds for the second
# code when it follows the first.
_WORK = {
    "t": ".",
    "f": ".",
    "k": ".",
    "l": ".",
    "m": ",",
    "n": ".",
    "np": ",",
    "p": ".",
    "r": ",",
    "s": ".",
    "o": " ;",
    "v": " ;",
}
_PERSON = {"c": ",", "d": ",", "e": ",", **_WORK}
_BODY = {"b": ".", "e": ",", **_WORK}
_CONFERENCE = {"e": ".", "j": ",", **_WORK}

_MARKS_BY_TAG: dict[str, Mapping[str, str]] = {
    **dict.fromkeys(("100", "600", "700", "800"), _PERSON),
    **dict.fromkeys(("110", "610", "710", "810"), _BODY),
    **dict.fromkeys(("111", "611", "711", "811"), _CONFERENCE),
    **dict.fromkeys(("130", "240", "243", "630", "730", "830"), _WORK),
    "245": {"b": " :", "n": ".", "np": ",", "p": ".", "c": " /"},
    "250": {"b": " /"},
    "264": {"3a": ":", "a": " ;", "b": " :", "c": ","},
    "300": {"b": " :", "c": " ;", "cc": " ;", "e": " +"},
    "490": {"3a": ":", "v": " ;"},
}
_TAGS_WITH_FULL_STOP = frozenset({*_MARKS_BY_TAG, "740"} - {"240", "243", "300", "490"})
TAGS = frozenset({*_MARKS_BY_TAG, *_TAGS_WITH_FULL_STOP})
"""The tags of all fields that get punctuation."""

# The control subfields get no punctuation. Linkage stands before the text, and these follow it, in this order.
_LEADING_CODES = "68"
_TRAILING_CODES = "4w0127"
# A field that ends in one of these needs no full stop, unless it is a 245.
_FINAL_SIGNS = (".", "?", "!", "-", ")", "]")
# The number, date and place of a conference.
_CONFERENCE_QUALIFIERS = "ndc"
# The blank between two initials, as in `A. B. Alt` and `e. V`.
_BLANK_BETWEEN_INITIALS = re.compile(r" (?<=\b\w\. )(?=\w(?:\.|$))")
# In a 245 with no subtitle, the medium and the statement of responsibility follow all other subfields.
_RANK_IN_245 = {"h": 1, "c": 2}


def punctuate(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns the field with its punctuation: `$aUlm$bKran$c1990` gives `$aUlm :$bKran,$c1990.`"""
    leading = []
    text = []
    trailing = []
    for code, value in field.subfields:
        if code in _LEADING_CODES:
            leading.append((code, value))
        elif code in _TRAILING_CODES:
            trailing.append((code, value))
        else:
            text.append((code, value))
    if not text:
        return field
    text = _prepare_text(field.tag, text)
    text = _add_separators(text, _MARKS_BY_TAG.get(field.tag, {}))
    last_code, last_value = text[-1]
    if _needs_full_stop(field, last_code):
        text[-1] = (last_code, _add_full_stop(last_value, field.tag))
    trailing.sort(key=lambda subfield: _TRAILING_CODES.index(subfield[0]))
    return field._replace(subfields=leading + text + trailing)


def _prepare_text(tag: str, subfields: list[Subfield]) -> list[Subfield]:
    """Returns the subfields with the changes that their kind of field needs before it gets separators."""
    if tag == "245":
        return _prepare_title(subfields)
    if tag == "250":  # The slash is to end the subfield before.
        return [(code, value.removeprefix("/ ")) for code, value in subfields]
    is_heading = tag[0] in "1678" or tag in ("240", "243")
    if is_heading and len(subfields) > 1:
        return _bracket_qualifiers(subfields, is_conference=tag.endswith("11"))
    return subfields


def _prepare_title(subfields: list[Subfield]) -> list[Subfield]:
    """Returns the subfields of a 245 with the medium in brackets, and with no blanks between initials.

    In LC's order the medium follows the parts of the title proper, unless a subtitle comes between.
    """
    prepared = []
    for code, value in subfields:
        if code == "h":
            value = f"[{value}]"
        elif code == "c" and ". " in value:
            # The pattern takes an initial for one character, so a letter must be composed with its accent.
            value = _BLANK_BETWEEN_INITIALS.sub("", unicodedata.normalize("NFC", value))
        prepared.append((code, value))
    has_subtitle = any(code == "b" for code, _ in prepared)
    if not has_subtitle:
        prepared.sort(key=lambda subfield: _RANK_IN_245.get(subfield[0], 0))
    return prepared


def _bracket_qualifiers(subfields: list[Subfield], *, is_conference: bool) -> list[Subfield]:
    """Returns a heading with `$aAmt (Ulm)` for `$aAmt$gUlm`, and for a conference with `$n(5. :$d1997 :$cUlm)`."""
    bracketed: list[Subfield] = []
    is_in_title = False
    for position, (code, value) in enumerate(subfields):
        if code == "t":
            is_in_title = True
        if code == "g" and bracketed:
            previous_code, previous_value = bracketed[-1]
            bracketed[-1] = (previous_code, f"{previous_value} ({value})")
        elif is_conference and not is_in_title and _is_conference_qualifier(subfields, position):
            opening = "" if _is_conference_qualifier(subfields, position - 1) else "("
            closing = " :" if _is_conference_qualifier(subfields, position + 1) else ")"
            bracketed.append((code, opening + value + closing))
        else:
            bracketed.append((code, value))
    return bracketed


def _is_conference_qualifier(subfields: list[Subfield], position: int) -> bool:
    if not 0 <= position < len(subfields):
        return False
    code, _ = subfields[position]
    return code in _CONFERENCE_QUALIFIERS


def _add_separators(subfields: list[Subfield], marks: Mapping[str, str]) -> list[Subfield]:
    """Returns the subfields, each but the last ending in the mark that the next one calls for."""
    separated = [subfields[0]]
    for code, value in subfields[1:]:
        previous_code, previous_value = separated[-1]
        mark = marks.get(previous_code + code) or marks.get(code)
        if code == "b" and value.startswith("= "):  # A parallel title.
            mark = " ="
            value = value.removeprefix("= ")
        elif code == "n" and value.startswith("(") and marks is _CONFERENCE:  # The bracket is separator enough.
            mark = None
        if mark:
            separated[-1] = (previous_code, _add_mark(previous_code, previous_value, mark))
        separated.append((code, value))
    return separated


def _add_mark(code: str, value: str, mark: str) -> str:
    """Returns the value of a subfield so that it ends in this mark, and has no second separator before it."""
    if mark not in (".", ","):
        return value if value.endswith(mark) else _strip_separators(value, mark) + mark
    if code == "d" and value.endswith("-"):  # An open date takes no punctuation.
        return value
    if value.endswith(" ..."):  # These dots stand for an omission and end nothing.
        return value + mark
    text = _strip_separators(value, mark)
    ends_in_number_and_dot = text.endswith(".") and text[-2:-1].isdigit()
    if mark == "," and ends_in_number_and_dot:
        text = text.removesuffix(".")
    return text if text.rstrip(NON_SORT_END).endswith(mark) else text + mark


def _strip_separators(value: str, mark: str) -> str:
    """Returns a value without the separators that a cataloguer typed at its end, since the mark takes their place.

    A full stop stays, since it may end an abbreviation. So does a value that has nothing but separators.
    """
    separators = " ,;:" + mark.strip(" .")
    return value.rstrip(separators) or value


def _needs_full_stop(field: MarcField, last_code: str) -> bool:
    """Returns whether a field is to end with a full stop. A 264 does only after a date that is no copyright date."""
    if field.tag == "264":
        return last_code == "c" and field.indicators[1] != "4"
    return field.tag in _TAGS_WITH_FULL_STOP


def _add_full_stop(value: str, tag: str) -> str:
    text = _strip_separators(value, ".")
    final_signs = (".",) if tag == "245" else _FINAL_SIGNS
    return text if text.rstrip(NON_SORT_END).endswith(final_signs) else f"{text}."
