"""Looks for a file that makes the time of reading grow faster than its size.

usage: python benchmarks/odd_files.py

Each notation gets files that repeat one piece of syntax after a sound start, at two sizes.
"""

import io
import time
from contextlib import suppress

import pica3marc

SMALL, FACTOR = 12_000, 8
ANYWHERE = (" ", "\n", "\r", "\xa0", "\u200b", "\u2013", "1", "x", "x\n", "#", "\x1bI", "Ã", "=", ",", "003@", "> ")
PIECES = {
    "0100 900000007\n0500 Aa\n4244 x": ("\n x", "\n1500 a b", "\n\n4201 x", "\nEingabe: ", "\n[001 ]", "!1", "\u200b@"),
    "Eingabe: ": ("\nWarnung: x", "\n\nEingabe:", "a:"),
    "PPN: ": (".", "\n\nPPN: 900000007"),
    "002@ $0Aa\n003@ $0900000007\n039E $8x": ("$", "$$", "$a ", "ƒ", "\n 021A $a", "\xa0<", "$\u200b", "$91234567"),
    "002@ \x1f0Aa\x1e003@ \x1f0900000007\x1e021A \x1fax": ("\x1e", "\x1f", "\x1d", "\n#", "\x1e003@ \x1f01", "\x1f "),
    "\x1d\n\x1e002@ \x1f0Aa\n": ("\x1d", "\x1e\n", "'\n"),
    '[["002@",null,"0","Aa"],["003@",null,"0","1"]]': ("[", "]", '[["a', '"', '"fields":[', "\\", '{"a":'),
    '<collection><record><datafield tag="002@">': (
        *("<", "<a>", "<a b", "<!--", "<!-- -->", "<![CDATA[", "<record>", "</record>", "<?xml ", "&", "&#1", "a:"),
        *("<subfield code='a'>", "<diagnostic>x", "<error>", "<recordData>&lt;recordData>"),
    ),
}


def seconds(text: str) -> float:
    start = time.process_time()
    with suppress(pica3marc.Error):
        for _ in pica3marc.read(io.StringIO(text, newline=""), on_finding=id):
            pass
    return time.process_time() - start


def main() -> None:
    cases = [(start, piece) for start, own in {**PIECES, "": ()}.items() for piece in (*own, *ANYWHERE)]
    results = []
    for start, piece in cases:
        small = min(seconds(f"{start}{piece * (SMALL // len(piece))}x\n") for _ in range(2))
        large = seconds(f"{start}{piece * (FACTOR * SMALL // len(piece))}x\n")
        results.append((large / small / FACTOR, large, start, piece))
    print(f"{len(cases):,} cases. Time a character at {FACTOR} times the size (1 is linear, {FACTOR} quadratic):")
    for growth, large, start, piece in sorted(results, reverse=True)[:10]:
        print(f"{growth:5.1f} {large:6.2f} s  {start[:20]!r} + {piece!r} repeated")


if __name__ == "__main__":
    main()
