"""Completes the title (4000) of the set that stays from that of a set that goes."""

from pica3marc.links.resolver import script_of
from pica3marc_mappings.dnb.titles import title_proper
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield

from .comparing import comparable_text
from .script_pairs import ScriptPair, prefix_of, without_prefix

# These open the parts of a title, in this order: title proper, other title information, parallel titles,
# responsibility, and responsibility as the volumes cite it. A `$d` after a parallel title belongs to that.
_OPENING_CODES = ("a", "d", "f", "h", "q")


def complete_title(own: ScriptPair, other: ScriptPair) -> None:
    """Adds to the `own` title the parts that only the `other` has, in each script where the titles proper agree."""
    for field in other.fields:
        title = own.in_script(script_of(field))
        if title and _comparable_title_proper(title) == _comparable_title_proper(field):
            own_parts = _split_title(title)
            other_parts = _split_title(field)
            subfields = list(prefix_of(title))
            for code in _OPENING_CODES:
                subfields += own_parts.get(code) or other_parts.get(code, [])
            title.subfields = tuple(subfields)


def _comparable_title_proper(title: Field) -> list[str]:
    return [comparable_text(value) for _, value in title_proper(title)]


def _split_title(title: Field) -> dict[str, list[Subfield]]:
    """Returns the subfields of each part of a title, by the code that opens the part."""
    parts: dict[str, list[Subfield]] = {}
    current = _OPENING_CODES[0]
    for code, value in without_prefix(title):
        later_codes = _OPENING_CODES[_OPENING_CODES.index(current) + 1 :]
        if code in later_codes:
            current = code
        parts.setdefault(current, []).append((code, value))
    return parts
