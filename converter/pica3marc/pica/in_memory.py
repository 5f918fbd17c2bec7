"""Turns the records that a script holds in memory into frames and back, so that they can wait on disk like others."""

import json
from collections.abc import Iterable

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

from .frames import Frame

NOTATION = "in memory"


def frame_of(record: Record) -> Frame:
    """Returns a frame whose text holds the record's fields as JSON."""
    fields = [
        (field.tag, field.occurrence, field.pica3, field.subfields, field.line, field.expansion, field.typed)
        for field in record
    ]
    return Frame(NOTATION, json.dumps(fields), record.file, record.line)


def fields_of(frame: Frame) -> list[Field]:
    """Returns the fields that `frame_of` has put into a frame."""
    return [
        Field(tag, occurrence, pica3, _as_tuples(subfields), line, _as_tuples(expansion), typed)
        for tag, occurrence, pica3, subfields, line, expansion, typed in json.loads(frame.text)
    ]


def _as_tuples(subfields: Iterable[list[str]]) -> tuple[Subfield, ...]:
    return tuple((code, value) for code, value in subfields)
