"""Finds the old sets (*c) that describe one work."""

import sqlite3
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from pica3marc_mappings.dnb.record_types import is_old_data

from ..links.index import Index
from ..model import Record
from .changes import comparable, name_key


class Groups:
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

    def of(self, idn: str) -> list[str]:
        query = "SELECT idn FROM members WHERE leader = (SELECT leader FROM members WHERE idn = ?) ORDER BY rowid"
        return [member for (member,) in self._database.execute(query, (idn,))] if idn.isprintable() else []

    def add_duplicates(self, index: Index) -> None:
        """Add the sets that agree in creator, title and imprint and are in no group yet."""
        self._database.execute("CREATE TABLE works (work TEXT, edition TEXT, idn TEXT)")
        self._database.executemany("INSERT INTO works VALUES (?, ?, ?)", _old_sets(index))
        query = """
            SELECT DISTINCT work, edition, idn FROM works WHERE idn NOT IN (SELECT idn FROM members)
            ORDER BY work, length(idn), idn
        """
        self._database.execute(f"CREATE TABLE candidates AS {query}")
        for _, rows in groupby(self._database.execute("SELECT * FROM candidates"), key=itemgetter(0)):
            editions = {idn: edition for _, edition, idn in rows}
            # Two editions of a work are two sets.
            differ = len(set(filter(None, editions.values()))) > 1
            by_edition: dict[str, list[str]] = {}
            for idn, edition in editions.items():
                by_edition.setdefault(edition if differ else "", []).append(idn)
            for idns in by_edition.values():
                if len(idns) > 1:
                    self.add(idns)


def _old_sets(index: Index) -> Iterator[tuple[str, str, str]]:
    for record in index.titles_of_level("c"):
        # A set that still has 4006 describes one department, and must be split first.
        if (
            is_old_data(record.type)
            and record.value("4000", "a")
            and not record.first("4006")
            and index.get(record.idn) == record
        ):
            yield ascii(_work(record)), ascii(comparable(record.value("4020", "a"))), record.idn


def _work(record: Record) -> tuple[object, ...]:
    title = [comparable(value) for code, value in record.fields("4000")[0] if code in "ae"]
    imprint = [comparable(value) for field in record.fields("4030") for code, value in field if code in "pn"]
    return record.type[0], sorted(map(name_key, record.fields("3000 3100"))), title, imprint
