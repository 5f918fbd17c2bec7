"""Runs a whole conversion. The command and the library both call `convert_batches`.

    bytes ─ decode ─ frame ─ index ─ choose ─ parse ─ convert ─ encode ─ checks across the run
    └─── Input.frames ───┘                    └──── in workers ─────┘

`converter.py` has the stages of "convert" for one record.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from typing import TypeVar

from pica3marc.items.run_checks import ItemChecks
from pica3marc.items.summary import ItemSummary
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.duplicates import SeenIdns
from pica3marc.links.index import Index
from pica3marc.links.indexing import Progress, build_index
from pica3marc.parallel.batches import Batch, RecordStep, batched, process_batch
from pica3marc.parallel.workers import map_in_order
from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.model.record import Record

from .library_ties import with_wanted_owners
from .selection import EVERYTHING, Selection, process_matching
from .settings import Settings

T = TypeVar("T")

MakeStep = Callable[[Settings, Catalogue], RecordStep[T]]
"""One of the functions in `record_steps.py`. Each worker calls it once, so it must be fit for pickling."""

BatchInput = range | Sequence[Frame]
"""The records of one batch: their positions in the index, from which a worker reads them, or else their frames."""

ConvertBatch = Callable[[BatchInput], Batch[T]]


def convert_batches(
    main: Input,
    settings: Settings,
    make_step: MakeStep[T],
    report: Reporter,
    *,
    context: Iterable[Source | Record] = (),
    resolve: bool = True,
    latest: bool = False,
    selection: Selection = EVERYTHING,
    item_summary: ItemSummary | None = None,
    jobs: int | None = 1,
    one_by_one: bool = False,
    progress: Progress | None = None,
) -> Generator[Batch[T], None, None]:
    """Yields the converted records in batches. They are the same, in the same order, for any number of jobs.

    The findings on a record come with its batch, and those on the whole run go to `report`. With `one_by_one`, each
    batch holds one record, so that a script gets it before the next is converted.
    """
    dialect = settings.site.dialect
    # Parsing `--where` here reports a mistake in it before any input is read. Each worker parses it again.
    selection.condition(dialect, report)
    with ExitStack() as stack:
        index = None
        if resolve or latest:
            first_pass = build_index(main, context, settings.site, report, jobs, progress, latest=latest)
            index = stack.enter_context(first_pass)
        if index and resolve:
            settings = with_wanted_owners(settings, index, jobs)
        frames = index.frames() if index else main.frames(dialect)
        chosen_frames = selection.listed(frames, Parser(dialect), report)

        start_worker: Callable[[], AbstractContextManager[ConvertBatch[T]]]
        start_worker = partial(
            _start_worker, settings, make_step, index.path if index else None, resolve, selection.where
        )
        batches: Iterable[Batch[T]]
        if selection.limit:
            # Only a finished batch tells how many more records are needed, so one process does all.
            batches = selection.up_to_the_limit(chosen_frames, stack.enter_context(start_worker()))
        else:
            inputs = _batch_inputs(chosen_frames, None if selection.only else index, one_by_one)
            results = stack.enter_context(closing(map_in_order(start_worker, inputs, jobs)))
            batches = (batch for _, batch in results)

        run_checks = stack.enter_context(closing(RunChecks(settings, item_summary)))
        yield from run_checks.check(batches, report)


def _batch_inputs(frames: Iterable[Frame], whole_index: Index | None, one_by_one: bool) -> Iterable[BatchInput]:
    """Cuts the input into batches. If all records of the index are wanted, their positions stand for the frames."""
    if one_by_one:
        return ([frame] for frame in frames)
    return whole_index.batches() if whole_index else batched(frames)


@contextmanager
def _start_worker(
    settings: Settings, make_step: MakeStep[T], index_path: Path | None, resolve: bool, where: str | None
) -> Iterator[ConvertBatch[T]]:
    """Opens the index in this process, and gives the function that converts a batch."""
    dialect = settings.site.dialect
    with ExitStack() as stack:
        index = stack.enter_context(closing(Index(index_path, dialect))) if index_path else None
        parser = index.parser if index else Parser(dialect)
        catalogue = index if index and resolve else Catalogue()
        step = make_step(settings, catalogue)
        condition = Selection(where=where).condition(dialect)

        def convert_batch(batch_input: BatchInput) -> Batch[T]:
            if isinstance(batch_input, range):
                assert index
                frames: Iterable[Frame] = index.frames(batch_input)
            else:
                frames = batch_input
            if condition:
                return process_matching(frames, parser, step, condition)
            return process_batch(frames, parser, step)

        yield convert_batch


class RunChecks:
    """Finds what no batch can know alone: repeated IDNs and barcodes, unlisted codes, and libraries with no item."""

    def __init__(self, settings: Settings, item_summary: ItemSummary | None = None) -> None:
        self._idns = SeenIdns()
        self._items = ItemChecks(settings.library, item_summary or ItemSummary(settings.site))

    def check(self, batches: Iterable[Batch[T]], report: Reporter) -> Iterator[Batch[T]]:
        """Yields each batch with these findings added. Those that need the whole input go to `report` at the end."""
        for batch in batches:
            self._idns.warn_of_repeats(batch)
            self._items.add(batch.exported, batch.report)
            yield batch
        for finding in self._items.findings():
            report(finding)

    def close(self) -> None:
        self._idns.close()
        self._items.close()
