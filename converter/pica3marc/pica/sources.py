"""Opens files and streams, and yields their frames."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any, NamedTuple

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.syntax import BLANKS

from ..findings import Error, excerpt
from ..model import Record
from . import decoding, in_memory, sniffing
from .frames import Frame, json_frames, line_frames, plus_frames
from .recognition import foreign_dialect, is_record

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

NOTATIONS = ("pica3", "plus", "plain", "xml", "json")
STANDARD_INPUT = "-"
CHUNK = 1 << 18
FRAMES_THAT_TELL_THE_DIALECT = 20


class Input(NamedTuple):
    """Files, streams and records to read. Notation and encoding are told from the content unless given."""

    sources: Iterable[Source | Record]
    notation: str | None = None
    encoding: str | None = None

    def frames(self, dialect: Dialect) -> Iterator[Frame]:
        if self.notation not in (None, *NOTATIONS):
            raise Error(f"unknown input format {self.notation!r}; choose from {', '.join(NOTATIONS)}")
        for source in self.sources:
            if isinstance(source, Record):
                yield in_memory.frame_of(source)
            else:
                yield from _frames_of_one(source, dialect, self.notation, self.encoding)


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == STANDARD_INPUT else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


def _frames_of_one(source: Source, dialect: Dialect, notation: str | None, encoding: str | None) -> Iterator[Frame]:
    file = name_of(source)
    try:
        with ExitStack() as stack:
            stream: IO[Any]
            if source == STANDARD_INPUT:
                stream = sys.stdin.buffer
            elif isinstance(source, str | os.PathLike):
                stream = stack.enter_context(Path(source).open("rb"))
            else:
                stream = source
            if isinstance(stream, io.TextIOBase):
                encoding = "utf-8"
            yield from _vetted(_framed(_unzipped(_chunks(stream)), file, notation, encoding), dialect, file)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise Error(f"{file}: the gzip data is cut off or damaged ({error})") from None
    except UnicodeError as error:
        raise Error(f"{file}: cannot be decoded: {error}") from None
    except OSError as error:
        raise Error(f"{file}: cannot be read: {error.strerror or error}") from None


def _chunks(stream: IO[Any]) -> Iterator[bytes]:
    while chunk := stream.read(CHUNK):
        yield chunk.encode("utf-8", "surrogatepass") if isinstance(chunk, str) else chunk


class _ChunkReader(io.RawIOBase):
    """Lets gzip read from chunks, so that a pipe needs no seeking."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._current = io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        data = self._current.read(size)
        while len(data) < size and (chunk := next(self._chunks, b"")):
            self._current = io.BytesIO(chunk)
            data += self._current.read(size - len(data))
        return data


def _unzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head = next(chunks, b"")
    chunks = chain([head], chunks)
    if not head.startswith(b"\x1f\x8b"):
        return chunks
    unzipped = gzip.GzipFile(fileobj=_ChunkReader(chunks), mode="rb")
    return iter(lambda: unzipped.read(CHUNK), b"")


def _framed(chunks: Iterator[bytes], file: str, notation: str | None, option: str | None) -> Iterator[Frame]:
    head = next(chunks, b"")
    sniffing.refuse_other_files(head, file)
    encoding = decoding.declared(head, option)
    start = next(decoding.decoded([head], encoding, file))
    is_blank = not start.strip(BLANKS + "\r\n")
    # Before it is known to be Windows-1252, "ƒ" is a bad byte.
    found = "" if is_blank else sniffing.notation(start[:65536].replace("\udc83", "ƒ"), file)
    if not (notation or found or is_blank or (len(start) > 65536 and sniffing.notation(start, file))):
        raise sniffing.no_records(file)
    notation = notation or found or "pica3"
    chunks = chain([head], chunks)
    text = decoding.decoded(chunks, encoding, file)
    if notation == "xml":
        from .xml_frames import xml_frames

        recoded = (chunk.encode("utf-8", "surrogateescape") for chunk in text)
        frames = xml_frames(recoded, file, "utf-8") if encoding else xml_frames(chunks, file, None)
    elif notation == "json":
        frames = json_frames(text, file)
    elif notation == "plus":
        frames = plus_frames(text, next((end for end in "\x1d\n\r" if end in start), "\n"), file)
    else:
        frames = line_frames(text, notation, file)
    is_empty = True
    for frame in decoding.judged(frames, encoding, announce=bool(encoding and not option)):
        is_empty = False
        yield frame
    if is_empty and not is_blank:
        raise sniffing.no_records(file)


def _vetted(frames: Iterator[Frame], dialect: Dialect, file: str) -> Iterator[Frame]:
    """Refuses a file in another dialect, and one that has text but no record."""
    first = list(islice(frames, FRAMES_THAT_TELL_THE_DIALECT))
    records = [frame for frame in first if is_record(frame)]
    foreign = [name for frame in records if (name := foreign_dialect(frame, dialect))]
    if 2 * len(foreign) > len(records):
        raise Error(
            f"{file}: this is {foreign[0]} data, which gives the same tags other meanings; "
            "pica3marc reads the dialect of DNB and ZDB"
        )
    found = bool(records)
    if first and not found and len(first) < FRAMES_THAT_TELL_THE_DIALECT:
        raise sniffing.no_records(file)
    if first and not is_record(first[0]):
        # A caption such as "2013 export" looks like a field, and so does the end of a record that was cut off.
        message = f"the text before the first record is left out: {excerpt(first[0].text)}"
        first[0] = first[0].noted(("bad-line", "warning", first[0].line, message))
    yield from first
    for frame in frames:
        found = found or is_record(frame)
        yield frame
    if first and not found:
        raise sniffing.no_records(file)
