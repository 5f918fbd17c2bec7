"""What the rules made of a record, field by field. The engine hands this to the ledger's audit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.tables.rules import MarcField, RecordRule

from .plans import CompiledRule, TagPlan


@dataclass(slots=True)
class FieldResult:
    """What the rules for one PICA field made of it."""

    field: Field
    plan: TagPlan
    marc_by_rule: Mapping[CompiledRule, Sequence[MarcField]]
    is_surplus: bool = False
    """Whether the field repeats one that may stand only once."""
    is_in_880: bool = False
    """Whether the field has a twin in another script, or is such a twin."""


class RecordResult(NamedTuple):
    """What the rules made of one record."""

    fields: Mapping[int, FieldResult]
    """The result of each own field that has any content, by the `id` of the field, since two fields can be equal."""
    marc_by_record_rule: Mapping[RecordRule, Sequence[MarcField]]
    inherited: Sequence[Field]
    """The fields that a dependent part took over from its set."""
    marc: Sequence[MarcField]
    """All MARC fields but the 880s."""
