"""Reads GND records in the forms in which people can get them: MARC 21 and PICA3.

Each record is cut down to what a title needs of it and put into PICA+, so that later stages know one form.
`marc_files` reads MARC, `from_marc` and `from_pica3` choose the fields, and `short_record` writes them.
"""

from collections.abc import Iterator
from functools import partial

from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input
from pica3marc_mappings.tables.dialect import Dialect

from . import from_marc, from_pica3, marc_files

__all__ = ["context_frames"]


def context_frames(context: Input, dialect: Dialect) -> Iterator[Frame]:
    """Returns the frames of `--context`, which may hold authority records in any of their forms."""
    context.other_reader = partial(_marc_frames, dialect.isil)
    return map(from_pica3.convert_if_authority, context.frames(dialect))


def _marc_frames(isil: str, head: bytes, chunks: Iterator[bytes], file: str) -> Iterator[Frame] | None:
    """Returns the frames of a file of MARC authority records, or None for any other file."""
    records = marc_files.read_authority_records(head, chunks, file)
    if records is None:
        return None
    return (from_marc.frame_of(record, isil, file) for record in records)
