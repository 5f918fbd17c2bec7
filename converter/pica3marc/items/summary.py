"""Counts what a run did with items, for its summary: the owners that `--library` kept and left out, and codes."""

from collections import Counter
from collections.abc import Iterator, Sequence

from pica3marc.dialects.site_mapping import Site
from pica3marc.reporting.findings import Finding, escape_controls, excerpt
from pica3marc_mappings.tables.items import Owner

from .exporter import ExportedItems
from .site_codes import normalize_library_code
from .ties import Ties, matching_codes
from .unlisted_codes import UnlistedCodes

MOST_OWNERS_NAMED = 10


class ItemSummary:
    """The counts of a whole run. They grow with the number of libraries and codes, and not with that of items."""

    def __init__(self, site: Site) -> None:
        self.unlisted = UnlistedCodes(site)
        self._kept: Counter[Owner] = Counter()
        self._left_out: Counter[Owner] = Counter()

    def add(self, exported: ExportedItems) -> None:
        """Adds the items of one record to the counts."""
        self.unlisted.add(exported.unlisted)
        for owner, count, is_kept in exported.owners:
            counts = self._kept if is_kept else self._left_out
            counts[owner] += count

    def findings(self, libraries: Sequence[str]) -> Iterator[Finding]:
        """Yields the findings for the end of the run. Each code of `libraries` is expected to have an item."""
        for code in dict.fromkeys(libraries):
            if not any(matching_codes(owner, {normalize_library_code(code)}) for owner in self._kept):
                message = f"no item of these records belongs to the library {code}; if they have no ISILs, try its ILN"
                yield Finding("library-not-found", "warning", "", 0, "", "", message)
        yield from self._findings_on_items_left_out()
        yield from self.unlisted.findings()

    def _findings_on_items_left_out(self) -> Iterator[Finding]:
        """Yields a finding for each owner whose items were left out. It is a warning if they may be wanted."""
        ties = Ties([*self._kept, *self._left_out])
        doubtful = {
            _name_of(owner) for owner in self._left_out if owner in self._kept or ties.may_be_one_of(owner, self._kept)
        }
        for name, count in _counts_by_name(self._left_out):
            message = f"--library leaves out {_items(count)} of {excerpt(name)}"
            if name in doubtful:
                message += ", but other items have this code beside yours; if these are yours too, add it to --library"
            yield Finding("items-left-out", "warning" if name in doubtful else "info", "", 0, "", "", message)

    def lines_on_libraries(self) -> Iterator[str]:
        """Yields the lines of the summary that say whose items `--library` kept and left out."""
        for counts, outcome in ((self._kept, "kept"), (self._left_out, "left out")):
            if not counts:
                continue
            by_name = _counts_by_name(counts)
            listing = ", ".join(f"{count:,} of {name}" for name, count in by_name[:MOST_OWNERS_NAMED])
            if others := by_name[MOST_OWNERS_NAMED:]:
                listing += f", {sum(count for _, count in others):,} of others"
            yield escape_controls(f"{_items(counts.total())} {outcome} by --library: {listing}")


def _name_of(owner: Owner) -> str:
    """Returns the most exact code of an owner that a user would know, in a form that `--library` takes."""
    return owner.isil or owner.name or next(iter(owner.codes), "an unknown library")


def _counts_by_name(counts: Counter[Owner]) -> list[tuple[str, int]]:
    """Returns the name of each owner with its count, the highest first."""
    by_name: Counter[str] = Counter()
    for owner, count in counts.items():
        by_name[_name_of(owner)] += count
    return sorted(by_name.items(), key=lambda entry: (-entry[1], entry[0]))


def _items(count: int) -> str:
    return "1 item" if count == 1 else f"{count:,} items"
