"""Checks the MARC fields that a site's code makes, and mends them where it is clear what was meant.

A field that cannot be written raises `ValueError`. A field that can be written, but is not valid MARC, gets a warning.
"""

import re
import reprlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.marc_syntax import is_control_tag, marc_indicators, marc_tag, subfield_code
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

Warn = Callable[[str], object]
"""A function that is called with the message of a warning."""

VALID_INDICATORS = re.compile("[0-9a-z ]{2}")
_LENGTH_OF_008 = 40
_MAIN_ENTRIES = ("100", "110", "111", "130")
_NOT_REPEATABLE = frozenset(
    "001 003 005 008 010 018 036 038 040 042 044 045 066 1XX 240 243 245 254 256 263 306 357 841 842 844 882".split()
)
# A second field with only these codes adds to the first, in which they may be repeated.
_REPEATABLE_CODES = {"040": "de", "042": "a", "044": "abc"}


def is_marc_field(value: object) -> bool:
    """Returns whether this is a `MarcField`, a plain tuple of that shape, or a field of pymarc."""
    if isinstance(value, tuple):
        return len(value) == len(MarcField._fields) and isinstance(value[0], str | int)
    return hasattr(value, "control_field")


def checked_field(given: Any, warn: Warn) -> MarcField:
    """Checks a field and returns a mended copy, since the site may give the same object for every record."""
    if not is_marc_field(given):
        raise ValueError(f"{reprlib.repr(given)} is no MARC field")
    given_tag, indicators, subfields = parts_of(given)
    tag = marc_tag(given_tag)
    if tag in (LEADER, "000"):
        raise ValueError("the leader is no field; a function in MARC_STEPS can change marc.leader")
    pairs = _as_pairs(subfields)
    has_only_data = [code for code, _ in pairs] == [""]
    # Some systems have control fields with letters in their tags, such as FMT.
    if is_control_tag(tag) or (has_only_data and not indicators and not tag.isdigit()):
        return _checked_control_field(tag, pairs, warn)
    checked_subfields = [(subfield_code(code), text) for code, value in pairs if (text := as_text(value))]
    return MarcField(tag, _checked_indicators(tag, indicators, warn), checked_subfields)


def parts_of(field: Any) -> tuple[Any, ...]:
    """Returns the tag, the indicators and the subfields of a field, in the shape that a `MarcField` has."""
    if isinstance(field, tuple):
        return field
    if field.control_field:
        return field.tag, "", [("", field.data)]
    return field.tag, field.indicators, field.subfields


def as_text(value: Any) -> str:
    """Returns a value as text, such as a number or a date. `None` and `False` give the empty string."""
    if isinstance(value, str):
        return value
    if value is None or value is False or value in ([], ()):
        return ""
    if callable(value) or isinstance(value, Iterable | re.Match | Field | Record) or _has_no_text(value):
        raise ValueError(f"the value of a subfield must be a text, not {reprlib.repr(value)}")
    return str(value)


def _has_no_text(value: object) -> bool:
    """Returns whether `str` would give only the class and the address of this object."""
    return str(value) == object.__repr__(value)


def _as_pairs(subfields: Any) -> list[tuple[Any, Any]]:
    """Returns the code and value of each subfield. They may also be a dict, or one pair with no list around it."""
    if isinstance(subfields, str):
        return [("", subfields)]
    pairs = list(subfields.items() if isinstance(subfields, Mapping) else subfields)
    if len(pairs) == 2 and isinstance(pairs[0], str):
        pairs = [pairs]
    for pair in pairs:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise ValueError(f'a subfield is a code and a value, as in ("a", "Text"), not {reprlib.repr(pair)}')
    return [(code, value) for code, value in pairs]


def _checked_control_field(tag: str, pairs: list[tuple[Any, Any]], warn: Warn) -> MarcField:
    if len(pairs) > 1:
        raise ValueError(f"{tag} is a control field, which has one value and no subfields")
    data = "".join(as_text(value) for _, value in pairs)
    if tag == "008" and len(data) not in (0, _LENGTH_OF_008):
        warn(f"008 has {len(data)} positions, and MARC needs {_LENGTH_OF_008}")
    return control_field(tag, data)


def _checked_indicators(tag: str, given: object, warn: Warn) -> str:
    if isinstance(given, str) and len(given) != 2 and len(given.rstrip(" #")) in (1, 2):
        mended = given.ljust(2)[:2]
        warn(f"{tag} needs two indicators, so {given!r} is written as {mended.replace(' ', '#')}")
        given = mended
    indicators = marc_indicators(given)
    if not VALID_INDICATORS.fullmatch(indicators):
        warn(f"{tag} has the indicators {indicators!r}, but MARC allows only digits, small letters and blanks")
    return indicators


def merge_repeats(
    fields: list[MarcField], is_own: Callable[[MarcField], bool], warn: Callable[[MarcField, str], object]
) -> list[MarcField]:
    """Returns the fields without the repeats that MARC forbids: the site's second 040 is merged into the first.

    `is_own` tells the fields of the site. One that cannot be merged stays, and `warn` is called with it.
    """
    result: list[MarcField | None] = list(fields)
    first_positions: dict[str, int] = {}
    shipped_first = sorted(range(len(fields)), key=lambda position: is_own(fields[position]))
    for position in shipped_first:
        field = fields[position]
        tag = "1XX" if field.tag in _MAIN_ENTRIES else field.tag
        if tag not in _NOT_REPEATABLE or not _filled_subfields(field):
            continue
        first_position = first_positions.setdefault(tag, position)
        first = result[first_position]
        if first is None or first_position == position or not is_own(field):
            continue
        if merged := _merged(first, field):
            result[first_position] = merged
            result[position] = None
        else:
            warn(field, f"{field.tag} is written beside another {tag}, but MARC allows only one")
    return [field for field in result if field]


def _merged(first: MarcField, second: MarcField) -> MarcField | None:
    """Returns one field with the subfields of both, or None if MARC does not allow that."""
    new_subfields = [subfield for subfield in _filled_subfields(second) if subfield not in first.subfields]
    may_be_added = all(code and code in _REPEATABLE_CODES.get(first.tag, "") for code, _ in new_subfields)
    if first.tag != second.tag or not may_be_added:
        return None
    return first._replace(subfields=[*first.subfields, *new_subfields])


def _filled_subfields(field: MarcField) -> list[Subfield]:
    return [(code, value) for code, value in field.subfields if value]
