"""Describes in words what the tables do with a field, for `pica3marc explain` and the mapping reference."""

from collections.abc import Sequence
from typing import NamedTuple

from pica3marc_mappings.tables.directory import Entry, Sign
from pica3marc_mappings.tables.rules import Internal, Superseded

from .plans import CompiledRule, SubfieldUse, TagPlan


class SignRow(NamedTuple):
    """One row in the table of a field's subfields."""

    form: str
    """The subfield as it is typed in PICA3, such as `␣:␣…`."""
    code: str
    """The PICA+ code, such as `$d`."""
    meaning: str
    marc: str
    """The MARC fields and subfields that it goes to, or the reason why it goes to none."""


def sign_rows(entry: Entry, plan: TagPlan) -> list[SignRow]:
    """Returns one row for each subfield that can be typed in a field."""
    return [
        SignRow(_typed_form(sign), f"${sign.code}", _meaning(sign), _describe_subfield(sign.code, plan))
        for sign in entry.signs
    ]


def marc_tags(plan: TagPlan) -> str:
    """Returns the tags of the MARC fields that a PICA field can go to, or the reason why it goes to none."""
    tags: set[str] = set()
    for uses in plan.uses.values():
        for use in uses:
            tags.update(use.tags.split())
    if tags:
        return " ".join(sorted(tags))
    return _reason([declaration for declaration in _declarations(plan) if declaration.is_whole_field])


def _typed_form(sign: Sign) -> str:
    """Returns the signs around a value, with `␣` for each blank, since blanks at the ends would not show."""
    return f"{sign.before}…{sign.after}".replace(" ", "␣")


def _meaning(sign: Sign) -> str:
    meaning = sign.label
    if sign.repeat:
        meaning += ", repeatable"
    if sign.old:
        meaning += ", older syntax"
    return meaning


def _describe_subfield(code: str, plan: TagPlan) -> str:
    """Returns where in MARC a PICA subfield goes, or the reason why it stays out."""
    descriptions = dict.fromkeys(_describe_use(use) for use in plan.uses.get(code, ()))
    if targets := "; ".join(descriptions):
        return targets
    declarations = [
        declaration
        for declaration in _declarations(plan)
        if declaration.is_whole_field or code in (declaration.codes or "")
    ]
    return _reason(declarations)


def _describe_use(use: SubfieldUse) -> str:
    """Returns where one rule puts a subfield: `500 ## $a` for a table, or `780/785 $t` for a function."""
    if use.is_copy and isinstance(use.reader, CompiledRule):
        indicators = use.reader.rule.indicators.replace(" ", "#")
        return f"{use.tags} {indicators} {use.subfields}"
    starts_with_tag = use.subfields[:3].isdigit()
    if starts_with_tag:
        return use.subfields
    tags = use.tags.replace(" ", "/")
    return f"{tags} {use.subfields}".rstrip()


def _declarations(plan: TagPlan) -> Sequence[Internal]:
    """Returns the declarations that keep a field or some of its subfields out of MARC."""
    if plan.entry and plan.entry.is_item:
        # An item's field is described as it is with --holdings, so the condition that leaves all items out is skipped.
        return [declaration for declaration in plan.internal if not (declaration.when and declaration.is_whole_field)]
    return plan.internal


def _reason(declarations: Sequence[Internal]) -> str:
    """Returns the fate and the reason that the first declaration gives, or `unmapped` if there is none."""
    if not declarations:
        return "unmapped"
    first = declarations[0]
    fate = "superseded" if isinstance(first, Superseded) else "internal"
    return f"{fate}: {first.reason}"
