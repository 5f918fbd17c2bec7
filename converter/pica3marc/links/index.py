"""The link index: every record of a run in SQLite on disk, so that memory does not grow with the input.

The first pass stores the frames as they came. The second reads them from here, so input is unpacked
and framed once, and a pipe needs no other temporary copy. A target is parsed only when a link asks for it.

Each record has a position. Those of the input get 1, 2, 3 ..., and those of the context -1, -2, -3 ...
"""

import atexit
import marshal
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from pica3marc.pica.frames import Frame, notice_frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.databases import open_database
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.tables.dialect import Dialect

from .catalogue import RECORDS_SEARCHED_FOR_SIGNS, Catalogue, PartCounts, has_sign_in_an_expansion, parse_title
from .duplicates import SUPERSEDED
from .summaries import RecordSummary
from .versions import Rank, rank_of_authority, rank_of_title

CACHED_TARGETS = 1024
MOST_PARTS_COUNTED = 2

# The file is temporary, so it needs no protection against a crash.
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


class IndexedFrame(NamedTuple):
    position: int
    frame: Frame


class _RecordVersion(NamedTuple):
    """One of several records of the input that share an IDN. The newest sorts last."""

    rank: Rank
    position: int
    file: str
    line: int


class _PossibleTarget(NamedTuple):
    """A title record that has the IDN of a link."""

    record: Record
    position: int


class IndexBuilder:
    """Writes the file of an index. Call `add_context` and `add_input` for each batch, and then `finish`."""

    def __init__(self, path: Path) -> None:
        self._database = open_database(path, "mode=rwc")
        self._database.executescript(_TABLES)
        self.input_count = 0
        self._context_count = 0

    def add_input(self, batch: Iterable[tuple[Frame, RecordSummary]]) -> None:
        """Stores a batch of the input. The second pass will get the same batch."""
        first = self.input_count + 1
        for frame, summary in batch:
            if summary.heading:
                self._add_heading(summary.idn, summary.heading)
            self.input_count += 1
            self._add_record(self.input_count, frame, summary)
        self._database.execute("INSERT INTO batches VALUES (?, ?)", (first, self.input_count + 1))

    def add_context(self, batch: Iterable[tuple[Frame, RecordSummary]]) -> None:
        """Stores a batch of the context. Only the heading is kept of an authority record."""
        for frame, summary in batch:
            if summary.heading:
                self._add_heading(summary.idn, summary.heading)
            else:
                self._context_count += 1
                self._add_record(-self._context_count, frame, summary)

    def _add_heading(self, idn: str, heading: Heading) -> None:
        self._database.execute("INSERT INTO authorities VALUES (?, ?)", (idn, _to_blob(heading)))

    def _add_record(self, position: int, frame: Frame, summary: RecordSummary) -> None:
        row = (position, summary.idn, summary.type, _to_blob(frame))
        self._database.execute("INSERT INTO records VALUES (?, ?, ?, ?)", row)
        for parent in summary.parents:
            child = summary.idn or str(position)  # Two parts with no IDN still count as two.
            self._database.execute("INSERT INTO parts VALUES (?, ?, ?)", (parent, child, position))
        if is_department(summary.type):
            self._database.execute("INSERT OR IGNORE INTO departments VALUES (?)", (summary.idn,))

    def finish(self) -> None:
        """Makes the stored records searchable."""
        self._database.executescript(_INDEXES)

    def keep_only_the_latest(self, parser: Parser) -> None:
        """Keeps the newest of the input's usable titles that share an IDN, and puts a notice in place of the others."""
        self._database.execute(
            "CREATE TEMP TABLE repeated AS "
            "SELECT idn FROM records WHERE position > 0 AND idn != '' GROUP BY idn HAVING count(*) > 1"
        )
        for (idn,) in self._database.execute("SELECT idn FROM repeated"):
            versions = sorted(self._versions_of(idn, parser))
            for older in versions[:-1]:
                self._replace_with_notice(idn, older, newest=versions[-1])
        self._database.execute("DELETE FROM parts WHERE position IN (SELECT position FROM records WHERE type = '')")
        self._database.commit()

    def _versions_of(self, idn: str, parser: Parser) -> Iterator[_RecordVersion]:
        query = "SELECT position, frame FROM records WHERE idn = ? AND position > 0"
        for position, blob in self._database.execute(query, (idn,)):
            if record := parse_title(_frame_from(blob), parser):
                rank = rank_of_title(record, is_input=True, arrival=position)
                yield _RecordVersion(rank, position, record.file, record.line)

    def _replace_with_notice(self, idn: str, older: _RecordVersion, newest: _RecordVersion) -> None:
        message = f"left out, and replaced by the record at {newest.file}:{newest.line}"
        frame = notice_frame((SUPERSEDED, "info", older.line, message), older.file, idn)
        query = "UPDATE records SET idn = '', type = '', frame = ? WHERE position = ?"
        self._database.execute(query, (_to_blob(frame), older.position))

    def close(self) -> None:
        self._database.close()


class Index(Catalogue):
    """Reads the file that an `IndexBuilder` has written. Each worker process opens its own."""

    def __init__(self, path: Path, dialect: Dialect) -> None:
        self.path = path
        self.parser = Parser(dialect)
        self._database = open_database(path, "immutable=1", check_same_thread=False)
        # A script may end in the middle of a generator. The file must then be closed before its folder is removed.
        atexit.register(self._database.close)
        self._has_authorities = self._finds_a_row("SELECT 1 FROM authorities LIMIT 1")
        self.may_have_departments = self._finds_a_row("SELECT 1 FROM departments LIMIT 1")
        # Many links lead to the same few sets and series.
        self._cached_target = lru_cache(maxsize=CACHED_TARGETS)(self._load_target)
        self._cached_parts = lru_cache(maxsize=CACHED_TARGETS)(self._count_parts)
        (last_position,) = self._database.execute("SELECT max(position) FROM records WHERE position > 0").fetchone()
        self.input_count: int = last_position or 0
        """The number of frames in the input."""

    def close(self) -> None:
        self._database.close()
        atexit.unregister(self._database.close)

    def _finds_a_row(self, query: str, *parameters: str) -> bool:
        return self._database.execute(query, parameters).fetchone() is not None

    def frames(self, positions: range | None = None) -> Iterator[Frame]:
        """Returns the frames at these positions, or else all frames of the input, in their order."""
        if positions is None:
            positions = range(1, self.input_count + 1)
        query = "SELECT frame FROM records WHERE position >= ? AND position < ?"
        rows = self._database.execute(query, (positions.start, positions.stop))
        return (_frame_from(blob) for (blob,) in rows)

    def batches(self) -> Iterator[range]:
        """Returns the positions of the input, cut into batches."""
        return (range(first, end) for first, end in self._database.execute("SELECT first, end FROM batches"))

    def titles_of_level(self, levels: str) -> Iterator[Record]:
        """Yields the titles of the input whose record type has one of these letters in second place."""
        query = "SELECT frame FROM records WHERE position > 0 AND length(type) > 1 AND instr(?, substr(type, 2, 1))"
        for (blob,) in self._database.execute(query, (levels,)):
            if record := parse_title(_frame_from(blob), self.parser):
                yield record

    def first_in_input(self, idn: str) -> IndexedFrame | None:
        """Returns the first record of the input that has this IDN, whether it is usable or not."""
        if not _can_be_stored(idn):
            return None
        query = "SELECT position, frame FROM records WHERE idn = ? AND position > 0 ORDER BY position LIMIT 1"
        row = self._database.execute(query, (idn,)).fetchone()
        if row is None:
            return None
        position, blob = row
        return IndexedFrame(position, _frame_from(blob))

    def idns(self) -> Iterator[str]:
        """Returns the IDN of each record of the input and of each title of the context, once."""
        return (idn for (idn,) in self._database.execute("SELECT DISTINCT idn FROM records WHERE idn != ''"))

    def children(self, idn: str) -> list[str]:
        """Returns the IDNs of the parts that link up to this record. A part with no IDN gives its position."""
        rows = self._database.execute("SELECT DISTINCT child FROM parts WHERE parent = ?", (idn,))
        return [child for (child,) in rows]

    def get(self, idn: str) -> Record | None:
        target = self._cached_target(idn)
        return target.record if target else None

    def _load_target(self, idn: str) -> _PossibleTarget | None:
        if not _can_be_stored(idn):
            return None
        return max(self._possible_targets(idn), key=_rank_of_target, default=None)

    def _possible_targets(self, idn: str) -> Iterator[_PossibleTarget]:
        for position, blob in self._database.execute("SELECT position, frame FROM records WHERE idn = ?", (idn,)):
            if record := parse_title(_frame_from(blob), self.parser):
                yield _PossibleTarget(record, position)

    def authority(self, idn: str) -> Heading | None:
        if not self._has_authorities or not _can_be_stored(idn):
            return None
        rows = self._database.execute("SELECT heading FROM authorities WHERE idn = ?", (idn,))
        versions = (Heading(*marshal.loads(blob)) for (blob,) in rows)
        return max(versions, key=partial(rank_of_authority, idn), default=None)

    def has_signless_expansions(self) -> bool:
        return not self._has_sign_in_an_expansion

    @cached_property
    def _has_sign_in_an_expansion(self) -> bool:
        first_frames = self.frames(range(1, RECORDS_SEARCHED_FOR_SIGNS + 1))
        return has_sign_in_an_expansion(first_frames, self.parser)

    def is_department(self, idn: str) -> bool:
        # The table spares parsing every other target.
        is_listed = _can_be_stored(idn) and self._finds_a_row("SELECT 1 FROM departments WHERE idn = ?", idn)
        return is_listed and super().is_department(idn)

    def parts(self, idn: str) -> PartCounts:
        if not _can_be_stored(idn):
            return PartCounts(in_input=0, at_hand=0)
        return self._cached_parts(idn)

    def _count_parts(self, idn: str) -> PartCounts:
        return PartCounts(self._count_usable_parts_in_input(idn), self._count_parts_at_hand(idn))

    def _count_parts_at_hand(self, idn: str) -> int:
        query = "SELECT child, position FROM parts WHERE parent = ? ORDER BY position DESC"
        children: set[str] = set()
        for child, position in self._database.execute(query, (idn,)):
            # The version that counts may have moved to another parent.
            if position > 0 or not self._is_outranked(child, position):
                children.add(child)
            if len(children) == MOST_PARTS_COUNTED:
                break
        return len(children)

    def _is_outranked(self, idn: str, position: int) -> bool:
        target = self._cached_target(idn)
        return target is not None and target.position != position

    def _count_usable_parts_in_input(self, idn: str) -> int:
        query = "SELECT child, frame FROM parts JOIN records USING (position) WHERE parent = ? AND position > 0"
        children: set[str] = set()
        for child, blob in self._database.execute(query, (idn,)):
            # A part that will be rejected cannot take over the data of its department.
            if parse_title(_frame_from(blob), self.parser):
                children.add(child)
            if len(children) == MOST_PARTS_COUNTED:
                break
        return len(children)


def _to_blob(value: Frame | Heading) -> bytes:
    return marshal.dumps(tuple(value))


def _frame_from(blob: bytes) -> Frame:
    return Frame(*marshal.loads(blob))


def _can_be_stored(idn: str) -> bool:
    """Returns whether the index can have this IDN. SQLite would refuse a query for one with undecodable bytes."""
    return bool(idn) and idn.isprintable()


def _rank_of_target(target: _PossibleTarget) -> Rank:
    return rank_of_title(target.record, is_input=target.position > 0)
