"""What reading and converting a record have to say. `check` runs both, so it knows all that `convert` warns of."""

from collections import Counter
from collections.abc import Iterable, Iterator

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.index import Index
from pica3marc.parallel.batches import Batch
from pica3marc.parallel.lockstep import Stages
from pica3marc.pipeline.settings import Settings
from pica3marc.pipeline.stages import encoder_in_stages
from pica3marc.reporting.findings import Finding, Rejected
from pica3marc_mappings.model.record import Record

# The names that `--ignore` accepts beside those of the rules. A test holds them against the source.
CONVERSION_RULES = frozenset(
    """authority-record bad-line bad-record cell-escaped code-unlisted context-unused control-character cut-off
    deleted-header department-kept download-warning encoding field-repeated field-syntax idn-missing idn-not-found
    input-incomplete input-too-long item-boundary item-owner-unknown item-repeated library-not-found link-ambiguous
    link-broken link-redirected not-moved other-dialect record-boundary rule-failed title-missing too-long type-missing
    unknown-tag value-invalid value-repaired value-too-long wrapped-line""".split()
)


class TrialConversion:
    def __init__(self, site: Site, index: Index) -> None:
        # ISO 2709 is the format with limits.
        self._encode = encoder_in_stages(Settings(site=site), "marc", index, keeps_ledger=False)

    def findings(self, record: Record) -> Stages[list[Finding]]:
        """The warnings and errors."""
        batch: Batch[bytes] = Batch()
        try:
            yield from self._encode(record, batch)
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
