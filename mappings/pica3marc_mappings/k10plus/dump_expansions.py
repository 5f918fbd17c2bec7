"""The data of a linked record that an offline dump repeats after `$9`, and which part each subfield is.

No document describes them. The codes were read from real dumps, and the capitals for a prefix, an epithet and the
details of a conference follow their pattern.
"""

from collections.abc import Sequence
from functools import lru_cache

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import LINK, Subfield, expand_tags
from pica3marc_mappings.tables.dialect import ExpandedField
from pica3marc_mappings.tables.directory import Entry

OPENS_A_TITLE, OPENS_A_HEADING = "R", "V"
NUMBER, SWB_NUMBER = "7", "3"
LINKS_TO_TITLES = frozenset(expand_tags("0370 1698 4120-4129 4160 4180-4189 4241-4262 8900"))

# Each code with its part, and the field and subfield of the linked title that it repeats.
TITLE = {
    OPENS_A_TITLE: (ExpansionPart.RECORD_TYPE, "0500", "0"),
    NUMBER: (ExpansionPart.SOURCED_NUMBER, "2110", "0"),
    "5": (ExpansionPart.FORMER_IDN, "0110", "0"),
    "1": (ExpansionPart.AUTHORISED_ISSN, "2010", "0"),
    "a": (ExpansionPart.TITLE, "4000", "a"),
    "p": (ExpansionPart.IMPRINT, "4030", "p"),
    "n": (ExpansionPart.IMPRINT, "4030", "n"),
    "h": (ExpansionPart.DATE, "1100", "a"),
    "i": (ExpansionPart.LATER_DATES, "1100", "b"),
    "j": (ExpansionPart.LATER_DATES, "1100", "n"),
}
# Each code with the one that the GND gives the same piece of a name.
PERSON = {"A": "a", "D": "d", "P": "P", "C": "c", "N": "n", "L": "l", "G": "g"}
BODY_PLACE_OR_TOPIC = {"A": "a", "a": "a", "F": "b", "G": "g", "N": "n", "D": "d", "C": "c", "X": "x", "Z": "z"}
BORN, DIED, ENTITY = "E", "M", "w"
CLASS_TYPES = ("k", "e")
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
_OF_THE_CREATOR = {
    ExpansionPart.SOURCED_NUMBER: ExpansionPart.GND_NUMBER,
    ExpansionPart.FORMER_IDN: ExpansionPart.GND_NUMBER,
}


def expansion_length(entry: Entry, after_link: Sequence[Subfield]) -> int:
    """How many of the subfields after `$9` are the target's. The field's own come last."""
    if after_link[0][0] not in (OPENS_A_TITLE, OPENS_A_HEADING):
        return 0
    own = set(entry.codes_after_link + ("x" if entry.counter else ""))
    if after_link[0][0] == OPENS_A_TITLE:
        own -= {*TITLE, "A"}
    length = len(after_link)
    while length > 1 and after_link[length - 1][0] in own and not _looks_own_but_is_not(after_link, length - 1):
        length -= 1
    return length


def _looks_own_but_is_not(subfields: Sequence[Subfield], position: int) -> bool:
    code, value = subfields[position]
    if code == "A":  # The source of the field, or the name of the target.
        return not any(earlier in "AaP" for earlier, _ in subfields[:position])
    return code == "k" and not value.startswith("maschinell")  # How the field was made, or a broader class.


def kind_of(expansion: Sequence[Subfield]) -> str:
    return expansion[0][1][1:2]


def is_class(expansion: Sequence[Subfield]) -> bool:
    return expansion[0][0] == OPENS_A_HEADING and kind_of(expansion) in CLASS_TYPES


def parts_of(field: Field) -> tuple[ExpansionPart | None, ...]:
    return _parts(tuple([code + value[1:2] if code == OPENS_A_HEADING else code for code, value in field.expansion]))


@lru_cache(maxsize=1024)
def _parts(shape: tuple[str, ...]) -> tuple[ExpansionPart | None, ...]:
    """`shape` has the codes, and with each `$V` the kind of its heading. A title's creator ends at the first `$a`."""
    is_title = shape[0] == OPENS_A_TITLE
    heading: dict[str, ExpansionPart] = {}
    parts: list[ExpansionPart | None] = []
    for code in shape:
        if code[0] == OPENS_A_HEADING:
            kind, code = code[1:], OPENS_A_HEADING
            heading = (
                _PARTS_OF_A_PERSON
                if kind in PERSONS
                else _PARTS_OF_A_CLASS
                if kind in CLASS_TYPES
                else _PARTS_OF_OTHERS
            )
        elif is_title and code == "a":
            heading = {}
        part = heading.get(code) if heading or not is_title else TITLE[code][0] if code in TITLE else None
        parts.append(_OF_THE_CREATOR.get(part, part) if part and is_title and heading else part)
    return tuple(parts)


def title_of(expansion: Sequence[Subfield]) -> list[ExpandedField]:
    """The fields of the linked title."""
    creator: list[Subfield] = []
    copied: dict[str, list[Subfield]] = {}
    in_creator = False
    for code, value in expansion:
        in_creator = (in_creator or code == OPENS_A_HEADING) and code != "a"
        if in_creator:
            creator.append((code, value))
        elif code in TITLE:
            _, tag, own_code = TITLE[code]
            copied.setdefault(tag, []).append((own_code, value.removeprefix("zdb/") if code == NUMBER else value))
    fields = [ExpandedField(tag, tuple(subfields)) for tag, subfields in copied.items()]
    if creator:
        fields.append(ExpandedField("3000" if kind_of(creator) in PERSONS else "3100", ((LINK, ""),), tuple(creator)))
    return fields
