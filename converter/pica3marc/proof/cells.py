"""A MARC record as cells, the smallest pieces that can be marked, and which of them another version lacks."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import LEADER, MarcField

HEAD = -1
"""In place of a subfield: the tag and the indicators."""

# Where the data elements start. From 008/18 to 008/34 they depend on the material.
_ELEMENTS = {LEADER: (0, *range(5, 13), 17, 18, 19, 20), "008": (0, 6, 7, 11, 15, *range(18, 36), 38, 39)}
_HOLDINGS_008 = 32
# These number the fields of a record, so they change with any field before them.
_NUMBERING = ("6", "8")


class Cell(NamedTuple):
    field: int
    part: int


def in_cells(field: MarcField) -> MarcField:
    """The leader and 008 get one subfield for each data element, with its positions as the code."""
    data = field.subfields[0][1]
    if field.indicators or field.tag not in _ELEMENTS or (field.tag == "008" and len(data) == _HOLDINGS_008):
        return field
    spans = pairwise([*(start for start in _ELEMENTS[field.tag] if start < len(data)), len(data)])
    return field._replace(subfields=[(_positions(start, end), data[start:end]) for start, end in spans])


def _positions(start: int, end: int) -> str:
    return f"{start:02}" if end - start == 1 else f"{start:02}-{end - 1:02}"


def _head(field: MarcField) -> tuple[str, str, str]:
    return field.tag, field.indicators, field.get("6")[:3] if field.tag == "880" else ""


def _body(field: MarcField) -> list[Subfield]:
    return [(code, "" if code in _NUMBERING else value) for code, value in field.subfields]


def content(field: MarcField) -> Hashable:
    return _head(field), *(pair for pair in field.subfields if pair[0] not in _NUMBERING)


def _unmatched(before: Sequence[Hashable], after: Sequence[Hashable]) -> tuple[list[int], list[int]]:
    """The places in each list whose item the other lacks. Of equal items, those in the same place match first."""
    if len(before) == len(after):
        old = new = [place for place, item in enumerate(before) if item != after[place]]
    else:
        start = end = 0
        shorter = min(len(before), len(after))
        while start < shorter and before[start] == after[start]:
            start += 1
        while start + end < shorter and before[-1 - end] == after[-1 - end]:
            end += 1
        old, new = (list(range(start, len(items) - end)) for items in (before, after))
    return _not_among(old, before, [after[n] for n in new]), _not_among(new, after, [before[n] for n in old])


def _not_among(places: list[int], items: Sequence[Hashable], others: list[Hashable]) -> list[int]:
    left = Counter(others)
    lacking = []
    for place in places:
        left[items[place]] -= 1
        if left[items[place]] < 0:
            lacking.append(place)
    return lacking


def _by_tag(fields: Sequence[MarcField]) -> dict[str, list[int]]:
    places = defaultdict(list)
    for place, field in enumerate(fields):
        places[field.tag].append(place)
    return places


def changed_cells(before: Sequence[MarcField], after: Sequence[MarcField]) -> set[Cell]:
    """The cells of `before` that `after` has otherwise, or not at all."""
    old_places, new_places = _by_tag(before), _by_tag(after)
    lost: list[int] = []
    gained: list[MarcField] = []
    for tag in sorted(old_places | new_places):
        olds, news = [before[n] for n in old_places[tag]], [after[n] for n in new_places[tag]]
        if olds != news:
            old, new = _unmatched(list(map(content, olds)), list(map(content, news)))
            lost += (old_places[tag][n] for n in old)
            gained += (news[n] for n in new)
    lost = [_tied_to(lost, place, before) for place in lost]
    return {Cell(place, part) for place in lost for part in _changed_parts(before[place], gained)}


def _tied_to(lost: list[int], place: int, fields: Sequence[MarcField]) -> int:
    """Fields that read the same, as 883 often do, differ in the field that `$8` or `$6` ties them to."""
    ties = {tie for other in lost if fields[other].tag != fields[place].tag for tie in _ties(fields[other])}
    if not ties or ties & _ties(fields[place]):
        return place
    equals = (other for other, field in enumerate(fields) if content(field) == content(fields[place]))
    return next((other for other in equals if other not in lost and ties & _ties(fields[other])), place)


def _ties(field: MarcField) -> set[Subfield]:
    return {(code, value[4:6] if code == "6" else value) for code, value in field.subfields if code in _NUMBERING}


def _changed_parts(field: MarcField, gained: list[MarcField]) -> list[int]:
    """Against the likeliest successor among the gained fields, which is taken out of them."""
    body = _body(field)

    def likeness(place: int) -> tuple[bool, int]:
        return gained[place].tag == field.tag, len(set(body).intersection(_body(gained[place])))

    best = max(range(len(gained)), key=likeness, default=None)
    # Under another tag it is the same field only if most of it is the same.
    if best is None or not (likeness(best)[0] or 2 * likeness(best)[1] > len(body)):
        return [HEAD, *(part for part, (code, _) in enumerate(body) if code not in _NUMBERING)]
    successor = gained.pop(best)
    parts = [part for part in _unmatched(body, _body(successor))[0] if body[part][0] not in _NUMBERING]
    return [HEAD, *parts] if _head(field) != _head(successor) else parts
