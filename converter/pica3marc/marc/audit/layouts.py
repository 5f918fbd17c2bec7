"""What the tables settle for a field by its codes alone. Few layouts occur, so each is worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from pica3marc.marc.plans import Claim, Plan, Step
from pica3marc.reporting.ledger import Row
from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.model.expansion_parts import Part
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION, LINK
from pica3marc_mappings.tables.rules import Coded, Gather, Internal, Superseded

from . import verdicts
from .verdicts import Verdict, row_of

MOST_GLANCES = 30

LeftOut = Callable[[str, str], bool]
"""Whether the profile drops what goes to these MARC tags and subfields."""


@dataclass(frozen=True, slots=True)
class Question:
    """An own subfield whose fate depends on its value or on the record."""

    place: int
    readers: Sequence[Step | Gather]
    copiers: Sequence[Step | Gather]
    """Those of the readers that write whatever value they get."""
    is_taken_as_read: bool
    """Copies need no proof, and an expansion as text cannot give any: a link shows only pieces of it."""
    coded: Sequence[Coded]
    excuses: Sequence[Internal]
    otherwise: Verdict
    is_surplus: bool
    overruled_by: Sequence[Internal]


@dataclass(frozen=True, slots=True)
class Glance:
    """A quick test for a field whose questions all start with one reader. If it holds, each is answered "mapped"."""

    reader: Step | Gather
    sought: Sequence[int]
    """The places of the values that must stand in what the reader made."""
    coded: Sequence[tuple[int, Callable[[str], object]]]
    """The places of the values that must be known codes, each with its test."""
    has_expansion: bool


@dataclass(frozen=True, slots=True)
class Layout:
    rows: list[Row]
    """For the own subfields and then the expansion, if each question is answered with "mapped"."""
    questions: Sequence[Question] = ()
    prefix_length: int = 0
    open_parts: Sequence[tuple[int, Part]] = ()
    """The places in the expansion that need evidence."""
    glance: Glance | None = None


def layout_of(field: Field, parts: Sequence[Part | None], plan: Plan, left_out: LeftOut) -> Layout:
    if plan.entry is None:
        return Layout(verdicts.rows_of(field, verdicts.UNKNOWN_FIELD))
    signs = plan.entry.signs
    known = {sign.code for sign in signs} | ({"x"} if plan.entry.counter else set())
    single = {sign.code for sign in signs} - {sign.code for sign in signs if sign.repeat}
    plan = _for_codes(_for_profile(plan, left_out), {code for code, _ in field.subfields})
    prefix_length = script_prefix.prefix_length(field.subfields)
    rows, questions, seen = [], [], set()
    for place, (code, _) in enumerate(field.subfields):
        verdict = verdicts.MAPPED
        if place >= prefix_length:
            claims = [claim for claim in plan.claims.get(code, ()) if not left_out(claim.tags, claim.subfields)]
            question = _question(place, code, claims, plan, code in known, code in single and code in seen)
            seen.add(code)
            if settled := _settled(question, claims, code):
                verdict = settled
            else:
                questions.append(question)
        rows.append(row_of(field, code, "own", verdict))
    open_parts = []
    for place, ((code, _), part) in enumerate(zip(field.expansion, parts, strict=True)):
        settled = _settled_part(part, plan)
        rows.append(row_of(field, code, "expansion", settled or verdicts.MAPPED))
        if part and not settled:
            open_parts.append((place, part))
    return Layout(rows, questions, prefix_length, open_parts, _glance(questions, field))


def _glance(questions: Sequence[Question], field: Field) -> Glance | None:
    if len(questions) > MOST_GLANCES or not all(map(_is_simple, questions)):
        return None
    if len(readers := {question.readers[0] for question in questions}) != 1:
        return None
    tests = [(question.place, question.coded[0].known) for question in questions if question.coded]
    return Glance(
        readers.pop(),
        sought=[question.place for question in questions if not question.coded and not question.is_taken_as_read],
        # `bool` always holds, since a field with an empty value gets no glance.
        coded=[(place, known) for place, known in tests if known is not bool],
        has_expansion=any(field.subfields[question.place][0] == EXPANSION for question in questions),
    )


def _is_simple(question: Question) -> bool:
    has_condition = bool(question.overruled_by or (question.coded and question.coded[0].when))
    return bool(question.readers) and not question.is_surplus and not has_condition


def _for_profile(plan: Plan, left_out: LeftOut) -> Plan:
    """The codes that go only to fields which the profile leaves out are not mapped, but excused."""
    dropped = [coded for coded in plan.coded if coded.targets and left_out(coded.targets, "")]
    excuses = [
        Internal(coded.source, verdicts.LEFT_OUT.reason, coded.codes, when=coded.when, values=coded.known)
        for coded in dropped
    ]
    kept = [coded for coded in plan.coded if coded not in dropped]
    return replace(plan, coded=kept, internal=[*excuses, *plan.internal])


def _for_codes(plan: Plan, codes: set[str]) -> Plan:
    """The plan without the claims and excuses that the presence of other subfields rules out."""
    conditional = [excuse for excuse in plan.internal if isinstance(excuse, Superseded) and excuse.beside]
    holding = [excuse for excuse in conditional if not codes.isdisjoint(excuse.beside)]
    unread = "".join(excuse.codes or "" for excuse in holding)
    unread += "".join(coded.codes for coded in plan.coded if coded.beside and codes.isdisjoint(coded.beside))
    return replace(
        plan,
        claims={code: claims for code, claims in plan.claims.items() if code not in unread},
        internal=holding + [excuse for excuse in plan.internal if excuse not in conditional],
    )


def _question(place: int, code: str, claims: list[Claim], plan: Plan, is_known: bool, is_surplus: bool) -> Question:
    coded = [declared for declared in plan.coded if code in declared.codes]
    if len(claims) < len(plan.claims.get(code, ())):
        otherwise = verdicts.LEFT_OUT
    elif claims:
        otherwise = verdicts.UNKNOWN_VALUE if coded else verdicts.NOT_ARRIVED
    else:
        otherwise = verdicts.NO_RULE if is_known else verdicts.UNKNOWN_CODE
    excuses = [
        excuse for excuse in plan.internal if (is_known if excuse.is_whole_field else code in (excuse.codes or ""))
    ]
    is_copied = bool(claims) and all(claim.is_copy for claim in claims)
    return Question(
        place,
        [claim.by for claim in claims],
        [claim.by for claim in claims if claim.is_copy],
        is_copied or code == EXPANSION,
        coded,
        excuses,
        otherwise,
        is_surplus and bool(claims) and not is_copied,
        [excuse for excuse in excuses if isinstance(excuse, Superseded) and excuse.when],
    )


def _settled(question: Question, claims: list[Claim], code: str) -> Verdict | None:
    if any(claim.is_copy and isinstance(claim.by, Step) and not claim.by.rule.when for claim in claims):
        return None if code == EXPANSION else verdicts.MAPPED
    if claims:
        return None
    if not question.excuses:
        return question.otherwise
    return verdicts.as_declared(question.excuses[0]) if _always_holds(question.excuses[0]) else None


def _always_holds(excuse: Internal) -> bool:
    return not (excuse.when or excuse.values)


def _settled_part(part: Part | None, plan: Plan) -> Verdict | None:
    if part is None:
        return verdicts.UNKNOWN_CODE
    if part is Part.BOOKKEEPING:
        return verdicts.BOOKKEEPING
    for excuse in plan.internal:
        covers = part in excuse.parts or (excuse.is_whole_field and LINK not in plan.claims)
        is_last_resort = isinstance(excuse, Superseded) and not excuse.beside
        if covers and not is_last_resort and _always_holds(excuse):
            return verdicts.as_declared(excuse)
    return None
