"""Notes where an entry or a rule is written, so that a message can name the file and the line."""

import sys
from types import FrameType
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
    """Returns the line that is creating a rule."""
    frame = _caller_outside_this_folder()
    return SourceLine(frame.f_code.co_filename, frame.f_lineno)


def line_of_entry() -> SourceLine:
    """Returns the line that is creating an entry. A shipped entry gets the line number 0.

    Messages name only the lines of a site's entries, and finding a line in a long table would slow every start.
    """
    frame = _caller_outside_this_folder()
    is_shipped = frame.f_globals.get("__name__", "").startswith("pica3marc_mappings.")
    return SourceLine(frame.f_code.co_filename, 0 if is_shipped else frame.f_lineno)


def _caller_outside_this_folder() -> FrameType:
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    return frame
