"""Resolves links against the store, and notes which records a conversion has asked for."""

from functools import lru_cache

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.headings import Heading

from ..links.catalogue import Catalogue, Parts, usable_title
from ..links.index import CACHED_TARGETS
from ..links.skimming import Skimmer
from ..model import Record
from ..pica.frames import Frame
from ..pica.parser import Parser
from .store import Store


def parts_of(idn: str) -> str:
    """The name under which a record needs the number of another's parts, not its content."""
    return f"parts:{idn}"


class StoredCatalogue(Catalogue):
    # Even if the store has none yet: a link must be noted as a need, in case its target arrives as one.
    may_have_departments = True

    def __init__(self, store: Store, dialect: Dialect) -> None:
        self._store = store
        self._parser = Parser(dialect)
        self._skimmer = Skimmer(dialect)
        self._title = lru_cache(maxsize=CACHED_TARGETS)(self._parsed)
        self.needed: set[str] = set()
        """Misses count too: the record must be sent again when its target arrives."""

    def frame(self, idn: str) -> Frame | None:
        row = self._store.database.execute("SELECT notation, text FROM sources WHERE idn = ?", (idn,)).fetchone()
        return Frame(row[0], row[1], str(self._store.path), 0) if row else None

    def _need(self, name: str) -> bool:
        if usable := bool(name) and name.isprintable():
            self.needed.add(name)
        return usable

    def get(self, idn: str) -> Record | None:
        return self._title(idn) if self._need(idn) else None

    def _parsed(self, idn: str) -> Record | None:
        frame = self.frame(idn)
        return usable_title(frame, self._parser) if frame else None

    def authority(self, idn: str) -> Heading | None:
        frame = self.frame(idn) if self._need(idn) else None
        return self._skimmer.skim(frame).heading if frame else None

    def parts(self, idn: str) -> Parts:
        if not self._need(parts_of(idn)):
            return Parts(0, 0)
        query = """
            SELECT count(*) FROM (
                SELECT 1 FROM parts JOIN sources ON idn = child WHERE parent = ? AND is_context <= ? LIMIT 2
            )
        """
        in_input, at_hand = (self._store.number(query, idn, with_context) for with_context in (False, True))
        return Parts(in_input, at_hand)
