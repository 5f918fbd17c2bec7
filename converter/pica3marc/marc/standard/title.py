"""What a step may know beside the field that it works on."""

from dataclasses import dataclass
from functools import cached_property

from pica3marc.marc.packed_record import UnicodeForm
from pica3marc_mappings.model.record import Record

# In PICA+, these are the same in every dialect.
KEYWORD_TAG, SCHEME = "044N", "b"
_SUCCESSION_TAG, _EARLIER_AND_LATER = "039E", "z"


@dataclass
class Title:
    record: Record
    isil: str
    form: UnicodeForm
    has_series_entry: bool

    @cached_property
    def keyword_schemes(self) -> set[str]:
        return {keyword.get(SCHEME) for keyword in self.record.fields(KEYWORD_TAG)}

    @cached_property
    def has_earlier_and_later_title(self) -> bool:
        return any(link.get("b").lower() == _EARLIER_AND_LATER for link in self.record.fields(_SUCCESSION_TAG))
