"""Cuts PICA/JSON into frames. The records may follow each other, or stand in an array or inside other objects.

The text is cut where a record starts, so a damaged one does not hide the others.
"""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pica3marc.pica.frames import (
    INPUT_INCOMPLETE,
    RECORD_LIMIT,
    Frame,
    cut_off_error,
    notice_frame,
    too_long_frame,
    unreadable_frame,
)
from pica3marc.reporting.findings import Error, excerpt

from .cutting import Scanner

_SPACE = r"\s{0,200}"  # A mark of the scanner must be of limited length.
# The first key of a field that is written as an object.
_FIRST_KEY = rf'"(?:tag|name)"{_SPACE}:{_SPACE}"\d{{3}}[A-Z@]|"(?:annotation|occurrence|subfields)"'
# `[["0`, `[{"tag": "003@` or `"fields": [`
_RECORD_START = re.compile(rf'\[{_SPACE}(?:\[{_SPACE}"\w|\{{{_SPACE}(?:{_FIRST_KEY}))|"fields"{_SPACE}:{_SPACE}\[')
# `"error": "quota"` or `"errors": [{"`, but no empty text or list.
_SERVER_ERROR = re.compile(r'"errors?"\s*+:\s*+(?:\[\s*+)?(?:\{\s*+"|"(?!"))')
_TAG = re.compile(r'"\d{3}[A-Z@]"')
# Everything in JSON but its brackets: strings, constants, numbers, punctuation, and the marks between documents.
_ALL_BUT_BRACKETS = re.compile(r'"(?:[^"\\]|\\.)*+"?|true|false|null|[\d\s,:.\ufeff\x1a\x1e+-]+')
# A control character in a value is no reason to lose the record. The writer of MARC warns of it.
_DECODER = json.JSONDecoder(strict=False)


def json_frames(chunks: Iterable[str], file: str) -> Iterator[Frame]:
    """Returns a frame for each record, and for anything between the records that should not be there."""
    return _JsonReader(file).frames(Scanner(chunks))


class _JsonReader:
    """Reads one file. It counts the brackets around the records, to see whether the file is cut off."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._open_brackets = 0

    def frames(self, scanner: Scanner) -> Iterator[Frame]:
        scanned = scanner.read_up_to(_RECORD_START)
        if not scanned.mark and _SERVER_ERROR.search(scanned.text):
            raise Error(f"{self._file}: the server answered with an error: {excerpt(scanned.text.strip())}")
        yield from self._check_between_records(scanned.text, scanned.line)
        while scanned.mark:
            # The mark has taken the record's first characters, from its bracket on.
            record_start = scanned.mark[scanned.mark.index("[") :]
            scanned = scanner.read_up_to(_RECORD_START)
            line = scanned.line - record_start.count("\n")
            yield from self._read_record(record_start + scanned.text, line, is_last=not scanned.mark)
        if self._open_brackets > 0:
            note = cut_off_error(scanner.line, "the JSON lacks its closing bracket")
            yield unreadable_frame("", self._file, scanner.line, note)

    def _read_record(self, text: str, line: int, *, is_last: bool) -> Iterator[Frame]:
        """Yields the frames of a text that starts with a record, and runs up to the next."""
        try:
            fields, end = _DECODER.raw_decode(text)
        except (ValueError, RecursionError) as error:
            yield self._damaged_frame(text, line, error, is_last=is_last)
            # Any record that follows stands as deep in the brackets as this one, so only the last changes the count.
            if is_last:
                self._count_brackets_of_damaged_end(text)
            return
        yield Frame("json", _in_usual_form(fields, text[:end]), self._file, line)
        yield from self._check_between_records(text[end:], line + text.count("\n", 0, end))

    def _count_brackets_of_damaged_end(self, text: str) -> None:
        """Counts the brackets from a damaged last record on. Its quotes may be wrong, so those in values count too."""
        if _lacks_closing_bracket(text):
            self._open_brackets = 0  # The record's own frame reports the cut.
        else:
            self._open_brackets += _opened_brackets(text)

    def _damaged_frame(self, text: str, line: int, error: Exception, *, is_last: bool) -> Frame:
        """Returns the frame of a record that is not valid JSON, with the likely cause."""
        if len(text) > RECORD_LIMIT:
            return too_long_frame(text, self._file, line)
        text = text.rstrip()
        if is_last and _lacks_closing_bracket(text):
            note = cut_off_error(line, "the record lacks its closing bracket")
        elif isinstance(error, json.JSONDecodeError):
            note = ("bad-record", "error", line + error.lineno - 1, f"this is not valid JSON: {error.msg}")
        else:
            note = ("bad-record", "error", line, "this is not valid JSON: it is too large to read")
        return unreadable_frame(text, self._file, line, note)

    def _check_between_records(self, text: str, line: int) -> Iterator[Frame]:
        """Counts the brackets between two records. Yields a frame for stray fields, a server's error or other text."""
        brackets = _ALL_BUT_BRACKETS.sub("", text)
        self._open_brackets += _opened_brackets(brackets)
        leading_space = len(text) - len(text.lstrip())
        line += text.count("\n", 0, leading_space)
        content = text.strip()
        if _TAG.search(text):
            message = "these fields are in no list that could be a record"
            yield unreadable_frame(content[:RECORD_LIMIT], self._file, line, ("bad-record", "error", line, message))
        elif _SERVER_ERROR.search(text):
            message = f"beside its records, the server says: {excerpt(content)}"
            yield notice_frame((INPUT_INCOMPLETE, "warning", line, message), self._file)
        elif brackets.strip("[]{}"):
            yield notice_frame(("bad-line", "warning", line, f"this is no JSON: {excerpt(content)}"), self._file)


def _opened_brackets(text: str) -> int:
    """Returns how many more brackets the text opens than it closes."""
    return text.count("[") + text.count("{") - text.count("]") - text.count("}")


def _lacks_closing_bracket(record: str) -> bool:
    return record.count("[") > record.count("]")


def _in_usual_form(fields: list[Any], text: str) -> str:
    """Returns the record with arrays for fields and with no escaped letters, so that later stages can search it."""
    if "\\u" not in text and not any(isinstance(field, dict) for field in fields):
        return text
    arrays = [_as_array(field) for field in fields]
    unescaped = json.dumps(arrays, ensure_ascii=False)
    try:
        unescaped.encode()
    except UnicodeEncodeError:  # A lone surrogate stays escaped, or it would count as a bad byte.
        return json.dumps(arrays)
    return unescaped


def _as_array(field: Any) -> Any:
    """Returns a field that is written as an object as an array. Anything else is left to the parser.

    `{"tag": "003@", "subfields": [{"tag": "0", "value": "1"}]}` gives `["003@", None, "0", "1"]`.
    """
    try:
        codes_and_values = [part for subfield in field["subfields"] for part in _code_and_value(subfield)]
        annotation = [field["annotation"]] if "annotation" in field else []
        return [_tag_or_code(field), field.get("occurrence"), *codes_and_values, *annotation]
    except (TypeError, KeyError, AttributeError):
        return field


def _code_and_value(subfield: str | dict[str, Any]) -> list[Any]:
    """Returns both parts of a subfield that is an object. A text is one part: Avram lists codes and values in turn."""
    if isinstance(subfield, str):
        return [subfield]
    return [_tag_or_code(subfield), subfield["value"]]


def _tag_or_code(element: dict[str, Any]) -> Any:
    return element.get("tag") or element.get("code") or element["name"]
