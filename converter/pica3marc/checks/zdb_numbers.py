"""Finds titles by their ZDB number."""

import re
import sqlite3
from collections.abc import Iterator
from functools import cached_property

from pica3marc.links.index import Index
from pica3marc_mappings.model.record import Field, Record

# The context has the positions below zero.
_CONTEXT_AND_INPUT = range(-(2**62), 2**62)


def zdb_number_in(field: Field) -> str:
    return field.get("0").strip().upper()


def _numbers_of(record: Record) -> list[str]:
    return [number for number in map(zdb_number_in, record.fields("2110")) if number]


class ZdbNumbers:
    """The records are skimmed at the first question, since most catalogues of books have no ZDB number."""

    def __init__(self, index: Index) -> None:
        self._index = index
        # An empty name gives a database on disk that goes away when it is closed.
        self._database = sqlite3.connect("")

    def close(self) -> None:
        self._database.close()

    def titles(self, number: str) -> Iterator[str]:
        """The IDNs of the titles at hand that have this number."""
        for (idn,) in self._filled.execute("SELECT idn FROM numbers WHERE number = ?", (ascii(number),)):
            # Of several records with one IDN, the one that counts may have another number.
            if (record := self._index.get(idn)) and number in _numbers_of(record):
                yield idn

    @cached_property
    def _filled(self) -> sqlite3.Connection:
        parser = self._index.parser
        tags = parser.tags_in_any_notation(["0100", "2110"]) | {"SET:"}
        has_the_tag = re.compile("|".join(parser.tags_in_any_notation(["2110"]))).search
        frames = (frame for frame in self._index.frames(_CONTEXT_AND_INPUT) if has_the_tag(frame.text))
        records = (parser.parse_only(frame, tags) for frame in frames)
        rows = (
            (ascii(number), record.idn)
            for record in records
            if record.idn.isprintable()
            for number in _numbers_of(record)
        )
        self._database.execute("CREATE TABLE numbers (number TEXT, idn TEXT, PRIMARY KEY (number, idn)) WITHOUT ROWID")
        self._database.executemany("INSERT OR IGNORE INTO numbers VALUES (?, ?)", rows)
        return self._database
