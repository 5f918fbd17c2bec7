"""The levels of the handbook on record links: the second position of the record type."""

from collections.abc import Iterable

SET = "c"
MULTIPART_PIECE = "E"
"""A part in several volumes, with a title of its own."""
PIECE = "F"
"""A volume with a title of its own."""
SERIES_LEVEL = "d"
DEPARTMENT = "e"
# The second of each is the old form.
JOURNAL = ("b", "p")
DEPENDENT_VOLUME = ("f", "v")

MULTIPART_WORKS = (SET, MULTIPART_PIECE)
# Articles and the pieces on a sound carrier follow rules outside the handbook.
COMPONENT_PARTS = ("s", "l")
_NO_LONGER_USED = ("p", "v", DEPARTMENT)


def level_of(type_: str) -> str:
    """A blank if the type does not tell."""
    return type_[1:2] or " "


def named(levels: Iterable[str]) -> str:
    """`*c or *b`, as advice: without the levels that no new record gets."""
    return " or ".join(f"*{level}" for level in levels if level not in _NO_LONGER_USED)
