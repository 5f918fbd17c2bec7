"""An old set stands for one department. What is about that department goes to the set's own parts (8.2, 9.2)."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence

from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.dnb.record_types import is_old_data
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.model.text import UNNUMBERED

from .blocks import group_type, is_special_form, slots_of, statements
from .comparing import block_content, is_name
from .department_data import CARRIED, NO_LABEL, NUMBERS, REMARK, SERIES_TAGS, Donor, carry_over
from .department_levels import numbering_of
from .department_notes import NOTES
from .duplicate_sets import is_cleaned
from .migration import not_moved
from .placing import add_statement, note_remark
from .script_pairs import Pair, regular_fields

FURTHER_NAMES = "3010-3019 3050-3069 3110-3119 3150-3169"
# The migration of 1993 left these in the set even where they were about the department.
OF_A_DEPARTMENT = frozenset(
    expand_tags(f"{NUMBERS} 2010 2040 {FURTHER_NAMES} 3260 4020 4021 4060 4119 {SERIES_TAGS} 4190 {NOTES} 4715")
)


def department_data(sets: Sequence[Record]) -> Iterator[list[Field]]:
    """For each set, its fields that are about a department: not all sets have them, nor one of the whole work."""
    has_old_sets = any(is_old_data(record.type) and not is_cleaned(record) for record in sets)
    candidates = [[fields for fields in statements(record) if _may_be_of_a_department(fields)] for record in sets]
    holders: Counter[Hashable] = Counter()
    of_the_work: set[Hashable] = set()
    for record, own in zip(sets, candidates, strict=True):
        said = set(map(_signature, own))
        holders.update(said)
        if is_cleaned(record) or (has_old_sets and not is_old_data(record.type)):
            of_the_work |= said
    of_the_work.update(signature for signature, count in holders.items() if count == len(sets))
    for own in candidates:
        yield [field for fields in own if _signature(fields) not in of_the_work for field in fields]


def _may_be_of_a_department(fields: Sequence[Field]) -> bool:
    return (fields[0].pica3 in OF_A_DEPARTMENT and not is_special_form(fields)) or group_type(fields) == "nk+"


def _signature(fields: list[Field]) -> Hashable:
    """What a statement says, whichever place in a run of tags it has, and with or without its twin."""
    if slots := slots_of(fields[0]):
        return slots[0][0], block_content(fields)
    regular = Pair(fields).regular
    return "name" if is_name(regular) else regular.pica3, block_content([regular])


def hand_down(data: Record, part: Record, whole: Record, report: Reporter, *, is_only_part: bool) -> None:
    """`data` is an old set, cut down to what is about its department. A volume takes it as if from a department."""
    is_volume = not is_department(part.type)
    before = part.copy()
    if is_volume:
        carry_over(Donor(data, _department_in(part) or NO_LABEL, is_only_part, whole), part, report)
    for fields in statements(data):
        if fields[0].pica3 != "0100" and not (is_volume and fields[0].pica3 in CARRIED):
            for field in add_statement(fields, part):
                not_moved(data, field, f"{part.idn} has its own, or no room for this", report)
    if is_volume and part != before:
        note_remark(part, REMARK)


def spans_departments(parts: Iterable[Record]) -> bool:
    first = None
    for part in parts:
        department = part.idn if is_department(part.type) else _department_in(part)
        if first not in (None, department):
            return True
        first = department
    return False


def _department_in(volume: Record) -> str:
    """The numbering of the department that a volume names. Only a department's ends in a comma, or says `Abt.`."""
    levels = regular_fields(volume, "4004")
    if levels and (levels[0].get("l").endswith(",") or levels[0].get("l").startswith("Abt")):
        return numbering_of(levels[0])
    numberings = (numbering for link in regular_fields(volume, "4160") for numbering in link.values("n"))
    return ", ".join(numbering for numbering in numberings if numbering != UNNUMBERED)
