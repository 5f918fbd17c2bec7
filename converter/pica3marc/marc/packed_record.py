"""Cleans the fields of a MARC record so that every format can hold them, and packs them into one text.

Normalising, tidying and escaping one text is several times faster than doing so for each subfield.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import MarcField, control_field

UnicodeForm = Literal["NFC", "NFD"]

# The delimiters in the text of a `PackedRecord`. No value can contain them.
SUBFIELD = "\x1f"
VALUE = "\x1d"
END = "\x1e"

_FORBIDDEN_CHARACTER = re.compile(
    "["
    "\x00-\x1f"  # ISO 2709's delimiters, line ends, tabs and the other low controls
    "\x7f-\x97\x99-\x9b\x9d-\x9f"  # the high controls, except the two non-sort marks
    "\ud800-\udfff\ufffe\uffff"  # what else XML 1.0 forbids
    "]"
)
# K10plus exports the terms of an ISBN that has no binding with this sign before them, blank and all.
_PRICE_ALONE = " : "


class PackedRecord(NamedTuple):
    """A MARC record that is ready to be written."""

    controls: list[tuple[str, str]]
    """The tag and data of the leader, and then of each control field."""
    tags: list[str]
    """The tag of each data field."""
    indicators: list[str]
    """The two indicators of each data field."""
    text: str
    """The subfields of all data fields. Each is `SUBFIELD code VALUE value`, and `END` follows each field."""

    @property
    def leader(self) -> str:
        _, leader = self.controls[0]
        return leader

    @property
    def control_fields(self) -> list[tuple[str, str]]:
        """The tag and data of each control field."""
        return self.controls[1:]

    def packed_fields(self) -> Iterator[tuple[str, str, str]]:
        """Returns the tag, the indicators and the packed subfields of each data field."""
        return zip(self.tags, self.indicators, self.text.split(END), strict=False)

    def fields(self) -> list[MarcField]:
        """Returns all fields unpacked, the leader first."""
        fields = [control_field(tag, data) for tag, data in self.controls]
        for tag, indicators, packed_subfields in self.packed_fields():
            fields.append(MarcField(tag, indicators, unpack_subfields(packed_subfields)))
        return fields


def unpack_subfields(packed_subfields: str) -> list[Subfield]:
    """Returns the code and the value of each subfield in the text of one field."""
    # Each piece has one character for the code, then VALUE, then the value.
    return [(piece[0], piece[2:]) for piece in packed_subfields.split(SUBFIELD)[1:]]


def pack_record(fields: Iterable[MarcField], form: UnicodeForm | None = None) -> tuple[PackedRecord, list[str]]:
    """Returns the packed record, and the tags of the fields in which a forbidden character became a blank.

    Values lose the blanks at their ends, and empty subfields and fields are dropped.
    """
    controls = []
    tags = []
    all_indicators = []
    field_texts = []
    damaged_tags = []
    for tag, indicators, subfields in fields:
        if _has_forbidden_character(subfields):
            subfields = [(code, _FORBIDDEN_CHARACTER.sub(" ", value)) for code, value in subfields]
            if tag not in damaged_tags:
                damaged_tags.append(tag)
        if not indicators:
            _, data = subfields[0]
            if data:
                controls.append((tag, data))
        elif packed_subfields := _pack_subfields(subfields):
            tags.append(tag)
            all_indicators.append(indicators)
            field_texts.append(packed_subfields + END)
    text = "".join(field_texts)
    if form:
        text = unicodedata.normalize(form, text)
    return PackedRecord(controls, tags, all_indicators, text), damaged_tags


def _has_forbidden_character(subfields: list[Subfield]) -> bool:
    for _, value in subfields:
        # Nearly all values are printable, which is far quicker to test than the pattern.
        if not value.isprintable() and _FORBIDDEN_CHARACTER.search(value):
            return True
    return False


def _pack_subfields(subfields: list[Subfield]) -> str:
    """Returns the subfields as one text, without the blanks at the ends of values and without empty subfields."""
    packed = ""
    for code, value in subfields:
        if not value:
            continue
        keeps_first_blank = code == "q" and value.startswith(_PRICE_ALONE)
        text = value.rstrip(" ") if keeps_first_blank else value.strip(" ")
        if text:
            packed += f"{SUBFIELD}{code}{VALUE}{text}"
    return packed
