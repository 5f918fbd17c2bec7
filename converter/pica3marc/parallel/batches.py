"""Cuts frames into batches, and runs one step on each record of a batch."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Finding, Rejected
from pica3marc.reporting.ledger import Ledger
from pica3marc_mappings.model.record import Record

T = TypeVar("T")

# Large enough to outweigh the trip to a worker, small enough to keep memory flat with huge records.
BATCH_RECORDS = 250
BATCH_CHARACTERS = 1_000_000


class AcceptedRecord(NamedTuple):
    """The IDN and the place of a record that was not rejected."""

    idn: str
    file: str
    line: int


@dataclass(slots=True)
class Batch(Generic[T]):
    """All that a step made of some records: results, findings, rejected records and counts."""

    results: list[T] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    rejects: list[Frame] = field(default_factory=list)
    ledger: Ledger = field(default_factory=Ledger)
    read: int = 0
    """The number of records, the rejected ones included."""
    unmatched: int = 0
    """The number of further records, which `--where` has left out."""
    accepted: list[AcceptedRecord] = field(default_factory=list)
    """The records that have an IDN and were not rejected."""
    exported: list[Any] = field(default_factory=list)
    """The `ExportedItems` of each record that has any."""

    def report(self, finding: Finding) -> None:
        self.findings.append(finding)

    def extend(self, other: "Batch[T]") -> None:
        """Adds all that another batch holds."""
        self.results += other.results
        self.findings += other.findings
        self.rejects += other.rejects
        self.ledger.add(other.ledger)
        self.read += other.read
        self.unmatched += other.unmatched
        self.accepted += other.accepted
        self.exported += other.exported


RecordStep = Callable[[Record, Batch[T]], T | None]
"""Returns the result for a record, or None if it gives none. It reports to the batch, and may raise `Rejected`."""


def process_batch(frames: Iterable[Frame], parser: Parser, step: RecordStep[T]) -> Batch[T]:
    """Parses each frame and runs the step on its record. A rejected record is noted, and the others go on."""
    batch: Batch[T] = Batch()
    for frame in frames:
        try:
            record = parser.parse(frame, batch.report)
            if record is None:  # Text between records.
                continue
            result = step(record, batch)
        except Rejected as rejection:
            batch.report(rejection.finding)
            batch.rejects.append(frame)
        else:
            if result is not None:
                batch.results.append(result)
            if idn := record.idn:
                batch.accepted.append(AcceptedRecord(idn, record.file, record.line))
        batch.read += 1
    return batch


def batched(frames: Iterable[Frame]) -> Iterator[list[Frame]]:
    """Yields the frames in lists of a size that suits a worker."""
    batch: list[Frame] = []
    size = 0
    for frame in frames:
        batch.append(frame)
        size += len(frame.text)
        if len(batch) == BATCH_RECORDS or size > BATCH_CHARACTERS:
            yield batch
            batch = []
            size = 0
    if batch:
        yield batch
