"""Describes a record's items and their title, in the same terms for every dialect and every output."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.items import Item, ItemFields, items_of
from pica3marc_mappings.tables.rules import MarcField

from .states import ONLINE

# The kinds of material other than text, by leader/06.
_KINDS = {"cd": "score", "ij": "sound", "ef": "map", "g": "video", "kr": "picture", "m": "software"}


class DescribedItem(NamedTuple):
    """An item together with the PICA fields that it was read from."""

    item: Item
    fields: ItemFields

    @property
    def first_field(self) -> Field:
        """The field that a finding about the whole item points to."""
        return self.fields.own[0]


def describe_items(record: Record, dialect: Dialect) -> Iterator[DescribedItem]:
    """Yields each item of a record. A field whose rules a site has removed adds nothing to the description."""
    for fields in items_of(record):
        visible = [field for field in fields.own if field.pica3 not in dialect.hidden]
        item = dialect.items.describe(ItemFields(visible, fields.local))
        yield DescribedItem(item, fields)


class TitleFacts(NamedTuple):
    """What the export of an item needs to know of its title."""

    record_type: str
    """PICA3 field 0500."""
    leader: str
    idn: str
    isil: str
    entered: str
    """The day on which the title was entered, from 008/00-05."""
    category: str
    """The category of material and its designation, from 007/00-01."""

    @classmethod
    def from_marc(cls, record_type: str, marc: list[MarcField]) -> "TitleFacts":
        """Reads the facts from the MARC fields of a title, of which the leader is the first."""
        control_fields: dict[str, str] = {}
        for field in marc:
            if not field.indicators:
                control_fields.setdefault(field.tag, field.get(""))
        return cls(
            record_type=record_type,
            leader=marc[0].get(""),
            idn=control_fields.get("001", ""),
            isil=control_fields.get("003", ""),
            entered=control_fields.get("008", "")[:6],
            category=control_fields.get("007", "")[:2],
        )

    @property
    def is_deleted(self) -> bool:
        return self.leader[5] == "d"

    @property
    def marc_type(self) -> str:
        """The type of record in leader/06, such as `a` for text."""
        return self.leader[6]

    @property
    def is_monograph(self) -> bool:
        return self.leader[7] == "m"

    @property
    def is_serial(self) -> bool:
        return self.leader[7] == "s"

    @property
    def is_continuing(self) -> bool:
        """Whether the title is a serial or an integrating resource."""
        return self.leader[7] in "si"

    @property
    def is_online(self) -> bool:
        return self.category == "cr" or self.record_type.startswith("O")

    def kind_of(self, item: Item) -> str:
        """Returns a word for an item's material, such as `book`, `score` or `online`. It decides the default type."""
        if self.is_online or item.is_online:
            return ONLINE
        if self.marc_type not in "at":
            return next((kind for marc_types, kind in _KINDS.items() if self.marc_type in marc_types), "mixed")
        if self.is_continuing:
            return "serial"
        return "book" if self.marc_type == "a" and self.is_monograph else "text"

    @property
    def is_set(self) -> bool:
        """Whether the title is the whole of a multipart work."""
        return self.leader[19] == "a"
