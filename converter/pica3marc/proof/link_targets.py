"""Finds the records of the input that links lead to."""

from collections.abc import Sequence

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.pica.frames import Frame


def frame_at(position: int, index: Index) -> Frame:
    return next(index.frames(range(position, position + 1)))


def target_position(idn: str, index: Index) -> int | None:
    """Returns the position of the title that links to this IDN take their data from, if that is in the input."""
    found = index.first_in_input(idn) if index.get(idn) else None
    if found is None:
        return None
    position, frame = found
    return position if _is_the_target(frame, idn, index) else None


def targets_among(positions: Sequence[int], index: Index) -> dict[str, int]:
    """Returns, for the IDN of each of these records, the position that a link to it should lead to."""
    targets: dict[str, int] = {}
    for position in positions:
        frame = frame_at(position, index)
        idn = index.parser.parse_only(frame).idn
        if idn and _is_the_target(frame, idn, index):
            targets.setdefault(idn, position)
    return targets


def _is_the_target(frame: Frame, idn: str, index: Index) -> bool:
    """Tells whether a link to this IDN means this frame. It does not if it takes its data from another record."""
    target = index.get(idn)
    return target is None or target == parse_title(frame, index.parser)
