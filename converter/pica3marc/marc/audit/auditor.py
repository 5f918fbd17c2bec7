"""Decides the fate of each subfield of a record, by comparing it with the MARC that the rules made."""

from collections.abc import Iterable

from pica3marc.marc.context import RecordContext
from pica3marc.marc.plans import CompiledRule, ReadingRule
from pica3marc.marc.results import FieldResult, RecordResult
from pica3marc.reporting.ledger import FieldRows, LedgerRow
from pica3marc_mappings.model.expansion_parts import TRANSLATED, ExpansionPart
from pica3marc_mappings.model.record import TITLE_TAG
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import Internal, RecordRule, Superseded

from . import fates
from .fates import Fate
from .layouts import ExpansionLayout, FieldLayouts, IsLeftOut, OpenSubfield
from .marc_values import MarcValues

# A surplus value is compared with this many subfields before it, which keeps the time linear in a huge field.
EARLIER_SUBFIELDS_COMPARED = 20
# A value of this length or less may stand inside another one by chance.
SHORT_VALUE = 3


class Auditor:
    """Gives the ledger's rows for the records of one dialect."""

    def __init__(self, dialect: Dialect, is_left_out: IsLeftOut) -> None:
        self._layouts = FieldLayouts(dialect, is_left_out)

    def audit(self, result: RecordResult, context: RecordContext) -> list[FieldRows]:
        """Returns the rows for each field of the record, in the order of the record."""
        record_audit = _RecordAudit(result, context, self._layouts)
        found = []
        for field in context.record:
            field_result = result.fields.get(id(field))
            if field_result is None:
                found.append(fates.rows_of(field, fates.EMPTY))
            elif id(field) in context.superseded:
                found.append(fates.rows_of(field, Fate("superseded", context.superseded[id(field)])))
            else:
                found.append(record_audit.rows_for(field_result))
        return found


class _RecordAudit:
    """Decides the subfields of one record that their layout leaves open."""

    def __init__(self, result: RecordResult, context: RecordContext, layouts: FieldLayouts) -> None:
        self._layouts = layouts
        self._result = result
        self._context = context
        self._values_by_rule: dict[ReadingRule, MarcValues] = {}
        """What each record rule has made, and what each field rule has made of the field that is being audited."""

    def rows_for(self, result: FieldResult) -> FieldRows:
        """Returns the rows of the field's layout, in which the open subfields have their fates."""
        # What a field rule has made of an earlier field must not count for this one.
        for rule in result.plan.field_rules:
            self._values_by_rule.pop(rule, None)
        layout = self._layouts.layout_of(result)
        rows = list(layout.rows)
        for subfield in layout.open_subfields:
            fate = self._fate_of_subfield(result, subfield)
            if fate is not fates.MAPPED:
                rows[subfield.position] = fates.with_fate(rows[subfield.position], fate)
        if result.field.expansion:
            expansion_layout = self._layouts.layout_of_expansion(result.field, layout)
            rows += self._rows_for_expansion(result, expansion_layout)
        return FieldRows(result.field, rows)

    def _fate_of_subfield(self, result: FieldResult, subfield: OpenSubfield) -> Fate:
        code, value = result.field.subfields[subfield.position]
        if code == EXPANSION and result.field.link in self._context.idns_at_hand:
            return fates.AT_HAND
        if subfield.overriding and (fate := self._declared_fate(subfield.overriding, value)):
            return fate
        for reader in subfield.readers:
            if self._has_mapped(reader, result, subfield):
                return fates.MAPPED
        return self._why_not_mapped(result, subfield)

    def _has_mapped(self, reader: ReadingRule, result: FieldResult, subfield: OpenSubfield) -> bool:
        """Returns whether this rule has brought the subfield into MARC."""
        code, value = result.field.subfields[subfield.position]
        marc = self._values_made_by(reader, result)
        if not marc.values:
            return False
        if reader in subfield.copiers and isinstance(reader, CompiledRule):
            return not self._context.is_dropped(result.field, (code, value), reader.rule)
        if subfield.is_surplus or (result.is_surplus and isinstance(reader, RecordRule)):
            return self._has_surplus_arrived(result, subfield.position, marc)
        if subfield.coded:
            return self._is_known_code(value, subfield) or marc.has_whole(value)
        # A link shows only pieces of an expansion, so an expansion that is one text cannot be searched for.
        return code == EXPANSION or marc.contains(value)

    def _values_made_by(self, reader: ReadingRule, result: FieldResult) -> MarcValues:
        values = self._values_by_rule.get(reader)
        if values is None:
            if isinstance(reader, RecordRule):
                values = MarcValues(self._result.marc_by_record_rule.get(reader, ()))
            else:
                values = MarcValues(result.marc_by_rule.get(reader, ()))
            self._values_by_rule[reader] = values
        return values

    def _is_known_code(self, value: str, subfield: OpenSubfield) -> bool:
        for coded in subfield.coded:
            if coded.known(value) and (coded.when is None or coded.when(self._context)):
                return True
        return False

    def _has_surplus_arrived(self, result: FieldResult, position: int, marc: MarcValues) -> bool:
        """Returns whether a value that repeats a field or subfield stands in MARC too.

        A function may read only the first one. So the repeat must not be found merely inside that first value.
        """
        _, value = result.field.subfields[position]
        if any(value in earlier_value for _, earlier_value in self._earlier_subfields(result, position)):
            return False
        return marc.contains(value) if len(value) > SHORT_VALUE else value in marc.values

    def _earlier_subfields(self, result: FieldResult, position: int) -> list[Subfield]:
        """Returns the subfields that a surplus one may repeat: those of the first such field, and those before it."""
        first_field = self._context.first(result.field.pica3) if result.is_surplus else None
        start = max(0, position - EARLIER_SUBFIELDS_COMPARED)
        return [*(first_field or ()), *result.field.subfields[start:position]]

    def _why_not_mapped(self, result: FieldResult, subfield: OpenSubfield) -> Fate:
        code, value = result.field.subfields[subfield.position]
        is_surplus = bool(subfield.readers) and (subfield.is_surplus or result.is_surplus)
        if not is_surplus:
            return self._declared_fate(subfield.declarations, value) or subfield.fate_if_unexplained
        if (code, value) in self._earlier_subfields(result, subfield.position):
            return fates.SAME_AGAIN
        internal = [declaration for declaration in subfield.declarations if not isinstance(declaration, Superseded)]
        return self._declared_fate(internal, value) or fates.SURPLUS

    def _declared_fate(self, declarations: Iterable[Internal], value: str) -> Fate | None:
        """Returns the fate of the first declaration that holds for this value in this record."""
        for declaration in declarations:
            holds_for_record = declaration.when is None or declaration.when(self._context)
            if holds_for_record and (declaration.values is None or declaration.values(value)):
                return fates.as_declared(declaration)
        return None

    def _rows_for_expansion(self, result: FieldResult, layout: ExpansionLayout) -> list[LedgerRow]:
        """Returns the rows of a dump's expansion, in which the open subfields have their fates."""
        rows = list(layout.rows)
        if result.field.link in self._context.idns_at_hand:
            for position in layout.open_parts:
                rows[position] = fates.with_fate(rows[position], fates.AT_HAND)
            return rows
        meanings = list(layout.open_parts.values())
        values = [result.field.expansion[position][1] for position in layout.open_parts]
        arrivals = self._which_parts_arrived(result, meanings, values)
        for position, value, has_arrived in zip(layout.open_parts, values, arrivals, strict=True):
            if not value.strip():
                rows[position] = fates.with_fate(rows[position], fates.EMPTY)
            elif not has_arrived:
                fate = self._why_part_not_mapped(result, layout.open_parts[position], value)
                rows[position] = fates.with_fate(rows[position], fate)
        return rows

    def _why_part_not_mapped(self, result: FieldResult, part: ExpansionPart, value: str) -> Fate:
        declarations = [
            declaration
            for declaration in result.plan.internal
            if part in declaration.parts or declaration.is_whole_field
            # The layout has already applied those that depend on other subfields.
            if not (isinstance(declaration, Superseded) and declaration.beside)
        ]
        fate_if_unexplained = fates.NOT_ARRIVED if LINK in result.plan.uses else fates.NO_RULE
        return self._declared_fate(declarations, value) or fate_if_unexplained

    def _which_parts_arrived(self, result: FieldResult, meanings: list[ExpansionPart], values: list[str]) -> list[bool]:
        """Returns for each open subfield of an expansion whether it has reached MARC."""
        if not values:
            return []
        if self._result.inherited and result.field.tag == TITLE_TAG:
            return self._which_parts_were_inherited(meanings, values)
        marc = self._values_made_of_link(result)
        if marc is None:
            return [False] * len(values)
        if ExpansionPart.TITLE in meanings:
            found = marc.contains_each(values, self._values_beside_expansion(result))
            return [part in TRANSLATED or is_found for part, is_found in zip(meanings, found, strict=True)]
        return [part in TRANSLATED or marc.contains(value) for part, value in zip(meanings, values, strict=True)]

    def _which_parts_were_inherited(self, meanings: list[ExpansionPart], values: list[str]) -> list[bool]:
        """Searches the whole MARC record, since what a volume takes over from its set goes to many fields."""
        inherited = {value.strip() for field in self._result.inherited for _, value in field.in_full}
        marc = MarcValues(self._result.marc)
        return [
            value.strip() in inherited and (part in TRANSLATED or marc.contains(value))
            for part, value in zip(meanings, values, strict=True)
        ]

    def _values_made_of_link(self, result: FieldResult) -> MarcValues | None:
        """Returns the MARC of the first rule that has made anything of the field's link."""
        for use in result.plan.uses.get(LINK, ()):
            marc = self._values_made_by(use.reader, result)
            if marc.values:
                return marc
        return None

    def _values_beside_expansion(self, result: FieldResult) -> list[str]:
        """Returns the record's own values that may have put the same text into the MARC as an expansion."""
        record_rules = result.plan.record_rules
        candidates = self._result.fields.values() if record_rules else [result]
        fields = [other.field for other in candidates if other.plan.record_rules == record_rules]
        return [value for field in fields for code, value in field.subfields if code != LINK]
