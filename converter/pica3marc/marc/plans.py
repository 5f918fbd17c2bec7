"""Compiles the tables of a dialect into one plan for each PICA3 tag, when the tag first turns up."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield, expand
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import (
    Builder,
    Coded,
    Context,
    FieldFunction,
    Gather,
    Internal,
    MarcField,
    Reads,
    Rule,
    To,
)


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    rule: Rule
    function: FieldFunction


class Claim(NamedTuple):
    """A rule says that it reads a subfield."""

    by: Step | Gather
    tags: str
    subfields: str
    """Where in these MARC fields it goes, as far as the rule says."""
    is_copy: bool = False


@dataclass(frozen=True, slots=True)
class Plan:
    entry: Entry | None
    order: str = ""
    steps: Sequence[Step] = ()
    gathers: Sequence[Gather] = ()
    claims: Mapping[str, Sequence[Claim]] = field(default_factory=dict)
    """By PICA+ code."""
    coded: Sequence[Coded] = ()
    internal: Sequence[Internal] = ()
    repeats: bool = True


@lru_cache(maxsize=4096)
def _tags(listing: str) -> frozenset[str]:
    return frozenset(expand(listing))


class Plans(dict[str, Plan]):
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._rules = _rules_by_tag(dialect)

    def in_order(self, fields: list[Field]) -> list[Field]:
        orders = [self[one.pica3].order for one in fields]
        return [fields[place] for place in sorted(range(len(fields)), key=orders.__getitem__)]

    def __missing__(self, tag: str) -> Plan:
        entry = self._dialect.directory.by_pica3.get(tag)
        plan = self[tag] = self._compile(entry) if entry else Plan(None)
        return plan

    def _compile(self, entry: Entry) -> Plan:
        tag, last = entry.pica3, self._dialect.mapped_last
        rules = self._rules.get(tag, [])
        gathers = [] if tag in self._dialect.hidden else [rule for rule in rules if isinstance(rule, Gather)]
        steps = [Step(rule, _function_of(rule)) for rule in rules if isinstance(rule, Rule)]
        claims: dict[str, list[Claim]] = {}
        readers: list[Step | Gather] = [*gathers, *steps]
        for by in readers:
            for code, claim in _claims(by, tag):
                claims.setdefault(code, []).append(claim)
        return Plan(
            entry,
            f"~{last.index(tag):03}" if tag in last else f"{entry.plus} {tag}",
            steps,
            gathers,
            claims,
            [rule for rule in rules if isinstance(rule, Coded)],
            [rule for rule in rules if isinstance(rule, Internal)],
            repeats=entry.repeat or entry.is_item,
        )


def _rules_by_tag(dialect: Dialect) -> dict[str, list[object]]:
    by_tag: dict[str, list[object]] = {}
    for rule in dialect.rules:
        for tag in _tags(" ".join(rule.reads) if isinstance(rule, Gather) else rule.source):
            by_tag.setdefault(tag, []).append(rule)
    return by_tag


def _claims(by: Step | Gather, tag: str) -> Iterator[tuple[str, Claim]]:
    if isinstance(by, Gather):
        for tags, reads in by.reads.items():
            if tag in _tags(tags):
                yield from ((code, Claim(by, by.targets, where)) for code, where in _by_code(reads))
    elif isinstance(target := by.rule.target, Builder):
        yield from ((code, Claim(by, target.targets, where)) for code, where in _by_code(target.reads))
    else:
        for code, to in _targets(by.rule).items():
            yield code, Claim(by, target, f"${to.code}", is_copy=True)


def _by_code(reads: Reads) -> Iterator[tuple[str, str]]:
    for codes, where in ({reads: ""} if isinstance(reads, str) else reads).items():
        yield from ((code, where) for code in codes)


def _targets(rule: Rule) -> dict[str, To]:
    return {code: To(to) if isinstance(to, str) else to for code, to in (rule.subfields or {}).items()}


def _function_of(rule: Rule) -> FieldFunction:
    return rule.target.function if isinstance(rule.target, Builder) else _copier(rule, rule.target)


def _copier(rule: Rule, tag: str) -> FieldFunction:
    """The function for a rule that is only a table of subfields."""
    steps = {code: (to.code, to.convert, to.form.partition("…"), to.join) for code, to in _targets(rule).items()}
    before, after = list((rule.prepend or {}).items()), list((rule.append or {}).items())
    indicators = rule.indicators

    def copy(source: Field, context: Context) -> list[MarcField]:
        made: list[Subfield] = []
        for code, value in source.subfields:
            if value and code in steps:
                code, convert, (prefix, _, suffix), join = steps[code]
                value = f"{prefix}{convert(value) if convert else value}{suffix}"
                if join is None or not _append_to_last(made, code, join + value):
                    made.append((code, value))
        return [MarcField(tag, indicators, before + made + after)] if made else []

    return copy


def _append_to_last(subfields: list[Subfield], code: str, text: str) -> bool:
    for position in reversed(range(len(subfields))):
        if subfields[position][0] == code:
            subfields[position] = (code, subfields[position][1] + text)
            return True
    return False
