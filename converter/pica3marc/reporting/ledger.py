"""The ledger counts what happened to every subfield that was read. `marc/audit/` finds that out."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Literal, NamedTuple

from pica3marc_mappings.model.record import Field, Record

from .findings import Finding, escape_controls, excerpt, finding_about

VALUE_UNMAPPED = "value-unmapped"
UNMAPPED = "unmapped"

FateName = Literal["mapped", "internal", "superseded", "unmapped"]
Side = Literal["own", "expansion"]
"""Whether a subfield is the field's own, or repeats data of the linked record."""


class LedgerRow(NamedTuple):
    """The fate of a subfield. Subfields with the same tag, code and fate have equal rows, and are counted together."""

    plus: str
    pica3: str
    code: str
    part: Side
    fate: FateName
    reason: str = ""

    @property
    def tag(self) -> str:
        return self.pica3 or self.plus


@dataclass(slots=True)
class FieldRows:
    """A field with its rows: one for each of its own subfields, and then one for each subfield of its expansion."""

    field: Field
    rows: list[LedgerRow]


def loss_findings(record: Record, fields: Iterable[FieldRows]) -> list[Finding]:
    """Returns one `value-unmapped` finding for each field of a record that has lost a value."""
    findings = []
    for field_rows in fields:
        for row in field_rows.rows:
            if row.fate == "unmapped":
                message = _describe_loss(field_rows.field, field_rows.rows)
                findings.append(finding_about(record, field_rows.field, VALUE_UNMAPPED, "info", message))
                break
    return findings


def _describe_loss(field: Field, rows: list[LedgerRow]) -> str:
    """Returns the lost values of a field, each group with its reason: `$zBeilage is lost: it is not repeatable`."""
    lost: dict[tuple[Side, str], list[str]] = {}
    for (code, value), row in zip((*field.subfields, *field.expansion), rows, strict=False):
        if row.fate == "unmapped":
            lost.setdefault((row.part, row.reason), []).append(f"${code}{value}")
    sentences = []
    for (side, reason), subfields in lost.items():
        place = " of the expansion" if side == "expansion" else ""
        sentences.append(f"{excerpt(''.join(subfields))}{place} is lost: {reason}")
    return "; ".join(sentences)


class Ledger:
    """The counts of one record, one batch or a whole run."""

    def __init__(self) -> None:
        self.counts: Counter[LedgerRow] = Counter()
        self.items_left_out = 0

    def enter(self, fields: Iterable[FieldRows]) -> None:
        """Adds the rows of one record to the counts."""
        self.counts.update(chain.from_iterable([field.rows for field in fields]))

    def add(self, other: "Ledger") -> None:
        """Adds the counts of another ledger."""
        self.counts.update(other.counts)
        self.items_left_out += other.items_left_out

    def count_of(self, fate: FateName) -> int:
        """Returns the number of subfields that have this fate."""
        return sum(count for row, count in self.counts.items() if row.fate == fate)

    def unmapped_by_tag(self) -> Counter[str]:
        """Returns the number of unmapped subfields for each tag."""
        totals: Counter[str] = Counter()
        for row in self._unmapped_rows():
            totals[row.tag] += self.counts[row]
        return totals

    def _unmapped_rows(self) -> list[LedgerRow]:
        return sorted((row for row in self.counts if row.fate == "unmapped"), key=lambda row: (row.tag, row.code))

    def findings(self) -> Iterator[Finding]:
        """Yields one `unmapped` finding for each tag that has unmapped subfields."""
        by_tag: dict[str, Counter[str]] = {}
        for row in self._unmapped_rows():
            name = f"${row.code}" if row.part == "own" else f"${row.code} in the expansion"
            by_tag.setdefault(row.tag, Counter())[name] += self.counts[row]
        for tag, counts in by_tag.items():
            listing = ", ".join(f"{count} of {name}" for name, count in counts.items())
            yield Finding(UNMAPPED, "info", "", 0, "", tag, f"no rule maps these subfields: {listing}")

    def as_table(self) -> bytes:
        """Returns the tab-separated table that `--ledger` writes."""
        text = io.StringIO()
        table = csv.writer(text, "excel-tab", lineterminator="\n")
        table.writerow(("plus", "pica3", "code", "part", "fate", "count", "reason"))
        for row, count in sorted(self.counts.items()):
            cells = (row.plus, row.pica3, row.code, row.part, row.fate, str(count), row.reason)
            table.writerow(map(escape_controls, cells))
        return text.getvalue().encode()
