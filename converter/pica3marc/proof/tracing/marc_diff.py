"""Compares two versions of a MARC record, and tells which parts of the first have changed in the second."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import LEADER, MarcField

TAG_AND_INDICATORS = -1
"""The `subfield_index` of the part that is no subfield."""

# Where the data elements start. From 008/18 to 008/34 they depend on the material, so each position counts as one.
_ELEMENT_STARTS = {LEADER: (0, *range(5, 13), 17, 18, 19, 20), "008": (0, 6, 7, 11, 15, *range(18, 36), 38, 39)}
_LENGTH_OF_HOLDINGS_008 = 32

# $6 and $8 number the fields of a record, so they change with any field before them and are not compared.
_LINKING_CODES = ("6", "8")
# The parts of a $6 such as "245-01/Cyrl".
_LINKED_TAG = slice(0, 3)
_OCCURRENCE_NUMBER = slice(4, 6)


class MarcPart(NamedTuple):
    """The smallest part of MARC that the sheet can mark: a subfield, or the tag and indicators of a field.

    The data elements of the leader and of 008 count as subfields. See `split_data_elements`.
    """

    field_index: int
    subfield_index: int


def split_data_elements(field: MarcField) -> MarcField:
    """Gives the leader and 008 a subfield for each data element, with its positions as the code, such as `07-10`."""
    _, data = field.subfields[0]
    is_holdings_008 = field.tag == "008" and len(data) == _LENGTH_OF_HOLDINGS_008
    if field.indicators or field.tag not in _ELEMENT_STARTS or is_holdings_008:
        return field
    starts = [start for start in _ELEMENT_STARTS[field.tag] if start < len(data)]
    spans = pairwise([*starts, len(data)])
    return field._replace(subfields=[(_name_positions(start, end), data[start:end]) for start, end in spans])


def _name_positions(start: int, end: int) -> str:
    return f"{start:02}" if end - start == 1 else f"{start:02}-{end - 1:02}"


def comparison_key(field: MarcField) -> Hashable:
    """Returns a value that is equal for fields that differ at most in the numbers of their `$6` and `$8`."""
    subfields = [(code, value) for code, value in field.subfields if code not in _LINKING_CODES]
    return _tag_and_indicators(field), *subfields


def _tag_and_indicators(field: MarcField) -> tuple[str, str, str]:
    """Returns the tag, the indicators, and for an 880 the tag that it stands for."""
    linked_tag = field.get("6")[_LINKED_TAG] if field.tag == "880" else ""
    return field.tag, field.indicators, linked_tag


def changed_parts(before: Sequence[MarcField], after: Sequence[MarcField]) -> set[MarcPart]:
    """Returns the parts of `before` that are different or missing in `after`."""
    lost_indexes, new_fields = _differing_fields(before, after)
    changed = set()
    for lost_index in lost_indexes:
        index = _choose_among_equals(lost_index, lost_indexes, before)
        new_version = _pop_new_version(before[index], new_fields)
        changed |= {MarcPart(index, subfield) for subfield in _changed_subfields(before[index], new_version)}
    return changed


def _differing_fields(before: Sequence[MarcField], after: Sequence[MarcField]) -> tuple[list[int], list[MarcField]]:
    """Returns the indexes of the fields that only `before` has, and the fields that only `after` has."""
    old_indexes = _indexes_by_tag(before)
    new_indexes = _indexes_by_tag(after)
    lost: list[int] = []
    gained: list[MarcField] = []
    for tag in sorted(old_indexes | new_indexes):
        old_fields = [before[index] for index in old_indexes[tag]]
        new_fields = [after[index] for index in new_indexes[tag]]
        if old_fields != new_fields:
            old_keys = [comparison_key(field) for field in old_fields]
            new_keys = [comparison_key(field) for field in new_fields]
            only_old, only_new = _unmatched_indexes(old_keys, new_keys)
            lost += (old_indexes[tag][index] for index in only_old)
            gained += (new_fields[index] for index in only_new)
    return lost, gained


def _indexes_by_tag(fields: Sequence[MarcField]) -> dict[str, list[int]]:
    indexes = defaultdict(list)
    for index, field in enumerate(fields):
        indexes[field.tag].append(index)
    return indexes


def _unmatched_indexes(before: Sequence[Hashable], after: Sequence[Hashable]) -> tuple[list[int], list[int]]:
    """Returns for each list the indexes of the items that the other lacks: `aba` and `cba` give `[0]` and `[0]`.

    Of equal items, those at the same index match first.
    """
    if len(before) == len(after):
        old = new = [index for index, item in enumerate(before) if item != after[index]]
    else:
        same_at_start, same_at_end = _count_equal_ends(before, after)
        old = list(range(same_at_start, len(before) - same_at_end))
        new = list(range(same_at_start, len(after) - same_at_end))
    only_old = _without_match(old, before, [after[index] for index in new])
    only_new = _without_match(new, after, [before[index] for index in old])
    return only_old, only_new


def _count_equal_ends(before: Sequence[Hashable], after: Sequence[Hashable]) -> tuple[int, int]:
    """Returns how many items are the same at the start of both lists, and how many of the rest at their end."""
    shorter = min(len(before), len(after))
    at_start = 0
    while at_start < shorter and before[at_start] == after[at_start]:
        at_start += 1
    at_end = 0
    while at_start + at_end < shorter and before[-1 - at_end] == after[-1 - at_end]:
        at_end += 1
    return at_start, at_end


def _without_match(indexes: list[int], items: Sequence[Hashable], others: list[Hashable]) -> list[int]:
    """Returns those of the indexes whose item is not among `others`. Each of the others matches only once."""
    available = Counter(others)
    unmatched = []
    for index in indexes:
        if available[items[index]]:
            available[items[index]] -= 1
        else:
            unmatched.append(index)
    return unmatched


def _choose_among_equals(index: int, lost_indexes: list[int], fields: Sequence[MarcField]) -> int:
    """Returns which field was really lost, if several read the same as the one at `index`, as 883 often do.

    It is the one that `$8` or `$6` links to a lost field with another tag.
    """
    field = fields[index]
    lost_links: set[Subfield] = set()
    for lost_index in lost_indexes:
        if fields[lost_index].tag != field.tag:
            lost_links |= _link_numbers(fields[lost_index])
    if not lost_links or lost_links & _link_numbers(field):
        return index
    for other_index, other in enumerate(fields):
        is_equal = comparison_key(other) == comparison_key(field)
        if is_equal and other_index not in lost_indexes and lost_links & _link_numbers(other):
            return other_index
    return index


def _link_numbers(field: MarcField) -> set[Subfield]:
    """Returns what two linked fields have in common: each `$8`, and the occurrence number in `$6`."""
    return {
        (code, value[_OCCURRENCE_NUMBER] if code == "6" else value)
        for code, value in field.subfields
        if code in _LINKING_CODES
    }


def _comparable_subfields(field: MarcField) -> list[Subfield]:
    """Returns the subfields with `$6` and `$8` emptied. These stay in the list, so that the indexes stay the same."""
    return [(code, "" if code in _LINKING_CODES else value) for code, value in field.subfields]


class _FieldLikeness(NamedTuple):
    has_same_tag: bool
    shared_subfields: int


def _pop_new_version(field: MarcField, new_fields: list[MarcField]) -> MarcField | None:
    """Removes and returns the new field that a lost field has most likely turned into, if there is one."""
    if not new_fields:
        return None
    subfields = set(_comparable_subfields(field))
    likenesses = [
        _FieldLikeness(new.tag == field.tag, len(subfields.intersection(_comparable_subfields(new))))
        for new in new_fields
    ]
    best = max(likenesses)
    # Under another tag it is the same field only if most of it is the same.
    if best.has_same_tag or best.shared_subfields > len(field.subfields) / 2:
        return new_fields.pop(likenesses.index(best))
    return None


def _changed_subfields(old: MarcField, new: MarcField | None) -> list[int]:
    """Returns the `subfield_index` of each part of a field that its new version lacks. With None, it lacks all."""
    if new is None:
        indexes = list(range(len(old.subfields)))
    else:
        indexes, _ = _unmatched_indexes(_comparable_subfields(old), _comparable_subfields(new))
    codes = [code for code, _ in old.subfields]
    changed = [index for index in indexes if codes[index] not in _LINKING_CODES]
    if new is None or _tag_and_indicators(old) != _tag_and_indicators(new):
        changed.append(TAG_AND_INDICATORS)
    return changed
