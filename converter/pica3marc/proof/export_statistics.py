"""Counts the features of a whole export, and keeps the best example of each."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from pica3marc.parallel.batches import Batch
from pica3marc.reporting.findings import Finding

from .conversion import FrameConversion
from .extra_findings import RecordStart
from .features import Feature, features_of

# A longer record is taken only where no other will do.
MOST_LINES_OF_A_SHORT_RECORD = 80


class ExampleCandidate(NamedTuple):
    """A record that the sheet could show."""

    position: int
    features: frozenset[Feature]
    is_short: bool

    @property
    def score(self) -> tuple[bool, int, int]:
        """Higher is better: a short record wins, then the one with more features, then the earlier one."""
        return self.is_short, len(self.features), -self.position


class _ExampleKey(NamedTuple):
    """What the statistics keep one best example for: a feature, or a feature within one record type."""

    feature: Feature
    record_type: str = ""
    """Set only for a finding or a loss. So the sheet can choose one record that shows both it and a rare type."""

    @classmethod
    def of(cls, feature: Feature, record_type: str) -> "_ExampleKey":
        """Returns the key for a feature that is found in a record of this type."""
        return cls(feature, record_type) if feature.is_finding_or_loss else cls(feature)


@dataclass(slots=True)
class ExportStatistics:
    """What some records have in them. Its size depends on the number of features, not on that of the records."""

    best_examples: dict[_ExampleKey, ExampleCandidate] = field(default_factory=dict)
    record_counts: Counter[Feature] = field(default_factory=Counter)
    written: int = 0
    """The number of MARC records."""

    def add_record(self, conversion: FrameConversion) -> None:
        features = features_of(conversion)
        is_short = not conversion.record or len(conversion.record.fields()) <= MOST_LINES_OF_A_SHORT_RECORD
        record_type = next((feature.name for feature in features if feature.kind == "type"), "")
        keys = (_ExampleKey.of(feature, record_type) for feature in features)
        self._keep_if_better(ExampleCandidate(conversion.position, features, is_short), keys)
        self.record_counts.update(features)
        self.written += len(conversion.batch.results)

    def add_late_finding(self, position: int, finding: Finding) -> None:
        """Makes a record a candidate for a finding that came after its conversion."""
        feature = Feature.of_finding(finding.level, finding.rule)
        self._keep_if_better(ExampleCandidate(position, frozenset([feature]), is_short=True), [_ExampleKey(feature)])

    def add(self, other: "ExportStatistics") -> None:
        """Adds the statistics of other records."""
        for key, candidate in other.best_examples.items():
            self._keep_if_better(candidate, [key])
        self.record_counts.update(other.record_counts)
        self.written += other.written

    def features(self) -> set[Feature]:
        """Returns every feature that one of the records has."""
        return {key.feature for key in self.best_examples}

    def most_common_first(self, features: Iterable[Feature]) -> list[Feature]:
        """Returns the features, sorted by the number of records that have them, and then by name."""
        return sorted(features, key=lambda feature: (-self.record_counts[feature], feature.name))

    def _keep_if_better(self, candidate: ExampleCandidate, keys: Iterable[_ExampleKey]) -> None:
        score = candidate.score
        for key in keys:
            best = self.best_examples.get(key)
            if best is None or best.score < score:
                self.best_examples[key] = candidate


class BatchStatistics(NamedTuple):
    """What a worker returns for a batch of frames."""

    batch: Batch[bytes]
    """The batch that `convert` would give, without the MARC records."""
    statistics: ExportStatistics
    record_starts: list[RecordStart]
    findings_between_records: list[Finding]


def summarize_batch(conversions: Iterable[FrameConversion]) -> BatchStatistics:
    summary = BatchStatistics(Batch(), ExportStatistics(), [], [])
    for conversion in conversions:
        summary.batch.extend(conversion.batch)
        if conversion.is_a_record:
            summary.statistics.add_record(conversion)
        else:
            summary.findings_between_records.extend(conversion.batch.findings)
        if record := conversion.record:
            summary.record_starts.append(RecordStart(record.idn, record.file, record.line, conversion.position))
    summary.batch.results.clear()
    return summary
