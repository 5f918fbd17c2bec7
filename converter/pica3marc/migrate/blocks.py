"""Fields that belong together, such as a field group, and the places that such a block can take in a record."""

from collections.abc import Iterator, Sequence

from pica3marc_mappings.dnb.sort_keys import NO_NUMBER_HERE
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .script_pairs import pairs_of

Slot = Sequence[str]
"""The tags of one place."""

FIELD_GROUPS: list[Slot] = [expand_tags(f"{group}X") for group in range(450, 470)]
SERIES: list[Slot] = [(f"417{place}", f"418{place}") for place in range(3)]
SECONDARY_SERIES: list[Slot] = [(f"411{place}", f"412{place}") for place in range(3)]
SUBJECT_CHAINS: list[Slot] = [expand_tags(f"51{place}X") for place in range(10)]
DDC_NUMBERS: list[Slot] = [expand_tags(f"54{place}X") for place in range(5)]

_KINDS = (FIELD_GROUPS, SERIES, SECONDARY_SERIES, SUBJECT_CHAINS, DDC_NUMBERS)
_SLOTS_BY_TAG = {tag: slots for slots in _KINDS for slot in slots for tag in slot}


def slots_of(field: Field) -> Sequence[Slot]:
    return _SLOTS_BY_TAG.get(field.pica3, ())


def blocks(record: Record, slots: Sequence[Slot]) -> Iterator[list[Field]]:
    return filter(None, (record.fields(*slot) for slot in slots))


def statements(record: Record) -> list[list[Field]]:
    """The fields of a title in the units that move as one: a block, a script pair or a single field."""
    loose = (field for field in record if not field.is_item and not slots_of(field))
    return [pair.fields for pair in pairs_of(loose)] + [block for slots in _KINDS for block in blocks(record, slots)]


def group_type(block: Sequence[Field]) -> str:
    """Such as `nk+`. Empty for anything but a field group."""
    heads = (field for field in block if slots_of(field) is FIELD_GROUPS and field.pica3.endswith("0"))
    return next((head.get("a") for head in heads), "")


def is_series(block: Sequence[Field]) -> bool:
    return slots_of(block[0]) in (SERIES, SECONDARY_SERIES)


def is_special_form(block: Sequence[Field]) -> bool:
    """A series with ` ; ...`, by which a set says that its volumes have the numbers."""
    return is_series(block) and any(field.get("l").strip() == NO_NUMBER_HERE for field in block)
