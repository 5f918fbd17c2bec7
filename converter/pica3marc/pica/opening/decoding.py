"""Decides the encoding of a file or a record, and decodes it.

A byte order mark or `--encoding` settles it, and so do the zero bytes of UTF-16. Otherwise each record
is judged alone, so that one bad byte or a joined file cannot garble the others: valid UTF-8 is UTF-8,
a record with no UTF-8 in it is Windows-1252 unless it shows another character set, and a mix of both is damaged.

So there are two steps. `decode` keeps each bad byte as a lone surrogate, and when the text has been cut into
frames, `check_encoding` deals with those of each record.
"""

import codecs
import re
from collections.abc import Iterable, Iterator

from pica3marc.pica.frames import UNREADABLE, Frame, Note
from pica3marc.reporting.findings import Error

from . import library_codecs
from .garbled_text import find_garbling, suggest_character_set

# The mark of UTF-32 LE starts with that of UTF-16 LE, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BYTES_THAT_SHOW_UTF_16 = 400
# The start of `<?xml version="1.0" encoding="UTF-8"?>`.
_XML_DECLARATION = re.compile(rb"""\s*+<\?xml[^>]*?encoding\s*=\s*["'](?P<encoding>[\w.:-]+)""")
_BAD_BYTE = re.compile("[\udc80-\udcff]")
_MULTIBYTE_CHARACTER = "[^\x00-\x7f\udc80-\udcff]"
_KEEP_BAD_BYTES = "pica3marc"
"""The name of our error handler in Python's registry of codecs."""


def _keep_bad_bytes(error: UnicodeError) -> tuple[str, int]:
    """Gives a lone surrogate for each bad byte. Unlike `surrogateescape`, it takes UTF-16's bytes below 128 too."""
    assert isinstance(error, UnicodeDecodeError)
    bad_bytes = error.object[error.start : error.end]
    return "".join(chr(0xDC80 | byte) for byte in bad_bytes), error.end


codecs.register_error(_KEEP_BAD_BYTES, _keep_bad_bytes)


def file_encoding(head: bytes, option: str | None) -> str | None:
    """Returns the encoding of a whole file, if `--encoding` or the first bytes settle it."""
    if option:
        return _canonical_name(option)
    for mark, name in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return name
    even_bytes = head[0:_BYTES_THAT_SHOW_UTF_16:2]
    odd_bytes = head[1:_BYTES_THAT_SHOW_UTF_16:2]
    if _looks_like_utf_16(high_bytes=odd_bytes, low_bytes=even_bytes):
        return "utf-16-le"
    if _looks_like_utf_16(high_bytes=even_bytes, low_bytes=odd_bytes):
        return "utf-16-be"
    return None


def _canonical_name(encoding: str) -> str:
    """Returns the usual name of an encoding, such as `iso5426` for `ISO-5426`. Raises `Error` for an unknown one."""
    letters_and_digits = re.sub(r"[\W_]", "", encoding.lower())
    if letters_and_digits in library_codecs.CHARACTER_TABLES:
        return letters_and_digits
    try:
        "".encode(encoding)  # This also refuses a codec that is not for text, such as `hex`.
        return codecs.lookup(encoding).name
    except LookupError:
        raise Error(f"unknown encoding: {encoding}") from None


def _looks_like_utf_16(*, high_bytes: bytes, low_bytes: bytes) -> bool:
    """Returns whether more than half of the high bytes are zero, and at most a tenth of the low ones."""
    return high_bytes.count(0) > len(high_bytes) // 2 and low_bytes.count(0) <= len(low_bytes) // 10


def xml_encoding(head: bytes, file: str) -> str | None:
    """Returns the encoding that an XML declaration names, if there is one and it can be true."""
    declaration = _XML_DECLARATION.match(head)
    if not declaration:
        return None
    name = declaration["encoding"].decode()
    try:
        # The declaration could be read as ASCII, so a claim of UTF-16 is left over from before the file was saved.
        return name if "<".encode(name) == b"<" else None
    except (LookupError, UnicodeError):
        raise Error(f"{file}: the encoding of the XML is unknown: {name}") from None


def decode(chunks: Iterable[bytes], encoding: str | None, file: str) -> Iterator[str]:
    """Yields the text, with a lone surrogate for each byte that is not valid. The default encoding is UTF-8."""
    if encoding in library_codecs.CHARACTER_TABLES:
        yield from library_codecs.decode(chunks, encoding)
        return
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")(_KEEP_BAD_BYTES)
    try:
        yield from map(decoder.decode, chunks)
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        raise Error(f"{file}: this is not {encoding}: {error}") from None


def check_encoding(frames: Iterable[Frame], encoding: str | None, *, announce: bool) -> Iterator[Frame]:
    """Yields the frames with their bad bytes read as Windows-1252, or with a note on what is wrong.

    `encoding` is that of the whole file, if it is settled. With `announce`, a note on the first frame names it.
    """
    checker = _EncodingChecker(encoding)
    for position, frame in enumerate(frames):
        if announce and position == 0:
            frame = frame.with_note(("encoding", "info", frame.line, f"the file is in {encoding}"))
        yield checker.check(frame)


class _EncodingChecker:
    """Checks the frames of one file in turn, and warns only where Windows-1252 begins."""

    def __init__(self, file_encoding: str | None) -> None:
        self._file_encoding = file_encoding
        self._follows_windows_1252 = False
        """Whether the last record that showed an encoding was in Windows-1252."""

    def check(self, frame: Frame) -> Frame:
        if self._file_encoding in library_codecs.CHARACTER_TABLES and (error := _error_for_escape(frame)):
            return frame.with_note(error)
        if not _has_surrogates(frame.text):
            if not frame.text.isascii():
                self._follows_windows_1252 = False
            return _with_note_on_garbling(frame)
        if self._file_encoding:
            return _with_bad_byte_error(frame, self._file_encoding)
        if suggestion := suggest_character_set(frame.text):
            self._follows_windows_1252 = False
            return frame.with_note(("encoding", "error", _line_of_bad_byte(frame), suggestion))
        return self._read_as_windows_1252(frame) or _with_bad_byte_error(frame, "UTF-8")

    def _read_as_windows_1252(self, frame: Frame) -> Frame | None:
        """Returns the frame decoded anew, or None if it cannot be Windows-1252."""
        if frame.notation == UNREADABLE:
            return None
        text = frame.text.replace("\ufeff", "")
        # Some pairs, such as "ß«", are UTF-8 by chance.
        allowed_by_chance = len(_BAD_BYTE.findall(text)) if self._follows_windows_1252 else 0
        if len(re.findall(_MULTIBYTE_CHARACTER, text)) > allowed_by_chance:
            return None
        try:
            text = text.encode("utf-8", "surrogateescape").decode("cp1252")
        except UnicodeError:
            return None
        repaired = frame._replace(text=text, encoding="cp1252")
        if self._follows_windows_1252:
            return repaired
        self._follows_windows_1252 = True
        message = "this is not UTF-8; from here on, such records are read as Windows-1252 (or set --encoding)"
        return repaired.with_note(("encoding", "warning", _line_of_bad_byte(frame), message))


def _error_for_escape(frame: Frame) -> Note | None:
    """Returns an error if the record switches to another character set. There, `$` and `!` may be parts of letters."""
    escape = library_codecs.SWITCH_OF_CHARACTER_SET.search(frame.text)
    if not escape:
        return None
    message = "an escape sequence, as in MARC-8, switches to a character set that is not read; export it as UTF-8"
    return "encoding", "error", _line_at(frame, escape.start()), message


def _has_surrogates(text: str) -> bool:
    try:
        text.encode()
    except UnicodeEncodeError:
        return True
    return False


def _with_note_on_garbling(frame: Frame) -> Frame:
    """Returns the frame, with a warning if another program has garbled its text."""
    if garbling := find_garbling(frame.text):
        return frame.with_note(("encoding", "warning", _line_at(frame, garbling.position), garbling.message))
    return frame


def _with_bad_byte_error(frame: Frame, encoding: str) -> Frame:
    """Returns the frame with an error for its first bad byte. That comes first, since it may cause the other notes."""
    surrogate = _BAD_BYTE.search(frame.text)
    byte = ord(surrogate[0]) & 0xFF if surrogate else 0
    message = f"byte 0x{byte:02X} is not valid {encoding}; for another encoding, set --encoding"
    return frame._replace(notes=(("encoding", "error", _line_of_bad_byte(frame), message), *frame.notes))


def _line_of_bad_byte(frame: Frame) -> int:
    surrogate = _BAD_BYTE.search(frame.text)
    return _line_at(frame, surrogate.start()) if surrogate else frame.line


def _line_at(frame: Frame, position: int) -> int:
    return frame.line + frame.text.count("\n", 0, position)
