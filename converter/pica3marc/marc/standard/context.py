"""What a step of the profile may know beside the field that it works on."""

from dataclasses import dataclass

from pica3marc.marc.packed_record import UnicodeForm
from pica3marc_mappings.model.record import Record


@dataclass(frozen=True)
class ProfileContext:
    """The PICA record and the settings. What concerns one field is decided by its `source`, not by the record."""

    record: Record
    isil: str
    """The ISIL that stands before the IDNs."""
    form: UnicodeForm
    has_series_entry: bool
    """Whether the MARC record has an 800, 810, 811 or 830."""
