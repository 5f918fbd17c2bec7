"""Tells whether two fields say the same. Values are compared whole: `2. Aufl.` is not `12. Aufl.`."""

import unicodedata
from collections.abc import Iterable, Sequence

from pica3marc.links.resolver import script_of
from pica3marc_mappings.dnb import authorities
from pica3marc_mappings.grammar.script_prefix import SCRIPT
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield, expand_tags

from .script_pairs import without_prefix

FieldContent = tuple[Subfield, ...]

# By PICA+ tag, which a whole range of PICA3 tags shares.
_PERSON_TAG = "028"
_BODY_TAG = "029"
# In a field group, the last digit of the PICA3 tag gives the role.
_PERSONS_IN_GROUPS = frozenset(expand_tags("45X1 45X2 46X1 46X2"))
_BODIES_IN_GROUPS = frozenset(expand_tags("45X3 45X4 46X3 46X4"))
_NAME_PART_CODES = frozenset("5abcdlx")


def comparable_text(text: str) -> str:
    """Returns a text in lower case and NFC, with single blanks and no filing marks."""
    return " ".join(unicodedata.normalize("NFC", without_filing_marks(text)).casefold().split())


def field_content(field: Field) -> FieldContent:
    """Returns what a field says and in which script, whatever its tag, pair number, Unicode form or expansion."""
    values = [(code, comparable_text(value)) for code, value in without_prefix(field) if code != EXPANSION]
    return tuple(sorted([*values, (SCRIPT, script_of(field))]))


def block_content(block: Sequence[Field]) -> tuple[FieldContent, ...]:
    """Returns what a block says, whatever its slot and the order of its fields."""
    fields = sorted(block, key=lambda field: (field.pica3, script_of(field)))
    return tuple(map(field_content, fields))


def is_contained(field: Field, others: Iterable[Field]) -> bool:
    """Returns whether one of the other fields has every value of this one."""
    return any(_contains(other, field) for other in others)


def _contains(other: Field, field: Field) -> bool:
    missing = set(field_content(field)) - set(field_content(other))
    if missing and other.link and is_name(field) and is_same_name(other, field):
        # A link says what the typed name says.
        return all(code in _NAME_PART_CODES for code, _ in missing)
    return not missing


def is_name(field: Field) -> bool:
    """Returns whether a field names a person or a corporate body."""
    return is_person(field) or field.tag.startswith(_BODY_TAG) or field.pica3 in _BODIES_IN_GROUPS


def is_person(field: Field) -> bool:
    return field.tag.startswith(_PERSON_TAG) or field.pica3 in _PERSONS_IN_GROUPS


def is_same_name(first: Field, second: Field) -> bool:
    """Returns whether two fields name one person or body. Of two links only the IDNs count, as namesakes are common."""
    if first.link and second.link:
        return first.link == second.link
    name = _name_text(first)
    return name == _name_text(second) and name != ""


def name_key(field: Field) -> str:
    """Returns what identifies a person or body: the IDN, or else the name."""
    return field.link or _name_text(field)


def _name_text(field: Field) -> str:
    """Returns the name in a field or in its expansion as comparable text, without dates."""
    authority_kind = "p" if is_person(field) else "b"
    heading = authorities.heading_of(field, authority_kind)
    return comparable_text(one_line(heading._replace(dates="")))


def is_same_series(first: Sequence[Field], second: Sequence[Field]) -> bool:
    """Returns whether two blocks name one series: by the IDN if both have a link, or else by the title."""
    both_have_links = any(field.link for field in first) and any(field.link for field in second)
    codes = (LINK,) if both_have_links else ("a", EXPANSION)
    return bool(_comparable_values(first, codes) & _comparable_values(second, codes))


def _comparable_values(block: Sequence[Field], codes: Sequence[str]) -> set[str]:
    return {comparable_text(value) for field in block for code, value in field if code in codes}
