"""The one engine that runs the mapping tables."""

from collections import Counter
from datetime import date
from operator import attrgetter, itemgetter

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.rules import Gather, MarcField

from ..findings import Rejected, Report, about
from ..ledger import Ledger
from ..links.catalogue import Catalogue
from ..links.resolver import Resolver, script_of
from ..model import Field, Record
from .context import RecordContext
from .plans import Plan, Plans
from .scripts import Twins, is_paired

_PICA3_TAG = attrgetter("pica3")
_MARC_TAG = itemgetter(0)


class Engine:
    def __init__(self, dialect: Dialect, catalogue: Catalogue, isil: str, holdings: bool) -> None:
        self._dialect = dialect
        self._resolver = Resolver(dialect, catalogue)
        self._isil = isil
        self._holdings = holdings
        self._plans = Plans(dialect)
        self._always = [rule for rule in dialect.rules if isinstance(rule, Gather) and rule.always]

    def map(self, record: Record, today: date, ledger: Ledger, report: Report) -> list[MarcField]:
        """The leader, then the MARC fields in the order of their tags."""
        context = RecordContext(record, self._resolver, self._isil, today, self._holdings, self._dialect.hidden)
        run = _Run(self._plans, context)
        try:
            own = sorted(_with_content(record.fields()), key=_PICA3_TAG)
            context.show(own)
            if inherited := self._dialect.linking.inherit(context):
                inherited = _with_content(inherited)
                context.show(inherited)
            if context.has_scripts:
                run.twins = Twins(own + inherited)
                context.show_only(run.twins.regular)
            for gather in self._always:
                run.gather(gather)
            run.fields(own, ledger)
            if inherited:
                run.fields(inherited, Ledger())
        except Exception as error:  # A site's rule can raise anything, and one record must not end the run.
            message = f"a mapping rule failed with {type(error).__name__}: {error}"
            raise Rejected(about(record, run.current, "rule-failed", "error", message)) from error
        for finding in context.findings:
            report(finding)
        made = sorted(run.made, key=_MARC_TAG)
        if run.twins:
            made = sorted(made + run.twins.linked(made), key=_MARC_TAG)
        made.insert(0, made.pop())  # "LDR" sorts after all digits.
        return made


def _with_content(fields: list[Field]) -> list[Field]:
    return [f for f in fields if f.subfields and (f.subfields[0][1] or any(value for _, value in f.in_full))]


class _Run:
    """The rules at work on one record."""

    __slots__ = ("_context", "_gathered", "_plans", "current", "made", "twins")

    def __init__(self, plans: Plans, context: RecordContext) -> None:
        self._plans = plans
        self._context = context
        self._gathered: set[Gather] = set()
        self.twins: Twins | None = None
        self.made: list[MarcField] = []
        self.current: Field | None = None

    def fields(self, fields: list[Field], ledger: Ledger) -> None:
        context, plans, made = self._context, self._plans, self.made
        previous = ""
        read = 0
        for field in fields:
            subfields = field.subfields
            read += len(subfields)
            plan = plans[field.pica3]
            if plan.is_internal:
                continue
            self.current = field
            for gather in plan.gathers:
                if gather not in self._gathered:
                    self.gather(gather)
            settled = plan.settled
            if self.twins and is_paired(field):
                settled += "TUL" + self._with_twins(field, plan, self.twins)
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
            for code, _ in subfields:
                if code not in settled:
                    self._count(field, plan, code, ledger)
            if len(subfields) > 1 and len(dict(subfields)) < len(subfields):
                for code in _surplus(field, plan, settled):
                    self._count(field, plan, code, ledger)
        ledger.read += read

    def gather(self, gather: Gather) -> None:
        self._gathered.add(gather)
        if self.twins is None:
            self.made += gather.function(self._context)
            return
        made = list(gather.function(self._context))
        self.made += made
        for script in self.twins.scripts:
            fields = self.twins.in_script(script)
            if any(script_of(f) == script and gather in self._plans[f.pica3].gathers for f in fields):
                self._context.show_only(fields)
                self.twins.tie(made, script, list(gather.function(self._context)))
                self._context.show_only(self.twins.regular)

    def _with_twins(self, field: Field, plan: Plan, twins: Twins) -> str:
        """Runs the rules on a field of a script pair, and returns the codes that they read."""
        read = ""
        for rule, function, reads in plan.rules:
            if (rule.when is None or rule.when(self._context)) and (made := list(function(field, self._context))):
                read += reads
                if twins.is_lone(field):
                    twins.tie([], script_of(field), made)
                elif twins.is_regular(field):
                    self.made += made
                    for twin in twins.of(field):
                        twins.tie(made, script_of(twin), list(function(twin, self._context)), field.get("U"))
        return read

    def _count(self, field: Field, plan: Plan, code: str, ledger: Ledger) -> None:
        for internal in plan.internal:
            if (internal.codes is None or code in internal.codes) and (
                not internal.when or internal.when(self._context)
            ):
                return
        ledger.unmapped[field.pica3 or field.plus, code] += 1


def _surplus(field: Field, plan: Plan, settled: str) -> list[str]:
    """PICA+ can repeat a subfield that may stand once, and a function then reads only the first."""
    codes = [code for code, _ in field.subfields if code in plan.single_codes and code in settled]
    return list((Counter(codes) - Counter(set(codes))).elements()) if len(set(codes)) < len(codes) else []
