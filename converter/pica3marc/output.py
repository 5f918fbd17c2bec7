"""Output files that appear whole or not at all, and the format that a file name implies."""

import contextlib
import gzip
import os
import shutil
from collections.abc import Iterable
from pathlib import Path
from types import TracebackType
from typing import IO, Self

from .findings import Error
from .marc import writers
from .pica import writer as pica_writer

FORMATS = (*writers.FORMATS, *pica_writer.FORMATS)
SUFFIXES = {
    **dict.fromkeys((".mrc", ".marc", ".iso"), "marc"),
    **dict.fromkeys((".xml", ".marcxml"), "marcxml"),
    **dict.fromkeys((".jsonl", ".ndjson"), "jsonl"),
    **dict.fromkeys((".dat", ".plus"), "plus"),
    **dict.fromkeys((".pp", ".plain"), "plain"),
    ".json": "json",
    ".mrk": "mrk",
    ".pica3": "pica3",
}


def suffix_of(path: Path | None) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix if path else ""


class Sink:
    """A stream whose failures name the file."""

    def __init__(self, name: object, stream: IO[bytes] | gzip.GzipFile) -> None:
        self._name = name
        self._stream = stream

    def write(self, data: bytes) -> None:
        try:
            self._stream.write(data)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise _unwritable(self._name, error) from None


def _unwritable(name: object, error: OSError) -> Error:
    return Error(f"{name}: cannot be written: {error.strerror or error}")


class _PendingFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        # A device or a named pipe cannot be replaced by renaming.
        is_special = path.exists() and not path.is_file()
        self._target = path.resolve()
        self._draft = (
            None if is_special else self._target.with_name(f".{self._target.name[:100]}.{os.urandom(4).hex()}.tmp")
        )
        self._file = self._draft.open("xb") if self._draft else path.open("wb")
        # With no name and no time in its header, the same content gives the same bytes.
        self._zip = gzip.GzipFile("", "wb", 6, self._file, mtime=0) if path.suffix.lower() == ".gz" else None
        self.sink = Sink(path, self._zip or self._file)

    def finish(self) -> None:
        if self._file.closed:
            return
        if self._zip:
            self._zip.close()
        self._file.flush()
        if self._draft:
            os.fsync(self._file.fileno())
            if self._target.exists():
                shutil.copymode(self._target, self._draft)
        self._file.close()

    def publish(self) -> None:
        if self._draft:
            self._draft.replace(self._target)

    def discard(self) -> None:
        for stream in (self._zip, self._file):
            with contextlib.suppress(OSError, ValueError):
                if stream:
                    stream.close()
        if self._draft:
            self._draft.unlink(missing_ok=True)


class Outputs:
    """Each file is written beside its target. All are renamed at the end, and only if all went well."""

    def __init__(self, inputs: Iterable[object] = ()) -> None:
        self._inputs = [Path(path) for path in inputs if isinstance(path, str | os.PathLike) and path != "-"]
        self._files: list[_PendingFile] = []
        self._streams: list[IO[bytes]] = []

    def open(self, target: Path | IO[bytes]) -> Sink:
        if not isinstance(target, Path):
            self._streams.append(target)
            return Sink(getattr(target, "name", "the output"), target)
        try:
            if any(_is_same_file(target, path) for path in self._inputs):
                raise Error(f"{target} is also an input; write to another file")
            if any(_is_same_file(target, file.path) for file in self._files):
                raise Error(f"{target} is named for two outputs")
            self._files.append(_PendingFile(target))
        except OSError as error:
            raise _unwritable(target, error) from None
        return self._files[-1].sink

    def finish(self) -> None:
        """Get everything onto the disk, so that only the renaming is left."""
        name: object = "the output"
        try:
            for stream in self._streams:
                stream.flush()
            for file in self._files:
                name = file.path
                file.finish()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise _unwritable(name, error) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        try:
            if error is None:
                self.finish()
                for file in reversed(self._files):
                    file.publish()
        finally:
            for file in self._files:
                file.discard()


def _is_same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.is_file() and one.samefile(other)
    return one.resolve() == other.resolve()


class RecordStream:
    """Encoded records with what their format puts before, between and after them."""

    def __init__(self, sink: Sink, output_format: str) -> None:
        self._sink = sink
        marc = writers.FORMATS.get(output_format)
        self._head, self._between, self._tail = (marc.head, marc.between, marc.tail) if marc else (b"", b"", b"")
        self.count = 0

    def write(self, records: list[bytes]) -> None:
        if records:
            self._sink.write((self._between if self.count else self._head) + self._between.join(records))
            self.count += len(records)

    def close(self) -> None:
        self._sink.write(self._tail if self.count else self._head + self._tail)
