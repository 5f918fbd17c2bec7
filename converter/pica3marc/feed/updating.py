"""The steps of an update or a rebuild, within the store's open transaction."""

from collections.abc import Generator
from contextlib import closing
from typing import Any, Protocol

from pica3marc.items.run_checks import ItemChecks
from pica3marc.items.site_codes import UnlistedCodes
from pica3marc.links.gnd import context_frames
from pica3marc.parallel.batches import Batch
from pica3marc.pica.opening.inputs import Input
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Finding

from .conversion_cache import Memos
from .converting import jobs_for
from .delta import Delta
from .load_export import Intake
from .publishing import Publisher
from .release import release
from .sources import ChangingSources
from .store import Published, Store


class Listener(Protocol):
    def report(self, finding: Finding) -> None: ...

    def take(self, batch: Batch[Any]) -> None: ...

    def converting(self, done: int, total: int) -> None: ...


class Update:
    def __init__(self, store: Store, settings: Settings, listener: Listener, jobs: int | None) -> None:
        self._store = store
        self._dialect = settings.site.dialect
        self._listener = listener
        self._libraries = settings.library
        self.unlisted = UnlistedCodes(settings.site)
        self.jobs = jobs
        self._release = release()
        sources, memos = ChangingSources(store, settings.today), Memos(store)
        self._intake = Intake(store, settings, sources, memos)
        self._publisher = Publisher(store, settings, sources, memos)
        self.delta = Delta(store)

    def take(self, main: Input, context: Input, *, full: bool, force: bool) -> None:
        is_upgrade = self._is_upgrade()
        if is_upgrade:
            message = "another release made the store's MARC, so all records are converted again"
            self._listener.report(Finding("store-release", "info", str(self._store.path), 0, "", "", message))
            self._intake.forget_conversions()
        with closing(self._intake.add(main.frames(self._dialect), self.jobs)) as batches:
            for batch in batches:
                self._listener.take(batch)
        if full:
            self._intake.note_empty_files(main.empty_files)
            self._intake.remove_absent(self._listener.report, force=force)
        self._intake.add_context(context_frames(context, self._dialect), self._listener.report)
        self._intake.add_dependants()
        if is_upgrade:
            self._intake.add_everything()
        self._publish()

    def rebuild(self) -> None:
        self._intake.forget_conversions()
        self._intake.add_everything()
        self._listener.take(Batch(read=self._pending()))
        self._publish()

    def hold_back(self, record: Published, reason: str) -> None:
        """A record that the delta cannot hold."""
        self.delta.hold_back(record)
        place, frame = self._publisher.origin(record.idn)
        finding = Finding("too-long", "error", *place, record.idn, "", f"it waits for the next delta, since {reason}")
        self._listener.take(Batch(findings=[finding], rejects=[frame]))

    def _is_upgrade(self) -> bool:
        has_records = self._store.number("SELECT 1 FROM sources LIMIT 1")
        return bool(has_records) and self._store.settings().get("release") != self._release

    def _pending(self) -> int:
        return self._store.number("SELECT count(*) FROM pending")

    def _publish(self) -> None:
        # That a library has no item shows only in the whole catalogue.
        libraries = self._libraries if self._libraries and self._intake.covers_the_store() else ()
        with closing(ItemChecks(libraries, self.unlisted)) as watch, closing(self._conversions()) as batches:
            for batch in batches:
                watch.take(batch.exported, batch.report)
                self._listener.take(batch)
            for finding in watch.findings():
                self._listener.report(finding)
        self._store.set("release", self._release)

    def _conversions(self) -> Generator[Batch[None], None, None]:
        """Those that the store remembers, and then the new ones."""
        yield from self._publisher.recall_unchanged()
        done, total = 0, self._pending()
        jobs = jobs_for(total, self.jobs) if self._store.is_all_in_the_file else 1
        with closing(self._publisher.publish_pending(jobs)) as batches:
            for size, batch in batches:
                done += size
                self._listener.converting(done, total)
                yield batch
