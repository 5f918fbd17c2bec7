"""Converts PICA3 and PICA+ records of DNB, ZDB and K10plus to MARC 21.

The names in `__all__` are the library, and they keep working from release to release. The rest is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Error",
    "Field",
    "Finding",
    "Record",
    "check",
    "convert",
    "fetch",
    "migrate",
    "parse",
    "read",
    "to_marc",
    "to_pica3",
    "write",
]

if TYPE_CHECKING:
    from pica3marc_mappings.model.record import Field, Record

    from . import migrate
    from .api import check, convert, fetch, parse, read, to_marc, to_pica3, write
    from .reporting.findings import Error, Finding

    __version__: str
else:
    # Loaded on first use, so that the command line starts with only what one command needs.
    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name == "migrate":
            return import_module(".migrate", __name__)
        globals()[name] = getattr(import_module(".api", __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
