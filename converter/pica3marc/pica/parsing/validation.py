"""The reasons to reject a record as it is read."""

import json
import re
from collections.abc import Iterable, Iterator

from pica3marc.pica.detecting.catalogues import other_origin
from pica3marc.pica.detecting.other_formats import APPLY_THE_PATCH
from pica3marc.pica.frames import FIELD_LIMIT, RECORD_LIMIT, Frame, Note
from pica3marc_mappings.model.record import IDN_TAG, TITLE_TAG, TYPE_TAG, Field

_MOST_BYTES_OF_A_CHARACTER = 4
_CHANGE_MARK = {
    "pica3": re.compile(r"\n[+-] ?(?:0[1-9]|[3-9]\d)\d\d "),
    "plain": re.compile(r"\n[+-] ?\d{3}[A-Z@](?:/\d+)? "),
}
_BASICS = {IDN_TAG: "an IDN", TYPE_TAG: "a type", TITLE_TAG: "a title"}
_STATUS_TAG = "009@"


def faults_of_the_text(frame: Frame, dialect: str) -> Iterator[Note]:
    if len(frame.text) * _MOST_BYTES_OF_A_CHARACTER > FIELD_LIMIT:
        yield from _past_a_limit(frame)
    if (pattern := _CHANGE_MARK.get(frame.notation)) and (mark := pattern.search(text := f"\n{frame.text}")):
        yield patch(frame.line + text.count("\n", 0, mark.start()))
    if origin := other_origin(frame, dialect):
        yield "other-dialect", "error", frame.line, f"this record is {origin.title} data, whose tags mean other things"


def patch(line: int) -> Note:
    return "bad-record", "error", line, f"a field is marked with + or -, so this is a patch; {APPLY_THE_PATCH}"


def _past_a_limit(frame: Frame) -> Iterator[Note]:
    if _size(frame.text) > RECORD_LIMIT:
        yield "input-too-long", "error", frame.line, f"the record has more than {RECORD_LIMIT:,} bytes"
    for line, field in _raw_fields(frame):
        if _size(field) > FIELD_LIMIT:
            yield "input-too-long", "error", line, f"a field has more than {FIELD_LIMIT:,} bytes"


def _raw_fields(frame: Frame) -> Iterable[tuple[int, str]]:
    if frame.notation == "json":
        return ((frame.line, json.dumps(field, ensure_ascii=False)) for field in json.loads(frame.text, strict=False))
    if frame.notation == "plus":
        return ((frame.line, field) for field in frame.text.split("\x1e"))
    return enumerate(frame.text.split("\n"), frame.line)


def _size(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-8", "replace"))


def faults_of_the_fields(fields: list[Field], line: int, *, may_be_a_fragment: bool) -> Iterator[Note]:
    basics = [field for field in fields if field.tag in _BASICS]
    tags = [field.tag for field in basics]
    for tag, name in ((TYPE_TAG, "record type"), (IDN_TAG, "IDN")):
        if tags.count(tag) > 1 and (second := _second_of(basics, tag)):
            message = f"a second {name}: two records have run together, with no empty line between them"
            yield "record-boundary", "error", second.line, message
    # To delete a record, its IDN and status are enough.
    if (
        len(set(tags)) < 2
        and not may_be_a_fragment
        and not (IDN_TAG in tags and _STATUS_TAG in (f.tag for f in fields))
    ):
        has = f"only {_BASICS[basics[0].tag]}" if basics else "none"
        yield "record-boundary", "error", line, f"this is a fragment: of IDN, type and title, it has {has}"


def _second_of(fields: list[Field], tag: str) -> Field | None:
    """An IDN that is only repeated is harmless."""
    first, *others = (field for field in fields if field.tag == tag)
    return next((field for field in others if tag == TYPE_TAG or field != first), None)
