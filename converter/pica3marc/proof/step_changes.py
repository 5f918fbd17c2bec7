"""Finds what a site's `MARC_STEPS` have done to a record."""

from collections.abc import Sequence, Set
from typing import NamedTuple

from pica3marc_mappings.tables.rules import MarcField

from .tracing.marc_diff import MarcPart, changed_parts


class StepChanges(NamedTuple):
    new_parts: Set[MarcPart] = frozenset()
    """The parts of the MARC that a step has added or changed."""
    former_fields: Sequence[MarcField] = ()
    """The fields of which a step has changed or removed anything, as they were before."""


def step_changes(before: Sequence[MarcField], after: Sequence[MarcField]) -> StepChanges:
    """Returns the differences between a record without the steps and with them."""
    former_indexes = sorted({part.field_index for part in changed_parts(before, after)})
    return StepChanges(changed_parts(after, before), [before[index] for index in former_indexes])
