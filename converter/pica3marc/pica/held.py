"""Records that a script holds in memory, as frames, so that they can wait on disk like any others."""

import json

from ..model import Field, Record
from .frames import Frame

NOTATION = "held"


def frame_of(record: Record) -> Frame:
    fields = [(f.tag, f.occurrence, f.pica3, f.subfields, f.line, f.expansion, f.typed) for f in record]
    return Frame(NOTATION, json.dumps(fields), record.file, record.line)


def fields_of(frame: Frame) -> list[Field]:
    fields = []
    for tag, occurrence, pica3, pairs, line, expansion, typed in json.loads(frame.text):
        fields.append(
            Field(tag, occurrence, pica3, tuple(map(tuple, pairs)), line, tuple(map(tuple, expansion)), typed)
        )
    return fields
