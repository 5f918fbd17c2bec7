"""What a step of the profile may know beside the field that it works on."""

from dataclasses import dataclass
from functools import cached_property

from pica3marc.marc.packed_record import UnicodeForm
from pica3marc_mappings.model.record import Record

# These PICA+ tags and codes are the same in every dialect.
KEYWORD_TAG = "044N"  # Keywords: 5560 in DNB's PICA3.
SCHEME_CODE = "b"
_SUCCESSION_TAG = "039E"  # Predecessor or successor: 4244 in PICA3.
_DIRECTION_CODE = "b"


@dataclass
class ProfileContext:
    """The PICA record and the settings. What is found in the record is cached, since many fields may ask for it."""

    record: Record
    isil: str
    """The ISIL that stands before the IDNs."""
    form: UnicodeForm
    has_series_entry: bool
    """Whether the MARC record has an 800, 810, 811 or 830."""

    @cached_property
    def keyword_schemes(self) -> set[str]:
        """The schemes that the record's keywords name, such as `VLB-FS`."""
        return {keyword.get(SCHEME_CODE) for keyword in self.record.fields(KEYWORD_TAG)}

    @cached_property
    def directions_in_4244(self) -> set[str]:
        """The direction codes of all the record's 4244s: `f` earlier, `s` later, `z` earlier and later."""
        return {link.get(_DIRECTION_CODE).lower() for link in self.record.fields(_SUCCESSION_TAG)}
