"""Says in words what the tables say: for `pica3marc explain` and for the mapping reference."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.rules import Builder, To
from pica3marc_mappings.syntax import Entry, Sign

from .marc.plans import Plan


class SignRow(NamedTuple):
    form: str
    code: str
    meaning: str
    marc: str


def sign_rows(entry: Entry, plan: Plan) -> list[SignRow]:
    return [
        SignRow(_form(sign), f"${sign.code}", _meaning(sign), _fate(sign.code, entry, plan)) for sign in entry.signs
    ]


def marc_tags(plan: Plan) -> str:
    """The MARC fields that a tag can have a part in, or why it has none."""
    tags = [tag for gather in plan.gathers for tag in gather.targets.split()]
    for rule, _, _ in plan.rules:
        tags += rule.target.targets.split() if isinstance(rule.target, Builder) else [rule.target]
    reasons = [internal.reason for internal in plan.internal if internal.codes is None]
    return " ".join(sorted(set(tags))) or (f"internal: {reasons[0]}" if reasons else "unmapped")


def _form(sign: Sign) -> str:
    """Blanks at the ends would not show."""
    return sign.form.removeprefix("^").replace(" ", "␣")


def _meaning(sign: Sign) -> str:
    return sign.label + (", repeatable" if sign.repeat else "") + (", older syntax" if sign.old else "")


def _fate(code: str, entry: Entry, plan: Plan) -> str:
    if code in "TU" and (plan.rules or plan.gathers) and any(sign.code == "U" for sign in entry.signs):
        return "880 $6"
    reasons = [internal.reason for internal in plan.internal if internal.codes is None or code in internal.codes]
    return "; ".join(dict.fromkeys(_targets(code, plan))) or (f"internal: {reasons[0]}" if reasons else "unmapped")


def _targets(code: str, plan: Plan) -> Iterator[str]:
    for gather, codes in zip(plan.gathers, plan.gather_codes, strict=True):
        if code in codes:
            yield gather.targets
    for rule, _, reads in plan.rules:
        if code not in reads:
            continue
        if isinstance(rule.target, Builder):
            yield rule.target.targets
        else:
            to = (rule.subfields or {})[code]
            yield f"{rule.target} {rule.indicators.replace(' ', '#')} ${to.code if isinstance(to, To) else to}"
