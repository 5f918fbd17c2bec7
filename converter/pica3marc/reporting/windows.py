"""Handles what is special about files on Windows: reserved names, locked files, and its error codes."""

import os
import re
import stat
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from .findings import Error

IS_WINDOWS = os.name == "nt"
PAUSES_BEFORE_RETRIES = (0.05, 0.1, 0.2, 0.4, 0.8)
"""In seconds. A virus scanner or the search index holds a new file for a moment."""

_LONGEST_PATH = 259
_ACCESS_DENIED = 5
_SHARING_VIOLATION = 32
_LOCK_VIOLATION = 33
_FOLDER_NOT_EMPTY = 145
_CODES_OF_A_HELD_FILE = (_ACCESS_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION, _FOLDER_NOT_EMPTY)

# Windows takes "aux.mrc" for the device AUX too.
_NAME_OF_A_DEVICE = re.compile(r"(?P<device>CON|PRN|AUX|NUL|(?:COM|LPT)[1-9¹²³]) *(?:\..*)?", re.IGNORECASE)
_RESERVED_CHARACTER = re.compile(r'[<>:"|?*]')


def _error_code(error: OSError) -> int | None:
    """Returns the number that Windows has for an error, or None on other systems."""
    return getattr(error, "winerror", None)


def retry_while_held(action: Callable[[], object]) -> None:
    """Renames or removes a file, and tries again for a moment while another program has it open."""
    for pause in PAUSES_BEFORE_RETRIES:
        try:
            action()
            return
        except OSError as error:
            if _error_code(error) not in _CODES_OF_A_HELD_FILE:
                raise
        time.sleep(pause)
    action()


def refuse_held_file(path: Path) -> None:
    """Raises `OSError` if another program has the file open, so that Windows would not let it be replaced."""
    if not IS_WINDOWS:
        return
    try:
        # Renaming a file to its own name changes nothing, but needs the same right as replacing it.
        retry_while_held(lambda: path.replace(path))
    except OSError as error:
        if _error_code(error) == _SHARING_VIOLATION:
            raise


def refuse_reserved_name(path: Path) -> None:
    """Raises `Error` if Windows cannot give this name to a file. The data would go to a device, or be hidden."""
    if not IS_WINDOWS:
        return
    if character := _RESERVED_CHARACTER.search(path.name):
        raise Error(f"{path}: Windows allows no {character[0]} in the name of a file; choose another name")
    if name := _NAME_OF_A_DEVICE.fullmatch(path.name):
        raise Error(f"{path}: Windows keeps the name {name['device'].upper()} for a device; choose another name")


def is_device(path: Path) -> bool:
    """Returns whether the path is one of the two devices that a user of Windows may want as an output."""
    return IS_WINDOWS and path.name.upper() in ("NUL", "CON")


def is_pipe(stream: IO[Any] | None) -> bool:
    """Returns whether this is Windows, and the stream is a pipe."""
    if not IS_WINDOWS or stream is None:
        return False
    try:
        return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError, AttributeError):  # A script's stream need not have a descriptor.
        return False


def has_hidden_attribute(path: Path) -> bool:
    """Returns whether Windows hides this file, as it hides `desktop.ini` and `Thumbs.db`."""
    return IS_WINDOWS and bool(getattr(path.lstat(), "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)


def describe_error(error: OSError) -> str:
    """Returns the cause of an error in words, with advice where the words of Windows do not help."""
    cause = str(error.strerror or error)
    if _error_code(error) in (_SHARING_VIOLATION, _LOCK_VIOLATION):
        return "another program has it open, such as Excel; close it there"
    if _error_code(error) == _ACCESS_DENIED:
        return f"{cause.rstrip('.')}; another program may have it open, such as Excel"
    if IS_WINDOWS and isinstance(error.filename, str) and len(str(Path(error.filename).absolute())) > _LONGEST_PATH:
        return f"{cause.rstrip('.')}; the path may be too long for Windows, so try a folder with a shorter one"
    return cause
