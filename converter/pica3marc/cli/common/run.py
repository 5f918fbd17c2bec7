"""One run of a command: its output files, its findings, its counts and its exit code."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import typer

from pica3marc.checks.finding_names import finding_policy, kinds_not_reported_by
from pica3marc.dialects.site_mapping import Site
from pica3marc.links.duplicates import SUPERSEDED
from pica3marc.parallel.batches import Batch
from pica3marc.pipeline.formats import SUFFIXES, suffix_of
from pica3marc.reporting.findings import Error, Finding, as_json_line
from pica3marc.reporting.ledger import UNMAPPED, VALUE_UNMAPPED, Ledger
from pica3marc.reporting.output_files import Outputs, Sink, is_same_inode
from pica3marc.reporting.policy import NO_POLICY, RepeatFilter

from .console import Console, TerminalSink, format_count, say, stopping_at_closed_pipe

_STANDARD_INPUT_DESCRIPTOR = 0


def choose_record_format(wanted: str | None, output: Path | None, *, quiet: bool = False) -> str:
    """Returns the format in which to write records: that of `--to`, or else the one that the output's suffix names.

    With neither, it is `mrk` on a terminal and ISO 2709 elsewhere.
    """
    if named_format := wanted or SUFFIXES.get(suffix_of(output)):
        return named_format
    mention_unknown_suffix(output, "ISO 2709", "--to", quiet=quiet)
    is_terminal = not _is_file(output) and sys.stdout.isatty()
    return "mrk" if is_terminal else "marc"


def choose_report_format(
    wanted: str | None, output: Path | None, formats: Iterable[str], *, quiet: bool = False
) -> str:
    """Returns a report's format: that of `--format`, else one of `formats` that the suffix names, else `text`."""
    if wanted:
        return wanted
    suffix = suffix_of(output).removeprefix(".")
    if suffix in list(formats):
        return suffix
    if suffix != "txt":
        mention_unknown_suffix(output, "plain text", "--format", quiet=quiet)
    return "text"


def mention_unknown_suffix(output: Path | None, written_as: str, option: str, *, quiet: bool) -> None:
    """Tells the user which format a file with an unknown suffix gets, and which option would choose another."""
    suffix = suffix_of(output)
    if suffix and not quiet:
        say(f"{output}: the suffix {suffix} is not known, so the format is {written_as}; choose another with {option}")


def _is_file(output: Path | None) -> bool:
    """Returns whether the output goes to a file, and not to standard output."""
    return output is not None and str(output) != "-"


class Run:
    """The open outputs and the counts of a command while it works. `running` creates it."""

    def __init__(
        self,
        outputs: Outputs,
        console: Console,
        output: Path | IO[bytes],
        report: Path | None,
        rejects: Path | None,
        ledger: Path | None,
    ) -> None:
        self.outputs = outputs
        self.console = console
        self.sink = self.open(output)
        """The main output: the file of `-o`, or standard output."""
        self.policy = NO_POLICY
        self._repeats = RepeatFilter()
        self._report_path = report
        self._report = self.open(report) if report else None
        self._rejects = self.open(rejects) if rejects else None
        self._ledger_path = ledger
        self._ledger_file = self.open(ledger) if ledger else None
        self.ledger = Ledger()
        self.read = 0
        """The number of records that were read, the rejected ones included."""
        self.rejected = 0
        self.unmatched = 0
        """The number of records that `--where` left out. They do not count in `read`."""
        self.superseded = 0
        """The number of records that `--latest` passed over. They are in no batch."""
        self.stage = "Converting"
        """What the progress bar says once the input is read."""
        self._total: int | None = None
        self._is_finished = False

    def start(
        self,
        command: str,
        fail_on: list[str] | None,
        ignore: list[str] | None,
        site: Site,
        notice: Finding | None = None,
    ) -> None:
        """Takes the names of `--fail-on` and `--ignore`, and gives the findings that come before any record.

        The names are checked against the site, whose mapping may have findings of its own. The first findings are the
        `notice`, if there is one, and then those on settings of the mapping that have no effect.
        """
        self.policy = finding_policy(fail_on, ignore, site)
        if notice:
            self.report(notice)
        for finding in site.findings:
            self.report(finding)
        for kind in kinds_not_reported_by(command, self.policy.fail_on):
            self.console.note(
                f"--fail-on {kind.name} has no effect here; it is a finding of {', '.join(kind.commands)}"
            )

    def needs_ledger(self) -> bool:
        """Returns whether anything would tell of unmapped subfields: a file, the summary or the exit code."""
        fails_on_losses = UNMAPPED in self.policy.fail_on or VALUE_UNMAPPED in self.policy.fail_on
        return bool(self._ledger_path or self._report_path or not self.console.is_quiet or fails_on_losses)

    def open(self, target: Path | IO[bytes]) -> Sink:
        """Opens an output. A file appears on the disk together with the others."""
        sink = self.outputs.open(target)
        return TerminalSink(sink, self.console) if sink.stream.isatty() else sink

    def report(self, finding: Finding) -> None:
        """Gives a finding to the console, and writes it to the file of `--report`, unless it is ignored."""
        if finding.rule == SUPERSEDED:
            self.superseded += 1
        if self.policy.drops(finding) or self._repeats.is_repeat(finding):
            return
        self.console.show(finding, fails_run=finding.rule in self.policy.fail_on)
        self._write_finding(finding)

    def _write_finding(self, finding: Finding) -> None:
        if self._report:
            self._report.write(as_json_line(finding).encode())

    def show_indexing_progress(self, count: int) -> None:
        """Shows how many records have been indexed so far. The last count is the total for the next stage."""
        self._total = count
        self.console.progress("Reading", count)

    def advance(self, records: int) -> None:
        """Counts further records as read, and shows the progress."""
        self.read += records
        self.console.progress(self.stage, self.read + self.unmatched, self._total)

    def show_converting_progress(self, done: int, total: int) -> None:
        """Shows the progress of a conversion that does its own counting, as the feed's does."""
        self.console.progress("Converting", done, total)

    def add_batch(self, batch: Batch[Any]) -> None:
        """Adds the findings, rejects, ledger and counts of a batch to the run. The caller writes its results."""
        self.rejected += len(batch.rejects)
        self.unmatched += batch.unmatched
        self.ledger.add(batch.ledger)
        for finding in batch.findings:
            self.report(finding)
        if self._rejects:
            self._rejects.write(b"".join(frame.original_bytes() for frame in batch.rejects))
        if batch.read or batch.unmatched:
            self.advance(batch.read)

    def finish(self) -> None:
        """Ends the report with what was left unmapped, writes the ledger, and puts all output files in place.

        A command may call this before `running` does. The second call writes nothing more.
        """
        if not self._is_finished:
            self._report_unmapped_tags()
            if self._ledger_file:
                self._ledger_file.write(self.ledger.as_table())
        self._is_finished = True
        self._report = None
        self.outputs.publish()

    def _report_unmapped_tags(self) -> None:
        """Reports the count for each tag. The summary has them too, so they are shown only if they fail the run."""
        for finding in self.ledger.findings():
            if UNMAPPED in self.policy.fail_on:
                self.report(finding)
            elif not self.policy.drops(finding):
                self._write_finding(finding)

    def print_summary_and_exit(self, outcome: str, *, strict: bool = False, item_options: str = "--holdings") -> None:
        """Prints the summary, and exits with 1 after a rejected record, a finding of `--fail-on` or a `strict` warning.

        `outcome` says what became of the records, such as `10 written`.
        """
        if self.unmatched:
            outcome = f"{self.unmatched:,} left out by --where, {outcome}"
        read = format_count(self.read + self.unmatched, "record")
        self.console.summary(f"{read} read, {outcome}, {self.rejected:,} rejected")
        self.console.ledger_summary(self.ledger, self._ledger_path, self._report_path, item_options)
        has_failures = self.console.report_failures(self.policy.fail_on)
        if self.rejected or has_failures or (strict and self.console.has("warning")):
            raise typer.Exit(1)


@contextmanager
def open_run(
    inputs: Iterable[object],
    output: Path | None,
    *,
    report: Path | None = None,
    rejects: Path | None = None,
    ledger: Path | None = None,
    quiet: bool = False,
    pipe_may_close: bool = True,
) -> Iterator[Run]:
    """Opens the outputs of a command, and yields its `Run`. The files appear only if the block ends with no error.

    No output may overwrite one of the `inputs`. Unless `pipe_may_close`, it is an error if the reader of standard
    output stops early.
    """
    if sys.__stdout__ is None and not _is_file(output):
        raise Error("standard output is closed; name a file with -o")
    inputs = list(inputs)
    if "-" in inputs:
        _refuse_standard_input_as_output((output, report, rejects, ledger))
    console = Console(quiet=quiet)
    try:
        with stopping_at_closed_pipe(is_error=not pipe_may_close), Outputs(inputs) as outputs:
            target = output if output and _is_file(output) else sys.stdout.buffer
            run = Run(outputs, console, target, report, rejects, ledger)
            yield run
            run.finish()
    finally:
        console.end_progress()


def _refuse_standard_input_as_output(paths: Iterable[Path | None]) -> None:
    """Raises `Error` if an output is the file that standard input comes from, as in `convert -o a < a`."""
    for path in paths:
        if path and path.is_file() and is_same_inode(path.stat(), os.fstat(_STANDARD_INPUT_DESCRIPTOR)):
            raise Error(f"{path} is also an input; write to another file")
