"""Works out how the lines and the MARC of one record on the sheet refer to each other, and to other records."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain

from pica3marc.marc.audit.fates import ledger_tag
from pica3marc.reporting.html import Content, element

from .examples import Example
from .tracing.marc_diff import MarcPart
from .tracing.tracer import TracedLine
from .wording import marc_tag_name

MOST_TAGS_NAMED = 3


class CrossReferences:
    """The anchors, line numbers and links of one record. The page's script uses the numbers for highlighting."""

    def __init__(self, example: Example, shown_positions: Mapping[str, int]) -> None:
        """`shown_positions` has the position of each IDN on the sheet."""
        self._position = example.conversion.position
        self.record_anchor = _anchor_of_record(self._position)
        self._shown_positions = shown_positions
        self.assumed = example.assumed
        """The parts of the MARC that the record does not state."""
        self.steps = example.steps
        self._marc = example.trace.marc
        lines = list(chain(example.own_lines(), *example.trace.departments.values()))
        self._line_numbers = {line: number for number, line in enumerate(lines)}
        self._lines_by_part: dict[MarcPart, list[TracedLine]] = defaultdict(list)
        for line in lines:
            for part in line.marc_parts:
                self._lines_by_part[part].append(line)

    def number_of(self, line: TracedLine) -> int:
        return self._line_numbers[line]

    def anchor_of(self, line: TracedLine) -> str:
        return f"{self.record_anchor}-{self.number_of(line)}"

    def source_lines(self, parts: Iterable[MarcPart]) -> list[TracedLine]:
        """Returns the lines from which any of these parts comes, in the order of the page."""
        lines = {line for part in parts for line in self._lines_by_part.get(part, ())}
        return sorted(lines, key=self.number_of)

    def marc_tags_label(self, line: TracedLine) -> str:
        """Returns the label that says which MARC fields a line became, such as `→ 245 246`."""
        field_indexes = sorted({part.field_index for part in line.marc_parts})
        return _tags_label("→", (marc_tag_name(self._marc[index].tag) for index in field_indexes))

    def pica_tags_label(self, parts: Iterable[MarcPart]) -> str:
        """Returns the label that says which lines these parts come from, such as `← 4060 4062`."""
        return _tags_label("←", (ledger_tag(line.field) for line in self.source_lines(parts)))

    def is_shown(self, idn: str) -> bool:
        return idn in self._shown_positions

    def link_to(self, idn: str, text: Content) -> Content:
        """Returns the text as a link if the IDN is that of another record on the sheet, and else as it is."""
        position = self._shown_positions.get(idn)
        if position is None or position == self._position:
            return text
        return element("a", text, href=f"#{_anchor_of_record(position)}")


def _anchor_of_record(position: int) -> str:
    return f"r{position}"


def _tags_label(arrow: str, tags: Iterable[str]) -> str:
    """Returns the arrow and each different tag, or "" if there is none. A long list is cut: `→ 100 245 +3`."""
    distinct = list(dict.fromkeys(tags))
    if not distinct:
        return ""
    if len(distinct) <= MOST_TAGS_NAMED:
        return " ".join([arrow, *distinct])
    named = distinct[: MOST_TAGS_NAMED - 1]
    return " ".join([arrow, *named, f"+{len(distinct) - len(named)}"])
