"""The base classes of all commands. They write the help, and catch common mistakes in a call before the work starts.

The module `help` is imported only where it is needed, which keeps the start short.
"""

import io
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeGuard

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from pica3marc.parallel.garbage import tune_garbage_collector
from pica3marc.reporting import windows
from pica3marc.reporting.findings import Error

from .console import say
from .terminal import terminal_width, wrap

_SUFFIXES_OF_OUTPUTS = (".mrc", ".marc", ".marcxml", ".mrk", ".html", ".csv", ".svg", ".dot")
_PARAMETERS_OF_FURTHER_OUTPUTS = ("report", "ledger", "rejects", "holdings_out", "items_out", "deleted_out")


class Group(TyperGroup):
    """A command that has subcommands: `pica3marc` itself, and `feed`."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from .help import write_help

        write_help(self, ctx, formatter)


class Command(TyperCommand):
    """A command that does work. Typer calls the public methods, and so fixes their names."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from .help import write_help

        write_help(self, ctx, formatter)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        from .help import usage_words

        return usage_words(self)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parses the arguments as Typer does, but accepts `--to xml` and words the errors more plainly."""
        if self.name != "migrate":  # It writes no MARC.
            args = _replace_xml_by_marcxml(args)
        try:
            remaining = super().parse_args(ctx, list(args))  # Typer empties the list that it gets.
        except typer.BadParameter as error:
            if error.param and error.message:
                error.message = self._reword_error(error.param, error.message)
                error.message = _wrap_error(error)
            raise
        if not ctx.params.get("quiet") and not ctx.resilient_parsing:
            self._warn_of_repeated_options(ctx, args)
        return remaining

    def _warn_of_repeated_options(self, ctx: Any, args: list[str]) -> None:
        """Warns of each option that takes one value and was given several, since Typer keeps only the last."""
        options = [option for option in self.params if _takes_one_value(option)]
        parser = self.make_parser(ctx)
        for option in options:
            parser.add_option(option, option.opts, option.name, action="append")
        values, _, _ = parser.parse_args(list(args))
        for option in options:
            given = values.get(option.name or "", [])
            if unused := [value for value in dict.fromkeys(given) if value != given[-1]]:
                say(f"warning: {option.opts[0]} takes only one value; {given[-1]} is used, and not {', '.join(unused)}")

    def _reword_error(self, parameter: Any, message: str) -> str:
        from .help import describe_range

        if allowed_range := describe_range(self, parameter):
            return f"give a whole number {allowed_range}."
        return message.removeprefix("Value error, ")

    def invoke(self, ctx: Any) -> Any:
        """Checks the call for common mistakes, and then runs the command."""
        if "files" in ctx.params:
            files = list(ctx.params["files"] or ())
            _refuse_file_given_as_idn(ctx.params.get("idn"))
            _check_for_forgotten_output_option(files, ctx.params.get("output"))
            _handle_input_from_terminal(files, ctx.params.get("context") or (), ctx.command_path)
        _mention_dash_as_file_name(ctx.params)
        _warn_of_powershell(ctx.params)
        tune_garbage_collector()  # No earlier, since Typer imports much while it parses the arguments.
        return super().invoke(ctx)


def _takes_one_value(parameter: object) -> TypeGuard[TyperOption]:
    return isinstance(parameter, TyperOption) and not parameter.is_flag and not parameter.multiple


def _wrap_error(error: typer.BadParameter) -> str:
    """Returns the message of an error, wrapped for a terminal. Typer prints the name of the option before it."""
    lead_in = "Error: " + error.format_message().removesuffix(error.message)
    wrapped = wrap(lead_in + error.message, terminal_width(sys.stderr))
    return wrapped.removeprefix(lead_in) if wrapped.startswith(lead_in) else error.message


def _replace_xml_by_marcxml(args: list[str]) -> list[str]:
    """Returns the arguments with `--to marcxml` for `--to xml`, since the suffix `.xml` means MARCXML too."""
    replaced = []
    previous = ""
    for arg in args:
        is_xml = arg == "--to=xml" or (previous == "--to" and arg == "xml")
        replaced.append(arg.replace("xml", "marcxml") if is_xml else arg)
        previous = arg
    return replaced


def _refuse_file_given_as_idn(idn: str | None) -> None:
    """Raises `Error` for `history FILE`, where the number of the title was forgotten."""
    if not idn:
        return
    is_number = idn.upper().replace("X", "").replace("-", "").isdigit()
    if not is_number and os.path.exists(idn):  # noqa: PTH110 - Path.exists raises for a name that is too long.
        raise Error(f"{idn} is a file; the IDN or ZDB number of a title comes first: history IDN {idn}")


def _check_for_forgotten_output_option(files: list[str], output: object) -> None:
    """Points to `-o` if the last of several inputs seems to be meant as the output, as in `convert in.pica3 out.mrc`.

    If that file does not exist, this is an error.
    """
    if len(files) < 2 or output or files[-1] == "-":
        return
    *others, last = files
    if not os.path.exists(last):  # noqa: PTH110 - Path.exists raises for a name that is too long.
        raise Error(f"{last}: cannot be read: there is no such file. If it is to be the output, write -o {last}")
    suffix = Path(last.lower().removesuffix(".gz")).suffix
    if suffix in _SUFFIXES_OF_OUTPUTS and not any(suffix in other.lower() for other in others):
        say(f"{last} is read as an input. If it is to be the output, write -o {last}")


def _mention_dash_as_file_name(parameters: Mapping[str, object]) -> None:
    """Tells the user that `--report -` and the like write a file, and not to standard output."""
    for name in _PARAMETERS_OF_FURTHER_OUTPUTS:
        if str(parameters.get(name)) == "-":
            option = "--" + name.replace("_", "-")
            say(f"{option} writes a file with the name -; only -o takes - for standard output")


def _warn_of_powershell(parameters: Mapping[str, Any]) -> None:
    """Warns on Windows if data comes or goes through a pipe. PowerShell also makes one for `>`, and re-encodes it."""
    if parameters.get("quiet"):
        return
    reads_standard_input = "files" in parameters and "-" in (parameters["files"] or ["-"])
    if reads_standard_input and windows.is_pipe(sys.stdin):
        say("warning: the | of PowerShell can turn letters such as ü into ?; name the input file instead")
    writes_elsewhere = parameters.get("dry_run") or (parameters.get("folio_project") and not parameters.get("to"))
    writes_standard_output = "output" in parameters and str(parameters["output"] or "-") == "-"
    if writes_standard_output and not writes_elsewhere and windows.is_pipe(sys.stdout):
        say("warning: the > and | of PowerShell before 7.4 damage MARC and other UTF-8 data; write -o FILE instead")


def _handle_input_from_terminal(files: list[str], context: Iterable[str], command: str) -> None:
    """Keeps a command from waiting for a terminal in silence: it raises `Error` with no input, and prompts for `-`."""
    if not sys.stdin or not sys.stdin.isatty():
        return
    if not files:
        raise Error(f"no input: name a FILE, pipe records in, or give - to type them. `{command} --help` has examples")
    if "-" in (*files, *context):
        end_key = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
        say(f"Reading standard input: type or paste records, and end with {end_key}.")
        # A terminal tells of the end only once, so a reader that asks again would wait again.
        sys.stdin = io.TextIOWrapper(io.BytesIO(sys.stdin.buffer.read()))
