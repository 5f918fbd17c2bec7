"""Finds the blocks of a record: fields with different tags that belong together.

A record has several slots for each kind of block. A series, for example, stands in 4170 and 4180, in 4171 and 4181,
or in 4172 and 4182. A block moves to another record as a whole, into a free slot.
"""

from collections.abc import Iterator, Sequence

from pica3marc_mappings.dnb.sort_keys import NO_NUMBER_HERE
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .script_pairs import pairs_of

TagSlot = Sequence[str]
"""The PICA3 tags that one block takes up."""

# An X stands for any digit, so the first field group has 4500 to 4509.
FIELD_GROUPS: list[TagSlot] = [expand_tags(f"{group}X") for group in range(450, 470)]
SERIES: list[TagSlot] = [(f"417{number}", f"418{number}") for number in range(3)]
SECONDARY_SERIES: list[TagSlot] = [(f"411{number}", f"412{number}") for number in range(3)]
SERIES_LINKS = "4120-4122 4180-4182"
MOST_CONCORDANCES = 15
MOST_SERIES = 3
"""A record may link to this many series, of both kinds together."""
SUBJECT_CHAINS: list[TagSlot] = [expand_tags(f"51{number}X") for number in range(10)]
DDC_NUMBERS: list[TagSlot] = [expand_tags(f"54{number}X") for number in range(5)]

_ALL_SLOT_LISTS = (FIELD_GROUPS, SERIES, SECONDARY_SERIES, SUBJECT_CHAINS, DDC_NUMBERS)
_SLOTS_BY_TAG = {tag: slots for slots in _ALL_SLOT_LISTS for slot in slots for tag in slot}


def slots_of(field: Field) -> Sequence[TagSlot]:
    """Returns all slots for the kind of block that a field belongs to. It is empty for a field of no block."""
    return _SLOTS_BY_TAG.get(field.pica3, ())


def blocks_of(record: Record, slots: Sequence[TagSlot]) -> Iterator[list[Field]]:
    """Yields the fields of each of these slots that the record has filled."""
    return filter(None, (record.fields(*slot) for slot in slots))


def movable_units(record: Record) -> list[list[Field]]:
    """Returns the fields of a title in the units that move as one: a block, a script pair or a single field."""
    outside_blocks = (field for field in record if not field.is_item and not slots_of(field))
    units = [pair.fields for pair in pairs_of(outside_blocks)]
    for slots in _ALL_SLOT_LISTS:
        units += blocks_of(record, slots)
    return units


def group_type(block: Sequence[Field]) -> str:
    """Returns the type of a field group, such as `nk+`, or the empty string for any other block."""
    for field in block:
        if slots_of(field) is FIELD_GROUPS and is_group_head(field):
            return field.get("a")
    return ""


def is_group_head(field: Field) -> bool:
    """Returns whether a field of a field group is the first one, which gives the type of the group."""
    return field.pica3.endswith("0")


def is_series(block: Sequence[Field]) -> bool:
    return slots_of(block[0]) in (SERIES, SECONDARY_SERIES)


def has_special_numbering(block: Sequence[Field]) -> bool:
    """Returns whether a block is a series with ` ; ...`, by which a set says that its volumes have the numbers.

    In place of ` ; ...`, DNB's export has the sort key `#ab#` and no numbering.
    """
    return is_series(block) and any(
        field.get("l").strip() == NO_NUMBER_HERE or (field.get("x") == "ab" and not field.get("l")) for field in block
    )
