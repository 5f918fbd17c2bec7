"""Opens one file or stream, and yields its frames."""

import codecs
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

from pica3marc.pica.detecting import notations, other_formats
from pica3marc.pica.frames import Frame
from pica3marc.pica.framing.harvest import Harvest
from pica3marc.pica.framing.lines import line_frames
from pica3marc.pica.framing.plus import plus_frames
from pica3marc.reporting.findings import Error
from pica3marc_mappings.model.tags import BLANKS

from . import decoding

Source = str | os.PathLike[str] | IO[bytes] | IO[str]
OtherReader = Callable[[bytes, Iterator[bytes], str], Iterator[Frame] | None]
"""Gets the head of a file, the rest and its name. For a file that is not its business it gives None."""

STANDARD_INPUT = "-"
CHUNK = 1 << 18
SNIFFED = 1 << 16


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == STANDARD_INPUT else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


def frames_in(
    source: Source,
    notation: str | None,
    encoding: str | None,
    harvest: Harvest,
    other: OtherReader | None,
    on_empty: Callable[[str], object],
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
            head = _head(chunks)
            if len(head) < SNIFFED and not head.removeprefix(codecs.BOM_UTF8).strip():
                on_empty(file)
            frames = other(head, chunks, file) if other else None
            yield from frames or _framed(head, chunks, file, notation, encoding, harvest)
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


def _framed(
    head: bytes,
    chunks: Iterator[bytes],
    file: str,
    given_notation: str | None,
    given_encoding: str | None,
    harvest: Harvest,
) -> Iterator[Frame]:
    other_formats.refuse_other_file(head, file)
    encoding = decoding.declared(head, given_encoding)
    start = next(decoding.decoded([head], encoding, file))
    found = notations.notation(start[:SNIFFED], file) or notations.notation(start, file)
    if not (given_notation or found) and start.strip(BLANKS + "\r\n"):
        raise other_formats.no_records(file, start)
    notation = given_notation or found or "pica3"
    text = decoding.decoded(chain([head], chunks), encoding or decoding.named_in_xml(head, file), file)
    if notation == "xml":
        from pica3marc.pica.framing.pica_xml import xml_frames

        frames = xml_frames(text, file, harvest)
    elif notation == "json":
        from pica3marc.pica.framing.pica_json import json_frames

        frames = _unless_other_data(json_frames(text, file), start, file)
    elif notation == "plus":
        frames = plus_frames(text, start, file)
    else:
        frames = line_frames(text, notation, file, may_mix=not given_notation)
    return decoding.judged(frames, encoding, announce=bool(encoding and not given_encoding))


def _head(chunks: Iterator[bytes]) -> bytes:
    """A stream may give its start in small pieces."""
    head = bytearray()
    while len(head) < SNIFFED and (chunk := next(chunks, b"")):
        head += chunk
    return bytes(head)


def _unless_other_data(frames: Iterator[Frame], start: str, file: str) -> Iterator[Frame]:
    first = next(frames, None)
    if first is None and start.strip(BLANKS + "\r\n[]"):
        raise other_formats.no_records(file, start)
    return chain([first] if first else [], frames)
