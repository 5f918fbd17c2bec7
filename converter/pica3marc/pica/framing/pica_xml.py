"""Cuts PICA XML and PPXML into records, and turns each into a frame of PICA/JSON.

Each record is parsed alone, so a damaged one does not hide the others, and documents may follow each other.
"""

import json
import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pica3marc.pica.detecting.other_formats import not_pica_error, unknown_xml_error
from pica3marc.pica.frames import RECORD_LIMIT, Frame, cut_off_error, too_long_frame, unreadable_frame
from pica3marc.reporting.findings import excerpt

from .cutting import LimitedText, ScannedText, Scanner, with_line_feeds
from .envelope import Envelope
from .harvest import Harvest

_PREFIX = r"(?:[\w.-]{1,50}:)?"  # The prefix of a namespace, if there is one.
_RECORD_TAG = rf"<{_PREFIX}record[\s>]|</{_PREFIX}record\s{{0,50}}>"
# The start or end of a record, or the start of a comment, a CDATA section or a document.
_MARK = re.compile(rf"{_RECORD_TAG}|<!--|<!\[CDATA\[|<\?xml\s")
_END_OF_COMMENT = re.compile("-->")
# A server may pack whole records into a CDATA section.
_MARK_IN_CDATA = re.compile(rf"{_RECORD_TAG}|\]\]>")
_PICA_ELEMENT = re.compile(rf"<{_PREFIX}(?:datafield|subfield|subf|tag)\s")
_MARC_ELEMENT = re.compile(rf"<{_PREFIX}(?:leader|controlfield)[\s>]")

_ELEMENT_NAME = re.compile(rf"<{_PREFIX}([\w.-]+)")

# The names in PICA XML and in PPXML. Goobi stores PICA XML with `field`.
_FIELD_ELEMENTS = ("datafield", "tag", "field")
_SUBFIELD_ELEMENTS = ("subfield", "subf")


def xml_frames(chunks: Iterable[str], file: str, harvest: Harvest) -> Iterator[Frame]:
    """Yields a frame for each record, and the notices that the XML around them gives."""

    def read_escaped(text: str, line: int) -> Iterator[Frame]:
        return _read_frames(Scanner([text], line), file, envelope)

    envelope = Envelope(file, harvest, read_escaped)
    scanner = Scanner(with_line_feeds(chunks))
    yield from _read_frames(scanner, file, envelope)
    yield from envelope.finish(scanner.line)


def _read_frames(scanner: Scanner, file: str, envelope: Envelope) -> Iterator[Frame]:
    for section in _read_sections(scanner):
        if _MARC_ELEMENT.search(section.text):
            raise not_pica_error(file, "MARCXML")
        if _PICA_ELEMENT.search(section.text):
            if not envelope.has_records:
                _refuse_unknown_layout(section, file, envelope.element_names)
            envelope.add_record(is_whole=_is_end_tag(section.mark))
            if not envelope.is_under_deleted_header:
                yield _record_frame(section, file)
        else:
            yield from envelope.read(section.text, section.line)


def _refuse_unknown_layout(section: ScannedText, file: str, outer_elements: list[str]) -> None:
    """Raises `Error` if the first PICA elements of a file come without the elements of record, field or subfield."""
    names = dict.fromkeys(_ELEMENT_NAME.findall(section.text))
    if _is_end_tag(section.mark):
        others = names.keys() - {"record", *_FIELD_ELEMENTS, *_SUBFIELD_ELEMENTS}
        lacks_a_level = names.keys().isdisjoint(_FIELD_ELEMENTS) or names.keys().isdisjoint(_SUBFIELD_ELEMENTS)
        is_unknown = bool(others) and lacks_a_level
    else:
        is_unknown = not section.mark and "record" not in names
    if is_unknown:
        raise unknown_xml_error(file, [*outer_elements, *names])


def _is_end_tag(mark: str) -> bool:
    return mark.startswith("</")


def _read_sections(scanner: Scanner) -> Iterator[ScannedText]:
    """Yields the text without comments, cut before each record or document, and after each record."""
    line = scanner.line
    section = LimitedText()
    marks = _MARK
    while True:
        _, text, mark = scanner.read_up_to(marks)
        if mark == "<!--":
            section.add(text + _skip_comment(scanner))
        elif mark == "<![CDATA[":
            section.add(text + mark)
            marks = _MARK_IN_CDATA
        elif mark == "]]>":
            section.add(text + mark)
            marks = _MARK
        elif _is_end_tag(mark):
            section.add(text + mark)
            yield ScannedText(line, str(section), mark)
            line = scanner.line
            section = LimitedText()
        else:
            section.add(text)
            yield ScannedText(line, str(section), mark)
            if not mark:
                return
            line = scanner.line - mark.count("\n")
            section = LimitedText(mark)


def _skip_comment(scanner: Scanner) -> str:
    """Moves past the end of a comment. Returns its line ends, so that the lines after it keep their numbers."""
    comment = scanner.read_up_to(_END_OF_COMMENT)
    return "\n" * min(scanner.line - comment.line, RECORD_LIMIT)


def _record_frame(section: ScannedText, file: str) -> Frame:
    line, text, mark = section
    if len(text) > RECORD_LIMIT:
        return too_long_frame(text, file, line)
    if not _is_end_tag(mark):
        return unreadable_frame(text.strip(), file, line, cut_off_error(line, "the record has no end tag"))
    try:
        record = _parse_element(text)
    except expat.ExpatError as error:
        message = f"the XML is not well-formed at column {error.offset + 1}: {expat.ErrorString(error.code)}"
        return unreadable_frame(text, file, line, ("bad-record", "error", line + error.lineno - 1, message))
    if unknown := _unknown_element(record):
        message = f"the element <{excerpt(unknown)}> is unknown; a field or subfield is expected here"
        return unreadable_frame(text, file, line, ("bad-record", "error", line, message))
    return Frame("json", json.dumps(_json_fields(record), ensure_ascii=False), file, line)


def _parse_element(text: str) -> Element:
    # Expat is used directly, since the prefix of a namespace may be declared outside the record.
    builder = TreeBuilder()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(text.encode("utf-8", "surrogatepass"), True)
    return builder.close()


def _name_of(element: Element) -> str:
    return element.tag.rpartition(":")[2]


def _unknown_element(record: Element) -> str:
    """Returns the name of an unknown element that stands in a field, or that has a field's tag. Otherwise ""."""
    for element in record.iter():
        name = _name_of(element)
        if name in _FIELD_ELEMENTS:
            for child in element:
                if _name_of(child) not in _SUBFIELD_ELEMENTS + _FIELD_ELEMENTS:
                    return _name_of(child)
        elif "tag" in element.attrib:
            return name
    return ""


def _json_fields(record: Element) -> list[list[str]]:
    """Returns each field as PICA/JSON has it: tag, occurrence, codes and values in turn, and any annotation.

    A subfield that stands in no field gets one with no tag, which the parser reports.
    """
    fields: list[list[str]] = []
    children_of_field: set[Element] = set()
    annotations = []
    for element in record.iter():
        name = _name_of(element)
        if name in _FIELD_ELEMENTS:
            tag = element.get("tag") or element.get("id") or ""
            fields.append([tag, _occurrence_of(element)])
            children_of_field = set(element)
            if annotation := element.get("annotation"):
                annotations.append((fields[-1], annotation))
        elif name in _SUBFIELD_ELEMENTS:
            if element not in children_of_field:
                fields.append(["", ""])
                children_of_field = set()
            code = element.get("code") or element.get("id") or ""
            fields[-1] += (code, _text_of(element))
    for field, annotation in annotations:
        field.append(annotation)
    return fields


def _occurrence_of(field: Element) -> str:
    """Returns the occurrence with at least two digits, or "" if it is missing or zero."""
    occurrence = field.get("occurrence") or field.get("occ") or ""
    return occurrence.zfill(2) if occurrence.strip("0") else ""


def _text_of(subfield: Element) -> str:
    text = "".join(subfield.itertext())
    # A pretty-printer puts a value on a line of its own.
    return text.strip(" \t\n") if text.startswith("\n") else text
