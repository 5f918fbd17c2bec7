"""The ledger counts records as they were read, although departments are dissolved before the mapping."""

from collections.abc import Iterable

from pica3marc_mappings.syntax import LINK

from ...findings import Finding
from ...ledger import Row, Side
from ...model import Record
from .verdicts import DISSOLVED, NOT_MOVED, rows_of


def of_department(department: Record, findings: Iterable[Finding]) -> list[Row]:
    lost = {finding.tag for finding in findings if finding.rule == "not-moved"}
    verdicts = ((field, NOT_MOVED if (field.pica3 or field.plus) in lost else DISSOLVED) for field in department)
    return [row for field, verdict in verdicts for row in rows_of(field, verdict)]


def as_read(record: Record, changed: Record, rows: list[Row]) -> list[Row]:
    """The rows for a record, from those for what the dissolving of a department made of it."""
    available: dict[tuple[str, str, Side], list[Row]] = {}
    for row in reversed(rows):
        available.setdefault((row.tag, row.code, row.part), []).append(row)
    links = {field.link for field in changed}
    found = []
    for field in record:
        for row in rows_of(field, DISSOLVED):
            is_relinked = field.link not in links and (row.code == LINK or row.part == "expansion")
            same = None if is_relinked else available.get((row.tag, row.code, row.part))
            found.append(same.pop() if same else row)
    return found
