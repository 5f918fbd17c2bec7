"""Output files that appear whole or not at all."""

import contextlib
import errno
import gzip
import io
import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import TracebackType
from typing import IO, Self

from .findings import Error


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


class _InPlace:
    """An output that cannot be replaced by renaming: a device, a named pipe, or a file that the shell has opened."""

    def __init__(self, path: Path, file: IO[bytes]) -> None:
        self.path = path
        self._file = file
        # With no name and no time in its header, the same content gives the same bytes.
        self._zip = gzip.GzipFile("", "wb", 6, file, mtime=0) if path.suffix.lower() == ".gz" else None
        self.sink = Sink(path, self._zip or file)

    def finish(self) -> None:
        if self._file.closed:
            return
        if self._zip:
            self._zip.close()
        _sync(self._file)
        self._file.close()

    def publish(self) -> None:
        """It is in place already."""

    def has_left(self) -> bool:
        return True

    def take_back(self) -> None:
        """What was written has left."""

    def clean_up(self) -> None:
        for stream in (self._zip, self._file):
            with contextlib.suppress(OSError, ValueError):
                if stream:
                    stream.close()


class _Draft(_InPlace):
    """A file that is written beside its target, and then takes its place."""

    def __init__(self, path: Path) -> None:
        self._target = path.resolve()
        stem = f".{self._target.name[:100]}.{os.urandom(4).hex()}"
        self._draft = self._target.with_name(f"{stem}.tmp")
        self._former = self._target.with_name(f"{stem}.old.tmp")
        self._is_new = not self._target.exists()
        super().__init__(path, self._draft.open("xb") if self._is_new else _open_like(self._target, self._draft))

    def publish(self) -> None:
        with contextlib.suppress(OSError):  # Not every file system has hard links.
            self._former.hardlink_to(self._target)
        self._draft.replace(self._target)
        sync_folder(self._target.parent)

    def has_left(self) -> bool:
        return not self._draft.exists()

    def take_back(self) -> None:
        with contextlib.suppress(OSError):
            if not self.has_left():
                return
            if self._former.exists():
                self._former.replace(self._target)
            elif self._is_new:
                self._target.unlink()

    def clean_up(self) -> None:
        super().clean_up()
        for leftover in (self._draft, self._former):
            with contextlib.suppress(OSError):
                leftover.unlink()


def _open_like(model: Path, path: Path) -> IO[bytes]:
    """A new file with the mode of another, and with its owner and group as far as this user may give them."""
    wanted = model.stat()
    if not wanted.st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(model, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    path.touch(mode=0o600, exist_ok=False)
    file = path.open("wb")
    if hasattr(os, "chown"):
        for owner, group in ((-1, wanted.st_gid), (wanted.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(file.fileno(), owner, group)
    with contextlib.suppress(OSError):  # Not every file system has modes.
        path.chmod(stat.S_IMODE(wanted.st_mode))
    return file


def _opened(path: Path) -> _InPlace:
    if (descriptor := _descriptor_of(path)) is not None:
        # Opening it anew would empty a file that the shell has opened with >>.
        return _InPlace(path, os.fdopen(os.dup(descriptor), "wb"))
    if path.exists() and not path.is_file():
        return _InPlace(path, path.open("wb"))
    return _Draft(path)


def _descriptor_of(path: Path) -> int | None:
    """The open descriptor that a path stands for, as /dev/fd/3 or /dev/stdout does."""
    if path.name.isdecimal() and path.parent.resolve() == Path("/dev/fd").resolve() and path.exists():
        return int(path.name)
    for descriptor in (2, 1) if path.name == "stderr" else (1, 2):
        with contextlib.suppress(OSError):
            status = os.fstat(descriptor)
            if not stat.S_ISCHR(status.st_mode) and os.path.samestat(path.stat(), status):
                return descriptor
    return None


def _sync(stream: IO[bytes]) -> None:
    stream.flush()
    try:
        descriptor = stream.fileno()
    except (io.UnsupportedOperation, AttributeError):
        return
    if stat.S_ISREG(os.fstat(descriptor).st_mode):
        os.fsync(descriptor)


def sync_folder(folder: Path) -> None:
    """A new name survives a power failure only once its folder is on the disk."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except PermissionError:  # Windows opens no folder, and a drop box may not be read.
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)


class Outputs:
    """Each file is written beside its target. All are renamed at the end, and only if all went well."""

    def __init__(self, inputs: Iterable[object] = ()) -> None:
        self._inputs = [Path(path) for path in inputs if isinstance(path, str | os.PathLike) and path != "-"]
        self._files: list[_InPlace] = []
        self._streams: list[IO[bytes]] = []
        self._is_published = False

    def open(self, target: Path | IO[bytes]) -> Sink:
        if not isinstance(target, Path):
            self._streams.append(target)
            return Sink(getattr(target, "name", "the output"), target)
        try:
            if any(_is_same_file(target, path) for path in self._inputs):
                raise Error(f"{target} is also an input; write to another file")
            if any(_is_same_file(target, file.path) for file in self._files):
                raise Error(f"{target} is named for two outputs")
            self._files.append(_opened(target))
        except OSError as error:
            raise _unwritable(target, error) from None
        return self._files[-1].sink

    def publish(self) -> None:
        """Puts all files in place and onto the disk. If one fails, those before it are taken back."""
        if self._is_published:
            return
        for stream in self._streams:
            with _naming(getattr(stream, "name", "the output")):
                _sync(stream)
        for file in self._files:
            with _naming(file.path):
                file.finish()
        try:
            for file in reversed(self._files):
                with _naming(file.path):
                    file.publish()
        except BaseException:
            for file in self._files:
                file.take_back()
            raise
        self._is_published = True

    def may_have_been_seen(self) -> bool:
        """Whether anything has been within a reader's reach, if only for a moment."""
        return bool(self._streams) or any(file.has_left() for file in self._files)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        try:
            if error is None:
                self.publish()
        finally:
            for file in self._files:
                file.clean_up()


@contextlib.contextmanager
def _naming(name: object) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(name, error) from None


def _is_same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.is_file() and one.samefile(other)
    return one.resolve() == other.resolve()
