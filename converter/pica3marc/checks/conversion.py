"""What reading and converting a record have to say. `check` runs both, so it knows all that `convert` warns of."""

from collections import Counter
from collections.abc import Iterable, Iterator

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.index import Index
from pica3marc.parallel.batches import Batch
from pica3marc.pipeline.record_steps import step_to_bytes
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Finding, Rejected
from pica3marc_mappings.model.record import Record


class TrialConversion:
    def __init__(self, site: Site, index: Index) -> None:
        # ISO 2709 is the format with limits.
        self._encode = step_to_bytes(Settings(site=site), index, output_format="marc", keeps_ledger=False)

    def findings(self, record: Record) -> list[Finding]:
        """The warnings and errors."""
        batch: Batch[bytes] = Batch()
        try:
            self._encode(record, batch)
        except Rejected as rejection:
            batch.report(rejection.finding)
        return [finding for finding in batch.findings if finding.level != "info"]


def not_yet_told(findings: Iterable[Finding], told: list[Finding]) -> Iterator[Finding]:
    """Without those that a rule of the same name gave at the same place, or anywhere if they name no field.

    They are counted, since in PICA+ all fields of a record stand on one line.
    """
    rules = {finding.rule for finding in told}
    places = Counter((finding.rule, finding.line, finding.tag) for finding in told)
    for finding in findings:
        place = finding.rule, finding.line, finding.tag
        if places[place]:
            places[place] -= 1
        elif finding.tag or finding.rule not in rules:
            yield finding
