"""`--library`: one library's items out of a union catalogue's."""

from collections.abc import Iterable
from typing import NamedTuple

from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.items import ItemFields, Owner

from .site_codes import folded


class Picked(NamedTuple):
    record: Record
    left_out: list[Field]
    libraries_met: set[str]
    """Those of the wanted codes that fit an item, folded."""


class LibraryFilter:
    def __init__(self, codes: Iterable[str], dialect: Dialect) -> None:
        self._wanted = frozenset(map(folded, codes))
        self._describe = dialect.items.describe

    def apply(self, record: Record, report: Reporter) -> Picked:
        if not self._wanted:
            return Picked(record, [], set())
        left_out: list[Field] = []
        met: set[str] = set()
        for library in record.libraries():
            is_wanted = bool(self._fitting(ItemFields([], library.local).library))
            for fields in library.items:
                owner = self._describe(ItemFields(fields, library.local)).owner
                if fitting := self._fitting(owner):
                    met |= fitting
                    is_wanted = True
                    continue
                left_out += fields
                if not owner.codes:
                    message = "the record does not tell which library holds this item, so --library leaves it out"
                    report(finding_about(record, fields[0], "item-owner-unknown", "warning", message))
            if not is_wanted:
                left_out += library.local
        gone = set(map(id, left_out))
        return Picked(record.with_fields(f for f in record if id(f) not in gone) if gone else record, left_out, met)

    def _fitting(self, owner: Owner) -> frozenset[str]:
        return self._wanted.intersection(map(folded, owner.codes))
