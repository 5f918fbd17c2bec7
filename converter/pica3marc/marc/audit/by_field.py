"""Which rows of the ledger belong to which field.

A row does not name its field, since that would slow every conversion. Instead the rows of one tag come in the order
of the record's fields, with the empty fields last.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping

from pica3marc.reporting.ledger import Row
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

from .verdicts import MALFORMED, MAPPED, row_of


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


def with_malformed(
    record: Record, sound: Record, rows: list[Row], left_out: Mapping[tuple[int, Subfield], str]
) -> list[Row]:
    """The rows for a record, from those for what remains of it without its malformed values.

    `left_out` gives the stand-in for each, if it has one. That has a row among `rows`, which does not count.
    """
    of_sound, remaining = by_field(sound, rows), iter(sound)
    found = {}
    for field in record:
        stand_ins = [left_out.get((id(field), subfield)) for subfield in field]
        is_gone = all(stand_in == "" for stand_in in stand_ins)
        kept = iter(() if is_gone else of_sound[id(next(remaining))])
        own = []
        for (code, _), stand_in in zip(field, stand_ins, strict=True):
            if stand_in:
                next(kept)
            own.append(next(kept) if stand_in is None else row_of(field, code, "own", MALFORMED))
        found[id(field)] = [*own, *kept]
    return [row for field in in_ledger_order(record) for row in found[id(field)]]
