"""Turns a frame of any notation into a record, or says why it cannot."""

import re
from collections.abc import Callable, Iterable

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.records import is_authority
from pica3marc_mappings.syntax import BLANKS

from ..findings import Finding, Rejected, Report, excerpt
from ..model import IDN_TAG, TYPE_TAG, Field, Record
from . import in_memory
from .frames import LINE_LIMIT, NOTICE, Frame, Note
from .origins import other_origin
from .pica3 import Pica3Parser
from .plus import PlusParser
from .recognition import is_record

_PICA3_AUTHORITY = re.compile(r"^[ \t]*+005 (T\w+)", re.MULTILINE)
_LOOKS_LIKE_A_FIELD = re.compile(r"^[ \t]*+\d{3}[\dA-Z@][ \t/\x1f]", re.MULTILINE)
_TAG_IN_MESSAGE = re.compile(r": (\d{3}[\dA-Z@](?:/\d+)?) ")
IDENTITY = frozenset({"SET:", "0100", "0500", IDN_TAG, TYPE_TAG})


def refuse_authority(record: Record) -> None:
    if is_authority(record.type):
        raise _authority_rejection(record, record.type)


def _authority_rejection(record: Record, type_: str) -> Rejected:
    message = f"this is an authority record (type {type_}), not a title"
    return Rejected(Finding("authority-record", "error", record.file, record.line, record.idn, "", message))


class Parser:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.pica3 = Pica3Parser(dialect.directory)
        plus = PlusParser(dialect.directory)
        self._notations: dict[str, Callable[[Frame, list[Note], frozenset[str] | None], list[Field]]] = {
            "pica3": self.pica3.fields,
            "plus": plus.normalized,
            "plain": plus.plain,
            "json": plus.json,
            NOTICE: lambda frame, notes, only: [],
            in_memory.NOTATION: lambda frame, notes, only: in_memory.fields_of(frame),
        }

    def skim(self, frame: Frame, tags: frozenset[str] = IDENTITY) -> Record:
        """At least the fields with these tags, and no findings."""
        return self._record(frame, self._fields(frame, [], tags))

    def tags_in_any_notation(self, pica3_tags: Iterable[str]) -> frozenset[str]:
        entries = filter(None, map(self.dialect.directory.for_pica3, pica3_tags))
        return frozenset(tag for entry in entries for tag in (entry.pica3, entry.tag))

    def parse(self, frame: Frame, report: Report) -> Record | None:
        """The record, or None for text between records. Raises `Rejected`."""
        if frame.notation == NOTICE:
            for note in frame.notes:
                report(_finding(note, frame, frame.text))
            return None
        notes = list(frame.notes)
        if frame.notation != in_memory.NOTATION:
            if not is_record(frame):
                self._not_a_record(frame, report)
                return None
            notes += self._reasons_to_reject(frame)
        if notes and (error := next((note for note in notes if note[1] == "error"), None)):
            raise Rejected(_finding(error, frame, self.skim(frame).idn))
        record = self._record(frame, self._fields(frame, notes, None))
        types = [field for field in record if field.tag == TYPE_TAG]
        if len(types) > 1:
            message = "a second record type: two records have run together, with no empty line between them"
            raise Rejected(_finding(("record-boundary", "error", types[1].line, message), frame, record.idn))
        if not types and (authority := _PICA3_AUTHORITY.search(frame.text)):
            raise _authority_rejection(record, authority[1])
        # The directory is for titles, so most tags of an authority record are unknown to it.
        is_title = not types or not is_authority(types[0].get("0"))
        for note in notes:
            if is_title or note[0] != "unknown-tag":
                report(_finding(note, frame, record.idn))
        return record

    def _fields(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        try:
            return self._notations[frame.notation](frame, notes, only)
        except ValueError:
            if any(note[1] == "error" for note in frame.notes):  # JSON that was cut short for its length.
                return []
            raise

    def _record(self, frame: Frame, fields: list[Field]) -> Record:
        return Record(fields, self.dialect.directory, frame.file, frame.line)

    def _reasons_to_reject(self, frame: Frame) -> list[Note]:
        if len(frame.text) > LINE_LIMIT and frame.notation in ("pica3", "plain"):
            for number, line in enumerate(frame.text.split("\n"), frame.line):
                if len(line) > LINE_LIMIT:
                    message = f"the line has more than {LINE_LIMIT:,} characters"
                    return [("input-too-long", "error", number, message)]
        if origin := other_origin(frame, self.dialect.name):
            message = f"this record is {origin.title} data, whose tags mean other things"
            return [("other-dialect", "error", frame.line, message)]
        return []

    def _not_a_record(self, frame: Frame, report: Report) -> None:
        notes = list(frame.notes)
        if not any(rule == "bad-line" for rule, *_ in notes):
            text = excerpt(frame.text.strip(BLANKS))
            if frame.notation == "json" or _LOOKS_LIKE_A_FIELD.search(text):
                message = f"these fields have no IDN, type or title; an empty line may have cut them off: {text}"
                raise Rejected(_finding(("record-boundary", "error", frame.line, message), frame, ""))
            notes.append(("bad-line", "warning", frame.line, f"this is no record and is left out: {text}"))
        for note in notes:
            report(_finding(note, frame, ""))


def _finding(note: Note, frame: Frame, idn: str) -> Finding:
    rule, level, line, message = note
    tag = _TAG_IN_MESSAGE.search(message) if rule in ("unknown-tag", "field-syntax") else None
    return Finding(rule, level, frame.file, line, idn, tag[1] if tag else "", message)
