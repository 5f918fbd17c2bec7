"""The first half of an update: puts an export into the store, and works out what to convert."""

import json
import pickle
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from pica3marc.links.catalogue import parse_title
from pica3marc.links.indexing import UnusedContext
from pica3marc.links.summaries import Summarizer
from pica3marc.parallel.batches import Batch, batched
from pica3marc.parallel.workers import map_in_order
from pica3marc.pica.detecting.records import idn_in_unreadable
from pica3marc.pica.frames import CUT_OFF, DELETED_HEADER, INPUT_INCOMPLETE, NOTICE, Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error, Finding, Reporter
from pica3marc_mappings.shared.check_digits import looks_like_idn

from .conversion_cache import Memos, digest_of
from .reading import Reading, is_usable_idn, reader
from .sources import ChangingSources, parts_of
from .store import Store

SMALL_STORE = 100
MOST_DELETIONS = 0.1

_SIGNS_OF_A_GAP = (INPUT_INCOMPLETE, CUT_OFF)
_WORK_TABLES = (
    # The records of the export. In the end, only the last with each IDN is left.
    """CREATE TEMP TABLE arrivals (
        position INTEGER PRIMARY KEY, idn TEXT, file TEXT, line INTEGER,
        is_deletion INTEGER DEFAULT 0, is_header INTEGER DEFAULT 0, parents TEXT
    )""",
    # The frames that no memo vouches for.
    "CREATE TEMP TABLE unknown (position INTEGER PRIMARY KEY, frame BLOB)",
    "CREATE TEMP TABLE rejected (idn TEXT PRIMARY KEY) WITHOUT ROWID",
    # To be converted or withdrawn, in this order.
    "CREATE TEMP TABLE pending (idn TEXT UNIQUE)",
)


def thawed(frame: bytes) -> Frame:
    return Frame(*pickle.loads(frame))


class Intake:
    def __init__(self, store: Store, settings: Settings, sources: ChangingSources, memos: Memos) -> None:
        self._store = store
        self._sql = store.database.execute
        self._site = settings.site
        self._sources = sources
        self._memos = memos
        self._summarizer = Summarizer(settings.site.dialect)
        self._added = self._withdrawn = 0
        self._doubt: tuple[Finding, str] | None = None
        """The first sign that an absent record may still exist, and the reason."""
        for statement in _WORK_TABLES:
            self._sql(statement)

    def forget_conversions(self) -> None:
        """Another release or mapping may read every record differently, and its links too."""
        self._sql("DELETE FROM memos")
        for idn, notation, text in self._sql("SELECT idn, notation, text FROM sources"):
            self._sources.set_parents(idn, self._summarizer.summarize(Frame(notation, text, "", 0)).parents)

    def add(self, frames: Iterable[Frame], jobs: int | None) -> Generator[Batch[Any], None, None]:
        """The findings of the records that had to be parsed."""
        yield from self._recognise(frames)
        yield from self._parse_unknown(jobs)
        yield from self._drop_duplicates()
        self._store_arrivals()

    def _recognise(self, frames: Iterable[Frame]) -> Iterator[Batch[Any]]:
        for position, frame in enumerate(frames):
            # A note is about this file, such as its encoding or its end, so no memo has it.
            if not frame.notes and (idn := self._memos.idn_with(digest_of(frame))):
                statement = "INSERT INTO arrivals (position, idn, file, line) VALUES (?, ?, ?, ?)"
                self._sql(statement, (position, idn, _storable(frame.file), frame.line))
            else:
                self._sql("INSERT INTO unknown VALUES (?, ?)", (position, pickle.dumps(tuple(frame))))
        yield Batch(read=self._store.number("SELECT count(*) FROM arrivals"))

    def _parse_unknown(self, jobs: int | None) -> Iterator[Batch[Reading]]:
        positions = (position for (position,) in self._sql("SELECT position FROM unknown ORDER BY position"))
        unknown = (thawed(frame) for (frame,) in self._sql("SELECT frame FROM unknown ORDER BY position"))
        with closing(map_in_order(partial(reader, self._site), batched(unknown), jobs)) as results:
            for frames, batches in results:
                for frame, batch in zip(frames, batches, strict=True):
                    self._note_reading(next(positions), frame, batch)
                    yield batch

    def _note_reading(self, position: int, frame: Frame, batch: Batch[Reading]) -> None:
        for finding in batch.findings:
            if finding.rule in _SIGNS_OF_A_GAP:
                self._doubt = self._doubt or (finding, "the input is incomplete")
        if batch.rejects:
            self._spare(batch.findings[-1])
        elif batch.findings and not batch.results and idn_in_unreadable(frame):
            self._doubt = self._doubt or (batch.findings[-1], "one of them may be in this text that was left out")
        if is_header := _is_deleted_header(frame):
            # The feed does what the header asks, so there is nothing to warn of.
            batch.findings = [finding for finding in batch.findings if finding.rule != DELETED_HEADER]
            batch.results, batch.read = [Reading(frame.text, is_deletion=True)], 1
        for idn, is_deletion, parents in batch.results:
            self._sql(
                "INSERT INTO arrivals VALUES (?, ?, ?, ?, ?, ?, ?)",
                (position, idn, _storable(frame.file), frame.line, is_deletion, is_header, json.dumps(parents)),
            )

    def _spare(self, rejection: Finding) -> None:
        """A rejected record is still in the catalogue. If its IDN is lost, any record may be the one."""
        if looks_like_idn(rejection.idn):
            self._sql("INSERT OR IGNORE INTO rejected VALUES (?)", (rejection.idn,))
        if rejection.rule != "authority-record" and (
            not looks_like_idn(rejection.idn) or rejection.rule in ("record-boundary", "input-too-long")
        ):
            self._doubt = self._doubt or (rejection, "one of them may be this rejected record")

    def _drop_duplicates(self) -> Iterator[Batch[Any]]:
        self._sql("CREATE INDEX arrivals_by_idn ON arrivals (idn, position)")
        repeats = """
            SELECT file, line, idn FROM arrivals AS later WHERE NOT is_header AND EXISTS (
                SELECT 1 FROM arrivals WHERE idn = later.idn AND position < later.position AND NOT is_header
            ) ORDER BY position
        """
        message = "the export has this IDN twice; the later record counts"
        for file, line, idn in self._sql(repeats):
            yield Batch(findings=[Finding("duplicate-idn", "warning", file, line, idn, "", message)])
        self._sql("DELETE FROM arrivals WHERE position NOT IN (SELECT max(position) FROM arrivals GROUP BY idn)")

    def _store_arrivals(self) -> None:
        query = """
            SELECT idn, is_deletion, parents, frame FROM unknown CROSS JOIN arrivals USING (position) ORDER BY position
        """
        for idn, is_deletion, parents, frame in self._sql(query):
            is_stored = self._sources.has_title(idn)
            if is_deletion:
                self._withdrawn += is_stored
                self._sources.remove_title(idn)
            else:
                self._added += not is_stored
                self._sources.keep(idn, thawed(frame), json.loads(parents), is_context=False)
            if is_deletion or not self._store.number("SELECT 1 FROM memos WHERE idn = ?", idn):
                self._sql("INSERT INTO pending VALUES (?)", (idn,))

    def note_empty_files(self, files: Sequence[str]) -> None:
        """Beside files with records, an empty one is a transfer that failed. An export with no record needs --force."""
        if files and self._store.number("SELECT 1 FROM arrivals LIMIT 1"):
            sign = Finding(INPUT_INCOMPLETE, "warning", files[0], 0, "", "", "")
            self._doubt = self._doubt or (sign, "this file is empty")

    def remove_absent(self, report: Reporter, *, force: bool) -> None:
        """After a full export: what it did not hold has been deleted."""
        is_absent = "idn NOT IN (SELECT idn FROM arrivals) AND idn NOT IN rejected"
        self._sql(f"CREATE TEMP TABLE absent AS SELECT idn FROM sources WHERE NOT is_context AND {is_absent}")
        absent = self._store.number("SELECT count(*) FROM absent")
        if absent and self._doubt:
            sign, reason = self._doubt
            message = f"the export lacks {absent:,} of the store's records, but none is deleted, since {reason}"
            report(sign._replace(rule="deletions-withheld", level="warning", message=message))
            return
        if not force:
            self._refuse_a_large_loss(absent)
        for (idn,) in self._sql("SELECT idn FROM absent"):
            self._sources.remove_title(idn)
        self._sql("INSERT INTO pending SELECT idn FROM absent")
        if not self._doubt:  # The delta of an update that failed may have brought a record that the store never got.
            self._sql(f"INSERT OR IGNORE INTO pending SELECT idn FROM unsent WHERE {is_absent}")

    def _refuse_a_large_loss(self, absent: int) -> None:
        before = self._store.number("SELECT count(*) FROM sources WHERE NOT is_context") - self._added + self._withdrawn
        deleted = absent + self._withdrawn
        is_empty = absent > 0 and not self._store.number("SELECT 1 FROM arrivals WHERE NOT is_deletion LIMIT 1")
        if is_empty or (before > SMALL_STORE and deleted > MOST_DELETIONS * before):
            raise Error(
                f"this full export {'has no usable record, and ' if is_empty else ''}"
                f"would delete {deleted:,} of {before:,} records; if that is right, add --force"
            )

    def add_context(self, frames: Iterable[Frame], report: Reporter) -> None:
        """Records that links may lead to, but that are never published. A title of the feed wins."""
        parser, unused = Parser(self._site.dialect), UnusedContext(self._site.dialect)
        for frame in frames:
            digest = digest_of(frame, is_context=True)
            if self._memos.idn_with(digest):
                continue
            idn, _, parents, heading = skimmed = self._summarizer.summarize(frame)
            if (
                not unused.counts(frame, skimmed)
                and idn
                and not self._sources.has_title(idn)
                and (heading or parse_title(frame, parser))
            ):
                self._sources.keep(idn, frame, parents, is_context=True)
                self._memos.add(idn, digest)
        unused.report(report)

    def add_dependants(self) -> None:
        """The records whose MARC was made from one that has changed."""
        self._sql("CREATE TEMP TABLE stale AS SELECT idn AS name FROM changed")
        for parent, _ in self._sources.changed_parts():
            self._sql("INSERT INTO stale VALUES (?)", (parts_of(parent),))
        self._sql("INSERT OR IGNORE INTO pending SELECT idn FROM stale CROSS JOIN needs ON needed = name ORDER BY idn")

    def add_everything(self) -> None:
        self._sql("INSERT OR IGNORE INTO pending SELECT idn FROM sources WHERE NOT is_context ORDER BY idn")

    def covers_the_store(self) -> bool:
        """Whether it has titles, and each of them is in the export or pending."""
        title = "SELECT 1 FROM sources WHERE NOT is_context"
        other = f"{title} AND idn NOT IN pending AND NOT EXISTS (SELECT 1 FROM arrivals WHERE idn = sources.idn)"
        return bool(self._store.number(f"{title} LIMIT 1")) and not self._store.number(f"{other} LIMIT 1")


def _is_deleted_header(frame: Frame) -> bool:
    is_deleted = frame.notation == NOTICE and any(rule == DELETED_HEADER for rule, *_ in frame.notes)
    return is_deleted and is_usable_idn(frame.text)


def _storable(file: str) -> str:
    """SQLite takes no lone surrogate, which is how Python holds a file name that is not UTF-8."""
    return file.encode(errors="backslashreplace").decode()
