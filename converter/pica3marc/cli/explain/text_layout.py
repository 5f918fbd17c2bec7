"""Lays out the answers of `explain` as lines of plain text."""

from collections.abc import Iterable, Sequence


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Returns one line for each row, with the columns aligned."""
    columns = zip(*rows, strict=True)
    widths = [max(map(len, column)) for column in columns]
    lines = []
    for row in rows:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(cells).rstrip())
    return lines


def table_with_heading(heading: str, rows: Sequence[Sequence[str]]) -> list[str]:
    """Returns the heading and an indented table, or no lines if there are no rows."""
    if not rows:
        return []
    return [heading, *(f"  {line}" for line in table(rows))]


def join_paragraphs(paragraphs: Iterable[list[str]]) -> list[str]:
    """Returns the lines of all paragraphs that are not empty, with a blank line between two of them."""
    lines: list[str] = []
    for paragraph in paragraphs:
        if lines and paragraph:
            lines.append("")
        lines += paragraph
    return lines
