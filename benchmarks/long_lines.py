"""Looks for input that makes the time grow faster than the length of a line or of a record.

usage: python benchmarks/long_lines.py

Each syntax of a field gets lines that repeat one of its own control characters. All are tried at a short length, and
those whose time grows fastest at a greater one. There are thousands of cases, so this takes about a minute.
"""

import time
from typing import NamedTuple

import pica3marc
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.tables.directory import Entry

SHORT_LENGTH = 1_000
FACTOR = 4
LEAST_SLOWDOWN = 4
"""A long line is examined only if it takes so many times as long as a tiny record."""
CASES_TIMED_AGAIN = 40
CASES_SHOWN = 10
COMMON_TEXTS = (" ", "a ", "A, ", " @", " {", "[", " [Tp1]", "$b", ": ", " <", "!1", "1", "-", ",")
LINK_STARTS = ("", "!900000015!", "!900000015!--Abvz--")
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


class LongText(NamedTuple):
    """A text that can be made as long as one likes."""

    start: str
    repeated: str

    def of_length(self, length: int) -> str:
        return self.start + self.repeated * (length // len(self.repeated)) + "x"


def seconds_to_convert(body: str) -> float:
    """Returns the CPU time for a record with these lines. The profile `standard` runs the native mapping first."""
    start = time.process_time()
    text = f"0100 900000007\n0500 Af\n{body}\n"
    for record in pica3marc.parse(text, on_finding=id):
        pica3marc.to_marc(record, profile="standard", unicode="nfc", holdings=True, on_finding=id)
    return time.process_time() - start


def long_texts() -> list[LongText]:
    """Returns records with many lines, and long lines for one field of each syntax."""
    texts = [LongText("", f"{line}\n") for line in REPEATED_LINES]
    entry_by_syntax = {(*marks_of(entry), entry.tag[:2]): entry for entry in reversed(list(DNB.directory))}
    for entry in entry_by_syntax.values():
        starts = LINK_STARTS if entry.expansion_sign else ("",)
        for start in starts:
            texts += (LongText(f"{entry.pica3} {start}", repeated) for repeated in (*marks_of(entry), *COMMON_TEXTS))
    return texts


def marks_of(entry: Entry) -> list[str]:
    """Returns the control characters of a field: each mark alone, and each sign with a value."""
    marks = set()
    for sign in entry.signs:
        marks |= {sign.before, sign.after, f"{sign.before}x{sign.after}"}
    return sorted(marks - {""})


def growth_of(text: LongText, length: int) -> float:
    """Returns by which factor the time per character grows if the text gets `FACTOR` times as long."""
    short_time = seconds_to_convert(text.of_length(length))
    long_time = seconds_to_convert(text.of_length(FACTOR * length))
    return long_time / short_time / FACTOR


def main() -> None:
    texts = long_texts()
    time_of_tiny_record = min(seconds_to_convert("4000 x") for _ in range(10))
    time_limit = LEAST_SLOWDOWN * time_of_tiny_record
    # This first run also builds the grammars of the fields.
    slow_texts = [text for text in texts if seconds_to_convert(text.of_length(SHORT_LENGTH)) > time_limit]
    slow_texts.sort(key=lambda text: growth_of(text, SHORT_LENGTH), reverse=True)
    results = [(growth_of(text, FACTOR * SHORT_LENGTH), text) for text in slow_texts[:CASES_TIMED_AGAIN]]
    print(f"{len(texts):,} cases. Time per character at {FACTOR} times the length (1 is linear, {FACTOR} quadratic):")
    for growth, text in sorted(results, reverse=True)[:CASES_SHOWN]:
        print(f"{growth:5.1f}  {text.start!r} + {text.repeated!r} repeated")


if __name__ == "__main__":
    main()
