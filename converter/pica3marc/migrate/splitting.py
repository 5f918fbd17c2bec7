"""Splits a set that still holds a department into two records: section 8.1 of the handbook."""

import re
import sqlite3
from collections.abc import Iterator

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.reporting.findings import Error, Reporter, finding_about
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.shared.check_digits import looks_like_idn, with_check_digit

from .migration import Migration
from .relinking import expansion_of

SUBJECT_FIELDS = "5100-5599"
COPIED = "0100 0200 0500 5050"
LOWEST_IDN = "100000000"


class Splitter(Migration):
    def __init__(self, index: Index, first_idn: str | None) -> None:
        if first_idn is not None and not re.fullmatch(r"\d{8}(?:\d?[\dXx])?", first_idn, re.ASCII):
            raise Error(f"{first_idn!r} is no IDN: it has nine or ten characters, or eight without its check digit")
        # An empty name gives a database on disk that goes away when it is closed.
        self._in_use = sqlite3.connect("")
        self._in_use.execute("CREATE TABLE idns (idn TEXT PRIMARY KEY) WITHOUT ROWID")
        self._in_use.executemany(
            "INSERT OR IGNORE INTO idns VALUES (?)",
            ((idn,) for idn in _mentioned(index) if looks_like_idn(idn)),
        )
        highest = self._in_use.execute("SELECT idn FROM idns ORDER BY length(idn) DESC, idn DESC LIMIT 1").fetchone()
        self._new_idns = self._free_idns((first_idn or (highest[0] if highest else LOWEST_IDN)).upper())

    def close(self) -> None:
        self._in_use.close()

    def _free_idns(self, first: str) -> Iterator[str]:
        for stem in range(int(first[: max(8, len(first) - 1)]), 10**9):
            idn = with_check_digit(f"{stem:08}")
            is_taken = self._in_use.execute("SELECT 1 FROM idns WHERE idn = ?", (idn,)).fetchone()
            if not is_taken and (len(idn), idn) >= (len(first), first):
                yield idn
        raise Error(f"no IDN is free from {first} upward; choose a lower --first-idn")

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        if record.type[1:2] != "c" or not record.first("4006"):
            return [record]
        if not record.idn or not record.first("4000"):
            message = "the set has no IDN or no title, so it is not split"
            report(finding_about(record, record.first("4006"), "not-split", "warning", message))
            return [record]
        whole = record.copy()
        moving = whole.fields("4006", SUBJECT_FIELDS)
        whole.remove(*moving)
        department = record.with_fields(field.copy() for field in record.fields(COPIED))
        department.fields("0500")[0]["0"] = f"{record.type[0]}e{record.type[2:]}"
        whole.fields("0100")[0]["0"] = next(self._new_idns)
        key = [("x", value) for title in whole.fields("4000") for value in title.values("x")][:1]
        for title in whole.fields("4000"):
            del title["x"]
        link = department.add("4000", *key, ("9", whole.idn))
        if expansion := expansion_of(whole):
            link["8"] = expansion
        for field in moving:
            department.insert(field)
        report(
            finding_about(
                record,
                None,
                "set-split",
                "info",
                f"{record.type} is now the department {department.type}; the set is {whole.idn}",
            )
        )
        return [whole, department]


def _mentioned(index: Index) -> Iterator[str]:
    """An IDN is in use if a record has it, had it, or links to it."""
    yield from index.idns()
    for frame in index.frames():
        if record := parse_title(frame, index.parser):
            yield from (field.link for field in record)
            yield from (field.get("0").upper() for field in record.fields("2115"))
