"""Writes output files so that they appear whole or not at all."""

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

from . import windows
from .findings import Error
from .temporary_files import remove_file, warn

_GZIP_LEVEL = 6
_LONGEST_STEM = 100
"""A temporary file takes at most this much of its target's name, since names have a limit."""
_STDOUT = 1
_STDERR = 2
_UNCHANGED = -1
"""The owner or group that `os.chown` leaves as it is."""


class Sink:
    """A stream whose failures name the file."""

    def __init__(self, name: object, stream: IO[bytes] | gzip.GzipFile, *, is_windows_pipe: bool = False) -> None:
        self.name = name
        self.stream = stream
        self._is_windows_pipe = is_windows_pipe

    def write(self, data: bytes) -> None:
        with _errors_named(self.name, is_windows_pipe=self._is_windows_pipe):
            self.stream.write(data)

    def flush(self) -> None:
        with _errors_named(self.name, is_windows_pipe=self._is_windows_pipe):
            self.stream.flush()

    def is_pipe(self) -> bool:
        """Returns whether another program reads what is written."""
        return stat.S_ISFIFO(os.fstat(self.stream.fileno()).st_mode)


@contextlib.contextmanager
def _errors_named(name: object, *, is_windows_pipe: bool = False) -> Iterator[None]:
    """Turns an `OSError` into an `Error` that names the file. A closed pipe is left to the caller."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if is_windows_pipe and error.errno == errno.EINVAL:  # That is how Windows tells of a closed pipe.
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        raise _write_error(name, error) from None


def _write_error(name: object, error: OSError) -> Error:
    return Error(f"{name}: cannot be written: {windows.describe_error(error)}")


class _DirectOutput:
    """An output that cannot be replaced by renaming: a device, a named pipe, or a file that the shell has opened."""

    def __init__(self, path: Path, file: IO[bytes]) -> None:
        self.path = path
        self._file = file
        self._zip = None
        if path.suffix.lower() == ".gz":
            # With no name and no time in its header, the same content gives the same bytes.
            self._zip = gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0)
        self.sink = Sink(path, self._zip or file)

    def finish(self) -> None:
        """Writes all data to the disk, and closes the file."""
        if self._file.closed:
            return
        if self._zip:
            self._zip.close()
        _sync(self._file)
        self._file.close()

    def publish(self) -> None:
        """Does nothing, since the data is in place already."""

    def is_visible(self) -> bool:
        """Returns whether a reader could have seen the data."""
        return True

    def roll_back(self) -> None:
        """Does nothing, since what was written cannot be taken back."""

    def clean_up(self) -> None:
        """Closes the file, whatever state it is in."""
        for stream in (self._zip, self._file):
            with contextlib.suppress(OSError, ValueError):
                if stream:
                    stream.close()


class _AtomicOutput(_DirectOutput):
    """A file that is written under a temporary name beside its target, and then takes its place."""

    def __init__(self, path: Path) -> None:
        self._target = path.resolve()
        random_part = os.urandom(4).hex()
        stem = f".{self._target.name[:_LONGEST_STEM]}.{random_part}"
        self._temporary = self._target.with_name(f"{stem}.tmp")
        self._backup = self._target.with_name(f"{stem}.old.tmp")
        self._is_new = not self._target.exists()
        windows.refuse_held_file(self._target)  # The user should hear of it before the work, and not after.
        file = self._temporary.open("xb") if self._is_new else _create_like(self._target, self._temporary)
        super().__init__(path, file)

    def publish(self) -> None:
        """Renames the file to its target, and keeps the old target as a backup."""
        windows.refuse_held_file(self._target)  # The backup of such a file could not be removed.
        with contextlib.suppress(OSError):  # Not every file system has hard links.
            self._backup.hardlink_to(self._target)
        windows.retry_while_held(lambda: self._temporary.replace(self._target))
        sync_folder(self._target.parent)

    def is_visible(self) -> bool:
        return not self._temporary.exists()

    def roll_back(self) -> None:
        """Undoes `publish`, as far as that is possible."""
        try:
            if not self.is_visible():
                return
            if self._backup.exists():
                windows.retry_while_held(lambda: self._backup.replace(self._target))
            elif self._is_new:
                windows.retry_while_held(self._target.unlink)
            else:
                warn(f"{self.path} has the new content, since no backup of the old one could be made")
        except OSError as error:
            warn(f"{self.path} has the new content, which cannot be taken back: {windows.describe_error(error)}")

    def clean_up(self) -> None:
        """Closes the file, and removes the temporary file and the backup."""
        super().clean_up()
        remove_file(self._temporary)
        remove_file(self._backup)


def _create_like(model: Path, path: Path) -> IO[bytes]:
    """Opens a new file with the mode of another, and with its owner and group as far as this user may give them."""
    wanted = model.stat()
    has_write_bit = wanted.st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
    if not has_write_bit or not os.access(model, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    path.touch(mode=0o600, exist_ok=False)
    file = path.open("wb")
    if hasattr(os, "chown"):
        # These are two steps, since a user may be allowed to set the group but not the owner.
        with contextlib.suppress(OSError):
            os.chown(file.fileno(), _UNCHANGED, wanted.st_gid)
        with contextlib.suppress(OSError):
            os.chown(file.fileno(), wanted.st_uid, _UNCHANGED)
    with contextlib.suppress(OSError):  # Not every file system has modes.
        path.chmod(stat.S_IMODE(wanted.st_mode))
    return file


def _open_output(path: Path) -> _DirectOutput:
    if windows.is_device(path):
        return _DirectOutput(path, path.open("wb"))
    windows.refuse_reserved_name(path)
    descriptor = _descriptor_of(path)
    if descriptor is not None:
        # Opening it anew would empty a file that the shell has opened with >>.
        return _DirectOutput(path, os.fdopen(os.dup(descriptor), "wb"))
    if path.exists() and not path.is_file():
        return _DirectOutput(path, path.open("wb"))
    return _AtomicOutput(path)


def _descriptor_of(path: Path) -> int | None:
    """Returns the open descriptor that a path stands for, as /dev/fd/3 or /dev/stdout does, or else None."""
    if path.name.isdecimal() and path.parent.resolve() == Path("/dev/fd").resolve() and path.exists():
        return int(path.name)
    # Both may lead to one file. Then the name decides.
    candidates = (_STDERR, _STDOUT) if path.name == "stderr" else (_STDOUT, _STDERR)
    for descriptor in candidates:
        with contextlib.suppress(OSError):
            status = os.fstat(descriptor)
            if not stat.S_ISCHR(status.st_mode) and is_same_inode(path.stat(), status):
                return descriptor
    return None


def is_same_inode(one: os.stat_result, other: os.stat_result) -> bool:
    """Returns whether both describe one file. On Windows, devices and pipes all have the inode 0."""
    return one.st_ino != 0 and os.path.samestat(one, other)


def _sync(stream: IO[bytes]) -> None:
    """Flushes a stream, and waits for the disk if it is a regular file."""
    stream.flush()
    try:
        descriptor = stream.fileno()
    except (io.UnsupportedOperation, AttributeError):
        return
    if stat.S_ISREG(os.fstat(descriptor).st_mode):
        os.fsync(descriptor)


def sync_folder(folder: Path) -> None:
    """Writes a folder to the disk, since only then does a new name in it survive a power failure."""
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
    """The output files of a run, for use in a `with` block. None of them may be one of the `inputs`.

    Each file is written beside its target. All are renamed at the end, and only if all went well.
    """

    def __init__(self, inputs: Iterable[object] = ()) -> None:
        self._inputs = [Path(path) for path in inputs if isinstance(path, str | os.PathLike) and path != "-"]
        self._files: list[_DirectOutput] = []
        self._streams: list[IO[bytes]] = []
        self._is_published = False

    def open(self, target: Path | IO[bytes]) -> Sink:
        """Returns a sink that writes to a file, compressed if its name ends in `.gz`, or to an open stream."""
        if not isinstance(target, Path):
            self._streams.append(target)
            return Sink(_stream_name(target), target, is_windows_pipe=windows.is_pipe(target))
        try:
            if any(_is_same_file(target, path) for path in self._inputs):
                raise Error(f"{target} is also an input; write to another file")
            if any(_is_same_file(target, file.path) for file in self._files):
                raise Error(f"{target} is named for two outputs")
            self._files.append(_open_output(target))
        except OSError as error:
            raise _write_error(target, error) from None
        return self._files[-1].sink

    def publish(self) -> None:
        """Puts all files in place and onto the disk. If one fails, those before it are rolled back."""
        if self._is_published:
            return
        for stream in self._streams:
            with _errors_named(_stream_name(stream), is_windows_pipe=windows.is_pipe(stream)):
                _sync(stream)
        for file in self._files:
            with _errors_named(file.path):
                file.finish()
        try:
            for file in reversed(self._files):
                with _errors_named(file.path):
                    file.publish()
        except BaseException:
            for file in self._files:
                file.roll_back()
            raise
        self._is_published = True

    def may_have_been_seen(self) -> bool:
        """Returns whether another program could have read any output, even for a moment."""
        return bool(self._streams) or any(file.is_visible() for file in self._files)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        try:
            if error is None:
                self.publish()
        finally:
            for file in self._files:
                file.clean_up()


def _stream_name(stream: IO[bytes]) -> object:
    return getattr(stream, "name", "the output")


def _is_same_file(one: Path, other: Path) -> bool:
    """Returns whether both paths lead to one regular file, which need not exist yet. A device may be named twice."""
    if one.exists() and other.exists():
        # Some network drives give no inodes, and then only the path can tell.
        return one.is_file() and (is_same_inode(one.stat(), other.stat()) or one.resolve() == other.resolve())
    return one.resolve() == other.resolve()
