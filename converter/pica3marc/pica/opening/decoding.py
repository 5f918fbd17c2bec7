"""Decides the encoding by rule.

A byte order mark or `--encoding` settles it, and so do the zero bytes of UTF-16. Otherwise each record
is judged alone, so that one bad byte or a joined file cannot garble the others: valid UTF-8 is UTF-8,
a record with no UTF-8 in it is Windows-1252 unless it shows another character set, and a mix of both is damaged.
"""

import codecs
import re
from collections.abc import Iterable, Iterator

from pica3marc.pica.frames import UNREADABLE, Frame
from pica3marc.reporting.findings import Error

from . import library_codecs
from .character_sets import earlier_damage, other_than_windows_1252

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_XML_ENCODING = re.compile(rb"""\s*+<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_BAD_BYTE = re.compile("[\udc80-\udcff]")
_MULTIBYTE = re.compile("[^\x00-\x7f\udc80-\udcff]")


def _keep_bad_bytes(error: UnicodeError) -> tuple[str, int]:
    """Like `surrogateescape`, but also for the bytes below 128 that UTF-16 can choke on."""
    assert isinstance(error, UnicodeDecodeError)
    return "".join(chr(0xDC80 | byte) for byte in error.object[error.start : error.end]), error.end


codecs.register_error("pica3marc", _keep_bad_bytes)


def declared(head: bytes, option: str | None) -> str | None:
    """The encoding of a whole file, if something settles it."""
    if option and (name := re.sub(r"[\W_]", "", option.lower())) in library_codecs.UPPER_HALVES:
        return name
    if option:
        try:
            "".encode(option)
            return codecs.lookup(option).name
        except LookupError:
            raise Error(f"unknown encoding: {option}") from None
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[:400:2], head[1:400:2]
    for zeros, text, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) // 2 and text.count(0) <= len(text) // 10:
            return name
    return None


def named_in_xml(head: bytes, file: str) -> str | None:
    if not (declaration := _XML_ENCODING.match(head)):
        return None
    name = declaration[1].decode()
    try:
        # The declaration could be read as ASCII, so a claim of UTF-16 is left over from before the file was saved.
        return name if "<".encode(name) == b"<" else None
    except (LookupError, UnicodeError):
        raise Error(f"{file}: the encoding of the XML is unknown: {name}") from None


def decoded(chunks: Iterable[bytes], encoding: str | None, file: str) -> Iterator[str]:
    """The text, with a lone surrogate for each byte that is no part of it."""
    if encoding in library_codecs.UPPER_HALVES:
        yield from library_codecs.decoded(chunks, encoding)
        return
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")("pica3marc")
    try:
        yield from map(decoder.decode, chunks)
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        raise Error(f"{file}: this is not {encoding}: {error}") from None


def judged(frames: Iterable[Frame], encoding: str | None, *, announce: bool) -> Iterator[Frame]:
    """The frames with their bad bytes read as Windows-1252, or marked as damage."""
    last = "utf-8"
    for frame in frames:
        if announce:
            frame = frame.noted(("encoding", "info", frame.line, f"the file is in {encoding}"))
            announce = False
        if frame.text.isascii() or _is_clean(frame.text):
            last = last if frame.text.isascii() else "utf-8"
            damage = earlier_damage(frame.text)
            yield frame.noted(("encoding", "warning", _line_at(frame, damage[0]), damage[1])) if damage else frame
        elif not encoding and (suspicion := other_than_windows_1252(frame.text)):
            last = ""
            yield frame.noted(("encoding", "error", _first_bad_byte(frame)[0], suspicion))
        elif not encoding and frame.notation != UNREADABLE and (repaired := _as_windows_1252(frame, last)):
            if last != repaired.encoding:
                message = "this is not UTF-8; from here on, such records are read as Windows-1252 (or set --encoding)"
                repaired = repaired.noted(("encoding", "warning", _first_bad_byte(frame)[0], message))
            last = repaired.encoding
            yield repaired
        else:
            line, byte = _first_bad_byte(frame)
            message = f"byte 0x{byte:02X} is not valid {encoding or 'UTF-8'}; for another encoding, set --encoding"
            yield frame._replace(notes=(("encoding", "error", line, message), *frame.notes))


def _is_clean(text: str) -> bool:
    try:
        text.encode()
    except UnicodeEncodeError:
        return False
    return True


def _as_windows_1252(frame: Frame, last: str) -> Frame | None:
    text = frame.text.replace("\ufeff", "")
    # Some pairs, such as "ß«", are UTF-8 by chance.
    allowed = len(_BAD_BYTE.findall(text)) if last == "cp1252" else 0
    if len(_MULTIBYTE.findall(text)) > allowed:
        return None
    try:
        return frame._replace(text=text.encode("utf-8", "surrogateescape").decode("cp1252"), encoding="cp1252")
    except UnicodeError:
        return None


def _first_bad_byte(frame: Frame) -> tuple[int, int]:
    match = _BAD_BYTE.search(frame.text)
    return (_line_at(frame, match.start()), ord(match[0]) & 0xFF) if match else (frame.line, 0)


def _line_at(frame: Frame, position: int) -> int:
    return frame.line + frame.text.count("\n", 0, position)
