"""Finds what each line of a record became, by experiment.

The idea: alter the values of one line, convert the record again, and compare. The parts of the MARC that change are
those that the line makes or decides. If `4060 230 S.` is altered to `4060 341 T.` and only `300 $a` changes, then
the line became `300 $a`. This asks nothing of a rule, so it holds for every dialect, profile and site mapping, and
for dissolved departments.

`Tracer` makes these passes over the lines. The first is the idea itself, and the next four mend what it gets wrong:

1. `_alter_each_line` alters one line at a time.
2. `_assign_equal_fields`: two lines make equal MARC fields, and the comparison cannot tell which of them has changed.
   So the fields are given to the lines in order.
3. `_alter_lines_together`: MARC says once what several lines say, and goes on saying it if only one is altered.
   So lines that have a word in common are altered together.
4. `_alter_lines_with_targets`: a linked record says the same as a line, and steps in when that is altered.
   So the line is altered while the linked records are altered too.
5. `_remove_each_line`: a line counts by being there, whatever its value. So it is removed.

The last three find the values that come from other records:

6. `_alter_expansions` alters the expansions of the links.
7. `_alter_whole_target` alters one linked record at a time.
8. `_trace_department` alters one line of a dissolved department at a time.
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

from .altered_copies import RecordOrHeading, alter_expansion, alter_field, alter_target, is_idn_or_type
from .experiment import Experiment, SubstitutingIndex
from .marc_diff import TAG_AND_INDICATORS, MarcPart, comparison_key
from .output_fields import FieldListConverter

# Each line costs a conversion, so the time grows with the square of the lines that have to be converted together.
MOST_LINES_TOGETHER = 600
MOST_ITEMS_TOGETHER = 3

_WORD = re.compile(r"\w\w+")


@dataclasses.dataclass(slots=True, eq=False)
class TracedLine:
    """A PICA field, with what became of it."""

    field: Field
    rows: Sequence[LedgerRow] = ()
    """The ledger's row for each subfield, and then for each subfield of the expansion."""
    marc_parts: set[MarcPart] = dataclasses.field(default_factory=set)
    """The parts of the MARC that the line makes or decides."""
    is_traced: bool = False

    @property
    def is_mapped(self) -> bool:
        return any(row.fate == "mapped" for row in self.rows)


class LinkedSource(NamedTuple):
    """The linked record from which a part of the MARC has its value."""

    idn: str
    is_resolved: bool
    """Whether the value comes from the record itself. If not, it comes from the expansion of the link."""


@dataclasses.dataclass(slots=True)
class Trace:
    """The MARC of a record, and where its parts come from if not from the record's own lines."""

    marc: Sequence[MarcField] = ()
    linked_sources: dict[MarcPart, set[LinkedSource]] = dataclasses.field(default_factory=dict)
    departments: dict[str, list[TracedLine]] = dataclasses.field(default_factory=dict)
    """For the IDN of each dissolved department, those of its lines that went into this record."""
    default_fields: set[int] = dataclasses.field(default_factory=set)
    """The indexes of the MARC fields that a record with nothing but this IDN and type gets too."""
    is_complete: bool = True
    """False if there were too many lines to try."""

    def add_linked_source(self, source: LinkedSource, parts: set[MarcPart]) -> None:
        """Notes that the subfields among these parts have their value from a linked record."""
        for part in parts:
            if part.subfield_index != TAG_AND_INDICATORS:
                self.linked_sources.setdefault(part, set()).add(source)

    def is_in_control_field(self, part: MarcPart) -> bool:
        return not self.marc[part.field_index].indicators


class Tracer:
    """Runs the passes on one record at a time."""

    def __init__(self, converter: FieldListConverter, index: SubstitutingIndex, linking: Linking) -> None:
        self._converter = converter
        self._index = index
        self._linking = linking

    def trace(self, record: Record, lines: Sequence[TracedLine]) -> Trace:
        """Fills in the `marc_parts` of a record's lines, and returns what else the experiments have shown."""
        with self._index.recording_lookups() as looked_up:
            whole = Experiment(record, self._converter)
        trace = Trace(whole.marc)
        idn_and_type = [field for field in record if is_idn_or_type(field)]
        trace.default_fields = whole.excerpt(idn_and_type).field_indexes
        for experiment, lines_to_try in _split_into_experiments(whole, lines):
            if len(experiment.record.fields()) > MOST_LINES_TOGETHER:
                trace.is_complete = False
            else:
                self._run_passes(lines_to_try, _targets_of(lines_to_try, record.idn, looked_up), experiment, trace)
        return trace

    def _run_passes(
        self, lines: Sequence[TracedLine], targets: Mapping[str, RecordOrHeading], experiment: Experiment, trace: Trace
    ) -> None:
        altered_targets = {idn: alter_target(target, self._linking) for idn, target in targets.items()}
        self._alter_each_line(lines, experiment)
        _assign_equal_fields(lines, experiment, trace)
        self._alter_lines_together(lines, experiment, trace)
        self._alter_lines_with_targets(lines, altered_targets, experiment, trace)
        _remove_each_line(lines, experiment, trace)
        self._alter_expansions(lines, experiment, trace)
        for idn, target in targets.items():
            self._alter_whole_target(idn, altered_targets[idn], experiment, trace)
            if isinstance(target, Record) and is_department(target.type):
                self._trace_department(target, experiment, trace)

    def _parts_changed_by_altering(self, lines: Sequence[TracedLine], experiment: Experiment) -> set[MarcPart]:
        """Returns the parts that change if all these lines are altered at once."""
        return experiment.parts_changed_by({id(line.field): alter_field(line.field, self._linking) for line in lines})

    def _alter_each_line(self, lines: Sequence[TracedLine], experiment: Experiment) -> None:
        """Gives each line the parts that change if it alone is altered."""
        for line in lines:
            line.marc_parts |= self._parts_changed_by_altering([line], experiment)
            line.is_traced = True

    def _alter_lines_together(self, lines: Sequence[TracedLine], experiment: Experiment, trace: Trace) -> None:
        """Gives lines the parts that change only if several of them are altered, as with a heading given twice."""
        explained = _explained_parts(lines)
        for group in _groups_that_may_say_the_same(lines, _unexplained_words(explained, experiment, trace)):
            shared = self._parts_changed_by_altering(group, experiment) - explained
            if not shared:
                continue
            explained |= shared
            for line in group:
                if line.is_mapped:
                    # The line is a source of what stays the same while all the others are altered.
                    others = [other for other in group if other is not line]
                    line.marc_parts |= shared - self._parts_changed_by_altering(others, experiment)

    def _alter_lines_with_targets(
        self,
        lines: Sequence[TracedLine],
        altered_targets: Mapping[str, RecordOrHeading],
        experiment: Experiment,
        trace: Trace,
    ) -> None:
        """Gives lines the parts that change only if the set or department, which says the same, is altered too."""
        explained = _explained_parts(lines)
        unexplained_words = _unexplained_words(explained, experiment, trace)
        candidates = [line for line in lines if line.is_mapped and _words(line.field.in_full) & unexplained_words]
        if candidates and altered_targets:
            with self._index.substituting(altered_targets):
                explained |= experiment.parts_changed_by({})
                for line in candidates:
                    line.marc_parts |= self._parts_changed_by_altering([line], experiment) - explained

    def _alter_expansions(self, lines: Sequence[TracedLine], experiment: Experiment, trace: Trace) -> None:
        """Notes which parts of each link's MARC have their value from its expansion."""
        links = [line for line in lines if _has_expansion(line.field)]
        if not links:
            return
        replacements = {id(line.field): alter_expansion(line.field, self._linking) for line in links}
        changed = experiment.parts_changed_by(replacements)
        for line in links:
            trace.add_linked_source(LinkedSource(line.field.link, is_resolved=False), changed & line.marc_parts)

    def _alter_whole_target(self, idn: str, altered: RecordOrHeading, experiment: Experiment, trace: Trace) -> None:
        """Notes which parts have their value from one linked record."""
        with self._index.substituting({idn: altered}):
            trace.add_linked_source(LinkedSource(idn, is_resolved=True), experiment.parts_changed_by({}))

    def _trace_department(self, department: Record, experiment: Experiment, trace: Trace) -> None:
        """Notes which lines of a dissolved department went into the record, and what each became."""
        if len(department.fields()) > MOST_LINES_TOGETHER:
            trace.is_complete = False
            return
        lines = []
        for field in department:
            altered = field if is_idn_or_type(field) else alter_field(field, self._linking)
            substitute = department.with_fields(altered if other is field else other for other in department)
            with self._index.substituting({department.idn: substitute}):
                if parts := experiment.parts_changed_by({}):
                    lines.append(TracedLine(field, marc_parts=parts, is_traced=True))
        if lines:
            trace.departments[department.idn] = lines


def _split_into_experiments(
    whole: Experiment, lines: Sequence[TracedLine]
) -> Iterator[tuple[Experiment, Sequence[TracedLine]]]:
    """Yields experiments, each with the lines to try in it.

    A title may have hundreds of items. Then the title is tried without them, and each item without the others.
    """
    has_mapped_items = any(line.is_mapped for line in lines if line.field.is_item)
    most_items = MOST_ITEMS_TOGETHER if has_mapped_items else 0
    if len(whole.record.items()) <= most_items:
        yield whole, lines
        return
    title_fields = [field for field in whole.record if not field.is_item]
    title = whole.excerpt(title_fields)
    yield title, [line for line in lines if not line.field.is_item]
    line_of = {id(line.field): line for line in lines}
    taken: set[int] = set()
    for library in whole.record.libraries():
        for item in library.items or [[]]:  # A library may have local fields but no item.
            item_fields = library.local + item
            item_lines = [line_of[id(field)] for field in item_fields]
            if any(line.is_mapped for line in item_lines):
                experiment = whole.excerpt(title_fields + item_fields, taken)
                experiment.field_indexes -= title.field_indexes
                taken |= experiment.field_indexes
                yield experiment, item_lines


def _targets_of(
    lines: Sequence[TracedLine], own_idn: str, looked_up: Mapping[str, RecordOrHeading]
) -> dict[str, RecordOrHeading]:
    """Returns those of the looked-up records from which these lines may take data.

    A title also reaches records by way of others, such as its set's creator. An item reaches only those it links to.
    """
    links = {line.field.link for line in lines}
    has_title = not all(line.field.is_item for line in lines)
    return {idn: target for idn, target in looked_up.items() if idn in links or (has_title and idn != own_idn)}


def _assign_equal_fields(lines: Sequence[TracedLine], experiment: Experiment, trace: Trace) -> None:
    """Gives each of several equal MARC fields to one line, if as many lines were traced to fewer of these fields."""
    indexes_by_content = defaultdict(list)
    for index in sorted(experiment.field_indexes):
        indexes_by_content[comparison_key(trace.marc[index])].append(index)
    for indexes in indexes_by_content.values():
        if len(indexes) > 1:
            _assign_in_order(indexes, lines)


def _assign_in_order(equal_fields: list[int], lines: Sequence[TracedLine]) -> None:
    parts_by_line = {}
    for line in lines:
        if parts := {part for part in line.marc_parts if part.field_index in equal_fields}:
            parts_by_line[line] = parts
    traced_fields = {part.field_index for parts in parts_by_line.values() for part in parts}
    if len(parts_by_line) != len(equal_fields) or len(traced_fields) == len(equal_fields):
        return
    # The fields were made in the order of their lines' PICA+ tags.
    ordered_lines = sorted(parts_by_line, key=lambda line: line.field.plus)
    for line, index in zip(ordered_lines, equal_fields, strict=True):
        line.marc_parts -= parts_by_line[line]
        line.marc_parts |= {MarcPart(index, part.subfield_index) for part in parts_by_line[line]}


def _groups_that_may_say_the_same(
    lines: Sequence[TracedLine], unexplained_words: set[str]
) -> list[tuple[TracedLine, ...]]:
    """Returns the groups of lines that are worth altering together."""
    lines_by_word: dict[str, list[TracedLine]] = defaultdict(list)
    for line in lines:
        for word in sorted(_words(line.field.in_full) & unexplained_words):
            lines_by_word[word].append(line)
    groups = [tuple(group) for group in lines_by_word.values()]
    # A line with no effect so far may be a code that only repeats what the record type implies.
    type_lines = [line for line in lines if line.field.tag == TYPE_TAG]
    groups += [(*type_lines, line) for line in lines if line.is_mapped and not line.marc_parts]
    return [group for group in dict.fromkeys(groups) if len(group) > 1]


def _remove_each_line(lines: Sequence[TracedLine], experiment: Experiment, trace: Trace) -> None:
    """Gives lines the parts that change if they are removed, as with a code whose altered value means nothing.

    Removing a line shifts others. So the result is trusted only for a line that has no part yet, for a field that no
    line explains, and for the control fields if the line is already known to affect them.
    """
    explained_fields = {part.field_index for part in _explained_parts(lines)}
    unexplained_fields = experiment.field_indexes - trace.default_fields - explained_fields
    for line in lines:
        is_latin_twin = bool(line.field.get("U")) and not script_of(line.field)
        if not line.is_mapped or is_latin_twin:
            continue
        removal = {id(line.field): None}
        is_coded = any(trace.is_in_control_field(part) for part in line.marc_parts)
        if not line.marc_parts:
            line.marc_parts |= experiment.parts_changed_by(removal)
        elif is_coded or unexplained_fields:
            for part in experiment.parts_changed_by(removal):
                if part.field_index in unexplained_fields or (is_coded and trace.is_in_control_field(part)):
                    line.marc_parts.add(part)


def _has_expansion(field: Field) -> bool:
    return bool(field.link and (field.expansion or field.get(EXPANSION)))


def _explained_parts(lines: Sequence[TracedLine]) -> set[MarcPart]:
    """Returns the parts that have been traced to any of these lines so far."""
    return {part for line in lines for part in line.marc_parts}


def _unexplained_words(explained: set[MarcPart], experiment: Experiment, trace: Trace) -> set[str]:
    """Returns the words in those subfields of the experiment's MARC that are not explained."""
    return _words(
        subfield
        for field_index in experiment.field_indexes
        for subfield_index, subfield in enumerate(trace.marc[field_index].subfields)
        if MarcPart(field_index, subfield_index) not in explained
    )


def _words(subfields: Iterable[Subfield]) -> set[str]:
    """Returns the words of two or more characters, in lower case. Hyphens are dropped, so an ISBN is one word."""
    text = " ".join(value for _, value in subfields).replace("-", "")
    return set(_WORD.findall(unicodedata.normalize("NFC", text).lower()))
