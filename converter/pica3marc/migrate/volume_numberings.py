"""Finds the volumes that would stand twice, or have the same numbering, if their sets (*c) were merged."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pica3marc.links.index import Index
from pica3marc_mappings.dnb import sort_keys
from pica3marc_mappings.dnb.record_types import is_deletion
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.text import UNNUMBERED, join_nonempty

from .comparing import comparable_text
from .departments import DEEPEST_NESTING
from .migration import UPWARD_TAGS
from .script_pairs import regular_fields


class _Volume(NamedTuple):
    idn: str
    numbering: str
    """The numbering in the whole set, with that of its departments, in a comparable form. It may be empty."""


def find_clash_of_volumes(sets: Sequence[Record], index: Index) -> str:
    """Returns a sentence about the first volume that two sets share, or that has the numbering of another set's.

    It returns the empty string if there is none.
    """
    earlier_idns: set[str] = set()
    earlier_by_numbering: dict[str, str] = {}
    for whole in sets:
        volumes = list(_volumes_below([whole.idn], "", index))
        for volume in volumes:
            if volume.idn in earlier_idns:
                return f"the volume {volume.idn} is a part of two of them"
            if other := earlier_by_numbering.get(volume.numbering):
                return f"the volumes {other} and {volume.idn} have the same numbering"
        earlier_idns.update(volume.idn for volume in volumes)
        earlier_by_numbering.update((volume.numbering, volume.idn) for volume in volumes if volume.numbering)
    return ""


def _volumes_below(path: list[str], numbering_above: str, index: Index) -> Iterator[_Volume]:
    """Yields the volumes below the last record of `path`, which has the IDNs of a set and of departments in it.

    A department with no volume at hand stands for its volumes.
    """
    parent = path[-1]
    for part in filter(None, map(index.get, index.children(parent))):
        if is_deletion(part) or part.idn in path:
            continue
        links = (link for link in regular_fields(part, " ".join(UPWARD_TAGS)) if link.link == parent)
        for link in links:
            own_numbering = _comparable_numbering(part, link)
            numbering = join_nonempty(" ", numbering_above, own_numbering)
            if is_department(part.type) and index.parts(part.idn).at_hand and len(path) <= DEEPEST_NESTING:
                yield from _volumes_below([*path, part.idn], numbering, index)
            else:
                yield _Volume(part.idn, numbering if own_numbering else "")


def _comparable_numbering(part: Record, link: Field) -> str:
    """Returns the numbering that a part has under this link. It is the same for `Bd. 1` and `Band 1`."""
    if link.pica3 == "4000":
        levels = regular_fields(part, "4006") + regular_fields(part, "4004")
        keys = [_comparable_level(level.get("l") or level.get("r"), level.get("a")) for level in levels]
        return join_nonempty(" ", *keys) or link.get("x").strip()
    if not sort_keys.has_numbering(link):
        return ""  # Such a volume is known by its own title.
    return join_nonempty(" ", *(_comparable_level(*level) for level in _levels_in_link(link)))


def _levels_in_link(link: Field) -> list[tuple[str, str]]:
    """Returns the numbering and the title of each department that a link names, and then of the volume."""
    levels: list[tuple[str, str]] = []
    for code, value in link:
        if code in "nl":
            levels.append((value, ""))
        elif code == "p":
            numbering, _ = levels.pop() if levels else ("", "")
            levels.append((numbering, value))
    return levels


def _comparable_level(numbering: str, title: str) -> str:
    """Returns the sort key of a numbering. A level with no numbering counts by its whole title."""
    if numbering in ("", UNNUMBERED):
        return comparable_text(title)
    return sort_keys.of_numbering(numbering).strip() or comparable_text(numbering)
