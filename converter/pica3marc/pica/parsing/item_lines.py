"""Settles which fields belong to which item where PICA3's item lines, such as `E001` or `7001`, leave a doubt."""

from itertools import count, pairwise

from pica3marc.pica.frames import Note
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import ITEM_START

OWNER = "4800"
ItemLine = tuple[int, str]
"""How many fields stand above it, and the number that it gives to its item."""


def sorts_above_an_item_line(field: Field) -> bool:
    """Whoever types an item in the order of its tags puts these before its `7001`."""
    return OWNER <= field.pica3 < "7000" and _is_of_a_copy(field)


def regrouped(fields: list[Field], item_lines: list[ItemLine], notes: list[Note]) -> list[Field]:
    cuts = [0, *(position for position, _ in item_lines), len(fields)]
    parts = [fields[start:end] for start, end in pairwise(cuts)]
    for above, below in pairwise(parts):
        _hand_down_owner(above, below, notes, is_first=above is parts[0], is_last=below is parts[-1])
    _number(parts, ["01", *(number for _, number in item_lines)])
    return [field for part in parts for field in part]


def _hand_down_owner(
    above: list[Field], below: list[Field], notes: list[Note], *, is_first: bool, is_last: bool
) -> None:
    """An owner just above an item line belongs to that item, if it has none and no item above can claim it."""
    start = _start_of_closing_owner(above)
    if start == len(above) or _has_owner(below if is_last else below[: _start_of_closing_owner(below)]):
        return
    rest = above[:start]
    follows_no_item = not _is_of_a_copy(rest[-1]) and (is_first or rest[-1].is_item) if rest else is_first
    if follows_no_item or _has_owner(rest):
        position = 1 if _is_opened(below) else 0
        below[position:position] = above[start:]
        del above[start:]
    elif not _has_owner(below) and any(field.pica3 != ITEM_START for field in rest):
        message = (
            f"this {OWNER} is read as the owner of the item above; if it is that of the next, put it below its line"
        )
        notes.append(("item-boundary", "warning", above[start].line, message))


def _start_of_closing_owner(part: list[Field]) -> int:
    """The length of the part, if it does not end with an owner and fields that sort with it."""
    for position in reversed(range(len(part))):
        if not sorts_above_an_item_line(part[position]):
            break
        if part[position].pica3 == OWNER:
            return position
    return len(part)


def _number(parts: list[list[Field]], numbers: list[str]) -> None:
    """An item line with no content gives no field, so only a number of its own keeps its item apart."""
    taken: set[str] = set()
    reserved = set(numbers)
    for part, typed in zip(parts, numbers, strict=True):
        number = typed
        if number in taken and not _is_opened(part):
            later = (f"{n:02}" for n in count(len(taken) + 1))
            number = next(other for other in later if other not in taken and other not in reserved)
        for field in part:
            if _is_of_a_copy(field):
                field.occurrence = number
                taken.add(number)
            elif field.is_item:  # Each library numbers its items anew.
                taken.clear()


def _is_opened(part: list[Field]) -> bool:
    return bool(part) and part[0].pica3 == ITEM_START


def _has_owner(part: list[Field]) -> bool:
    return any(field.pica3 == OWNER for field in part)


def _is_of_a_copy(field: Field) -> bool:
    return field.is_item and field.tag >= "2"
