"""Which rows of the ledger belong to which field.

A row does not name its field, since that would slow every conversion. Instead the rows of one tag come in the order
of the record's fields, with the empty fields last.
"""

from collections import defaultdict, deque
from collections.abc import Iterable

from ...ledger import Row
from ...model import Field, Record
from .verdicts import MAPPED, row_of


def in_ledger_order(record: Record) -> list[Field]:
    return sorted(record, key=lambda field: not any(value for _, value in field.in_full))


def ledger_tag(field: Field) -> str:
    return row_of(field, "", "own", MAPPED).tag


def by_field(record: Record, rows: Iterable[Row]) -> dict[int, list[Row]]:
    """By the `id` of the field: a row for each of its own subfields, and then for each in its expansion."""
    waiting: dict[str, deque[Row]] = defaultdict(deque)
    for row in rows:
        waiting[row.tag].append(row)
    return {
        id(field): [waiting[ledger_tag(field)].popleft() for _ in field.in_full] for field in in_ledger_order(record)
    }
