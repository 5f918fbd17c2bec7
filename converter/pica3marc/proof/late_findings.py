"""Findings that no worker can give, such as a repeated IDN or barcode. They wait on disk until the choice is made."""

import json
import sqlite3
from collections.abc import Sequence
from typing import NamedTuple

from pica3marc.reporting.findings import Finding


class Start(NamedTuple):
    """Where a record starts."""

    idn: str
    file: str
    line: int
    position: int


def position_of(finding: Finding, starts: Sequence[Start]) -> int | None:
    fitting = (start for start in starts if (start.idn, start.file) == (finding.idn, finding.file))
    return max((start.position for start in fitting if start.line <= finding.line), default=None)


class LateFindings:
    def __init__(self) -> None:
        # An empty name gives a database on disk that goes away when it is closed.
        self._database = sqlite3.connect("")
        self._database.executescript(
            "CREATE TABLE findings (position INTEGER, finding TEXT); CREATE INDEX by_position ON findings (position)"
        )

    def add(self, position: int, finding: Finding) -> None:
        self._database.execute("INSERT INTO findings VALUES (?, ?)", (position, json.dumps(finding)))

    def at(self, position: int) -> list[Finding]:
        rows = self._database.execute("SELECT finding FROM findings WHERE position = ? ORDER BY rowid", (position,))
        return [Finding(*json.loads(finding)) for (finding,) in rows]

    def close(self) -> None:
        self._database.close()
