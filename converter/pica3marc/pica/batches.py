"""Runs one step on a batch of frames, and keeps apart what was done, rejected and found."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ..findings import Finding, Rejected
from ..ledger import Ledger
from ..model import Record
from .frames import Frame
from .parser import Parser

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


def process(frames: Iterable[Frame], parser: Parser, step: Callable[[Record, Batch[T]], T | None]) -> Batch[T]:
    """A step returns None for a record that is dissolved into others, and raises `Rejected` for a bad one."""
    batch: Batch[T] = Batch()
    for frame, record, findings in _parsed(frames, parser):
        batch.findings += findings
        if record is None:
            continue
        try:
            if isinstance(record, Rejected):
                raise record
            if (result := step(record, batch)) is not None:
                batch.results.append(result)
            if idn := record.idn:
                batch.taken.append((idn, record.file, record.line))
        except Rejected as rejection:
            batch.report(rejection.finding)
            batch.rejects.append(frame)
        batch.read += 1
    return batch


def _parsed(frames: Iterable[Frame], parser: Parser) -> list[tuple[Frame, Record | Rejected | None, list[Finding]]]:
    """All are parsed before any takes the next step, since that keeps each stage in the processor's cache."""
    parsed: list[tuple[Frame, Record | Rejected | None, list[Finding]]] = []
    for frame in frames:
        findings: list[Finding] = []
        try:
            parsed.append((frame, parser.parse(frame, findings.append), findings))
        except Rejected as rejection:
            parsed.append((frame, rejection, findings))
    return parsed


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
