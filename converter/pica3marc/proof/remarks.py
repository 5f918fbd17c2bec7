"""Findings that no record can be the example of. The table of findings lists them instead."""

from collections import defaultdict

from pica3marc.reporting.findings import Finding, Reporter

from .features import Feature

MOST_REMARKS = 300


class Remarks:
    """Keeps the first of each kind."""

    def __init__(self, report: Reporter) -> None:
        self._report = report
        self.by_kind: dict[Feature, list[Finding]] = defaultdict(list)

    def report(self, finding: Finding) -> None:
        self._report(finding)
        self.keep(finding)

    def keep(self, finding: Finding) -> None:
        """For one that is reported by way of its batch."""
        kept = self.by_kind[Feature.of_finding(finding.level, finding.rule)]
        if len(kept) < MOST_REMARKS:
            kept.append(finding)
