"""Runs one step on a batch of frames, and keeps apart what was done, rejected and found."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Finding, Rejected
from pica3marc.reporting.ledger import Ledger
from pica3marc_mappings.model.record import Record

from .lockstep import Stages, in_lockstep, in_one_stage

T = TypeVar("T")

# Large enough to outweigh the trip to a worker, small enough to keep memory flat with huge records.
BATCH_RECORDS = 250
BATCH_CHARACTERS = 1_000_000


@dataclass(slots=True)
class Batch(Generic[T]):
    results: list[T] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    rejects: list[Frame] = field(default_factory=list)
    ledger: Ledger = field(default_factory=Ledger)
    read: int = 0
    taken: list[tuple[str, str, int]] = field(default_factory=list)
    """The IDN, file and line of each record that has an IDN and was not rejected."""
    exported: list[Any] = field(default_factory=list)
    """What the records give beside their results, such as holdings records."""

    def report(self, finding: Finding) -> None:
        self.findings.append(finding)

    def extend(self, other: "Batch[T]") -> None:
        """With one that shares its ledger."""
        self.results += other.results
        self.findings += other.findings
        self.rejects += other.rejects
        self.read += other.read
        self.taken += other.taken
        self.exported += other.exported


def process(
    frames: Iterable[Frame], parser: Parser, step: Callable[[Record, Batch[T]], T | None], ledger: Ledger | None = None
) -> Batch[T]:
    """A step returns None for a record that is dissolved into others, and raises `Rejected` for a bad one."""
    return process_in_stages(frames, parser, lambda record, batch: in_one_stage(step(record, batch)), ledger)


def process_in_stages(
    frames: Iterable[Frame],
    parser: Parser,
    step: Callable[[Record, Batch[T]], Stages[T | None]],
    ledger: Ledger | None = None,
) -> Batch[T]:
    batch: Batch[T] = Batch(ledger=ledger or Ledger())
    for part in in_lockstep(processed(frame, parser, step, batch.ledger) for frame in frames):
        batch.extend(part)
    return batch


def processed(
    frame: Frame, parser: Parser, step: Callable[[Record, Batch[T]], Stages[T | None]], ledger: Ledger
) -> Stages[Batch[T]]:
    """Each frame gets a batch of its own, so that findings keep their order in lockstep."""
    batch: Batch[T] = Batch(ledger=ledger)
    try:
        if (record := parser.parse(frame, batch.report)) is None:
            return batch
        yield
        if (result := (yield from step(record, batch))) is not None:
            batch.results.append(result)
        if idn := record.idn:
            batch.taken.append((idn, record.file, record.line))
    except Rejected as rejection:
        batch.report(rejection.finding)
        batch.rejects.append(frame)
    batch.read += 1
    return batch


def batched(frames: Iterable[Frame]) -> Iterator[list[Frame]]:
    batch: list[Frame] = []
    size = 0
    for frame in frames:
        batch.append(frame)
        size += len(frame.text)
        if len(batch) == BATCH_RECORDS or size > BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
