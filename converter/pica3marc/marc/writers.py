"""Writes MARC records in five formats.

JSON and MARCMaker text come from pymarc. ISO 2709 and MARCXML are joined from strings, because building
pymarc objects for them costs more than the whole mapping; the tests hold both to pymarc's result.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from pica3marc_mappings.rules import LEADER, MarcField, control

if TYPE_CHECKING:
    import pymarc

MarcRecord = Sequence[MarcField]
"""The leader, then the fields."""

FIELD_LIMIT = 9_999
RECORD_LIMIT = 99_999
NAMESPACE = "http://www.loc.gov/MARC21/slim"


class TooLong(ValueError):
    """ISO 2709 has four digits for the length of a field and five for that of a record."""


class Format(NamedTuple):
    encode: Callable[[MarcRecord], bytes]
    head: bytes = b""
    between: bytes = b""
    tail: bytes = b""


def to_pymarc(record: MarcRecord) -> pymarc.Record:
    import pymarc

    leader, *fields = record
    result = pymarc.Record(leader=leader.subfields[0][1], force_utf8=True)
    result.fields = [
        pymarc.Field(tag, pymarc.Indicators(*indicators), [pymarc.Subfield(*pair) for pair in subfields])
        if indicators
        else pymarc.Field(tag, data=subfields[0][1])
        for tag, indicators, subfields in fields
    ]
    return result


def from_pymarc(record: pymarc.Record) -> list[MarcField]:
    leader = str(record.leader)
    fields = [control(LEADER, f"{leader[:9]}a{leader[10:]}")]
    for field in record.fields:
        if field.control_field:
            fields.append(control(field.tag, field.data or ""))
        else:
            fields.append(
                MarcField(
                    field.tag,
                    field.indicator1 + field.indicator2,
                    [(s.code, s.value) for s in field.subfields],
                )
            )
    return fields


def iso_2709(record: MarcRecord) -> bytes:
    leader, *fields = record
    directory, data = [], []
    offset = 0
    for tag, indicators, subfields in fields:
        text = (
            indicators + "".join([f"\x1f{code}{value}" for code, value in subfields]) if indicators else subfields[0][1]
        )
        encoded = f"{text}\x1e".encode()
        length = len(encoded)
        if length > FIELD_LIMIT:
            raise _too_long(f"field {tag}", length, FIELD_LIMIT)
        directory.append("%s%04d%05d" % (tag, length, offset))  # noqa: UP031 - twice as fast as an f-string here
        data.append(encoded)
        offset += length
    base = 24 + 12 * len(directory) + 1
    if (total := base + offset + 1) > RECORD_LIMIT:
        raise _too_long("the record", total, RECORD_LIMIT)
    start = leader.subfields[0][1]
    return f"{total:05}{start[5:12]}{base:05}{start[17:]}{''.join(directory)}\x1e".encode() + b"".join(data) + b"\x1d"


def _too_long(what: str, length: int, limit: int) -> TooLong:
    return TooLong(
        f"{what} has {length:,} bytes, and ISO 2709 allows {limit:,}; MARCXML (--to marcxml) has no such limit"
    )


def xml_element(record: MarcRecord, attributes: str = "") -> str:
    leader, *fields = record
    parts = [f"<record{attributes}><leader>{escaped(leader.subfields[0][1])}</leader>"]
    for tag, indicators, subfields in fields:
        if indicators:
            parts.append(f'<datafield ind1="{indicators[0]}" ind2="{indicators[1]}" tag="{tag}">')
            for code, value in subfields:
                if "&" in value or "<" in value or ">" in value:
                    value = escaped(value)
                parts.append(f'<subfield code="{code}">{value}</subfield>')
            parts.append("</datafield>")
        else:
            parts.append(f'<controlfield tag="{tag}">{escaped(subfields[0][1])}</controlfield>')
    parts.append("</record>")
    return "".join(parts)


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def json_line(data: object) -> str:
    """Some readers end a line at U+0085, U+2028 or U+2029, so these are escaped."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return text.replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")


_MNEMONICS = str.maketrans({"$": "{dollar}", "{": "{lcub}", "}": "{rcub}"})


def _marc_maker(record: MarcRecord) -> bytes:
    safe = [
        MarcField(tag, ind, [(code, value.translate(_MNEMONICS)) for code, value in subs]) for tag, ind, subs in record
    ]
    return f"{to_pymarc(safe)}\n".encode()


FORMATS = {
    "marc": Format(iso_2709),
    "marcxml": Format(
        lambda record: f"{xml_element(record)}\n".encode(),
        head=f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{NAMESPACE}">\n'.encode(),
        tail=b"</collection>\n",
    ),
    "json": Format(lambda record: f"\n{json_line(to_pymarc(record).as_dict())}".encode(), b"[", b",", b"\n]\n"),
    "jsonl": Format(lambda record: f"{json_line(to_pymarc(record).as_dict())}\n".encode()),
    "mrk": Format(_marc_maker),
}
