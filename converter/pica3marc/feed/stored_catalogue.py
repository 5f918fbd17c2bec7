"""Resolves links against the store, and notes which records a conversion has asked for."""

from functools import lru_cache

from pica3marc.links.catalogue import Catalogue, PartCounts, parse_title
from pica3marc.links.index import CACHED_TARGETS
from pica3marc.links.summaries import Summarizer
from pica3marc.pica.frames import RECORD_LIMIT, Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect

from .sources import Sources, parts_of

# A finding on a field that was taken over from a target must not pass for one on a line of the record itself.
_BEFORE_ANY_LINE = -RECORD_LIMIT


class StoredCatalogue(Catalogue):
    # Even if the store has none yet: a link must be noted as a need, in case its target arrives as one.
    may_have_departments = True

    def __init__(self, sources: Sources, dialect: Dialect) -> None:
        self._sources = sources
        self._parser = Parser(dialect)
        self._summarizer = Summarizer(dialect)
        self._title = lru_cache(maxsize=CACHED_TARGETS)(self._parsed)
        self._parts = lru_cache(maxsize=CACHED_TARGETS)(sources.parts)
        self.needed: set[str] = set()
        """Misses count too: the record must be sent again when its target arrives."""

    def _frame(self, idn: str) -> Frame | None:
        stored = self._sources.text(idn)
        return Frame(stored[0], stored[1], "", _BEFORE_ANY_LINE) if stored else None

    def _need(self, name: str) -> bool:
        if usable := bool(name) and name.isprintable():
            self.needed.add(name)
        return usable

    def get(self, idn: str) -> Record | None:
        return self._title(idn) if self._need(idn) else None

    def _parsed(self, idn: str) -> Record | None:
        frame = self._frame(idn)
        return parse_title(frame, self._parser) if frame else None

    def authority(self, idn: str) -> Heading | None:
        frame = self._frame(idn) if self._need(idn) else None
        return self._summarizer.summarize(frame).heading if frame else None

    def parts(self, idn: str) -> PartCounts:
        return self._parts(idn) if self._need(parts_of(idn)) else PartCounts(0, 0)
