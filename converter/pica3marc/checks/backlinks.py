"""Finds the fields by which the target of a link in 4241-4245 links back."""

from collections import defaultdict
from functools import lru_cache

from pica3marc.links.catalogue import Catalogue
from pica3marc_mappings.model.record import Field

COUNTERPART_TAGS = {"4241": "4242", "4242": "4241", "4243": "4243", "4244": "4244", "4245": "4245"}
"""For the tag of a link, the tag of the link back."""
CACHED_TARGETS = 256


class Backlinks:
    """Looks up links back in the titles of a catalogue."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        # A title that thousands link to is searched once, not once for each of them.
        self._links_of = lru_cache(maxsize=CACHED_TARGETS)(self._collect_links)

    def of(self, link: Field, idn: str) -> list[Field]:
        """Returns the fields by which the target of a link leads back to the record with this IDN."""
        links_of_target = self._links_of(link.link)
        return links_of_target.get((COUNTERPART_TAGS[link.pica3], idn), [])

    def _collect_links(self, idn: str) -> dict[tuple[str, str], list[Field]]:
        """Returns the link fields of a title, by their tag and the IDN that they lead to."""
        links = defaultdict(list)
        for field in self._catalogue.get(idn) or ():
            if field.link:
                links[field.pica3, field.link].append(field)
        return links
