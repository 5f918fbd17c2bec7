"""Chooses the records of the sheet: those that the user asks for, or a few that show the most features of an export."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set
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

from .export_statistics import ExampleCandidate, ExportStatistics
from .features import REQUIRED_KINDS, Feature
from .link_targets import frame_at, target_position

MOST_RECORDS = 40
MOST_FURTHER_RECORDS = 120

_PLAIN_IDN = re.compile(r"[0-9]+[Xx]?")


def choose_positions(statistics: ExportStatistics, index: Index) -> list[int]:
    """Returns the positions of the records to show, in the order of the input.

    If there is no room for all, the examples of required features come first, then the records that examples link
    to, and then the examples of the other features.
    """
    features = statistics.features()
    required = {feature for feature in features if feature.is_required}
    required_examples = _cover_features(required, statistics, MOST_RECORDS)
    shown = {feature for candidate in required_examples for feature in candidate.features}
    optional_examples = _cover_features(features - shown, statistics, MOST_RECORDS - len(required_examples))

    required_positions = [candidate.position for candidate in required_examples]
    optional_positions = [candidate.position for candidate in optional_examples]
    related_positions = _related_positions(required_positions + optional_positions, index)
    by_priority = list(dict.fromkeys([*required_positions, *related_positions, *optional_positions]))
    return sorted(by_priority[:MOST_RECORDS])


def further_idns(missing: Set[Feature], statistics: ExportStatistics, index: Index) -> list[str]:
    """Returns the IDNs of records that would show the missing features on a second sheet."""
    examples = _cover_features(missing, statistics, MOST_FURTHER_RECORDS)
    idns = (index.parser.parse_only(frame_at(example.position, index)).idn for example in examples)
    # The reader copies them into a command line, where a damaged IDN must do no harm.
    return list(dict.fromkeys(idn for idn in idns if _PLAIN_IDN.fullmatch(idn)))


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
    """What a candidate would add to the sheet. Gains are compared member by member, and the higher one wins."""

    adds_error: bool
    highest_importance: int
    """That of the most important feature that it adds."""
    is_short: bool
    added_findings_and_losses: int
    records_of_added_type: int
    """How many records of the export have its type, or 0 if the sheet has that type already."""
    records_with_added_tags: int
    """How many records of the export have each tag that it adds, as a sum."""
    added_features: int
    negated_position: int
    """Of two candidates that are otherwise equal, the earlier one wins."""


def _gain_of(wanted: Set[Feature], record_counts: Mapping[Feature, int], candidate: ExampleCandidate) -> _CandidateGain:
    added = candidate.features & wanted
    return _CandidateGain(
        adds_error=any(feature.is_error for feature in added),
        highest_importance=max(map(_importance_of, added)),
        is_short=candidate.is_short,
        added_findings_and_losses=sum(feature.is_finding_or_loss for feature in added),
        records_of_added_type=sum(record_counts[feature] for feature in added if feature.kind == "type"),
        records_with_added_tags=sum(record_counts[feature] for feature in added if feature.kind == "tag"),
        added_features=len(added),
        negated_position=-candidate.position,
    )


def _importance_of(feature: Feature) -> int:
    """Returns a number that is highest for a finding, and 0 for a feature that is not required."""
    return len(REQUIRED_KINDS) - REQUIRED_KINDS.index(feature.kind) if feature.is_required else 0


def _cover_features(wanted: Set[Feature], statistics: ExportStatistics, limit: int) -> list[ExampleCandidate]:
    """Returns up to `limit` records that show the wanted features. Each pick is the record that adds most."""
    candidates = _merge_by_record(statistics.best_examples.values())
    picked: list[ExampleCandidate] = []
    missing = wanted
    while missing and len(picked) < limit:
        candidates = [candidate for candidate in candidates if not candidate.features.isdisjoint(missing)]
        best = max(candidates, key=partial(_gain_of, missing, statistics.record_counts))
        picked = _without_redundant([*picked, best], wanted)
        missing = missing - best.features
    return picked


def _without_redundant(picked: list[ExampleCandidate], wanted: Set[Feature]) -> list[ExampleCandidate]:
    """Drops each candidate whose wanted features the others show too, as may happen to an early pick."""
    times_shown = Counter(feature for candidate in picked for feature in candidate.features)
    kept = []
    for candidate in picked:
        if any(times_shown[feature] == 1 for feature in candidate.features & wanted):
            kept.append(candidate)
        else:
            times_shown.subtract(candidate.features)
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
