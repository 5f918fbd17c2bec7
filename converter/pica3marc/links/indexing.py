"""The first pass: fills the link index from the input and the context."""

import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from functools import partial
from pathlib import Path

from pica3marc.parallel.batches import batched
from pica3marc.parallel.workers import map_in_order
from pica3marc.pica.frames import NOTICE, Frame
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Error, Finding, Reporter
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect, DialectSource

from .gnd import context_frames
from .index import Index, IndexBuilder
from .summaries import RecordSummary, Summarizer

Progress = Callable[[int], None]
"""Is told how many records have been read."""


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
    with tempfile.TemporaryDirectory(prefix="pica3marc-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "index.sqlite").resolve()
        try:
            with closing(IndexBuilder(path)) as builder:
                _add_context(
                    builder, Input(context, encoding=main.encoding, dialect=main.given_dialect), site, report, jobs
                )
                for frames, skimmed in map_in_order(
                    partial(_summarizer, site), batched(main.frames(site.dialect)), jobs
                ):
                    builder.add(zip(frames, skimmed, strict=True), is_input=True)
                    if progress:
                        progress(builder.input_count)
                builder.finish()
                if latest:
                    builder.keep_only_the_latest(Parser(site.dialect))
        except sqlite3.Error as error:
            raise Error(
                f"the link index in {Path(folder).parent} cannot be written: {error} (TMPDIR moves it)"
            ) from None
        with closing(Index(path, site.dialect)) as index:
            yield index


def _summarizer(site: DialectSource) -> AbstractContextManager[Summarizer]:
    return nullcontext(Summarizer(site.dialect))


def _add_context(
    builder: IndexBuilder, context: Input, site: DialectSource, report: Reporter, jobs: int | None
) -> None:
    if not context.sources:
        return
    unused = UnusedContext(site.dialect)
    for frames, skimmed in map_in_order(
        partial(_summarizer, site), batched(context_frames(context, site.dialect)), jobs
    ):
        pairs = list(zip(frames, skimmed, strict=True))
        builder.add(pairs, is_input=False)
        for frame, found in pairs:
            unused.counts(frame, found)
    unused.report(report)


class UnusedContext:
    """The records of a context that no link can lead to."""

    def __init__(self, dialect: Dialect) -> None:
        self._isil = dialect.isil
        self._by_file: Counter[str] = Counter()
        self._first_line: dict[str, int] = {}

    def counts(self, frame: Frame, found: RecordSummary) -> bool:
        """Whether this is one of them."""
        is_sound = found.idn and found.type and not any(level == "error" for _, level, _, _ in frame.notes)
        if is_sound or frame.notation == NOTICE:
            return False
        self._by_file[frame.file] += 1
        self._first_line.setdefault(frame.file, frame.line)
        return True

    def report(self, report: Reporter) -> None:
        for file, count in self._by_file.items():
            message = f"{count} records of this context are damaged, or have no type or no IDN of {self._isil}"
            report(Finding("context-unused", "warning", file, self._first_line[file], "", "", message))
