"""The fates that need no declaration in the tables, and the rows of the ledger that hold them."""

from typing import NamedTuple

from pica3marc.reporting.ledger import Fate, Row, Side
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.tables.rules import Internal, Superseded


class Verdict(NamedTuple):
    fate: Fate
    reason: str = ""


MAPPED = Verdict("mapped")
UNKNOWN_FIELD = Verdict("unmapped", "the field directory has no such tag")
UNKNOWN_CODE = Verdict("unmapped", "no table knows this code")
UNKNOWN_VALUE = Verdict("unmapped", "no code list has this value")
NO_RULE = Verdict("unmapped", "no rule maps it")
NOT_ARRIVED = Verdict("unmapped", "the rule that reads it had no place for it")
SURPLUS = Verdict("unmapped", "it may stand only once")
MALFORMED = Verdict("unmapped", "it lacks the form of its kind")
NOT_MOVED = Verdict("unmapped", "it does not move from a department to its volumes")
EMPTY = Verdict("internal", "it is empty")
BOOKKEEPING = Verdict("internal", "codes and numbers that the system keeps for the linked record")
LEFT_OUT = Verdict("internal", "the profile leaves out local data")
NO_TWIN = Verdict("internal", "the field has no twin in another script, so MARC needs no 880")
SCRIPT_LANGUAGE = Verdict("internal", "the $6 of MARC has no place for a language")
SAME_AGAIN = Verdict("superseded", "the same value has come before")
AT_HAND = Verdict("superseded", "the linked record is at hand")
DISSOLVED = Verdict("superseded", "the department is dissolved into its volumes")


def as_declared(declared: Internal) -> Verdict:
    return Verdict("superseded" if isinstance(declared, Superseded) else "internal", declared.reason)


def row_of(field: Field, code: str, side: Side, verdict: Verdict) -> Row:
    # The occurrence of an item's field is only the number of the item.
    has_occurrence = not field.is_item and field.occurrence.strip("0")
    plus = "" if field.tag.isdigit() else field.plus if has_occurrence else field.tag
    return Row(plus, field.pica3, code, "expansion" if code == EXPANSION and field.link else side, *verdict)


def rows_of(field: Field, verdict: Verdict) -> list[Row]:
    """One fate for all that a field holds."""
    own = [row_of(field, code, "own", verdict) for code, _ in field.subfields]
    return own + [row_of(field, code, "expansion", verdict) for code, _ in field.expansion]
