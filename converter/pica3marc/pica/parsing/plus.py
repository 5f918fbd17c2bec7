"""Parses the notations of PICA+: normalized and binary, Plain, and JSON."""

import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from pica3marc.pica.frames import Frame, Note
from pica3marc.pica.pasting import with_plain_codes
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import BLANKS, LINK, Subfield
from pica3marc_mappings.shared.characters import OTHER_BLANKS
from pica3marc_mappings.tables.directory import Directory, Entry

from .field_lines import TAG_LENGTH, TagSyntax, numbered_lines
from .other_lines import OtherLines
from .plus_links import split_expansion
from .validation import patch_error

# The head of a field is its tag, perhaps an occurrence, and the blanks after them: `028C/01 `.
_HEAD = re.compile(r"([012]\d\d[A-Z@])(?:/(\d{2,3}))?[ \t\xa0]*", re.ASCII)
_LONGEST_CACHED_HEAD = len("028C/001 ")
_CHANGE_MARKS = ("+", "-")

# Normalized PICA+
_FIELD_END = "\x1e"
_SUBFIELD_START = "\x1f"
_SUBFIELD = re.compile("\x1f([^\x1f])([^\x1f]*)")
_SUBFIELD_WITHOUT_CODE = re.compile("\x1f([\x00-\x1d ][^\x1e\x1f]*)")
# Some dumps put the start of the IDN before a record.
_DUMP_HEADER = re.compile(r"[\dXx ]*")

# PICA Plain. A `$` or `ƒ` that no letter or digit follows is text, and so is `$$`.
_DOLLAR_SUBFIELD = re.compile(r"\$([0-9A-Za-z])((?:[^$]|\$\$|\$(?![0-9A-Za-z]))*+)")
_FLORIN_SUBFIELD = re.compile(r"ƒ([0-9A-Za-z])((?:[^ƒ]|ƒ(?![0-9A-Za-z]))*+)")
_SPACES = f" \t{OTHER_BLANKS}"
_ANY_SPACE = tuple(_SPACES)
_BLANK_AFTER_TYPE_OR_IDN = re.compile(r"^00[23]@.*[ \t]$", re.MULTILINE)
_BLANK_BEFORE_TYPE_OR_IDN = re.compile(f"00[23]@[ \t]*[$ƒ]0[{_SPACES}]")
_CODE_WITH_NO_BLANK_BEFORE = re.compile(f"[^{_SPACES}$][$ƒ][0-9A-Za-z]")
_FIRST_TAG_WITH_FREE_TEXT = "020"
# A mail program wraps a long field right after its tag, if that is where it has its first blank.
_PLAIN_FIELD_START = r"[012][0-9][0-9][A-Z@](?:/[0-9]{2,3})?[ \t\xa0]*(?:[$ƒ]|$)"
_PLAIN_SYNTAX = TagSyntax(_PLAIN_FIELD_START, first_text_tag="004", is_known=lambda tag: True)

# PICA JSON. A field is `[tag, occurrence, code, value, ...]`, perhaps with an annotation at its end.
_ANNOTATIONS = (" ", "", None, *_CHANGE_MARKS)
_SHORTEST_JSON_FIELD = 4


class _FieldHead(NamedTuple):
    tag: str
    occurrence: str
    entry: Entry | None


class PlusParser:
    """Reads PICA+ by the field directory of one dialect.

    Each `parse_` method returns the fields of a frame, and adds its findings to `notes`. If `only` is given, it may
    leave out the fields with other tags.
    """

    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._head_cache: dict[str, _FieldHead] = {}

    def parse_normalized(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        if only is None:
            _note_missing_code(frame, notes)
        texts = frame.text.split(_FIELD_END)
        if only is not None:
            texts = [text for text in texts if text[:TAG_LENGTH] in only]
        fields = []
        for position, text in enumerate(texts):
            head, has_subfields, _ = text.partition(_SUBFIELD_START)
            field = self._make_field(head, _SUBFIELD.findall(text), frame.line, notes) if has_subfields else None
            if field:
                fields.append(field)
            elif head.endswith(_CHANGE_MARKS) and _HEAD.fullmatch(head[:-1]):
                notes.append(patch_error(frame.line))
            elif text and (position > 0 or not _DUMP_HEADER.fullmatch(text)):
                notes.append(_no_field_warning(text, frame.line))
        return fields

    def parse_plain(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        fields: list[Field] = []
        other_lines = OtherLines(fields, notes)
        # A value may end in a blank, but a record type never does: then an editor has padded the lines.
        padding = BLANKS if _BLANK_AFTER_TYPE_OR_IDN.search(frame.text) else ""
        is_spaced = _has_spaced_codes(frame.text)
        for number, line in numbered_lines(frame, _PLAIN_SYNTAX, notes, only):
            text = line if line.isascii() else with_plain_codes(line)
            text = text.rstrip(padding)
            if field := self._plain_field(text, number, notes, is_spaced=is_spaced):
                fields.append(field)
            else:
                other_lines.add(text, number)
        return other_lines.fields_with_header()

    def parse_json(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        fields = []
        for array in _json_fields(frame.text):
            if _has_annotation(array):
                *array, annotation = array
                if annotation in _CHANGE_MARKS:
                    notes.append(patch_error(frame.line))
            if field := self._json_field(array, frame.line, notes):
                fields.append(field)
            else:
                notes.append(_no_field_warning(json.dumps(array, ensure_ascii=False), frame.line))
        return fields

    def _plain_field(self, text: str, line: int, notes: list[Note], *, is_spaced: bool) -> Field | None:
        """Returns the field of a line in PICA Plain, or None if the line is no field."""
        head = _HEAD.match(text)
        if not head:
            return None
        subfields = _plain_subfields(text[head.end() :])
        if not subfields:
            return None
        _, first_value = subfields[0]
        if is_spaced or first_value.startswith(" "):
            holds_codes = head[1] < _FIRST_TAG_WITH_FREE_TEXT
            subfields = _without_spacing(subfields, is_certain=is_spaced or holds_codes)
        return self._make_field(head[0], subfields, line, notes)

    def _json_field(self, array: Any, line: int, notes: list[Note]) -> Field | None:
        """Returns the field that a JSON value stands for, or None if it is no field."""
        if not _is_json_field(array):
            return None
        tag, occurrence, *codes_and_values = array
        head = f"{tag}/{occurrence.lstrip('/').zfill(2)}" if occurrence else tag
        subfields = list(zip(codes_and_values[::2], codes_and_values[1::2], strict=True))
        return self._make_field(head, subfields, line, notes)

    def _make_field(self, head: str, subfields: Sequence[Subfield], line: int, notes: list[Note]) -> Field | None:
        """Returns a field with the data of its link's target set apart, or None if the head is malformed."""
        parsed_head = self._head_cache.get(head) or self._parse_head(head, subfields)
        if parsed_head is None:
            return None
        tag, occurrence, entry = parsed_head
        if entry is None:
            field = Field(tag, occurrence, "", tuple(subfields), line)
            message = f"the field directory has no such tag: {excerpt(str(field))}"
            notes.append(("unknown-tag", "warning", line, message))
            return field
        if LINK not in dict(subfields):
            return Field(tag, occurrence, entry.pica3, tuple(subfields), line)
        own_subfields, expansion = split_expansion(tuple(subfields), entry, self._directory, line, notes)
        return Field(tag, occurrence, entry.pica3, own_subfields, line, expansion)

    def _parse_head(self, head: str, subfields: Sequence[Subfield]) -> _FieldHead | None:
        match = _HEAD.fullmatch(head)
        if not match:
            return None
        tag, occurrence = match.groups("")
        entry = self._directory.for_plus(tag, occurrence, subfields)
        parsed_head = _FieldHead(tag, occurrence, entry)
        # The entry of an item field depends on its subfields too. The other conditions keep the cache small.
        if entry and not entry.is_item and len(head) <= _LONGEST_CACHED_HEAD:
            self._head_cache[head] = parsed_head
        return parsed_head


def _note_missing_code(frame: Frame, notes: list[Note]) -> None:
    if match := _SUBFIELD_WITHOUT_CODE.search(frame.text):
        message = f"a subfield has a blank or a control character for its code: {excerpt(match[1])}"
        notes.append(("field-syntax", "warning", frame.line, message))


def _plain_subfields(text: str) -> list[Subfield]:
    """Returns the subfields of `$aTitle$dSubtitle` or `ƒaTitleƒdSubtitle`, and none for any other text."""
    if _FLORIN_SUBFIELD.match(text):
        return _FLORIN_SUBFIELD.findall(text)
    if _DOLLAR_SUBFIELD.match(text):
        return [(code, value.replace("$$", "$")) for code, value in _DOLLAR_SUBFIELD.findall(text)]
    return []


def _has_spaced_codes(record_text: str) -> bool:
    """Tells whether a whole record sets its codes off with blanks: `$a Title $d Subtitle`, `$aTitle $dSubtitle`."""
    return bool(_BLANK_BEFORE_TYPE_OR_IDN.search(record_text)) or not _CODE_WITH_NO_BLANK_BEFORE.search(record_text)


def _without_spacing(subfields: list[Subfield], *, is_certain: bool) -> list[Subfield]:
    """Returns the subfields without the blanks that stand at every code. A blank here and there is data.

    A blank before a field's only value is removed only if it `is_certain` to be spacing.
    """
    *others, last = subfields
    if all(value.startswith(_ANY_SPACE) for _, value in subfields) and (others or is_certain):
        return [(code, value.strip(_SPACES)) for code, value in subfields]
    if all(value.endswith(_ANY_SPACE) for _, value in others):
        return [*((code, value.rstrip(_SPACES)) for code, value in others), last]
    return subfields


def _json_fields(text: str) -> list[Any]:
    """Returns the JSON values that should be fields: those of an array, which may be the `record` of an object."""
    data = json.loads(text, strict=False)
    if isinstance(data, dict):
        data = data.get("record", [data])
    return data if isinstance(data, list) else [data]


def _has_annotation(array: object) -> bool:
    return isinstance(array, list) and len(array) % 2 == 1 and array[-1] in _ANNOTATIONS


def _is_json_field(array: object) -> bool:
    if not isinstance(array, list) or len(array) < _SHORTEST_JSON_FIELD or len(array) % 2 == 1:
        return False
    tag, occurrence, *codes_and_values = array
    are_all_strings = all(isinstance(part, str) for part in (tag, occurrence or "", *codes_and_values))
    return are_all_strings and all(len(code) == 1 for code in codes_and_values[::2])


def _no_field_warning(text: str, line: int) -> Note:
    return "bad-line", "warning", line, f"this is no field and is left out: {excerpt(text)}"
