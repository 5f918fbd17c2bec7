"""Reads the owners of all items in the index, so that `--library` knows which codes mean one library."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from pica3marc.dialects.site_mapping import Site
from pica3marc.items.libraries import owners_in
from pica3marc.items.site_codes import normalize_library_code
from pica3marc.items.ties import Ties
from pica3marc.links.catalogue import parse_quietly
from pica3marc.links.index import Index
from pica3marc.parallel.workers import map_in_order
from pica3marc_mappings.tables.items import Owner

from .settings import Settings


def with_wanted_owners(settings: Settings, index: Index, jobs: int | None) -> Settings:
    """Returns the settings with the owners that the input ties to `--library`. Without it, nothing is read."""
    if not settings.library:
        return settings
    owners: set[Owner] = set()
    with closing(map_in_order(partial(_start_worker, settings.site, index.path), index.batches(), jobs)) as results:
        for _, owners_of_batch in results:
            owners |= owners_of_batch
    wanted_codes = set(map(normalize_library_code, settings.library))
    return replace(settings, wanted_owners=Ties(owners).wanted_owners(wanted_codes))


@contextmanager
def _start_worker(site: Site, index_path: Path) -> Iterator[Callable[[range], set[Owner]]]:
    """Opens the index in this process, and gives the function that returns the owners in a batch."""
    dialect = site.dialect
    with closing(Index(index_path, dialect)) as index:

        def owners_at(positions: range) -> set[Owner]:
            owners: set[Owner] = set()
            for frame in index.frames(positions):
                if record := parse_quietly(frame, index.parser):
                    owners |= owners_in(record, dialect.items.owner_of)
            return owners

        yield owners_at
