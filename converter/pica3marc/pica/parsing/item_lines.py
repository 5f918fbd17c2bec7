"""Decides which fields belong to which item where PICA3's item lines, such as `E001` or `7001`, leave a doubt.

The item lines cut a record into sections. The first section is the title, and each other one starts at an item line.
"""

import re
from itertools import count, pairwise
from typing import NamedTuple

from pica3marc.pica.frames import Frame, Note
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import ITEM_START, item_number

FIRST_ITEM = "01"
_OWNER = "4800"
"""The field that names the library that owns an item."""
_TAG_BEFORE_THE_ITEM_LINES = "7000"
_NEW_ITEM = "E*"
"""In text for pasting into WinIBW, this tag opens an item and leaves its number to the system."""
_ITEM_TAG = re.compile(r"^(?P<indentation>[ \t]*+)(?P<tag>E\*|E\d{3}|70\d\d)(?!\S)", re.MULTILINE | re.ASCII)


class ItemLine(NamedTuple):
    position: int
    """How many fields stand above the line."""
    number: str
    """The number that the line gives to its item."""


def number_new_items(frame: Frame) -> Frame:
    """Returns the frame with a tag such as `E002` in place of each `E*`. It takes the lowest number that is free."""
    if _NEW_ITEM not in frame.text:
        return frame
    taken = {item_number(line["tag"]) for line in _ITEM_TAG.finditer(frame.text)}
    free_numbers = (number for number in count(1) if f"{number:02}" not in taken)

    def with_number(line: re.Match[str]) -> str:
        if line["tag"] != _NEW_ITEM:
            return line[0]
        return f"{line['indentation']}E{next(free_numbers):03}"

    return frame._replace(text=_ITEM_TAG.sub(with_number, frame.text))


def sorts_above_an_item_line(field: Field) -> bool:
    """Tells whether someone who types an item in the order of its tags would put this field before its `7001`."""
    return _OWNER <= field.pica3 < _TAG_BEFORE_THE_ITEM_LINES and _is_of_a_copy(field)


def assign_fields_to_items(fields: list[Field], item_lines: list[ItemLine], notes: list[Note]) -> list[Field]:
    """Returns the fields with each owner moved into its item, and sets the item number of each field of a copy."""
    bounds = [0, *(line.position for line in item_lines), len(fields)]
    sections = [fields[start:end] for start, end in pairwise(bounds)]
    for above, below in pairwise(sections):
        _move_owner_down(above, below, notes, is_first=above is sections[0], is_last=below is sections[-1])
    _number_items(sections, [FIRST_ITEM, *(line.number for line in item_lines)])
    return [field for section in sections for field in section]


def _move_owner_down(
    above: list[Field], below: list[Field], notes: list[Note], *, is_first: bool, is_last: bool
) -> None:
    """Moves an owner that stands just above an item line into that item, if it has none and no item above needs it."""
    owner_start = _start_of_final_owner(above)
    if owner_start == len(above):
        return
    # An owner at the end of the section below may in turn be that of the next item.
    surely_below = below if is_last else below[: _start_of_final_owner(below)]
    if _has_owner(surely_below):
        return
    before_owner = above[:owner_start]
    if _ends_outside_an_item(before_owner, is_first=is_first) or _has_owner(before_owner):
        position = 1 if _starts_with_item_line(below) else 0
        below[position:position] = above[owner_start:]
        del above[owner_start:]
    elif not _has_owner(below) and any(field.pica3 != ITEM_START for field in before_owner):
        message = (
            f"this {_OWNER} is read as the owner of the item above; if it is that of the next, put it below its line"
        )
        notes.append(("item-boundary", "warning", above[owner_start].line, message))


def _ends_outside_an_item(fields: list[Field], *, is_first: bool) -> bool:
    """Tells whether these first fields of a section end in the title, or in the data of a library."""
    if not fields:
        return is_first
    last = fields[-1]
    return not _is_of_a_copy(last) and (is_first or last.is_item)


def _start_of_final_owner(section: list[Field]) -> int:
    """Returns the position of an owner that only fields like 4801 follow, or else the length of the section."""
    for position in reversed(range(len(section))):
        if not sorts_above_an_item_line(section[position]):
            break
        if section[position].pica3 == _OWNER:
            return position
    return len(section)


def _number_items(sections: list[list[Field]], typed_numbers: list[str]) -> None:
    """Sets the occurrence of each field of a copy to the number of its section.

    An item line with no content gives no field, so only a number of its own keeps its item apart. If its number is
    taken, it gets a free one.
    """
    taken: set[str] = set()
    reserved = set(typed_numbers)
    for section, number in zip(sections, typed_numbers, strict=True):
        if number in taken and not _starts_with_item_line(section):
            number = _free_number(taken, reserved)
        for field in section:
            if _is_of_a_copy(field):
                field.occurrence = number
                taken.add(number)
            elif field.is_item:  # Each library numbers its items anew.
                taken.clear()


def _free_number(taken: set[str], reserved: set[str]) -> str:
    candidates = (f"{number:02}" for number in count(len(taken) + 1))
    return next(number for number in candidates if number not in taken and number not in reserved)


def _starts_with_item_line(section: list[Field]) -> bool:
    return bool(section) and section[0].pica3 == ITEM_START


def _has_owner(fields: list[Field]) -> bool:
    return any(field.pica3 == _OWNER for field in fields)


def _is_of_a_copy(field: Field) -> bool:
    """Tells whether the field is on level 2 of PICA+."""
    return field.is_item and field.tag >= "2"
