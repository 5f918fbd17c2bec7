"""Finds the parts of a record's MARC that are assumed."""

from collections.abc import Iterable, Iterator, Sequence

from pica3marc.reporting.assumptions import assumption_in
from pica3marc.reporting.findings import Finding
from pica3marc_mappings.tables.rules import MarcField

from .tracing.marc_diff import TAG_AND_INDICATORS, MarcPart, changed_parts
from .tracing.tracer import TracedLine


def assumed_parts(
    marc: Sequence[MarcField],
    marc_without_defaults: Sequence[MarcField],
    findings: Iterable[Finding],
    lines: Sequence[TracedLine],
) -> set[MarcPart]:
    """Returns the assumed parts: those that `--no-defaults` would change, and those that MARC always needs."""
    parts = _removable_parts(marc, marc_without_defaults)
    for finding in findings:
        assumption = assumption_in(finding)
        if assumption is None or assumption.without_defaults:
            continue
        for index in _fields_concerned(finding, marc, lines):
            parts.update(_parts_named(assumption.marc, marc[index], index))
    return parts


def _removable_parts(marc: Sequence[MarcField], marc_without_defaults: Sequence[MarcField]) -> set[MarcPart]:
    """Returns the parts that differ. Of a subject that only moves to 688, it is the tag that is assumed."""
    parts = changed_parts(marc, marc_without_defaults)
    return {part for part in parts if marc[part.field_index].tag != "650" or part.subfield_index == TAG_AND_INDICATORS}


def _fields_concerned(finding: Finding, marc: Sequence[MarcField], lines: Sequence[TracedLine]) -> Iterable[int]:
    """Returns the indexes of the MARC fields that the line of a finding became, or all if it names no line."""
    if not finding.tag:
        return range(len(marc))
    indexes: set[int] = set()
    for line in lines:
        if line.field.pica3 == finding.tag and line.field.line in (finding.line, 0):
            indexes.update(part.field_index for part in line.marc_parts)
    return indexes


def _parts_named(places: str, field: MarcField, index: int) -> Iterator[MarcPart]:
    """Yields the parts of a field that are among places such as `700 245$a 008/00-05`. A tag stands for itself."""
    separator = "$" if field.indicators else "/"
    names = places.split()
    if field.tag in names:
        yield MarcPart(index, TAG_AND_INDICATORS)
    for position, (code, _) in enumerate(field.subfields):
        if f"{field.tag}{separator}{code}" in names:
            yield MarcPart(index, position)
