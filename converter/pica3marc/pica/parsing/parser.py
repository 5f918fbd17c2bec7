"""Turns a frame of any notation into a record, or says why it cannot."""

import re
from collections.abc import Iterable

from pica3marc.pica import in_memory
from pica3marc.pica.detecting.other_formats import UNQUOTE_ADVICE
from pica3marc.pica.detecting.records import is_record
from pica3marc.pica.frames import CUT_OFF, NOTICE, UNREADABLE, Frame, Note
from pica3marc.reporting.findings import Finding, Rejected, Reporter, excerpt
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_authority
from pica3marc_mappings.model.tags import BLANKS
from pica3marc_mappings.tables.dialect import Dialect

from . import validation
from .catalogue_detection import note_on_other_catalogue
from .field_lines import IDENTITY_TAGS
from .field_reader import FieldReader
from .repair import repair_fields

# An authority record in PICA3 has tags of three digits, and its type in 005: `005 Tp1`.
_PICA3_AUTHORITY = re.compile(r"^[ \t]*+005 (T\w+)", re.MULTILINE)
_LOOKS_LIKE_A_FIELD = re.compile(r"^[ \t]*+\d{3}[\dA-Z@][ \t/\x1f]", re.MULTILINE)
# A tag with a zero byte after each character.
_TAG_IN_UTF_16 = re.compile(r"(?:\d\0){3}[\dA-Z@]\0 ")
# The tag with which the quoted field starts, in a message such as `... no such tag: 4999 Text`.
_TAG_IN_MESSAGE = re.compile(r": (\d{3}[\dA-Z@](?:/\d+)?) ")


def reject_authority_record(record: Record) -> None:
    """Raises `Rejected` if the record is an authority record."""
    if is_authority(record.type):
        raise _authority_rejection(record, record.type)


def _authority_rejection(record: Record, record_type: str) -> Rejected:
    message = f"this is an authority record (type {record_type}), not a title"
    return Rejected(Finding("authority-record", "error", record.file, record.line, record.idn, "", message))


class Parser:
    """Parses the frames of one dialect. With `takes_fragments`, a record needs no IDN, type or title."""

    def __init__(self, dialect: Dialect, *, takes_fragments: bool = False) -> None:
        self.dialect = dialect
        self._takes_fragments = takes_fragments
        self._reader = FieldReader(dialect.directory)

    def parse_only(self, frame: Frame, tags: frozenset[str] = IDENTITY_TAGS) -> Record:
        """Returns a record that has at least the fields with these tags, by default IDN and type. Reports nothing."""
        return self._make_record(frame, self._reader.read(frame, [], tags), [])

    def tags_in_any_notation(self, pica3_tags: Iterable[str]) -> frozenset[str]:
        """Returns the PICA3 and the PICA+ tags of these fields, as `parse_only` needs them."""
        entries = filter(None, map(self.dialect.directory.for_pica3, pica3_tags))
        return frozenset(tag for entry in entries for tag in (entry.pica3, entry.tag))

    def parse(self, frame: Frame, report: Reporter) -> Record | None:
        """Returns the record of a frame, or None if the frame is text between records. Raises `Rejected`."""
        if frame.notation == NOTICE:
            for note in frame.notes:
                report(_make_finding(note, frame, idn=frame.text))
            return None
        if _is_other_text(frame):
            _report_other_text(frame, report)
            return None
        notes = list(frame.notes)
        if frame.notation not in (in_memory.NOTATION, UNREADABLE):
            notes += validation.errors_in_text(frame)
        if error := _first_error(notes):
            raise Rejected(_make_finding(error, frame, self.parse_only(frame).idn))
        record = self._parse_record(frame, notes)
        for note in notes:
            rule, *_ = note
            # The directory is for titles, so most tags of an authority record are unknown to it.
            if rule != "unknown-tag" or not is_authority(record.type):
                report(_make_finding(note, frame, record.idn))
        return record

    def _parse_record(self, frame: Frame, notes: list[Note]) -> Record:
        """Returns the record, and adds its findings to `notes`. Raises `Rejected` if one of them is an error."""
        fields = self._reader.read(frame, notes)
        if note := note_on_other_catalogue(frame, fields, self.dialect.name):
            notes.insert(0, note)  # It comes first, since it may cause the other notes.
        record = self._make_record(frame, fields, notes)
        record_type = record.type
        if not record_type:
            _reject_pica3_authority(record, frame)
        may_be_a_fragment = self._takes_fragments or frame.notation == in_memory.NOTATION or is_authority(record_type)
        notes += validation.errors_in_fields(fields, frame.line, may_be_a_fragment=may_be_a_fragment)
        if error := _first_error(notes):
            raise Rejected(_make_finding(error, frame, record.idn))
        return record

    def _make_record(self, frame: Frame, fields: list[Field], notes: list[Note]) -> Record:
        """Returns the record of these fields, which are repaired first unless a script has given them."""
        if frame.notation != in_memory.NOTATION:
            repair_fields(fields, frame.text, self.dialect.directory.tags_of_links, notes)
        return Record(fields, self.dialect.directory, frame.file, frame.line)


def _reject_pica3_authority(record: Record, frame: Frame) -> None:
    """Raises `Rejected` if the text is an authority record in PICA3, whose type the parser does not see."""
    if authority := _PICA3_AUTHORITY.search(frame.text):
        raise _authority_rejection(record, authority[1])


def _is_other_text(frame: Frame) -> bool:
    """Tells whether the frame is neither a record nor the start of one that was cut off."""
    return not (is_record(frame) or frame.notation == in_memory.NOTATION or _has_note(frame, CUT_OFF))


def _report_other_text(frame: Frame, report: Reporter) -> None:
    """Reports text that is no record. Raises `Rejected` if it seems to hold catalogue data, which would be lost."""
    if _TAG_IN_UTF_16.search(frame.text):
        message = "text in UTF-16 was appended to this file, as PowerShell's >> does; give it as a file of its own"
        raise Rejected(_make_finding(("encoding", "error", frame.line, message), frame))
    notes = list(frame.notes)
    if not _has_note(frame, "bad-line"):
        text = excerpt(frame.text.strip(BLANKS))
        if frame.notation == "json" or _LOOKS_LIKE_A_FIELD.search(text):
            message = f"these fields have no IDN, type or title; an empty line may have cut them off: {text}"
            raise Rejected(_make_finding(("record-boundary", "error", frame.line, message), frame))
        kind = f"quoted mail ({UNQUOTE_ADVICE})" if text.startswith(">") else "no record"
        notes.append(("bad-line", "warning", frame.line, f"this is {kind} and is left out: {text}"))
    for note in notes:
        report(_make_finding(note, frame))


def _has_note(frame: Frame, wanted_rule: str) -> bool:
    return any(rule == wanted_rule for rule, *_ in frame.notes)


def _first_error(notes: list[Note]) -> Note | None:
    for note in notes:
        _, level, *_ = note
        if level == "error":
            return note
    return None


def _make_finding(note: Note, frame: Frame, idn: str = "") -> Finding:
    """Returns the finding for a note. One that is about a single field gets the tag that its message quotes."""
    rule, level, line, message = note
    match = _TAG_IN_MESSAGE.search(message) if rule in ("unknown-tag", "field-syntax") else None
    tag = match[1] if match else ""
    return Finding(rule, level, frame.file, line, idn, tag, message)
