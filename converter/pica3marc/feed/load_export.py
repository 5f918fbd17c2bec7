"""Does the first half of an update: puts an export into the store, and works out which records to convert.

Its results are in temporary tables, which `publishing` reads in the second half.
"""

import json
import pickle
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.catalogue import parse_title
from pica3marc.links.summaries import Summarizer
from pica3marc.links.versions import Rank, is_surely_older, rank_of_title
from pica3marc.parallel.batches import Batch, batched
from pica3marc.parallel.workers import map_in_order
from pica3marc.pica.detecting.records import idn_in_unreadable
from pica3marc.pica.frames import CUT_OFF, DELETED_HEADER, INPUT_INCOMPLETE, NOTICE, Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Error, Finding, Reporter
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.shared.check_digits import looks_like_idn

from .conversion_cache import ConversionCache, digest_of
from .identifying import IdentifiedRecord, is_usable_idn, start_identifying
from .load_context import ContextLoader
from .sources import StoredText, WritableSourceTexts, part_count_dependency
from .store import Store, storable_file_name

# Without --force, a full export may delete only this share of a store that has more records than a small one.
LARGEST_SHARE_DELETED = 0.1
SMALL_STORE_RECORDS = 100

_AUTHORITY_RECORD = "authority-record"
_SIGNS_OF_A_GAP = (INPUT_INCOMPLETE, CUT_OFF)
_SIGNS_OF_JOINED_RECORDS = ("record-boundary", "input-too-long")
_IS_ABSENT = "idn NOT IN (SELECT idn FROM arrivals) AND idn NOT IN rejected"
_TEMPORARY_TABLES = (
    # The records of the export. In the end, only one with each IDN is left.
    # `is_header` marks an OAI-PMH header that says "deleted" and comes without a record.
    """CREATE TEMP TABLE arrivals (
        position INTEGER PRIMARY KEY, idn TEXT, file TEXT, line INTEGER,
        is_deletion INTEGER DEFAULT 0, is_header INTEGER DEFAULT 0, parents TEXT
    )""",
    # The frames that have to be parsed, since the conversion cache does not know them.
    "CREATE TEMP TABLE uncached (position INTEGER PRIMARY KEY, frame BLOB)",
    "CREATE TEMP TABLE rejected (idn TEXT PRIMARY KEY) WITHOUT ROWID",
    # The records to convert or withdraw, in this order.
    "CREATE TEMP TABLE pending (idn TEXT UNIQUE)",
)


class _ReasonNotToDelete(NamedTuple):
    """A sign that a record may still exist although a full export lacks it."""

    finding: Finding
    explanation: str


def _pickle_frame(frame: Frame) -> bytes:
    return pickle.dumps(tuple(frame))


def unpickle_frame(pickled: bytes) -> Frame:
    """Returns a frame of the table `uncached`."""
    return Frame(*pickle.loads(pickled))


class ExportLoader:
    """Stores the texts of one export, and fills the table `pending`."""

    def __init__(
        self, store: Store, site: Site, sources: WritableSourceTexts, cache: ConversionCache, context: ContextLoader
    ) -> None:
        self._store = store
        self._sql = store.database.execute
        self._site = site
        self._sources = sources
        self._cache = cache
        self._context = context
        self._parser = Parser(site.dialect)
        self._summarizer = Summarizer(site.dialect)
        self._added_count = 0
        self._deleted_count = 0
        self._reason_not_to_delete: _ReasonNotToDelete | None = None
        for statement in _TEMPORARY_TABLES:
            self._sql(statement)

    def forget_conversions(self) -> None:
        """Empties the cache and finds each record's parents anew, for another release or mapping."""
        self._cache.clear()
        for idn, notation, text in self._sql("SELECT idn, notation, text FROM sources"):
            summary = self._summarizer.summarize(Frame(notation, text, "", 0))
            self._sources.set_parents(idn, summary.parents)

    def load(self, frames: Iterable[Frame], jobs: int | None) -> Generator[Batch[Any], None, None]:
        """Stores the records of an export. Yields their count, and the findings of those that had to be parsed."""
        self._look_up_in_cache(frames)
        yield Batch(read=self._store.query_number("SELECT count(*) FROM arrivals"))
        yield from self._parse_uncached(jobs)
        yield from self._drop_duplicates()
        yield from self._store_parsed_records()

    def _look_up_in_cache(self, frames: Iterable[Frame]) -> None:
        """Puts each frame that the cache knows into `arrivals`, and the others into `uncached`."""
        for position, frame in enumerate(frames):
            # A note is about this file, such as its encoding or its end, so the cache cannot have it.
            idn = None if frame.notes else self._cache.find_idn(digest_of(frame))
            if idn:
                statement = "INSERT INTO arrivals (position, idn, file, line) VALUES (?, ?, ?, ?)"
                self._sql(statement, (position, idn, storable_file_name(frame.file), frame.line))
            else:
                self._sql("INSERT INTO uncached VALUES (?, ?)", (position, _pickle_frame(frame)))

    def _parse_uncached(self, jobs: int | None) -> Iterator[Batch[IdentifiedRecord]]:
        """Parses the frames in `uncached`, and adds their records to `arrivals`. Yields a batch for each frame."""
        positions = (position for (position,) in self._sql("SELECT position FROM uncached ORDER BY position"))
        uncached = (unpickle_frame(frame) for (frame,) in self._sql("SELECT frame FROM uncached ORDER BY position"))
        with closing(map_in_order(partial(start_identifying, self._site), batched(uncached), jobs)) as results:
            for frames, batches in results:
                for frame, batch in zip(frames, batches, strict=True):
                    self._note_damage(frame, batch)
                    self._add_arrival(next(positions), frame, batch)
                    if batch.rejects and batch.findings[-1].rule == _AUTHORITY_RECORD:
                        self._context.add_authority(frame)
                    yield batch

    def _note_damage(self, frame: Frame, batch: Batch[IdentifiedRecord]) -> None:
        """Notes any sign that a record was lost in this frame, so that it is not taken for deleted."""
        for finding in batch.findings:
            if finding.rule in _SIGNS_OF_A_GAP:
                self._withhold_deletions(finding, "the input is incomplete")
        if batch.rejects:
            self._note_rejection(batch.findings[-1])
        elif batch.findings and not batch.results and idn_in_unreadable(frame):
            self._withhold_deletions(batch.findings[-1], "one of them may be in this text that was left out")

    def _note_rejection(self, rejection: Finding) -> None:
        """Keeps a rejected record from being deleted. If its IDN is lost, any absent record may be the one."""
        has_idn = looks_like_idn(rejection.idn)
        if has_idn:
            self._sql("INSERT OR IGNORE INTO rejected VALUES (?)", (rejection.idn,))
        may_be_any_record = not has_idn or rejection.rule in _SIGNS_OF_JOINED_RECORDS
        if may_be_any_record and rejection.rule != _AUTHORITY_RECORD:
            self._withhold_deletions(rejection, "one of them may be this rejected record")

    def _withhold_deletions(self, finding: Finding, explanation: str) -> None:
        """Keeps `remove_absent` from deleting anything. The first reason given is the one that is reported."""
        if self._reason_not_to_delete is None:
            self._reason_not_to_delete = _ReasonNotToDelete(finding, explanation)

    def _add_arrival(self, position: int, frame: Frame, batch: Batch[IdentifiedRecord]) -> None:
        """Adds the record of a parsed frame to `arrivals`. A header that says "deleted" counts as a record."""
        is_header = _is_deleted_header(frame)
        if is_header:
            # The feed does what the header asks, so there is nothing to warn of.
            batch.findings = [finding for finding in batch.findings if finding.rule != DELETED_HEADER]
            batch.results = [IdentifiedRecord(frame.text, is_deletion=True)]
            batch.read = 1
        file = storable_file_name(frame.file)
        for record in batch.results:
            self._sql(
                "INSERT INTO arrivals VALUES (?, ?, ?, ?, ?, ?, ?)",
                (position, record.idn, file, frame.line, record.is_deletion, is_header, json.dumps(record.parents)),
            )

    def _drop_duplicates(self) -> Iterator[Batch[Any]]:
        """Keeps only one record with each IDN in `arrivals`, and yields a warning for each repeat."""
        self._sql("CREATE INDEX arrivals_by_idn ON arrivals (idn, position)")
        repeats = """
            SELECT file, line, idn FROM arrivals AS later WHERE NOT is_header AND EXISTS (
                SELECT 1 FROM arrivals WHERE idn = later.idn AND position < later.position AND NOT is_header
            ) ORDER BY position
        """
        message = "the export has this IDN twice; the newer record is used, or the later one if the dates are equal"
        for file, line, idn in self._sql(repeats):
            yield Batch(findings=[Finding("duplicate-idn", "warning", file, line, idn, "", message)])
        self._sql("CREATE TEMP TABLE repeated AS SELECT idn FROM arrivals GROUP BY idn HAVING count(*) > 1")
        for (idn,) in self._sql("SELECT idn FROM repeated"):
            self._sql("DELETE FROM arrivals WHERE idn = ? AND position != ?", (idn, self._position_that_counts(idn)))

    def _position_that_counts(self, idn: str) -> int:
        """Returns the position of the newest of the export's records with this IDN.

        A header that says "deleted" has no date of change. It counts against all records before it, and none after it.
        """
        query = """
            SELECT position, is_header, frame FROM arrivals LEFT JOIN uncached USING (position)
            WHERE idn = ? ORDER BY position
        """
        ranks: list[Rank] = []
        for position, is_header, pickled in self._sql(query, (idn,)):
            if is_header:
                ranks.clear()
                continue
            record = parse_title(unpickle_frame(pickled), self._parser) if pickled else self._stored_title(idn)
            if record:
                ranks.append(rank_of_title(record, is_input=True, arrival=position))
        last_position: int = position
        return max(ranks).arrival if ranks else last_position

    def _stored_title(self, idn: str) -> Record | None:
        stored = self._sources.text(idn)
        return parse_title(stored.as_frame(), self._parser) if stored else None

    def _store_parsed_records(self) -> Iterator[Batch[Any]]:
        """Saves or removes the text of each parsed record, and makes the record pending unless it is unchanged.

        Yields a warning for each record that is older than the one whose place it takes.
        """
        query = """
            SELECT idn, is_deletion, parents, frame FROM uncached CROSS JOIN arrivals USING (position) ORDER BY position
        """
        for idn, is_deletion, parents, pickled in self._sql(query):
            frame = unpickle_frame(pickled)
            was_stored = self._sources.has_title(idn)
            if was_stored and self._is_older_than_stored(idn, frame):
                message = "the store had a newer version of this record; this older one replaces it"
                yield Batch(findings=[Finding("older-version", "warning", frame.file, frame.line, idn, "", message)])
            if is_deletion:
                if was_stored:
                    self._deleted_count += 1
                self._remove_title(idn)
            else:
                if not was_stored:
                    self._added_count += 1
                self._sources.save_title(idn, frame, json.loads(parents))
            if is_deletion or not self._cache.has(idn):
                self._sql("INSERT INTO pending VALUES (?)", (idn,))

    def _is_older_than_stored(self, idn: str, frame: Frame) -> bool:
        if self._sources.text(idn) == StoredText.of(frame):
            return False
        record = parse_title(frame, self._parser)
        stored = self._stored_title(idn)
        return record is not None and stored is not None and is_surely_older(record, stored)

    def _remove_title(self, idn: str) -> None:
        self._sources.remove_title(idn)
        self._context.uncover(idn)

    def note_empty_files(self, files: Sequence[str]) -> None:
        """Withholds deletions if a file is empty while others have records, since its transfer must have failed."""
        # An export with no record at all is another case: it needs --force.
        if files and self._store.has_row("SELECT 1 FROM arrivals"):
            finding = Finding(INPUT_INCOMPLETE, "warning", files[0], 0, "", "", "")
            self._withhold_deletions(finding, "this file is empty")

    def remove_absent(self, report: Reporter, *, force: bool) -> None:
        """Deletes the titles that a full export lacks, unless there is a sign that the export is damaged."""
        self._sql(f"CREATE TEMP TABLE absent AS SELECT idn FROM sources WHERE NOT is_context AND {_IS_ABSENT}")
        absent_count = self._store.query_number("SELECT count(*) FROM absent")
        if absent_count and self._reason_not_to_delete:
            finding, reason = self._reason_not_to_delete
            message = f"the export lacks {absent_count:,} of the store's records, but none is deleted, since {reason}"
            report(finding._replace(rule="deletions-withheld", level="warning", message=message))
            return
        if not force:
            self._refuse_a_large_loss(absent_count)
        for (idn,) in self._sql("SELECT idn FROM absent"):
            self._remove_title(idn)
        self._sql("INSERT INTO pending SELECT idn FROM absent")
        if not self._reason_not_to_delete:
            # The delta of an update that failed may have sent a record that the store never got.
            self._sql(f"INSERT OR IGNORE INTO pending SELECT idn FROM unsent WHERE {_IS_ABSENT}")

    def _refuse_a_large_loss(self, absent_count: int) -> None:
        """Raises `Error` if a full export has no usable record, or would delete too large a share of the store."""
        titles_now = self._store.query_number("SELECT count(*) FROM sources WHERE NOT is_context")
        titles_before = titles_now - self._added_count + self._deleted_count
        lost = absent_count + self._deleted_count
        loss = f"would delete {lost:,} of {titles_before:,} records; if that is right, add --force"
        if absent_count and not self._store.has_row("SELECT 1 FROM arrivals WHERE NOT is_deletion"):
            raise Error(f"this full export has no usable record, and {loss}")
        if titles_before > SMALL_STORE_RECORDS and lost > LARGEST_SHARE_DELETED * titles_before:
            raise Error(f"this full export {loss}")

    def queue_dependants(self) -> None:
        """Makes each record pending whose MARC depends on a record that has changed."""
        self._sql("CREATE TEMP TABLE stale AS SELECT idn AS name FROM changed")
        for parent, _ in self._sources.changed_part_counts():
            self._sql("INSERT INTO stale VALUES (?)", (part_count_dependency(parent),))
        self._sql("INSERT OR IGNORE INTO pending SELECT idn FROM stale CROSS JOIN needs ON needed = name ORDER BY idn")

    def queue_all_titles(self) -> None:
        """Makes each title of the store pending."""
        self._sql("INSERT OR IGNORE INTO pending SELECT idn FROM sources WHERE NOT is_context ORDER BY idn")

    def covers_the_store(self) -> bool:
        """Tells whether the store has titles, and each of them is in the export or pending."""
        titles = "SELECT 1 FROM sources WHERE NOT is_context"
        others = f"{titles} AND idn NOT IN pending AND NOT EXISTS (SELECT 1 FROM arrivals WHERE idn = sources.idn)"
        return self._store.has_row(titles) and not self._store.has_row(others)


def _is_deleted_header(frame: Frame) -> bool:
    """Tells whether a frame stands for an OAI-PMH header that says "deleted". Its text is then the IDN."""
    is_deleted = frame.notation == NOTICE and any(rule == DELETED_HEADER for rule, *_ in frame.notes)
    return is_deleted and is_usable_idn(frame.text)
