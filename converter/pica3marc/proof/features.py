"""The things of which the proof sheet wants an example."""

from typing import Literal, NamedTuple

from pica3marc.reporting.ledger import FateName


class Feature(NamedTuple):
    kind: Literal["type", "tag", "finding"] | FateName
    name: str
    """A record type, a tag, or a level with a rule."""

    @classmethod
    def of_finding(cls, level: str, rule: str) -> "Feature":
        """One rule may warn of one record and reject another."""
        return cls("finding", f"{level} {rule}")

    @property
    def is_promised(self) -> bool:
        """These come first. An example of each fate of a tag is shown if there is room."""
        return self.kind in ("type", "tag", "finding")
