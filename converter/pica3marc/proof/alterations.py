"""Copies of PICA data with other letters and digits in the same shape, to see which MARC follows suit."""

import re
from collections.abc import Iterable

from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.model.expansion_parts import TRANSLATED, ExpansionPart
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import IDN_TAG, TYPE_TAG, Field, Record
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.dialect import Linking

Target = Record | Heading
"""What a link leads to."""

# The marks that give an expansion its structure, in PICA3 and in a dump.
_MARKS = re.compile(r"(\$.|--\s?\w+\s?--|\[T\w+\]|\[\[|\]\]|ID: gnd/|%%)")
_STRUCTURE = (None, ExpansionPart.BOOKKEEPING, *TRANSLATED)
_WRAPS_AROUND = {"9": "0", "z": "a", "Z": "A"}


def _shifted(character: str) -> str:
    if not character.isalnum():
        return character
    following = _WRAPS_AROUND.get(character) or chr(ord(character) + 1)
    return following if following.isalnum() else "x"


def altered(text: str) -> str:
    """`Bd. 19` gives `Ce. 20`. A text with no letter and no digit gets a letter."""
    other = "".join(map(_shifted, text))
    return other if other != text or not text else f"{text}x"


def _altered_text_of_expansion(text: str) -> str:
    pieces = _MARKS.split(text)
    return "".join(piece if place % 2 else "".join(map(_shifted, piece)) for place, piece in enumerate(pieces))


def _like(field: Field, subfields: Iterable[Subfield], expansion: Iterable[Subfield]) -> Field:
    # Whether a field was typed decides where an item starts.
    return Field(field.tag, field.occurrence, field.pica3, tuple(subfields), field.line, tuple(expansion), field.typed)


def with_other_expansion(field: Field, linking: Linking) -> Field:
    if not field.link:
        return field
    parts = linking.parts_of(field) if field.expansion else ()
    return _like(
        field,
        ((code, _altered_text_of_expansion(value) if code == EXPANSION else value) for code, value in field),
        (
            (code, value if part in _STRUCTURE else altered(value))
            for (code, value), part in zip(field.expansion, parts, strict=True)
        ),
    )


def with_other_values(field: Field, linking: Linking, *, keeps_link: bool = False) -> Field:
    """The script prefix stays, since without it the field's twin would change too."""
    field = with_other_expansion(field, linking)
    kept = (EXPANSION + (LINK if keeps_link else "")) if field.link else ""
    length = script_prefix.prefix_length(field.subfields)
    others = [(code, value if code in kept else altered(value)) for code, value in field.subfields[length:]]
    return _like(field, [*field.subfields[:length], *others], field.expansion)


def is_identity(field: Field) -> bool:
    return field.tag in (IDN_TAG, TYPE_TAG)


def other_of(target: Target, linking: Linking) -> Target:
    """The same record in the same place of its hierarchy, but saying other things."""
    if isinstance(target, Record):
        upwards = linking.parent_tags
        return target.with_fields(
            field if is_identity(field) else with_other_values(field, linking, keeps_link=field.pica3 in upwards)
            for field in target
        )
    return target._replace(
        name=tuple((code, altered(value)) for code, value in target.name),
        work=tuple((code, altered(value)) for code, value in target.work),
        gnd=altered(target.gnd),
        dates=altered(target.dates),
    )
