"""A frame is the raw text of one record, small enough to hand to a worker."""

from typing import NamedTuple

from pica3marc.reporting.findings import Level

FIELD_LIMIT = 1_000_000
RECORD_LIMIT = 16_000_000
"""Both count bytes of UTF-8."""

Note = tuple[str, Level, int, str]
"""Rule, level, line and message of a finding that has to wait until the record's IDN is known."""

NOTICE = "notice"
"""In place of a notation: the frame is no record, but a remark that stands for one. Its text is the IDN, if any."""
UNREADABLE = "unreadable"
"""In place of a notation: the frame is what could be kept of a record that its notes reject."""

CUT_OFF = "cut-off"
DELETED_HEADER = "deleted-header"
INPUT_INCOMPLETE = "input-incomplete"


class Frame(NamedTuple):
    notation: str
    text: str
    file: str
    line: int
    encoding: str = "utf-8"
    notes: tuple[Note, ...] = ()

    def noted(self, note: Note) -> "Frame":
        return self._replace(notes=(*self.notes, note))

    def as_it_came(self) -> bytes:
        ending = "\n\n" if self.notation in ("pica3", "plain") else "\n"
        return (self.text + ending).encode(self.encoding, "surrogateescape")


def notice(note: Note, file: str, idn: str = "") -> Frame:
    return Frame(NOTICE, idn, file, note[2], notes=(note,))


def unreadable(text: str, file: str, line: int, note: Note) -> Frame:
    return Frame(UNREADABLE, text, file, line, notes=(note,))


def too_long(start: str, file: str, line: int) -> Frame:
    message = f"the record has more than {RECORD_LIMIT:,} bytes; only its start can be kept as a reject"
    return unreadable(start[:2000], file, line, ("input-too-long", "error", line, message))


def cut_off(line: int, evidence: str) -> Note:
    return CUT_OFF, "error", line, f"the input is cut off here: {evidence}"


def perhaps_cut_off(line: int) -> Note:
    message = "the file ends without the line end that its other records have; if it was cut off, this one is not whole"
    return CUT_OFF, "warning", line, message
