"""Whether two fields say the same. Values are compared whole: `2. Aufl.` is not `12. Aufl.`."""

import unicodedata
from collections.abc import Iterable, Sequence

from pica3marc.links.resolver import script_of
from pica3marc_mappings.dnb import authorities
from pica3marc_mappings.grammar.script_prefix import SCRIPT
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield

from .script_pairs import without_prefix

Content = tuple[Subfield, ...]

# By PICA+ tag, which a whole run of PICA3 tags shares.
_PERSONS = ("028", "070B", "070C")
_BODIES = ("029", "070D", "070E")
_NAME_PARTS = frozenset("5abcdlx")


def comparable_text(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", without_filing_marks(text)).casefold().split())


def content(field: Field) -> Content:
    """What a field says and in which script, whatever its tag, pair number, Unicode form or expansion."""
    values = [(code, comparable_text(value)) for code, value in without_prefix(field) if code != EXPANSION]
    return tuple(sorted([*values, (SCRIPT, script_of(field))]))


def block_content(block: Sequence[Field]) -> tuple[Content, ...]:
    return tuple(content(field) for field in sorted(block, key=lambda field: (field.pica3, script_of(field))))


def is_held(field: Field, by: Iterable[Field]) -> bool:
    """One of the other fields has every value of this one."""
    return any(_holds(other, field) for other in by)


def _holds(other: Field, field: Field) -> bool:
    missing = set(content(field)) - set(content(other))
    if missing and other.link and is_name(field) and is_same_name(other, field):
        # A link says what the typed name says.
        return all(code in _NAME_PARTS for code, _ in missing)
    return not missing


def is_name(field: Field) -> bool:
    return field.tag.startswith(_PERSONS + _BODIES)


def is_same_name(first: Field, second: Field) -> bool:
    """Two links name the same person or body only by their IDN, since namesakes are common."""
    if first.link and second.link:
        return first.link == second.link
    return _spelled_name(first) == _spelled_name(second) != ""


def name_key(field: Field) -> str:
    return field.link or _spelled_name(field)


def _spelled_name(field: Field) -> str:
    heading = authorities.heading_of(field, "p" if field.tag.startswith(_PERSONS) else "b")
    return comparable_text(one_line(heading._replace(dates="")))


def is_same_series(first: Sequence[Field], second: Sequence[Field]) -> bool:
    """Each is a series link with its printed form, or one of the two."""
    codes = (LINK,) if all(any(field.link for field in block) for block in (first, second)) else ("a", EXPANSION)

    def names(block: Sequence[Field]) -> set[str]:
        return {comparable_text(value) for field in block for code, value in field if code in codes}

    return not names(first).isdisjoint(names(second))
