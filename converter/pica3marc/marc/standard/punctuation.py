"""ISBD punctuation between subfields and at the end of fields."""

import re
import unicodedata
from collections.abc import Mapping

from pica3marc_mappings.model.filing import NON_SORT_END
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import MarcField

from .title import Title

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

# What closes the subfield before this code. A key of two codes holds only for that sequence.
BEFORE: dict[str, Mapping[str, str]] = {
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
CLOSED = frozenset({*BEFORE, "740"} - {"240", "243", "300", "490"})
PUNCTUATED = frozenset({*BEFORE, *CLOSED})
_LAST = "4w0127"
CONTROL = f"68{_LAST}"
_FINAL_SIGNS = (".", "?", "!", "-", ")", "]")
_SPACED_INITIALS = re.compile(r" (?<=\b\w\. )(?=\w(?:\.|$))")


def punctuated(field: MarcField, title: Title) -> MarcField:
    tag, indicators, subfields = field
    text = [pair for pair in subfields if pair[0] not in CONTROL]
    if not text:
        return field
    has_controls = len(text) < len(subfields)
    if tag == "245":
        text = _title(text)
    elif tag == "250":
        text = [(code, value.removeprefix("/ ")) for code, value in text]
    elif len(text) > 1 and (tag[0] in "1678" or tag in ("240", "243")):
        text = _qualifiers_in_brackets(text, is_conference=tag[1:] == "11")
    if len(text) > 1:
        text = _separated(text, BEFORE.get(tag, {}))
    if tag in CLOSED:
        code, value = text[-1]
        text[-1] = code, _closed(tag, code, value, indicators)
    if not has_controls:
        return MarcField(tag, indicators, text)
    # Linkage stands first, and identifiers and codes come after the text.
    first = [pair for pair in subfields if pair[0] in "68"]
    last = sorted([pair for pair in subfields if pair[0] in _LAST], key=lambda pair: _LAST.index(pair[0]))
    return MarcField(tag, indicators, first + text + last)


def _title(subfields: list[Subfield]) -> list[Subfield]:
    """In LC's order the medium follows the parts of the title proper, unless a subtitle comes between."""
    made, codes = [], ""
    for code, value in subfields:
        if code == "h":
            value = f"[{value}]"
        elif code == "c" and ". " in value:
            value = _SPACED_INITIALS.sub("", unicodedata.normalize("NFC", value))
        made.append((code, value))
        codes += code
    if "b" in codes or codes in ("a", "ac"):
        return made
    return sorted(made, key=lambda pair: {"h": 1, "c": 2}.get(pair[0], 0))


def _qualifiers_in_brackets(subfields: list[Subfield], *, is_conference: bool) -> list[Subfield]:
    """`Name (Place)`, and for a conference `Name $n(5. : $d1997 : $cBerlin)`."""
    made: list[Subfield] = []
    in_title = False
    for position, (code, value) in enumerate(subfields):
        in_title = in_title or code == "t"
        if code == "g" and made:
            made[-1] = made[-1][0], f"{made[-1][1]} ({value})"
        elif is_conference and code in "ndc" and not in_title:
            opens = position == 0 or subfields[position - 1][0] not in "ndc"
            closes = position + 1 == len(subfields) or subfields[position + 1][0] not in "ndc"
            made.append((code, f"{'(' if opens else ''}{value}{')' if closes else ' :'}"))
        else:
            made.append((code, value))
    return made


def _separated(subfields: list[Subfield], marks: Mapping[str, str]) -> list[Subfield]:
    made = []
    previous, before = subfields[0]
    for code, value in subfields[1:]:
        mark = marks.get(previous + code) or marks.get(code)
        if code == "b" and value.startswith("= "):
            mark, value = " =", value[2:]
        elif code == "n" and value.startswith("(") and "j" in marks:
            mark = None
        if mark:
            before = before + mark if before[-1:].isalnum() else _ending_in(before, mark, previous)
        made.append((previous, before))
        previous, before = code, value
    made.append((previous, before))
    return made


def _ending_in(value: str, mark: str, code: str) -> str:
    if mark not in (".", ","):
        return value if value.endswith(mark) else _stem(value, mark) + mark
    if code == "d" and value.endswith("-"):  # An open date takes no punctuation.
        return value
    if value.endswith(" ..."):  # These dots stand for an omission and end nothing.
        return value + mark
    stem = _stem(value, mark)
    if mark == "," and stem.endswith(".") and stem[-2:-1].isdigit():
        stem = stem[:-1]
    return stem if stem.rstrip(NON_SORT_END).endswith(mark) else stem + mark


def _stem(value: str, mark: str) -> str:
    """Without the separator that a cataloguer typed at the end, since the mark takes its place."""
    return value.rstrip(" ,;:" + mark.strip(" .")) or value


def _closed(tag: str, code: str, value: str, indicators: str) -> str:
    if tag == "264" and (code != "c" or indicators[1] == "4"):
        return value
    if value[-1:].isalnum():
        return f"{value}."
    stem = _stem(value, ".")
    return stem if stem.rstrip(NON_SORT_END).endswith("." if tag == "245" else _FINAL_SIGNS) else f"{stem}."
