"""Names the features of a record: the things of which the proof sheet wants to show an example."""

from typing import Literal, NamedTuple

from pica3marc.marc.audit.fates import ledger_tag
from pica3marc.reporting.assumptions import assumption_in
from pica3marc.reporting.ledger import FateName

from .conversion import FrameConversion

FeatureKind = Literal["type", "tag", "finding", "assumption"] | FateName

REQUIRED_KINDS: tuple[FeatureKind, ...] = ("finding", "unmapped", "type", "tag", "assumption")
"""The kinds of feature that the sheet must show, or else list as missing. The most important is first."""


class Feature(NamedTuple):
    """A record type, a tag, a kind of finding or of assumption, or a fate that a subfield of some tag has."""

    kind: FeatureKind
    name: str
    """The first two letters of the type, the tag, the level and rule of the finding, or the assumption's wording."""

    @classmethod
    def of_finding(cls, level: str, rule: str) -> "Feature":
        """Returns the feature for a finding. The level counts, since a rule may warn or reject."""
        return cls("finding", f"{level} {rule}")

    @property
    def is_required(self) -> bool:
        """Whether the sheet must say so if it has no example. The other fates of a tag get one if there is room."""
        return self.kind in REQUIRED_KINDS

    @property
    def is_error(self) -> bool:
        """Whether it is a finding with the level error."""
        return self.kind == "finding" and self.name.startswith("error ")

    @property
    def is_finding_or_loss(self) -> bool:
        return self.kind in ("finding", "unmapped")


def features_of(conversion: FrameConversion) -> frozenset[Feature]:
    """Returns the features of a record. A rejected record has only those of its findings."""
    features = {Feature.of_finding(finding.level, finding.rule) for finding in conversion.batch.findings}
    if conversion.record and not conversion.is_rejected:
        assumptions = filter(None, map(assumption_in, conversion.batch.findings))
        features.update(Feature("assumption", str(assumption)) for assumption in assumptions)
        features.add(Feature("type", conversion.record.type[:2]))
        features.update(Feature("tag", ledger_tag(field)) for field in conversion.record)
        features.update(Feature(row.fate, row.tag) for row in conversion.batch.ledger.counts)
    return frozenset(features)
