"""The steps of writing that all notations share: sorting fields, and reporting what a notation cannot hold."""

import re
from collections.abc import Callable, Iterable

from pica3marc.reporting.findings import Finding, Reporter, excerpt, finding_about
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

BREAKS_A_LINE = "[\n\r\ud800-\udfff]"
"""Line ends, and the surrogates that UTF-8 cannot encode."""

_SUBSTITUTE_CODE = "a"
_LONGEST_OCCURRENCE = 3


def sort_fields(record: Record, key: Callable[[Field], str]) -> list[Field]:
    """Returns the fields of the title, and then those of each library and its items. `key` sorts within each group."""
    groups = [[field for field in record if not field.is_item]]
    for library in record.libraries():
        groups.append(library.local)
        groups += sorted(library.items, key=lambda item: item[0].occurrence.zfill(_LONGEST_OCCURRENCE))
    return [field for group in groups for field in sorted(group, key=key)]


def replace_forbidden(field: Field, forbidden: str, record: Record, report: Reporter) -> Field:
    """Returns the field with a blank for each forbidden character, and reports it if there was one.

    `forbidden` is a pattern as text, since it is slow to compile, and a run that writes MARC never needs it.
    """
    if not re.search(forbidden, "".join(code + value for code, value in field.in_full)):
        return field
    message = "a character that would break the output became a blank"
    report(finding_about(record, field, "control-character", "warning", message))
    cleaned = field.with_subfields(_replace_in_subfields(field.subfields, forbidden))
    cleaned.expansion = _replace_in_subfields(field.expansion, forbidden)
    return cleaned


def _replace_in_subfields(subfields: Iterable[Subfield], forbidden: str) -> tuple[Subfield, ...]:
    return tuple(
        (re.sub(forbidden, _SUBSTITUTE_CODE, code), re.sub(forbidden, " ", value)) for code, value in subfields
    )


def no_tag_finding(notation: str, field_text: str, field: Field, record: Record) -> Finding:
    """Returns the warning that a field is left out, since it has no tag in this notation."""
    message = f"{notation} has no tag for this field, so it is left out: {excerpt(field_text)}"
    return finding_about(record, field, "not-writable", "warning", message)
