"""Collects all that a dialect's tables say about one PICA3 tag into a plan, so that no record has to search them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from pica3marc.reporting.findings import MAPPING_INVALID
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield, expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import (
    AnyRule,
    Builder,
    Coded,
    Context,
    FieldFunction,
    Internal,
    MarcField,
    Reads,
    RecordRule,
    Rule,
    To,
)


@dataclass(frozen=True, slots=True, eq=False)
class CompiledRule:
    """A `Rule` with the function that carries it out, whether the rule names a function or is a table."""

    rule: Rule
    function: FieldFunction


ReadingRule = CompiledRule | RecordRule
"""A rule of either kind that reads a subfield."""


class SubfieldUse(NamedTuple):
    """Says that a rule reads a PICA subfield, and where in MARC it puts the value."""

    reader: ReadingRule
    tags: str
    subfields: str
    """The MARC subfields, as far as the rule tells them."""
    is_copy: bool = False
    """Whether the rule is a table of subfields, and not a function."""


@dataclass(frozen=True, slots=True)
class TagPlan:
    """All that the tables say about one PICA3 tag."""

    entry: Entry | None
    """None for a tag that the field directory lacks."""
    sort_key: str = ""
    """Fields are mapped in the order of this key."""
    field_rules: Sequence[CompiledRule] = ()
    record_rules: Sequence[RecordRule] = ()
    uses: Mapping[str, Sequence[SubfieldUse]] = field(default_factory=dict)
    """The uses of each PICA+ code."""
    coded: Sequence[Coded] = ()
    internal: Sequence[Internal] = ()
    is_repeatable: bool = True


class TagPlans(dict[str, TagPlan]):
    """The plan for each PICA3 tag of a dialect. A plan is made when its tag is first asked for."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._rules = _rules_by_tag(dialect)

    def in_mapping_order(self, fields: list[Field]) -> list[Field]:
        """Returns the fields in the order of their PICA+ tags, which gives the order of the catalogue's export."""
        return sorted(fields, key=lambda field: self[field.pica3].sort_key)

    def __missing__(self, tag: str) -> TagPlan:
        entry = self._dialect.directory.by_pica3.get(tag)
        self[tag] = self._make_plan(entry) if entry else TagPlan(None)
        return self[tag]

    def _make_plan(self, entry: Entry) -> TagPlan:
        tag = entry.pica3
        rules = self._rules.get(tag, [])
        field_rules = [CompiledRule(rule, _function_of(rule)) for rule in rules if isinstance(rule, Rule)]
        record_rules = [rule for rule in rules if isinstance(rule, RecordRule) and tag not in self._dialect.hidden]
        readers: list[ReadingRule] = [*record_rules, *field_rules]
        uses: dict[str, list[SubfieldUse]] = {}
        for reader in readers:
            for code, use in _uses_by(reader, tag):
                uses.setdefault(code, []).append(use)
        return TagPlan(
            entry,
            self._sort_key(entry),
            field_rules,
            record_rules,
            uses,
            coded=[rule for rule in rules if isinstance(rule, Coded)],
            internal=[rule for rule in rules if isinstance(rule, Internal)],
            is_repeatable=entry.repeat or entry.is_item,
        )

    def _sort_key(self, entry: Entry) -> str:
        mapped_last = self._dialect.mapped_last
        if entry.pica3 in mapped_last:
            return f"~{mapped_last.index(entry.pica3):03}"  # The ~ sorts after all digits.
        return f"{entry.plus} {entry.pica3}"


@lru_cache(maxsize=4096)
def _tag_set(listing: str) -> frozenset[str]:
    return frozenset(expand_tags(listing))


def _rules_by_tag(dialect: Dialect) -> dict[str, list[AnyRule]]:
    by_tag: dict[str, list[AnyRule]] = {}
    for rule in dialect.rules:
        listing = " ".join(rule.reads) if isinstance(rule, RecordRule) else rule.source
        for tag in _tag_set(listing):
            by_tag.setdefault(tag, []).append(rule)
    return by_tag


def _uses_by(reader: ReadingRule, tag: str) -> Iterator[tuple[str, SubfieldUse]]:
    """Yields each PICA+ code that a rule reads in a field with this tag, and what the rule does with it."""
    if isinstance(reader, RecordRule):
        for listing, reads in reader.reads.items():
            if tag in _tag_set(listing):
                for code, marc_subfields in each_code(reads):
                    yield code, SubfieldUse(reader, reader.targets, marc_subfields)
        return
    target = reader.rule.target
    if isinstance(target, Builder):
        for code, marc_subfields in each_code(target.reads):
            yield code, SubfieldUse(reader, target.targets, marc_subfields)
    else:
        for code, to in _subfield_table(reader.rule).items():
            yield code, SubfieldUse(reader, target, f"${to.code}", is_copy=True)


def each_code(reads: Reads) -> Iterator[tuple[str, str]]:
    """Yields each PICA+ code with the MARC subfields that it goes to, or with "" if these are not given."""
    targets_by_codes = {reads: ""} if isinstance(reads, str) else reads
    for codes, marc_subfields in targets_by_codes.items():
        for code in codes:
            yield code, marc_subfields


def _subfield_table(rule: Rule) -> dict[str, To]:
    return {code: To(to) if isinstance(to, str) else to for code, to in (rule.subfields or {}).items()}


def _function_of(rule: Rule) -> FieldFunction:
    if isinstance(rule.target, Builder):
        return rule.target.function
    return _copying_function(rule, rule.target)


def _copying_function(rule: Rule, marc_tag: str) -> FieldFunction:
    """Returns the function for a rule that is a table of subfields."""
    table = _subfield_table(rule)
    prepended = list((rule.prepend or {}).items())
    appended = list((rule.append or {}).items())

    def copy_subfields(source: Field, context: Context) -> list[MarcField]:
        copied: list[Subfield] = []
        for code, value in source.subfields:
            if not value or code not in table:
                continue
            to = table[code]
            converted = to.convert(value) if to.convert else value
            if converted:
                _add_value(copied, to, converted)
                continue
            context.note_dropped(source, (code, value), rule)
            if converted is None:
                message = f'the function for ${code} returned None, so the value is left out; return a text, or ""'
                context.warn(MAPPING_INVALID, source, f"{message} ({rule.written_at})")
        if not copied:
            return []
        return [MarcField(marc_tag, rule.indicators, prepended + copied + appended)]

    return copy_subfields


def _add_value(subfields: list[Subfield], to: To, value: str) -> None:
    """Adds a value to the MARC subfields, in the way that `to` describes."""
    before, _, after = to.form.partition("…")
    text = f"{before}{value}{after}"
    if to.join is not None:
        for position in reversed(range(len(subfields))):
            code, earlier_text = subfields[position]
            if code == to.code:
                subfields[position] = (code, earlier_text + to.join + text)
                return
    subfields.append((to.code, text))
