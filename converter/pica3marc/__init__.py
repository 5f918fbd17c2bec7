"""Converts PICA3 and PICA+ records of DNB and ZDB to MARC 21.

The names in `__all__` are the library, and they keep working from release to release. The rest is private.
"""

from . import migrate
from .api import check, convert, parse, read, to_marc, write
from .findings import Error, Finding
from .model import Field, Record

__all__ = [
    "Error",
    "Field",
    "Finding",
    "Record",
    "check",
    "convert",
    "migrate",
    "parse",
    "read",
    "to_marc",
    "write",
]
