"""Removes from every field what the profile does not want: outer blanks, filing marks, and repeats of a field."""

import re

from pica3marc.marc.packed_record import END, SUBFIELD, VALUE, PackedRecord, pack_record
from pica3marc_mappings.model.filing import NON_SORT_BEGIN, NON_SORT_END
from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext
from .filing import BLANK_AFTER_ELISION

# The `@` in `The @flood` or `[@Flut]`: a title that a note quotes may have kept its filing mark. Elsewhere the sign is
# text, as in a user name. The articles are grouped by length, since a look-behind must have a fixed width.
_FILING_MARK = re.compile(r"(?:(?<=\[)|(?<=\b(?:Der|Die|Das|The|Ein|Les) )|(?<=\b(?:Le|La|An) )|(?<=\bEine ))@(?=\w)")
# What shows in a packed record that a value begins or ends with a blank, or is empty.
_SIGNS_OF_UNTRIMMED_VALUE = (f"{VALUE} ", f" {SUBFIELD}", f" {END}", VALUE + SUBFIELD, VALUE + END)
_BLANKS = " \t\r\n"
_ITEM_TAGS = ("852", "866", "952")


def trim_values(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns the field without blanks around its values, and without empty subfields.

    Packing does this to every field in the end. The steps that look at the ends of a value need it earlier.
    """
    trimmed = [(code, value.strip(_BLANKS)) for code, value in field.subfields]
    return field._replace(subfields=[(code, value) for code, value in trimmed if value])


def tidy_record(record: PackedRecord) -> PackedRecord:
    """Returns a record without non-sort characters, filing marks and repeated fields.

    It works on the packed record, since searching one text is many times faster than searching each subfield.
    """
    record = _drop_non_sort_characters(record)
    if " @" in record.text or "[@" in record.text:  # The pattern is slow, and few records have the sign.
        record = record._replace(text=_FILING_MARK.sub("", record.text))
    return _drop_repeated_fields(record)


def _drop_non_sort_characters(record: PackedRecord) -> PackedRecord:
    if NON_SORT_BEGIN not in record.text and NON_SORT_END not in record.text:
        return record
    text = BLANK_AFTER_ELISION.sub(NON_SORT_END, record.text)
    text = text.replace(NON_SORT_BEGIN, "").replace(NON_SORT_END, "")
    record = record._replace(text=text)
    if any(sign in text for sign in _SIGNS_OF_UNTRIMMED_VALUE):
        record, _ = pack_record(record.fields())  # Packing trims the values.
    return record


def _drop_repeated_fields(record: PackedRecord) -> PackedRecord:
    """Returns the record with only the first of several equal fields. Two equal items are still two.

    Such repeats arise since DNB gives a subject once for each chain that it is in.
    """
    seen = set()
    tags = []
    all_indicators = []
    bodies = []
    for field in zip(record.tags, record.indicators, record.text.split(END), strict=False):
        tag, indicators, body = field
        if field in seen and tag not in _ITEM_TAGS:
            continue
        seen.add(field)
        tags.append(tag)
        all_indicators.append(indicators)
        bodies.append(body + END)
    return PackedRecord(record.controls, tags, all_indicators, "".join(bodies))
