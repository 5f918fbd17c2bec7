"""Writes MARC records in five formats.

JSON and MARCMaker text come from pymarc. ISO 2709 and MARCXML are joined from strings, because building
pymarc objects for them costs more than the whole mapping; the tests hold both to pymarc's result.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from itertools import accumulate, chain
from operator import add
from typing import TYPE_CHECKING, NamedTuple

from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

from .packed_record import END, SUBFIELD, VALUE, PackedRecord

if TYPE_CHECKING:
    import pymarc

FIELD_LIMIT = 9_999
RECORD_LIMIT = 99_999
NAMESPACE = "http://www.loc.gov/MARC21/slim"
_CLOSE = "</subfield>"


class _Padded(dict[int, str]):
    """Numbers with leading zeros. Looking one up is faster than formatting it, and a directory has many."""

    def __init__(self, width: int) -> None:
        self._width = width

    def __missing__(self, number: int) -> str:
        text = self[number] = str(number).zfill(self._width)
        return text


_FOUR_DIGITS, _FIVE_DIGITS = _Padded(4), _Padded(5)


class TooLong(ValueError):
    """ISO 2709 has four digits for the length of a field and five for that of a record."""


class Format(NamedTuple):
    encode: Callable[[PackedRecord], bytes]
    head: bytes = b""
    between: bytes = b""
    tail: bytes = b""


def to_pymarc(record: PackedRecord) -> pymarc.Record:
    import pymarc

    (_, leader), *controls = record.controls
    result = pymarc.Record(leader=leader, force_utf8=True)
    result.fields = [pymarc.Field(tag, data=data) for tag, data in controls]
    for tag, indicators, body in zip(record.tags, record.indicators, record.text.split(END), strict=False):
        subfields = [pymarc.Subfield(part[0], part[2:]) for part in body.split(SUBFIELD)[1:]]
        result.fields.append(pymarc.Field(tag, pymarc.Indicators(*indicators), subfields))
    return result


def from_pymarc(record: pymarc.Record) -> list[MarcField]:
    leader = str(record.leader)
    fields = [control_field(LEADER, f"{leader[:9]}a{leader[10:]}")]
    for field in record.fields:
        if field.control_field:
            fields.append(control_field(field.tag, field.data or ""))
        else:
            fields.append(
                MarcField(
                    field.tag,
                    field.indicator1 + field.indicator2,
                    [(s.code, s.value) for s in field.subfields],
                )
            )
    return fields


def iso_2709(record: PackedRecord) -> bytes:
    (_, leader), *controls = record.controls
    texts = [data for _, data in controls]
    texts += map(add, record.indicators, record.text.replace(VALUE, "").split(END))
    data = END.join([*texts, ""]).encode()
    lengths = [len(field) + 1 for field in data.split(b"\x1e")[:-1]]
    tags = [tag for tag, _ in controls] + record.tags
    base = 24 + 12 * len(tags) + 1
    total = base + len(data) + 1
    if total > FIELD_LIMIT and (longest := max(lengths)) > FIELD_LIMIT:
        raise _too_long(f"field {tags[lengths.index(longest)]}", longest, FIELD_LIMIT)
    if total > RECORD_LIMIT:
        raise _too_long("the record", total, RECORD_LIMIT)
    starts = map(_FIVE_DIGITS.__getitem__, accumulate(lengths, initial=0))
    directory = "".join(chain.from_iterable(zip(tags, map(_FOUR_DIGITS.__getitem__, lengths), starts, strict=False)))
    return f"{total:05}{leader[5:12]}{base:05}{leader[17:]}{directory}{END}".encode() + data + b"\x1d"


def _too_long(what: str, length: int, limit: int) -> TooLong:
    return TooLong(
        f"{what} has {length:,} bytes, and ISO 2709 allows {limit:,}; MARCXML (--to marcxml) has no such limit"
    )


def xml_element(record: PackedRecord, attributes: str = "") -> str:
    (_, leader), *controls = record.controls
    text = escaped(record.text).replace(VALUE, '">').replace(SUBFIELD, f'{_CLOSE}<subfield code="')
    parts = [f'<controlfield tag="{tag}">{escaped(data)}</controlfield>' for tag, data in controls]
    parts += [
        f'<datafield ind1="{ind1}" ind2="{ind2}" tag="{tag}">{body.removeprefix(_CLOSE)}{_CLOSE}</datafield>'
        for tag, (ind1, ind2), body in zip(record.tags, map(tuple, record.indicators), text.split(END), strict=False)
    ]
    return f"<record{attributes}><leader>{escaped(leader)}</leader>{''.join(parts)}</record>"


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def json_line(data: object) -> str:
    """Some readers end a line at U+0085, U+2028 or U+2029, so these are escaped."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return text.replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")


_MNEMONICS = {"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}"}


def _marc_maker(record: PackedRecord) -> bytes:
    safe = re.sub(r"[${}\\]", lambda sign: _MNEMONICS[sign[0]], record.text)
    return f"{to_pymarc(record._replace(text=safe))}\n".encode()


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
