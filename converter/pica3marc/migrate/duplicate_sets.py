"""Finds the old sets (*c) that describe one work. In doubt they stay apart, since a merger deletes a record."""

import json
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from pica3marc.links.index import Index
from pica3marc_mappings.dnb.record_types import is_deletion, is_old_data
from pica3marc_mappings.model.record import Record

from .departments_in_sets import is_cleaned
from .set_differences import find_differences, group_by_traits, identity_of
from .volume_numberings import find_clash_of_volumes


class SetGroups:
    """A table on disk of the groups of sets that are to be merged. The first set of a group survives the merger."""

    def __init__(self) -> None:
        # An empty name gives a database on disk that goes away when it is closed.
        self._database = sqlite3.connect("")
        self._database.executescript(
            "CREATE TABLE members (idn TEXT UNIQUE, survivor TEXT); CREATE INDEX by_survivor ON members (survivor);"
            "CREATE TABLE apart (idn TEXT, reason TEXT); CREATE INDEX by_idn ON apart (idn)"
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

    def reasons_to_stay_apart(self, idn: str) -> list[str]:
        """Returns sentences on why sets that look like one work are not merged. Only the first of them has these."""
        query = "SELECT reason FROM apart WHERE idn = ? ORDER BY rowid"
        return [json.loads(reason) for (reason,) in self._database.execute(query, (ascii(idn),))]

    def add_duplicates(self, index: Index) -> None:
        """Adds the sets that are beyond doubt of one work, and are in no group yet."""
        self._database.execute("CREATE TABLE works (work TEXT, idn TEXT UNIQUE)")
        rows = ((json.dumps(identity_of(record)), record.idn) for record in _mergeable_sets(index))
        self._database.executemany("INSERT OR IGNORE INTO works VALUES (?, ?)", rows)
        # The sorting is left to SQLite, so that only the sets of one work are in memory at a time.
        sorted_rows = self._database.execute("SELECT work, idn FROM works ORDER BY work, length(idn), idn")
        for _, rows_of_one_work in groupby(sorted_rows, key=itemgetter(0)):
            idns = [idn for _, idn in rows_of_one_work]
            if len(idns) > 1:
                alike = list(filter(None, map(index.get, idns)))
                for agreeing in group_by_traits(alike):
                    self._add_unless_in_doubt(agreeing, index)
                self._note_differences(alike)

    def _note_differences(self, alike: Sequence[Record]) -> None:
        """Notes the fields in which sets of one title contradict each other, unless the user has merged them all."""
        remaining = {self.survivor_of(record.idn) or record.idn for record in alike}
        if len(remaining) > 1 and (differences := find_differences(alike)):
            self._note_apart(alike, f"they differ in {', '.join(differences)}")

    def _note_apart(self, sets: Sequence[Record], reason: str) -> None:
        # The reason comes first, since a long message is cut on the screen.
        sentence = f"these sets are not merged, since {reason}: {', '.join(record.idn for record in sets)}"
        # `ascii` and JSON make even damaged text fit for SQLite.
        self._database.execute("INSERT INTO apart VALUES (?, ?)", (ascii(sets[0].idn), json.dumps(sentence)))

    def _add_unless_in_doubt(self, agreeing: Sequence[Record], index: Index) -> None:
        """Adds a group of sets whose fields agree. A live set stays, and of those the cleaned one or the first."""
        free = [record for record in agreeing if not self.survivor_of(record.idn)]
        idns = {record.idn for record in free}
        sets = [record for record in free if not _is_redirected_elsewhere(record, idns)]
        if len(sets) < 2 or all(map(is_deletion, sets)):
            return
        if doubt := next(find_doubts(sets, index), ""):
            self._note_apart(sets, doubt)
            return
        sets.sort(key=lambda record: (is_deletion(record), not is_cleaned(record)))
        self.add([record.idn for record in sets])


def find_doubts(sets: Sequence[Record], index: Index) -> Iterator[str]:
    """Yields what speaks against merging these sets, apart from a difference in their fields."""
    idns = {record.idn for record in sets}
    if sum(map(is_cleaned, sets)) > 1:
        yield "more than one is marked as cleaned"
    for record in sets:
        if _is_redirected_elsewhere(record, idns):
            yield f"{record.idn} is redirected to another record"
        title_links = (field.link for field in record if field.link and field.pica3.startswith("4"))
        linked = {_set_idn_for(idn, index) for idn in title_links} - {record.idn}
        if linked & idns:
            yield f"{record.idn} links to {min(linked & idns)}"
    if clash := find_clash_of_volumes(sets, index):
        yield clash


def _is_redirected_elsewhere(record: Record, idns: Collection[str]) -> bool:
    """Returns whether a set is deleted in favour of a record that has none of these IDNs."""
    return is_deletion(record) and any(status.link and status.link not in idns for status in record.fields("0599"))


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


def _set_idn_for(idn: str, index: Index) -> str:
    """Returns the IDN of a department's set, and any other IDN as it is.

    After `split`, a link to an old set leads to its department.
    """
    department = index.get(idn) if index.is_department(idn) else None
    return department.value("4000", "9").strip().upper() if department else idn
