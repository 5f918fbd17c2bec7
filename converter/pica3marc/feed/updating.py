"""Runs the steps of an update or a rebuild, within the store's open transaction."""

from collections.abc import Generator
from contextlib import closing
from itertools import filterfalse
from typing import Any, Protocol

from pica3marc.items.run_checks import ItemChecks
from pica3marc.items.summary import ItemSummary
from pica3marc.links.gnd import context_frames
from pica3marc.parallel.batches import Batch
from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input
from pica3marc.pica.parsing.assumed_dialect import DIALECT_ASSUMED
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Finding

from .conversion_cache import ConversionCache
from .converting import choose_job_count
from .delta import Delta
from .load_context import ContextLoader
from .load_export import ExportLoader
from .publishing import Publisher
from .release import current_release
from .sources import WritableSourceTexts
from .store import PublishedRecord, Store


class UpdateListener(Protocol):
    """Receives the findings, the batches and the progress of an update. The command's `Run` is one."""

    def report(self, finding: Finding) -> None: ...

    def add_batch(self, batch: Batch[Any]) -> None: ...

    def show_converting_progress(self, done: int, total: int) -> None: ...


class Update:
    """One update of a store. Call `apply_export` or `rebuild`, and then send `delta`."""

    def __init__(self, store: Store, settings: Settings, listener: UpdateListener, jobs: int | None) -> None:
        self._store = store
        self._dialect = settings.site.dialect
        self._listener = listener
        self._libraries = settings.library
        self.item_summary = ItemSummary(settings.site)
        self.jobs = jobs
        self._release = current_release()
        cache = ConversionCache(store)
        sources = WritableSourceTexts(store, cache, settings.today)
        self._context = ContextLoader(store, self._dialect, sources, cache)
        self._loader = ExportLoader(store, settings.site, sources, cache, self._context)
        self._publisher = Publisher(store, settings, sources, cache)
        self.delta = Delta(store)

    def apply_export(self, export: Input, context: Input, *, full: bool, force: bool) -> None:
        """Stores an export and its context, and publishes each record whose MARC changes by that."""
        is_upgrade = self._is_upgrade()
        if is_upgrade:
            message = "another release made the store's MARC, so all records are converted again"
            self._listener.report(Finding("store-release", "info", str(self._store.path), 0, "", "", message))
            self._loader.forget_conversions()
        frames = export.frames(self._dialect)
        if self._has_records():  # Then the dialect is the store's, and no guess.
            frames = filterfalse(_is_info_on_assumed_dialect, frames)
        with closing(self._loader.load(frames, self.jobs)) as batches:
            for batch in batches:
                self._listener.add_batch(batch)
        if full:
            self._loader.note_empty_files(export.empty_files)
            self._loader.remove_absent(self._listener.report, force=force)
        self._context.load(context_frames(context, self._dialect), self._listener.report)
        self._loader.queue_dependants()
        if is_upgrade:
            self._loader.queue_all_titles()
        self._publish()

    def rebuild(self) -> None:
        """Converts all titles of the store again, and publishes those whose MARC differs."""
        self._loader.forget_conversions()
        self._loader.queue_all_titles()
        self._listener.add_batch(Batch(read=self._count_pending()))
        self._publish()

    def hold_back(self, record: PublishedRecord, reason: str) -> None:
        """Reports a record that the delta's format cannot hold, and keeps it for the next delta."""
        self.delta.hold_back(record)
        location, frame = self._publisher.find_source(record.idn)
        message = f"it waits for the next delta, since {reason}"
        finding = Finding("too-long", "error", *location, record.idn, "", message)
        self._listener.add_batch(Batch(findings=[finding], rejects=[frame]))

    def _is_upgrade(self) -> bool:
        """Tells whether another release has converted the store's records."""
        return self._has_records() and self._store.settings().get("release") != self._release

    def _has_records(self) -> bool:
        return self._store.has_row("SELECT 1 FROM sources")

    def _count_pending(self) -> int:
        return self._store.query_number("SELECT count(*) FROM pending")

    def _publish(self) -> None:
        """Publishes the pending records, and runs the checks on items that span all records."""
        # That a library has no item shows only in the whole catalogue.
        libraries = self._libraries if self._libraries and self._loader.covers_the_store() else ()
        with (
            closing(ItemChecks(libraries, self.item_summary)) as item_checks,
            closing(self._recall_and_convert()) as batches,
        ):
            for batch in batches:
                item_checks.add(batch.exported, batch.report)
                self._listener.add_batch(batch)
            for finding in item_checks.findings():
                self._listener.report(finding)
        self._store.save_setting("release", self._release)

    def _recall_and_convert(self) -> Generator[Batch[None], None, None]:
        """Yields the batches of the unchanged records from the cache, and then those of the pending records."""
        yield from self._publisher.recall_unchanged()
        total = self._count_pending()
        jobs = choose_job_count(total, self.jobs) if self._store.is_all_in_the_file else 1
        done = 0
        with closing(self._publisher.publish_pending(jobs)) as batches:
            for record_count, batch in batches:
                done += record_count
                self._listener.show_converting_progress(done, total)
                yield batch


def _is_info_on_assumed_dialect(frame: Frame) -> bool:
    """Tells whether a frame is the info `dialect-assumed`. If tags contradict the dialect, that is a warning."""
    return any(rule == DIALECT_ASSUMED and level == "info" for rule, level, _, _ in frame.notes)
