"""The fates that need no declaration in the tables, and the functions that make ledger rows of a fate."""

from functools import lru_cache
from typing import NamedTuple

from pica3marc.reporting.ledger import FateName, FieldRows, LedgerRow, Side
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.tables.rules import Internal, Superseded


class Fate(NamedTuple):
    """What happened to a subfield, and why."""

    name: FateName
    reason: str = ""


MAPPED = Fate("mapped")
UNKNOWN_FIELD = Fate("unmapped", "the field directory has no such tag")
UNKNOWN_CODE = Fate("unmapped", "the field directory has no such subfield")
UNKNOWN_VALUE = Fate("unmapped", "no code list has this value")
NO_RULE = Fate("unmapped", "the mapping has no rule for it")
NOT_ARRIVED = Fate("unmapped", "the rule for this field did not write it to MARC")
SURPLUS = Fate("unmapped", "it is not repeatable")
MALFORMED = Fate("unmapped", "the value does not have the required form")
NOT_MOVED = Fate("unmapped", "it does not move from a department to its volumes")
EMPTY = Fate("internal", "it is empty")
BOOKKEEPING = Fate("internal", "codes and numbers that the system keeps for the linked record")
LEFT_OUT = Fate("internal", "the profile leaves out local data")
OF_ANOTHER_LIBRARY = Fate("internal", "--library leaves out the items of other libraries")
NO_TWIN = Fate("internal", "the field is not repeated in another script, so MARC needs no 880")
SCRIPT_LANGUAGE = Fate("internal", "the $6 of MARC has no place for a language")
SAME_AGAIN = Fate("superseded", "it repeats an earlier value")
AT_HAND = Fate("superseded", "the linked record itself is used instead")
DISSOLVED = Fate("superseded", "the department is dissolved into its volumes")

_shared_row = lru_cache(maxsize=4096)(LedgerRow)
"""Makes a `LedgerRow`, or returns the equal one that it made before. The ledger counts the same object faster."""


def as_declared(declaration: Internal) -> Fate:
    """Returns the fate that a declaration in the tables gives."""
    return Fate("superseded" if isinstance(declaration, Superseded) else "internal", declaration.reason)


def row_of(field: Field, code: str, side: Side, fate: Fate) -> LedgerRow:
    """Returns the ledger's row for one subfield."""
    if code == EXPANSION and field.link:
        side = "expansion"
    return _shared_row(_plus_tag(field), field.pica3, code, side, fate.name, fate.reason)


def with_fate(row: LedgerRow, fate: Fate) -> LedgerRow:
    """Returns the row for the same subfield with another fate."""
    return _shared_row(row.plus, row.pica3, row.code, row.part, fate.name, fate.reason)


def rows_of(field: Field, fate: Fate) -> FieldRows:
    """Returns the ledger's rows for a field whose subfields all have one fate."""
    own = [row_of(field, code, "own", fate) for code, _ in field.subfields]
    of_expansion = [row_of(field, code, "expansion", fate) for code, _ in field.expansion]
    return FieldRows(field, own + of_expansion)


def ledger_tag(field: Field) -> str:
    """Returns the tag under which the ledger counts a field."""
    return field.pica3 or _plus_tag(field)


def _plus_tag(field: Field) -> str:
    if field.tag.isdigit():  # An unknown PICA3 field has no PICA+ tag.
        return ""
    # The occurrence of an item's field is only the number of the item.
    has_occurrence = not field.is_item and field.occurrence.strip("0")
    return field.plus if has_occurrence else field.tag
