"""Opens one file or stream, and yields its frames."""

import codecs
import gzip
import io
import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from pathlib import Path
from typing import IO, Any

from pica3marc.pica.detecting.notations import detect_notation
from pica3marc.pica.detecting.other_formats import no_records_error, refuse_other_file
from pica3marc.pica.frames import Frame
from pica3marc.pica.framing.harvest import Harvest
from pica3marc.pica.framing.lines import line_frames
from pica3marc.pica.framing.plus import plus_frames
from pica3marc.reporting.findings import Error
from pica3marc.reporting.windows import describe_error
from pica3marc_mappings.model.tags import BLANKS

from . import decoding

Source = str | os.PathLike[str] | IO[bytes] | IO[str]
"""The path of a file, or an open stream."""
OtherReader = Callable[[bytes, Iterator[bytes], str], Iterator[Frame] | None]
"""A reader for a format that is not PICA. It gets the head of a file, the rest and the name, and may return None."""

STANDARD_INPUT = "-"
CHUNK = 256 * 1024
"""The number of bytes that are read at a time."""
HEAD_SIZE = 64 * 1024
"""The least number of bytes from which format, encoding and notation are detected."""

_GZIP_SIGNATURE = b"\x1f\x8b"


def name_of(source: Source) -> str:
    """Returns the name by which messages call a file or stream."""
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == STANDARD_INPUT else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


def read_frames(
    source: Source,
    notation: str | None,
    encoding: str | None,
    harvest: Harvest,
    other_reader: OtherReader | None,
    on_empty: Callable[[str], object],
) -> Iterator[Frame]:
    """Yields the frames of a file or stream, which may be compressed. Raises `Error` if it cannot be read.

    `other_reader` is asked first. `on_empty` is called with the name of a file that holds nothing but blanks.
    """
    file = name_of(source)
    try:
        with _open(source) as stream:
            if isinstance(stream, io.TextIOBase):
                encoding = "utf-8"
            chunks = _unzip_if_compressed(_read_chunks(stream))
            head = _read_head(chunks)
            is_whole_file = len(head) < HEAD_SIZE
            if is_whole_file and not head.removeprefix(codecs.BOM_UTF8).strip():
                on_empty(file)
            frames = other_reader(head, chunks, file) if other_reader else None
            if frames is None:
                frames = _pica_frames(head, chunks, file, notation, encoding, harvest)
            yield from frames
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise Error(f"{file}: the gzip data is cut off or damaged ({error})") from None
    except UnicodeError as error:
        raise Error(f"{file}: cannot be decoded: {error}") from None
    except OSError as error:
        raise Error(f"{file}: cannot be read: {describe_error(error)}") from None


def _open(source: Source) -> AbstractContextManager[IO[Any]]:
    """Opens a path. A stream that is open already stays open after the `with` block."""
    if source == STANDARD_INPUT:
        return nullcontext(sys.stdin.buffer)
    if isinstance(source, str | os.PathLike):
        return Path(source).open("rb")
    return nullcontext(source)


def _read_chunks(stream: IO[Any]) -> Iterator[bytes]:
    """Yields the bytes of a stream. Those of a text stream are in UTF-8."""
    while chunk := stream.read(CHUNK):
        yield chunk.encode("utf-8", "surrogatepass") if isinstance(chunk, str) else chunk


class _ChunkReader(io.RawIOBase):
    """A stream that reads from chunks. With it, gzip can start at the first byte of a pipe without seeking back."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._current = io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        data = self._current.read(size)
        while len(data) < size:
            chunk = next(self._chunks, b"")
            if not chunk:
                break
            self._current = io.BytesIO(chunk)
            data += self._current.read(size - len(data))
        return data


def _unzip_if_compressed(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if not first.startswith(_GZIP_SIGNATURE):
        return chunks
    unzipped = gzip.GzipFile(fileobj=_ChunkReader(chunks), mode="rb")
    return iter(lambda: unzipped.read(CHUNK), b"")


def _read_head(chunks: Iterator[bytes]) -> bytes:
    """Joins the first chunks until there are `HEAD_SIZE` bytes, since a stream may give only a few at a time."""
    head = bytearray()
    for chunk in chunks:
        head += chunk
        if len(head) >= HEAD_SIZE:
            break
    return bytes(head)


def _pica_frames(
    head: bytes,
    chunks: Iterator[bytes],
    file: str,
    given_notation: str | None,
    given_encoding: str | None,
    harvest: Harvest,
) -> Iterator[Frame]:
    """Detects encoding and notation unless they are given, and returns the frames of the head and the chunks."""
    refuse_other_file(head, file)
    encoding = decoding.file_encoding(head, given_encoding)
    head_text = next(decoding.decode([head], encoding, file))
    notation = _choose_notation(head_text, given_notation, file)
    text = decoding.decode(chain([head], chunks), encoding or decoding.xml_encoding(head, file), file)
    # The modules for XML and JSON are loaded only by a run that needs them.
    if notation == "xml":
        from pica3marc.pica.framing.pica_xml import xml_frames

        frames = xml_frames(text, file, harvest)
    elif notation == "json":
        from pica3marc.pica.framing.pica_json import json_frames

        frames = _refuse_other_json(json_frames(text, file), head_text, file)
    elif notation == "plus":
        frames = plus_frames(text, head_text, file)
    else:
        frames = line_frames(text, notation, file, may_mix=not given_notation)
    return decoding.check_encoding(frames, encoding, announce=bool(encoding and not given_encoding))


def _choose_notation(head_text: str, given_notation: str | None, file: str) -> str:
    """Returns the given notation, or else the detected one. Another format is refused in both cases."""
    detected = detect_notation(head_text[:HEAD_SIZE], file) or detect_notation(head_text, file)
    if notation := given_notation or detected:
        return notation
    if head_text.strip(BLANKS + "\r\n"):
        raise no_records_error(file, head_text)
    return "pica3"


def _refuse_other_json(frames: Iterator[Frame], head_text: str, file: str) -> Iterator[Frame]:
    """Returns the frames. Raises `Error` if there are none, although the JSON is more than an empty list."""
    if first := next(frames, None):
        return chain([first], frames)
    if head_text.strip(BLANKS + "\r\n[]"):
        raise no_records_error(file, head_text)
    return iter(())
