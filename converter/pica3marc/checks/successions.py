"""What a link in 4244 means. `check` and `history` share it, so that they agree on what is one-sided."""

import re
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.codes.designators import comparable_wording, designator

from .backlinks import Backlinks
from .spelling import Spelling, spelling_in
from .twins import without_twins

_MERGES = re.compile(r"\b(?:vereinigt|fusioniert)\b")
# Before RDA, one sentence ran over several fields: "Vereinigt mit: A", "und: B", "zu: C".
_AND = re.compile(r"(?:und|u\.|sowie|mit):?")
_INTO = re.compile(r"(?:zu|zum|zur):?")


class Role(Enum):
    """What the linked title is to the record that has the link."""

    EARLIER = "f"
    LATER = "s"
    INTERIM = "z"
    PARTNER = "partner"
    """It merges with the record into a third title."""
    UNKNOWN = ""


class Succession(NamedTuple):
    link: Field
    role: Role


def direction(link: Field, spelling: Spelling) -> Role:
    """By the code, else by the designator."""
    known = designator(spelling.wording(link))
    code = link.get("b").lower() or (known.code if known else "")
    return Role(code) if code in ("f", "s", "z") else Role.UNKNOWN


def successions(record: Record, backlinks: Backlinks) -> list[Succession]:
    links, spelling = without_twins(record.fields("4244")), spelling_in(record.directory)
    partners = {id(link) for link in _partners(_merger(links, spelling), record.idn, backlinks, spelling)}
    return [Succession(link, Role.PARTNER if id(link) in partners else direction(link, spelling)) for link in links]


def is_answered(role: Role, links_back: Iterable[Field], spelling: Spelling) -> bool:
    """Two titles cannot both be the earlier one, or both the later one. `z#` says both, and so answers either."""
    return any(role not in (Role.EARLIER, Role.LATER) or direction(link, spelling) != role for link in links_back)


def _merger(links: list[Field], spelling: Spelling) -> list[Field]:
    """The links that tell of a merger. They name its partners and its result alike with `s#`."""
    merger: list[Field] = []
    for link in links:
        wording = comparable_wording(spelling.wording(link))
        goes_on = merger and (_AND.fullmatch(wording) or _INTO.fullmatch(wording))
        if direction(link, spelling) is Role.LATER and (_MERGES.search(wording) or goes_on):
            merger.append(link)
    return merger


def _partners(merger: list[Field], idn: str, backlinks: Backlinks, spelling: Spelling) -> list[Field]:
    """The answer of a linked title decides. Where there is none, the wording and the order do."""
    named_as_result = {id(link) for link in _named_as_result(merger, spelling)}
    answered_as_result = {id(link) for link in merger if is_answered(Role.LATER, backlinks.of(link, idn), spelling)}
    mutual = {id(link) for link in merger if _merges_too(backlinks.of(link, idn), spelling)}
    # MARC 21 puts the result last, too.
    last = [id(link) for link in merger if id(link) not in mutual][-1:]
    results = (answered_as_result | (named_as_result - mutual)) or set(last)
    return [link for link in merger if id(link) not in results]


def _named_as_result(merger: list[Field], spelling: Spelling) -> list[Field]:
    starts = (
        position for position, link in enumerate(merger) if _INTO.fullmatch(comparable_wording(spelling.wording(link)))
    )
    return merger[next(starts, len(merger)) :]


def _merges_too(links_back: list[Field], spelling: Spelling) -> bool:
    wordings = (
        comparable_wording(spelling.wording(link)) for link in links_back if direction(link, spelling) is Role.LATER
    )
    return any(_MERGES.search(wording) or _AND.fullmatch(wording) for wording in wordings)
