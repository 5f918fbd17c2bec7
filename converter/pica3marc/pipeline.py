"""The stages in a row: parse, dissolve departments, map, apply the profile, encode."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from typing import TypeVar

from pica3marc_mappings.rules import MarcField

from . import clock
from .findings import Error, Finding, Rejected, Report, about
from .ledger import Ledger
from .links.catalogue import Catalogue
from .links.duplicates import SeenIdns
from .links.index import Index
from .links.indexing import Progress, indexed
from .marc import writers
from .marc.accounting.departments import as_read, of_department
from .marc.engine import Engine
from .marc.finished import Finished, UnicodeForm, finish
from .migrate import DIALECTS_WITH_DEPARTMENTS
from .migrate.departments import Dissolver
from .model import Record
from .pica.batches import Batch, batched, process
from .pica.frames import Frame
from .pica.parser import Parser, refuse_authority
from .pica.sources import Input, Source
from .pica.writer import FORMATS as PICA_FORMATS
from .pica.writer import PicaWriter
from .sites import Site
from .workers import in_order

PROFILES: dict[str, UnicodeForm | None] = {"native": None, "dnb": None, "standard": "NFC"}
"""With their Unicode forms. `native` has that of the dialect, and `dnb` is another name for it."""
UNICODE_FORMS: dict[str, UnicodeForm] = {"nfc": "NFC", "nfd": "NFD"}

T = TypeVar("T")
Step = Callable[[Record, Batch[bytes]], bytes | None]
Portion = range | Sequence[Frame]
"""The records of one batch. With an index, a worker gets only their positions and reads them itself."""


@dataclass(frozen=True, slots=True)
class Settings:
    """All that decides what MARC a record becomes."""

    profile: str = "native"
    unicode: str | None = None
    isil: str | None = None
    """In place of the dialect's own."""
    holdings: bool = False
    site: Site = field(default_factory=Site)
    today: date = field(default_factory=lambda: clock.now().date())

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise Error(f"unknown profile {self.profile!r}; choose from {', '.join(PROFILES)}")
        if self.unicode not in (None, *UNICODE_FORMS):
            raise Error(f"unknown Unicode form {self.unicode!r}; choose from {', '.join(UNICODE_FORMS)}")
        if self.isil is not None and not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9/:-]{0,15}", self.isil):
            raise Error(f"{self.isil!r} is no ISIL; one looks like DE-101")


class Converter:
    """Converts one record at a time, and looks up its links in a catalogue."""

    def __init__(self, settings: Settings, catalogue: Catalogue) -> None:
        self._settings = settings
        dialect = settings.site.dialect
        self._form = UNICODE_FORMS.get(settings.unicode or "") or PROFILES[settings.profile] or dialect.unicode_form
        self._dissolver = Dissolver(catalogue) if settings.site.base in DIALECTS_WITH_DEPARTMENTS else None
        self._engine = Engine(dialect, catalogue, settings.isil or dialect.isil, settings.holdings, self._is_left_out)

    def _is_left_out(self, tags: str, subfields: str) -> bool:
        if self._settings.profile != "standard":
            return False
        from .marc.standard.local_data import is_left_out

        return is_left_out(tags, subfields)

    def convert(self, record: Record, ledger: Ledger, report: Report, today: date | None = None) -> Finished | None:
        """None for a department that lives on in its volumes. Raises `Rejected`."""
        return self.convert_to(record, ledger, report, lambda marc: marc, today)

    def convert_to(
        self, record: Record, ledger: Ledger, report: Report, encode: Callable[[Finished], T], today: date | None = None
    ) -> T | None:
        """The ledger gets the record only if it could be encoded."""
        refuse_authority(record)
        if not record.idn:
            report(about(record, None, "idn-missing", "warning", "the record has no IDN (0100), so it gets no 001"))
        if len(record.type) < 2:
            report(
                about(record, None, "type-missing", "warning", "the record has no type (0500), so it counts as a book")
            )
        findings: list[Finding] = []
        dissolved = self._dissolver.apply(record, findings.append) if self._dissolver else [record]
        for finding in findings:
            report(finding)
        if not dissolved:
            ledger.enter(of_department(record, findings))
            return None
        fields, rows = self._engine.map(dissolved[0], today or self._settings.today, report)
        try:
            encoded = encode(self._finished(fields, record, report))
        except writers.TooLong as error:
            raise Rejected(about(record, None, "too-long", "error", str(error))) from None
        ledger.enter(rows if dissolved[0] is record else as_read(record, dissolved[0], rows))
        if not self._settings.holdings:
            ledger.items_left_out += len(record.items())
        return encoded

    def _finished(self, fields: list[MarcField], record: Record, report: Report) -> Finished:
        marc, damaged = finish(fields, self._form)
        if damaged:
            message = f"a control character, which MARC cannot hold, became a blank in {', '.join(damaged)}"
            report(about(record, None, "control-character", "warning", message))
        if self._settings.profile == "standard":
            from .marc.standard import to_standard

            marc, _ = finish(to_standard(marc.fields()))
        return marc


def encoder(settings: Settings, output_format: str, catalogue: Catalogue) -> Step:
    """The step from a record to its bytes in any output format."""
    if output_format in PICA_FORMATS:
        writer = PicaWriter(settings.site.dialect)
        return lambda record, batch: writer.write(record, output_format, batch.report).encode()
    converter, encode = Converter(settings, catalogue), writers.FORMATS[output_format].encode
    return lambda record, batch: converter.convert_to(record, batch.ledger, batch.report, encode)


@contextmanager
def _worker(
    settings: Settings, output_format: str, index_path: Path | None, resolve: bool
) -> Iterator[Callable[[Portion], Batch[bytes]]]:
    dialect = settings.site.dialect
    with ExitStack() as stack:
        index = stack.enter_context(closing(Index(index_path, dialect))) if index_path else None
        parser = index.parser if index else Parser(dialect)
        step = encoder(settings, output_format, index if index and resolve else Catalogue())

        def work(batch: Portion) -> Batch[bytes]:
            if not isinstance(batch, range):
                return process(batch, parser, step)
            assert index
            return process(index.frames(batch), parser, step)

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
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Generator[Batch[bytes], None, None]:
    """The encoded records in batches: the same, in the same order, for any number of jobs."""
    with ExitStack() as stack:
        batches: Iterable[Portion]
        if latest or (resolve and output_format not in PICA_FORMATS):
            index = stack.enter_context(indexed(main, context, settings.site, report, jobs, progress, latest=latest))
            path, batches = index.path, index.batches()
        else:
            path, batches = None, batched(main.frames(settings.site.dialect))
        worker = partial(_worker, settings, output_format, path, resolve)
        results: Generator[tuple[Portion, Batch[bytes]], None, None] = in_order(worker, batches, jobs)
        seen = stack.enter_context(closing(SeenIdns()))
        for _, batch in stack.enter_context(closing(results)):
            seen.warn_of_repeats(batch)
            yield batch
