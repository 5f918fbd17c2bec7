"""PICA/JSON: one record after the other, in an array, or inside other objects.

The text is cut where a record starts, so a damaged one does not hide the others.
"""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from pica3marc.pica.frames import INPUT_INCOMPLETE, RECORD_LIMIT, Frame, cut_off, notice, too_long, unreadable
from pica3marc.reporting.findings import Error, excerpt

from .cutting import Scanner

_GAP = r"\s{0,200}"
_FIRST_KEY = rf'"(?:tag|name)"{_GAP}:{_GAP}"\d{{3}}[A-Z@]|"(?:annotation|occurrence|subfields)"'
_RECORD_START = re.compile(rf'\[{_GAP}(?:\[{_GAP}"\w|\{{{_GAP}(?:{_FIRST_KEY}))|"fields"{_GAP}:{_GAP}\[')
_SERVER_ERROR = re.compile(r'"errors?"\s*+:\s*+(?:\[\s*+)?(?:\{\s*+"|"(?!"))')
_TAG = re.compile(r'"\d{3}[A-Z@]"')
_VALUE = re.compile(r'"(?:[^"\\]|\\.)*+"?|true|false|null|[\d\s,:.\ufeff\x1a\x1e+-]+')
# A control character in a value is no reason to lose the record. The writer of MARC warns of it.
_DECODER = json.JSONDecoder(strict=False)


def json_frames(chunks: Iterable[str], file: str) -> Iterator[Frame]:
    return _Reader(file).frames(Scanner(chunks))


class _Reader:
    def __init__(self, file: str) -> None:
        self._file = file
        self._open_brackets = 0

    def frames(self, scanner: Scanner) -> Iterator[Frame]:
        piece = scanner.up_to(_RECORD_START)
        if not piece.mark and _SERVER_ERROR.search(piece.text):
            raise Error(f"{self._file}: the server answered with an error: {excerpt(piece.text.strip())}")
        yield from self._between_records(piece.text, piece.line)
        while opening := piece.mark:
            piece = scanner.up_to(_RECORD_START)
            text = opening[opening.index("[") :] + piece.text
            line = piece.line - text.count("\n", 0, len(text) - len(piece.text))
            yield from self._record(text, line, is_last=not piece.mark)
        if self._open_brackets > 0:
            yield unreadable("", self._file, scanner.line, cut_off(scanner.line, "the JSON lacks its closing bracket"))

    def _record(self, text: str, line: int, *, is_last: bool) -> Iterator[Frame]:
        """The text starts with a record, and runs up to the next."""
        try:
            fields, end = _DECODER.raw_decode(text)
        except (ValueError, RecursionError) as error:
            yield self._damaged(text, line, error, is_last=is_last)
            # How many brackets this text should have closed is unknown.
            self._open_brackets = -RECORD_LIMIT
            return
        yield Frame("json", _as_arrays(fields, text[:end]), self._file, line)
        yield from self._between_records(text[end:], line + text.count("\n", 0, end))

    def _damaged(self, text: str, line: int, error: Exception, *, is_last: bool) -> Frame:
        if len(text) > RECORD_LIMIT:
            return too_long(text, self._file, line)
        text = text.rstrip()
        if is_last and text.count("[") > text.count("]"):
            return unreadable(text, self._file, line, cut_off(line, "the record lacks its closing bracket"))
        cause = error.msg if isinstance(error, json.JSONDecodeError) else "it is too large to read"
        place = line + getattr(error, "lineno", 1) - 1
        return unreadable(text, self._file, line, ("bad-record", "error", place, f"this is not valid JSON: {cause}"))

    def _between_records(self, text: str, line: int) -> Iterator[Frame]:
        brackets = _VALUE.sub("", text)
        self._open_brackets += sum(map(brackets.count, "[{")) - sum(map(brackets.count, "]}"))
        line += text.count("\n", 0, len(text) - len(text.lstrip()))
        if _TAG.search(text):
            message = "these fields are in no list that could be a record"
            yield unreadable(text.strip()[:RECORD_LIMIT], self._file, line, ("bad-record", "error", line, message))
        elif _SERVER_ERROR.search(text):
            message = f"beside its records, the server says: {excerpt(text.strip())}"
            yield notice((INPUT_INCOMPLETE, "warning", line, message), self._file)
        elif brackets.strip("[]{}"):
            yield notice(("bad-line", "warning", line, f"this is no JSON: {excerpt(text.strip())}"), self._file)


def _as_arrays(fields: list[Any], text: str) -> str:
    """The record in the usual form, with its characters spelled out, so that later stages can search it."""
    if "\\u" not in text and not any(isinstance(field, dict) for field in fields):
        return text
    fields = list(map(_as_array, fields))
    with suppress(UnicodeEncodeError):
        return json.dumps(fields, ensure_ascii=False).encode().decode()
    return json.dumps(fields)


def _as_array(field: Any) -> Any:
    """`{"tag": "003@", "subfields": [{"tag": "0", "value": "…"}]}`. Anything else is left to the parser."""
    try:
        flat = [part for subfield in field["subfields"] for part in _parts(subfield)]
        annotation = [field["annotation"]] if "annotation" in field else []
        return [_name(field), field.get("occurrence"), *flat, *annotation]
    except (TypeError, KeyError, AttributeError):
        return field


def _parts(subfield: str | dict[str, Any]) -> tuple[Any, ...]:
    """Avram lists codes and values in turn."""
    return (subfield,) if isinstance(subfield, str) else (_name(subfield), subfield["value"])


def _name(element: dict[str, Any]) -> Any:
    return element.get("tag") or element.get("code") or element["name"]
