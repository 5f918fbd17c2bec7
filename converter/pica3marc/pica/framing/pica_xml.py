"""PICA XML and PPXML, as frames of PICA/JSON.

Each record is parsed alone, so a damaged one does not hide the others, and documents may follow each other.
"""

import json
import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pica3marc.pica.detecting.other_formats import not_pica
from pica3marc.pica.frames import RECORD_LIMIT, Frame, cut_off, too_long, unreadable

from .cutting import Piece, Scanner, with_line_feeds
from .envelope import Envelope
from .harvest import Harvest

_PREFIX = r"(?:[\w.-]{1,50}:)?"
_RECORD_TAG = rf"<{_PREFIX}record[\s>]|</{_PREFIX}record\s{{0,50}}>"
_MARK = re.compile(rf"{_RECORD_TAG}|<!--|<!\[CDATA\[|<\?xml\s")
_END_OF_COMMENT = re.compile("-->")
_MARK_IN_CDATA = re.compile(rf"{_RECORD_TAG}|\]\]>")
_FIELD = re.compile(rf"<{_PREFIX}(?:datafield|subfield|subf|tag)\s")
_MARC = re.compile(rf"<{_PREFIX}(?:leader|controlfield)[\s>]")
_FIELDS, _SUBFIELDS = ("datafield", "tag"), ("subfield", "subf")


def xml_frames(chunks: Iterable[str], file: str, harvest: Harvest) -> Iterator[Frame]:
    envelope = Envelope(file, harvest, unpack=lambda text, line: _frames(Scanner([text], line), file, envelope))
    scanner = Scanner(with_line_feeds(chunks))
    yield from _frames(scanner, file, envelope)
    yield from envelope.end(scanner.line)


def _frames(scanner: Scanner, file: str, envelope: Envelope) -> Iterator[Frame]:
    for piece in _pieces(scanner):
        if _MARC.search(piece.text):
            raise not_pica(file, "MARCXML")
        if not _FIELD.search(piece.text):
            yield from envelope.read(piece.text, piece.line)
        elif envelope.wants_record(is_whole=piece.mark.startswith("</")):
            yield _record(piece, file)


def _pieces(scanner: Scanner) -> Iterator[Piece]:
    """The text without comments, cut before each record or document, and after each record."""
    line, parts, size, marks = scanner.line, [], 0, _MARK
    while True:
        _, text, mark = scanner.up_to(marks)
        is_cut = True
        if mark == "<!--":
            comment = scanner.up_to(_END_OF_COMMENT)
            text, is_cut = text + "\n" * min(scanner.line - comment.line, RECORD_LIMIT), False
        elif mark in ("<![CDATA[", "]]>"):
            # A server may pack whole records so.
            text, is_cut, marks = text + mark, False, _MARK if mark == "]]>" else _MARK_IN_CDATA
        elif mark.startswith("</"):
            text += mark
        if size <= RECORD_LIMIT:
            parts.append(text)
            size += len(text)
        if is_cut:
            yield Piece(line, "".join(parts), mark)
            if not mark:
                return
            opening = "" if mark.startswith("</") else mark
            line, parts, size = scanner.line - opening.count("\n"), [opening], 0


def _record(piece: Piece, file: str) -> Frame:
    line, text, mark = piece
    if len(text) > RECORD_LIMIT:
        return too_long(text, file, line)
    if not mark.startswith("</"):
        return unreadable(text.strip(), file, line, cut_off(line, "the record has no end tag"))
    # Expat is used directly, since the prefix of a namespace may be declared outside the record.
    parser, builder = expat.ParserCreate("utf-8"), TreeBuilder()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(text.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        message = f"the XML is not well-formed at column {error.offset + 1}: {expat.ErrorString(error.code)}"
        return unreadable(text, file, line, ("bad-record", "error", line + error.lineno - 1, message))
    return Frame("json", json.dumps(_fields(builder.close()), ensure_ascii=False), file, line)


def _fields(record: Element) -> list[list[str]]:
    """As PICA/JSON has them. Subfields with no field get one with no tag, which the parser reports."""
    fields: list[list[str]] = []
    members: set[Element] = set()
    annotated = []
    for element in record.iter():
        name, get = element.tag.rpartition(":")[2], element.get
        if name in _FIELDS:
            occurrence = get("occurrence") or get("occ") or ""
            fields.append([get("tag") or get("id") or "", occurrence.zfill(2) if occurrence.strip("0") else ""])
            members = set(element)
            if annotation := get("annotation"):
                annotated.append((fields[-1], annotation))
        elif name in _SUBFIELDS:
            if element not in members:
                fields.append(["", ""])
                members = set()
            fields[-1] += (get("code") or get("id") or "", _text_of(element))
    for field, annotation in annotated:
        field.append(annotation)
    return fields


def _text_of(subfield: Element) -> str:
    text = "".join(subfield.itertext()) if len(subfield) else subfield.text or ""
    # A pretty-printer puts a value on a line of its own.
    return text.strip(" \t\n") if text.startswith("\n") else text
