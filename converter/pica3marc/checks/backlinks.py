"""What the target of a link in 4241-4245 says in return."""

from collections import defaultdict
from functools import lru_cache

from pica3marc.links.catalogue import Catalogue
from pica3marc_mappings.model.record import Field

COUNTERPART_TAGS = {"4241": "4242", "4242": "4241", "4243": "4243", "4244": "4244", "4245": "4245"}
CACHED_TARGETS = 256


class Backlinks:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        # A title that thousands link to is searched once, not once for each of them.
        self._links_of = lru_cache(maxsize=CACHED_TARGETS)(self._by_tag_and_target)

    def of(self, link: Field, idn: str) -> list[Field]:
        """The fields by which the target of a link leads back to the record with this IDN."""
        return self._links_of(link.link).get((COUNTERPART_TAGS[link.pica3], idn), [])

    def _by_tag_and_target(self, idn: str) -> dict[tuple[str, str], list[Field]]:
        links = defaultdict(list)
        for field in self._catalogue.get(idn) or ():
            if field.link:
                links[field.pica3, field.link].append(field)
        return links
