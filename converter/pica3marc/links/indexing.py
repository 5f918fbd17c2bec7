"""Runs the first pass, which fills the link index from the input and the context."""

import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial

from pica3marc.parallel.batches import batched
from pica3marc.parallel.workers import map_in_order
from pica3marc.pica.frames import NOTICE, Frame
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Error, Finding, Reporter
from pica3marc.reporting.temporary_files import temporary_folder
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect, DialectSource

from .index import Index, IndexBuilder
from .summaries import RecordSummary, Summarizer

Progress = Callable[[int], None]
"""A function that is called after each batch, with the number of records read so far."""


@contextmanager
def build_index(
    main: Input,
    context: Iterable[Source | Record],
    site: DialectSource,
    report: Reporter,
    jobs: int | None = 1,
    progress: Progress | None = None,
    *,
    latest: bool = False,
) -> Iterator[Index]:
    """Reads the context and the input into a temporary index, which lasts as long as the `with` block.

    With `latest`, only the newest of the input's records with one IDN is kept.
    """
    with temporary_folder() as folder:
        path = folder / "index.sqlite"
        try:
            with closing(IndexBuilder(path)) as builder:
                context_input = Input(context, encoding=main.encoding, dialect=main.given_dialect)
                _add_context(builder, context_input, site, report, jobs)
                for batch in _summarize_in_batches(main.frames(site.dialect), site, jobs):
                    builder.add_input(batch)
                    if progress:
                        progress(builder.input_count)
                builder.finish()
                if latest:
                    builder.keep_only_the_latest(Parser(site.dialect))
        except sqlite3.Error as error:
            message = f"the link index in {folder.parent} cannot be written: {error} (TMPDIR moves it)"
            raise Error(message) from None
        with closing(Index(path, site.dialect)) as index:
            yield index


def _add_context(
    builder: IndexBuilder, context: Input, site: DialectSource, report: Reporter, jobs: int | None
) -> None:
    """Adds the records of the context to the index, and reports those that no link can lead to."""
    if not context.sources:
        return
    from .gnd import context_frames  # A run with no context starts faster without it.

    unused = UnusedContext(site.dialect)
    for batch in _summarize_in_batches(context_frames(context, site.dialect), site, jobs):
        builder.add_context(batch)
        for frame, summary in batch:
            unused.counts(frame, summary)
    unused.report(report)


def _summarize_in_batches(
    frames: Iterable[Frame], site: DialectSource, jobs: int | None
) -> Iterator[list[tuple[Frame, RecordSummary]]]:
    """Yields the frames in batches, each frame with its summary."""
    for batch, summaries in map_in_order(partial(_start_worker, site), batched(frames), jobs):
        yield list(zip(batch, summaries, strict=True))


@contextmanager
def _start_worker(site: DialectSource) -> Iterator[Callable[[Sequence[Frame]], list[RecordSummary]]]:
    """Gives the function that summarizes a batch in this process."""
    yield Summarizer(site.dialect).summarize_batch


class UnusedContext:
    """Counts the records of a context that no link can lead to: those that are damaged, or have no IDN or type."""

    def __init__(self, dialect: Dialect) -> None:
        self._isil = dialect.isil
        self._count_by_file: Counter[str] = Counter()
        self._first_line_by_file: dict[str, int] = {}

    def counts(self, frame: Frame, summary: RecordSummary) -> bool:
        """Counts a record if no link can lead to it. Returns whether it was counted."""
        is_damaged = any(level == "error" for _, level, _, _ in frame.notes)
        is_usable = summary.idn and summary.type and not is_damaged
        if is_usable or frame.notation == NOTICE:
            return False
        self._count_by_file[frame.file] += 1
        self._first_line_by_file.setdefault(frame.file, frame.line)
        return True

    def report(self, report: Reporter) -> None:
        """Reports one warning for each file that has such records."""
        for file, count in self._count_by_file.items():
            message = f"{count} records of this context are damaged, or have no type or no IDN of {self._isil}"
            report(Finding("context-unused", "warning", file, self._first_line_by_file[file], "", "", message))
