"""Every subfield that is read is mapped, declared internal, or counted here."""

from collections import Counter
from collections.abc import Iterator

from .findings import Finding


class Ledger:
    __slots__ = ("read", "unmapped")

    def __init__(self) -> None:
        self.read = 0
        """The record's own subfields: what a dump repeats of linked records does not count."""
        self.unmapped: Counter[tuple[str, str]] = Counter()
        """By tag and code."""

    def add(self, other: "Ledger") -> None:
        self.read += other.read
        self.unmapped.update(other.unmapped)

    def by_tag(self) -> Counter[str]:
        totals: Counter[str] = Counter()
        for (tag, _), count in sorted(self.unmapped.items()):
            totals[tag] += count
        return totals

    def findings(self) -> Iterator[Finding]:
        for tag in self.by_tag():
            counts = ", ".join(
                f"{count} of ${code}" for (of, code), count in sorted(self.unmapped.items()) if of == tag
            )
            yield Finding("unmapped", "info", "", 0, "", tag, f"no rule maps these subfields: {counts}")
