"""Pieces of catalogue text that every dialect puts together in the same way."""

UNNUMBERED = "[...]"
"""Stands for the numbering of a part that has none."""


def join_nonempty(separator: str, *parts: str) -> str:
    """Joins the parts that are not empty."""
    return separator.join(filter(None, parts))
