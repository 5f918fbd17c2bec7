"""Holds each field of a record against the MARC that the rules made of it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pica3marc.marc.context import RecordContext
from pica3marc.marc.plans import Plan, Step
from pica3marc.reporting.ledger import Row
from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.model.expansion_parts import TRANSLATED, Part
from pica3marc_mappings.model.filing import marked
from pica3marc_mappings.model.record import TITLE_TAG, Field
from pica3marc_mappings.model.tags import EXPANSION, LINK
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import Gather, Internal, MarcField, Superseded

from . import verdicts
from .evidence import Evidence
from .layouts import Glance, Layout, LeftOut, Question, layout_of
from .verdicts import Verdict, rows_of

MOST_LAYOUTS = 5000
LONGEST_KEPT_LAYOUT = 60
RECENT_SUBFIELDS = 20
MOST_FIELDS_FOR_A_GLANCE = 200


Made = Mapping[Any, list[MarcField]]
"""MARC fields, by the `Step` or `Gather` that made them."""


class Outcome(NamedTuple):
    """What the rules made of one field."""

    field: Field
    plan: Plan
    made: Made
    is_surplus: bool = False
    is_in_880: bool = False


BareOutcome = tuple[Field, Plan, Made, bool, bool]
"""Every field has one, and a plain tuple is built several times faster."""


class Result(NamedTuple):
    """What the rules made of one record."""

    outcomes: Sequence[BareOutcome]
    gathered: Made
    inherited: Sequence[Field]
    made: Sequence[MarcField]


class Auditor:
    def __init__(self, dialect: Dialect, left_out: LeftOut) -> None:
        self._parts_of = dialect.linking.parts_of
        self._left_out = left_out
        self._layouts: dict[object, Layout] = {}

    def rows(self, result: Result, context: RecordContext) -> list[Row]:
        """One for each subfield. Within a tag they have the order of the record, on which `by_field` relies."""
        rows: list[Row] = []
        audit, layouts, superseded = _Audit(result, context), self._layouts, context.superseded
        is_small = len(result.outcomes) <= MOST_FIELDS_FOR_A_GLANCE
        for outcome in _twins_in_place(result.outcomes, context) if context.has_scripts else result.outcomes:
            field, plan, made, is_surplus, _ = outcome
            if superseded and id(field) in superseded:
                rows += rows_of(field, Verdict("superseded", superseded[id(field)]))
                continue
            key = field.pica3 or f"{field.plus} "
            is_usual = is_small and not is_surplus
            for code, value in field.subfields:
                key += code
                if not value:
                    is_usual = False
            if field.expansion or not (layout := layouts.get(key)):
                layout = self._layout(key, field, plan)
                is_usual = is_usual and not layout.prefix_length and not layout.open_parts
            if is_usual and (not layout.questions or (layout.glance and audit.passes(layout.glance, field, made))):
                rows += layout.rows
            else:
                rows += audit.rows(Outcome(*outcome), layout, is_usual)
        return rows

    def _layout(self, codes: str, field: Field, plan: Plan) -> Layout:
        """The codes alone are the key only where there can be neither a script prefix nor an expansion."""
        if not field.expansion and field.subfields[0][0] not in script_prefix.CODES:
            return self._new_layout(codes, field, plan, ())
        parts = self._parts_of(field) if field.expansion else ()
        key = (codes, script_prefix.prefix_length(field.subfields), parts, *[code for code, _ in field.expansion])
        return self._layouts.get(key) or self._new_layout(key, field, plan, parts)

    def _new_layout(self, key: object, field: Field, plan: Plan, parts: Sequence[Part | None]) -> Layout:
        layout = layout_of(field, parts, plan, self._left_out)
        if len(self._layouts) == MOST_LAYOUTS:
            self._layouts.clear()
        if len(layout.rows) <= LONGEST_KEPT_LAYOUT:
            self._layouts[key] = layout
        return layout


def _twins_in_place(outcomes: Sequence[BareOutcome], context: RecordContext) -> list[BareOutcome]:
    places = {id(field): place for place, field in enumerate(context.record)}
    return sorted(outcomes, key=lambda outcome: places[id(outcome[0])])


Exceptions = list[tuple[int, Verdict]]
"""The places in a field's layout that are not mapped after all."""


class _Audit:
    __slots__ = ("_context", "_evidence", "_gathered", "_result")

    def __init__(self, result: Result, context: RecordContext) -> None:
        self._result = result
        self._gathered = result.gathered
        self._context = context
        self._evidence: dict[Gather, Evidence] = {}

    def passes(self, glance: Glance, field: Field, made: Made) -> bool:
        """It searches anew for each value, so it is not for long records. Where it says no, `rows` decides."""
        marc = self._gathered.get(glance.reader) or made.get(glance.reader)
        if not marc or (glance.has_expansion and field.link in self._context.at_hand):
            return False
        subfields = field.subfields
        for place, is_known in glance.coded:
            if not is_known(subfields[place][1]):
                return False
        for place in glance.sought:
            value = subfields[place][1]
            if not _stands_in(value, marc) and not _stands_in(marked(value), marc):
                return False
        return bool(glance.sought) or _stands_in("", marc)

    def rows(self, outcome: Outcome, layout: Layout, is_usual: bool) -> list[Row]:
        rows = list(layout.rows)
        exceptions = self._answers(outcome, layout.questions) if is_usual else self._exceptions(outcome, layout)
        for place, verdict in exceptions:
            rows[place] = Row(*rows[place][:4], *verdict)
        return rows

    def _exceptions(self, outcome: Outcome, layout: Layout) -> Exceptions:
        subfields = outcome.field.subfields
        found: Exceptions = []
        for place, (code, value) in enumerate(subfields):
            if place < layout.prefix_length and code == script_prefix.LANGUAGE:
                found.append((place, verdicts.SCRIPT_LANGUAGE))
            elif place < layout.prefix_length and not outcome.is_in_880:
                found.append((place, verdicts.NO_TWIN))
            elif not value and layout.rows[place].fate == "mapped" and not _is_flag(code, outcome.plan):
                found.append((place, verdicts.EMPTY))
        empty = {place for place, _ in found}
        found += self._answers(
            outcome, [asked for asked in layout.questions if asked.place not in empty] if empty else layout.questions
        )
        if layout.open_parts:
            found += (
                (len(subfields) + place, verdict) for place, verdict in self._of_parts(outcome, layout.open_parts)
            )
        return found

    def _answers(self, outcome: Outcome, questions: Iterable[Question]) -> Exceptions:
        found: Exceptions = []
        subfields = outcome.field.subfields
        evidence, last_reader = None, None
        for question in questions:
            code, value = subfields[question.place]
            if code == EXPANSION and outcome.field.link in self._context.at_hand:
                found.append((question.place, verdicts.AT_HAND))
                continue
            if question.overruled_by and (overruled := self._excuse(question.overruled_by, value)):
                found.append((question.place, overruled))
                continue
            for reader in question.readers:
                if reader is not last_reader:
                    evidence, last_reader = self._evidence_of(reader, outcome), reader
                if not evidence:
                    continue
                if reader in question.copiers:
                    break
                if question.is_surplus or (outcome.is_surplus and isinstance(reader, Gather)):
                    if self._shows_itself(outcome, question.place, evidence):
                        break
                elif question.coded:
                    if self._is_known(value, question) or (value[1:] and value in evidence.values):
                        break
                elif question.is_taken_as_read or evidence.shows(value):
                    break
            else:
                found.append((question.place, self._why_not(outcome, question)))
        return found

    def _evidence_of(self, reader: Step | Gather, outcome: Outcome) -> Evidence | None:
        """None if the rule made nothing."""
        if isinstance(reader, Step):
            evidence = Evidence(outcome.made.get(reader, ()))
        elif reader in self._evidence:
            evidence = self._evidence[reader]
        else:
            evidence = self._evidence[reader] = Evidence(self._gathered.get(reader, ()))
        return evidence if evidence.values else None

    def _is_known(self, value: str, question: Question) -> bool:
        for coded in question.coded:  # noqa: SIM110 - any() with a generator is three times as slow.
            if coded.known(value) and (coded.when is None or coded.when(self._context)):
                return True
        return False

    def _earlier(self, outcome: Outcome, place: int) -> list[tuple[str, str]]:
        first = self._context.first(outcome.field.pica3) if outcome.is_surplus else None
        return [*(first or ()), *outcome.field.subfields[max(0, place - RECENT_SUBFIELDS) : place]]

    def _shows_itself(self, outcome: Outcome, place: int, evidence: Evidence) -> bool:
        """A function may read only the first of its kind, so a repeat must not pass for a piece of that."""
        value = outcome.field.subfields[place][1]
        if any(value in earlier for _, earlier in self._earlier(outcome, place)):
            return False
        return evidence.shows(value) if len(value) > 3 else value in evidence.values

    def _why_not(self, outcome: Outcome, question: Question) -> Verdict:
        subfield = outcome.field.subfields[question.place]
        is_surplus = bool(question.readers) and (question.is_surplus or outcome.is_surplus)
        if is_surplus and subfield in self._earlier(outcome, question.place):
            return verdicts.SAME_AGAIN
        excuses = (excuse for excuse in question.excuses if not (is_surplus and isinstance(excuse, Superseded)))
        return self._excuse(excuses, subfield[1]) or (verdicts.SURPLUS if is_surplus else question.otherwise)

    def _excuse(self, excuses: Iterable[Internal], value: str) -> Verdict | None:
        for excuse in excuses:
            if (excuse.when is None or excuse.when(self._context)) and (excuse.values is None or excuse.values(value)):
                return verdicts.as_declared(excuse)
        return None

    def _of_parts(self, outcome: Outcome, parts: Sequence[tuple[int, Part]]) -> Exceptions:
        field, plan = outcome.field, outcome.plan
        if field.link in self._context.at_hand:
            return [(place, verdicts.AT_HAND) for place, _ in parts]
        values = [field.expansion[place][1] for place, _ in parts]
        last_resorts = [excuse for excuse in plan.internal if not (isinstance(excuse, Superseded) and excuse.beside)]
        found: Exceptions = []
        for (place, part), value, has_arrived in zip(
            parts, values, self._arrivals(outcome, parts, values), strict=True
        ):
            if not value.strip():
                found.append((place, verdicts.EMPTY))
            elif not has_arrived:
                excuses = (excuse for excuse in last_resorts if part in excuse.parts or excuse.is_whole_field)
                otherwise = verdicts.NOT_ARRIVED if LINK in plan.claims else verdicts.NO_RULE
                found.append((place, self._excuse(excuses, value) or otherwise))
        return found

    def _arrivals(self, outcome: Outcome, parts: Sequence[tuple[int, Part]], values: list[str]) -> list[bool]:
        if self._result.inherited and outcome.field.tag == TITLE_TAG:
            # What a part borrows from its set is spread over the whole record.
            borrowed = {value.strip() for field in self._result.inherited for _, value in field.in_full}
            evidence = Evidence(self._result.made)
            return [
                value.strip() in borrowed and (part in TRANSLATED or evidence.shows(value))
                for (_, part), value in zip(parts, values, strict=True)
            ]
        readers = (claim.by for claim in outcome.plan.claims.get(LINK, ()))
        found = next(filter(None, (self._evidence_of(reader, outcome) for reader in readers)), None)
        if found is None:
            return [False] * len(values)
        if any(part is Part.TITLE for _, part in parts):
            shown = found.shows_each(values, self._rivals(outcome))
        else:
            shown = list(map(found.shows, values))
        return [is_shown or part in TRANSLATED for (_, part), is_shown in zip(parts, shown, strict=True)]

    def _rivals(self, outcome: Outcome) -> list[str]:
        """The own subfields that may have put the same text into the same MARC fields."""
        gathers = outcome.plan.gathers
        outcomes = self._result.outcomes if gathers else [outcome]
        near = [field for field, plan, *_ in outcomes if plan.gathers == gathers]
        return [value for field in near for code, value in field.subfields if code != LINK]


def _stands_in(value: str, made: Sequence[MarcField]) -> bool:
    """The empty value stands in any value."""
    for field in made:
        for _, shown in field.subfields:
            if value in shown and shown:
                return True
    return False


def _is_flag(code: str, plan: Plan) -> bool:
    return plan.entry is not None and any(sign.flag for sign in plan.entry.signs if sign.code == code)
