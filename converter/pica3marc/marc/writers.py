"""Writes MARC records in five formats, and converts them to and from pymarc's records.

JSON and MARCMaker text come from pymarc. ISO 2709 and MARCXML are joined from strings, because building
pymarc objects for them costs more than the whole mapping; the tests hold both to pymarc's result.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

from .packed_record import END, SUBFIELD, VALUE, PackedRecord, unpack_subfields

if TYPE_CHECKING:
    import pymarc

NAMESPACE = "http://www.loc.gov/MARC21/slim"

# The sizes of ISO 2709, in bytes. It has four digits for the length of a field, and five for that of a record.
FIELD_LIMIT = 9_999
RECORD_LIMIT = 99_999
_LEADER_LENGTH = 24
_DIRECTORY_ENTRY_LENGTH = 12
_END_OF_RECORD = b"\x1d"

# MARCMaker text spells out the characters that have a meaning in it.
_MNEMONICS = str.maketrans({"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}"})


class TooLong(ValueError):
    """A field or a record is longer than ISO 2709 allows."""


class MarcFormat(NamedTuple):
    """A file format: the function that encodes a record, and the bytes before, between and after the records."""

    encode: Callable[[PackedRecord], bytes]
    head: bytes = b""
    between: bytes = b""
    tail: bytes = b""


def to_pymarc(record: PackedRecord) -> pymarc.Record:
    import pymarc  # A run that writes ISO 2709 or MARCXML starts faster without it.

    result = pymarc.Record(leader=record.leader, force_utf8=True)
    result.fields = [pymarc.Field(tag, data=data) for tag, data in record.control_fields]
    for tag, indicators, packed_subfields in record.packed_fields():
        subfields = [pymarc.Subfield(code, value) for code, value in unpack_subfields(packed_subfields)]
        result.fields.append(pymarc.Field(tag, pymarc.Indicators(*indicators), subfields))
    return result


def from_pymarc(record: pymarc.Record) -> list[MarcField]:
    """Returns the fields of a pymarc record. The leader comes first, and says Unicode (`a`) in position 9."""
    leader = str(record.leader)
    fields = [control_field(LEADER, f"{leader[:9]}a{leader[10:]}")]
    for field in record.fields:
        if field.control_field:
            fields.append(control_field(field.tag, str(field.data or "")))
        else:
            # pymarc takes any object as a value, such as a number or None.
            subfields = [(subfield.code, str(subfield.value or "")) for subfield in field.subfields]
            fields.append(MarcField(field.tag, field.indicator1 + field.indicator2, subfields))
    return fields


def _encode_iso_2709(record: PackedRecord) -> bytes:
    """Returns the leader, the directory and the fields of a record. Raises `TooLong`."""
    tags = [tag for tag, _ in record.control_fields] + record.tags
    contents = [data for _, data in record.control_fields]
    # SUBFIELD and END are ISO 2709's own delimiters. It has none between code and value.
    subfields_of_each_field = record.text.replace(VALUE, "").split(END)
    # The text ends with END, so the last piece is empty and belongs to no field.
    for indicators, subfields in zip(record.indicators, subfields_of_each_field, strict=False):
        contents.append(indicators + subfields)
    fields = [f"{content}{END}".encode() for content in contents]
    lengths = list(map(len, fields))

    base_address = _LEADER_LENGTH + _DIRECTORY_ENTRY_LENGTH * len(fields) + len(END)
    record_length = base_address + sum(lengths) + len(_END_OF_RECORD)
    longest = max(lengths, default=0)
    if longest > FIELD_LIMIT:
        raise _too_long(f"field {tags[lengths.index(longest)]}", longest, FIELD_LIMIT)
    if record_length > RECORD_LIMIT:
        raise _too_long("the record", record_length, RECORD_LIMIT)

    # The leader has the length of the record in positions 0-4, and the base address in 12-16.
    leader = f"{record_length:05}{record.leader[5:12]}{base_address:05}{record.leader[17:]}"
    head = leader + _directory(tags, lengths) + END
    return head.encode() + b"".join(fields) + _END_OF_RECORD


def _directory(tags: list[str], lengths: list[int]) -> str:
    """Returns the directory of ISO 2709: the tag, the length and the start of each field."""
    entries = []
    start = 0
    for tag, length in zip(tags, lengths, strict=True):
        entries.append(tag + _four_digits(length) + _five_digits(start))
        start += length
    return "".join(entries)


# Formatting a number costs several times as much as looking it up, and the same small numbers come again and again.
@lru_cache(maxsize=4096)
def _four_digits(number: int) -> str:
    return f"{number:04}"


@lru_cache(maxsize=4096)
def _five_digits(number: int) -> str:
    return f"{number:05}"


def _too_long(what: str, length: int, limit: int) -> TooLong:
    return TooLong(
        f"{what} has {length:,} bytes, and ISO 2709 allows {limit:,}; MARCXML (--to marcxml) has no such limit"
    )


def xml_element(record: PackedRecord, attributes: str = "") -> str:
    """Returns the MARCXML element `record`. `attributes` go into its start tag, and must start with a blank."""
    parts = [f"<record{attributes}><leader>{escaped(record.leader)}</leader>"]
    for tag, data in record.control_fields:
        parts.append(f'<controlfield tag="{tag}">{escaped(data)}</controlfield>')
    escaped_record = record._replace(text=escaped(record.text))
    for tag, indicators, packed_subfields in escaped_record.packed_fields():
        first, second = tuple(indicators)
        parts.append(f'<datafield ind1="{first}" ind2="{second}" tag="{tag}">')
        for subfield in packed_subfields.split(SUBFIELD)[1:]:
            code, _, value = subfield.partition(VALUE)
            parts.append(f'<subfield code="{code}">{value}</subfield>')
        parts.append("</datafield>")
    parts.append("</record>")
    return "".join(parts)


def escaped(text: str) -> str:
    """Returns a text as it must be written between XML tags."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _encode_marcxml(record: PackedRecord) -> bytes:
    return f"{xml_element(record)}\n".encode()


def _as_json(record: PackedRecord) -> str:
    """Returns a record as MARC-in-JSON, in one line."""
    text = json.dumps(to_pymarc(record).as_dict(), ensure_ascii=False, separators=(",", ":"))
    # Some readers end a line at U+0085, U+2028 or U+2029, so these are escaped.
    return text.replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")


def _encode_json_array_item(record: PackedRecord) -> bytes:
    return f"\n{_as_json(record)}".encode()


def _encode_json_line(record: PackedRecord) -> bytes:
    return f"{_as_json(record)}\n".encode()


def _encode_marcmaker(record: PackedRecord) -> bytes:
    with_mnemonics = record._replace(text=record.text.translate(_MNEMONICS))
    return f"{to_pymarc(with_mnemonics)}\n".encode()


FORMATS = {
    "marc": MarcFormat(_encode_iso_2709),
    "marcxml": MarcFormat(
        _encode_marcxml,
        head=f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{NAMESPACE}">\n'.encode(),
        tail=b"</collection>\n",
    ),
    "json": MarcFormat(_encode_json_array_item, head=b"[", between=b",", tail=b"\n]\n"),
    "jsonl": MarcFormat(_encode_json_line),
    "mrk": MarcFormat(_encode_marcmaker),
}
