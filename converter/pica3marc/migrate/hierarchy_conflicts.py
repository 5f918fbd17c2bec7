"""Warns where a migration leaves a volume with links that break a rule: sections 5 and 6 of the handbook.

Each link is kept, since only a cataloguer can tell which numbering holds.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from pica3marc.links.catalogue import Catalogue
from pica3marc.reporting.findings import Reporter, finding_about, ignore_finding
from pica3marc_mappings.dnb.record_types import is_old_data
from pica3marc_mappings.dnb.sort_keys import has_numbering
from pica3marc_mappings.model.record import Field, Record

from .blocks import SERIES_LINKS
from .migration import Migration, is_part, is_set, quote_fields

CACHED_SETS = 256

RecordLookup = Callable[[str], Record | None]
"""A function that returns the record with an IDN."""


class _Conflict(NamedTuple):
    kind: str
    """The key by which a conflict after the migration is recognised as one that was there before."""
    link: Field
    advice: str


class ConflictWatcher(Migration):
    """Applies a migration, and reports the conflicts that a part has afterwards and did not have before.

    The migration must give the same result each time it gets a record, so it cannot be `split`, which counts up IDNs.
    """

    def __init__(self, migration: Migration, catalogue: Catalogue) -> None:
        self._migration = migration
        self._catalogue = catalogue
        self._migrated = lru_cache(maxsize=CACHED_SETS)(self._migrate_quietly)

    def close(self) -> None:
        self._migration.close()

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        results = self._migration.apply(record, report)
        if not results or not is_part(record.type):
            return results
        (part,) = results
        known = {conflict.kind for conflict in _find_conflicts(record, self._catalogue.get)}
        for conflict in _find_conflicts(part, self._migrated):
            if conflict.kind not in known:
                message = f"{conflict.advice}: {quote_fields([conflict.link])}"
                report(finding_about(part, conflict.link, "hierarchy-conflict", "warning", message))
        return results

    def _migrate_quietly(self, idn: str) -> Record | None:
        """Returns the record with this IDN as the migration leaves it."""
        record = self._catalogue.get(idn)
        results = self._migration.apply(record, ignore_finding) if record else []
        return results[0] if results else None


def _find_conflicts(part: Record, lookup: RecordLookup) -> Iterator[_Conflict]:
    yield from _find_unfit_links(part, lookup)
    if part.type[1:2] == "F":
        yield from _find_series_missing_in_set(part, lookup)


def _first_link(record: Record, tags: str) -> Field | None:
    return next((field for field in record.fields(tags) if field.link), None)


def _find_unfit_links(part: Record, lookup: RecordLookup) -> Iterator[_Conflict]:
    """Yields a conflict if the links to the nearer set and to the top set fit none of the link types."""
    nearer = _first_link(part, "4000 4140")
    top = _first_link(part, "4160")
    if not nearer or not top:
        return
    nearer_set = lookup(nearer.link)
    if nearer.link == top.link:
        advice = f"{nearer.pica3} leads to {top.link}, too; keep one link, with the correct numbering"
        yield _Conflict("one set twice", top, advice)
    elif nearer_set and is_set(nearer_set.type) and (nearer.pica3 == "4140" or not is_old_data(part.type)):
        advice = f"{nearer.pica3} leads to the top set {nearer.link}, and a volume has only one; keep one link"
        yield _Conflict("two top sets", top, advice)
    elif nearer_set and nearer_set.type[1:2] == "E" and top.get("l"):
        link_of_set = _first_link(nearer_set, "4160")
        if link_of_set and link_of_set.link == top.link and not link_of_set.get("l"):
            advice = f"add ` ; ...` to 4160 of {nearer.link}, since its volume is numbered in that set"
            yield _Conflict("no special numbering", top, advice)


def _find_series_missing_in_set(volume: Record, lookup: RecordLookup) -> Iterator[_Conflict]:
    """Yields a conflict for each series in which a volume is numbered, and which none of its sets has."""
    numbered = {link.link: link for link in volume.fields(SERIES_LINKS) if link.link and has_numbering(link)}
    if not numbered:
        return
    links_upwards = [link for link in volume.fields("4140") + volume.fields("4160") if link.link]
    sets = [whole for link in links_upwards if (whole := lookup(link.link))]
    if not sets or sets[0].type[1:2] not in ("c", "E"):
        return
    series_of_sets = {link.link for whole in sets for link in whole.fields(SERIES_LINKS)}
    for idn, link in numbered.items():
        if idn not in series_of_sets:
            advice = f"add the series `!{idn}! ; ...` to the set {sets[0].idn}, since this volume is numbered in it"
            yield _Conflict(f"series {idn}", link, advice)
