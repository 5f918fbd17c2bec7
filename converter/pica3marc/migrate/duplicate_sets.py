"""Finds the old sets (*c) that describe one work. In doubt they stay apart, since a merger deletes a record."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from pica3marc.links.index import Index
from pica3marc.links.resolver import script_of
from pica3marc_mappings.dnb.record_types import is_old_data
from pica3marc_mappings.model.record import Record

from .comparing import comparable_text, name_key
from .placing import CREATORS, has_remark
from .script_pairs import regular_fields

CLEANED = "Ac bereinigt"
FURTHER_CREATORS = "3001-3009 3101-3104"
# With none of these a set is the first edition, so here silence differs from any statement.
EDITION_STATEMENTS = ("4020", "4021", "4022")


class Candidate(NamedTuple):
    idn: str
    is_cleaned: bool
    traits: dict[str, list[str]]
    """What a set may leave unsaid, but two sets of one work cannot say differently."""
    linked_sets: list[str]


class SetGroups:
    """Groups of IDNs on disk, each with the one that stays first."""

    def __init__(self) -> None:
        # An empty name gives a database on disk that goes away when it is closed.
        self._database = sqlite3.connect("")
        self._database.executescript(
            "CREATE TABLE members (idn TEXT UNIQUE, leader TEXT); CREATE INDEX by_leader ON members (leader)"
        )

    def close(self) -> None:
        self._database.close()

    def add(self, idns: list[str]) -> None:
        self._database.executemany("INSERT INTO members VALUES (?, ?)", [(idn, idns[0]) for idn in idns])

    def leader_of(self, idn: str) -> str:
        """The set that stays of this one's group. Empty if it is in none."""
        query = "SELECT leader FROM members WHERE idn = ?"
        row = self._database.execute(query, (idn,)).fetchone() if idn.isprintable() else None
        return row[0] if row else ""

    def of(self, idn: str) -> list[str]:
        query = "SELECT idn FROM members WHERE leader = ? ORDER BY rowid"
        return [member for (member,) in self._database.execute(query, (self.leader_of(idn),))]

    def add_duplicates(self, index: Index) -> None:
        """Add the sets that are beyond doubt of one work, and are in no group yet."""
        self._database.execute("CREATE TABLE works (work TEXT, idn TEXT UNIQUE, candidate TEXT)")
        self._database.executemany(
            "INSERT OR IGNORE INTO works VALUES (?, ?, ?)",
            ((_work(record), record.idn, json.dumps(_candidate(record, index))) for record in _mergeable_sets(index)),
        )
        rows = self._database.execute("SELECT work, candidate FROM works ORDER BY work, length(idn), idn")
        for _, of_one_work in groupby(rows, key=itemgetter(0)):
            for agreeing in _agreeing([Candidate(*json.loads(candidate)) for _, candidate in of_one_work]):
                idns = [idn for idn in _in_merging_order(agreeing) if not self.leader_of(idn)]
                if len(idns) > 1:
                    self.add(idns)


def is_cleaned(record: Record) -> bool:
    return has_remark(record, CLEANED)


def _mergeable_sets(index: Index) -> Iterator[Record]:
    for record in index.titles_of_level("c"):
        # A set that still has 4006 describes one department, and must be split first.
        if (
            (is_old_data(record.type) or is_cleaned(record))
            and record.value("4000", "a")
            and not record.first("4006")
            and index.get(record.idn) == record
        ):
            yield record


def _values(record: Record, tag: str, codes: str) -> list[str]:
    return [comparable_text(value) for field in regular_fields(record, tag) for code, value in field if code in codes]


def _work(record: Record) -> str:
    """What all sets of one work have alike."""
    return json.dumps(
        {
            "form": record.type[0],
            "creators": sorted(map(name_key, regular_fields(record, CREATORS))),
            "title": _values(record, "4000", "ae"),
            "imprint": _values(record, "4030", "pn"),
            "edition": [_values(record, tag, "ac") or _values(record, tag, "g") for tag in EDITION_STATEMENTS],
        }
    )


def _candidate(record: Record, index: Index) -> Candidate:
    traits = {
        "responsibility": _values(record, "4000", "h"),
        "further creators": sorted(map(name_key, regular_fields(record, FURTHER_CREATORS))),
        "other title information": _values(record, "4000", "d"),
    }
    # Different titles and names can have one transliteration.
    for twin in filter(script_of, record.fields("4000")):
        traits |= {f"{script_of(twin)} ${code}": list(map(comparable_text, twin.values(code))) for code in "adh"}
    linked = {_set_behind(field.link, index) for field in record if field.link and field.pica3.startswith("4")}
    return Candidate(record.idn, is_cleaned(record), traits, sorted(linked - {record.idn}))


def _set_behind(idn: str, index: Index) -> str:
    """After `split`, a link to an old set leads to its department."""
    department = index.get(idn) if index.is_department(idn) else None
    return department.value("4000", "9").strip().upper() if department else idn


def _agreeing(candidates: list[Candidate]) -> list[list[Candidate]]:
    """Parts the sets by each trait that they state differently. A set that is silent on it could go either way."""
    groups = [candidates]
    for trait in dict.fromkeys(trait for candidate in candidates for trait in candidate.traits):
        groups = [part for group in groups for part in _parted_by(trait, group)]
    return groups


def _parted_by(trait: str, candidates: list[Candidate]) -> list[list[Candidate]]:
    by_statement: dict[tuple[str, ...], list[Candidate]] = {}
    for candidate in candidates:
        if statement := candidate.traits.get(trait):
            by_statement.setdefault(tuple(statement), []).append(candidate)
    return list(by_statement.values()) if len(by_statement) > 1 else [candidates]


def _in_merging_order(candidates: Sequence[Candidate]) -> list[str]:
    """A cleaned set stays. If two are cleaned, or one links to another, a cataloguer has told them apart."""
    idns = {candidate.idn for candidate in candidates}
    if sum(candidate.is_cleaned for candidate in candidates) > 1:
        return []
    if any(idns.intersection(candidate.linked_sets) for candidate in candidates):
        return []
    return [candidate.idn for candidate in sorted(candidates, key=lambda candidate: not candidate.is_cleaned)]
