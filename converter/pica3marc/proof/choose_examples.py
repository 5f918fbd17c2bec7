"""Chooses the few records that between them show every feature of an export."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import NamedTuple

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.pica.frames import NOTICE, Frame
from pica3marc.pipeline.query.conditions import RecordTest
from pica3marc.pipeline.selection import Selection
from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.model.record_facts import is_department

from .export_statistics import ExampleCandidate
from .features import Feature
from .link_targets import frame_at, target_position

MOST_RECORDS = 200
_MOST_PICKS = 2 * MOST_RECORDS  # More than fit, since some picks turn out to be redundant.


def choose_positions(best_examples: Mapping[Feature, ExampleCandidate], index: Index) -> list[int]:
    """Returns the positions of the records to show, in the order of the input.

    If there is no room for all, the examples of required features come first, then the records that examples link
    to, and then the examples of the other features.
    """
    candidates = _merge_by_record(best_examples.values())
    required = {feature for feature in best_examples if feature.is_required}
    required_examples = _without_redundant(_cover_features(required, candidates))
    shown = {feature for candidate in required_examples for feature in candidate.features}
    optional_examples = _cover_features(set(best_examples) - shown, candidates)

    required_positions = [candidate.position for candidate in required_examples]
    optional_positions = [candidate.position for candidate in optional_examples]
    related_positions = _related_positions(required_positions + optional_positions, index)
    by_priority = list(dict.fromkeys([*required_positions, *related_positions, *optional_positions]))
    return sorted(by_priority[:MOST_RECORDS])


def requested_positions(selection: Selection, index: Index, report: Reporter) -> list[int]:
    """Returns the positions of the records that `--only`, `--where` and `--limit` ask for."""
    condition = selection.condition(index.parser.dialect, report)
    if selection.only is None and condition is None:
        frames = enumerate(index.frames(), 1)
        return list(islice((position for position, frame in frames if _counts_as_read(frame, index)), selection.limit))
    frames_read = 0

    def count_frames() -> Iterator[Frame]:
        nonlocal frames_read
        for frame in index.frames():
            frames_read += 1
            yield frame

    # The selection yields a frame before it reads the next, so the count at that moment is the frame's position.
    positions: list[int] = []
    for frame in selection.listed(count_frames(), index.parser, report):
        if frame.notation == NOTICE or len(positions) == selection.limit:
            continue
        if condition is None or _matches(frame, index, condition):
            positions.append(frames_read)
    return positions


def _matches(frame: Frame, index: Index, condition: RecordTest) -> bool:
    """Tells whether a frame holds a record that passes the condition."""
    batch: Batch[bool] = process_batch([frame], index.parser, lambda record, batch: condition(record))
    return any(batch.results)


def _counts_as_read(frame: Frame, index: Index) -> bool:
    """Tells whether a frame counts as a record. A rejected fragment does, and text between records does not."""
    return bool(process_batch([frame], index.parser, lambda record, batch: None).read)


def _merge_by_record(candidates: Iterable[ExampleCandidate]) -> list[ExampleCandidate]:
    """Returns one candidate for each record. A record with a late finding may have had several."""
    by_position: dict[int, ExampleCandidate] = {}
    for candidate in candidates:
        earlier = by_position.get(candidate.position, candidate)
        features = earlier.features | candidate.features
        is_short = earlier.is_short and candidate.is_short
        by_position[candidate.position] = ExampleCandidate(candidate.position, features, is_short)
    return list(by_position.values())


class _CandidateGain(NamedTuple):
    """What a candidate would add to the sheet, the most important criterion first. Higher is better."""

    adds_finding_or_loss: bool
    is_short_and_adds_anything: bool
    added_features: int
    earliness: int


def _gain_of(wanted: set[Feature], candidate: ExampleCandidate) -> _CandidateGain:
    added = wanted & candidate.features
    return _CandidateGain(
        adds_finding_or_loss=any(feature.kind in ("finding", "unmapped") for feature in added),
        is_short_and_adds_anything=candidate.is_short and bool(added),
        added_features=len(added),
        earliness=-candidate.position,
    )


def _cover_features(wanted: set[Feature], candidates: list[ExampleCandidate]) -> list[ExampleCandidate]:
    """Returns candidates that together show the wanted features, by picking the one that adds most until all are."""
    picked: list[ExampleCandidate] = []
    while wanted and len(picked) < _MOST_PICKS:
        best = max(candidates, key=partial(_gain_of, wanted))
        picked.append(best)
        wanted = wanted - best.features
    return picked


def _without_redundant(picked: list[ExampleCandidate]) -> list[ExampleCandidate]:
    """Drops each candidate whose required features the others show too, as may happen to an early pick."""
    kept = picked
    for candidate in reversed(picked):
        others = [other for other in kept if other is not candidate]
        required = {feature for feature in candidate.features if feature.is_required}
        shown_by_it_alone = required.difference(*(other.features for other in others))
        if not shown_by_it_alone:
            kept = others
    return kept


def _related_positions(positions: list[int], index: Index) -> Iterator[int]:
    """Yields a volume of each department, and for each tag the target of one link, so that a reader can follow it."""
    followed_tags: set[str] = set()
    for position in positions:
        record = parse_title(frame_at(position, index), index.parser)
        if record is None:
            continue
        if is_department(record.type):
            volumes = (target_position(idn, index) for idn in index.children(record.idn))
            if first_volume := min(filter(None, volumes), default=None):
                yield first_volume
        for field in record:
            if field.pica3 in followed_tags:
                continue
            if target := target_position(field.link, index):
                followed_tags.add(field.pica3)
                yield target
