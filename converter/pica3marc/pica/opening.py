"""Opens one file or stream, and yields its frames."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import IO, Any

from pica3marc_mappings.syntax import BLANKS

from ..findings import Error
from . import decoding, sniffing
from .frames import Frame, json_frames, line_frames, plus_frames

Source = str | os.PathLike[str] | IO[bytes] | IO[str]
OtherReader = Callable[[bytes, Iterator[bytes], str], Iterator[Frame] | None]
"""Gets the head of a file, the rest and its name. For a file that is not its business it gives None."""

STANDARD_INPUT = "-"
CHUNK = 1 << 18


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == STANDARD_INPUT else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


def frames_in(
    source: Source, notation: str | None, encoding: str | None, other: OtherReader | None = None
) -> Iterator[Frame]:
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
            chunks = _unzipped(_chunks(stream))
            head = next(chunks, b"")
            yield from (other and other(head, chunks, file)) or _framed(chain([head], chunks), file, notation, encoding)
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
