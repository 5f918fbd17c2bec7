"""Mends the codes and identifiers of parsed fields, in one place for all notations."""

import re
from collections.abc import Iterable

from pica3marc.pica.frames import Note
from pica3marc.pica.pasting import with_plain_expansion, with_plain_filing_mark
from pica3marc_mappings.model.record import IDN_TAG, TYPE_TAG, Field
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.shared.characters import LOOKALIKE, with_plain_characters
from pica3marc_mappings.shared.check_digits import is_idn
from pica3marc_mappings.shared.fixed_forms import holds_a_code

_CODE = re.compile(r"(?!.*://)[\w./:-]*", re.ASCII)  # A dash in a web address may be meant.
_IDN_LENGTH = 9
_LOST_ZEROS = (1, 2)
"""With more of them gone, too many other numbers would pass for an IDN."""


def mend(fields: list[Field], text: str, tags_of_links: frozenset[str], notes: list[Note]) -> None:
    """Changes the list. `text` is what the fields were read from."""
    if _is_padded(fields):
        for position, field in enumerate(fields):
            field.expansion = _stripped(field.expansion)
            fields[position] = field.with_subfields(_stripped(field.subfields))
    if not text.isascii() and LOOKALIKE.search(text):
        for position, field in enumerate(fields):
            if (subfields := _with_plain_codes(field)) != field.subfields:
                fields[position] = field.with_subfields(subfields)
    for position, field in enumerate(fields):
        if field.tag in tags_of_links or field.tag == IDN_TAG:
            for code, value in field.subfields:
                if (code == LINK or field.tag == IDN_TAG) and _IDN_LENGTH - len(value) in _LOST_ZEROS:
                    fields[position] = _with_leading_zeros(fields[position], (code, value), notes)


def _is_padded(fields: list[Field]) -> bool:
    """A value may start with a blank, but a record type or IDN never does: then all values are set off so."""
    for field in fields:
        if field.tag in (TYPE_TAG, IDN_TAG):
            return field.get("0").startswith(" ")
    return False


def _stripped(subfields: Iterable[Subfield]) -> tuple[Subfield, ...]:
    return tuple((code, value.strip(" ")) for code, value in subfields)


def _with_plain_codes(field: Field) -> tuple[Subfield, ...]:
    return tuple((code, value if value.isascii() else _plain(field.tag, code, value)) for code, value in field)


def _plain(tag: str, code: str, value: str) -> str:
    if holds_a_code(tag, code) and _CODE.fullmatch(bare := with_plain_characters(value).strip(" ")):
        return bare
    return with_plain_expansion(value) if code == EXPANSION else with_plain_filing_mark(value)


def _with_leading_zeros(field: Field, subfield: Subfield, notes: list[Note]) -> Field:
    code, value = subfield
    if not is_idn(idn := value.zfill(_IDN_LENGTH)):
        return field
    message = f"{value} is read as {idn}: it has lost a leading zero, as the check digit confirms"
    notes.append(("value-repaired", "warning", field.line, message))
    return field.with_subfields((code, idn) if pair == subfield else pair for pair in field)
