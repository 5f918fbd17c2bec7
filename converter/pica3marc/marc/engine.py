"""The one engine that runs the mapping tables."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from operator import attrgetter, itemgetter

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.rules import LEADER, Gather, MarcField

from ..findings import Rejected, Report, about
from ..ledger import Ledger
from ..links.catalogue import Catalogue
from ..links.resolver import Resolver, script_of
from ..model import Field, Record
from .context import RecordContext
from .plans import Plan, compile_plans
from .scripts import Twins, is_paired

_NO_PLAN = Plan()


class Engine:
    def __init__(self, dialect: Dialect, catalogue: Catalogue, isil: str, holdings: bool) -> None:
        self._dialect = dialect
        self._resolver = Resolver(dialect, catalogue)
        self._isil = isil
        self._holdings = holdings
        self._plans = compile_plans(dialect)
        self._always = [rule for rule in dialect.rules if isinstance(rule, Gather) and rule.always]

    def map(self, record: Record, today: date, ledger: Ledger, report: Report) -> list[MarcField]:
        """The MARC fields in the order of their tags, the leader first."""
        context = RecordContext(record, self._resolver, self._isil, today, self._holdings)
        own = sorted([f for f in record if f.typed or _has_content(f)], key=attrgetter("pica3"))
        self._show(own, context)
        inherited = [field for field in self._dialect.linking.inherit(context) if _has_content(field)]
        self._show(inherited, context)
        fields = own + inherited
        twins = Twins(fields) if any([f.subfields[0][0] in "TU" and is_paired(f) for f in fields]) else None
        if twins:
            context.by_tag.clear()
            self._show(twins.regular, context)
        run = _Run(self._plans, context, twins)
        try:
            for gather in self._always:
                run.gather(gather)
            run.fields(own, ledger)
            if inherited:
                run.fields(inherited, Ledger())
        except Exception as error:  # A site's rule can raise anything, and one record must not end the run.
            message = f"a mapping rule failed with {type(error).__name__}: {error}"
            raise Rejected(about(record, run.current, "rule-failed", "error", message)) from error
        made = sorted(run.made, key=itemgetter(0))
        if twins:
            made = sorted(made + twins.linked(made), key=itemgetter(0))
        for finding in context.findings:
            report(finding)
        return [made.pop(), *made] if made[-1].tag == LEADER else made

    def _show(self, fields: list[Field], context: RecordContext) -> None:
        hidden = self._dialect.hidden
        context.show([field for field in fields if field.pica3 not in hidden] if hidden else fields)


def _has_content(field: Field) -> bool:
    return any([value.strip() for _, value in field.in_full]) and bool(field.subfields)


class _Run:
    """The rules at work on one record."""

    __slots__ = ("_context", "_gathered", "_plans", "_twins", "current", "made")

    def __init__(self, plans: dict[str, Plan], context: RecordContext, twins: Twins | None) -> None:
        self._plans = plans
        self._context = context
        self._twins = twins
        self._gathered: set[int] = set()
        self.made: list[MarcField] = []
        self.current: Field | None = None

    def gather(self, gather: Gather) -> None:
        self._gathered.add(id(gather))
        made = list(gather.function(self._context))
        self.made += made
        if self._twins:
            self._gather_twins(gather, made, self._twins)

    def _gather_twins(self, gather: Gather, made: list[MarcField], twins: Twins) -> None:
        context = self._context
        regular = context.by_tag
        for script in twins.scripts:
            fields = twins.in_script(script)
            if any(script_of(f) == script and gather in self._plans.get(f.pica3, _NO_PLAN).gathers for f in fields):
                context.by_tag = {}
                context.show(fields)
                twins.tie(made, script, list(gather.function(context)))
        context.by_tag = regular

    def fields(self, fields: list[Field], ledger: Ledger) -> None:
        context, plans, twins, made = self._context, self._plans, self._twins, self.made
        regular = {id(field) for field in twins.regular} if twins else None
        previous = ""
        for field in fields:
            ledger.read += len(field.subfields)
            plan = plans.get(field.pica3, _NO_PLAN)
            if plan.is_internal:
                continue
            self.current = field
            for gather in plan.gathers:
                if id(gather) not in self._gathered:
                    self.gather(gather)
            settled = plan.settled
            if twins and regular is not None and is_paired(field):
                settled += "TU" + self._with_twins(field, plan, twins, id(field) in regular)
            else:
                if field.pica3 == previous and not plan.repeats:
                    context.warn("field-repeated", field, "this field may stand only once")
                    settled = ""  # A rule that gathers may have read only the first.
                previous = field.pica3
                for rule, function, reads in plan.rules:
                    if rule.when is None or rule.when(context):
                        count = len(made)
                        made += function(field, context)
                        if len(made) > count:
                            settled += reads
            for code, _ in field.subfields:
                if code not in settled:
                    self._count(field, plan, [code], ledger)
            if not field.typed and len(field.subfields) > 1 and plan.single_codes:
                self._count(field, plan, _surplus(field, plan, settled), ledger)

    def _with_twins(self, field: Field, plan: Plan, twins: Twins, is_regular: bool) -> str:
        """Runs the rules on a field of a script pair, and returns the codes that they read."""
        read = ""
        for rule, function, reads in plan.rules:
            if (rule.when is None or rule.when(self._context)) and (made := list(function(field, self._context))):
                read += reads
                if is_regular:
                    self.made += made
                    for twin in twins.of(field):
                        twins.tie(made, script_of(twin), list(function(twin, self._context)), field.get("U"))
                elif any(field is lone for lone in twins.lone):
                    twins.tie([], script_of(field), made)
        return read

    def _count(self, field: Field, plan: Plan, codes: Iterable[str], ledger: Ledger) -> None:
        for code in codes:
            for internal in plan.internal:
                if (internal.codes is None or code in internal.codes) and (
                    not internal.when or internal.when(self._context)
                ):
                    break
            else:
                ledger.unmapped[field.pica3 or field.plus, code] += 1


def _surplus(field: Field, plan: Plan, settled: str) -> list[str]:
    """PICA+ can repeat a subfield that may stand once, and a function then reads only the first."""
    if len(dict(field.subfields)) == len(field.subfields):
        return []
    counts = Counter(code for code, _ in field.subfields if code in plan.single_codes and code in settled)
    return list((counts - Counter(set(counts))).elements())
