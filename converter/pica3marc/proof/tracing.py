"""Finds what each line of a record became, by experiment.

A line is altered and the record converted again: the cells that change are those that the line makes or decides.
This asks nothing of a rule, so it holds for every dialect, profile and site mapping, and for dissolved departments.
"""

import dataclasses
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pica3marc.links.resolver import script_of
from pica3marc.reporting.ledger import LedgerRow
from pica3marc_mappings.model.record import TYPE_TAG, Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.tables.dialect import Linking
from pica3marc_mappings.tables.rules import MarcField

from .alterations import Target, is_identity, other_of, with_other_expansion, with_other_values
from .cells import HEAD, Cell, content
from .experiment import Bench, StandIns
from .outcome import Outcomes

# Each line costs a conversion, so the time grows with the square of the lines that have to be converted together.
MOST_LINES_TOGETHER = 600
MOST_ITEMS_TOGETHER = 3


@dataclasses.dataclass(slots=True, eq=False)
class Line:
    field: Field
    rows: Sequence[LedgerRow] = ()
    """What the ledger says of each subfield, and then of each in the expansion."""
    cells: set[Cell] = dataclasses.field(default_factory=set)
    is_traced: bool = False

    @property
    def is_mapped(self) -> bool:
        return any(row.fate == "mapped" for row in self.rows)


class Lender(NamedTuple):
    """The linked record from which a cell has its value."""

    idn: str
    is_at_hand: bool
    """Otherwise the value comes from the expansion of the link."""


@dataclasses.dataclass(slots=True)
class Trace:
    marc: Sequence[MarcField] = ()
    borrowed: dict[Cell, set[Lender]] = dataclasses.field(default_factory=dict)
    departments: dict[str, list[Line]] = dataclasses.field(default_factory=dict)
    """By IDN, the lines of each department that this record has something of."""
    defaults: set[int] = dataclasses.field(default_factory=set)
    """The fields that a record with nothing but this IDN and type gets too."""
    is_complete: bool = True
    """It is not if there were too many lines to try."""


class Tracer:
    def __init__(self, outcomes: Outcomes, index: StandIns, linking: Linking) -> None:
        self._outcomes = outcomes
        self._index = index
        self._linking = linking

    def trace(self, record: Record, lines: Sequence[Line]) -> Trace:
        """It fills in the cells of the lines."""
        with self._index.noting() as used:
            whole = Bench(record, self._outcomes)
        trace = Trace(whole.marc)
        trace.defaults = whole.excerpt(list(filter(is_identity, record))).places
        for bench, on_it in self._benches(whole, lines):
            if len(bench.record.fields()) > MOST_LINES_TOGETHER:
                trace.is_complete = False
                continue
            for line in on_it:
                line.cells |= self._made_by([line], bench)
                line.is_traced = True
            _deal_out_equal_fields(on_it, bench, trace)
            targets = {idn: other_of(target, self._linking) for idn, target in _targets_of(on_it, record.idn, used)}
            self._find_what_lines_share(on_it, bench, trace)
            self._find_what_targets_repeat(on_it, targets, bench, trace)
            _find_what_counts_by_being_there(on_it, bench, trace)
            self._find_what_expansions_lend(on_it, bench, trace)
            for idn, other in targets.items():
                with self._index.replacing({idn: other}):
                    _note_lender(Lender(idn, is_at_hand=True), bench.changed_by({}), trace)
                self._trace_department(used[idn], bench, trace)
        return trace

    def _benches(self, whole: Bench, lines: Sequence[Line]) -> Iterator[tuple[Bench, Sequence[Line]]]:
        """With the lines to try on each. A title may have hundreds of items, so each is tried without the others."""
        has_mapped_items = any(line.is_mapped for line in lines if line.field.is_item)
        if len(whole.record.items()) <= (MOST_ITEMS_TOGETHER if has_mapped_items else 0):
            yield whole, lines
            return
        of_the_title = [field for field in whole.record if not field.is_item]
        title = whole.excerpt(of_the_title)
        yield title, [line for line in lines if not line.field.is_item]
        line_of = {id(line.field): line for line in lines}
        taken: set[int] = set()
        for library in whole.record.libraries():
            for item in library.items or [[]]:
                own = [line_of[id(field)] for field in library.local + item]
                if any(line.is_mapped for line in own):
                    bench = whole.excerpt(of_the_title + library.local + item, taken)
                    bench.places -= title.places
                    taken |= bench.places
                    yield bench, own

    def _made_by(self, lines: Sequence[Line], bench: Bench) -> set[Cell]:
        return bench.changed_by({id(line.field): with_other_values(line.field, self._linking) for line in lines})

    def _find_what_lines_share(self, lines: Sequence[Line], bench: Bench, trace: Trace) -> None:
        """MARC may say once what several lines say. Then it changes only if they all do."""
        explained, unexplained = _so_far(lines, bench, trace)
        by_word: dict[str, list[Line]] = defaultdict(list)
        for line in lines:
            for word in sorted(_words(line.field.in_full) & unexplained):
                by_word[word].append(line)
        # A code may only repeat what the record type implies.
        types = [line for line in lines if line.field.tag == TYPE_TAG]
        idle = ([*types, line] for line in lines if line.is_mapped and not line.cells)
        for group in dict.fromkeys(tuple(group) for group in (*by_word.values(), *idle) if len(group) > 1):
            if shared := self._made_by(group, bench) - explained:
                explained |= shared
                for line in (line for line in group if line.is_mapped):
                    # The line is a source of what it alone keeps up.
                    line.cells |= shared - self._made_by([other for other in group if other is not line], bench)

    def _find_what_targets_repeat(
        self, lines: Sequence[Line], targets: Mapping[str, Target], bench: Bench, trace: Trace
    ) -> None:
        """A set or a department may say the same as a line, and step in for it."""
        explained, unexplained = _so_far(lines, bench, trace)
        suspects = [line for line in lines if line.is_mapped and _words(line.field.in_full) & unexplained]
        if suspects and targets:
            with self._index.replacing(targets):
                explained |= bench.changed_by({})
                for line in suspects:
                    line.cells |= self._made_by([line], bench) - explained

    def _find_what_expansions_lend(self, lines: Sequence[Line], bench: Bench, trace: Trace) -> None:
        links = [line for line in lines if line.field.link and (line.field.expansion or line.field.get(EXPANSION))]
        others = {id(line.field): with_other_expansion(line.field, self._linking) for line in links}
        cells = bench.changed_by(others) if links else set()
        for line in links:
            _note_lender(Lender(line.field.link, is_at_hand=False), cells & line.cells, trace)

    def _trace_department(self, target: Target, bench: Bench, trace: Trace) -> None:
        if not isinstance(target, Record) or not is_department(target.type):
            return
        if len(target.fields()) > MOST_LINES_TOGETHER:
            trace.is_complete = False
            return
        lines = []
        for own in target:
            other = own if is_identity(own) else with_other_values(own, self._linking)
            stand_in = target.with_fields(other if field is own else field for field in target)
            with self._index.replacing({target.idn: stand_in}):
                if cells := bench.changed_by({}):
                    lines.append(Line(own, cells=cells, is_traced=True))
        if lines:
            trace.departments[target.idn] = lines


def _targets_of(lines: Sequence[Line], own_idn: str, used: Mapping[str, Target]) -> list[tuple[str, Target]]:
    """A title reaches records by way of others, such as its set's creator. An item reaches only its own."""
    links = {line.field.link for line in lines}
    has_title = not all(line.field.is_item for line in lines)
    return [(idn, target) for idn, target in used.items() if idn in links or (has_title and idn != own_idn)]


def _find_what_counts_by_being_there(lines: Sequence[Line], bench: Bench, trace: Trace) -> None:
    """Removing a line shifts others, so it is trusted only for codes, and for what nothing else explains."""
    orphans = bench.places - trace.defaults - {cell.field for line in lines for cell in line.cells}
    for line in lines:
        has_twins = bool(line.field.get("U")) and not script_of(line.field)
        is_coded = any(not trace.marc[cell.field].indicators for cell in line.cells)
        if line.is_mapped and not has_twins and (is_coded or orphans or not line.cells):
            line.cells |= {
                cell
                for cell in bench.changed_by({id(line.field): None})
                if not line.cells or cell.field in orphans or (is_coded and not trace.marc[cell.field].indicators)
            }


def _so_far(lines: Sequence[Line], bench: Bench, trace: Trace) -> tuple[set[Cell], set[str]]:
    """The cells that these lines explain, and the words in the others."""
    explained = {cell for line in lines for cell in line.cells}
    others = (
        subfield
        for place in bench.places
        for part, subfield in enumerate(trace.marc[place].subfields)
        if (place, part) not in explained
    )
    return explained, _words(others)


def _deal_out_equal_fields(lines: Sequence[Line], bench: Bench, trace: Trace) -> None:
    """If one of several equal fields goes, nothing shows which. They were made in the order of their lines."""
    equals = defaultdict(list)
    for place in sorted(bench.places):
        equals[content(trace.marc[place])].append(place)
    for places in (places for places in equals.values() if len(places) > 1):
        claims = {line: cells for line in lines if (cells := {cell for cell in line.cells if cell.field in places})}
        if len(claims) == len(places) > len({cell.field for cells in claims.values() for cell in cells}):
            for line, place in zip(sorted(claims, key=lambda line: line.field.plus), places, strict=True):
                line.cells = line.cells - claims[line] | {Cell(place, cell.part) for cell in claims[line]}


def _words(subfields: Iterable[Subfield]) -> set[str]:
    """A number counts as one word, with or without its hyphens."""
    text = " ".join(value for _, value in subfields).replace("-", "")
    return set(re.findall(r"\w\w+", unicodedata.normalize("NFC", text).lower()))


def _note_lender(lender: Lender, cells: set[Cell], trace: Trace) -> None:
    for cell in cells:
        if cell.part != HEAD:
            trace.borrowed.setdefault(cell, set()).add(lender)
