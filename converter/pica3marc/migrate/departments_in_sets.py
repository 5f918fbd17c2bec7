"""Finds the data in an old set that is about one department, and hands it down to the set's own parts.

Each old set of a work stands for one of its departments: sections 8.2 and 9.2 of the handbook.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.dnb.record_types import is_old_data
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.model.text import UNNUMBERED

from .blocks import group_type, has_special_numbering, movable_units, slots_of
from .comparing import block_content, is_name
from .department_data import (
    CARRIED_TAGS,
    DEFAULT_LABEL,
    DISSOLVED_REMARK,
    NUMBERS,
    SERIES_TAGS,
    DepartmentSource,
    carry_over,
)
from .department_levels import numbering_of
from .department_notes import NOTES
from .migration import report_not_moved
from .placing import add_remark, add_unit, has_remark
from .script_pairs import ScriptPair, regular_fields

CLEANED_REMARK = "Ac bereinigt"
FURTHER_NAMES = "3010-3019 3050-3069 3110-3119 3150-3169"
# The migration of 1993 left these in the set even where they were about the department.
DEPARTMENT_TAGS = frozenset(
    expand_tags(f"{NUMBERS} 2010 2040 {FURTHER_NAMES} 3260 4020 4021 4060 4119 {SERIES_TAGS} 4190 {NOTES} 4715")
)


def is_cleaned(record: Record) -> bool:
    """Returns whether a set is marked as describing the whole work, by a cataloguer or by an earlier merger."""
    return has_remark(record, CLEANED_REMARK)


def find_department_data(sets: Sequence[Record]) -> list[list[Field]]:
    """Returns, for each of the sets of a work, its fields that are about its own department."""
    units_by_set = [[unit for unit in movable_units(record) if _may_be_of_a_department(unit)] for record in sets]
    keys_of_the_work = _keys_of_the_whole_work(sets, units_by_set)
    fields_by_set = []
    for units in units_by_set:
        fields_by_set.append([field for unit in units if _unit_key(unit) not in keys_of_the_work for field in unit])
    return fields_by_set


def _keys_of_the_whole_work(sets: Sequence[Record], units_by_set: list[list[list[Field]]]) -> set[Hashable]:
    """Returns the keys of the units that all sets have, or one set that describes the whole work.

    Such a set is a cleaned one, or a newer one beside old sets.
    """
    has_old_sets = any(is_old_data(record.type) and not is_cleaned(record) for record in sets)
    set_counts: Counter[Hashable] = Counter()
    keys_of_the_work: set[Hashable] = set()
    for record, units in zip(sets, units_by_set, strict=True):
        keys = set(map(_unit_key, units))
        set_counts.update(keys)
        if is_cleaned(record) or (has_old_sets and not is_old_data(record.type)):
            keys_of_the_work |= keys
    keys_of_the_work.update(key for key, count in set_counts.items() if count == len(sets))
    return keys_of_the_work


def _may_be_of_a_department(fields: Sequence[Field]) -> bool:
    return (fields[0].pica3 in DEPARTMENT_TAGS and not has_special_numbering(fields)) or group_type(fields) == "nk+"


def _unit_key(fields: list[Field]) -> Hashable:
    """Returns a key that is equal for units that say the same, whatever their slot, or the twins of a single field."""
    if slots := slots_of(fields[0]):
        first_tag_of_kind = slots[0][0]
        return first_tag_of_kind, block_content(fields)
    regular = ScriptPair(fields).regular
    kind = "name" if is_name(regular) else regular.pica3
    return kind, block_content([regular])


def hand_down(data: Record, part: Record, whole: Record, report: Reporter, *, is_only_part: bool) -> None:
    """Gives a part the department data of its old set. A volume takes it as if it came from a department.

    `data` is the old set, cut down to its IDN and what is about its department. `whole` is the merged set.
    """
    is_volume = not is_department(part.type)
    before = part.copy()
    if is_volume:
        label = _department_named_by(part) or DEFAULT_LABEL
        carry_over(DepartmentSource(data, label, is_only_part, whole), part, report)
    for unit in movable_units(data):
        tag = unit[0].pica3
        is_carried_already = is_volume and tag in CARRIED_TAGS
        if tag == "0100" or is_carried_already:
            continue
        for field in add_unit(unit, part):
            report_not_moved(data, field, f"{part.idn} has its own, or cannot have another such field", report)
    if is_volume and part != before:
        add_remark(part, DISSOLVED_REMARK)


def spans_departments(parts: Iterable[Record]) -> bool:
    """Returns whether the parts of a set belong to more than one department."""
    departments = set()
    for part in parts:
        departments.add(part.idn if is_department(part.type) else _department_named_by(part))
        if len(departments) > 1:
            return True
    return False


def _department_named_by(volume: Record) -> str:
    """Returns the numbering of the department that a volume names in 4004 or 4160, or else the empty string."""
    levels = regular_fields(volume, "4004")
    first_numbering = levels[0].get("l") if levels else ""
    # Only the numbering of a department ends in a comma, or says `Abt.`.
    if first_numbering.endswith(",") or first_numbering.startswith("Abt"):
        return numbering_of(levels[0])
    numberings = (numbering for link in regular_fields(volume, "4160") for numbering in link.values("n"))
    return ", ".join(numbering for numbering in numberings if numbering != UNNUMBERED)
