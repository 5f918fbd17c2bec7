"""Rules that show the ledger which values of the items are exported.

The ledger looks for each PICA value in the MARC that the rules made. But items are exported after the rules have run,
and partly to other files. So these rules copy the exported values into fields with a made-up tag, and those fields
are removed again before the record is written.
"""

from collections.abc import Iterator, Sequence

from pica3marc_mappings.model.record import OWNER_TAG
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.items import RUN_CODES, HoldingsRun, Item, ItemFields, Owner, items_of
from pica3marc_mappings.tables.rules import AnyRule, Context, MarcField, RecordRule

from .description import describe_items

_LEDGER_TAG = "ITM"
# The PICA+ tags of the holdings that are coded for machines: 7120 and 7140-7149 in PICA3.
_TAGS_OF_RUNS = ("231@", "231L")
_CODES_OF_RUNS = frozenset((*RUN_CODES, *MOVING_WALLS, "x"))


class ItemLedgerRules:
    """Makes the ledger's rules for one way of exporting items."""

    def __init__(self, dialect: Dialect, *, writes_coded_runs: bool, writes_branches: bool) -> None:
        """The flags tell whether the output has all runs of a serial in coded form, and whether any has a branch."""
        self._dialect = dialect
        self._writes_coded_runs = writes_coded_runs
        self._writes_branches = writes_branches

    def rules(self) -> list[AnyRule]:
        """Returns the rules to add to those of the dialect."""
        table = self._dialect.items
        # The libraries have a rule of their own, since an ILN is so short that any number of an item may contain it.
        return [
            RecordRule(self._copy_item_values, _LEDGER_TAG, table.reads),
            RecordRule(self._copy_library_values, _LEDGER_TAG, {OWNER_TAG: "ad"}),
            *table.declared,
        ]

    def _copy_item_values(self, context: Context) -> Iterator[MarcField]:
        """Yields a field for each item, with all of its values that are exported."""
        for item, fields in describe_items(context.record, self._dialect):
            if self._are_runs_exported(item):
                values = _values_of(item, item.runs)
            else:
                values = _values_of(item, ())
                _supersede_runs(fields, context)
            yield MarcField(_LEDGER_TAG, "  ", [("a", value) for value in values if value])

    def _are_runs_exported(self, item: Item) -> bool:
        """Returns whether the item's runs reach an output, in coded form or within its holdings statement."""
        if self._writes_coded_runs or not item.statement:  # With no statement, the runs take its place.
            return True
        return all(str(run) in item.statement for run in item.runs)

    def _copy_library_values(self, context: Context) -> Iterator[MarcField]:
        """Yields a field for each item, with the ILN and the name from its library's 101@ as far as they are used."""
        if not context.has(OWNER_TAG):
            return
        for fields in items_of(context.record):
            if fields.library_field is None:
                continue
            owner = self._dialect.items.owner_of(fields)
            iln = fields.library_field.get("a") if self._is_iln_used(owner) else ""
            name = owner.label if owner.label == fields.library.name else ""
            yield MarcField(_LEDGER_TAG, "  ", [("a", iln), ("a", name)])

    def _is_iln_used(self, owner: Owner) -> bool:
        """Returns whether the ILN gives the ISIL of the catalogue's agency, or the branch of a library with no ISIL."""
        is_branch = not owner.isil and owner.short_code == owner.iln
        return owner.isil == self._dialect.isil or (self._writes_branches and is_branch)


def _values_of(item: Item, runs: Sequence[HoldingsRun]) -> list[str]:
    """Returns every text in an item, with the volumes and dates of only these runs."""
    values = [item.owner.label]
    values += [value for value in item if isinstance(value, str)]
    for run in runs:
        values += [*run.first, *run.last]
    values += [*item.statement_notes, *item.notes, *item.staff_notes, *item.former_numbers]
    for barcode in item.barcodes:
        values += [barcode.number, barcode.volume]
    for address in item.addresses:
        values += address
    return values


def _supersede_runs(item: ItemFields, context: Context) -> None:
    """Tells the ledger that the holdings statement replaces the fields with coded runs.

    Otherwise their volumes and years would count as mapped, since the statement has the same numbers.
    """
    for field in item.own:
        if field.tag in _TAGS_OF_RUNS and _CODES_OF_RUNS.issuperset(code for code, _ in field):
            context.supersede(field, "the holdings statement in words is used instead")


def is_for_ledger_only(field: MarcField) -> bool:
    """Returns whether these rules made a field, or the 880 of one."""
    return field.tag == _LEDGER_TAG or (field.tag == "880" and field.get("6").startswith(_LEDGER_TAG))
