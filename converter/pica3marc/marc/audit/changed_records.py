"""Carries ledger rows back to the record as it was read.

Two stages change a record before it is mapped: departments are dissolved, and malformed values are left out. The audit
sees only the changed record, but the ledger must count what was read.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping

from pica3marc.reporting.findings import Finding
from pica3marc.reporting.ledger import FieldRows, LedgerRow, Side
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import LINK, Subfield

from .fates import DISSOLVED, MALFORMED, NOT_MOVED, row_of, rows_of

# The ways to recognise a field after dissolving, the surest first. A field that came from the department has no line.
_WAYS_TO_RECOGNISE: tuple[Callable[[Field], Hashable], ...] = (
    lambda field: (field.plus, field.line, field.in_full),
    lambda field: (field.plus, field.line),
)


def rows_before_value_checks(
    record: Record, rows_after: list[FieldRows], malformed: Mapping[tuple[int, Subfield], str]
) -> list[FieldRows]:
    """Returns the rows for a record, given the rows for what the value checks left of it.

    `malformed` has the subfields that were taken out, each with the `id` of its field. Its values are the codes for
    "unknown" that were put in their place, or "" if nothing was.
    """
    remaining_fields = iter(rows_after)
    found = []
    for field in record:
        substitutes = [malformed.get((id(field), subfield)) for subfield in field]
        is_whole_field_gone = all(substitute == "" for substitute in substitutes)
        remaining_rows = deque(() if is_whole_field_gone else next(remaining_fields).rows)
        rows = []
        for (code, _), substitute in zip(field, substitutes, strict=True):
            if substitute is None:
                rows.append(remaining_rows.popleft())
                continue
            if substitute:
                remaining_rows.popleft()  # The substitute was not read, so its row does not count.
            rows.append(row_of(field, code, "own", MALFORMED))
        found.append(FieldRows(field, [*rows, *remaining_rows]))
    return found


def rows_of_dissolved_department(department: Record, findings: Iterable[Finding]) -> list[FieldRows]:
    """Returns the rows for a department that went into its volumes. The findings tell which fields did not."""
    lost_tags = {finding.tag for finding in findings if finding.rule == "not-moved"}
    return [
        rows_of(field, NOT_MOVED if (field.pica3 or field.plus) in lost_tags else DISSOLVED) for field in department
    ]


def rows_before_dissolving(record: Record, rows_after: list[FieldRows]) -> list[FieldRows]:
    """Returns the rows for a record, given the rows for the record after a department was dissolved into it."""
    successors = _find_successors(record, rows_after)
    return [_rows_from_successor(field, successors.get(id(field))) for field in record]


def _rows_from_successor(field: Field, successor: FieldRows | None) -> FieldRows:
    """Gives each subfield the row of the same subfield in the changed field. The others count as dissolved."""
    available: dict[tuple[str, Side], deque[LedgerRow]] = defaultdict(deque)
    if successor:
        has_same_link = successor.field.link == field.link
        for row in successor.rows:
            if has_same_link or (row.code != LINK and row.part == "own"):
                available[row.code, row.part].append(row)
    rows = []
    for row_if_dissolved in rows_of(field, DISSOLVED).rows:
        same = available[row_if_dissolved.code, row_if_dissolved.part]
        rows.append(same.popleft() if same else row_if_dissolved)
    return FieldRows(field, rows)


def _find_successors(record: Record, rows_after: list[FieldRows]) -> dict[int, FieldRows]:
    """Returns what each field of the record has become, by the `id` of the field."""
    successors: dict[int, FieldRows] = {}
    for key_of in _WAYS_TO_RECOGNISE:
        taken = {id(successor) for successor in successors.values()}
        free: dict[Hashable, deque[FieldRows]] = defaultdict(deque)
        for candidate in rows_after:
            if id(candidate) not in taken:
                free[key_of(candidate.field)].append(candidate)
        for field in record:
            if id(field) not in successors and free[key_of(field)]:
                successors[id(field)] = free[key_of(field)].popleft()
    return successors
