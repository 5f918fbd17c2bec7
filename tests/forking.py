"""Runs the command in a copy of this process, which starts many times faster than a new Python.

The copy has its own standard streams, signals and exit code, so a test sees what a user sees.
"""

import multiprocessing
import os
import signal
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

from typer.main import get_command

import pica3marc.cli.app
from pica3marc.cli.app import COMMANDS, build_app
from pica3marc.reporting.translation import GERMAN, gettext, use_language

# Only Linux can copy a process safely. Elsewhere a new Python starts for each command.
_PROCESSES = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
_SAMPLES = Path(__file__).resolve().parent.parent / "samples"
_SECONDS_ALLOWED = 120
_BUILT_APPS = {}


class Done(NamedTuple):
    returncode: int
    stdout: bytes
    stderr: bytes

    @property
    def said(self):
        return self.stderr.decode()


def run_in_a_copy(arguments, stdin, prepare):
    _warm_up()
    with tempfile.TemporaryDirectory() as folder:
        streams = Path(folder)
        (streams / "stdin").write_bytes(stdin)
        process = _PROCESSES.Process(target=_command, args=(arguments, streams, prepare))
        process.start()
        process.join(_SECONDS_ALLOWED)
        if process.is_alive():
            process.kill()
            raise TimeoutError(f"pica3marc {' '.join(arguments)} does not end")
        return Done(process.exitcode, (streams / "stdout").read_bytes(), (streams / "stderr").read_bytes())


@cache
def _warm_up():
    """Loads once what every copy would otherwise load for itself."""
    for name in COMMANDS:
        _BUILT_APPS[name] = get_command(build_app(name))
        _build_parsers(_BUILT_APPS[name])
    for sample in _SAMPLES.rglob("*.pica3"):
        list(pica3marc.convert(sample, on_finding=lambda finding: None))
    # These load the parts that a plain conversion leaves out.
    items = _SAMPLES / "items.pp"
    options = {"profile": "koha", "holdings": True, "where": "0500?", "context": [items]}
    list(pica3marc.convert(items, **options, on_finding=lambda finding: None))
    with use_language(GERMAN):
        gettext("Findings")


def _build_parsers(command, parent=None):
    """Parses an empty call of a command and its subcommands, since Typer builds an option's parser at its first use."""
    context = command.make_context(command.name, [], parent, resilient_parsing=True)
    for subcommand in getattr(command, "commands", {}).values():
        _build_parsers(subcommand, context)


def _command(arguments, streams, prepare):
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        os.dup2(os.open(streams / name, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0)), descriptor)
        mode = "w" if descriptor else "r"
        errors = "backslashreplace" if name == "stderr" else "strict"
        setattr(sys, name, os.fdopen(descriptor, mode, 1, encoding="utf-8", errors=errors, closefd=False))
    sys.argv = ["pica3marc", *arguments]
    signal.signal(signal.SIGINT, signal.default_int_handler)
    tempfile.tempdir = None  # Python has remembered the folder from before the test set TMPDIR.
    pica3marc.cli.app.build_app = lambda name: _BUILT_APPS.get(name) or build_app(name)
    if prepare:
        prepare()
    pica3marc.cli.main()
