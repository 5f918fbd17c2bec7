"""The command line. One command is one module."""

import os
import signal
import sqlite3
import sys
from typing import Annotated

import typer

from ..findings import Error
from . import check, convert, explain, feed, history, migrate
from .console import say

app = typer.Typer(
    help="Convert PICA3 and PICA+ records of DNB and ZDB to MARC 21.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(convert.convert)
app.command()(check.check)
app.command()(explain.explain)
app.command()(history.history)
app.command()(migrate.migrate)
app.add_typer(feed.app, name="feed")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"pica3marc {version('pica3marc')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    # As an exception, a request to stop lets the run remove its temporary files.
    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda number, frame: sys.exit(128 + number))


def main() -> None:
    try:
        app(prog_name="pica3marc")
    except (Error, OSError, sqlite3.Error, MemoryError) as error:
        say(f"pica3marc: {error or 'out of memory'}")
        # Python would try once more to write what a full disk has refused.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(2)
