"""Reads authority records from ISO 2709 and MARCXML.

The GND has ten million records, and a title needs a few fields of each. pymarc would decode them all.
"""

import codecs
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from pica3marc.reporting.findings import Error
from pica3marc_mappings.tables.rules import MarcField, control_field

WANTED_TAGS = frozenset("001 003 005 035 042 075 079 100 110 111 130 150 151 682".split())
LONGEST_RECORD = 1_000_000
"""The most bytes that are read in search of a record's end. ISO 2709 allows a tenth of this."""

_LEADER_LENGTH = 24
_TYPE_IN_LEADER = slice(6, 7)
_BASE_ADDRESS_IN_LEADER = slice(12, 17)
_AUTHORITY_TYPE = "z"
_END_OF_RECORD = b"\x1d"
_END_OF_FIELD = b"\x1e"
_SUBFIELD_DELIMITER = "\x1f"

# The start of an authority record's leader, such as `00123nz  a2200049`.
_LEADER_IN_ISO_2709 = re.compile(rb"\s*\d{5}[a-z]z.{3}22\d{5}")
_LEADER_IN_XML = re.compile(rb"<(?:[\w.-]+:)?leader[^>]*>.{5}[a-z]z")
# Skips the directory's entries, of 12 bytes each, up to the next one with a wanted tag.
_NEXT_WANTED_ENTRY = re.compile(
    rb"(?:.{12})*?(?P<tag>%s)(?P<length>\d{4})(?P<start>\d{5})" % "|".join(sorted(WANTED_TAGS)).encode(), re.DOTALL
)


class MarcAuthority(NamedTuple):
    """An authority record, with only the wanted fields."""

    line: int
    """The line where it starts, or its number in ISO 2709, which has no lines."""
    fields: list[MarcField]
    """The list is empty if the record is damaged, or no authority record."""


def read_authority_records(head: bytes, chunks: Iterator[bytes], file: str) -> Iterator[MarcAuthority] | None:
    """Returns the records of a file. Returns None, and reads nothing, unless its head shows MARC authority records."""
    head = head.removeprefix(codecs.BOM_UTF8)
    if _LEADER_IN_ISO_2709.match(head):
        return _read_iso_2709(chain([head], chunks), file)
    head = head.lstrip()
    if head.startswith(b"<") and _LEADER_IN_XML.search(head):
        return _read_xml(chain([head], chunks), file)
    return None


def _read_iso_2709(chunks: Iterator[bytes], file: str) -> Iterator[MarcAuthority]:
    unfinished = b""
    number = 0
    for chunk in chunks:
        *records, unfinished = (unfinished + chunk).split(_END_OF_RECORD)
        for record in records:
            number += 1
            yield MarcAuthority(number, _wanted_fields(record.lstrip()))
        if len(unfinished) > LONGEST_RECORD:
            raise Error(f"{file}: record {number + 1:,} has no end, so this is no ISO 2709")
    if unfinished.strip(b"\r\n \x1a"):
        yield MarcAuthority(number + 1, [])


def _wanted_fields(record: bytes) -> list[MarcField]:
    """Returns the wanted fields of a record in ISO 2709, or none if one of them is damaged."""
    if not _LEADER_IN_ISO_2709.match(record):
        return []
    base_address = int(record[_BASE_ADDRESS_IN_LEADER])
    position = _LEADER_LENGTH
    fields = []
    while entry := _NEXT_WANTED_ENTRY.match(record, position, base_address):
        position = entry.end()
        start = base_address + int(entry["start"])
        field = _decode_field(entry["tag"].decode(), record[start : start + int(entry["length"])])
        if field is None:
            return []
        fields.append(field)
    return fields


def _decode_field(tag: str, data: bytes) -> MarcField | None:
    """Returns the field, or None if the bytes are not UTF-8 or not exactly one field."""
    content, end_mark, surplus = data.partition(_END_OF_FIELD)
    if not end_mark or surplus:
        return None
    try:
        text = content.decode()
    except UnicodeDecodeError:
        return None
    if tag < "010":
        return control_field(tag, text)
    indicators, *subfields = text.split(_SUBFIELD_DELIMITER)
    return MarcField(tag, indicators.ljust(2), [(subfield[:1], subfield[1:]) for subfield in subfields])


def _read_xml(chunks: Iterator[bytes], file: str) -> Iterator[MarcAuthority]:
    reader = _MarcXmlReader(file)
    try:
        for chunk in chunks:
            yield from reader.feed(chunk)
        yield from reader.feed(b"", is_last=True)
    except expat.ExpatError as error:
        raise Error(f"{file}:{error.lineno}: the XML is cut off or damaged: {expat.ErrorString(error.code)}") from None


class _MarcXmlReader:
    """Finds the records in any wrapper, such as an SRU or OAI-PMH response: each starts with its leader."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._finished_records: list[MarcAuthority] = []
        # What is being read.
        self._record: MarcAuthority | None = None
        self._is_authority = False
        self._field: MarcField | None = None
        self._code = ""
        self._text_parts: list[str] = []

        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start_element
        self._parser.EndElementHandler = self._end_element
        self._parser.EntityDeclHandler = self._refuse_entity

    def feed(self, chunk: bytes, *, is_last: bool = False) -> list[MarcAuthority]:
        """Parses the next bytes, and returns the records that end in them."""
        self._parser.Parse(chunk, is_last)
        records = self._finished_records
        self._finished_records = []
        return records

    def _refuse_entity(self, *declaration: object) -> NoReturn:
        raise Error(f"{self._file}:{self._parser.CurrentLineNumber}: MARCXML declares no entities")

    def _start_element(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if name == "subfield":
            if self._field:
                self._collect_text(attributes.get("code", ""))
        elif name == "leader":
            self._record = MarcAuthority(self._parser.CurrentLineNumber, [])
            self._collect_text()
        elif self._record and attributes.get("tag") in WANTED_TAGS:
            self._field = MarcField(attributes["tag"], attributes.get("ind1", "").ljust(2), [])
            self._record.fields.append(self._field)
            if name == "controlfield":
                self._collect_text()

    def _collect_text(self, code: str = "") -> None:
        """Keeps the text up to the next end tag, as the value for this code. All other text is skipped."""
        self._code = code
        self._text_parts = []
        self._parser.CharacterDataHandler = self._text_parts.append

    def _end_element(self, name: str) -> None:
        self._parser.CharacterDataHandler = None
        name = name.rpartition(":")[2]
        if self._field:
            # The end of a control field ends both a value and a field.
            if name != "datafield":
                self._field.subfields.append((self._code, "".join(self._text_parts)))
            if name != "subfield":
                self._field = None
        elif name == "leader":
            leader = "".join(self._text_parts)
            self._is_authority = leader[_TYPE_IN_LEADER] == _AUTHORITY_TYPE
        elif name == "record" and self._record:
            fields = self._record.fields if self._is_authority else []
            self._finished_records.append(MarcAuthority(self._record.line, fields))
            self._record = None
