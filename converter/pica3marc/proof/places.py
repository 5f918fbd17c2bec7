"""How the parts of one record on the sheet refer to each other, and to other records."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain

from pica3marc.marc.audit.fates import ledger_tag
from pica3marc.reporting.html import Content, element

from .cells import Cell
from .examples import Example
from .tracing import Line

MOST_TAGS_NAMED = 3


def record_anchor(position: int) -> str:
    return f"r{position}"


class Places:
    def __init__(self, example: Example, shown_records: Mapping[str, int]) -> None:
        """`shown_records` has the position of each IDN on the sheet."""
        self.anchor = record_anchor(example.trial.position)
        self._position = example.trial.position
        self._shown_records = shown_records
        self._marc = example.trace.marc
        self.lines = list(chain(example.lines, *example.items, *example.trace.departments.values()))
        self._numbers = {line: number for number, line in enumerate(self.lines)}
        self._sources: dict[Cell, list[Line]] = defaultdict(list)
        for line in self.lines:
            for cell in line.cells:
                self._sources[cell].append(line)

    def number_of(self, line: Line) -> int:
        return self._numbers[line]

    def anchor_of(self, line: Line) -> str:
        return f"{self.anchor}-{self._numbers[line]}"

    def sources_of(self, cells: Iterable[Cell]) -> list[Line]:
        return sorted({line for cell in cells for line in self._sources.get(cell, ())}, key=self.number_of)

    def targets_of(self, line: Line) -> str:
        """`→ 245 246`"""
        return _listing("→", (self._marc[place].tag for place in sorted({cell.field for cell in line.cells})))

    def origins(self, lines: Iterable[Line]) -> str:
        return _listing("←", (ledger_tag(line.field) for line in lines))

    def is_shown(self, idn: str) -> bool:
        return idn in self._shown_records

    def link_to(self, idn: str, text: Content) -> Content:
        """A link, if the record is on the sheet."""
        position = self._shown_records.get(idn, self._position)
        return text if position == self._position else element("a", text, href=f"#{record_anchor(position)}")


def _listing(arrow: str, tags: Iterable[str]) -> str:
    named = list(dict.fromkeys(tags))
    if len(named) > MOST_TAGS_NAMED:
        named[MOST_TAGS_NAMED - 1 :] = [f"+{len(named) - MOST_TAGS_NAMED + 1}"]
    return " ".join([arrow, *named]) if named else ""
