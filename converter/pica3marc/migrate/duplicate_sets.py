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

CLEANED_REMARK = "Ac bereinigt"
FURTHER_CREATORS = "3001-3009 3101-3104"
# With none of these a set is the first edition, so a set that lacks them differs from one that has any.
EDITION_STATEMENTS = ("4020", "4021", "4022")


class MergeCandidate(NamedTuple):
    """What is compared of the sets that are alike in form, creator, title, imprint and edition."""

    idn: str
    is_cleaned: bool
    traits: dict[str, list[str]]
    """The data that a set may lack, but in which two sets of one work cannot differ, such as the responsibility."""
    linked_sets: list[str]
    """The IDNs of the other sets that it links to."""


class SetGroups:
    """A table on disk of the groups of sets that are to be merged. The first set of a group survives the merger."""

    def __init__(self) -> None:
        # An empty name gives a database on disk that goes away when it is closed.
        self._database = sqlite3.connect("")
        self._database.executescript(
            "CREATE TABLE members (idn TEXT UNIQUE, survivor TEXT); CREATE INDEX by_survivor ON members (survivor)"
        )

    def close(self) -> None:
        self._database.close()

    def add(self, idns: list[str]) -> None:
        """Adds a group, whose first IDN is that of the survivor."""
        self._database.executemany("INSERT INTO members VALUES (?, ?)", [(idn, idns[0]) for idn in idns])

    def survivor_of(self, idn: str) -> str:
        """Returns the IDN of the set that stays of this one's group, or the empty string if it is in no group."""
        if not idn.isprintable():  # SQLite does not take every string that damaged input can hold.
            return ""
        row = self._database.execute("SELECT survivor FROM members WHERE idn = ?", (idn,)).fetchone()
        return row[0] if row else ""

    def group_of(self, idn: str) -> list[str]:
        """Returns the IDNs of this set's group with the survivor first, or none if it is in no group."""
        query = "SELECT idn FROM members WHERE survivor = ? ORDER BY rowid"
        return [member for (member,) in self._database.execute(query, (self.survivor_of(idn),))]

    def add_duplicates(self, index: Index) -> None:
        """Adds the sets that are beyond doubt of one work, and are in no group yet."""
        self._database.execute("CREATE TABLE works (work TEXT, idn TEXT UNIQUE, candidate TEXT)")
        for record in _mergeable_sets(index):
            row = (_work_key(record), record.idn, json.dumps(_make_candidate(record, index)))
            self._database.execute("INSERT OR IGNORE INTO works VALUES (?, ?, ?)", row)
        # The sorting is left to SQLite, so that only the sets of one work are in memory at a time.
        rows = self._database.execute("SELECT work, candidate FROM works ORDER BY work, length(idn), idn")
        for _, rows_of_one_work in groupby(rows, key=itemgetter(0)):
            candidates = [MergeCandidate(*json.loads(candidate)) for _, candidate in rows_of_one_work]
            for agreeing in _group_by_traits(candidates):
                idns = [idn for idn in _in_merging_order(agreeing) if not self.survivor_of(idn)]
                if len(idns) > 1:
                    self.add(idns)


def is_cleaned(record: Record) -> bool:
    """Returns whether a set is marked as describing the whole work, by a cataloguer or by an earlier merger."""
    return has_remark(record, CLEANED_REMARK)


def _mergeable_sets(index: Index) -> Iterator[Record]:
    """Yields the old and the cleaned sets that have a title."""
    for record in index.titles_of_level("c"):
        if not (is_old_data(record.type) or is_cleaned(record)) or not record.value("4000", "a"):
            continue
        if record.first("4006"):  # Such a set describes one department, and must be split first.
            continue
        # Of two different records with one IDN, only the one that links lead to takes part.
        if index.get(record.idn) == record:
            yield record


def _comparable_values(record: Record, tag: str, codes: str) -> list[str]:
    fields = regular_fields(record, tag)
    return [comparable_text(value) for field in fields for code, value in field if code in codes]


def _work_key(record: Record) -> str:
    """Returns a text that is equal for all sets of one work."""
    editions = [
        _comparable_values(record, tag, "ac") or _comparable_values(record, tag, "g") for tag in EDITION_STATEMENTS
    ]
    return json.dumps(
        {
            "form": record.type[0],
            "creators": sorted(map(name_key, regular_fields(record, CREATORS))),
            "title": _comparable_values(record, "4000", "ae"),
            "imprint": _comparable_values(record, "4030", "pn"),
            "edition": editions,
        }
    )


def _make_candidate(record: Record, index: Index) -> MergeCandidate:
    traits = {
        "responsibility": _comparable_values(record, "4000", "h"),
        "further creators": sorted(map(name_key, regular_fields(record, FURTHER_CREATORS))),
        "other title information": _comparable_values(record, "4000", "d"),
    }
    # Different titles and names can have one transliteration.
    for twin in filter(script_of, record.fields("4000")):
        for code in "adh":
            traits[f"{script_of(twin)} ${code}"] = [comparable_text(value) for value in twin.values(code)]
    title_links = (field for field in record if field.link and field.pica3.startswith("4"))
    linked = {_set_idn_for(field.link, index) for field in title_links}
    return MergeCandidate(record.idn, is_cleaned(record), traits, sorted(linked - {record.idn}))


def _set_idn_for(idn: str, index: Index) -> str:
    """Returns the IDN of a department's set, and any other IDN as it is.

    After `split`, a link to an old set leads to its department.
    """
    department = index.get(idn) if index.is_department(idn) else None
    return department.value("4000", "9").strip().upper() if department else idn


def _group_by_traits(candidates: list[MergeCandidate]) -> list[list[MergeCandidate]]:
    """Returns the groups of sets that contradict each other in no trait."""
    groups = [candidates]
    traits = dict.fromkeys(trait for candidate in candidates for trait in candidate.traits)
    for trait in traits:
        groups = [part for group in groups for part in _split_by_trait(trait, group)]
    return groups


def _split_by_trait(trait: str, candidates: list[MergeCandidate]) -> list[list[MergeCandidate]]:
    """Splits a group if its sets differ in this trait. A set that lacks it could go either way, and drops out."""
    by_statement: dict[tuple[str, ...], list[MergeCandidate]] = {}
    for candidate in candidates:
        if statement := candidate.traits.get(trait):
            by_statement.setdefault(tuple(statement), []).append(candidate)
    return list(by_statement.values()) if len(by_statement) > 1 else [candidates]


def _in_merging_order(candidates: Sequence[MergeCandidate]) -> list[str]:
    """Returns the IDNs of sets that agree, with a cleaned one first.

    It returns none if two are cleaned, or one links to another, since then a cataloguer has told them apart.
    """
    idns = {candidate.idn for candidate in candidates}
    if sum(candidate.is_cleaned for candidate in candidates) > 1:
        return []
    if any(idns.intersection(candidate.linked_sets) for candidate in candidates):
        return []
    cleaned_first = sorted(candidates, key=lambda candidate: not candidate.is_cleaned)
    return [candidate.idn for candidate in cleaned_first]
