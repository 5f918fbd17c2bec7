"""Applies `--library`, which keeps only the items of chosen libraries in a union catalogue's records."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.items import ItemFields, Owner, items_of

from .site_codes import normalize_library_code
from .ties import Ties, matching_codes


class OwnerCount(NamedTuple):
    """The number of items that one owner has in a record, and whether they were kept."""

    owner: Owner
    items: int
    is_kept: bool


class FilteredRecord(NamedTuple):
    """What `LibraryFilter` makes of a record."""

    record: Record
    left_out: list[Field]
    """The fields of other libraries, which were taken out of the record."""
    owners: list[OwnerCount]


class LibraryFilter:
    """Keeps the items of the libraries that have one of the given codes. With no codes, it keeps all."""

    def __init__(self, codes: Iterable[str], dialect: Dialect, wanted_owners: frozenset[Owner] | None = None) -> None:
        """`wanted_owners` are found by `Ties` in the whole input. Without them, `Ties` looks at each record alone."""
        self._wanted_codes = frozenset(map(normalize_library_code, codes))
        self._wanted_owners = wanted_owners
        self._owner_of = dialect.items.owner_of

    def apply(self, record: Record, report: Reporter) -> FilteredRecord:
        """Returns the record without the items and the local data of other libraries."""
        if not self._wanted_codes:
            return FilteredRecord(record, [], [])
        wanted_owners = self._wanted_owners
        if wanted_owners is None:
            wanted_owners = Ties(owners_in(record, self._owner_of)).wanted_owners(self._wanted_codes)
        left_out: list[Field] = []
        counts: Counter[Owner] = Counter()
        for library in record.libraries():
            institution = self._owner_of(ItemFields([], library.local))
            keeps_local_data = bool(matching_codes(institution, self._wanted_codes))
            for fields in library.items:
                owner = self._owner_of(ItemFields(fields, library.local))
                counts[owner] += 1
                if owner in wanted_owners:
                    keeps_local_data = True
                    continue
                left_out += fields
                if not owner.codes:
                    message = "the record does not say which library holds this item, so --library leaves it out"
                    report(finding_about(record, fields[0], "item-owner-unknown", "warning", message))
            if not keeps_local_data:
                left_out += library.local
        owners = [OwnerCount(owner, count, owner in wanted_owners) for owner, count in counts.items()]
        return FilteredRecord(_without_fields(record, left_out), left_out, owners)


def owners_in(record: Record, owner_of: Callable[[ItemFields], Owner]) -> set[Owner]:
    """Returns the different owners of a record's items."""
    return {owner_of(item) for item in items_of(record)}


def _without_fields(record: Record, fields: list[Field]) -> Record:
    if not fields:
        return record
    # Fields with the same content are equal, so only `id` tells them apart.
    unwanted_ids = {id(field) for field in fields}
    return record.with_fields(field for field in record if id(field) not in unwanted_ids)
