"""Reads the data of a linked record that an offline dump repeats after `$9`.

The tables say what each subfield of such an expansion is. `parts_of` passes that on to the ledger, and `title_of`
rebuilds the fields of a linked title from it.

No document describes them. The codes were read from real dumps, and the capitals for a prefix, an epithet and the
details of a conference follow their pattern.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import LINK, Subfield, expand_tags
from pica3marc_mappings.shared.gnd import kind_in_type
from pica3marc_mappings.tables.dialect import ExpandedField
from pica3marc_mappings.tables.directory import Entry

# An expansion starts with the type of the linked record, under one of these two codes.
OPENS_A_TITLE = "R"
OPENS_A_HEADING = "V"
NUMBER = "7"
"""The code of a number that names its file, as in `gnd/1-2` or `zdb/7001-2`."""
SWB_NUMBER = "3"
LINKS_TO_TITLES = frozenset(expand_tags("0370 1698 4120-4129 4160 4180-4189 4241-4262 8900"))


class TitleSubfield(NamedTuple):
    """What a subfield of an expansion is, and the PICA3 tag and PICA+ code that it has in the linked title."""

    part: ExpansionPart
    tag: str
    code: str


TITLE = {
    OPENS_A_TITLE: TitleSubfield(ExpansionPart.RECORD_TYPE, "0500", "0"),
    NUMBER: TitleSubfield(ExpansionPart.SOURCED_NUMBER, "2110", "0"),
    "5": TitleSubfield(ExpansionPart.FORMER_IDN, "0110", "0"),
    "1": TitleSubfield(ExpansionPart.AUTHORISED_ISSN, "2010", "0"),
    "a": TitleSubfield(ExpansionPart.TITLE, "4000", "a"),
    "p": TitleSubfield(ExpansionPart.IMPRINT, "4030", "p"),
    "n": TitleSubfield(ExpansionPart.IMPRINT, "4030", "n"),
    "h": TitleSubfield(ExpansionPart.DATE, "1100", "a"),
    "i": TitleSubfield(ExpansionPart.LATER_DATES, "1100", "b"),
    "j": TitleSubfield(ExpansionPart.LATER_DATES, "1100", "n"),
}
# Each code within a name, with the code that the GND has for the same thing.
PERSON = {"A": "a", "D": "d", "P": "P", "C": "c", "N": "n", "L": "l", "G": "g"}
BODY_PLACE_OR_TOPIC = {"A": "a", "a": "a", "F": "b", "G": "g", "N": "n", "D": "d", "C": "c", "X": "x", "Z": "z"}
BORN = "E"
DIED = "M"
ENTITY = "w"
CLASS_KINDS = ("k", "e")
"""The kinds of authority record that hold a class of a classification scheme."""

_ANY_HEADING = {
    OPENS_A_HEADING: ExpansionPart.HEADING_TYPE,
    NUMBER: ExpansionPart.SOURCED_NUMBER,
    SWB_NUMBER: ExpansionPart.FORMER_IDN,
    ENTITY: ExpansionPart.BOOKKEEPING,
}
_PARTS_OF_A_PERSON = {
    **_ANY_HEADING,
    **dict.fromkeys(PERSON, ExpansionPart.NAME),
    BORN: ExpansionPart.LIFE_DATES,
    DIED: ExpansionPart.LIFE_DATES,
}
_PARTS_OF_OTHERS = {**_ANY_HEADING, **dict.fromkeys(BODY_PLACE_OR_TOPIC, ExpansionPart.NAME)}
_PARTS_OF_A_CLASS = {
    **_ANY_HEADING,
    OPENS_A_HEADING: ExpansionPart.BOOKKEEPING,
    "a": ExpansionPart.NOTATION,
    "N": ExpansionPart.BOOKKEEPING,
    **dict.fromkeys(("j", "X", "J", "k"), ExpansionPart.CAPTION),
}
# Within a title's expansion, the numbers of its creator count as these parts.
_PART_IN_A_CREATOR = {
    ExpansionPart.SOURCED_NUMBER: ExpansionPart.GND_NUMBER,
    ExpansionPart.FORMER_IDN: ExpansionPart.GND_NUMBER,
}


def expansion_length(entry: Entry, after_link: Sequence[Subfield]) -> int:
    """Returns how many of the subfields after `$9` are the expansion. The field's own subfields come after those."""
    first_code, _ = after_link[0]
    if first_code not in (OPENS_A_TITLE, OPENS_A_HEADING):
        return 0
    own_codes = set(entry.codes_after_link)
    if entry.counter:
        own_codes.add("x")
    if first_code == OPENS_A_TITLE:
        own_codes -= {*TITLE, "A"}
    length = len(after_link)
    while length > 1 and _is_own_subfield(after_link, length - 1, own_codes):
        length -= 1
    return length


def _is_own_subfield(after_link: Sequence[Subfield], position: int, own_codes: set[str]) -> bool:
    """Returns whether a subfield belongs to the field itself, and not to the expansion. Both have `$A` and `$k`."""
    code, value = after_link[position]
    if code not in own_codes:
        return False
    if code == "A":  # After the name of the linked record it is the source of the field. Else it is that name.
        return any(earlier_code in "AaP" for earlier_code, _ in after_link[:position])
    if code == "k":  # It tells how the field was made, or else it is a broader class.
        return value.startswith("maschinell")
    return True


def kind_of(expansion: Sequence[Subfield]) -> str:
    """Returns the kind of heading in an expansion: `p` for one that starts with `$VTpv1`."""
    _, record_type = expansion[0]
    return kind_in_type(record_type)


def is_class(expansion: Sequence[Subfield]) -> bool:
    """Returns whether the linked record is a class of a classification scheme."""
    first_code, _ = expansion[0]
    return first_code == OPENS_A_HEADING and kind_of(expansion) in CLASS_KINDS


def parts_of(field: Field) -> tuple[ExpansionPart | None, ...]:
    """Returns what each subfield of a field's expansion is, or None for one that is unknown."""
    codes = [code + kind_in_type(value) if code == OPENS_A_HEADING else code for code, value in field.expansion]
    return _parts(tuple(codes))


# Cached, since a dump has many expansions but few sequences of codes.
@lru_cache(maxsize=1024)
def _parts(codes: tuple[str, ...]) -> tuple[ExpansionPart | None, ...]:
    """Returns the part for each code. A `V` has the kind of its heading added, as in `Vp`."""
    is_title = codes[0] == OPENS_A_TITLE
    open_heading: dict[str, ExpansionPart] = {}
    parts: list[ExpansionPart | None] = []
    for code in codes:
        if code.startswith(OPENS_A_HEADING):
            open_heading = _parts_of_kind(code.removeprefix(OPENS_A_HEADING))
            code = OPENS_A_HEADING
        elif is_title and code == "a":  # The title proper ends the creator.
            open_heading = {}

        if not is_title:
            parts.append(open_heading.get(code))
        elif code in open_heading:
            part = open_heading[code]
            parts.append(_PART_IN_A_CREATOR.get(part, part))
        elif code in TITLE and not open_heading:
            parts.append(TITLE[code].part)
        else:
            parts.append(None)
    return tuple(parts)


def _parts_of_kind(kind: str) -> dict[str, ExpansionPart]:
    if kind in PERSONS:
        return _PARTS_OF_A_PERSON
    return _PARTS_OF_A_CLASS if kind in CLASS_KINDS else _PARTS_OF_OTHERS


def title_of(expansion: Sequence[Subfield]) -> list[ExpandedField]:
    """Returns the fields of the linked title, as far as its expansion repeats them."""
    creator: list[Subfield] = []
    subfields_by_tag: dict[str, list[Subfield]] = {}
    is_in_creator = False
    for code, value in expansion:
        if code == OPENS_A_HEADING:
            is_in_creator = True
        elif code == "a":  # The title proper ends the creator.
            is_in_creator = False

        if is_in_creator:
            creator.append((code, value))
        elif origin := TITLE.get(code):
            text = value.removeprefix("zdb/") if code == NUMBER else value
            subfields_by_tag.setdefault(origin.tag, []).append((origin.code, text))
    fields = [ExpandedField(tag, tuple(subfields)) for tag, subfields in subfields_by_tag.items()]
    if creator:
        tag = "3000" if kind_of(creator) in PERSONS else "3100"
        fields.append(ExpandedField(tag, ((LINK, ""),), tuple(creator)))
    return fields
