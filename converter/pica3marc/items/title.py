"""What items need to know of their title."""

from typing import NamedTuple

from pica3marc_mappings.tables.rules import MarcField


class Title(NamedTuple):
    type: str
    """Field 0500."""
    leader: str
    idn: str
    isil: str
    entered: str
    """008/00-05."""
    category: str
    """007/00-01."""

    @classmethod
    def of(cls, record_type: str, fields: list[MarcField]) -> "Title":
        controls = {field.tag: field.get("") for field in reversed(fields) if not field.indicators}
        idn, isil, general, physical = (controls.get(tag, "") for tag in ("001", "003", "008", "007"))
        return cls(record_type, fields[0].get(""), idn, isil, general[:6], physical[:2])

    @property
    def is_continuing(self) -> bool:
        return self.leader[7] in "si"
