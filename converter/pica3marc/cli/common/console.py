"""What a run tells on standard error: the first findings of each rule, its progress and its summary."""

import os
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from pica3marc.reporting.assumptions import VALUE_ASSUMED, AssumptionCounts
from pica3marc.reporting.findings import Error, Finding, escape_controls, gravest_first
from pica3marc.reporting.ledger import VALUE_UNMAPPED, Ledger
from pica3marc.reporting.output_files import Sink
from pica3marc.reporting.policy import list_counts

from .terminal import terminal_width, wrap

SHOWN_PER_RULE = 3
SHOWN_TAGS = 12
LONGEST_MESSAGE = 400
REFRESH_SECONDS = 0.2


def say(text: str) -> None:
    """Prints a line on standard error, and wraps it if that is a terminal.

    Control characters are escaped, since catalogue text may contain them.
    """
    print(wrap(escape_controls(text), terminal_width(sys.stderr)), file=sys.stderr)


def discard_standard_output() -> None:
    """Points standard output at the null device, so that Python does not repeat a failed write when it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def stopping_at_closed_pipe(*, is_error: bool) -> Iterator[None]:
    """Ends the command if the reader of its output goes away, as `head` does: in silence, or else with an `Error`."""
    try:
        yield
    except BrokenPipeError:
        discard_standard_output()
        if is_error:
            raise Error("the pipe closed before everything was written, so nothing has changed") from None
        raise typer.Exit from None


def format_count(number: int, noun: str) -> str:
    """Returns a number with its noun: `1 item`, `2,000 items`."""
    ending = "" if number == 1 else "s"
    return f"{number:,} {noun}{ending}"


class _ProgressBar:
    """A progress bar on standard error. It appears when it is created, and vanishes when it is closed."""

    def __init__(self, stage: str) -> None:
        from rich import console, progress  # It takes long to load, and a short run shows no bar.

        self._progress = progress.Progress(
            progress.TextColumn("{task.description}"),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeRemainingColumn(),
            console=console.Console(stderr=True),
            auto_refresh=False,  # That would start a thread, and workers may be forked while the bar is shown.
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._progress.start()
        self._task = self._progress.add_task(stage, total=None)

    def update(self, stage: str, done: int, total: int | None) -> None:
        self._progress.update(self._task, description=stage, completed=done, total=total, refresh=True)

    def close(self) -> None:
        self._progress.stop()


class Console:
    """Counts the findings of a run, and writes to standard error. If it is quiet, it shows only errors."""

    def __init__(self, *, quiet: bool) -> None:
        self.is_quiet = quiet
        self.counts: Counter[tuple[str, str]] = Counter()
        """The number of findings for each level and rule."""
        self.always_shown = ""
        """The name of a rule of which all findings are shown, and not only the first."""
        self._assumptions = AssumptionCounts()
        self._shows_progress = not quiet and sys.stderr.isatty()
        self._next_refresh = time.monotonic() + REFRESH_SECONDS
        self._bar: _ProgressBar | None = None

    def has(self, level: str) -> bool:
        """Returns whether a finding of this level has been counted."""
        return any(counted_level == level for counted_level, _ in self.counts)

    def count(self, finding: Finding) -> None:
        """Counts a finding, and does not show it."""
        self.counts[finding.level, finding.rule] += 1
        self._assumptions.add(finding)

    def show(self, finding: Finding, *, fails_run: bool = False) -> None:
        """Counts a finding, and prints it if it is among the first of its rule. With `fails_run`, even if quiet."""
        self.count(finding)
        if self.counts[finding.level, finding.rule] > SHOWN_PER_RULE and finding.rule != self.always_shown:
            return
        if not fails_run and not self._is_worth_a_line(finding):
            return
        self.end_progress()
        if len(finding.message) > LONGEST_MESSAGE:
            finding = finding._replace(message=f"{finding.message[:LONGEST_MESSAGE]}…")
        say(str(finding))

    def _is_worth_a_line(self, finding: Finding) -> bool:
        if self.is_quiet:
            return finding.level == "error"
        return finding.rule != VALUE_ASSUMED  # Most records have one, so only the summary tells of them.

    def progress(self, stage: str, done: int, total: int | None = None) -> None:
        """Shows or updates the progress bar, if standard error is a terminal and an update is due."""
        if not self._shows_progress or time.monotonic() < self._next_refresh:
            return
        self._next_refresh = time.monotonic() + REFRESH_SECONDS
        if self._bar is None:
            self._bar = _ProgressBar(stage)
        self._bar.update(stage, done, total)

    def end_progress(self) -> None:
        """Removes the progress bar, which must be done before anything else is printed."""
        if self._bar:
            self._bar.close()
            self._bar = None

    def stop_showing_progress(self) -> None:
        """Removes the progress bar for the rest of the run."""
        self.end_progress()
        self._shows_progress = False

    def note(self, text: str) -> None:
        """Prints a line that is no finding."""
        self.end_progress()
        if not self.is_quiet:
            say(text)

    def summary(self, headline: str) -> None:
        """Prints the headline, and under it the number of findings for each rule, errors first."""
        self.end_progress()
        if self.is_quiet:
            return
        say(headline)
        for level, rule in sorted(self.counts, key=gravest_first):
            say(f"{self.counts[level, rule]:>9,} {level:<8}{rule}")
        for line in self._assumptions.lines():
            say(line)

    def ledger_summary(
        self, ledger: Ledger, ledger_file: Path | None, report_file: Path | None, item_options: str
    ) -> None:
        """Prints how many subfields and items did not reach MARC. `item_options` would export those items."""
        if self.is_quiet:
            return
        total = ledger.counts.total()
        if unmapped := ledger.unmapped_by_tag():
            listing = ", ".join(f"{tag} ({count:,})" for tag, count in unmapped.most_common(SHOWN_TAGS))
            lead_in = ", most of them in" if len(unmapped) > SHOWN_TAGS else ":"
            say(f"{unmapped.total():,} of {total:,} subfields unmapped{lead_in} {listing}")
        if self.counts["info", VALUE_UNMAPPED]:
            say(f"{report_file or '--report FILE'} lists each lost value with its IDN and line, as {VALUE_UNMAPPED}")
        internal = ledger.count_of("internal")
        if internal:
            say(f"{internal:,} of {total:,} subfields are internal, and are omitted on purpose")
        if unmapped or internal:
            verb = "shows" if ledger_file else "would show"
            say(f"{ledger_file or '--ledger FILE'} {verb} what happened to every subfield")
        if ledger.items_left_out:
            say(f"{format_count(ledger.items_left_out, 'item')} left out; {item_options} exports them")

    def report_failures(self, fail_on: frozenset[str]) -> bool:
        """Prints the counts of the findings with these names, even if quiet. Returns whether there were any."""
        failures: Counter[str] = Counter()
        for (_, rule), count in self.counts.items():
            if rule in fail_on:
                failures[rule] += count
        if failures:
            say(f"failed because of --fail-on: {list_counts(failures)}")
        return bool(failures)


class TerminalSink(Sink):
    """An output that goes to a terminal. It removes the progress bar before it writes, so that no text lands on it."""

    def __init__(self, sink: Sink, console: Console) -> None:
        super().__init__(sink.name, sink.stream)
        self._console = console

    def write(self, data: bytes) -> None:
        if not data:
            return
        self._console.end_progress()
        super().write(data)
        self.flush()
        if not data.endswith(b"\n"):  # A new bar would erase the unfinished line.
            self._console.stop_showing_progress()
