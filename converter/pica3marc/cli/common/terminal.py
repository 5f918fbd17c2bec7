"""Fits text to the width of a terminal, which would otherwise break a long line in the middle of a word."""

import os
import re
from io import IOBase
from typing import IO, Any

_DEFAULT_WIDTH = 80
_HANGING_INDENT = "  "
_WORD_WITH_BLANKS_BEFORE = re.compile(" *[^ ]+")


def terminal_width(stream: IO[Any] | IOBase) -> int | None:
    """Returns the number of columns of the terminal that a stream writes to, or None for a file or a pipe."""
    if not stream.isatty():
        return None
    try:
        return os.get_terminal_size(stream.fileno()).columns or _DEFAULT_WIDTH
    except OSError:  # On Windows, NUL counts as a terminal.
        return _DEFAULT_WIDTH


def wrap(text: str, width: int | None) -> str:
    """Returns the text with its long lines broken at blanks. With no width, it is unchanged.

    The rest of a broken line is indented. A word that is wider than the terminal, such as a long path, stays whole.
    """
    if width is None:
        return text
    return "\n".join(part for line in text.split("\n") for part in _wrap_line(line, width))


def _wrap_line(line: str, width: int) -> list[str]:
    # Unlike textwrap, this counts columns: a Chinese character takes two, and the dots of a decomposed ü take none.
    from rich.cells import cell_len

    indent = " " * (len(line) - len(line.lstrip(" "))) + _HANGING_INDENT
    lines = [""]
    for piece in _WORD_WITH_BLANKS_BEFORE.findall(line):
        if cell_len(lines[-1] + piece) <= width:
            lines[-1] += piece
            continue
        word = piece.lstrip(" ")
        has_room_for_indent = cell_len(indent + word) <= width
        is_first_word = not lines[-1]
        if is_first_word:
            lines[-1] = word
        else:
            lines.append(indent + word if has_room_for_indent else word)
    return lines
