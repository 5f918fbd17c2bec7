"""The one engine that runs the mapping tables."""

from collections.abc import Iterable
from datetime import date
from operator import itemgetter
from typing import NamedTuple

from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import Resolver, script_of
from pica3marc.parallel.lockstep import Stages
from pica3marc.reporting.findings import Rejected, Report, about
from pica3marc.reporting.ledger import Row
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect, Linkage
from pica3marc_mappings.tables.rules import LEADER, Gather, MarcField, control

from .audit.auditor import Auditor, BareOutcome, Outcome, Result
from .audit.verdicts import EMPTY, rows_of
from .context import RecordContext
from .original_script import Twins, is_paired
from .plans import Plan, Plans, Step

_MARC_TAG = itemgetter(0)
_NOTHING: dict[Step, list[MarcField]] = {}
_LEADER_OF_A_BOOK = control(LEADER, "00000nam a2200000 c 4500")


class Mapped(NamedTuple):
    fields: list[MarcField]
    """The leader, then the MARC fields in the order of their tags."""
    rows: list[Row]
    """With an auditor, one for each subfield of the record."""


class Engine:
    def __init__(
        self, dialect: Dialect, catalogue: Catalogue, isil: str, holdings: bool, auditor: Auditor | None
    ) -> None:
        self._dialect = dialect
        self._resolver = Resolver(dialect, catalogue)
        self._isil = isil
        self._holdings = holdings
        self._linkage = dialect.linkage if dialect.is_native else Linkage()
        self._plans = Plans(dialect)
        self._auditor = auditor
        self._always = [rule for rule in dialect.rules if isinstance(rule, Gather) and rule.always]

    def map(self, record: Record, today: date, report: Report) -> Stages[Mapped]:
        """All rules run in one stage, since those of a site may share what they know of the current record."""
        context = RecordContext(record, self._resolver, self._isil, today, self._holdings, self._dialect)
        plans, run = self._plans, _Run(self._plans, context)
        try:
            everything = record.fields()
            own = plans.in_order(_with_content(everything))
            context.show(own)
            if inherited := _with_content(self._dialect.linking.inherit(context)):
                context.show(inherited)
            if context.has_scripts:
                run.twins = Twins(own + inherited, context.warn)
                context.show_only(run.twins.regular)
            yield
            for gather in self._always:
                run.gather(gather)
            outcomes = run.fields(own)
            if inherited:
                run.fields(inherited)
            yield
            result = Result(outcomes, run.gathered, inherited, run.made)
            rows = self._auditor.rows(result, context) if self._auditor else []
        except Exception as error:  # A site's rule can raise anything, and one record must not end the run.
            message = f"a mapping rule failed with {type(error).__name__}: {error}"
            raise Rejected(about(record, run.current, "rule-failed", "error", message)) from error
        yield
        if len(own) < len(everything):
            rows += (row for field in everything if not _with_content([field]) for row in rows_of(field, EMPTY))
        for finding in context.findings:
            report(finding)
        made = sorted(run.made, key=_MARC_TAG)
        if run.twins:
            made = sorted(made + run.twins.linked(made, self._linkage), key=_MARC_TAG)
        # "LDR" sorts after all digits.
        made.insert(0, made.pop() if made and made[-1].tag == LEADER else _LEADER_OF_A_BOOK)
        return Mapped(made, rows)


def _with_content(fields: list[Field]) -> list[Field]:
    return [field for field in fields if field.subfields and (field.subfields[0][1] or _has_a_value(field))]


def _has_a_value(field: Field) -> bool:
    return any(value for _, value in field.in_full)


class _Run:
    """The rules at work on one record."""

    __slots__ = ("_context", "_plans", "current", "gathered", "made", "twins")

    def __init__(self, plans: Plans, context: RecordContext) -> None:
        self._plans = plans
        self._context = context
        self.gathered: dict[Gather, list[MarcField]] = {}
        self.twins: Twins | None = None
        self.made: list[MarcField] = []
        self.current: Field | None = None

    def fields(self, fields: Iterable[Field]) -> list[BareOutcome]:
        outcomes: list[BareOutcome] = []
        plans, gathered, twins, previous = self._plans, self.gathered, self.twins, ""
        for field in fields:
            self.current = field
            tag = field.pica3
            plan = plans[tag]
            for gather in plan.gathers:
                if gather not in gathered:
                    self.gather(gather)
            is_surplus = False
            if not twins or not twins.is_hidden(field):
                is_surplus, previous = tag == previous and not plan.repeats, tag
                if is_surplus and (plan.steps or plan.gathers):
                    self._context.warn("field-repeated", field, "this field may stand only once")
            if twins and is_paired(field):
                outcomes += self._with_twins(field, plan, twins, is_surplus)
            elif plan.steps:
                made = self._steps(field, plan)
                for marc in made.values():
                    self.made += marc
                outcomes.append((field, plan, made, is_surplus, False))
            else:
                outcomes.append((field, plan, _NOTHING, is_surplus, False))
        return outcomes

    def _steps(self, field: Field, plan: Plan) -> dict[Step, list[MarcField]]:
        context, made = self._context, {}
        for step in plan.steps:
            if step.rule.when is None or step.rule.when(context):
                made[step] = list(step.function(field, context))
        return made

    def gather(self, gather: Gather) -> None:
        context, twins = self._context, self.twins
        if gather.when and not gather.when(context):
            self.gathered[gather] = []
            return
        made = self.gathered[gather] = list(gather.function(context))
        self.made += made
        for script in twins.scripts if twins else ():
            assert twins
            fields = twins.in_script(script)
            if any(script_of(field) == script and gather in self._plans[field.pica3].gathers for field in fields):
                context.show_only(fields)
                originals = list(gather.function(context))
                self.gathered[gather] = self.gathered[gather] + twins.tie(made, script, originals, ties_equal=True)
                context.show_only(twins.regular)

    def _with_twins(self, field: Field, plan: Plan, twins: Twins, is_surplus: bool) -> list[Outcome]:
        """A twin is mapped together with its partner."""
        if twins.is_lone(field):
            made = {step: twins.tie([], script_of(field), marc) for step, marc in self._steps(field, plan).items()}
            return [Outcome(field, plan, made, is_in_880=True)]
        if twins.is_hidden(field):
            return []
        made = self._steps(field, plan)
        outcomes = [Outcome(field, plan, made, is_surplus, is_in_880=bool(twins.of(field)))]
        for marc in made.values():
            self.made += marc
        for twin in twins.of(field):
            tied = {
                step: made[step]
                + twins.tie(made[step], script_of(twin), originals, field.get("U"), ties_equal=not plan.gathers)
                for step, originals in self._steps(twin, plan).items()
            }
            outcomes.append(Outcome(twin, plan, tied, is_surplus, is_in_880=True))
        return outcomes
