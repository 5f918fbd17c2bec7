"""The GND as people can get it: in MARC 21 and in PICA3.

Each record is cut down to what a title needs of it and put into PICA+, so that later stages know one form.
"""

from collections.abc import Iterator
from functools import partial

from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input
from pica3marc_mappings.tables.dialect import Dialect

from . import from_marc, from_pica3, marc_files

__all__ = ["context_frames"]


def context_frames(context: Input, dialect: Dialect) -> Iterator[Frame]:
    """The frames of `--context`, which may hold authority records in any of their forms."""
    context.other_reader = partial(_marc_frames, dialect.isil)
    return map(from_pica3.rewritten, context.frames(dialect))


def _marc_frames(isil: str, head: bytes, chunks: Iterator[bytes], file: str) -> Iterator[Frame] | None:
    records = marc_files.authority_records(head, chunks, file)
    return None if records is None else (from_marc.frame_of(record, isil, file) for record in records)
