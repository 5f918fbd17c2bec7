"""The command line. Each command has a module or package of its name, and `common` has what they share.

Read `app` first, which puts the commands together, and then `convert` as an example of a command.
"""

import gc
import io
import os
import sys


def main() -> None:
    """Runs the command that `sys.argv` names. This is the entry point of the program."""
    # Imports make no garbage, so collecting only slows the start. `Command.invoke` turns the collector on again.
    gc.disable()
    _replace_closed_streams()
    _write_utf_8_on_windows()
    from .app import run_command

    run_command()


def _write_utf_8_on_windows() -> None:
    """Makes messages and help UTF-8, like all data. In a file or a pipe, they would be in the system's code page."""
    if os.name != "nt" or "PYTHONIOENCODING" in os.environ:
        return
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _replace_closed_streams() -> None:
    """Opens a dummy for each standard stream that was closed when the program started.

    Otherwise the next file that is opened would get the stream's descriptor. The dummies for input and output are open
    in the wrong direction, so that using them fails as it would with a closed stream.
    """
    if sys.stdin is None:
        sys.stdin = os.fdopen(os.open(os.devnull, os.O_WRONLY), "r")
    if sys.stdout is None:
        reading_end, writing_end = os.pipe()
        os.close(writing_end)
        sys.stdout = os.fdopen(reading_end, "w")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
