"""What spares converting a record again: the digest of its text, and what its conversion had to say.

A record has a memo only while its MARC is that of its stored text, made by this release with these settings.
"""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from pica3marc.items.exporter import ExportedItems, UniqueValue
from pica3marc.items.site_codes import Unlisted
from pica3marc.parallel.batches import Batch
from pica3marc.pica.frames import Frame
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.ledger import Ledger, LedgerRow

from .store import Store

FIRST_LINE = 1
"""Records are converted as if they began here, so that their findings fit any place in any file."""

_PLACE_IN_DOWNLOAD = re.compile(r"\s*SET:.*?(\b(?:PPN|IDN):\s*\w+).*")


class Place(NamedTuple):
    file: str
    line: int
    """0 for a record that is only in the store."""

    def of(self, finding: Finding) -> Finding:
        offset = max(finding.line - FIRST_LINE, 0)
        return finding._replace(file=self.file, line=self.line and self.line + offset)


class Remarks(NamedTuple):
    on_reading: list[Finding]
    on_converting: list[Finding]
    ledger: Ledger
    items: list[ExportedItems]


def text_to_keep(frame: Frame) -> str:
    """Where a record stood in a download says nothing about the record."""
    header = _PLACE_IN_DOWNLOAD.match(frame.text)
    return f"SET: {header[1]}{frame.text[header.end() :]}" if header else frame.text


def digest_of(frame: Frame, *, is_context: bool = False) -> bytes:
    content = f"{is_context:d} {frame.notation} {text_to_keep(frame)}"
    return hashlib.blake2b(content.encode(errors="surrogatepass"), digest_size=16).digest()


class Memos:
    def __init__(self, store: Store) -> None:
        self._sql = store.database.execute
        # A catalogue has a few thousand different rows, so a memo lists their numbers.
        self._rows = [
            LedgerRow(*json.loads(row)) for (row,) in self._sql("SELECT row FROM ledger_rows ORDER BY number")
        ]
        self._numbers = {row: number for number, row in enumerate(self._rows)}

    def idn_with(self, digest: bytes) -> str | None:
        row = self._sql("SELECT idn FROM memos WHERE digest = ?", (digest,)).fetchone()
        return row[0] if row else None

    def add(self, idn: str, digest: bytes, remarks: Remarks | None = None) -> None:
        """A record of the context has no remarks."""
        text = ""
        if remarks:
            on_reading, on_converting, ledger, items = remarks
            numbers = [self._number(row) for row in ledger.counts.elements()]
            watched = [(one.unique, one.unlisted, sorted(one.libraries_met)) for one in items]
            text = json.dumps(
                [on_reading, on_converting, numbers, ledger.items_left_out, watched], separators=(",", ":")
            )
        self._sql("INSERT OR REPLACE INTO memos VALUES (?, ?, ?)", (idn, digest, text))

    def _number(self, row: LedgerRow) -> int:
        if (number := self._numbers.get(row)) is None:
            number = self._numbers[row] = len(self._rows)
            self._rows.append(row)
            self._sql("INSERT INTO ledger_rows VALUES (?, ?)", (number, json.dumps(row)))
        return number

    def recall(self, memos: Iterable[tuple[str, Place, bool]]) -> Batch[None]:
        """For each record its stored remarks, its place, and whether this run has parsed it and told what it found."""
        batch, numbers = Batch[None](), Counter[int]()
        for remarks, place, is_parsed in memos:
            on_reading, on_converting, rows, items_left_out, watched = json.loads(remarks)
            untold = on_converting if is_parsed else on_reading + on_converting
            batch.findings += (place.of(Finding(*finding)) for finding in untold)
            batch.exported += (_exported(*one).placed(place.of) for one in watched)
            batch.ledger.items_left_out += items_left_out
            numbers.update(rows)
        batch.ledger.counts.update({self._rows[number]: count for number, count in numbers.items()})
        return batch


def _exported(unique: list[Any], unlisted: list[Any], libraries_met: list[str]) -> ExportedItems:
    return ExportedItems(
        unique=[UniqueValue(kind, key, Finding(*place)) for kind, key, place in unique],
        unlisted=[Unlisted(*code) for code in unlisted],
        libraries_met=set(libraries_met),
    )
