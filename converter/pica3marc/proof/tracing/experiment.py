"""Converts altered copies of a record, and tells which parts of its MARC change."""

from collections.abc import Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from pica3marc.links.index import Index
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import MarcField

from .altered_copies import RecordOrHeading
from .marc_diff import MarcPart, changed_parts, comparison_key
from .output_fields import FieldListConverter

FieldReplacements = Mapping[int, Field | None]
"""For the `id` of a field, the field to put in its place, or None to remove it. An `id` tells equal fields apart."""


class SubstitutingIndex(Index):
    """A link index that can return an altered copy in place of a linked record."""

    def __init__(self, path: Path, dialect: Dialect) -> None:
        super().__init__(path, dialect)
        self._looked_up: dict[str, RecordOrHeading] | None = None
        self._substitutes: Mapping[str, RecordOrHeading] = {}

    def get(self, idn: str) -> Record | None:
        substitute = self._substitutes.get(idn)
        if isinstance(substitute, Record):
            return substitute
        record = super().get(idn)
        self._note_lookup(idn, record)
        return record

    def authority(self, idn: str) -> Heading | None:
        substitute = self._substitutes.get(idn)
        if isinstance(substitute, Heading):
            return substitute
        heading = super().authority(idn)
        self._note_lookup(idn, heading)
        return heading

    def _note_lookup(self, idn: str, target: RecordOrHeading | None) -> None:
        if target and self._looked_up is not None:
            self._looked_up[idn] = target

    @contextmanager
    def recording_lookups(self) -> Iterator[Mapping[str, RecordOrHeading]]:
        """Yields a mapping that collects, by IDN, the records that are looked up within the block."""
        # Recording all the time would hold the whole export in memory.
        self._looked_up = {}
        try:
            yield self._looked_up
        finally:
            self._looked_up = None

    @contextmanager
    def substituting(self, substitutes: Mapping[str, RecordOrHeading]) -> Iterator[None]:
        """Makes links to these IDNs lead to the substitutes, within the block."""
        self._substitutes = substitutes
        try:
            yield
        finally:
            self._substitutes = {}


class Experiment:
    """A record and its MARC, with which the MARC of altered copies is compared."""

    def __init__(self, record: Record, converter: FieldListConverter) -> None:
        self.record = record
        self._converter = converter
        self.marc = converter.convert(record)
        self.field_indexes = set(range(len(self.marc)))
        """The fields that this experiment is about, as indexes into the MARC of the whole record."""

    def parts_changed_by(self, replacements: FieldReplacements) -> set[MarcPart]:
        """Converts the record with some fields replaced, and returns the parts of its MARC that change.

        With no replacements, it shows the effect of `SubstitutingIndex.substituting`. If the altered record is
        rejected, nothing can be learned and no part is returned.
        """
        fields = (replacements.get(id(field), field) for field in self.record)
        altered_marc = self._converter.convert(self.record.with_fields(filter(None, fields)))
        return changed_parts(self.marc, altered_marc) if altered_marc else set()

    def excerpt(self, fields: list[Field], taken: Collection[int] = ()) -> "Experiment":
        """Returns a quicker experiment, on only these fields of the record.

        Of several equal MARC fields, it gets one whose index is not `taken` by another item, if it can.
        """
        return _ExcerptExperiment(self.record.with_fields(fields), self._converter, self, taken)


class _ExcerptExperiment(Experiment):
    """An experiment on some fields of a record, such as its title and one item.

    The parts that it returns refer to the MARC of the whole record.
    """

    def __init__(
        self, record: Record, converter: FieldListConverter, whole: Experiment, taken: Collection[int]
    ) -> None:
        super().__init__(record, converter)
        self._whole = whole
        self._index_in_whole = _match_fields(self.marc, whole, taken)
        self.field_indexes = set(self._index_in_whole.values())

    def parts_changed_by(self, replacements: FieldReplacements) -> set[MarcPart]:
        parts = super().parts_changed_by(replacements)
        if not self.marc or any(part.field_index not in self._index_in_whole for part in parts):
            # A field that the whole record does not have in this form depends on the other items too.
            return self._whole.parts_changed_by(replacements)
        return {MarcPart(self._index_in_whole[part.field_index], part.subfield_index) for part in parts}


def _match_fields(marc: list[MarcField], whole: Experiment, taken: Collection[int]) -> dict[int, int]:
    """Maps the index of each field in an excerpt's MARC to that of an equal field of the whole record, if any."""
    free_first = sorted(whole.field_indexes, key=lambda index: (index in taken, index))
    unmatched: dict[Hashable, list[int]] = {}
    for index in free_first:
        unmatched.setdefault(_matching_key(whole.marc[index]), []).append(index)
    index_in_whole = {}
    for index, field in enumerate(marc):
        if equal_fields := unmatched.get(_matching_key(field)):
            index_in_whole[index] = equal_fields.pop(0)
    return index_in_whole


def _matching_key(field: MarcField) -> Hashable:
    """Returns a value that is equal for fields that read the same and have each subfield at the same index."""
    codes = tuple(code for code, _ in field.subfields)
    return comparison_key(field), codes
