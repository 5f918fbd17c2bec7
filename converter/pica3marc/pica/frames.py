"""A frame is the raw text of one record, small enough to hand to a worker."""

from typing import NamedTuple

from pica3marc.reporting.findings import Level

# The greatest sizes that are read, in bytes of UTF-8.
FIELD_LIMIT = 1_000_000
RECORD_LIMIT = 16_000_000

_KEPT_OF_A_LONG_RECORD = 2000

Note = tuple[str, Level, int, str]
"""The rule, level, line and message of a finding that has to wait until the record's IDN is known.

This is a plain tuple, because the index stores frames with `marshal`, which takes no named ones.
"""

NOTICE = "notice"
"""The notation of a frame that holds no record, but only a note, such as "a page is missing"."""
UNREADABLE = "unreadable"
"""The notation of a frame that holds what could be kept of a damaged record. Its notes say what is wrong."""

# Names of findings that later stages look for.
CUT_OFF = "cut-off"
DELETED_HEADER = "deleted-header"
INPUT_INCOMPLETE = "input-incomplete"


class Frame(NamedTuple):
    """The text of one record before it is parsed, and where it comes from."""

    notation: str
    """`pica3`, `plain`, `plus`, `json` (also for XML), `NOTICE`, `UNREADABLE` or `in_memory.NOTATION`."""
    text: str
    file: str
    line: int
    encoding: str = "utf-8"
    """The encoding in which the record is written to the file of rejects.

    It stays UTF-8 for a file that has one encoding as a whole, since the rejects of several files share one file.
    """
    notes: tuple[Note, ...] = ()
    needs_supported_catalogue: bool = False
    """Whether the record is rejected if it comes from a catalogue that has no dialect, such as hebis."""

    def with_note(self, note: Note) -> "Frame":
        return self._replace(notes=(*self.notes, note))

    def original_bytes(self) -> bytes:
        """Returns the bytes for the file of rejects, with the line ends that separate one record from the next."""
        ending = "\n\n" if self.notation in ("pica3", "plain") else "\n"
        return (self.text + ending).encode(self.encoding, "surrogateescape")


def notice_frame(note: Note, file: str, idn: str = "") -> Frame:
    """Returns a frame that carries only a note. Its text is the IDN that the note is about, if any."""
    _, _, line, _ = note
    return Frame(NOTICE, idn, file, line, notes=(note,))


def unreadable_frame(text: str, file: str, line: int, note: Note) -> Frame:
    """Returns the frame of a record that is rejected for the reason in the note."""
    return Frame(UNREADABLE, text, file, line, notes=(note,))


def too_long_frame(text: str, file: str, line: int) -> Frame:
    """Returns the frame of a record that is longer than `RECORD_LIMIT`. It keeps only the start of the text."""
    message = f"the record has more than {RECORD_LIMIT:,} bytes; --rejects gets only its start"
    return unreadable_frame(text[:_KEPT_OF_A_LONG_RECORD], file, line, ("input-too-long", "error", line, message))


def cut_off_error(line: int, reason: str) -> Note:
    """Returns the note for input that is certainly cut off."""
    return CUT_OFF, "error", line, f"the input is cut off here: {reason}"


def cut_off_warning(line: int) -> Note:
    """Returns the note for input that may be cut off, since its last line end is missing."""
    message = (
        "the file ends without the line end that its other records have; if it was cut off, this record is incomplete"
    )
    return CUT_OFF, "warning", line, message
