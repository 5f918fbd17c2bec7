"""What a run tells on standard error: the first findings of each rule, its progress and its summary."""

import os
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from pica3marc.reporting.findings import Error, Finding, escape_controls
from pica3marc.reporting.ledger import Ledger

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

SHOWN_PER_RULE = 3
SHOWN_TAGS = 12
LONGEST_LINE = 400
REFRESH_SECONDS = 0.2


def say(text: str) -> None:
    print(escape_controls(text), file=sys.stderr)


@contextmanager
def closed_pipe(*, is_error: bool) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if is_error:
            raise Error("the pipe closed before all was written, so nothing has changed") from None
        raise typer.Exit from None


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class Console:
    def __init__(self, *, quiet: bool) -> None:
        self._quiet = quiet
        self.counts: Counter[tuple[str, str]] = Counter()
        """Findings by level and rule."""
        self._shows_progress = not quiet and sys.stderr.isatty()
        self._next_refresh = time.monotonic() + REFRESH_SECONDS
        self._bar: tuple[Progress, TaskID] | None = None

    def has(self, level: str) -> bool:
        return any(found == level for found, _ in self.counts)

    def count(self, finding: Finding) -> None:
        self.counts[finding.level, finding.rule] += 1

    def show(self, finding: Finding) -> None:
        self.count(finding)
        if self.counts[finding.level, finding.rule] <= SHOWN_PER_RULE and (finding.level == "error" or not self._quiet):
            self.end_progress()
            if len(finding.message) > LONGEST_LINE:
                finding = finding._replace(message=f"{finding.message[:LONGEST_LINE]}…")
            say(str(finding))

    def progress(self, stage: str, done: int, total: int | None = None) -> None:
        if not self._shows_progress or time.monotonic() < self._next_refresh:
            return
        self._next_refresh = time.monotonic() + REFRESH_SECONDS
        if self._bar is None:
            from rich import console, progress

            columns = (
                progress.TextColumn("{task.description}"),
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                progress.TimeRemainingColumn(),
            )
            # No thread of its own, since workers may be forked while the bar is shown.
            bar = progress.Progress(
                *columns,
                console=console.Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            bar.start()
            self._bar = bar, bar.add_task(stage, total=None)
        self._bar[0].update(self._bar[1], description=stage, completed=done, total=total, refresh=True)

    def end_progress(self) -> None:
        if self._bar:
            self._bar[0].stop()
            self._bar = None

    def note(self, text: str) -> None:
        self.end_progress()
        if not self._quiet:
            say(text)

    def summary(self, headline: str) -> None:
        self.end_progress()
        if self._quiet:
            return
        say(headline)
        levels = ("error", "warning", "info")
        for (level, rule), count in sorted(
            self.counts.items(), key=lambda item: (levels.index(item[0][0]), item[0][1])
        ):
            say(f"{count:>9,} {level:<8}{rule}")

    def ledger_summary(self, ledger: Ledger, file: Path | None, item_options: str) -> None:
        if self._quiet:
            return
        if tags := ledger.unmapped_by_tag():
            listing = ", ".join(f"{tag} ({count:,})" for tag, count in tags.most_common(SHOWN_TAGS))
            most = ", most of them in" if len(tags) > SHOWN_TAGS else ":"
            say(f"{tags.total():,} of {ledger.counts.total():,} subfields unmapped{most} {listing}")
            say(f"{f'{file} has' if file else '--ledger FILE writes'} the fate of every subfield")
        if ledger.items_left_out:
            say(f"{counted(ledger.items_left_out, 'item')} left out; {item_options} exports them")
