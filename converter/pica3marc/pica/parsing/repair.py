"""Repairs the codes and identifiers of parsed fields, in one place for all notations."""

import re
from collections.abc import Iterable

from pica3marc.pica.frames import Note
from pica3marc.pica.pasting import with_plain_expansion, with_plain_filing_mark
from pica3marc_mappings.model.record import IDN_TAG, TYPE_TAG, Field
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.shared.characters import LOOKALIKE, with_plain_characters
from pica3marc_mappings.shared.check_digits import is_idn
from pica3marc_mappings.shared.fixed_forms import holds_a_code

# A code or number such as `978-3-00` or `DE-101`, but no web address, in which an unusual dash may be meant.
_CODE = re.compile(r"(?!.*://)[\w./:-]*", re.ASCII)
_IDN_LENGTH = 9
_LENGTHS_WITH_LOST_ZEROS = (7, 8)
"""An IDN may have lost one or two leading zeros. With more of them gone, too many other numbers would pass for one."""


def repair_fields(fields: list[Field], text: str, tags_of_links: frozenset[str], notes: list[Note]) -> None:
    """Undoes, in the list, what editors and spreadsheets do to values. `text` is what the fields were read from."""
    if _is_padded(fields):
        _strip_values(fields)
    if not text.isascii() and _has_lookalikes(fields):
        _replace_lookalikes(fields)
    _restore_leading_zeros(fields, tags_of_links, notes)


def _is_padded(fields: list[Field]) -> bool:
    """Tells whether all values are set off by blanks. A value may start with one, but a type or IDN never does."""
    for field in fields:
        if field.tag in (TYPE_TAG, IDN_TAG):
            return field.get("0").startswith(" ")
    return False


def _strip_values(fields: list[Field]) -> None:
    for position, field in enumerate(fields):
        field.expansion = _without_padding(field.expansion)
        fields[position] = field.with_subfields(_without_padding(field.subfields))


def _without_padding(subfields: Iterable[Subfield]) -> tuple[Subfield, ...]:
    return tuple((code, value.strip(" ")) for code, value in subfields)


def _has_lookalikes(fields: list[Field]) -> bool:
    values_beyond_ascii = [value for field in fields for _, value in field.subfields if not value.isascii()]
    return any(map(LOOKALIKE.search, values_beyond_ascii))


def _replace_lookalikes(fields: list[Field]) -> None:
    """Replaces typographic dashes, blanks and the like where they stand for a code or a control character."""
    for position, field in enumerate(fields):
        subfields = tuple((code, _without_lookalikes(field.tag, code, value)) for code, value in field)
        if subfields != field.subfields:
            fields[position] = field.with_subfields(subfields)


def _without_lookalikes(tag: str, code: str, value: str) -> str:
    if value.isascii():
        return value
    if holds_a_code(tag, code):
        plain_value = with_plain_characters(value).strip(" ")
        if _CODE.fullmatch(plain_value):
            return plain_value
    return with_plain_expansion(value) if code == EXPANSION else with_plain_filing_mark(value)


def _restore_leading_zeros(fields: list[Field], tags_of_links: frozenset[str], notes: list[Note]) -> None:
    """Fills up the record's IDN, and those of its links, where they are a little too short."""
    for position, field in enumerate(fields):
        if field.tag not in tags_of_links and field.tag != IDN_TAG:
            continue
        for code, value in field.subfields:
            if len(value) in _LENGTHS_WITH_LOST_ZEROS and (code == LINK or field.tag == IDN_TAG):
                fields[position] = _with_leading_zeros(fields[position], (code, value), notes)


def _with_leading_zeros(field: Field, short: Subfield, notes: list[Note]) -> Field:
    """Returns the field with zeros before the short value, if that gives an IDN with the right check digit."""
    code, value = short
    idn = value.zfill(_IDN_LENGTH)
    if not is_idn(idn):
        return field
    message = f"{value} is read as {idn}: it has lost a leading zero, as the check digit confirms"
    notes.append(("value-repaired", "warning", field.line, message))
    return field.with_subfields((code, idn) if subfield == short else subfield for subfield in field)
