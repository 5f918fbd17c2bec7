"""The first half of an update: puts an export into the store, and works out what to convert."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from ..check_digits import looks_like_idn
from ..findings import Error, Finding, Rejected, Report, about
from ..links.catalogue import usable_title
from ..links.skimming import Skimmer
from ..model import Record
from ..pica.batches import Batch, process
from ..pica.frames import Frame
from ..pica.parser import Parser, refuse_authority
from ..pipeline import Settings
from .store import Store
from .stored_catalogue import parts_of

SMALL_STORE = 100
MOST_DELETIONS = 0.1

# Where a record stood in a download says nothing about the record.
_PLACE_IN_DOWNLOAD = re.compile(r"\A\s*SET:.*?(\b(?:PPN|IDN):\s*\w+).*")
_WORK_TABLES = (
    # To be converted. A text here is that of a deletion notice, which is not kept among the sources.
    "CREATE TEMP TABLE pending (idn TEXT UNIQUE, file TEXT, line INTEGER, notation TEXT, text TEXT)",
    "CREATE TEMP TABLE seen (idn TEXT PRIMARY KEY) WITHOUT ROWID",
    "CREATE TEMP TABLE changed (name TEXT PRIMARY KEY) WITHOUT ROWID",
)


class Intake:
    def __init__(self, store: Store, settings: Settings) -> None:
        self._store = store
        self._sql = store.database.execute
        self._parser = Parser(settings.site.dialect)
        self._skimmer = Skimmer(settings.site.dialect)
        self._today = settings.today.isoformat()
        self._added = self._withdrawn = 0
        self._unidentified: Finding | None = None
        for statement in _WORK_TABLES:
            self._sql(statement)

    def add_context(self, frames: Iterable[Frame]) -> None:
        """Records that links may lead to, but that are never published. A title of the feed wins."""
        for frame in frames:
            skimmed = self._skimmer.skim(frame)
            is_usable = skimmed.idn and not any(level == "error" for _, level, _, _ in frame.notes)
            if is_usable and (skimmed.heading or usable_title(frame, self._parser)):
                is_published = self._store.number("SELECT 1 FROM sources WHERE idn = ? AND NOT is_context", skimmed.idn)
                if not is_published:
                    self._keep(skimmed.idn, frame, is_context=True)

    def add(self, frames: Iterable[Frame]) -> Iterator[Batch[bool]]:
        for frame in frames:
            batch = process([frame], self._parser, partial(self._take, frame))
            if batch.rejects:
                self._spare(batch.findings[-1])
            yield batch

    def _take(self, frame: Frame, record: Record, batch: Batch[bool]) -> bool:
        idn = record.idn
        refuse_authority(record)
        if not (idn.isascii() and idn.isalnum()):
            raise Rejected(
                about(record, None, "idn-missing", "error", "a feed cannot follow a record that has no usable IDN")
            )
        if not self._sql("INSERT OR IGNORE INTO seen VALUES (?)", (idn,)).rowcount:
            batch.report(
                about(
                    record, None, "duplicate-idn", "warning", "the export has this IDN twice; the later record counts"
                )
            )
        is_deletion = self._parser.dialect.is_deletion(record)
        if is_deletion:
            self._withdrawn += self._forget(idn)
        else:
            self._keep(idn, frame, is_context=False)
        notice = (frame.notation, frame.text) if is_deletion else (None, None)
        self._sql(
            "INSERT OR REPLACE INTO pending VALUES (?, ?, ?, ?, ?)",
            (idn, _storable(frame.file), frame.line, *notice),
        )
        return True

    def _spare(self, rejection: Finding) -> None:
        """A rejected record is still in the catalogue. If its IDN is lost, any record may be the one."""
        if looks_like_idn(rejection.idn):
            self._sql("INSERT OR IGNORE INTO seen VALUES (?)", (rejection.idn,))
        if rejection.rule != "authority-record" and (
            not looks_like_idn(rejection.idn) or rejection.rule in ("record-boundary", "input-too-long")
        ):
            self._unidentified = self._unidentified or rejection

    def _keep(self, idn: str, frame: Frame, *, is_context: bool) -> None:
        text = _PLACE_IN_DOWNLOAD.sub(r"SET: \1", frame.text)
        old = self._sql("SELECT is_context, notation, text, first_seen FROM sources WHERE idn = ?", (idn,)).fetchone()
        self._added += not is_context and (old is None or old[0])
        if old and old[:3] == (is_context, frame.notation, text):
            return
        self._sql(
            "INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?, ?)",
            (idn, is_context, old[3] if old else self._today, frame.notation, text),
        )
        self._note_change(idn, self._skimmer.skim(frame).parents)

    def _forget(self, idn: str) -> int:
        """How many titles of the feed this removes."""
        removed = self._sql("DELETE FROM sources WHERE idn = ? AND NOT is_context", (idn,)).rowcount
        if removed:
            self._note_change(idn, ())
        return removed

    def _note_change(self, idn: str, parents: Iterable[str]) -> None:
        former = [parent for (parent,) in self._sql("SELECT parent FROM parts WHERE child = ?", (idn,))]
        self._sql("DELETE FROM parts WHERE child = ?", (idn,))
        database = self._store.database
        database.executemany("INSERT INTO parts VALUES (?, ?)", [(parent, idn) for parent in parents])
        database.executemany(
            "INSERT OR IGNORE INTO changed VALUES (?)",
            [(name,) for name in (idn, *map(parts_of, (*former, *parents)))],
        )

    def remove_absent(self, report: Report, *, force: bool) -> None:
        """After a full export: what it did not hold has been deleted."""
        self._sql("CREATE TEMP TABLE absent AS SELECT idn FROM sources WHERE NOT is_context AND idn NOT IN seen")
        absent = self._store.number("SELECT count(*) FROM absent")
        if absent and self._unidentified:
            message = (
                f"{absent:,} records are absent, but none is deleted, since one of them may be this rejected record"
            )
            report(self._unidentified._replace(rule="deletions-withheld", level="warning", message=message))
            return
        before = self._store.number("SELECT count(*) FROM sources WHERE NOT is_context") - self._added + self._withdrawn
        deleted = absent + self._withdrawn
        if before > SMALL_STORE and deleted > MOST_DELETIONS * before and not force:
            raise Error(
                f"this full export would delete {deleted:,} of {before:,} records; if that is right, add --force"
            )
        for (idn,) in self._sql("SELECT idn FROM absent"):
            self._forget(idn)
        self._sql("INSERT INTO pending (idn) SELECT idn FROM absent")

    def add_dependants(self) -> None:
        """The records whose MARC was made from one that has changed."""
        self._sql(
            "INSERT OR IGNORE INTO pending (idn) SELECT idn FROM changed CROSS JOIN needs ON needed = name ORDER BY idn"
        )

    def add_everything(self) -> int:
        """For a rebuild. Returns how many titles are pending."""
        # A new mapping or release may read the links of a record differently.
        for idn, notation, text in self._sql("SELECT idn, notation, text FROM sources"):
            self._note_change(idn, self._skimmer.skim(Frame(notation, text, "", 0)).parents)
        return self._sql("INSERT INTO pending (idn) SELECT idn FROM sources WHERE NOT is_context ORDER BY idn").rowcount


def _storable(file: str) -> str:
    """SQLite takes no lone surrogate, which is how Python holds a file name that is not UTF-8."""
    return file.encode(errors="backslashreplace").decode()
