"""Notes where an entry or a rule is written, so that a message can name the file and the line."""

import sys
from typing import NamedTuple


class SourceLine(NamedTuple):
    """The place where a rule is written."""

    file: str
    line: int

    def __str__(self) -> str:
        # Where the shipped tables are installed is of no use to the reader.
        _, package, rest = self.file.rpartition("pica3marc_mappings")
        return f"{package}{rest}:{self.line}"


def line_of_caller() -> SourceLine:
    """Returns the line that is creating an entry or a rule: the nearest caller outside this folder."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    return SourceLine(frame.f_code.co_filename, frame.f_lineno)
