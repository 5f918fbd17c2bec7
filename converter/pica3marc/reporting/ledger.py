"""The fate of every subfield that was read."""

import csv
import io
from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from .findings import Finding, printable

Fate = Literal["mapped", "internal", "superseded", "unmapped"]
Side = Literal["own", "expansion"]


class Row(NamedTuple):
    plus: str
    pica3: str
    code: str
    part: Side
    fate: Fate
    reason: str = ""

    @property
    def tag(self) -> str:
        return self.pica3 or self.plus


class Ledger:
    __slots__ = ("counts", "items_left_out")

    def __init__(self) -> None:
        self.counts: Counter[Row] = Counter()
        self.items_left_out = 0

    def enter(self, rows: list[Row]) -> None:
        """Those of one record."""
        self.counts.update(rows)

    def add(self, other: "Ledger") -> None:
        self.counts.update(other.counts)
        self.items_left_out += other.items_left_out

    def unmapped_by_tag(self) -> Counter[str]:
        totals: Counter[str] = Counter()
        for row in self._unmapped():
            totals[row.tag] += self.counts[row]
        return totals

    def _unmapped(self) -> list[Row]:
        return sorted((row for row in self.counts if row.fate == "unmapped"), key=lambda row: (row.tag, row.code))

    def findings(self) -> Iterator[Finding]:
        by_tag: dict[str, Counter[str]] = {}
        for row in self._unmapped():
            name = f"${row.code}" if row.part == "own" else f"${row.code} in the expansion"
            by_tag.setdefault(row.tag, Counter())[name] += self.counts[row]
        for tag, counts in by_tag.items():
            listing = ", ".join(f"{count} of {name}" for name, count in counts.items())
            yield Finding("unmapped", "info", "", 0, "", tag, f"no rule maps these subfields: {listing}")

    def as_table(self) -> bytes:
        text = io.StringIO()
        table = csv.writer(text, "excel-tab", lineterminator="\n")
        table.writerow(("plus", "pica3", "code", "part", "fate", "count", "reason"))
        for row, count in sorted(self.counts.items()):
            table.writerow((*map(printable, row[:-1]), count, printable(row.reason)))
        return text.getvalue().encode()
