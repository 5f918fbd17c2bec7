"""The things of which the proof sheet wants an example."""

from typing import Literal, NamedTuple

from ..ledger import Fate


class Feature(NamedTuple):
    kind: Literal["type", "tag", "finding"] | Fate
    name: str
    """A record type, a rule or a tag."""

    @property
    def is_promised(self) -> bool:
        """These come first. An example of each fate of a tag is shown if there is room."""
        return self.kind in ("type", "tag", "finding")
