"""Decodes ISO 5426 and ANSEL, the character sets of older library systems. Python has no codec for them."""

import re
from collections.abc import Callable, Iterable, Iterator

_ISO_5426 = {
    0x88: "\x98\x9c",
    0xA1: "¡„£$¥†§′‘“«♭©℗®ʻʼ‚",
    0xB6: "‡·″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d",
    0xDD: "\u0360\ufe21\ufe23",
    0xE1: "ÆĐ",
    0xE6: "Ĳ",
    0xE8: "ŁØŒ",
    0xEC: "Þ",
    0xF1: "æđð",
    0xF5: "ıĳ",
    0xF8: "łøœßþ",
}
"""Runs of characters, by the byte of the first."""

_MOST_ACCENTS = 9
_ACCENT = "[\u0300-\u036f\ufe20-\ufe2f]"
_ACCENTS = f"{_ACCENT}{{1,{_MOST_ACCENTS}}}"
_LETTER = "[^\x00-\x1f]"
_ACCENTS_BEFORE_A_LETTER = re.compile(f"(?P<accents>{_ACCENTS})(?P<letter>{_LETTER})")
_UNFINISHED_END = re.compile(rf"(?:{_ACCENTS}{_LETTER})?{_ACCENT}*\Z")
_LONGEST_UNFINISHED_END = 2 * _MOST_ACCENTS + 1

# ISO 5426 has one first half for both marks that span two letters. The second half tells the ligature from the tilde.
_DOUBLE_MARK_BY_SECOND_HALF = {"\ufe21": "\u0361", "\ufe23": "\u0360"}
_TWO_HALVES = re.compile(f"\u0360(?P<between>(?:{_ACCENTS})?+{_LETTER}(?:{_ACCENTS})??)(?P<second>[\ufe21\ufe23])")

SWITCH_OF_CHARACTER_SET = re.compile("\x1b(?:[$(),-]|[bgps])")
"""The start of an escape sequence by which MARC-8 and ISO 2022 switch to another set, such as Cyrillic."""


def _iso_5426() -> dict[int, str]:
    return {byte: character for first, run in _ISO_5426.items() for byte, character in enumerate(run, first)}


def _ansel() -> dict[int, str]:
    from pymarc.marc8_mapping import CODESETS

    ansel = CODESETS[ord("E")]  # MARC-8 names each of its character sets by a letter.
    return {byte: chr(code_point) for byte, (code_point, _) in ansel.items()}


CHARACTER_TABLES: dict[str, Callable[[], dict[int, str]]] = {"iso5426": _iso_5426, "ansel": _ansel}
"""For each character set, a function that returns the characters of the bytes above 127."""


def decode(chunks: Iterable[bytes], name: str) -> Iterator[str]:
    """Yields the text, with a lone surrogate for each unknown byte.

    Both character sets put an accent before its letter, and Unicode puts it after.
    """
    surrogates = {byte: chr(0xDC00 + byte) for byte in range(0x80, 0x100)}
    table = surrogates | CHARACTER_TABLES[name]()
    waiting = ""  # The next chunk may have the letter for these accents, or the second half of a mark.
    for chunk in chunks:
        text = waiting + chunk.decode("latin-1").translate(table)
        text = _TWO_HALVES.sub(_as_one_double_mark, text)
        waiting = _unfinished_end(text)
        yield _with_accents_after_letters(text.removesuffix(waiting))
    yield _with_accents_after_letters(waiting)


def _as_one_double_mark(halves: re.Match[str]) -> str:
    return _DOUBLE_MARK_BY_SECOND_HALF[halves["second"]] + halves["between"]


def _with_accents_after_letters(text: str) -> str:
    return _ACCENTS_BEFORE_A_LETTER.sub(r"\g<letter>\g<accents>", text)


def _unfinished_end(text: str) -> str:
    """Returns the accents at the end of a text, and before them the last letter if it has accents."""
    match = _UNFINISHED_END.search(text, max(len(text) - _LONGEST_UNFINISHED_END, 0))
    assert match  # The pattern also matches an empty text.
    return match[0]
