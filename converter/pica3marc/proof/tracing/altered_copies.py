"""Makes copies of PICA data that have the same shape, but other letters and digits."""

import re
from collections.abc import Iterable

from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.model.expansion_parts import TRANSLATED, ExpansionPart
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import IDN_TAG, TYPE_TAG, Field, Record
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.dialect import Linking

RecordOrHeading = Record | Heading
"""What a link leads to: a title record, or the heading of an authority record."""

# The marks that give the text of an expansion its structure: $a, --Abvz--, [Tp1], [[, ]], "ID: gnd/" and %%.
_EXPANSION_MARKS = re.compile(r"(\$.|--\s?\w+\s?--|\[T\w+\]|\[\[|\]\]|ID: gnd/|%%)")
_UNALTERED_EXPANSION_PARTS = (None, ExpansionPart.BOOKKEEPING, *TRANSLATED)
_WRAPS_AROUND = {"9": "0", "z": "a", "Z": "A"}


def _next_character(character: str) -> str:
    """Returns the next letter or digit. Any other character is returned as it is."""
    if not character.isalnum():
        return character
    following = _WRAPS_AROUND.get(character) or chr(ord(character) + 1)
    return following if following.isalnum() else "x"


def _shift_characters(text: str) -> str:
    return "".join(map(_next_character, text))


def _alter_text(text: str) -> str:
    """Returns another text of the same shape: `Bd. 19` gives `Ce. 20`. Mere punctuation gets a letter added."""
    shifted = _shift_characters(text)
    if text and shifted == text:
        return f"{text}x"
    return shifted


def _alter_expansion_text(text: str) -> str:
    """Alters the text between the marks: `--Abvz--: Flut` gives `--Abvz--: Gmvu`."""
    segments = _EXPANSION_MARKS.split(text)  # Text, mark, text, mark, ..., text.
    segments[::2] = [_shift_characters(segment) for segment in segments[::2]]
    return "".join(segments)


def _alter_subfields(subfields: Iterable[Subfield], kept_codes: str = "") -> tuple[Subfield, ...]:
    return tuple((code, value if code in kept_codes else _alter_text(value)) for code, value in subfields)


def _copy_field(field: Field, subfields: Iterable[Subfield], expansion: Iterable[Subfield]) -> Field:
    # `typed` is copied too, since it decides where an item starts.
    return Field(field.tag, field.occurrence, field.pica3, tuple(subfields), field.line, tuple(expansion), field.typed)


def alter_expansion(field: Field, linking: Linking) -> Field:
    """Returns a copy of a link in which only the expansion is altered. Any other field is returned as it is."""
    if not field.link:
        return field
    # PICA3 has an expansion as the text of one subfield, and a dump has it as subfields of its own.
    subfields = [(code, _alter_expansion_text(value) if code == EXPANSION else value) for code, value in field]
    parts = linking.parts_of(field) if field.expansion else ()
    expansion = [
        (code, value if part in _UNALTERED_EXPANSION_PARTS else _alter_text(value))
        for (code, value), part in zip(field.expansion, parts, strict=True)
    ]
    return _copy_field(field, subfields, expansion)


def alter_field(field: Field, linking: Linking, *, keeps_link: bool = False) -> Field:
    """Returns a copy of a field with its values altered. With `keeps_link`, it links to the same record."""
    field = alter_expansion(field, linking)
    kept_codes = ""
    if field.link:
        kept_codes = EXPANSION + LINK if keeps_link else EXPANSION
    # The script prefix stays, since without it the field's twin in the other script would change too.
    prefix_length = script_prefix.prefix_length(field.subfields)
    prefix = field.subfields[:prefix_length]
    values = _alter_subfields(field.subfields[prefix_length:], kept_codes)
    return _copy_field(field, [*prefix, *values], field.expansion)


def is_idn_or_type(field: Field) -> bool:
    return field.tag in (IDN_TAG, TYPE_TAG)


def alter_target(target: RecordOrHeading, linking: Linking) -> RecordOrHeading:
    """Returns a copy of a linked record with all values altered, but with the same IDN, type and parents."""
    if isinstance(target, Record):
        parent_tags = linking.parent_tags
        return target.with_fields(
            field if is_idn_or_type(field) else alter_field(field, linking, keeps_link=field.pica3 in parent_tags)
            for field in target
        )
    return target._replace(
        name=_alter_subfields(target.name),
        work=_alter_subfields(target.work),
        gnd=_alter_text(target.gnd),
        dates=_alter_text(target.dates),
    )
