"""Writes a record as PICA XML."""

from collections.abc import Callable
from html import escape

from pica3marc.pica.frames import RECORD_LIMIT
from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.model.record import Field, Record

from .plus import writable_fields

XML_HEAD = b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="info:srw/schema/5/picaXML-v1.0">\n'
XML_TAIL = b"</collection>\n"

# The characters that XML forbids, and the line feed, which a reader cannot tell from the layout of the file.
_BREAKS_XML = "[\x00-\x08\n\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def write_xml(record: Record, display: Callable[[Field], str], report: Reporter) -> str:
    """Returns the element `record`, with a line for each field. `display` shows a field in a message."""
    fields = writable_fields(record, _BREAKS_XML, display, report)
    text = f"<record>\n{''.join(map(_field_element, fields))}</record>\n"
    if len(text) > RECORD_LIMIT:
        message = f"as PICA XML the record has more than {RECORD_LIMIT:,} characters, so pica3marc cannot read it back"
        report(finding_about(record, None, "not-writable", "warning", message))
    return text


def _field_element(field: Field) -> str:
    occurrence = f' occurrence="{escape(field.occurrence)}"' if field.occurrence else ""
    subfields = "".join(_subfield_element(code, value) for code, value in field.in_full)
    return f'  <datafield tag="{escape(field.tag)}"{occurrence}>{subfields}</datafield>\n'


def _subfield_element(code: str, value: str) -> str:
    element = f'<subfield code="{escape(code)}">{escape(value, quote=False)}</subfield>'
    # A parser would turn a carriage return into a line feed, and a tab in an attribute into a blank.
    return element.replace("\r", "&#13;").replace("\t", "&#9;")
