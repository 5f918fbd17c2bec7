"""Completes the title (4000) of the set that stays from that of a set that goes."""

from pica3marc.links.resolver import script_of
from pica3marc_mappings.dnb.titles import title_proper
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield

from .comparing import comparable_text
from .script_pairs import Pair, prefix_of, without_prefix

# These open the parts of a title, in this order: title proper, other title information, parallel titles,
# responsibility, and responsibility as the volumes cite it. A `$d` after a parallel title belongs to that.
_OPENING_CODES = ("a", "d", "f", "h", "q")


def complete_title(own: Pair, other: Pair) -> None:
    """Where both have one title proper, the parts that only the other has come over."""
    for field in other.fields:
        title = own.in_script(script_of(field))
        if title and _proper(title) == _proper(field):
            own_parts, other_parts = _parts(title), _parts(field)
            parts = (own_parts.get(code) or other_parts.get(code, []) for code in _OPENING_CODES)
            title.subfields = (*prefix_of(title), *(subfield for part in parts for subfield in part))


def _proper(title: Field) -> list[str]:
    return [comparable_text(value) for _, value in title_proper(title)]


def _parts(title: Field) -> dict[str, list[Subfield]]:
    parts: dict[str, list[Subfield]] = {}
    current = _OPENING_CODES[0]
    for code, value in without_prefix(title):
        if code in _OPENING_CODES[_OPENING_CODES.index(current) :]:
            current = code
        parts.setdefault(current, []).append((code, value))
    return parts
