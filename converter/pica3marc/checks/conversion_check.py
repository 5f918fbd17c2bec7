"""Converts a record and throws the MARC away, so that `check` finds all that `convert` warns of."""

from collections import Counter
from collections.abc import Iterable, Iterator

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.index import Index
from pica3marc.parallel.batches import Batch
from pica3marc.pipeline.record_steps import step_to_bytes
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Finding, Rejected
from pica3marc_mappings.model.record import Record


class ConversionCheck:
    """A conversion with the default settings, of which only the findings are kept."""

    def __init__(self, site: Site, index: Index) -> None:
        # ISO 2709 is the format with limits.
        self._encode = step_to_bytes(Settings(site=site), index, output_format="marc", keeps_ledger=False)

    def findings(self, record: Record) -> list[Finding]:
        """Converts a record, and returns the warnings and errors."""
        batch: Batch[bytes] = Batch()
        try:
            self._encode(record, batch)
        except Rejected as rejection:
            batch.report(rejection.finding)
        return [finding for finding in batch.findings if finding.level != "info"]


def drop_repeated_findings(findings: Iterable[Finding], reported: list[Finding]) -> Iterator[Finding]:
    """Yields the findings that do not repeat one of those `reported`.

    A finding repeats one with the same name, line and tag. If it names no field, the same name is enough.
    """
    reported_rules = {finding.rule for finding in reported}
    # They are counted, since in PICA+ all fields of a record stand on one line.
    unmatched = Counter((finding.rule, finding.line, finding.tag) for finding in reported)
    for finding in findings:
        key = (finding.rule, finding.line, finding.tag)
        if unmatched[key]:
            unmatched[key] -= 1
        elif finding.tag or finding.rule not in reported_rules:
            yield finding
