"""Finds titles by a number that they have beside their IDN, such as the ZDB number."""

import re
import sqlite3
from collections.abc import Iterator

from pica3marc.links.index import Index
from pica3marc_mappings.model.record import Field, Record

# All positions of an index. The context has those below zero.
_CONTEXT_AND_INPUT = range(-(2**62), 2**62)


def number_in(field: Field) -> str:
    """Returns the number of a field such as 2110 in the form in which numbers are compared."""
    return field.get("0").strip().upper()


class NumberTable:
    """A table on disk of the numbers that the titles of an index have in one field.

    It is filled at the first look-up, since many runs need none. A number is stored as `ascii(number)`, since
    SQLite does not take every string that damaged input can hold.
    """

    def __init__(self, index: Index, tag: str) -> None:
        self._index = index
        self._tag = tag
        # An empty name gives a database on disk that goes away when it is closed.
        self._database = sqlite3.connect("")
        self._is_filled = False

    def close(self) -> None:
        self._database.close()

    def idns_with(self, number: str) -> Iterator[str]:
        """Yields the IDNs of the titles at hand that have this number."""
        if not self._is_filled:
            self._fill()
        for (idn,) in self._database.execute("SELECT idn FROM numbers WHERE number = ?", (ascii(number),)):
            # Of several records with one IDN, the one that counts may have another number.
            record = self._index.get(idn)
            if record and number in self._numbers_of(record):
                yield idn

    def _numbers_of(self, record: Record) -> list[str]:
        return [number for number in map(number_in, record.fields(self._tag)) if number]

    def _fill(self) -> None:
        self._database.execute("CREATE TABLE numbers (number TEXT, idn TEXT, PRIMARY KEY (number, idn)) WITHOUT ROWID")
        self._database.executemany("INSERT OR IGNORE INTO numbers VALUES (?, ?)", self._read_rows())
        self._is_filled = True

    def _read_rows(self) -> Iterator[tuple[str, str]]:
        """Yields each number with the IDN of its record. Only the fields that hold the two are parsed."""
        parser = self._index.parser
        # In a download, the line `SET:` has the IDN.
        wanted_tags = parser.tags_in_any_notation(["0100", self._tag]) | {"SET:"}
        number_tag = re.compile("|".join(parser.tags_in_any_notation([self._tag])))
        for frame in self._index.frames(_CONTEXT_AND_INPUT):
            if not number_tag.search(frame.text):
                continue
            record = parser.parse_only(frame, wanted_tags)
            if record.idn.isprintable():
                for number in self._numbers_of(record):
                    yield ascii(number), record.idn
