"""Resolves links against the store, and notes which records a conversion has asked for."""

from functools import cached_property, lru_cache

from pica3marc.links.catalogue import Catalogue, PartCounts, has_sign_in_an_expansion, parse_title
from pica3marc.links.index import CACHED_TARGETS
from pica3marc.links.summaries import Summarizer
from pica3marc.pica.frames import RECORD_LIMIT, Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect

from .sources import SourceTexts, part_count_dependency

# A finding on a field that was taken over from a target must not pass for one on a line of the record itself.
_BEFORE_ANY_LINE = -RECORD_LIMIT


class StoredCatalogue(Catalogue):
    """The catalogue that the stored texts make up."""

    # Even if the store has none yet: a link must be noted as a dependency, in case its target arrives as a department.
    may_have_departments = True

    def __init__(self, sources: SourceTexts, dialect: Dialect) -> None:
        self._sources = sources
        self._parser = Parser(dialect)
        self._summarizer = Summarizer(dialect)
        # Many volumes link to one set, which would otherwise be parsed for each of them.
        self._cached_title = lru_cache(maxsize=CACHED_TARGETS)(self._parse_title)
        self._cached_part_counts = lru_cache(maxsize=CACHED_TARGETS)(sources.part_counts)
        self.dependencies: set[str] = set()
        """The IDNs that were looked up, and a `part_count_dependency` for each record whose parts were counted.

        An IDN that was not found counts too: the linking record must be sent again when its target arrives.
        """

    def get(self, idn: str) -> Record | None:
        return self._cached_title(idn) if self._add_dependency(idn) else None

    def authority(self, idn: str) -> Heading | None:
        frame = self._frame(idn) if self._add_dependency(idn) else None
        return self._summarizer.summarize(frame).heading if frame else None

    def has_signless_expansions(self) -> bool:
        return not self._has_sign_in_an_expansion

    @cached_property
    def _has_sign_in_an_expansion(self) -> bool:
        # This is no dependency: it changes no MARC, and a record's finding is about the export that brought it.
        latest_frames = (stored.as_frame() for stored in self._sources.latest_titles())
        return has_sign_in_an_expansion(latest_frames, self._parser)

    def parts(self, idn: str) -> PartCounts:
        if self._add_dependency(part_count_dependency(idn)):
            return self._cached_part_counts(idn)
        return PartCounts(0, 0)

    def _add_dependency(self, name: str) -> bool:
        """Notes a dependency and returns True, unless the name is empty or unprintable and so names no record."""
        if not name or not name.isprintable():
            return False
        self.dependencies.add(name)
        return True

    def _parse_title(self, idn: str) -> Record | None:
        frame = self._frame(idn)
        return parse_title(frame, self._parser) if frame else None

    def _frame(self, idn: str) -> Frame | None:
        stored = self._sources.text(idn)
        return Frame(stored.notation, stored.text, "", _BEFORE_ANY_LINE) if stored else None
