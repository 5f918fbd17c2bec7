"""Looks for input that makes the time grow faster than the length of a line or of a record.

usage: python benchmarks/long_lines.py

Each field gets lines that repeat one of its own control characters, at two lengths.
"""

import time

import pica3marc
from pica3marc_mappings.dnb import DNB

SHORT, FACTOR = 4_000, 8
COMMON = (" ", "a ", "A, ", " @", " {", "[", " [Tp1]", "$b", ": ", " <", "!1", "1", "-", ",")
OPENINGS = ("", "!900000015!", "!900000015!--Abvz--")
REPEATED_LINES = (
    "4201 x",
    " x",
    "4000 x",
    "3010 x",
    "3000 x",
    "4244 f#!900000007!",
    "4030 $T01$UCyrl%%x",
    "4509 x",
    "5105 :f x",
    "E001 x",
    "x",
)


def seconds(body: str) -> float:
    start = time.process_time()
    text = f"0100 900000007\n0500 Af\n{body}\n"
    for profile in ("dnb", "standard"):
        for record in pica3marc.parse(text, on_finding=id):
            pica3marc.to_marc(record, profile=profile, holdings=True, on_finding=id)
    return time.process_time() - start


def cases() -> list[tuple[str, str]]:
    """Each is the start of a text and what is repeated after it."""
    entries = {(entry.signs, entry.tag[:3]): entry for entry in reversed(list(DNB.directory))}.values()
    found = [("", f"{line}\n") for line in REPEATED_LINES]
    for entry in entries:
        marks = {
            mark for sign in entry.signs for mark in (sign.before, sign.after, f"{sign.before}x{sign.after}") if mark
        }
        openings = OPENINGS if any(sign.code == "8" for sign in entry.signs) else OPENINGS[:1]
        found += ((f"{entry.pica3} {opening}", unit) for opening in openings for unit in (*sorted(marks), *COMMON))
    return found


def main() -> None:
    results = []
    for start, unit in cases():
        short = seconds(start + unit * (SHORT // len(unit)) + "x")
        # Below this, even quadratic growth would not show yet.
        if short > 0.002:
            short = seconds(start + unit * (SHORT // len(unit)) + "x")
            results.append((seconds(start + unit * (FACTOR * SHORT // len(unit)) + "x") / short / FACTOR, start, unit))
    print(f"{len(cases()):,} cases. Time a character at {FACTOR} times the length (1 is linear, {FACTOR} quadratic):")
    for growth, start, unit in sorted(results, reverse=True)[:10]:
        print(f"{growth:5.1f}  {start!r} + {unit!r} repeated")


if __name__ == "__main__":
    main()
