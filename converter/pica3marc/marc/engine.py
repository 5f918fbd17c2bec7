"""Runs a dialect's mapping rules on a record."""

from collections.abc import Iterable
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import Resolver, script_of
from pica3marc.reporting.findings import Rejected, Reporter, finding_about
from pica3marc.reporting.ledger import FieldRows
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect, LinkageStyle
from pica3marc_mappings.tables.rules import LEADER, MarcField, RecordRule, Rule, control_field

from .audit.auditor import Auditor
from .context import RecordContext
from .original_script import MarcPairs, ScriptPairs, any_has_script_prefix, script_of_partner
from .plans import CompiledRule, TagPlan, TagPlans
from .results import FieldResult, RecordResult

_MARC_TAG = attrgetter("tag")
_LEADER_OF_A_BOOK = control_field(LEADER, "00000nam a2200000 c 4500")


class MappedRecord(NamedTuple):
    marc: list[MarcField]
    """The leader, then the MARC fields in the order of their tags."""
    ledger_rows: list[FieldRows]
    """The fate of each subfield, for each field of the record. Empty if the engine has no auditor."""


class Engine:
    """Maps the records of one dialect. It looks up the targets of links in a catalogue."""

    def __init__(
        self,
        dialect: Dialect,
        catalogue: Catalogue,
        isil: str,
        holdings: bool,
        auditor: Auditor | None,
        *,
        no_defaults: bool = False,
    ) -> None:
        self._dialect = dialect
        self._resolver = Resolver(dialect, catalogue)
        self._isil = isil
        self._holdings = holdings
        self._auditor = auditor
        self._no_defaults = no_defaults
        self._linkage_style = dialect.linkage if dialect.is_native else LinkageStyle()
        self._plans = TagPlans(dialect)
        self._rules_for_every_record = [rule for rule in dialect.rules if isinstance(rule, RecordRule) and rule.always]

    def map(self, record: Record, today: date, report: Reporter) -> MappedRecord:
        """Returns the MARC fields of a record, and its rows for the ledger. Raises `Rejected` if a rule fails."""
        context = self._new_context(record, today)
        runner = _RuleRunner(self._plans, context)
        try:
            result = self._run_rules(runner, context)
            ledger_rows = self._auditor.audit(result, context) if self._auditor else []
        except Exception as error:  # A site's rule can raise anything, and one record must not end the run.
            place = f" ({runner.current_rule.written_at})" if runner.current_rule else ""
            message = f"a mapping rule failed with {type(error).__name__}: {error}{place}"
            raise Rejected(finding_about(record, runner.current_field, "rule-failed", "error", message)) from error
        for finding in context.findings:
            report(finding)
        marc = sorted(runner.marc, key=_MARC_TAG)
        if runner.script_pairs:
            marc += runner.marc_pairs.make_880s(marc, self._linkage_style)
            marc.sort(key=_MARC_TAG)
        return MappedRecord(_with_leader_first(marc), ledger_rows)

    def context_of(self, record: Record, today: date) -> RecordContext:
        """Returns the context that the rules would see, for code that runs after them. It has no findings yet."""
        context = self._new_context(record, today)
        self._show_fields(context)
        context.findings.clear()
        return context

    def _new_context(self, record: Record, today: date) -> RecordContext:
        return RecordContext(
            record, self._resolver, self._isil, today, self._holdings, self._dialect, self._no_defaults
        )

    def _show_fields(self, context: RecordContext) -> tuple[list[Field], list[Field], ScriptPairs | None]:
        """Lets the context show the fields. Returns the record's own, those that it inherits, and their pairs."""
        own = self._plans.in_mapping_order(_with_content(context.record))
        context.set_visible_fields(own)
        inherited = _with_content(self._dialect.linking.inherit(context))
        all_fields = own + inherited
        if inherited:
            context.set_visible_fields(all_fields)
        script_pairs = None
        if any_has_script_prefix(all_fields):
            script_pairs = ScriptPairs(all_fields, context.warn, lambda tag: self._plans[tag].is_repeatable)
            context.set_visible_fields(script_pairs.regular_fields)
        return own, inherited, script_pairs

    def _run_rules(self, runner: "_RuleRunner", context: RecordContext) -> RecordResult:
        own, inherited, runner.script_pairs = self._show_fields(context)
        for rule in self._rules_for_every_record:
            runner.run_record_rule(rule)
        field_results = runner.map_fields(own)
        runner.map_fields(inherited)
        return RecordResult(field_results, runner.marc_by_record_rule, inherited, runner.marc)


def _with_content(fields: Iterable[Field]) -> list[Field]:
    return [field for field in fields if _has_content(field)]


def _has_content(field: Field) -> bool:
    for _, value in field.subfields:
        if value:
            return True
    return bool(field.subfields) and any(value for _, value in field.expansion)


def _with_leader_first(sorted_fields: list[MarcField]) -> list[MarcField]:
    """Moves the leader to the front, since "LDR" sorts after all digits. A dialect that makes none gets a book's."""
    if sorted_fields and sorted_fields[-1].tag == LEADER:
        return [sorted_fields[-1], *sorted_fields[:-1]]
    return [_LEADER_OF_A_BOOK, *sorted_fields]


def _with_origin(made: Iterable[MarcField], source: Field | None, rule: Rule | RecordRule) -> list[MarcField]:
    """Sets `source` and `rule` in each of the fields that a rule has made, and returns them as a list."""
    fields = list(made)
    for field in fields:
        field.source = source
        field.rule = rule
    return fields


class _RuleRunner:
    """Runs the rules on one record, and collects the MARC fields that they make."""

    def __init__(self, plans: TagPlans, context: RecordContext) -> None:
        self._plans = plans
        self._context = context
        self.script_pairs: ScriptPairs | None = None
        """Set for a record that has fields in more than one script."""
        self.marc_pairs = MarcPairs()
        self.marc: list[MarcField] = []
        self.marc_by_record_rule: dict[RecordRule, list[MarcField]] = {}
        # What is running, for the message if it fails.
        self.current_field: Field | None = None
        self.current_rule: Rule | RecordRule | None = None

    def map_fields(self, fields: Iterable[Field]) -> dict[int, FieldResult]:
        """Runs the rules for each field, and returns the results by the `id` of the field.

        The fields must be in mapping order, so that repeats are neighbours.
        """
        results: dict[int, FieldResult] = {}
        previous_tag = ""
        for field in fields:
            self.current_field = field
            plan = self._plans[field.pica3]
            for rule in plan.record_rules:
                if rule not in self.marc_by_record_rule:
                    self.run_record_rule(rule)
            if self.script_pairs and self.script_pairs.is_only_in_880(field):
                # A twin is mapped with its partner.
                if self.script_pairs.is_lone(field):
                    results[id(field)] = self._map_lone(field, plan)
                continue
            is_surplus = field.pica3 == previous_tag and not plan.is_repeatable
            previous_tag = field.pica3
            if is_surplus and (plan.field_rules or plan.record_rules):
                self._context.warn("field-repeated", field, "this field is not repeatable")
            result = FieldResult(field, plan, {}, is_surplus)
            results[id(field)] = result
            if plan.field_rules:
                result.marc_by_rule = self._run_field_rules(field, plan)
                for marc in result.marc_by_rule.values():
                    self.marc += marc
            if self.script_pairs:
                for twin in self.script_pairs.twins_of(field):
                    results[id(twin)] = self._map_twin(twin, partner=result)
                    result.is_in_880 = True
        return results

    def _run_field_rules(self, field: Field, plan: TagPlan) -> dict[CompiledRule, list[MarcField]]:
        marc_by_rule = {}
        for compiled in plan.field_rules:
            rule = self.current_rule = compiled.rule
            if rule.when is None or rule.when(self._context):
                made = compiled.function(field, self._context)
                marc_by_rule[compiled] = _with_origin(made, field, rule)
        self.current_rule = None
        return marc_by_rule

    def run_record_rule(self, rule: RecordRule) -> None:
        """Runs a rule on the record, and again on the record as it reads in each original script."""
        self.current_rule = rule
        self.marc_by_record_rule[rule] = []
        if rule.when is None or rule.when(self._context):
            marc = self._call(rule)
            self.marc += marc
            self.marc_by_record_rule[rule] += marc
            if self.script_pairs:
                self.marc_by_record_rule[rule] += self._run_in_each_script(rule, marc, self.script_pairs)
        self.current_rule = None

    def _call(self, rule: RecordRule) -> list[MarcField]:
        return _with_origin(rule.function(self._context), None, rule)

    def _run_in_each_script(self, rule: RecordRule, partners: list[MarcField], pairs: ScriptPairs) -> list[MarcField]:
        """Returns the fields that will become 880s, for each script in which the rule has a field to read."""
        originals = []
        for script in pairs.scripts:
            fields = pairs.fields_in_script(script)
            only_in_880 = self._read_by(rule, filter(pairs.is_only_in_880, fields))
            if not only_in_880:
                continue
            self._context.set_visible_fields(fields)
            marc_in_script = self._call(rule)
            future_880s = self.marc_pairs.add(
                partners,
                marc_in_script,
                script,
                partner_script=script_of_partner(self._read_by(rule, pairs.regular_fields)),
                # A rule may pass over a lone field, and then gives the text of the partner again.
                keeps_equal=not all(map(pairs.is_lone, only_in_880)),
            )
            self._context.set_visible_fields(pairs.regular_fields)
            originals += future_880s
            # A lone field that has an 880 of its own makes more fields in this script than there are partners.
            is_each_880_paired = len(marc_in_script) <= len(partners)
            if future_880s and is_each_880_paired:
                self._warn_of_shared_880(filter(pairs.is_lone, only_in_880))
        return originals

    def _warn_of_shared_880(self, lone_fields: Iterable[Field]) -> None:
        """Warns of each lone field that a rule has joined with a regular field of the same tag."""
        for field in lone_fields:
            if self._context.has(field.pica3):
                message = (
                    f"no {field.pica3} in Latin script has the same $T, so one 880 has the text of both scripts; "
                    "if the fields are a pair, give both the same $T"
                )
                self._context.warn("script-pair", field, message)

    def _read_by(self, rule: RecordRule, fields: Iterable[Field]) -> list[Field]:
        return [field for field in fields if rule in self._plans[field.pica3].record_rules]

    def _map_twin(self, twin: Field, partner: FieldResult) -> FieldResult:
        """Maps a field that repeats its partner in an original script."""
        plan = partner.plan
        marc_by_rule = {}
        for rule, originals in self._run_field_rules(twin, plan).items():
            partner_marc = partner.marc_by_rule[rule]
            future_880s = self.marc_pairs.add(
                partner_marc,
                originals,
                script_of(twin),
                partner_script=partner.field.get("U") or script_of_partner([partner.field]),
                keeps_equal=not plan.record_rules,
            )
            marc_by_rule[rule] = [*partner_marc, *future_880s]
        return FieldResult(twin, plan, marc_by_rule, partner.is_surplus, is_in_880=True)

    def _map_lone(self, field: Field, plan: TagPlan) -> FieldResult:
        """Maps an original-script field that has no partner."""
        marc_by_rule = {
            rule: self.marc_pairs.add([], originals, script_of(field))
            for rule, originals in self._run_field_rules(field, plan).items()
        }
        return FieldResult(field, plan, marc_by_rule, is_in_880=True)
