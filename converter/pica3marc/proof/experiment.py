"""Converts altered copies of a record, and tells which cells of its MARC depend on what was altered."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from pica3marc.links.index import Index
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import MarcField

from .alterations import Target
from .cells import Cell, changed_cells, content
from .outcome import Outcomes

Replacements = Mapping[int, Field | None]
"""The field that takes the place of another, by the `id` of that. None removes it."""


class StandIns(Index):
    """The link index, in which a record can give way to an altered copy."""

    def __init__(self, path: Path, dialect: Dialect) -> None:
        super().__init__(path, dialect)
        self._used: dict[str, Target] | None = None
        self._stand_ins: Mapping[str, Target] = {}

    def get(self, idn: str) -> Record | None:
        if isinstance(stand_in := self._stand_ins.get(idn), Record):
            return stand_in
        if (record := super().get(idn)) and self._used is not None:
            self._used[idn] = record
        return record

    def authority(self, idn: str) -> Heading | None:
        if isinstance(stand_in := self._stand_ins.get(idn), Heading):
            return stand_in
        if (heading := super().authority(idn)) and self._used is not None:
            self._used[idn] = heading
        return heading

    @contextmanager
    def noting(self) -> Iterator[Mapping[str, Target]]:
        """The targets that are looked up meanwhile. To note them always would hold the whole export in memory."""
        self._used = {}
        try:
            yield self._used
        finally:
            self._used = None

    @contextmanager
    def replacing(self, stand_ins: Mapping[str, Target]) -> Iterator[None]:
        self._stand_ins = stand_ins
        try:
            yield
        finally:
            self._stand_ins = {}


class Bench:
    """A record and the MARC that it gives."""

    def __init__(self, record: Record, outcomes: Outcomes) -> None:
        self.record = record
        self._outcomes = outcomes
        self.marc = outcomes.of(record)
        self.places = set(range(len(self.marc)))
        """Of the fields that are of interest here, in the MARC of the whole record."""

    def changed_by(self, replacements: Replacements) -> set[Cell]:
        fields = (replacements.get(id(field), field) for field in self.record)
        after = self._outcomes.of(self.record.with_fields(filter(None, fields)))
        return changed_cells(self.marc, after) if after else set()

    def excerpt(self, fields: list[Field], taken: Collection[int] = ()) -> "Bench":
        """A quicker bench. Of several equal MARC fields it gets one that is not `taken` by another item, if it can."""
        return _Excerpt(self.record.with_fields(fields), self._outcomes, self, taken)


class _Excerpt(Bench):
    """Some fields of a record, such as its title and one item. It answers in the cells of the whole record."""

    def __init__(self, record: Record, outcomes: Outcomes, whole: Bench, taken: Collection[int]) -> None:
        super().__init__(record, outcomes)
        self._whole = whole
        free: dict[object, list[int]] = {}
        for place in sorted(whole.places, key=lambda place: (place in taken, place)):
            free.setdefault(_with_layout(whole.marc[place]), []).append(place)
        self._in_whole = {
            place: equal.pop(0) for place, field in enumerate(self.marc) if (equal := free.get(_with_layout(field)))
        }
        self.places = set(self._in_whole.values())

    def changed_by(self, replacements: Replacements) -> set[Cell]:
        cells = super().changed_by(replacements)
        if not self.marc or any(cell.field not in self._in_whole for cell in cells):
            return self._whole.changed_by(replacements)  # Such a field depends on the other items too.
        return {Cell(self._in_whole[field], part) for field, part in cells}


def _with_layout(field: MarcField) -> object:
    return content(field), *(code for code, _ in field.subfields)
