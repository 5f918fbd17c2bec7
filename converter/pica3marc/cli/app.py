"""Puts the commands together, and turns whatever stops one into a message and an exit code."""

import gc
import signal
import sqlite3
import sys
from importlib import import_module
from pathlib import Path
from types import FrameType
from typing import Annotated

import typer

from pica3marc.reporting import windows
from pica3marc.reporting.findings import Error

from .common.command_base import Command, Group
from .common.console import discard_standard_output, say
from .common.signals import STOP_SIGNALS

COMMANDS = ("convert", "proof", "select", "check", "explain", "history", "migrate", "fetch", "feed")

_EXIT_CODE_OF_A_FAILURE = 2
_EXIT_CODE_BASE_FOR_SIGNALS = 128


def run_command() -> None:
    """Runs the command that `sys.argv` names. An expected error ends it with a message, and no traceback."""
    try:
        command_name = sys.argv[1] if len(sys.argv) > 1 else ""
        app = build_app(command_name)
        # On Windows, Typer would take every argument for a pattern, even an output or a PICA3 line.
        app([_expand_home(argument) for argument in sys.argv[1:]], prog_name="pica3marc", windows_expand_args=False)
    except (Error, OSError, sqlite3.Error, MemoryError) as error:
        say(f"pica3marc: {str(error) or 'out of memory'}")
        for note in getattr(error, "__notes__", ()):
            say(note)
        discard_standard_output()
        sys.exit(_EXIT_CODE_OF_A_FAILURE)
    finally:
        gc.freeze()  # The search for garbage at exit would take longer than a small conversion.


def _expand_home(argument: str) -> str:
    """Returns the argument with the user's folder for a leading `~`, which the shells of Windows pass on as it is."""
    if windows.IS_WINDOWS and argument.startswith(("~/", "~\\")):
        return str(Path(argument).expanduser())
    return argument


def build_app(command_name: str) -> typer.Typer:
    """Builds the Typer application with the named command, or with all commands if the name is none of theirs.

    Importing only one command keeps the start short. All are needed for the help and for shell completion.
    """
    is_command = command_name in COMMANDS
    app = typer.Typer(
        help="Convert PICA3 and PICA+ records of DNB, ZDB and K10plus to MARC 21.",
        no_args_is_help=True,
        add_completion=not is_command,
        cls=Group,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
        callback=_before_any_command,
    )
    names = [command_name] if is_command else COMMANDS
    for name in names:
        _add_command(app, name)
    return app


def _add_command(app: typer.Typer, name: str) -> None:
    """Imports the module of a command, and adds what has the same name in it: a function, or a group of subcommands."""
    module = import_module(f".{name}", __package__)
    command = getattr(module, name)
    if isinstance(command, typer.Typer):
        for subcommand in command.registered_commands:
            subcommand.cls = Command
        app.add_typer(command, name=name, cls=Group)
    else:
        app.command(cls=Command)(command)


def _show_version(is_wanted: bool) -> None:
    if is_wanted:
        from importlib.metadata import version  # It takes long to load.

        print(f"pica3marc {version('pica3marc')}")
        raise typer.Exit


def _before_any_command(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_show_version)] = False,
) -> None:
    """Declares `--version`, and makes a signal to stop raise `SystemExit`, so that temporary files are removed."""
    for number in STOP_SIGNALS:
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _exit_on_signal)


def _exit_on_signal(number: int, frame: FrameType | None) -> None:
    sys.exit(_EXIT_CODE_BASE_FOR_SIGNALS + number)
