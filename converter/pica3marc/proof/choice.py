"""Picks the few records that between them show every feature of an export."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.parallel.batches import process_batch
from pica3marc.pica.frames import NOTICE, Frame
from pica3marc.pipeline.selection import Selection
from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.model.record_facts import is_department

from .features import Feature
from .linked import frame_at, positions_of
from .survey import Candidate

MOST_RECORDS = 200


def chosen(best: Mapping[Feature, Candidate], index: Index) -> list[int]:
    """Their positions, in the order of the input."""
    candidates = _one_for_each_record(best.values())
    promised = _without_needless(_covering({feature for feature in best if feature.is_promised}, candidates))
    shown = {feature for candidate in promised for feature in candidate.features}
    positions = [candidate.position for candidate in promised]
    further = [candidate.position for candidate in _covering(set(best) - shown, candidates)]
    by_need = [*positions, *_companions(positions + further, index), *further]
    return sorted(list(dict.fromkeys(by_need))[:MOST_RECORDS])


def listed(selection: Selection, index: Index, report: Reporter) -> list[int]:
    """The positions of the records that `--only` and `--limit` ask for."""
    if selection.only is None:
        frames = enumerate(index.frames(), 1)
        return list(islice((position for position, frame in frames if _counts_as_read(frame, index)), selection.limit))
    position = 0

    def counted() -> Iterator[Frame]:
        nonlocal position
        for frame in index.frames():
            position += 1
            yield frame

    positions = [position for frame in selection.listed(counted(), index.parser, report) if frame.notation != NOTICE]
    return positions[: selection.limit]


def _counts_as_read(frame: Frame, index: Index) -> bool:
    """A fragment that is rejected does, and text between records does not."""
    return bool(process_batch([frame], index.parser, lambda record, batch: None).read)


def _one_for_each_record(candidates: Iterable[Candidate]) -> list[Candidate]:
    found: dict[int, Candidate] = {}
    for candidate in candidates:
        other = found.get(candidate.position, candidate)
        features, is_handy = other.features | candidate.features, other.is_handy and candidate.is_handy
        found[candidate.position] = Candidate(candidate.position, features, is_handy)
    return list(found.values())


def _covering(wanted: set[Feature], candidates: Iterable[Candidate]) -> list[Candidate]:
    """Again and again the record that shows most of what is still wanted. Findings and losses go first."""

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
        record = parse_title(frame_at(position, index), index.parser)
        if record is None:
            continue
        if is_department(record.type):
            yield from sorted(positions_of(index.children(record.idn), index))[:1]
        for link in record:
            if link.pica3 not in followed:
                for target in positions_of([link.link], index):
                    followed.add(link.pica3)
                    yield target
