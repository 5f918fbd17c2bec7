"""Makes the proof sheet: converts the whole export, chooses the examples, and writes the page."""

import hashlib
import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from string import Template
from typing import IO, NamedTuple

from pica3marc.items.summary import ItemSummary
from pica3marc.links.index import Index
from pica3marc.parallel.batches import Batch
from pica3marc.parallel.workers import map_in_order
from pica3marc.pipeline.selection import Selection
from pica3marc.pipeline.stages import RunChecks
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import markup, read_asset, read_template, shared_style

from .choose_examples import choose_positions, further_idns, requested_positions
from .coverage import Coverage
from .examples import ProofSettings, open_example_maker
from .export_statistics import BatchStatistics, ExportStatistics, summarize_batch
from .extra_findings import FindingsWithoutRecord, LateFindings, position_of
from .features import Feature
from .link_targets import targets_among
from .overview import Overview, RunTotals
from .record_view import RecordDrawer, RecordView
from .sign_off import RunFacts, script_texts

RECORDS_IN_A_BATCH = 4
CHUNK_BYTES = 1024 * 1024


class _RecordToDraw(NamedTuple):
    position: int
    late_findings: list[Finding]


class ProofSheet:
    """The sheet for one export. Call `convert_export`, then `choose_records`, and then `draw_page`."""

    def __init__(
        self, index: Index, proof: ProofSettings, without_record: FindingsWithoutRecord, jobs: int | None
    ) -> None:
        self._index = index
        self._proof = proof
        self._without_record = without_record
        self._jobs = jobs
        self._statistics = ExportStatistics()
        self._late_findings = LateFindings()
        self._anchors: dict[Feature, str] = {}

    def close(self) -> None:
        self._late_findings.close()

    def convert_export(self, item_summary: ItemSummary) -> Generator[Batch[bytes], None, None]:
        """Converts and counts all records. Yields the findings, rejects, items and ledger that `convert` would give."""
        results = map_in_order(partial(_start_counting_worker, self._proof), self._index.batches(), self._jobs)
        with closing(results), closing(RunChecks(self._proof.settings, item_summary)) as run_checks:
            batches = self._collect_statistics(result for _, result in results)
            yield from run_checks.check(batches, self._without_record.report)

    def _collect_statistics(self, results: Iterable[BatchStatistics]) -> Iterator[Batch[bytes]]:
        """Adds up the results and yields their batches. It keeps the findings that the run's checks add to these."""
        for result in results:
            self._statistics.add(result.statistics)
            for finding in result.findings_between_records:
                self._without_record.keep(finding)
            count_before_checks = len(result.batch.findings)
            yield result.batch
            for finding in result.batch.findings[count_before_checks:]:
                if self._proof.policy.drops(finding):
                    continue
                if position := position_of(finding, result.record_starts):
                    self._late_findings.add(position, finding)
                    self._statistics.add_late_finding(position, finding)
                else:
                    self._without_record.keep(finding)

    def choose_records(self, selection: Selection) -> list[int]:
        """Returns the positions of the records to show: those asked for, or else those that stand for the export."""
        if selection.where or selection.only or selection.limit:
            return requested_positions(selection, self._index, self._without_record.report)
        return choose_positions(self._statistics, self._index)

    def coverage(self) -> Coverage:
        """Returns what the records show and what they lack. Call it when the page is drawn."""
        return Coverage(self._statistics, self._anchors)

    def draw_page(
        self, positions: Sequence[int], facts: RunFacts, totals: RunTotals, progress: Callable[[int], None]
    ) -> Generator[bytes, None, None]:
        """Yields the page in chunks. `progress` gets the count of the records that are drawn."""
        top, _, bottom = read_template(__package__, "assets/sheet.html").partition("$records")
        # The top links to the records, so these are drawn first, and wait on disk.
        with tempfile.TemporaryFile() as records_file:
            self._write_records(positions, records_file, progress)
            sections = self._sections(len(positions), facts, totals)
            # The browser stores the marks under this digest, so they show on no sheet that differs in anything.
            digest = hashlib.sha256(repr(sections).encode())
            yield Template(top).substitute(sections).encode()
            records_file.seek(0)
            while chunk := records_file.read(CHUNK_BYTES):
                digest.update(chunk)
                yield chunk
        yield Template(bottom).substitute(sections, sheet_id=digest.hexdigest()).encode()

    def _write_records(self, positions: Sequence[int], file: IO[bytes], progress: Callable[[int], None]) -> None:
        """Traces and draws the records, and notes where each feature is first seen."""
        worker = partial(_start_drawing_worker, self._proof, targets_among(positions, self._index))
        with closing(map_in_order(worker, self._drawing_batches(positions), self._jobs)) as results:
            views = (view for _, views_of_batch in results for view in views_of_batch)
            for done, view in enumerate(views, 1):
                file.write(view.html.encode())
                for feature, anchor in view.anchors.items():
                    self._anchors.setdefault(feature, anchor)
                progress(done)

    def _drawing_batches(self, positions: Sequence[int]) -> Iterator[list[_RecordToDraw]]:
        for start in range(0, len(positions), RECORDS_IN_A_BATCH):
            batch = positions[start : start + RECORDS_IN_A_BATCH]
            yield [_RecordToDraw(position, self._late_findings.at(position)) for position in batch]

    def _sections(self, shown: int, facts: RunFacts, totals: RunTotals) -> dict[str, str]:
        """Returns the HTML for the placeholders of the template."""
        directory = self._proof.settings.site.dialect.directory
        overview = Overview(totals, self._without_record, self._statistics, self._anchors, directory)
        coverage = self.coverage()
        return {
            "style": shared_style() + read_asset(__package__, "assets/sheet.css"),
            "about": facts.draw_phrases(),
            "figures": overview.draw_figures(),
            "coverage": markup(coverage.summary(shown, totals.read)),
            "gaps": coverage.draw_gaps(further_idns(coverage.missing, self._statistics, self._index)),
            "types": overview.draw_types(),
            "findings": overview.draw_findings(),
            "ledger": overview.draw_ledger(),
            "mapping": facts.draw_mapping(),
            "texts": script_texts(shown),
            "script": read_asset(__package__, "assets/sheet.js"),
        }


@contextmanager
def _start_counting_worker(proof: ProofSettings) -> Iterator[Callable[[range], BatchStatistics]]:
    with open_example_maker(proof) as maker:
        yield lambda positions: summarize_batch(maker.convert(positions))


@contextmanager
def _start_drawing_worker(
    proof: ProofSettings, shown_positions: Mapping[str, int]
) -> Iterator[Callable[[Sequence[_RecordToDraw]], list[RecordView]]]:
    drawer = RecordDrawer(proof.settings.site.dialect, shown_positions)
    with open_example_maker(proof) as maker:
        yield lambda batch: [drawer.draw(maker.make_example(record.position, record.late_findings)) for record in batch]
