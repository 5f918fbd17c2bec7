"""Finds the reasons to reject a record as it is read: in its text, and then in its fields."""

import json
import re
from collections.abc import Iterable, Iterator

from pica3marc.pica.detecting.other_formats import PATCH_ADVICE
from pica3marc.pica.frames import FIELD_LIMIT, RECORD_LIMIT, Frame, Note
from pica3marc_mappings.model.record import IDN_TAG, TITLE_TAG, TYPE_TAG, Field

_MOST_BYTES_OF_A_CHARACTER = 4
# A patch has + or - before a tag: `+ 4000 Title`, `- 021A $aTitle`.
_CHANGE_MARK = {
    "pica3": re.compile(r"\n[+-] ?(?:0[1-9]|[3-9]\d)\d\d "),
    "plain": re.compile(r"\n[+-] ?\d{3}[A-Z@](?:/\d+)? "),
}
_BASIC_FIELDS = {IDN_TAG: "an IDN", TYPE_TAG: "a type", TITLE_TAG: "a title"}
_FEWEST_BASIC_FIELDS = 2
_STATUS_TAG = "009@"


def errors_in_text(frame: Frame) -> Iterator[Note]:
    """Yields an error if the text is too long, or is a patch."""
    if len(frame.text) * _MOST_BYTES_OF_A_CHARACTER > FIELD_LIMIT:
        yield from _size_errors(frame)
    if change_mark := _CHANGE_MARK.get(frame.notation):
        text = f"\n{frame.text}"
        if match := change_mark.search(text):
            yield patch_error(frame.line + text.count("\n", 0, match.start()))


def patch_error(line: int) -> Note:
    """Returns the error for a record that lists changes to fields, in place of the fields."""
    return "bad-record", "error", line, f"a field is marked with + or -, so this is a patch; {PATCH_ADVICE}"


def _size_errors(frame: Frame) -> Iterator[Note]:
    if _size_in_bytes(frame.text) > RECORD_LIMIT:
        yield "input-too-long", "error", frame.line, f"the record has more than {RECORD_LIMIT:,} bytes"
    for line, field in _raw_fields(frame):
        if _size_in_bytes(field) > FIELD_LIMIT:
            yield "input-too-long", "error", line, f"a field has more than {FIELD_LIMIT:,} bytes"


def _raw_fields(frame: Frame) -> Iterable[tuple[int, str]]:
    """Returns the line number and the unparsed text of each field."""
    if frame.notation == "json":
        return ((frame.line, json.dumps(field, ensure_ascii=False)) for field in json.loads(frame.text, strict=False))
    if frame.notation == "plus":
        return ((frame.line, field) for field in frame.text.split("\x1e"))
    return enumerate(frame.text.split("\n"), frame.line)


def _size_in_bytes(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-8", "replace"))


def errors_in_fields(fields: list[Field], line: int, *, may_be_a_fragment: bool) -> Iterator[Note]:
    """Yields an error if the fields are those of two records, or only a part of one. The record starts at `line`."""
    basic_fields = [field for field in fields if field.tag in _BASIC_FIELDS]
    basic_tags = {field.tag for field in basic_fields}
    if len(basic_fields) > len(basic_tags):
        yield from _errors_for_second_fields(basic_fields)
    if may_be_a_fragment or len(basic_tags) >= _FEWEST_BASIC_FIELDS:
        return
    # To delete a record, its IDN and status are enough.
    if IDN_TAG in basic_tags and any(field.tag == _STATUS_TAG for field in fields):
        return
    present = f"only {_BASIC_FIELDS[basic_fields[0].tag]}" if basic_fields else "none"
    yield "record-boundary", "error", line, f"this is a fragment: of IDN, type and title, it has {present}"


def _errors_for_second_fields(fields: list[Field]) -> Iterator[Note]:
    for tag, name in ((TYPE_TAG, "record type"), (IDN_TAG, "IDN")):
        if second := _second_field(fields, tag):
            message = f"a second {name}: two records have run together, with no empty line between them"
            yield "record-boundary", "error", second.line, message


def _second_field(fields: list[Field], tag: str) -> Field | None:
    """Returns the second field with this tag, if there is one. An IDN that is only repeated does not count."""
    with_the_tag = [field for field in fields if field.tag == tag]
    for field in with_the_tag[1:]:
        if tag == TYPE_TAG or field != with_the_tag[0]:
            return field
    return None
