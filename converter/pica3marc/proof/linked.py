"""Finds the records of the input that links lead to."""

from collections.abc import Iterable, Iterator, Sequence

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.pica.frames import Frame


def frame_at(position: int, index: Index) -> Frame:
    return next(index.frames(range(position, position + 1)))


def positions_of(idns: Iterable[str], index: Index) -> Iterator[int]:
    """Of those that are converted, and that links get their data from."""
    for idn in idns:
        if index.get(idn) and (found := index.first_in_input(idn)) and _is_the_target(found[1], idn, index):
            yield found[0]


def targets_among(positions: Sequence[int], index: Index) -> dict[str, int]:
    """For each IDN, the position that a link to it should lead to."""
    targets: dict[str, int] = {}
    for position in positions:
        frame = frame_at(position, index)
        if (idn := index.parser.parse_only(frame).idn) and _is_the_target(frame, idn, index):
            targets.setdefault(idn, position)
    return targets


def _is_the_target(frame: Frame, idn: str, index: Index) -> bool:
    """Of several records with one IDN, only one lends its data."""
    target = index.get(idn)
    return target is None or target == parse_title(frame, index.parser)
