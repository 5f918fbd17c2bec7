"""Picks the few records that between them show every feature of an export."""

from collections.abc import Iterable, Iterator, Mapping

from pica3marc_mappings.records import is_department

from ..links.catalogue import usable_title
from ..links.index import Index
from .features import Feature
from .survey import Candidate

MOST_RECORDS = 200


def chosen(best: Mapping[Feature, Candidate], index: Index) -> list[int]:
    """Their positions, in the order of the input."""
    candidates = {candidate.position: candidate for candidate in best.values()}.values()
    promised = _without_needless(_covering({feature for feature in best if feature.is_promised}, candidates))
    shown = {feature for candidate in promised for feature in candidate.features}
    positions = [candidate.position for candidate in promised]
    further = [candidate.position for candidate in _covering(set(best) - shown, candidates)]
    by_need = [*positions, *_companions(positions + further, index), *further]
    return sorted(list(dict.fromkeys(by_need))[:MOST_RECORDS])


def _covering(wanted: set[Feature], candidates: Iterable[Candidate]) -> list[Candidate]:
    """Again and again the record that shows most of what is still wanted. A kind of finding outranks any tag."""

    def gain(candidate: Candidate) -> tuple[bool, bool, int, int]:
        new = wanted & candidate.features
        is_urgent = any(feature.kind in ("finding", "unmapped") for feature in new)
        return is_urgent, bool(new) and candidate.is_handy, len(new), -candidate.position

    picked: list[Candidate] = []
    while wanted and len(picked) < 2 * MOST_RECORDS:
        picked.append(max(candidates, key=gain))
        wanted = wanted - picked[-1].features
    return picked


def _without_needless(picked: list[Candidate]) -> list[Candidate]:
    """An early pick may show nothing that the later ones do not."""
    for candidate in picked[::-1]:
        others = [other for other in picked if other is not candidate]
        promised = {feature for feature in candidate.features if feature.is_promised}
        if not promised.difference(*(other.features for other in others)):
            picked = others
    return picked


def _companions(positions: list[int], index: Index) -> Iterator[int]:
    """A volume of each department, and for each tag the target of one link, so that it can be followed."""
    followed: set[str] = set()
    for position in positions:
        record = usable_title(next(index.frames(range(position, position + 1))), index.parser)
        if record is None:
            continue
        if is_department(record.type):
            yield from sorted(_positions(index.children(record.idn), index))[:1]
        for link in record:
            if link.pica3 not in followed and index.get(link.link):
                for target in _positions([link.link], index):
                    followed.add(link.pica3)
                    yield target


def _positions(idns: Iterable[str], index: Index) -> Iterator[int]:
    return (found[0] for found in map(index.first_in_input, idns) if found)
