"""A finished MARC record: trimmed, normalised, safe for every format, and held as one text.

Checking, normalising and escaping one text is several times faster than doing so for each subfield.
"""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

from pica3marc_mappings.tables.rules import MarcField, control_field

UnicodeForm = Literal["NFC", "NFD"]

SUBFIELD = "\x1f"
VALUE = "\x1d"
END = "\x1e"

# ISO 2709's delimiters, line ends and tabs, all other controls but the two non-sort marks, and what XML 1.0 forbids.
_FORBIDDEN = re.compile("[\x00-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\ud800-\udfff\ufffe\uffff]")
_HIGH_CONTROL = re.compile(b"\xc2[\x80-\x97\x99-\x9b\x9d-\x9f]")
# K10plus exports the terms of an ISBN that has no binding with this sign before them, blank and all.
_PRICE_ALONE = " : "
_ALL_BUT_CONTROL_BYTES = bytes(byte for byte in range(0x20, 0x100) if byte != 0x7F)


class PackedRecord(NamedTuple):
    controls: list[tuple[str, str]]
    """Tag and data of the leader and the control fields."""
    tags: list[str]
    indicators: list[str]
    text: str
    """For each data field: `SUBFIELD code VALUE value` for each subfield, then `END`."""

    def fields(self) -> list[MarcField]:
        fields = [control_field(tag, data) for tag, data in self.controls]
        for tag, indicators, body in zip(self.tags, self.indicators, self.text.split(END), strict=False):
            fields.append(MarcField(tag, indicators, [(part[0], part[2:]) for part in body.split(SUBFIELD)[1:]]))
        return fields


def pack_record(fields: list[MarcField], form: UnicodeForm | None = None) -> tuple[PackedRecord, list[str]]:
    """The record without empty parts, and the tags in which a forbidden character became a blank."""
    record, is_clean = _joined(fields)
    damaged: list[str] = []
    if not is_clean:
        damaged = list(
            dict.fromkeys(f.tag for f in fields if any(_FORBIDDEN.search(value) for _, value in f.subfields))
        )
        record, _ = _joined(map(_cleaned, fields))
    if form and not record.text.isascii():
        record = record._replace(text=unicodedata.normalize(form, record.text))
    return record, damaged


def _joined(fields: Iterable[MarcField]) -> tuple[PackedRecord, bool]:
    """The record, and whether no value needs trimming or cleaning."""
    controls, tags, all_indicators, bodies = [], [], [], []
    count = 0
    is_clean = True
    for tag, indicators, subfields in fields:
        if not indicators:
            if data := subfields[0][1]:
                controls.append((tag, data))
                is_clean = is_clean and data.isprintable()
            continue
        body = ""
        for code, value in subfields:
            if value:
                body += f"\x1f{code}\x1d{value}"
                count += 1
        if body:
            tags.append(tag)
            bodies.append(body)
            all_indicators.append(indicators)
    text = END.join([*bodies, ""])
    # Each subfield brings two delimiters and each field one. Any further control byte is in a value.
    delimiters = 2 * count + len(tags)
    is_trimmed = not (" \x1f" in text or " \x1e" in text or ("\x1d " in text and _has_leading_blank(text)))
    is_clean = is_clean and is_trimmed and _forbidden_count(text) == delimiters
    return PackedRecord(controls, tags, all_indicators, text), is_clean


def _has_leading_blank(text: str) -> bool:
    return text.count("\x1d ") > text.count(f"q\x1d{_PRICE_ALONE}")


def _trimmed(code: str, value: str) -> str:
    return value.rstrip(" ") if code == "q" and value.startswith(_PRICE_ALONE) else value.strip(" ")


def _forbidden_count(text: str) -> int:
    try:
        data = text.encode()
    except UnicodeEncodeError:
        return -1
    if "\ufffe" in text or "\uffff" in text or _HIGH_CONTROL.search(data):
        return -1
    return len(data.translate(None, _ALL_BUT_CONTROL_BYTES))


def _cleaned(field: MarcField) -> MarcField:
    cleaned = ((code, _FORBIDDEN.sub(" ", value)) for code, value in field.subfields)
    return field._replace(subfields=[(code, _trimmed(code, value) if code else value) for code, value in cleaned])
