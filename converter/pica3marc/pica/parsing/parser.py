"""Turns a frame of any notation into a record, or says why it cannot."""

import re
from collections.abc import Callable, Iterable

from pica3marc.pica import in_memory
from pica3marc.pica.detecting.other_formats import UNQUOTE
from pica3marc.pica.detecting.records import idn_in_unreadable, is_record
from pica3marc.pica.frames import CUT_OFF, NOTICE, UNREADABLE, Frame, Note
from pica3marc.pica.pasting import without_screen_styles
from pica3marc.reporting.findings import Finding, Rejected, Reporter, excerpt
from pica3marc_mappings.model.record import IDN_TAG, Field, Record
from pica3marc_mappings.model.record_facts import is_authority
from pica3marc_mappings.model.tags import BLANKS
from pica3marc_mappings.tables.dialect import Dialect

from . import validation
from .identity import IDENTITY
from .pica3 import Pica3Parser
from .plus import PlusParser
from .repair import mend

_PICA3_AUTHORITY = re.compile(r"^[ \t]*+005 (T\w+)", re.MULTILINE)
_LOOKS_LIKE_A_FIELD = re.compile(r"^[ \t]*+\d{3}[\dA-Z@][ \t/\x1f]", re.MULTILINE)
_TAG_IN_UTF_16 = re.compile(r"(?:\d\0){3}[\dA-Z@]\0 ")
_TAG_IN_MESSAGE = re.compile(r": (\d{3}[\dA-Z@](?:/\d+)?) ")


def refuse_authority(record: Record) -> None:
    if is_authority(record.type):
        raise _authority_rejection(record, record.type)


def _authority_rejection(record: Record, type_: str) -> Rejected:
    message = f"this is an authority record (type {type_}), not a title"
    return Rejected(Finding("authority-record", "error", record.file, record.line, record.idn, "", message))


class Parser:
    def __init__(self, dialect: Dialect, *, takes_fragments: bool = False) -> None:
        self.dialect = dialect
        self._takes_fragments = takes_fragments
        self.pica3 = Pica3Parser(dialect.directory)
        plus = PlusParser(dialect.directory)
        self._notations: dict[str, Callable[[Frame, list[Note], frozenset[str] | None], list[Field]]] = {
            "pica3": self.pica3.fields,
            "plus": plus.normalized,
            "plain": plus.plain,
            "json": plus.json,
            NOTICE: lambda frame, notes, only: [],
            UNREADABLE: lambda frame, notes, only: [Field(IDN_TAG, "", "0100", (("0", idn_in_unreadable(frame)),))],
        }

    def parse_only(self, frame: Frame, tags: frozenset[str] = IDENTITY) -> Record:
        """At least the fields with these tags, and no findings."""
        return self._record(frame, self._fields(frame, [], tags))

    def tags_in_any_notation(self, pica3_tags: Iterable[str]) -> frozenset[str]:
        entries = filter(None, map(self.dialect.directory.for_pica3, pica3_tags))
        return frozenset(tag for entry in entries for tag in (entry.pica3, entry.tag))

    def parse(self, frame: Frame, report: Reporter) -> Record | None:
        """The record, or None for text between records. Raises `Rejected`."""
        if frame.notation == NOTICE:
            for note in frame.notes:
                report(_finding(note, frame, frame.text))
            return None
        is_text = frame.notation != in_memory.NOTATION
        notes = list(frame.notes)
        if is_text and not any(rule == CUT_OFF for rule, *_ in notes) and not is_record(frame):
            self._not_a_record(frame, report)
            return None
        if is_text and frame.notation != UNREADABLE:
            notes += validation.faults_of_the_text(frame, self.dialect.name)
        if error := _first_error(notes):
            raise Rejected(_finding(error, frame, self.parse_only(frame).idn))
        fields = self._fields(frame, notes, None)
        record = self._record(frame, fields)
        type_ = record.type
        if not type_ and (authority := _PICA3_AUTHORITY.search(frame.text)):
            raise _authority_rejection(record, authority[1])
        is_title = not is_authority(type_)
        may_be_a_fragment = self._takes_fragments or not is_text or not is_title
        notes += validation.faults_of_the_fields(fields, frame.line, may_be_a_fragment=may_be_a_fragment)
        if error := _first_error(notes):
            raise Rejected(_finding(error, frame, record.idn))
        for note in notes:
            # The directory is for titles, so most tags of an authority record are unknown to it.
            if is_title or note[0] != "unknown-tag":
                report(_finding(note, frame, record.idn))
        return record

    def _fields(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        if frame.notation == in_memory.NOTATION:
            return in_memory.fields_of(frame)
        if "\x1b" in frame.text:
            frame = frame._replace(text=without_screen_styles(frame.text))
        fields = self._notations[frame.notation](frame, notes, only) if frame.text else []
        mend(fields, frame.text, self.dialect.directory.tags_of_links, notes)
        return fields

    def _record(self, frame: Frame, fields: list[Field]) -> Record:
        return Record(fields, self.dialect.directory, frame.file, frame.line)

    def _not_a_record(self, frame: Frame, report: Reporter) -> None:
        if _TAG_IN_UTF_16.search(frame.text):
            message = "text in UTF-16 was appended to this file, as PowerShell's >> does; give it as a file of its own"
            raise Rejected(_finding(("encoding", "error", frame.line, message), frame, ""))
        notes = list(frame.notes)
        if not any(rule == "bad-line" for rule, *_ in notes):
            text = excerpt(frame.text.strip(BLANKS))
            if frame.notation == "json" or _LOOKS_LIKE_A_FIELD.search(text):
                message = f"these fields have no IDN, type or title; an empty line may have cut them off: {text}"
                raise Rejected(_finding(("record-boundary", "error", frame.line, message), frame, ""))
            kind = f"quoted mail ({UNQUOTE})" if text.startswith(">") else "no record"
            notes.append(("bad-line", "warning", frame.line, f"this is {kind} and is left out: {text}"))
        for note in notes:
            report(_finding(note, frame, ""))


def _first_error(notes: list[Note]) -> Note | None:
    return next((note for note in notes if note[1] == "error"), None) if notes else None


def _finding(note: Note, frame: Frame, idn: str) -> Finding:
    rule, level, line, message = note
    tag = _TAG_IN_MESSAGE.search(message) if rule in ("unknown-tag", "field-syntax") else None
    return Finding(rule, level, frame.file, line, idn, tag[1] if tag else "", message)
