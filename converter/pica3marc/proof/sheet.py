"""Makes the proof sheet: the survey of the whole export, then the page."""

import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from string import Template
from typing import IO

from ..checks.glossary import meanings
from ..links.duplicates import SeenIdns
from ..links.index import Index
from ..pages import asset, shared_style
from ..pages.markup import Html, element, markup, separated
from ..pica.batches import Batch
from ..workers import in_order
from .cards import Card, CardMaker
from .choice import chosen
from .examples import Job, examiner
from .features import Feature
from .overview import Overview, Totals
from .survey import Survey, surveyed

RECORDS_IN_A_BATCH = 4
CHUNK_BYTES = 1 << 20


class Sheet:
    def __init__(self, index: Index, job: Job, jobs: int | None) -> None:
        self._index = index
        self._job = job
        self._jobs = jobs
        self.survey = Survey()
        self._anchors: dict[Feature, str] = {}

    def surveying(self) -> Generator[Batch[bytes], None, None]:
        """The findings, rejects and ledger that `convert` would give."""
        results = in_order(partial(_surveyor, self._job), self._index.batches(), self._jobs)
        with closing(results), closing(SeenIdns()) as seen:
            for _, (batch, survey) in results:
                seen.warn_of_repeats(batch)
                self.survey.add(survey)
                yield batch

    def examples(self) -> list[int]:
        """The positions of the records that stand for the surveyed ones."""
        return chosen(self.survey.best, self._index)

    def without_example(self) -> list[Feature]:
        """The record types, tags and kinds of finding that the page does not show."""
        return sorted(feature for feature in self.survey.best if feature.is_promised and feature not in self._anchors)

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
        shown_records = {self._idn_at(position): position for position in reversed(positions)}
        batches = (positions[n : n + RECORDS_IN_A_BATCH] for n in range(0, len(positions), RECORDS_IN_A_BATCH))
        with closing(in_order(partial(_card_maker, self._job, shown_records), batches, self._jobs)) as results:
            for done, card in enumerate((card for _, cards in results for card in cards), 1):
                file.write(card.html.encode())
                self._anchors = card.anchors | self._anchors
                progress(done)

    def _idn_at(self, position: int) -> str:
        return self._index.parser.skim(next(self._index.frames(range(position, position + 1)))).idn

    def _top(self, shown: int, about: Iterable[str], totals: Totals) -> dict[str, str]:
        overview = Overview(totals, self.survey, self._anchors, self._job.settings.site.dialect.directory)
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
        text = f"The counts are those of the whole export. Shown below: {shown:,} of its {read:,} records. "
        if not (missing := len(self.without_example())):
            return markup(f"{text}Between them they have every record type, tag and kind of finding in it.")
        lack = f"They lack {missing:,} of its record types, tags and kinds of finding: those without a link."
        return markup([text, element("span.warning", lack)])


@contextmanager
def _surveyor(job: Job) -> Iterator[Callable[[range], tuple[Batch[bytes], Survey]]]:
    with examiner(job) as records:
        yield lambda positions: surveyed(records.trials(positions))


@contextmanager
def _card_maker(job: Job, shown_records: Mapping[str, int]) -> Iterator[Callable[[Sequence[int]], list[Card]]]:
    maker = CardMaker(job.settings.site.dialect, shown_records)
    with examiner(job) as records:
        yield lambda positions: [maker.card(records.example(position)) for position in positions]
