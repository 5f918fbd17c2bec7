"""Makes temporary folders and removes temporary files. Whatever cannot be removed is named in a warning."""

import atexit
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from .windows import describe_error, retry_while_held


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """Yields a new folder, and removes it at the end of the block. Its files must be closed by then."""
    folder = Path(tempfile.mkdtemp(prefix="pica3marc-")).absolute()
    remove_folder = partial(_remove, folder, shutil.rmtree)
    atexit.register(remove_folder)  # A script may end in the middle of a generator that holds the block open.
    try:
        yield folder
    finally:
        remove_folder()
        atexit.unregister(remove_folder)


def remove_file(path: Path) -> None:
    """Removes a temporary file, if it exists."""
    _remove(path, Path.unlink)


def _remove(path: Path, remover: Callable[[Path], None]) -> None:
    try:
        if path.exists():
            retry_while_held(lambda: remover(path))
    except FileNotFoundError:
        return
    except OSError as error:
        warn(f"{path} is left behind, since it cannot be removed: {describe_error(error)}")


def warn(message: str) -> None:
    """Logs a warning about a file. It goes to standard error, even with `--quiet`, unless a script sets up logging."""
    import logging  # It takes long to load, and few runs need it.

    logging.getLogger("pica3marc").warning("%s", message)
