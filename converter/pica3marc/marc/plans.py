"""Compiles the tables of a dialect into one plan for each PICA3 tag, when the tag first turns up."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.rules import Builder, Context, FieldFunction, Gather, Internal, MarcField, Rule, To
from pica3marc_mappings.syntax import Entry, Subfield, expand

from ..model import Field


class Plan(NamedTuple):
    rules: Sequence[tuple[Rule, FieldFunction, str]]
    """Each with its compiled function and the codes it reads."""
    gathers: Mapping[Gather, str]
    """Each with the codes it reads."""
    internal: Sequence[Internal] = ()
    settled: str = ""
    """The codes that are accounted for in every record."""
    is_internal: bool = False
    """Nothing of the field ever reaches MARC."""
    repeats: bool = True
    single_codes: frozenset[str] = frozenset()
    """The subfields that may stand only once, so that a function reads only the first."""


class Plans(dict[str, Plan]):
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    def __missing__(self, tag: str) -> Plan:
        entry = self._dialect.directory.by_pica3.get(tag)
        plan = self[tag] = self._compile(entry) if entry else Plan((), {})
        return plan

    def _compile(self, entry: Entry) -> Plan:
        tag = entry.pica3
        rules, internal = [], []
        gathers: dict[Gather, str] = {}
        for rule in self._dialect.rules:
            if isinstance(rule, Gather):
                codes = "".join("".join(codes) for tags, codes in rule.reads.items() if tag in expand(tags))
                if codes and tag not in self._dialect.hidden:
                    gathers[rule] = codes
            elif tag not in expand(rule.source):
                continue
            elif isinstance(rule, Internal):
                internal.append(rule)
            else:
                function = rule.target.function if isinstance(rule.target, Builder) else _copier(rule, rule.target)
                rules.append((rule, function, rule.reads))
        always = [declared.codes for declared in internal if declared.when is None]
        has_function = gathers or any(isinstance(rule.target, Builder) for rule, _, _ in rules)
        single = {sign.code for sign in entry.signs} - {sign.code for sign in entry.signs if sign.repeat}
        return Plan(
            rules,
            gathers,
            internal,
            settled="".join([*gathers.values(), *filter(None, always)]),
            is_internal=None in always and not rules and not gathers,
            repeats=entry.repeat or entry.is_item,
            single_codes=frozenset(single if has_function else ()),
        )


def _copier(rule: Rule, tag: str) -> FieldFunction:
    """The function for a rule that is only a table of subfields."""
    targets = {code: To(to) if isinstance(to, str) else to for code, to in (rule.subfields or {}).items()}
    steps = {code: (to.code, to.convert, to.form.partition("…"), to.join) for code, to in targets.items()}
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
