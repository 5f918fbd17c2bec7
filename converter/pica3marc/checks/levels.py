"""Names the bibliographic levels, which stand at the second position of the record type (0500)."""

from collections.abc import Iterable

SET = "c"
NESTED_SET = "E"
"""A part in several volumes, with a title of its own."""
INDEPENDENT_VOLUME = "F"
"""A volume with a title of its own."""
SERIES_LEVEL = "d"
DEPARTMENT = "e"
UNKNOWN_LEVEL = " "
# The second of each is the old form.
JOURNAL = ("b", "p")
DEPENDENT_VOLUME = ("f", "v")

MULTIPART_WORKS = (SET, NESTED_SET)
# Articles and the tracks on a sound carrier follow rules outside the handbook.
COMPONENT_PARTS = ("s", "l")
_OBSOLETE_LEVELS = ("p", "v", DEPARTMENT)
_TYPE_LENGTH = 4


def pad_type(type_: str) -> str:
    """Returns a record type filled with blanks, so that each of its four positions can be read."""
    return type_.ljust(_TYPE_LENGTH)


def level_of(type_: str) -> str:
    """Returns the level of a record type, such as `c` for `Acn`, or else `UNKNOWN_LEVEL`."""
    return type_[1:2] or UNKNOWN_LEVEL


def format_levels(levels: Iterable[str]) -> str:
    """Returns levels as a message names them, such as `*c or *b`. It leaves out those that no new record gets."""
    return " or ".join(f"*{level}" for level in levels if level not in _OBSOLETE_LEVELS)
