"""Decodes ISO 5426 and ANSEL, the character sets of older library systems. Python has no codec for them."""

import re
from collections.abc import Callable, Iterable, Iterator

_ISO_5426 = {
    0x88: "\x98\x9c",
    0xA1: "¡„£$¥†§′‘“«♭©℗®ʻʼ‚",
    0xB6: "‡·″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d",
    0xDD: "\u0360",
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
_ACCENTS_BEFORE_A_LETTER = re.compile(f"(?P<accents>{_ACCENT}{{1,{_MOST_ACCENTS}}})(?P<letter>[^\x00-\x1f])")
_ACCENTS_AT_THE_END = re.compile(f"{_ACCENT}*$")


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
    waiting_accents = ""  # Their letter is in the next chunk.
    for chunk in chunks:
        text = waiting_accents + chunk.decode("latin-1").translate(table)
        waiting_accents = _accents_at_the_end(text)
        yield _ACCENTS_BEFORE_A_LETTER.sub(r"\g<letter>\g<accents>", text.removesuffix(waiting_accents))
    yield waiting_accents


def _accents_at_the_end(text: str) -> str:
    match = _ACCENTS_AT_THE_END.search(text, max(len(text) - _MOST_ACCENTS, 0))
    # `$` also matches before a final line end.
    return match[0] if match and match.end() == len(text) else ""
