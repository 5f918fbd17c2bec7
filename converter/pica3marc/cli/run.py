"""One run of a command: its output files, its findings, its counts and its exit code."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer

from ..findings import Error, Finding, as_json_line
from ..ledger import Ledger
from ..output import SUFFIXES, Outputs, Sink, suffix_of
from ..pica.batches import Batch
from .console import Console, closed_pipe, counted


def marc_format(wanted: str | None, output: Path | None) -> str:
    to_terminal = not _is_file(output) and sys.stdout.isatty()
    return wanted or SUFFIXES.get(suffix_of(output)) or ("mrk" if to_terminal else "marc")


def _is_file(output: Path | None) -> bool:
    return output is not None and str(output) != "-"


class Run:
    def __init__(
        self,
        outputs: Outputs,
        console: Console,
        sink: Sink,
        report: Path | None,
        rejects: Path | None,
        ledger: Path | None,
    ) -> None:
        self._outputs = outputs
        self.console = console
        self.sink = sink
        self._report = outputs.open(report) if report else None
        self._rejects = outputs.open(rejects) if rejects else None
        self._ledger_path = ledger
        self._ledger_file = outputs.open(ledger) if ledger else None
        self.ledger = Ledger()
        self.read = self.rejected = 0
        self._total: int | None = None

    @property
    def outputs(self) -> Outputs:
        return self._outputs

    def report(self, finding: Finding) -> None:
        self.console.show(finding)
        self._write_finding(finding)

    def _write_finding(self, finding: Finding) -> None:
        if self._report:
            self._report.write(as_json_line(finding).encode())

    def indexing(self, count: int) -> None:
        self._total = count
        self.console.progress("Reading", count)

    def advance(self, records: int) -> None:
        self.read += records
        self.console.progress("Working", self.read, self._total)

    def take(self, batch: Batch[Any]) -> None:
        self.rejected += len(batch.rejects)
        self.ledger.add(batch.ledger)
        for finding in batch.findings:
            self.report(finding)
        if self._rejects:
            self._rejects.write(b"".join(frame.as_it_came() for frame in batch.rejects))
        self.advance(batch.read)

    def finish(self) -> None:
        """Close the report with what was left unmapped, and get all output onto the disk."""
        for finding in self.ledger.findings():
            self._write_finding(finding)
        if self._ledger_file:
            self._ledger_file.write(self.ledger.as_table())
        self._report = self._ledger_file = None
        self._outputs.finish()

    def conclude(self, outcome: str, *, strict: bool = False) -> None:
        self.console.summary(f"{counted(self.read, 'record')} read, {outcome}, {self.rejected:,} rejected")
        self.console.ledger_summary(self.ledger, self._ledger_path)
        if self.rejected or (strict and self.console.has("warning")):
            raise typer.Exit(1)


@contextmanager
def running(
    inputs: Iterable[object],
    output: Path | None,
    *,
    report: Path | None = None,
    rejects: Path | None = None,
    ledger: Path | None = None,
    quiet: bool = False,
    pipe_may_close: bool = True,
) -> Iterator[Run]:
    inputs = list(inputs)
    if "-" in inputs:
        _refuse_standard_input_as_output((output, report, rejects, ledger))
    console = Console(quiet=quiet)
    try:
        with closed_pipe(is_error=not pipe_may_close), Outputs(inputs) as outputs:
            sink = outputs.open(output if output and _is_file(output) else sys.stdout.buffer)
            run = Run(outputs, console, sink, report, rejects, ledger)
            yield run
            run.finish()
    finally:
        console.end_progress()


def _refuse_standard_input_as_output(paths: Iterable[Path | None]) -> None:
    for path in paths:
        if path and path.is_file() and os.path.samestat(path.stat(), os.fstat(0)):
            raise Error(f"{path} is also an input; write to another file")
