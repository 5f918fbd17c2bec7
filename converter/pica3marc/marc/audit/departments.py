"""The ledger counts records as they were read, although departments are dissolved before the mapping."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable

from pica3marc.reporting.findings import Finding
from pica3marc.reporting.ledger import Row, Side
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import LINK

from .by_field import by_field, in_ledger_order
from .verdicts import DISSOLVED, NOT_MOVED, rows_of

# From sure to likely. A field that came from the department has no line.
_WAYS_TO_RECOGNISE: tuple[Callable[[Field], Hashable], ...] = (
    lambda field: (field.plus, field.line, field.in_full),
    lambda field: (field.plus, field.line),
)


def of_department(department: Record, findings: Iterable[Finding]) -> list[Row]:
    lost = {finding.tag for finding in findings if finding.rule == "not-moved"}
    return [
        row
        for field in in_ledger_order(department)
        for row in rows_of(field, NOT_MOVED if (field.pica3 or field.plus) in lost else DISSOLVED)
    ]


def as_read(record: Record, changed: Record, rows: list[Row]) -> list[Row]:
    """The rows for a record, from those for what the dissolving of a department made of it."""
    rows_by_field, successors = by_field(changed, rows), _successors(record, changed)
    found = []
    for field in in_ledger_order(record):
        available: dict[tuple[str, Side], deque[Row]] = defaultdict(deque)
        if successor := successors.get(id(field)):
            for row in rows_by_field[id(successor)]:
                if successor.link == field.link or (row.code != LINK and row.part == "own"):
                    available[row.code, row.part].append(row)
        for row in rows_of(field, DISSOLVED):
            same = available[row.code, row.part]
            found.append(same.popleft() if same else row)
    return found


def _successors(record: Record, changed: Record) -> dict[int, Field]:
    """What each field has become, by its `id`."""
    successors: dict[int, Field] = {}
    for key in _WAYS_TO_RECOGNISE:
        taken = set(map(id, successors.values()))
        free: dict[Hashable, deque[Field]] = defaultdict(deque)
        for field in changed:
            if id(field) not in taken:
                free[key(field)].append(field)
        for field in record:
            if id(field) not in successors and free[key(field)]:
                successors[id(field)] = free[key(field)].popleft()
    return successors
