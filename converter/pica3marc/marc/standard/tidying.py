"""What holds for every field. Most of it is done to the record as one text, which is many times faster."""

import re

from pica3marc.marc.packed_record import END, SUBFIELD, VALUE, PackedRecord, pack_record
from pica3marc_mappings.model.filing import NON_SORT_BEGIN, NON_SORT_END
from pica3marc_mappings.tables.rules import MarcField

from .filing import BLANK_AFTER_ELISION
from .title import Title

# A title that a note quotes may have kept its filing mark. Elsewhere the sign is text, as in a user name.
_FILING_MARK = re.compile(r"(?:(?<=\[)|(?<=\b(?:Der|Die|Das|The|Ein|Les) )|(?<=\b(?:Le|La|An) )|(?<=\bEine ))@(?=\w)")
_LEFT_UNTRIMMED = (f"{VALUE} ", f" {SUBFIELD}", f" {END}", VALUE + SUBFIELD, VALUE + END)
_BLANKS = " \t\r\n"
_ITEM_FIELDS = ("852", "866", "952")


def trimmed(field: MarcField, title: Title) -> MarcField:
    """For the steps that look at the ends of values. All other fields are trimmed when the record is finished."""
    for _, value in field.subfields:
        if not value or value[0] in _BLANKS or value[-1] in _BLANKS:
            subfields = [(code, text) for code, value in field.subfields if (text := value.strip(_BLANKS))]
            return MarcField(field.tag, field.indicators, subfields)
    return field


def tidied(record: PackedRecord) -> PackedRecord:
    if NON_SORT_END in record.text or NON_SORT_BEGIN in record.text:
        text = BLANK_AFTER_ELISION.sub(NON_SORT_END, record.text).replace(NON_SORT_BEGIN, "").replace(NON_SORT_END, "")
        record = record._replace(text=text)
        if any(place in text for place in _LEFT_UNTRIMMED):
            record, _ = pack_record(record.fields())
    if " @" in record.text or "[@" in record.text:
        record = record._replace(text=_FILING_MARK.sub("", record.text))
    bodies = record.text.split(END)
    return record if len(set(bodies)) == len(bodies) else _without_repeats(record, bodies)


def _without_repeats(record: PackedRecord, bodies: list[str]) -> PackedRecord:
    """DNB gives a subject once for each chain that it is in. Two equal items are still two."""
    fields = zip(record.tags, record.indicators, bodies, strict=False)
    kept = {place if field[0] in _ITEM_FIELDS else field: field for place, field in enumerate(fields)}
    tags, indicators, texts = zip(*kept.values(), strict=True)
    return PackedRecord(record.controls, list(tags), list(indicators), END.join([*texts, ""]))
