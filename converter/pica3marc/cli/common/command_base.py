"""How every command behaves before its work starts: its help, and its answer to a call that cannot be meant so."""

import io
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from pica3marc.reporting.findings import Error

from .console import say

_NEVER_AN_INPUT = (".mrc", ".marc", ".marcxml", ".mrk", ".html", ".csv", ".svg", ".dot")
_FURTHER_OUTPUTS = ("report", "ledger", "rejects", "holdings_out", "items_out", "deleted_out")


class Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        from .help import write_help

        write_help(self, ctx, formatter)


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        from .help import write_help

        write_help(self, ctx, formatter)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        from .help import usage_of

        return usage_of(self)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args if self.name == "migrate" else _with_xml_as_marcxml(args))
        except typer.BadParameter as error:
            if error.param and error.message:
                error.message = self._in_plain_words(error.param, error.message)
            raise

    def _in_plain_words(self, parameter: Any, message: str) -> str:
        from .help import range_of

        if allowed := range_of(self, parameter):
            return f"give a whole number {allowed}."
        return message.removeprefix("Value error, ")

    def invoke(self, ctx: Any) -> Any:
        if "files" in ctx.params:
            files = list(ctx.params["files"] or ())
            _refuse_a_file_as_the_idn(ctx.params.get("idn"))
            _refuse_an_output_as_an_input(files, ctx.params.get("output"))
            _do_not_wait_in_silence(files, ctx.params.get("context") or (), ctx.command_path)
        _mention_a_dash_as_a_file(ctx.params)
        return super().invoke(ctx)


def _with_xml_as_marcxml(args: list[str]) -> list[str]:
    """As with the suffix `.xml`. It is the only XML that is written."""
    return [
        arg.replace("xml", "marcxml") if arg == "--to=xml" or (before, arg) == ("--to", "xml") else arg
        for before, arg in zip(["", *args], args, strict=False)
    ]


def _refuse_a_file_as_the_idn(idn: str | None) -> None:
    if idn and not idn.upper().replace("X", "").replace("-", "").isdigit() and os.path.exists(idn):  # noqa: PTH110
        raise Error(f"{idn} is a file; the IDN or ZDB number of a title comes first: history IDN {idn}")


def _refuse_an_output_as_an_input(files: list[str], output: object) -> None:
    if len(files) < 2 or output or files[-1] == "-":
        return
    last = files[-1]
    if not os.path.exists(last):  # noqa: PTH110 - Path.exists raises for a name that is too long.
        raise Error(f"{last}: cannot be read: there is no such file. If it is to be the output, write -o {last}")
    suffix = Path(last.lower().removesuffix(".gz")).suffix
    if suffix in _NEVER_AN_INPUT and not any(suffix in file.lower() for file in files[:-1]):
        say(f"{last} is read as an input. If it is to be the output, write -o {last}")


def _mention_a_dash_as_a_file(parameters: Mapping[str, object]) -> None:
    for name in _FURTHER_OUTPUTS:
        if str(parameters.get(name)) == "-":
            say(f"--{name.replace('_', '-')} writes a file with the name -; only -o takes - for standard output")


def _do_not_wait_in_silence(files: list[str], context: Iterable[str], command: str) -> None:
    if not sys.stdin or not sys.stdin.isatty():
        return
    if not files:
        raise Error(f"no input: name a FILE, pipe records in, or give - to type them. `{command} --help` has examples")
    if "-" in (*files, *context):
        end = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
        say(f"Reading standard input: type or paste records, and end with {end}.")
        # A terminal tells of the end only once, so a reader that asks again would wait again.
        sys.stdin = io.TextIOWrapper(io.BytesIO(sys.stdin.buffer.read()))
