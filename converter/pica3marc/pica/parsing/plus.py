"""Parses the notations of PICA+: normalized and binary, Plain, and JSON."""

import json
import re
from collections.abc import Sequence

from pica3marc.pica.frames import Frame, Note
from pica3marc.pica.pasting import with_plain_codes
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import BLANKS, Subfield
from pica3marc_mappings.shared.characters import OTHER_BLANKS
from pica3marc_mappings.tables.directory import Directory, Entry

from .other_lines import OtherLines
from .plus_links import split_expansion
from .validation import patch
from .wrapping import Layout, numbered

_TAG = re.compile(r"([012]\d\d[A-Z@])(?:/(\d{2,3}))?[ \t\xa0]*", re.ASCII)
_SUBFIELD = re.compile("\x1f([^\x1f])([^\x1f]*)")
_NO_CODE = re.compile("\x1f([\x00-\x1d ][^\x1e\x1f]*)")
_DOLLAR_SUBFIELD = re.compile(r"\$([0-9A-Za-z])((?:[^$]|\$\$|\$(?![0-9A-Za-z]))*+)")
_FLORIN_SUBFIELD = re.compile(r"ƒ([0-9A-Za-z])((?:[^ƒ]|ƒ(?![0-9A-Za-z]))*+)")
_PADDED_TYPE = re.compile(r"^00[23]@.*[ \t]$", re.MULTILINE)
_SPACING = f" \t{OTHER_BLANKS}"
_ANY_SPACE = tuple(_SPACING)
_SPACED_TYPE = re.compile(f"00[23]@[ \t]*[$ƒ]0[{_SPACING}]")
_CODE_WITH_NO_BLANK_BEFORE = re.compile(f"[^{_SPACING}$][$ƒ][0-9A-Za-z]")
# A mail program wraps a long field right after its tag, if that is where it has its first blank.
_PLAIN_FIELD_START = r"[012][0-9][0-9][A-Z@](?:/[0-9]{2,3})?[ \t\xa0]*(?:[$ƒ]|$)"
_PLAIN_LAYOUT = Layout(_PLAIN_FIELD_START, "004", is_known=lambda tag: True)
_CHANGE_MARKS = ("+", "-")
# Some dumps put the start of the IDN before a record.
_DUMP_HEADER = re.compile(r"[\dXx ]*")


class PlusParser:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._title_tags: dict[str, tuple[str, str, Entry]] = {}

    def normalized(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        fields = []
        if only is None and (no_code := _NO_CODE.search(frame.text)):
            message = f"a subfield has a blank or a control character for its code: {excerpt(no_code[1])}"
            notes.append(("field-syntax", "warning", frame.line, message))
        for position, text in enumerate(frame.text.split("\x1e")):
            if not text or (only is not None and text[:4] not in only):
                continue
            head, delimiter, _ = text.partition("\x1f")
            field = self._field(head, _SUBFIELD.findall(text), frame.line, notes) if delimiter else None
            if field:
                fields.append(field)
            elif head.endswith(_CHANGE_MARKS) and _TAG.fullmatch(head[:-1]):
                notes.append(patch(frame.line))
            elif position or not _DUMP_HEADER.fullmatch(text):
                notes.append(_no_field(text, frame.line))
        return fields

    def plain(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        fields: list[Field] = []
        others = OtherLines(fields, notes)
        # A value may end in a blank, but a record type never does: then an editor has padded the lines.
        padding = BLANKS if _PADDED_TYPE.search(frame.text) else ""
        is_spaced = bool(_SPACED_TYPE.search(frame.text)) or not _CODE_WITH_NO_BLANK_BEFORE.search(frame.text)
        for number, line in numbered(frame, _PLAIN_LAYOUT, notes, only):
            text = (line if line.isascii() else with_plain_codes(line)).rstrip(padding)
            head = _TAG.match(text)
            subfields = _plain_subfields(text[head.end() :]) if head else []
            if head and subfields and (is_spaced or subfields[0][1].startswith(" ")):
                subfields = _without_spacing(subfields, is_certain=is_spaced or head[1] < "02")
            if head and subfields and (field := self._field(head[0], subfields, number, notes)):
                fields.append(field)
            else:
                others.take(text, number)
        return others.with_header()

    def json(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        data = json.loads(frame.text, strict=False)
        if isinstance(data, dict):
            data = data.get("record", [data])
        fields = []
        for item in data if isinstance(data, list) else [data]:
            field = None
            if isinstance(item, list) and len(item) % 2 and item[-1] in (" ", "", None, *_CHANGE_MARKS):
                *item, annotation = item
                notes += [patch(frame.line)] if annotation in _CHANGE_MARKS else []
            if _is_json_field(item):
                tag, occurrence, *flat = item
                head = f"{tag}/{occurrence.lstrip('/').zfill(2)}" if occurrence else tag
                field = self._field(head, list(zip(flat[::2], flat[1::2], strict=False)), frame.line, notes)
            if field:
                fields.append(field)
            else:
                notes.append(_no_field(json.dumps(item, ensure_ascii=False), frame.line))
        return fields

    def _field(self, head: str, subfields: Sequence[Subfield], line: int, notes: list[Note]) -> Field | None:
        entry: Entry | None
        if known := self._title_tags.get(head):
            tag, occurrence, entry = known
        elif match := _TAG.fullmatch(head):
            tag, occurrence = match.groups("")
            entry = self._directory.for_plus(tag, occurrence, subfields)
            if entry and not entry.is_item and len(head) < 10:
                self._title_tags[head] = tag, occurrence, entry
        else:
            return None
        if entry is None:
            field = Field(tag, occurrence, "", tuple(subfields), line)
            notes.append(
                (
                    "unknown-tag",
                    "warning",
                    line,
                    f"the field directory has no such tag: {excerpt(str(field))}",
                )
            )
            return field
        own, expansion = split_expansion(tuple(subfields), entry, self._directory, line, notes)
        return Field(tag, occurrence, entry.pica3, own, line, expansion)


def _plain_subfields(text: str) -> list[Subfield]:
    if _FLORIN_SUBFIELD.match(text):
        return _FLORIN_SUBFIELD.findall(text)
    if _DOLLAR_SUBFIELD.match(text):
        return [(code, value.replace("$$", "$")) for code, value in _DOLLAR_SUBFIELD.findall(text)]
    return []


def _without_spacing(subfields: list[Subfield], *, is_certain: bool) -> list[Subfield]:
    """`$a Title $d Subtitle` and `$aTitle $dSubtitle` are written so for the eye. A blank here and there is data."""
    *others, last = subfields
    if all(value.startswith(_ANY_SPACE) for _, value in subfields) and (others or is_certain):
        return [(code, value.strip(_SPACING)) for code, value in subfields]
    if all(value.endswith(_ANY_SPACE) for _, value in others):
        return [*((code, value.rstrip(_SPACING)) for code, value in others), last]
    return subfields


def _is_json_field(item: object) -> bool:
    if not isinstance(item, list) or len(item) < 4 or len(item) % 2:
        return False
    tag, occurrence, *flat = item
    texts = all(isinstance(part, str) for part in (tag, occurrence or "", *flat))
    return texts and all(len(code) == 1 for code in flat[::2])


def _no_field(text: str, line: int) -> Note:
    return "bad-line", "warning", line, f"this is no field and is left out: {excerpt(text)}"
