"""The link index: every record of a run in SQLite on disk, so that memory does not grow with the input.

The first pass stores the frames as they came. The second reads them from here, so input is unpacked
and framed once, and a pipe needs no other spool. A target is parsed only when a link asks for it.
"""

import marshal
import sqlite3
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from pica3marc.pica.frames import Frame, notice
from pica3marc.pica.parsing.parser import Parser
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.tables.dialect import Dialect

from .catalogue import Catalogue, PartCounts, parse_title
from .duplicates import SUPERSEDED, last_change
from .summaries import RecordSummary

CACHED_TARGETS = 1024

_TABLES = """
    PRAGMA page_size = 16384;
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    CREATE TABLE records (position INTEGER PRIMARY KEY, idn TEXT, type TEXT, frame BLOB);
    CREATE TABLE parts (parent TEXT, child TEXT, position INTEGER);
    CREATE TABLE batches (first INTEGER, end INTEGER);
    CREATE TABLE authorities (idn TEXT, heading BLOB);
    CREATE TABLE departments (idn TEXT PRIMARY KEY) WITHOUT ROWID;
"""
# Built at the end, since sorting once is faster than keeping a tree in order.
_INDEXES = """
    CREATE INDEX records_by_idn ON records (idn);
    CREATE INDEX parts_by_parent ON parts (parent, position, child);
    CREATE INDEX authorities_by_idn ON authorities (idn);
"""


class IndexBuilder:
    """Records of the input get the positions 1, 2, 3 ..., those of the context -1, -2, -3 ..."""

    def __init__(self, path: Path) -> None:
        self._database = sqlite3.connect(path)
        self._database.executescript(_TABLES)
        self.input_count = self._context_count = 0

    def add(self, batch: Iterable[tuple[Frame, RecordSummary]], *, is_input: bool) -> None:
        records, parts, authorities, departments = [], [], [], []
        first = self.input_count + 1
        for frame, (idn, type_, parents, heading) in batch:
            if heading:
                authorities.append((idn, marshal.dumps(tuple(heading))))
                if not is_input:
                    continue
            if is_input:
                position = self.input_count = self.input_count + 1
            else:
                position = self._context_count = self._context_count - 1
            records.append((position, idn, type_, marshal.dumps(tuple(frame))))
            parts += [(parent, idn or str(position), position) for parent in parents]
            if is_department(type_):
                departments.append((idn,))
        if is_input:
            self._database.execute("INSERT INTO batches VALUES (?, ?)", (first, self.input_count + 1))
        self._database.executemany("INSERT INTO records VALUES (?, ?, ?, ?)", records)
        self._database.executemany("INSERT INTO parts VALUES (?, ?, ?)", parts)
        self._database.executemany("INSERT INTO authorities VALUES (?, ?)", authorities)
        self._database.executemany("INSERT OR IGNORE INTO departments VALUES (?)", departments)

    def finish(self) -> None:
        self._database.executescript(_INDEXES)

    def keep_only_the_latest(self, parser: Parser) -> None:
        """Of the usable titles of the input with one IDN, all but the newest give way to a notice."""
        query = "SELECT idn FROM records WHERE position > 0 AND idn != '' GROUP BY idn HAVING count(*) > 1"
        self._database.execute(f"CREATE TEMP TABLE repeated AS {query}")
        for (idn,) in self._database.execute("SELECT idn FROM repeated"):
            rows = self._database.execute("SELECT position, frame FROM records WHERE idn = ? AND position > 0", (idn,))
            versions = sorted(
                (last_change(record), position, record.file, record.line)
                for position, frame in rows
                if (record := parse_title(Frame(*marshal.loads(frame)), parser))
            )
            for _, position, file, line in versions[:-1]:
                message = "left out in favour of the record at {}:{}".format(*versions[-1][2:])
                left_out = marshal.dumps(tuple(notice((SUPERSEDED, "info", line, message), file, idn)))
                query = "UPDATE records SET idn = '', type = '', frame = ? WHERE position = ?"
                self._database.execute(query, (left_out, position))
        self._database.execute("DELETE FROM parts WHERE position IN (SELECT position FROM records WHERE type = '')")
        self._database.commit()

    def close(self) -> None:
        self._database.close()


class Index(Catalogue):
    def __init__(self, path: Path, dialect: Dialect) -> None:
        self.path = path
        self.parser = Parser(dialect)
        self._database = sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True, check_same_thread=False)
        self._has_authorities = bool(self._database.execute("SELECT 1 FROM authorities LIMIT 1").fetchone())
        self.may_have_departments = bool(self._database.execute("SELECT 1 FROM departments LIMIT 1").fetchone())
        self._cached = lru_cache(maxsize=CACHED_TARGETS)(self._title)
        self._cached_parts = lru_cache(maxsize=CACHED_TARGETS)(self._count_parts)
        last = self._database.execute("SELECT max(position) FROM records").fetchone()[0]
        self.input_count: int = max(last or 0, 0)

    def close(self) -> None:
        self._database.close()

    def frames(self, positions: range | None = None) -> Iterator[Frame]:
        """The frames of the input, in their order."""
        first, end = (1, self.input_count + 1) if positions is None else (positions.start, positions.stop)
        rows = self._database.execute("SELECT frame FROM records WHERE position >= ? AND position < ?", (first, end))
        return (Frame(*marshal.loads(frame)) for (frame,) in rows)

    def batches(self) -> Iterator[range]:
        """The positions of the input, cut into batches."""
        return (range(first, end) for first, end in self._database.execute("SELECT first, end FROM batches"))

    def titles_of_level(self, levels: str) -> Iterator[Record]:
        """The titles of the input whose record type has one of these letters in second place."""
        query = "SELECT frame FROM records WHERE position > 0 AND length(type) > 1 AND instr(?, substr(type, 2, 1))"
        for (frame,) in self._database.execute(query, (levels,)):
            if record := parse_title(Frame(*marshal.loads(frame)), self.parser):
                yield record

    def first_in_input(self, idn: str) -> tuple[int, Frame] | None:
        query = "SELECT position, frame FROM records WHERE idn = ? AND position > 0 ORDER BY position LIMIT 1"
        row = self._database.execute(query, (idn,)).fetchone() if _can_be_stored(idn) else None
        return (row[0], Frame(*marshal.loads(row[1]))) if row else None

    def idns(self) -> Iterator[str]:
        return (idn for (idn,) in self._database.execute("SELECT DISTINCT idn FROM records WHERE idn != ''"))

    def get(self, idn: str) -> Record | None:
        return self._cached(idn)

    def _title(self, idn: str) -> Record | None:
        if not _can_be_stored(idn):
            return None
        rows = self._database.execute("SELECT position, frame FROM records WHERE idn = ?", (idn,))
        titles = (
            (position > 0, record)
            for position, frame in rows
            if (record := parse_title(Frame(*marshal.loads(frame)), self.parser))
        )
        best = next(titles, None)
        for other in titles:
            best = max(best or other, other, key=_precedence)
        return best[1] if best else None

    def authority(self, idn: str) -> Heading | None:
        if not self._has_authorities or not _can_be_stored(idn):
            return None
        rows = self._database.execute("SELECT heading FROM authorities WHERE idn = ?", (idn,))
        versions = (Heading(*marshal.loads(heading)) for (heading,) in rows)
        return max(versions, key=lambda heading: (heading.changed, heading.idn != idn, heading), default=None)

    def is_department(self, idn: str) -> bool:
        # The table spares parsing every other target.
        query = "SELECT 1 FROM departments WHERE idn = ?"
        is_listed = _can_be_stored(idn) and self._database.execute(query, (idn,)).fetchone() is not None
        return is_listed and super().is_department(idn)

    def parts(self, idn: str) -> PartCounts:
        return self._cached_parts(idn) if _can_be_stored(idn) else PartCounts(0, 0)

    def _count_parts(self, idn: str) -> PartCounts:
        query = "SELECT child, frame FROM parts JOIN records USING (position) WHERE parent = ? AND position > 0"
        in_input: set[str] = set()
        for child, frame in self._database.execute(query, (idn,)):
            # A part that will be rejected cannot take over the data of its department.
            if parse_title(Frame(*marshal.loads(frame)), self.parser):
                in_input.add(child)
            if len(in_input) == 2:
                break
        query = "SELECT count(*) FROM (SELECT DISTINCT child FROM parts WHERE parent = ? LIMIT 2)"
        return PartCounts(len(in_input), self._database.execute(query, (idn,)).fetchone()[0])

    def children(self, idn: str) -> list[str]:
        return [
            child for (child,) in self._database.execute("SELECT DISTINCT child FROM parts WHERE parent = ?", (idn,))
        ]


def _can_be_stored(idn: str) -> bool:
    return bool(idn) and idn.isprintable()


def _precedence(candidate: tuple[bool, Record]) -> tuple[bool, tuple[str, str], str]:
    """Among records with one IDN: the input before the context, then the newest. Order plays no part."""
    is_input, record = candidate
    return is_input, last_change(record), str(record)
