"""Reads authority records from ISO 2709 and MARCXML.

The GND has ten million records, and a title needs a few fields of each. pymarc would decode them all.
"""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from pica3marc.reporting.findings import Error
from pica3marc_mappings.tables.rules import MarcField, control_field

WANTED = frozenset("001 003 005 035 042 075 079 100 110 111 130 150 151 682".split())
LONGEST_RECORD = 1_000_000
"""ISO 2709 allows a tenth of this."""

_ISO_2709 = re.compile(rb"\s*\d{5}[a-z]z.{3}22\d{5}")
_LEADER_IN_XML = re.compile(rb"<(?:[\w.-]+:)?leader[^>]*>.{5}[a-z]z")
_WANTED_ENTRY = re.compile(rb"(?:.{12})*?(%s)(\d{4})(\d{5})" % "|".join(sorted(WANTED)).encode(), re.DOTALL)


class Authority(NamedTuple):
    line: int
    """In ISO 2709, which has no lines, the number of the record."""
    fields: list[MarcField]
    """None of them if it is damaged, or no authority record."""


def authority_records(head: bytes, chunks: Iterator[bytes], file: str) -> Iterator[Authority] | None:
    """None, and nothing is read, if the file starts with anything else."""
    start = head.removeprefix(b"\xef\xbb\xbf")
    if _ISO_2709.match(start):
        return _from_iso_2709(chain([start], chunks), file)
    if start.lstrip().startswith(b"<") and _LEADER_IN_XML.search(start):
        return _from_xml(chain([start.lstrip()], chunks), file)
    return None


def _from_iso_2709(chunks: Iterator[bytes], file: str) -> Iterator[Authority]:
    rest, number = b"", 0
    for chunk in chunks:
        *records, rest = (rest + chunk).split(b"\x1d")
        for data in records:
            number += 1
            yield Authority(number, _iso_fields(data.lstrip()))
        if len(rest) > LONGEST_RECORD:
            raise Error(f"{file}: record {number + 1:,} has no end, so this is no ISO 2709")
    if rest.strip(b"\r\n \x1a"):
        yield Authority(number + 1, [])


def _iso_fields(data: bytes) -> list[MarcField]:
    if not _ISO_2709.match(data):
        return []
    base, position, fields = int(data[12:17]), 24, []
    while entry := _WANTED_ENTRY.match(data, position, base):
        tag, start, position = entry[1].decode(), base + int(entry[3]), entry.end()
        body = data[start : start + int(entry[2])]
        try:
            text = body[:-1].decode()
        except UnicodeDecodeError:
            return []
        if not body.endswith(b"\x1e") or "\x1e" in text:
            return []
        indicators, *parts = text.split("\x1f")
        subfields = [(part[:1], part[1:]) for part in parts]
        fields.append(control_field(tag, text) if tag < "010" else MarcField(tag, indicators.ljust(2), subfields))
    return fields


def _from_xml(chunks: Iterator[bytes], file: str) -> Iterator[Authority]:
    reader = _XmlReader(file)
    try:
        for chunk in chunks:
            yield from reader.feed(chunk)
        yield from reader.feed(b"", is_last=True)
    except expat.ExpatError as error:
        raise Error(f"{file}:{error.lineno}: the XML is cut off or damaged: {expat.ErrorString(error.code)}") from None


class _XmlReader:
    """Finds the records in any wrapper, such as an SRU or OAI-PMH response: each starts with its leader."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._done: list[Authority] = []
        self._record: Authority | None = None
        self._is_authority = False
        self._field: MarcField | None = None
        self._code = ""
        self._text: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.EntityDeclHandler = self._refuse_entity

    def feed(self, chunk: bytes, *, is_last: bool = False) -> list[Authority]:
        self._parser.Parse(chunk, is_last)
        done, self._done = self._done, []
        return done

    def _refuse_entity(self, *declaration: object) -> NoReturn:
        raise Error(f"{self._file}:{self._parser.CurrentLineNumber}: MARCXML declares no entities")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if name == "subfield":
            if self._field:
                self._collect(attributes.get("code", ""))
        elif name == "leader":
            self._record = Authority(self._parser.CurrentLineNumber, [])
            self._collect("")
        elif self._record and (tag := attributes.get("tag", "")) in WANTED:
            self._field = MarcField(tag, attributes.get("ind1", "").ljust(2), [])
            self._record.fields.append(self._field)
            if name == "controlfield":
                self._collect("")

    def _collect(self, code: str) -> None:
        self._code, self._text = code, []
        self._parser.CharacterDataHandler = self._text.append

    def _end(self, name: str) -> None:
        self._parser.CharacterDataHandler = None
        name = name.rpartition(":")[2]
        if self._field:
            if name != "datafield":
                self._field.subfields.append((self._code, "".join(self._text)))
            if name != "subfield":
                self._field = None
        elif name == "leader":
            self._is_authority = "".join(self._text)[6:7] == "z"
        elif name == "record" and self._record:
            self._done.append(self._record if self._is_authority else self._record._replace(fields=[]))
            self._record = None
