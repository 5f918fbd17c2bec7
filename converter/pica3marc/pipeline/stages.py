"""The stages in a row: parse, dissolve departments, map, apply the profile, encode."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from datetime import date
from functools import partial
from pathlib import Path
from typing import TypeVar

from pica3marc.items.exporter import Exported, Exporter
from pica3marc.items.libraries import LibraryFilter
from pica3marc.items.run_checks import ItemWatch
from pica3marc.items.site_codes import UnlistedCodes
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.duplicates import SeenIdns
from pica3marc.links.index import Index
from pica3marc.links.indexing import Progress, indexed
from pica3marc.marc import writers
from pica3marc.marc.audit.auditor import Auditor
from pica3marc.marc.audit.by_field import with_malformed
from pica3marc.marc.audit.departments import as_read, of_department
from pica3marc.marc.audit.verdicts import Verdict, rows_of
from pica3marc.marc.engine import Engine
from pica3marc.marc.packed_record import Finished, finish
from pica3marc.marc.standard import Standard
from pica3marc.marc.values import CheckedCatalogue, checked
from pica3marc.migrate import DIALECTS_WITH_DEPARTMENTS
from pica3marc.migrate.departments import Dissolver
from pica3marc.parallel.batches import Batch, batched, process_in_stages
from pica3marc.parallel.lockstep import Stages, at_once, in_one_stage
from pica3marc.parallel.workers import in_order
from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.pica.parsing.parser import Parser, refuse_authority
from pica3marc.pica.writing.writer import FORMATS as PICA_FORMATS
from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Finding, Rejected, Report, about
from pica3marc.reporting.ledger import Ledger
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.rules import MarcField

from .selection import EVERYTHING, Selection
from .settings import Settings

__all__ = ["Converter", "Oversight", "Settings", "converted", "encoder", "encoder_in_stages"]

OF_ANOTHER_LIBRARY = Verdict("internal", "--library leaves out the items of other libraries")

T = TypeVar("T")
Step = Callable[[Record, Batch[bytes]], bytes | None]
Portion = range | Sequence[Frame]
"""The records of one batch. With an index, a worker gets only their positions and reads them itself."""


class Converter:
    """Converts one record at a time, and looks up its links in a catalogue."""

    def __init__(self, settings: Settings, catalogue: Catalogue, *, keeps_ledger: bool = True) -> None:
        """The ledger costs an eighth of the time, which a caller that will not read it can save."""
        self._settings = settings
        self._keeps_ledger = keeps_ledger
        self._form = settings.unicode_form
        dialect = settings.site.dialect
        isil = settings.isil or dialect.isil
        for_koha = settings.profile == "koha"
        self._libraries = LibraryFilter(settings.library, dialect)
        self._dissolver = Dissolver(catalogue) if settings.site.base in DIALECTS_WITH_DEPARTMENTS else None
        self._standard = Standard(isil, self._form, shows_all_links=for_koha) if settings.is_standard else None
        self._items = Exporter(settings.site, settings.item_tag, settings.item_files, self._form, for_koha=for_koha)
        dialect = self._items.amended(self._standard.amended(dialect) if self._standard else dialect)
        left_out = self._standard.is_left_out if self._standard else lambda tags, subfields: False
        auditor = Auditor(dialect, left_out) if keeps_ledger else None
        self._engine = Engine(dialect, CheckedCatalogue(catalogue), isil, settings.exports_items, auditor)

    def convert(self, record: Record, ledger: Ledger, report: Report, today: date | None = None) -> Finished | None:
        """None for a department that lives on in its volumes. Raises `Rejected`."""
        return self.convert_to(record, ledger, report, lambda marc: marc, today)

    def convert_in(self, batch: Batch[T], record: Record, encode: Callable[[Finished], T]) -> Stages[T | None]:
        """The batch gets the ledger, the findings and what the items give."""
        return self._stages(record, batch.ledger, batch.report, encode, None, batch.exported.append)

    def convert_to(
        self,
        record: Record,
        ledger: Ledger,
        report: Report,
        encode: Callable[[Finished], T],
        today: date | None = None,
        keep: Callable[[Exported], object] = lambda exported: None,
    ) -> T | None:
        """The ledger and `keep` get their part only if the record could be encoded."""
        return at_once(self._stages(record, ledger, report, encode, today, keep))

    def _stages(
        self,
        record: Record,
        ledger: Ledger,
        report: Report,
        encode: Callable[[Finished], T],
        today: date | None,
        keep: Callable[[Exported], object],
    ) -> Stages[T | None]:
        refuse_authority(record)
        _warn_of_missing_basics(record, report)
        exported = Exported()
        record, of_others, exported.libraries_met = self._libraries.apply(record, report)
        findings: list[Finding] = []
        dissolved = self._dissolver.apply(record, findings.append) if self._dissolver else [record]
        for finding in findings:
            report(finding)
        encoded = None
        if dissolved:
            sound, left_out = checked(dissolved[0], report)
            yield
            fields, rows = yield from self._engine.map(sound, today or self._settings.today, report)
            try:
                marc = yield from self._finished(fields, sound, exported, report)
                encoded = encode(marc)
            except writers.TooLong as error:
                raise Rejected(about(record, None, "too-long", "error", str(error))) from None
            yield
            if self._keeps_ledger:
                rows = with_malformed(dissolved[0], sound, rows, left_out) if left_out else rows
                ledger.enter(rows if dissolved[0] is record else as_read(record, dissolved[0], rows))
            if not self._settings.exports_items:
                ledger.items_left_out += len(record.items())
        else:
            ledger.enter(of_department(record, findings))
        for field in of_others:
            ledger.counts.update(rows_of(field, OF_ANOTHER_LIBRARY))
        if exported:
            keep(exported)
        return encoded

    def _finished(
        self, fields: list[MarcField], record: Record, exported: Exported, report: Report
    ) -> Stages[Finished]:
        yield
        fields = self._items.without_evidence(fields)
        if self._standard:
            fields = self._standard.fields(fields, record)
            yield
        marc, damaged = finish(self._items.export(record, fields, exported, report), self._form)
        if damaged:
            message = f"a control character, which MARC cannot hold, became a blank in {', '.join(damaged)}"
            report(about(record, None, "control-character", "warning", message))
        yield
        return self._standard.tidied(marc) if self._standard else marc


def _warn_of_missing_basics(record: Record, report: Report) -> None:
    if not record.idn:
        report(about(record, None, "idn-missing", "warning", "the record has no IDN (0100), so it gets no 001"))
    if len(record.type) < 2:
        report(about(record, None, "type-missing", "warning", "the record has no type (0500), so it counts as a book"))


def encoder(settings: Settings, output_format: str, catalogue: Catalogue) -> Step:
    """The step from a record to its bytes in any output format."""
    stages = encoder_in_stages(settings, output_format, catalogue)
    return lambda record, batch: at_once(stages(record, batch))


def encoder_in_stages(
    settings: Settings, output_format: str, catalogue: Catalogue, *, keeps_ledger: bool = True
) -> Callable[[Record, Batch[bytes]], Stages[bytes | None]]:
    if output_format not in PICA_FORMATS:
        converter = Converter(settings, catalogue, keeps_ledger=keeps_ledger)
        encode = writers.FORMATS[output_format].encode
        return lambda record, batch: converter.convert_in(batch, record, encode)
    writer, libraries = PicaWriter(settings.site.dialect), LibraryFilter(settings.library, settings.site.dialect)

    def write(record: Record, batch: Batch[bytes]) -> Stages[bytes]:
        picked = libraries.apply(record, batch.report)
        if picked.libraries_met:
            batch.exported.append(Exported(libraries_met=picked.libraries_met))
        return in_one_stage(writer.write(picked.record, output_format, batch.report).encode())

    return write


class Oversight:
    """Adds to the batches of a run what none of them can know alone."""

    def __init__(self, settings: Settings, unlisted: UnlistedCodes | None = None) -> None:
        self._idns = SeenIdns()
        self._items = ItemWatch(settings.library, unlisted or UnlistedCodes(settings.site))

    def over(self, batches: Iterable[Batch[T]], report: Report) -> Iterator[Batch[T]]:
        for batch in batches:
            self._idns.warn_of_repeats(batch)
            self._items.take(batch.exported, batch.report)
            yield batch
        for finding in self._items.findings():
            report(finding)

    def close(self) -> None:
        self._idns.close()
        self._items.close()


@contextmanager
def _worker(
    settings: Settings, output_format: str, index_path: Path | None, resolve: bool, keeps_ledger: bool
) -> Iterator[Callable[[Portion], Batch[bytes]]]:
    dialect = settings.site.dialect
    with ExitStack() as stack:
        index = stack.enter_context(closing(Index(index_path, dialect))) if index_path else None
        parser = index.parser if index else Parser(dialect)
        catalogue = index if index and resolve else Catalogue()
        step = encoder_in_stages(settings, output_format, catalogue, keeps_ledger=keeps_ledger)

        def work(batch: Portion) -> Batch[bytes]:
            if not isinstance(batch, range):
                return process_in_stages(batch, parser, step)
            assert index
            return process_in_stages(index.frames(batch), parser, step)

        yield work


def converted(
    main: Input,
    output_format: str,
    settings: Settings,
    report: Report,
    *,
    context: Iterable[Source | Record] = (),
    resolve: bool = True,
    latest: bool = False,
    keeps_ledger: bool = True,
    selection: Selection = EVERYTHING,
    unlisted: UnlistedCodes | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Generator[Batch[bytes], None, None]:
    """The encoded records in batches: the same, in the same order, for any number of jobs."""
    dialect = settings.site.dialect
    with ExitStack() as stack:
        index = None
        if latest or (resolve and output_format not in PICA_FORMATS):
            index = stack.enter_context(indexed(main, context, settings.site, report, jobs, progress, latest=latest))
        worker = partial(_worker, settings, output_format, index.path if index else None, resolve, keeps_ledger)
        frames = selection.listed(index.frames() if index else main.frames(dialect), Parser(dialect), report)
        batches: Iterable[Batch[bytes]]
        if selection.limit:
            batches = selection.up_to_the_limit(frames, stack.enter_context(worker()))
        else:
            portions: Iterable[Portion] = index.batches() if index and not selection.only else batched(frames)
            results: Generator[tuple[Portion, Batch[bytes]], None, None] = in_order(worker, portions, jobs)
            batches = (batch for _, batch in stack.enter_context(closing(results)))
        yield from stack.enter_context(closing(Oversight(settings, unlisted))).over(batches, report)
