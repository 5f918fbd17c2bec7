"""Says in words what the tables say: for `pica3marc explain` and for the mapping reference."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.dnb.codes.designators import DESIGNATORS
from pica3marc_mappings.dnb.marc.links_76x_78x import SUCCESSION
from pica3marc_mappings.rules import Builder, Reads, To
from pica3marc_mappings.syntax import Entry, Sign, expand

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
    return f"{sign.before}…{sign.after}".replace(" ", "␣")


def _meaning(sign: Sign) -> str:
    return sign.label + (", repeatable" if sign.repeat else "") + (", older syntax" if sign.old else "")


def _fate(code: str, entry: Entry, plan: Plan) -> str:
    reasons = [internal.reason for internal in plan.internal if internal.codes is None or code in internal.codes]
    return "; ".join(dict.fromkeys(_targets(code, entry, plan))) or (
        f"internal: {reasons[0]}" if reasons else "unmapped"
    )


def _targets(code: str, entry: Entry, plan: Plan) -> Iterator[str]:
    for gather in plan.gathers:
        for tags, reads in gather.reads.items():
            if entry.pica3 in expand(tags):
                yield from _described(code, gather.targets, reads)
    for rule, _, codes in plan.rules:
        if isinstance(rule.target, Builder):
            yield from _described(code, rule.target.targets, rule.target.reads)
        elif code in codes:
            to = (rule.subfields or {})[code]
            yield f"{rule.target} {rule.indicators.replace(' ', '#')} ${to.code if isinstance(to, To) else to}"


def _described(code: str, tags: str, reads: Reads) -> Iterator[str]:
    for codes, subfields in ({reads: ""} if isinstance(reads, str) else reads).items():
        if code in codes:
            yield f"{tags.replace(' ', '/')} {subfields}".rstrip()


def designator_rows() -> list[tuple[str, str]]:
    """How each designator of 4244 is typed, and the MARC tag and indicators that it gives."""
    rows = [(f"{known.code}#{known.wording}", f"{known.tag} 0{known.ind2}") for known in DESIGNATORS]
    others = [(f"{code}# and any other wording", f"{to.tag} 0{to.ind2}") for code, to in SUCCESSION.items()]
    return sorted(rows + others, key=lambda row: row[1])
