"""Keeps the findings that converting a single record does not give, until the page is drawn."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from pica3marc.reporting.findings import Finding, Reporter

from .features import Feature

MOST_FINDINGS_OF_A_KIND = 300


class RecordStart(NamedTuple):
    """Where a record starts in its file, and its position in the input."""

    idn: str
    file: str
    line: int
    position: int


def position_of(finding: Finding, starts: Sequence[RecordStart]) -> int | None:
    """Returns the position of the record that a finding is about, if that is among these records."""
    same_idn = (start for start in starts if start.idn == finding.idn and start.file == finding.file)
    return max((start.position for start in same_idn if start.line <= finding.line), default=None)


class LateFindings:
    """Findings about a record that show only beside other records, such as a repeated IDN or barcode.

    Any record may have one, so they wait on disk until the examples are chosen.
    """

    def __init__(self) -> None:
        # An empty name gives a database on disk that goes away when it is closed.
        self._database = sqlite3.connect("")
        self._database.executescript(
            "CREATE TABLE findings (position INTEGER, finding TEXT); CREATE INDEX by_position ON findings (position)"
        )

    def add(self, position: int, finding: Finding) -> None:
        self._database.execute("INSERT INTO findings VALUES (?, ?)", (position, json.dumps(finding)))

    def at(self, position: int) -> list[Finding]:
        """Returns the findings about the record at this position."""
        rows = self._database.execute("SELECT finding FROM findings WHERE position = ? ORDER BY rowid", (position,))
        return [Finding(*json.loads(finding)) for (finding,) in rows]

    def close(self) -> None:
        self._database.close()


class FindingsWithoutRecord:
    """The first findings of each kind that no record can be the example of. The table of findings lists them."""

    def __init__(self, report: Reporter) -> None:
        self._report = report
        self.by_kind: dict[Feature, list[Finding]] = defaultdict(list)

    def report(self, finding: Finding) -> None:
        """Reports a finding to the run, and keeps it."""
        self._report(finding)
        self.keep(finding)

    def keep(self, finding: Finding) -> None:
        """Keeps a finding without reporting it. This is for one that reaches the run in a batch."""
        kept = self.by_kind[Feature.of_finding(finding.level, finding.rule)]
        if len(kept) < MOST_FINDINGS_OF_A_KIND:
            kept.append(finding)
