"""ISO 5426 and ANSEL, the character sets of older library systems. Python has no codec for them."""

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
_MARKS = "[\u0300-\u036f\ufe20-\ufe2f]"
_MARKS_BEFORE_A_LETTER = re.compile(f"({_MARKS}{{1,9}})([^\x00-\x1f])")
_MARKS_AT_THE_END = re.compile(f"{_MARKS}*$")


def _iso_5426() -> dict[int, str]:
    return {byte: character for first, run in _ISO_5426.items() for byte, character in enumerate(run, first)}


def _ansel() -> dict[int, str]:
    from pymarc.marc8_mapping import CODESETS

    return {byte: chr(code_point) for byte, (code_point, _) in CODESETS[ord("E")].items()}


UPPER_HALVES: dict[str, Callable[[], dict[int, str]]] = {"iso5426": _iso_5426, "ansel": _ansel}


def decoded(chunks: Iterable[bytes], name: str) -> Iterator[str]:
    """The text, with a lone surrogate for each unknown byte. Both sets put an accent before its letter."""
    table = {byte: chr(0xDC00 + byte) for byte in range(0x80, 0x100)} | UPPER_HALVES[name]()
    held = ""
    for chunk in chunks:
        text = held + chunk.decode("latin-1").translate(table)
        waiting = _MARKS_AT_THE_END.search(text, max(len(text) - 9, 0))
        held = waiting[0] if waiting and waiting.end() == len(text) else ""
        yield _MARKS_BEFORE_A_LETTER.sub(r"\2\1", text.removesuffix(held))
    yield held
