"""Makes one set of several, and hands their departments the data that is theirs."""

from collections.abc import Mapping, Sequence

from pica3marc_mappings.dnb.record_types import is_department
from pica3marc_mappings.syntax import expand

from ..findings import Finding, Level, about, excerpt
from ..model import OWNER_TAG, Field, Record
from . import changes
from .changes import (
    BOOKKEEPING,
    FIELD_GROUPS,
    NAMES,
    Slot,
    block_content,
    content,
    line_of,
    not_moved,
    says_the_same,
    taken,
)
from .department_data import NOTES

REMARK = "Ac bereinigt"
BLOCKS = (FIELD_GROUPS, changes.SERIES, changes.SECONDARY_SERIES, changes.SUBJECT_CHAINS, changes.DDC_NUMBERS)
IN_BLOCKS = frozenset(tag for slots in BLOCKS for slot in slots for tag in slot)
# The migration of 1993 left these in the set even where they were about the department.
OF_A_DEPARTMENT = f"2000 2009 3010-3019 3110-3119 {NOTES}"
GROUPS_TO_REPLACE = ("nk+", "ik-")


class Union:
    def __init__(self, sets: Sequence[Record], parts: Mapping[str, Sequence[Record]]) -> None:
        self.findings: list[Finding] = []
        self.departments: dict[str, Record] = {}
        """The departments that got data, by IDN."""
        remainders = [self._without_department_data(record, sets, parts[record.idn]) for record in sets]
        self.whole = remainders[0]
        for other in remainders[1:]:
            self._take_over(other)
        self._replace_groups()
        changes.add_remark(self.whole, REMARK)
        type_ = self.whole.type
        if type_[2:3] == "n":  # A fourth position needs a third before it: x is the filler.
            self.whole.fields("0500")[0]["0"] = f"{type_[:2]}x{type_[3:]}" if type_[3:] else type_[:2]
        self.findings.append(about(self.whole, None, "sets-merged", "info", f"this set, formerly {type_}, stays"))

    def _without_department_data(self, record: Record, sets: Sequence[Record], parts: Sequence[Record]) -> Record:
        """What not all sets have is about the department, and only a set with one part tells which."""
        remainder = record.copy()
        departments = [part for part in parts if is_department(part.type)]
        candidates = [[field] for field in remainder.fields(OF_A_DEPARTMENT)]
        candidates += (group for group in changes.blocks(remainder, FIELD_GROUPS) if changes.group_type(group) == "nk+")
        for block in candidates if departments else ():
            if all(_has(other, block) for other in sets):
                continue
            if len(parts) == 1:
                department = self.departments.setdefault(departments[0].idn, departments[0].copy())
                self._add(block, department, record)
                remainder.remove(*block)
            else:
                for field in block:
                    message = (
                        f"this stays with the set, but may belong to one of its departments: {excerpt(line_of(field))}"
                    )
                    self.findings.append(about(record, field, "department-unclear", "warning", message))
        return remainder

    def _take_over(self, other: Record) -> None:
        bookkeeping = other.fields(BOOKKEEPING)
        listing = excerpt(" | ".join(map(line_of, bookkeeping)))
        self.findings.append(about(other, None, "sets-merged", "info", f"merged into {self.whole.idn}: {listing}"))
        changes.add_former_idn(self.whole, other.idn)
        for field in other:
            if field not in bookkeeping and field.pica3 not in IN_BLOCKS and not field.is_item:
                self._add([field], self.whole, other)
        for slots in BLOCKS:
            for block in changes.blocks(other, slots):
                self._add(block, self.whole, other)
        self.whole = self.whole.with_fields([*self.whole, *self._items(other)])

    def _items(self, other: Record) -> list[Field]:
        """Items that name no library would join the last one, so they are numbered on from it."""
        items = [field.copy() for field in other if field.is_item]
        used = max((int(field.occurrence or 0) for field in self.whole if field.is_item), default=0)
        for field in items:
            if field.tag == OWNER_TAG:
                break
            if field.occurrence and used:
                field.occurrence = f"{used + int(field.occurrence):02}"
                field.subfields = tuple(iter(field))  # The line as typed holds the old number.
        return items

    def _add(self, block: Sequence[Field], record: Record, source: Record) -> None:
        if _has(record, block):
            return
        first = block[0]
        entry = record.directory.for_pica3(first.pica3)
        if slots := _slots_of(first):
            is_added = changes.add_block(block, record, slots)
        elif first.pica3 in expand(NAMES) and (first.pica3[2:] != "00" or record.first(first.pica3)):
            is_added = changes.name_key(first) not in map(changes.name_key, record.fields(NAMES))
            if is_added:
                changes.add_name(first, record)
        elif is_added := entry is None or entry.repeat or not record.first(first.pica3):
            taken(first, record)
        for field in () if is_added else block:
            if not says_the_same(record.fields(NAMES if field.pica3 in expand(NAMES) else field.pica3), field):
                not_moved(source, field, f"{record.idn} has its own, or no room for this", self.findings.append)

    def _replace_groups(self) -> None:
        """Today's place for the titles and names of these groups is 3260, 3010 and 3110."""
        whole = self.whole
        for group in list(changes.blocks(whole, FIELD_GROUPS)):
            if changes.group_type(group) not in GROUPS_TO_REPLACE:
                continue
            whole.remove(*group)
            for field in group:
                role = field.pica3[3]
                if role in "1234" and changes.name_key(field) not in map(changes.name_key, whole.fields(NAMES)):
                    changes.add_name(field, whole, "3010-3019" if role in "12" else "3110-3119")
                elif (
                    role in "56789"
                    and field.get("a")
                    and (("a", changes.comparable(field.get("a"))),) not in map(content, whole.fields("3260"))
                ):
                    whole.add("3260", a=field.get("a"))
                if not says_the_same(whole.fields(NAMES, "3260"), field):
                    level: Level = "info" if role == "0" and not field.get("c") else "warning"
                    not_moved(whole, field, "the field group is replaced, except for this", self.findings.append, level)


def _slots_of(field: Field) -> Sequence[Slot]:
    return next((slots for slots in BLOCKS if any(field.pica3 in slot for slot in slots)), ())


def _has(record: Record, block: Sequence[Field]) -> bool:
    first = block[0]
    if slots := _slots_of(first):
        return block_content(block) in map(block_content, changes.blocks(record, slots))
    tags = NAMES if first.pica3 in expand(NAMES) else first.pica3 or first.plus
    return content(first) in map(content, record.fields(tags))
