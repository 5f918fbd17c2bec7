"""Makes the proof sheet: the survey of the whole export, then the page."""

import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from string import Template
from typing import IO

from pica3marc.checks.rules import meanings
from pica3marc.items.site_codes import UnlistedCodes
from pica3marc.links.index import Index
from pica3marc.parallel.batches import Batch
from pica3marc.parallel.workers import map_in_order
from pica3marc.pipeline.selection import Selection
from pica3marc.pipeline.stages import RunChecks
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import Html, asset, element, markup, separated, shared_style

from .choice import chosen, listed
from .examples import Job, examiner
from .features import Feature
from .late_findings import LateFindings, position_of
from .linked import targets_among
from .overview import Overview, Totals
from .record_view import Card, CardMaker
from .remarks import Remarks
from .survey import Survey, Surveyed, surveyed

RECORDS_IN_A_BATCH = 4
CHUNK_BYTES = 1 << 20

Wanted = Sequence[tuple[int, list[Finding]]]
"""The positions of some records, each with its late findings."""


class Sheet:
    def __init__(self, index: Index, job: Job, remarks: Remarks, jobs: int | None) -> None:
        self._index = index
        self._job = job
        self._remarks = remarks
        self._jobs = jobs
        self._survey = Survey()
        self._late = LateFindings()
        self._anchors: dict[Feature, str] = {}

    def close(self) -> None:
        self._late.close()

    def surveying(self, unlisted: UnlistedCodes) -> Generator[Batch[bytes], None, None]:
        """The findings, rejects, items and ledger that `convert` would give."""
        results = map_in_order(partial(_surveyor, self._job), self._index.batches(), self._jobs)
        with closing(results), closing(RunChecks(self._job.settings, unlisted)) as run_checks:
            batches = (batch for _, result in results for batch in self._taken(result))
            yield from run_checks.check(batches, self._remarks.report)

    def _taken(self, result: Surveyed) -> Iterator[Batch[bytes]]:
        """Hands the batch on, and then keeps the findings that it has gained on its way."""
        self._survey.add(result.survey)
        for finding in result.between_records:
            self._remarks.keep(finding)
        known = len(result.batch.findings)
        yield result.batch
        for finding in result.batch.findings[known:]:
            if position := position_of(finding, result.starts):
                self._late.add(position, finding)
                self._survey.add_finding(position, finding)
            else:
                self._remarks.keep(finding)

    def examples(self, selection: Selection) -> list[int]:
        """The positions of the records to show: those asked for, or else those that stand for the surveyed ones."""
        if selection.only or selection.limit:
            return listed(selection, self._index, self._remarks.report)
        return chosen(self._survey.best, self._index)

    def without_example(self) -> list[Feature]:
        """The record types, tags and kinds of finding that the page does not show."""
        return sorted(feature for feature in self._survey.best if feature.is_promised and feature not in self._anchors)

    def page(
        self, positions: Sequence[int], about: Iterable[str], totals: Totals, progress: Callable[[int], None]
    ) -> Generator[bytes, None, None]:
        # The top leads to the cards, so they are made first, and wait on disk.
        with tempfile.TemporaryFile() as cards:
            self._write_cards(positions, cards, progress)
            top, _, bottom = asset(__package__, "sheet.html").partition("$cards")
            yield Template(top).substitute(self._top(len(positions), about, totals)).encode()
            cards.seek(0)
            yield from iter(partial(cards.read, CHUNK_BYTES), b"")
        yield Template(bottom).substitute(script=asset(__package__, "sheet.js")).encode()

    def _write_cards(self, positions: Sequence[int], file: IO[bytes], progress: Callable[[int], None]) -> None:
        shown_records = targets_among(positions, self._index)
        batches = (
            [(position, self._late.at(position)) for position in positions[start : start + RECORDS_IN_A_BATCH]]
            for start in range(0, len(positions), RECORDS_IN_A_BATCH)
        )
        with closing(map_in_order(partial(_card_maker, self._job, shown_records), batches, self._jobs)) as results:
            for done, card in enumerate((card for _, cards in results for card in cards), 1):
                file.write(card.html.encode())
                self._anchors = card.anchors | self._anchors
                progress(done)

    def _top(self, shown: int, about: Iterable[str], totals: Totals) -> dict[str, str]:
        directory = self._job.settings.site.dialect.directory
        overview = Overview(totals, self._remarks, self._survey, self._anchors, directory)
        return {
            "style": shared_style() + asset(__package__, "sheet.css"),
            "about": separated(" · ", (element("bdi", fact) for fact in about)),
            "figures": overview.figures(),
            "coverage": self._coverage(shown, totals.read),
            "types": overview.types(),
            "findings": overview.findings(meanings()),
            "ledger": overview.ledger(),
        }

    def _coverage(self, shown: int, read: int) -> Html:
        text = f"The counts are those of the whole export. Records shown below: {shown:,} of {read:,}. "
        if missing := len(self.without_example()):
            lack = f"They lack {missing:,} of the record types, tags and kinds of finding, whose rows lead nowhere."
            return markup([text, element("span.warning", lack)])
        return markup([text, "Each record type, tag and kind of finding leads to an example." if shown else ""])


@contextmanager
def _surveyor(job: Job) -> Iterator[Callable[[range], Surveyed]]:
    with examiner(job) as records:
        yield lambda positions: surveyed(records.trials(positions))


@contextmanager
def _card_maker(job: Job, shown_records: Mapping[str, int]) -> Iterator[Callable[[Wanted], list[Card]]]:
    maker = CardMaker(job.settings.site.dialect, shown_records)
    with examiner(job) as records:
        yield lambda wanted: [maker.card(records.example(position, late)) for position, late in wanted]
