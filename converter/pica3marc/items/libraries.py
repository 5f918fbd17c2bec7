"""Applies `--library`, which keeps only the items of chosen libraries in a union catalogue's records."""

from collections.abc import Iterable
from typing import NamedTuple

from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.items import ItemFields, Owner

from .site_codes import normalize_library_code


class FilteredRecord(NamedTuple):
    """What `LibraryFilter` makes of a record."""

    record: Record
    left_out: list[Field]
    """The fields of other libraries, which the record lacks."""
    libraries_met: set[str]
    """The wanted codes that match an item, in normalized form."""


class LibraryFilter:
    """Keeps the items of the libraries that have one of the given codes. With no codes, it keeps all."""

    def __init__(self, codes: Iterable[str], dialect: Dialect) -> None:
        self._wanted_codes = frozenset(map(normalize_library_code, codes))
        self._describe = dialect.items.describe

    def apply(self, record: Record, report: Reporter) -> FilteredRecord:
        """Returns the record without the items and the local data of other libraries."""
        if not self._wanted_codes:
            return FilteredRecord(record, [], set())
        left_out: list[Field] = []
        libraries_met: set[str] = set()
        for library in record.libraries():
            institution = ItemFields([], library.local).library
            keeps_local_data = bool(self._matching_codes(institution))
            for fields in library.items:
                owner = self._describe(ItemFields(fields, library.local)).owner
                if matching_codes := self._matching_codes(owner):
                    libraries_met |= matching_codes
                    keeps_local_data = True
                    continue
                left_out += fields
                if not owner.codes:
                    message = "the record does not tell which library holds this item, so --library leaves it out"
                    report(finding_about(record, fields[0], "item-owner-unknown", "warning", message))
            if not keeps_local_data:
                left_out += library.local
        return FilteredRecord(_without_fields(record, left_out), left_out, libraries_met)

    def _matching_codes(self, owner: Owner) -> frozenset[str]:
        return self._wanted_codes.intersection(map(normalize_library_code, owner.codes))


def _without_fields(record: Record, fields: list[Field]) -> Record:
    if not fields:
        return record
    # Fields with the same content are equal, so only `id` tells them apart.
    unwanted_ids = {id(field) for field in fields}
    return record.with_fields(field for field in record if id(field) not in unwanted_ids)
