"""Reads the data of a linked record that an offline dump repeats after `$9`.

The tables say what each subfield of such an expansion is. `parts_of` passes that on to the ledger, and `title_of`
rebuilds the fields of a linked title from it.

No document describes them, so the codes were read from real records. An expansion has the codes that its field has
without a link, and capitals for a name. The codes for a work, a prefix, an epithet and the details of a conference
are inferred from that pattern. Any other code is reported as lost.
"""

from collections.abc import Mapping, Sequence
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
_LINKS_TO_RELATED_TITLES = frozenset(expand_tags("4241-4262"))


class TitleSubfield(NamedTuple):
    """What a subfield of an expansion is, and the PICA3 tag and PICA+ code that it has in the linked title."""

    part: ExpansionPart
    tag: str
    code: str


TitleLayout = Mapping[str, TitleSubfield]

_ANY_TITLE = {
    OPENS_A_TITLE: TitleSubfield(ExpansionPart.RECORD_TYPE, "0500", "0"),
    NUMBER: TitleSubfield(ExpansionPart.SOURCED_NUMBER, "2110", "0"),
    "5": TitleSubfield(ExpansionPart.FORMER_IDN, "0110", "0"),
    "1": TitleSubfield(ExpansionPart.AUTHORISED_ISSN, "2010", "0"),
}
WHOLE = {
    **_ANY_TITLE,
    "a": TitleSubfield(ExpansionPart.TITLE, "4000", "a"),
    "p": TitleSubfield(ExpansionPart.IMPRINT, "4030", "p"),
    "n": TitleSubfield(ExpansionPart.IMPRINT, "4030", "n"),
    "h": TitleSubfield(ExpansionPart.DATE, "1100", "a"),
    "i": TitleSubfield(ExpansionPart.LATER_DATES, "1100", "b"),
    "j": TitleSubfield(ExpansionPart.LATER_DATES, "1100", "n"),
}
"""The layout for a series or a multipart work."""
RELATED_TITLE = {
    **_ANY_TITLE,
    "t": TitleSubfield(ExpansionPart.TITLE, "4000", "a"),
    "g": TitleSubfield(ExpansionPart.EDITION, "4020", "a"),
    "d": TitleSubfield(ExpansionPart.IMPRINT, "4030", "p"),
    "e": TitleSubfield(ExpansionPart.IMPRINT, "4030", "n"),
    "f": TitleSubfield(ExpansionPart.DATE, "1100", "a"),
    "h": TitleSubfield(ExpansionPart.EXTENT, "4060", "a"),
}
"""The layout in 4241-4262."""
TITLE_CODES = ("a", "t")
"""The codes that start the title of a publication or of a work, after the name of its creator."""
_ZDB_PREFIX = "zdb/"

# Each code within a name, with the code that the GND has for the same thing.
PERSON = {code: code.lower() for code in "ADCNLGadcnl"} | {"P": "P"}
BODY_PLACE_OR_TOPIC = {code: code.lower() for code in "AGNDCXZabgndc"} | {"F": "b", "p": "a"}
WORK = {code: code.lower() for code in "GNfgmnprs"} | dict.fromkeys(("A", *TITLE_CODES), "t")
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
_PARTS_OF_A_WORK = {**_ANY_HEADING, **dict.fromkeys(WORK, ExpansionPart.WORK)}
_PARTS_OF_A_CLASS = {
    **_ANY_HEADING,
    OPENS_A_HEADING: ExpansionPart.BOOKKEEPING,
    "a": ExpansionPart.NOTATION,
    "N": ExpansionPart.BOOKKEEPING,
    **dict.fromkeys(("j", "X", "J", "k"), ExpansionPart.CAPTION),
}
_NUMBERS = (ExpansionPart.SOURCED_NUMBER, ExpansionPart.FORMER_IDN)

# `_codes_with_kinds` gives these in place of a plain code.
_OPENS_A_WORK = f"{OPENS_A_HEADING}u"
_NUMBER_OF_UNKNOWN_FILE = f"{NUMBER}?"

GUESSED_BODY = (OPENS_A_HEADING, "Tb?")
"""The type that `split_off_creator` gives a creator who has none, and who shows no sign of being a person."""


def expansion_length(entry: Entry, after_link: Sequence[Subfield]) -> int:
    """Returns how many of the subfields after `$9` are the expansion. The field's own subfields come after those."""
    first_code, _ = after_link[0]
    if first_code not in (OPENS_A_TITLE, OPENS_A_HEADING):
        return 0
    own_codes = set(entry.codes_after_link)
    if entry.counter:
        own_codes.add("x")
    if first_code == OPENS_A_TITLE:
        own_codes -= set(_layout_of(entry.pica3))
    for position in range(_position_of_title(after_link) + 1, len(after_link)):
        if _is_own_subfield(after_link, position, own_codes):
            return position
    return len(after_link)


def _layout_of(tag: str) -> TitleLayout:
    return RELATED_TITLE if tag in _LINKS_TO_RELATED_TITLES else WHOLE


def _position_of_title(after_link: Sequence[Subfield]) -> int:
    """Returns where the title of a publication or work starts, or else 0. The expansion reaches at least so far."""
    codes = _codes_with_kinds(after_link)
    if not _has_title(codes):
        return 0
    return next((position for position, code in enumerate(codes) if code in TITLE_CODES), 0)


def _is_own_subfield(after_link: Sequence[Subfield], position: int, own_codes: set[str]) -> bool:
    """Returns whether a subfield belongs to the field itself, and not to the expansion. Some codes are in both."""
    code, value = after_link[position]
    if code in "Aat":  # It is the name or title of the linked record, unless that has come already.
        return any(earlier_code in "AaPpt" for earlier_code, _ in after_link[:position])
    if code not in own_codes:
        return False
    if code == "C":  # It is the prefix after the forenames, unless it is the kind of a number in `$6`.
        previous_code, _ = after_link[position - 1]
        return previous_code != "D" or _first_code(after_link[position + 1 :]) == "6"
    if code == "k":  # It tells how the field was made or what is selected from a work, or else it is a broader class.
        return value.startswith("maschinell") or not is_class(after_link)
    return True


def _first_code(subfields: Sequence[Subfield]) -> str:
    return subfields[0][0] if subfields else ""


def kind_of(expansion: Sequence[Subfield]) -> str:
    """Returns the kind of heading in an expansion: `p` for one that starts with `$VTpv1`."""
    _, record_type = expansion[0]
    return kind_in_type(record_type)


def is_class(expansion: Sequence[Subfield]) -> bool:
    """Returns whether the linked record is a class of a classification scheme."""
    first_code, _ = expansion[0]
    return first_code == OPENS_A_HEADING and kind_of(expansion) in CLASS_KINDS


def _codes_with_kinds(expansion: Sequence[Subfield]) -> tuple[str, ...]:
    """Returns the codes of an expansion. A `V` has the kind of its heading added, as in `Vp`."""
    return tuple(code + kind_in_type(value) if code == OPENS_A_HEADING else code for code, value in expansion)


def _has_title(codes: Sequence[str]) -> bool:
    """Returns whether the linked record is a publication or a work."""
    return codes[0] == OPENS_A_TITLE or _OPENS_A_WORK in codes


def is_work(expansion: Sequence[Subfield]) -> bool:
    """Returns whether the linked record is a work. Its type may stand before or after its creator."""
    return _OPENS_A_WORK in _codes_with_kinds(expansion)


def _creator_positions(codes: Sequence[str]) -> range:
    """Returns where the creator of a publication or work stands. It starts with its type, or else with its name."""
    title = next((position for position, code in enumerate(codes) if code in TITLE_CODES), None)
    for start, code in enumerate(codes[:title]):
        is_type_of_a_name = code.startswith(OPENS_A_HEADING) and code != _OPENS_A_WORK
        is_name_before_a_title = code in ("A", "P") and title is not None
        if is_type_of_a_name or is_name_before_a_title:
            return range(start, _end_of_creator(codes, start, title))
    return range(0)


def _end_of_creator(codes: Sequence[str], start: int, title: int | None) -> int:
    """Returns the position after a creator. With no title, the creator ends at the next code in lower case."""
    for position, code in enumerate(codes[start:], start):
        follows_in_place_of_title = title is None and code.islower() and code != ENTITY
        if position == title or code == _OPENS_A_WORK or follows_in_place_of_title:
            return position
    return len(codes)


def _kind_of_creator(codes: Sequence[str]) -> str:
    """Returns the kind that a creator's type states. Without one, forenames or life dates show a person."""
    if codes[0].startswith(OPENS_A_HEADING):
        return codes[0].removeprefix(OPENS_A_HEADING)
    return "p" if any(code in codes for code in ("D", "P", BORN, DIED)) else "b"


def split_off_creator(expansion: Sequence[Subfield]) -> tuple[tuple[Subfield, ...], tuple[Subfield, ...]]:
    """Returns the creator of a publication or work as an expansion of its own, and the other subfields."""
    codes = _codes_with_kinds(expansion)
    positions = _creator_positions(codes)
    creator = tuple(expansion[positions.start : positions.stop])
    others = (*expansion[: positions.start], *expansion[positions.stop :])
    if creator and not codes[positions.start].startswith(OPENS_A_HEADING):
        kind = _kind_of_creator(codes[positions.start : positions.stop])
        record_type = (OPENS_A_HEADING, "Tp") if kind == "p" else GUESSED_BODY
        creator = (record_type, *creator)
    return creator, others


def parts_of(field: Field) -> tuple[ExpansionPart | None, ...]:
    """Returns what each subfield of a field's expansion is, or None for one that is unknown."""
    codes = list(_codes_with_kinds(field.expansion))
    if codes[0] == OPENS_A_TITLE:
        for position, (code, value) in enumerate(field.expansion):
            if code == NUMBER and not value.startswith((_ZDB_PREFIX, "gnd/")):
                codes[position] = _NUMBER_OF_UNKNOWN_FILE
    return _parts(tuple(codes), field.pica3)


# Cached, since a dump has many expansions but few sequences of codes.
@lru_cache(maxsize=1024)
def _parts(codes: tuple[str, ...], tag: str) -> tuple[ExpansionPart | None, ...]:
    """Returns the part for each code of an expansion in a field with this tag."""
    if not _has_title(codes):
        return tuple(_parts_of_heading(codes, codes[0].removeprefix(OPENS_A_HEADING)))
    if codes[0] == OPENS_A_TITLE:
        layout = _layout_of(tag)
        parts = [layout[code].part if code in layout else None for code in codes]
        number_of_creator = ExpansionPart.GND_NUMBER
    else:
        parts = _parts_of_heading(codes, "u")
        number_of_creator = ExpansionPart.BOOKKEEPING  # MARC has only the numbers of the work.
    if positions := _creator_positions(codes):
        creator = codes[positions.start : positions.stop]
        for position, part in zip(positions, _parts_of_heading(creator, _kind_of_creator(creator)), strict=True):
            parts[position] = number_of_creator if part in _NUMBERS else part
    return tuple(parts)


def _parts_of_heading(codes: Sequence[str], kind: str) -> list[ExpansionPart | None]:
    parts_by_code = _parts_of_kind(kind)
    return [parts_by_code.get(code[0]) for code in codes]


def _parts_of_kind(kind: str) -> dict[str, ExpansionPart]:
    if kind in PERSONS:
        return _PARTS_OF_A_PERSON
    if kind == "u":
        return _PARTS_OF_A_WORK
    return _PARTS_OF_A_CLASS if kind in CLASS_KINDS else _PARTS_OF_OTHERS


def title_of(link: Field) -> list[ExpandedField]:
    """Returns the fields of the linked title, as far as the expansion of the link repeats them."""
    layout = _layout_of(link.pica3)
    creator, others = split_off_creator(link.expansion)
    subfields_by_tag: dict[str, list[Subfield]] = {}
    for code, value in others:
        is_number_of_other_file = code == NUMBER and not value.startswith(_ZDB_PREFIX)
        if code in layout and not is_number_of_other_file:
            origin = layout[code]
            text = value.removeprefix(_ZDB_PREFIX) if code == NUMBER else value
            subfields_by_tag.setdefault(origin.tag, []).append((origin.code, text))
    fields = [ExpandedField(tag, tuple(subfields)) for tag, subfields in subfields_by_tag.items()]
    if creator:
        tag = "3000" if kind_of(creator) in PERSONS else "3100"
        fields.append(ExpandedField(tag, ((LINK, ""),), creator))
    return fields
