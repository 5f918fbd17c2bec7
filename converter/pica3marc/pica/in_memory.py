"""Records that a script holds in memory, as frames, so that they can wait on disk like any others."""

import json
from operator import attrgetter

from pica3marc_mappings.model.record import Field, Record

from .frames import Frame

NOTATION = "in memory"
_ARGUMENTS_OF_A_FIELD = attrgetter("tag", "occurrence", "pica3", "subfields", "line", "expansion", "typed")


def frame_of(record: Record) -> Frame:
    fields = list(map(_ARGUMENTS_OF_A_FIELD, record))
    return Frame(NOTATION, json.dumps(fields), record.file, record.line)


def fields_of(frame: Frame) -> list[Field]:
    fields = []
    for tag, occurrence, pica3, pairs, line, expansion, typed in json.loads(frame.text):
        fields.append(
            Field(tag, occurrence, pica3, tuple(map(tuple, pairs)), line, tuple(map(tuple, expansion)), typed)
        )
    return fields
