"""Puts the commands together, and turns whatever stops one into a message and an exit code."""

import gc
import os
import signal
import sqlite3
import sys
from importlib import import_module
from typing import Annotated

import typer

from pica3marc.parallel.workers import tune_garbage_collector
from pica3marc.reporting.findings import Error

from .common.command_base import Command, Group
from .common.console import say

COMMANDS = ("convert", "proof", "check", "explain", "history", "migrate", "feed")


def run_command() -> None:
    try:
        wanted = sys.argv[1] if len(sys.argv) > 1 else ""
        app = _app(wanted)
        tune_garbage_collector()
        # On Windows, Typer would take the %% of a PICA3 line for an escape.
        app(prog_name="pica3marc", windows_expand_args=wanted != "explain")
    except (Error, OSError, sqlite3.Error, MemoryError) as error:
        say(f"pica3marc: {str(error) or 'out of memory'}")
        # Python would try once more to write what a full disk has refused.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(2)
    finally:
        gc.freeze()  # The search for garbage at exit would take longer than a small conversion.


def _app(wanted: str) -> typer.Typer:
    """With only the wanted command, or with all for the help."""
    app = typer.Typer(
        help="Convert PICA3 and PICA+ records of DNB, ZDB and K10plus to MARC 21.",
        no_args_is_help=True,
        add_completion=wanted not in COMMANDS,
        cls=Group,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
        callback=_before_any_command,
    )
    for name in [wanted] if wanted in COMMANDS else COMMANDS:
        command = getattr(import_module(f".{name}", __package__), name)
        if isinstance(command, typer.Typer):
            for part in command.registered_commands:
                part.cls = Command
            app.add_typer(command, name=name, cls=Group)
        else:
            app.command(cls=Command)(command)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"pica3marc {version('pica3marc')}")
        raise typer.Exit


def _before_any_command(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_show_version)] = False,
) -> None:
    # As an exception, a request to stop lets the run remove its temporary files.
    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda number, frame: sys.exit(128 + number))
