"""Says in words what the tables say: for `pica3marc explain` and for the mapping reference."""

from collections.abc import Sequence
from typing import NamedTuple

from pica3marc_mappings.tables.directory import Entry, Sign
from pica3marc_mappings.tables.rules import Internal, Superseded

from .plans import CompiledRule, SubfieldUse, TagPlan


class SignRow(NamedTuple):
    form: str
    code: str
    meaning: str
    marc: str


def sign_rows(entry: Entry, plan: TagPlan) -> list[SignRow]:
    return [SignRow(_form(sign), f"${sign.code}", _meaning(sign), _fate(sign.code, plan)) for sign in entry.signs]


def marc_tags(plan: TagPlan) -> str:
    """The MARC fields that a tag can have a part in, or why it has none."""
    tags = {tag for claims in plan.uses.values() for claim in claims for tag in claim.tags.split()}
    return " ".join(sorted(tags)) or _reason([internal for internal in _declared(plan) if internal.is_whole_field])


def _form(sign: Sign) -> str:
    """Blanks at the ends would not show."""
    return f"{sign.before}…{sign.after}".replace(" ", "␣")


def _meaning(sign: Sign) -> str:
    return sign.label + (", repeatable" if sign.repeat else "") + (", older syntax" if sign.old else "")


def _fate(code: str, plan: TagPlan) -> str:
    targets = "; ".join(dict.fromkeys(map(_target, plan.uses.get(code, ()))))
    return targets or _reason(
        [internal for internal in _declared(plan) if internal.is_whole_field or code in (internal.codes or "")]
    )


def _declared(plan: TagPlan) -> list[Internal]:
    """An item's field is described as it is with --holdings, so the condition that leaves all items out is skipped."""
    is_item = plan.entry and plan.entry.is_item
    return [internal for internal in plan.internal if not (is_item and internal.when and internal.is_whole_field)]


def _reason(declared: Sequence[Internal]) -> str:
    if not declared:
        return "unmapped"
    return f"{'superseded' if isinstance(declared[0], Superseded) else 'internal'}: {declared[0].reason}"


def _target(claim: SubfieldUse) -> str:
    if claim.is_copy and isinstance(claim.reader, CompiledRule):
        return f"{claim.tags} {claim.reader.rule.indicators.replace(' ', '#')} {claim.subfields}"
    names_its_tag = claim.subfields[:3].isdigit()
    return claim.subfields if names_its_tag else f"{claim.tags.replace(' ', '/')} {claim.subfields}".rstrip()
