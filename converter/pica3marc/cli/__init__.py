"""The command line. One command is one module."""

import gc
import os
import sys


def main() -> None:
    # Importing makes no garbage, and looking for some is a tenth of the start-up time.
    gc.disable()
    _stand_in_for_closed_streams()
    from .app import run_command

    run_command()


def _stand_in_for_closed_streams() -> None:
    """Otherwise the next file that is opened would get the descriptor. Input and output fail as closed ones do."""
    if sys.stdin is None:
        sys.stdin = os.fdopen(os.open(os.devnull, os.O_WRONLY), "r")
    if sys.stdout is None:
        reading_end, writing_end = os.pipe()
        os.close(writing_end)
        sys.stdout = os.fdopen(reading_end, "w")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
