"""Compiles the tables of a dialect into one plan for each PICA3 tag."""

from collections import defaultdict
from dataclasses import dataclass, field

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.rules import Builder, Context, FieldFunction, Gather, Internal, MarcField, Rule, To
from pica3marc_mappings.syntax import Subfield, expand

from ..model import Field


@dataclass(slots=True)
class Plan:
    rules: list[tuple[Rule, FieldFunction, str]] = field(default_factory=list)
    """Each with its compiled function and the codes it reads."""
    gathers: list[Gather] = field(default_factory=list)
    internal: list[Internal] = field(default_factory=list)
    gather_codes: list[str] = field(default_factory=list)
    """The codes that each of the `gathers` reads."""
    settled: str = ""
    """The codes that are accounted for in every record."""
    is_internal: bool = False
    """Nothing of the field ever reaches MARC."""
    repeats: bool = True
    single_codes: frozenset[str] = frozenset()
    """The subfields that may stand only once, so that a function reads only the first."""


def compile_plans(dialect: Dialect) -> dict[str, Plan]:
    plans: dict[str, Plan] = defaultdict(Plan)
    for rule in dialect.rules:
        if isinstance(rule, Gather):
            for tags, codes in rule.reads.items():
                for tag in set(expand(tags)) - dialect.hidden:
                    plans[tag].gathers.append(rule)
                    plans[tag].gather_codes.append(codes)
        elif isinstance(rule, Internal):
            for tag in expand(rule.source):
                plans[tag].internal.append(rule)
        else:
            function = rule.target.function if isinstance(rule.target, Builder) else _copier(rule, rule.target)
            for tag in expand(rule.source):
                plans[tag].rules.append((rule, function, rule.reads))
    for entry in dialect.directory:
        plan = plans[entry.pica3]
        always = [internal for internal in plan.internal if internal.when is None]
        plan.is_internal = any(internal.codes is None for internal in always) and not (plan.rules or plan.gathers)
        plan.settled = "".join(plan.gather_codes + [internal.codes or "" for internal in always])
        plan.repeats = entry.repeat or entry.is_item
        if plan.gathers or any(isinstance(rule.target, Builder) for rule, _, _ in plan.rules):
            repeated = {sign.code for sign in entry.signs if sign.repeat}
            plan.single_codes = frozenset(sign.code for sign in entry.signs) - repeated
    return {tag: plan for tag, plan in plans.items() if tag in dialect.directory.by_pica3}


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
