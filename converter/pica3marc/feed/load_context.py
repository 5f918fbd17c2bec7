"""Keeps the context of a feed: records that links may lead to, but that are never published.

The store has one context record for each IDN, the version that ranks highest. It is in `sources`, unless a title of
the feed has that IDN. Then it waits in `hidden_context` until the title is deleted.
"""

from collections.abc import Iterable

from pica3marc.links.catalogue import parse_title
from pica3marc.links.indexing import UnusedContext
from pica3marc.links.summaries import RecordSummary, Summarizer
from pica3marc.links.versions import Rank, rank_of_authority, rank_of_title
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.tables.dialect import Dialect

from .conversion_cache import ConversionCache, digest_of
from .sources import StoredText, WritableSourceTexts
from .store import Store

# The `arrival` of a rank. At the same date the later update wins, so a user can correct a record by hand.
_IN_AN_EARLIER_UPDATE = 0
_IN_THIS_UPDATE = 1


class ContextLoader:
    """Stores the context records of one update."""

    def __init__(self, store: Store, dialect: Dialect, sources: WritableSourceTexts, cache: ConversionCache) -> None:
        self._store = store
        self._sql = store.database.execute
        self._dialect = dialect
        self._sources = sources
        self._cache = cache
        self._parser = Parser(dialect)
        self._summarizer = Summarizer(dialect)
        # The IDNs whose stored context record has come with this update, for the first time or again.
        self._sql("CREATE TEMP TABLE given_context (idn TEXT PRIMARY KEY) WITHOUT ROWID")

    def load(self, frames: Iterable[Frame], report: Reporter) -> None:
        """Stores the records of `--context`, and reports those that no link can lead to."""
        unused = UnusedContext(self._dialect)
        for frame in frames:
            if idn := self._cache.find_idn(digest_of(frame, is_context=True)):
                self._note_as_given(idn)
                continue
            summary = self._summarizer.summarize(frame)
            if not unused.counts(frame, summary):
                self._add(frame, summary)
        unused.report(report)

    def add_authority(self, frame: Frame) -> None:
        """Stores an authority record that stands in the export. It is rejected there, but links still lead to it."""
        summary = self._summarizer.summarize(frame)
        if summary.heading:
            self._add(frame, summary)

    def uncover(self, idn: str) -> None:
        """Lets links lead to the context record of a title that was just removed, if there is one."""
        if hidden := self._sources.take_hidden_context(idn):
            frame = hidden.as_frame()
            self._sources.save_context(idn, frame, self._summarizer.summarize(frame).parents)

    def _add(self, frame: Frame, summary: RecordSummary) -> None:
        """Stores a record, unless it is unusable or the store has a version that ranks higher."""
        idn = summary.idn
        if not idn:
            return
        stored = self._sources.context_text(idn)
        if stored != StoredText.of(frame):
            rank = self._rank(frame, summary, _IN_THIS_UPDATE)
            stored_rank = self._stored_rank(idn, stored) if stored else None
            if rank is None or (stored_rank and stored_rank >= rank):
                return
            self._sources.save_context(idn, frame, summary.parents)
        self._note_as_given(idn)
        if not self._sources.has_title(idn):  # The cache has one entry for each IDN, and a title needs its own.
            self._cache.add(idn, digest_of(frame, is_context=True))

    def _stored_rank(self, idn: str, stored: StoredText) -> Rank | None:
        was_given = self._store.has_row("SELECT 1 FROM given_context WHERE idn = ?", idn)
        arrival = _IN_THIS_UPDATE if was_given else _IN_AN_EARLIER_UPDATE
        frame = stored.as_frame()
        return self._rank(frame, self._summarizer.summarize(frame), arrival)

    def _rank(self, frame: Frame, summary: RecordSummary, arrival: int) -> Rank | None:
        """Returns the rank of a context record, or None if no link can lead to it."""
        if summary.heading:
            return rank_of_authority(summary.idn, summary.heading, arrival=arrival)
        record = parse_title(frame, self._parser)
        return rank_of_title(record, is_input=False, arrival=arrival) if record else None

    def _note_as_given(self, idn: str) -> None:
        self._sql("INSERT OR IGNORE INTO given_context VALUES (?)", (idn,))
