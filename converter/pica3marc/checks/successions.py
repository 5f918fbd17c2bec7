"""Tells what each link in 4244 means. `check` and `history` share this, so that they agree on what is one-sided."""

import re
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.codes.designators import comparable_wording, designator

from .backlinks import Backlinks
from .link_fields import LinkSigns, link_signs_of, without_twins

DIRECTION_CODES = ("f", "s", "z")
"""The codes of 4244 for an earlier title, a later one, and one in between."""

# Before RDA, the sentence on a merger ran over several fields: "Vereinigt mit: A", "und: B", "zu: C".
_MERGED = re.compile(r"\b(?:vereinigt|fusioniert)\b")
_AND = re.compile(r"(?:und|u\.|sowie|mit):?")
_INTO = re.compile(r"(?:zu|zum|zur):?")


class Role(Enum):
    """What the linked title is to the record that has the link."""

    EARLIER = "f"
    LATER = "s"
    INTERIM = "z"
    PARTNER = "partner"
    """The linked title merges with the record into a third one."""
    UNKNOWN = ""


class Succession(NamedTuple):
    """A field 4244 with the role of its target."""

    link: Field
    role: Role


def successions(record: Record, backlinks: Backlinks) -> list[Succession]:
    """Returns each 4244 of a record with the role of its target. Original-script twins are left out."""
    links = without_twins(record.fields("4244"))
    signs = link_signs_of(record.directory)
    partners = _merger_partners(_merger_links(links, signs), record.idn, backlinks, signs)
    # Fields with the same content are equal, so only `id` tells them apart.
    partner_ids = {id(link) for link in partners}
    return [Succession(link, Role.PARTNER if id(link) in partner_ids else _stated_role(link, signs)) for link in links]


def is_reciprocated(role: Role, links_back: Iterable[Field], signs: LinkSigns) -> bool:
    """Returns whether one of the links back fits a link with this role.

    Two titles cannot both be the earlier one, or both the later one. `z#` says both, and so fits either.
    """
    any_link_fits = role not in (Role.EARLIER, Role.LATER)
    return any(any_link_fits or _stated_role(link, signs) != role for link in links_back)


def _stated_role(link: Field, signs: LinkSigns) -> Role:
    """Returns the role that the direction code of a link states, or else its designator."""
    code = link.get("b").lower()
    if not code and (known := designator(signs.wording(link))):
        code = known.code
    return Role(code) if code in DIRECTION_CODES else Role.UNKNOWN


def _merger_links(links: list[Field], signs: LinkSigns) -> list[Field]:
    """Returns the links that tell of a merger. They name its partners and its result alike with `s#`."""
    merger_links: list[Field] = []
    for link in links:
        wording = comparable_wording(signs.wording(link))
        continues_sentence = merger_links and (_AND.fullmatch(wording) or _INTO.fullmatch(wording))
        if _stated_role(link, signs) is Role.LATER and (_MERGED.search(wording) or continues_sentence):
            merger_links.append(link)
    return merger_links


def _merger_partners(merger_links: list[Field], idn: str, backlinks: Backlinks, signs: LinkSigns) -> list[Field]:
    """Returns the links of a merger that lead to a partner, and not to the result.

    The link back from a title decides what it is. Where there is none, the wording and the order do.
    """
    named_as_result = {id(link) for link in _named_as_result(merger_links, signs)}
    result_ids = set()
    possible_results = []
    for link in merger_links:
        links_back = backlinks.of(link, idn)
        if is_reciprocated(Role.LATER, links_back, signs):
            result_ids.add(id(link))
        if not _names_a_partner(links_back, signs):
            possible_results.append(link)
    result_ids.update(id(link) for link in possible_results if id(link) in named_as_result)
    if possible_results and not result_ids:
        result_ids.add(id(possible_results[-1]))  # MARC 21 puts the result last, too.
    return [link for link in merger_links if id(link) not in result_ids]


def _named_as_result(merger_links: list[Field], signs: LinkSigns) -> list[Field]:
    """Returns the first link with a wording like "zu:", and all that follow it."""
    for position, link in enumerate(merger_links):
        if _INTO.fullmatch(comparable_wording(signs.wording(link))):
            return merger_links[position:]
    return []


def _names_a_partner(links: list[Field], signs: LinkSigns) -> bool:
    """Returns whether one of these links has a wording like "Vereinigt mit:" or "und:" after `s#`."""
    later_links = (link for link in links if _stated_role(link, signs) is Role.LATER)
    wordings = (comparable_wording(signs.wording(link)) for link in later_links)
    return any(_MERGED.search(wording) or _AND.fullmatch(wording) for wording in wordings)
