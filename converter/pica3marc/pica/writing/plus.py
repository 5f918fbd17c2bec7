"""Writes a record as PICA+, normalized or as PICA Plain."""

from collections.abc import Callable

from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record

from .preparation import BREAKS_A_LINE, no_tag_finding, replace_forbidden, sort_fields

_SUBFIELD_START = "\x1f"
_FIELD_END = "\x1e"
# The line end, PICA's three delimiters, and the surrogates that UTF-8 cannot encode.
_BREAKS_NORMALIZED = "[\n\x1d-\x1f\ud800-\udfff]"


def write_plain(record: Record, display: Callable[[Field], str], report: Reporter) -> str:
    """Returns a record in PICA Plain, with an empty line after it. `display` shows a field in a message."""
    fields = writable_fields(record, BREAKS_A_LINE, display, report)
    return "\n".join(map(str, fields)) + "\n\n"


def write_normalized(record: Record, display: Callable[[Field], str], report: Reporter) -> str:
    """Returns a record as one line of normalized PICA+. `display` shows a field in a message."""
    fields = writable_fields(record, _BREAKS_NORMALIZED, display, report)
    return "".join(map(_normalized_field, fields)) + "\n"


def _normalized_field(field: Field) -> str:
    subfields = "".join(f"{_SUBFIELD_START}{code}{value}" for code, value in field.in_full)
    return f"{field.plus} {subfields}{_FIELD_END}"


def writable_fields(record: Record, forbidden: str, display: Callable[[Field], str], report: Reporter) -> list[Field]:
    """Returns the fields that have a PICA+ tag, without forbidden characters, and reports the others."""
    fields = []
    for field in _fields_in_order(record):
        if field.tag.isdigit():  # A field that the directory lacks has only its PICA3 tag.
            report(no_tag_finding("PICA+", display(field), field, record))
        else:
            fields.append(replace_forbidden(field, forbidden, record, report))
    return fields


def _fields_in_order(record: Record) -> list[Field]:
    """Returns the fields sorted by their PICA+ tags if the record came as PICA3. Any other record keeps its order."""
    if any(field.typed for field in record):
        return sort_fields(record, _sort_key)
    return record.fields()


def _sort_key(field: Field) -> str:
    """Returns the PICA+ tag, or "" for the field that opens a library's data and so must come first."""
    return "" if field.tag == OWNER_TAG else field.plus
