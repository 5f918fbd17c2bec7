"""Lays out the answers of `explain` as plain text. In a terminal, it breaks long lines between words."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from pica3marc.cli.common.terminal import wrap
from pica3marc.reporting.findings import escape_controls

_GAP = "  "


class Table(NamedTuple):
    """Rows whose columns are aligned."""

    rows: Sequence[Sequence[str]]
    indent: str = ""


class MarcLine(NamedTuple):
    """A MARC field. If it is too long for a terminal, each subfield gets a line of its own."""

    tag_and_indicators: str
    subfields: Sequence[str]


Answer = list[str | Table | MarcLine]
"""What `explain` prints. A string is one line or paragraph, and the empty string is a blank line."""


def table_with_heading(heading: str, rows: Sequence[Sequence[str]]) -> Answer:
    """Returns the heading and an indented table, or nothing if there are no rows."""
    return [heading, Table(rows, indent="  ")] if rows else []


def join_paragraphs(paragraphs: Iterable[Answer]) -> Answer:
    """Returns all paragraphs that are not empty, with a blank line between two of them."""
    answer: Answer = []
    for paragraph in paragraphs:
        if answer and paragraph:
            answer.append("")
        answer += paragraph
    return answer


def as_text(answer: Answer, width: int | None) -> str:
    """Returns the text of an answer for a terminal of this width. With no width, no line is broken."""
    lines = []
    for part in answer:
        if isinstance(part, Table):
            lines += _table_lines(part, width)
        elif isinstance(part, MarcLine):
            lines += _marc_lines(part, width)
        else:
            lines.append(wrap(escape_controls(part), width))
    return "".join(f"{line}\n" for line in lines)


def _marc_lines(field: MarcLine, width: int | None) -> list[str]:
    one_line = escape_controls(f"{field.tag_and_indicators} {''.join(field.subfields)}")
    if width is None or cell_len(one_line) <= width:
        return [one_line]
    rows = zip_longest([field.tag_and_indicators], field.subfields, fillvalue="")
    return _table_lines(Table(list(rows)), width)


def _table_lines(table: Table, width: int | None) -> list[str]:
    """Returns the lines of a table. A cell that is too wide for its column goes on in the lines below."""
    rows = [[escape_controls(cell) for cell in row] for row in table.rows]
    columns = list(zip(*rows, strict=True))
    widths = [max(map(cell_len, column)) for column in columns]
    if width is not None:
        room = width - len(table.indent) - len(_GAP) * (len(columns) - 1)
        widths = _narrowed(widths, columns, room)
        if sum(widths) > room:  # Even single words do not fit side by side.
            return [wrap(table.indent + _GAP.join(row), width) for row in rows]
    lines = []
    for row in rows:
        cells = [_cell_lines(cell, column_width) for cell, column_width in zip(row, widths, strict=True)]
        for pieces in zip_longest(*cells, fillvalue=""):
            padded = map(_padded, pieces, widths)
            lines.append((table.indent + _GAP.join(padded)).rstrip())
    return lines


def _narrowed(widths: list[int], columns: Sequence[Sequence[str]], room: int) -> list[int]:
    """Returns the widths after narrowing the widest columns until all fit. Each stays as wide as its words."""
    widths = list(widths)
    longest_words = [max(map(cell_len, " ".join(column).split(" "))) for column in columns]
    while sum(widths) > room:
        can_shrink = [index for index, width in enumerate(widths) if width > longest_words[index]]
        if not can_shrink:
            break
        widest = max(can_shrink, key=lambda index: widths[index])
        widths[widest] -= 1
    return widths


def _cell_lines(cell: str, width: int) -> list[str]:
    return [cell] if cell_len(cell) <= width else wrap(cell, width).split("\n")


def _padded(text: str, width: int) -> str:
    return text + " " * (width - cell_len(text))
