"""Finds the fields by which the target of a link in 4241-4245 links back, and tells which titles need them."""

from collections import defaultdict
from functools import lru_cache

from pica3marc.links.catalogue import Catalogue
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.dnb.record_types import is_deletion, is_serial
from pica3marc_mappings.model.record import Field, Record

from .former_idns import FormerIdns

COUNTERPART_TAGS = {"4241": "4242", "4242": "4241", "4243": "4243", "4244": "4244", "4245": "4245"}
"""For the tag of a link, the tag of the link back."""
CACHED_TARGETS = 256

# A loose-leaf work has this code in 0600, or this term or a link to its GND record in 1131.
LOOSE_LEAF_CODE = "lo"
LOOSE_LEAF_TERM = "loseblattsammlung"
LOOSE_LEAF_IDN = "941475360"


class Backlinks:
    """Looks up links back in the titles of a catalogue. A link to a former IDN counts for the title that has it."""

    def __init__(self, catalogue: Catalogue, former_idns: FormerIdns) -> None:
        self._catalogue = catalogue
        self._former_idns = former_idns
        # A title that thousands link to is searched once, not once for each of them.
        self._links_of = lru_cache(maxsize=CACHED_TARGETS)(self._collect_links)

    def target(self, link: Field) -> Record | None:
        """Returns the title at hand that a link leads to, or the one that has taken its place."""
        return self._catalogue.get(self._former_idns.current(link.link))

    def of(self, link: Field, idn: str) -> list[Field]:
        """Returns the fields by which the target of a link leads back to the record with this IDN."""
        links_of_target = self._links_of(self._former_idns.current(link.link))
        return links_of_target.get((COUNTERPART_TAGS[link.pica3], idn), [])

    def _collect_links(self, idn: str) -> dict[tuple[str, str], list[Field]]:
        """Returns the link fields of a title, by their tag and the IDN that they lead to."""
        links = defaultdict(list)
        for field in self._catalogue.get(idn) or ():
            if field.link and field.pica3 in COUNTERPART_TAGS:
                links[field.pica3, self._former_idns.current(field.link)].append(field)
        return links


def must_link_both_ways(record: Record) -> bool:
    """Returns whether a record is a serial or a loose-leaf work, and is not deleted. Other links may be one-sided."""
    return (is_serial(record.type) or _is_loose_leaf(record)) and not is_deletion(record)


def _is_loose_leaf(record: Record) -> bool:
    for field in record.fields("0600"):
        # Some old records hold several codes in one subfield.
        if any(LOOSE_LEAF_CODE in codes.split(";") for codes in field.values("a")):
            return True
    for form in record.fields("1131"):
        expanded_term, _, _ = form.get("8").partition(" ; ")
        if form.link == LOOSE_LEAF_IDN or comparable_text(form.get("a") or expanded_term) == LOOSE_LEAF_TERM:
            return True
    return False
