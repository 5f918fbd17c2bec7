"""Settles the fates that follow from the tables alone, without a look at the values.

A field's layout is its tag and the sequence of its subfield codes. A catalogue has few different layouts, so each is
worked out once and then kept. The expansion of a link in a dump has a layout of its own. A subfield is called open if
its fate cannot be settled here, so that the auditor must look at its value.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeGuard, TypeVar

from pica3marc.marc.plans import CompiledRule, ReadingRule, SubfieldUse, TagPlan
from pica3marc.marc.results import FieldResult
from pica3marc.reporting.ledger import LedgerRow
from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION, LINK
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import LEADER, Coded, Internal, RecordRule, Superseded

from . import fates
from .fates import Fate, row_of

# The limits of the cache, which keep memory flat.
MOST_KEPT_LAYOUTS = 5000
MOST_SUBFIELDS_OF_A_KEPT_LAYOUT = 60

IsLeftOut = Callable[[str, str], bool]
"""Tells whether the profile drops what goes to these MARC tags and subfields."""


@dataclass(slots=True)
class OpenSubfield:
    """A subfield whose fate depends on its value or on the rest of the record."""

    position: int
    readers: Sequence[ReadingRule]
    """The rules that read it."""
    copiers: Sequence[ReadingRule]
    """The readers that are tables of subfields. They write whatever value their `convert` does not drop."""
    coded: Sequence[Coded]
    is_surplus: bool
    """Whether it repeats a subfield that may stand only once, and a function reads it."""
    overriding: Sequence[Internal]
    """The declarations that hold even if the value stands in MARC."""
    declarations: Sequence[Internal]
    """The declarations that may explain why the value is not in MARC."""
    fate_if_unexplained: Fate


@dataclass(slots=True, eq=False)
class FieldLayout:
    """What is known of the own subfields of all fields that have one layout.

    It is compared by identity, so that it can be part of the key for an `ExpansionLayout`.
    """

    plan: TagPlan
    """The plan of the tag, as it holds for this profile and these codes."""
    rows: Sequence[LedgerRow]
    """One row for each subfield. The open ones say "mapped"."""
    open_subfields: Sequence[OpenSubfield] = ()


@dataclass(slots=True)
class ExpansionLayout:
    """What is known of a dump's expansions that have one sequence of codes, in the fields of one layout."""

    rows: Sequence[LedgerRow]
    """One row for each subfield of the expansion. The open ones say "mapped"."""
    open_parts: dict[int, ExpansionPart]
    """The meaning of each subfield that must be searched for, by its position."""


_Layout = TypeVar("_Layout", FieldLayout, ExpansionLayout)


class FieldLayouts:
    """Works out the layouts of a dialect's fields and of their expansions, and keeps them."""

    def __init__(self, dialect: Dialect, is_left_out: IsLeftOut) -> None:
        self._parts_of = dialect.linking.parts_of
        self._is_left_out = is_left_out
        self._of_fields: dict[object, FieldLayout] = {}
        self._of_expansions: dict[object, ExpansionLayout] = {}

    def layout_of(self, result: FieldResult) -> FieldLayout:
        """Returns the layout of a field's own subfields."""
        field = result.field
        # An empty subfield has a fate of its own, so it makes another layout.
        codes = tuple([code if value else (code, "empty") for code, value in field.subfields])
        prefix_length = script_prefix.prefix_length(field.subfields)
        key = (field.pica3 or field.plus, codes, prefix_length, result.is_surplus, result.is_in_880)
        layout = self._of_fields.get(key)
        if layout is None:
            layout = self._work_out(result, prefix_length)
            _keep(self._of_fields, key, layout)
        return layout

    def layout_of_expansion(self, field: Field, own_layout: FieldLayout) -> ExpansionLayout:
        """Returns the layout of the expansion that a field has in a dump."""
        codes = tuple([code for code, _ in field.expansion])
        parts = self._parts_of(field)
        key = (own_layout, codes, parts)
        layout = self._of_expansions.get(key)
        if layout is None:
            layout = _work_out_expansion(field, parts, own_layout.plan)
            if _is_small(own_layout):  # The key holds `own_layout`, and a huge one must not stay in memory.
                _keep(self._of_expansions, key, layout)
        return layout

    def _work_out(self, result: FieldResult, prefix_length: int) -> FieldLayout:
        field = result.field
        entry = result.plan.entry
        if entry is None:
            return FieldLayout(result.plan, [row_of(field, code, "own", fates.UNKNOWN_FIELD) for code, _ in field])
        plan = _plan_for_profile(result.plan, self._is_left_out)
        plan = _plan_for_codes(plan, {code for code, _ in field.subfields})

        rows = []
        for code, value in field.subfields[:prefix_length]:
            rows.append(row_of(field, code, "own", _fate_in_script_prefix(code, value, result.is_in_880)))
        own_rows, open_subfields = self._settle_subfields(result, prefix_length, entry, plan)
        return FieldLayout(plan, rows + own_rows, open_subfields)

    def _settle_subfields(
        self, result: FieldResult, start: int, entry: Entry, plan: TagPlan
    ) -> tuple[list[LedgerRow], list[OpenSubfield]]:
        """Returns the rows for the subfields from `start` on, and the subfields that stay open."""
        field = result.field
        rows, open_subfields = [], []
        seen_codes: set[str] = set()
        for position, (code, value) in enumerate(field.subfields[start:], start):
            uses = [use for use in plan.uses.get(code, ()) if not self._is_left_out(use.tags, use.subfields)]
            is_surplus = code in seen_codes and _may_stand_only_once(code, entry)
            seen_codes.add(code)
            subfield = _open_subfield(position, code, uses, entry, plan, is_surplus)
            fate = _settled_fate(subfield, uses, code)
            if value and not result.is_surplus and _is_always_translated(subfield):
                fate = fates.MAPPED
            if not value and fate in (None, fates.MAPPED) and not _is_flag(code, entry):
                fate = fates.EMPTY
            if fate is None:
                open_subfields.append(subfield)
            rows.append(row_of(field, code, "own", fate or fates.MAPPED))
        return rows, open_subfields


def _keep(kept: dict[object, _Layout], key: object, layout: _Layout) -> None:
    """Adds a layout to those that are kept, within limits, so that memory does not grow with the input."""
    if len(kept) == MOST_KEPT_LAYOUTS:
        kept.clear()
    if _is_small(layout):
        kept[key] = layout


def _is_small(layout: FieldLayout | ExpansionLayout) -> bool:
    return len(layout.rows) <= MOST_SUBFIELDS_OF_A_KEPT_LAYOUT


def _work_out_expansion(field: Field, parts: Sequence[ExpansionPart | None], plan: TagPlan) -> ExpansionLayout:
    rows = []
    open_parts = {}
    for position, ((code, _), part) in enumerate(zip(field.expansion, parts, strict=True)):
        fate = _settled_fate_of_part(part, plan)
        rows.append(row_of(field, code, "expansion", fate or fates.MAPPED))
        if part and not fate:
            open_parts[position] = part
    return ExpansionLayout(rows, open_parts)


def _fate_in_script_prefix(code: str, value: str, is_in_880: bool) -> Fate:
    if code == script_prefix.LANGUAGE:
        return fates.SCRIPT_LANGUAGE
    if not is_in_880:
        return fates.NO_TWIN
    return fates.MAPPED if value else fates.EMPTY


def _plan_for_profile(plan: TagPlan, is_left_out: IsLeftOut) -> TagPlan:
    """Returns the plan in which a code counts as internal if it goes only to fields that the profile drops."""
    dropped = [coded for coded in plan.coded if coded.targets and is_left_out(coded.targets, "")]
    if not dropped:
        return plan
    declarations = [
        Internal(coded.source, fates.LEFT_OUT.reason, coded.codes, when=coded.when, values=coded.known)
        for coded in dropped
    ]
    kept = [coded for coded in plan.coded if coded not in dropped]
    return replace(plan, coded=kept, internal=[*declarations, *plan.internal])


def _plan_for_codes(plan: TagPlan, codes: set[str]) -> TagPlan:
    """Returns the plan for a field with these codes, in which each `beside=` of the tables has been decided."""
    conditional = [internal for internal in plan.internal if _depends_on_other_codes(internal)]
    if not conditional and not any(coded.beside for coded in plan.coded):
        return plan
    unconditional = [internal for internal in plan.internal if not _depends_on_other_codes(internal)]
    holding = [superseded for superseded in conditional if not codes.isdisjoint(superseded.beside)]
    unread_codes = "".join(superseded.codes or "" for superseded in holding)
    unread_codes += "".join(coded.codes for coded in plan.coded if coded.beside and codes.isdisjoint(coded.beside))
    uses = {code: uses for code, uses in plan.uses.items() if code not in unread_codes}
    return replace(plan, uses=uses, internal=[*holding, *unconditional])


def _depends_on_other_codes(declaration: Internal) -> TypeGuard[Superseded]:
    return isinstance(declaration, Superseded) and bool(declaration.beside)


def _open_subfield(
    position: int, code: str, uses: list[SubfieldUse], entry: Entry, plan: TagPlan, is_surplus: bool
) -> OpenSubfield:
    """Collects all that the tables say about one subfield. `uses` lacks those that the profile drops."""
    is_known_code = _is_known_code(code, entry)
    coded = [coded for coded in plan.coded if code in coded.codes]
    declarations = [
        internal
        for internal in plan.internal
        if code in (internal.codes or "") or (internal.is_whole_field and is_known_code)
    ]
    if len(uses) < len(plan.uses.get(code, ())):
        fate_if_unexplained = fates.LEFT_OUT
    elif uses:
        fate_if_unexplained = fates.UNKNOWN_VALUE if coded else fates.NOT_ARRIVED
    else:
        fate_if_unexplained = fates.NO_RULE if is_known_code else fates.UNKNOWN_CODE
    return OpenSubfield(
        position,
        readers=[use.reader for use in uses],
        copiers=[use.reader for use in uses if use.is_copy],
        coded=coded,
        is_surplus=is_surplus and any(not use.is_copy for use in uses),
        overriding=[internal for internal in declarations if isinstance(internal, Superseded) and internal.when],
        declarations=declarations,
        fate_if_unexplained=fate_if_unexplained,
    )


def _settled_fate(subfield: OpenSubfield, uses: list[SubfieldUse], code: str) -> Fate | None:
    """Returns the fate of a subfield if the tables alone decide it."""
    if any(map(_always_copies, uses)):
        # An expansion is not used if the linked record is at hand.
        return None if code == EXPANSION else fates.MAPPED
    if uses:
        return None
    if not subfield.declarations:
        return subfield.fate_if_unexplained
    first = subfield.declarations[0]
    return fates.as_declared(first) if _always_holds(first) else None


def _settled_fate_of_part(part: ExpansionPart | None, plan: TagPlan) -> Fate | None:
    """Returns the fate of a subfield of a dump's expansion, if the tables alone decide it."""
    if plan.entry is None:
        return fates.UNKNOWN_FIELD
    if part is None:
        return fates.UNKNOWN_CODE
    if part is ExpansionPart.BOOKKEEPING:
        return fates.BOOKKEEPING
    for declaration in plan.internal:
        covers_part = part in declaration.parts or (declaration.is_whole_field and LINK not in plan.uses)
        holds_only_if_not_found = isinstance(declaration, Superseded) and not declaration.beside
        if covers_part and not holds_only_if_not_found and _always_holds(declaration):
            return fates.as_declared(declaration)
    return None


def _is_always_translated(subfield: OpenSubfield) -> bool:
    """Returns whether the subfield is mapped whatever its value, so that the auditor need not look at it.

    The auditor would ask whether `Coded` knows the value, and whether the rule has made any MARC. Both are certain if
    `Coded` accepts every value, and the rule is the one that makes the leader.
    """
    if subfield.is_surplus or subfield.overriding:
        return False
    return any(map(_accepts_every_value, subfield.coded)) and any(map(_makes_every_leader, subfield.readers))


def _accepts_every_value(coded: Coded) -> bool:
    has_no_test = coded.known is bool  # That is the default, which is true of any text that is not empty.
    return has_no_test and not coded.when


def _makes_every_leader(rule: ReadingRule) -> bool:
    return isinstance(rule, RecordRule) and rule.always and not rule.when and LEADER in rule.targets


def _always_copies(use: SubfieldUse) -> bool:
    if not use.is_copy or not isinstance(use.reader, CompiledRule):
        return False
    rule = use.reader.rule
    # A site's `convert` may make nothing of a value. The shipped ones only take away filing marks.
    return not rule.when and not (rule.is_own and rule.converts)


def _always_holds(declaration: Internal) -> bool:
    return not (declaration.when or declaration.values)


def _is_known_code(code: str, entry: Entry) -> bool:
    is_counter = code == "x" and bool(entry.counter)
    return is_counter or code in [sign.code for sign in entry.signs]


def _may_stand_only_once(code: str, entry: Entry) -> bool:
    signs = [sign for sign in entry.signs if sign.code == code]
    return bool(signs) and not any(sign.repeat for sign in signs)


def _is_flag(code: str, entry: Entry) -> bool:
    """Returns whether the subfield means something even with no value."""
    return any(sign.flag for sign in entry.signs if sign.code == code)
