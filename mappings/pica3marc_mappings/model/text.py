"""Pieces of catalogue text that every dialect puts together in the same way."""

UNNUMBERED = "[...]"
"""Stands for the numbering of a part that has none."""


def join_nonempty(separator: str, *parts: str) -> str:
    return separator.join(filter(None, parts))
