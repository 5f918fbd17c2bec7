"""Converts the whole export, counts what is in it, and keeps the best example of each feature."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from pica3marc.marc.audit.fates import ledger_tag
from pica3marc.parallel.batches import Batch
from pica3marc.reporting.findings import Finding

from .features import Feature
from .late_findings import Start
from .trial import Trial

# A longer record is taken only where no other will do.
HANDY_LINES = 80


class Candidate(NamedTuple):
    position: int
    features: frozenset[Feature]
    is_handy: bool

    @property
    def merit(self) -> tuple[bool, int, int]:
        return self.is_handy, len(self.features), -self.position


def features_of(trial: Trial) -> frozenset[Feature]:
    features = {Feature.of_finding(finding.level, finding.rule) for finding in trial.batch.findings}
    if trial.record and not trial.is_rejected:
        features.add(Feature("type", trial.record.type))
        features.update(Feature("tag", ledger_tag(field)) for field in trial.record)
        features.update(Feature(row.fate, row.tag) for row in trial.batch.ledger.counts)
    return frozenset(features)


@dataclass(slots=True)
class Survey:
    """Its size depends on the number of features, not on that of the records."""

    best: dict[Feature, Candidate] = field(default_factory=dict)
    records_with: Counter[Feature] = field(default_factory=Counter)
    written: int = 0

    def add_record(self, trial: Trial) -> None:
        features = features_of(trial)
        is_handy = not trial.record or len(trial.record.fields()) <= HANDY_LINES
        self._offer(Candidate(trial.position, features, is_handy), features)
        self.records_with.update(features)
        self.written += len(trial.batch.results)

    def add_finding(self, position: int, finding: Finding) -> None:
        feature = Feature.of_finding(finding.level, finding.rule)
        self._offer(Candidate(position, frozenset([feature]), is_handy=True), [feature])

    def add(self, other: "Survey") -> None:
        for feature, candidate in other.best.items():
            self._offer(candidate, [feature])
        self.records_with.update(other.records_with)
        self.written += other.written

    def _offer(self, candidate: Candidate, features: Iterable[Feature]) -> None:
        merit = candidate.merit
        for feature in features:
            if feature not in self.best or self.best[feature].merit < merit:
                self.best[feature] = candidate


class Surveyed(NamedTuple):
    batch: Batch[bytes]
    """That of `convert`, less the records."""
    survey: Survey
    starts: list[Start]
    between_records: list[Finding]


def surveyed(trials: Iterable[Trial]) -> Surveyed:
    total: Batch[bytes] = Batch()
    result = Surveyed(total, Survey(), [], [])
    for trial in trials:
        total.extend(trial.batch)
        if trial.is_a_record:
            result.survey.add_record(trial)
        else:
            result.between_records.extend(trial.batch.findings)
        if record := trial.record:
            result.starts.append(Start(record.idn, record.file, record.line, trial.position))
    total.results.clear()
    return result
