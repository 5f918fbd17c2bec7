"""Reads the data of a linked record that a dump repeats after `$9`.

The tables say what each subfield of such an expansion is. `parts_of` passes that on to the ledger, and `title_of`
rebuilds the fields of a linked title from it.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import LINK, Subfield, expand_tags
from pica3marc_mappings.shared.gnd import kind_in_type
from pica3marc_mappings.tables.dialect import ExpandedField


class Origin(NamedTuple):
    """What a subfield of an expansion is, and the field and subfield of the linked record that it repeats."""

    part: ExpansionPart
    tag: str = ""
    """The PICA3 tag. Empty if the subfield is not copied into the rebuilt record."""
    code: str = ""
    """The PICA+ code. Empty if the value decides, as in an imprint that is given as one text."""


HEADING = "heading"
"""Stands in place of a tag for a subfield that belongs to the heading that was opened last."""
CREATOR = "creator"
"""Stands in place of a tag for the role of the creator, which goes into 3000 or 3100."""

# The subfields of a linked title.
TITLE = {
    "g": Origin(ExpansionPart.RECORD_TYPE, "0500", "0"),
    "i": Origin(ExpansionPart.ZDB_NUMBER, "2110", "0"),
    "I": Origin(ExpansionPart.AUTHORISED_ISSN, "2005", "0"),
    "F": Origin(ExpansionPart.ROLE, CREATOR, "B"),
    "D": Origin(ExpansionPart.FILING_TITLE, "3220", "a"),
    "V": Origin(ExpansionPart.FILING_TITLE, "3220", "a"),
    "W": Origin(ExpansionPart.UNIFORM_TITLE, "3210", "a"),
    "X": Origin(ExpansionPart.UNIFORM_TITLE, "3210", "r"),
    "k": Origin(ExpansionPart.UNIFORM_TITLE, "3210", "k"),
    "Y": Origin(ExpansionPart.TITLE, "4000", "a"),
    "a": Origin(ExpansionPart.TITLE, "4000", "a"),
    "3": Origin(ExpansionPart.COMPLETING_BODY, "4000", "e"),
    "e": Origin(ExpansionPart.COMPLETING_BODY, "4000", "e"),
    "h": Origin(ExpansionPart.RESPONSIBILITY, "4000", "h"),
    "q": Origin(ExpansionPart.RESPONSIBILITY_IN_PARTS, "4000", "q"),
    "M": Origin(ExpansionPart.SUBSERIES, "4005", "r"),
    "N": Origin(ExpansionPart.SUBSERIES, "4005", "l"),
    "O": Origin(ExpansionPart.SUBSERIES, "4005", "a"),
    "P": Origin(ExpansionPart.SUBSERIES_BODY, "4005", "e"),
    "Q": Origin(ExpansionPart.SUBSERIES_RESPONSIBILITY, "4005", "h"),
    "p": Origin(ExpansionPart.IMPRINT, "4030", "p"),
    "J": Origin(ExpansionPart.IMPRINT, "4030", "n"),
    "6": Origin(ExpansionPart.IMPRINT, "4030"),
    "H": Origin(ExpansionPart.DATE, "1100"),
    "L": Origin(ExpansionPart.EXTENT, "4060", "a"),
    "K": Origin(ExpansionPart.EDITION, "4020", "a"),
    "R": Origin(ExpansionPart.COUNTRY, "1700", "a"),
    "S": Origin(ExpansionPart.SUBJECT_GROUP, "5050", "e"),
    "B": Origin(ExpansionPart.SUBJECT_GROUP, "5050", "f"),
    "0": Origin(ExpansionPart.ZDB_NUMBER, "2110", "0"),
    "U": Origin(ExpansionPart.STANDARD_NUMBER, "2000", "f"),
    "2": Origin(ExpansionPart.STANDARD_NUMBER, "2010", "0"),
    "Z": Origin(ExpansionPart.STANDARD_NUMBER, "2010", "f"),
    **dict.fromkeys(("4", "j", "u"), Origin(ExpansionPart.BOOKKEEPING)),
}
# Codes that mean something else once the title proper has been given.
AFTER_THE_TITLE = {"0": Origin(ExpansionPart.STANDARD_NUMBER, "2000", "0")}
# Codes that mean something else straight after a subfield from the field with this tag.
STRAIGHT_AFTER = {
    (CREATOR, "4"): Origin(ExpansionPart.ROLE, CREATOR, "4"),
    ("3210", "h"): Origin(ExpansionPart.UNIFORM_TITLE, "3210", "h"),
    ("2000", "T"): Origin(ExpansionPart.STANDARD_NUMBER, "2000", "c"),
    ("2010", "T"): Origin(ExpansionPart.STANDARD_NUMBER, "2010", "c"),
}


def _heading_table(parts: Mapping[ExpansionPart, str]) -> dict[str, Origin]:
    """Returns the table for one kind of heading, from the codes of each part. A subfield keeps its code."""
    return {code: Origin(part, HEADING, code) for part, codes in parts.items() for code in codes.split()}


def codes_for(table: Mapping[str, Origin], *parts: ExpansionPart) -> set[str]:
    """Returns the codes that stand for any of these parts in a table."""
    return {code for code, origin in table.items() if origin.part in parts}


# The subfields of each kind of heading.
_ANY_HEADING = {ExpansionPart.GND_NUMBER: "0", ExpansionPart.BOOKKEEPING: "A V"}
PERSON = _heading_table(
    {
        **_ANY_HEADING,
        ExpansionPart.NAME: "P a d c n l",
        ExpansionPart.QUALIFIER: "g x",
        ExpansionPart.LIFE_DATES: "E B G C D",
    }
)
WORK = _heading_table({**_ANY_HEADING, ExpansionPart.WORK: "a t f g m n p r s k o h x"})
BODY_PLACE_OR_TOPIC = _heading_table(
    {**_ANY_HEADING, ExpansionPart.NAME: "a b", ExpansionPart.QUALIFIER: "c d g n x z p"}
)
# Before the GND of 2012 a heading had no type in $7. A subject's first code told it.
UNTYPED = _heading_table(
    {
        **_ANY_HEADING,
        ExpansionPart.NAME: "P a b d s g k p C l n",
        ExpansionPart.QUALIFIER: "c x z",
        ExpansionPart.LIFE_DATES: "E B G D",
        ExpansionPart.BOOKKEEPING: "A V t Z",
    }
)
# The creator of a title in the dumps of 2010, which is opened by its record type in $g.
OLD_CREATOR = {
    "K": Origin(ExpansionPart.NAME, HEADING, "a"),
    "b": Origin(ExpansionPart.NAME, HEADING, "b"),
    "c": Origin(ExpansionPart.QUALIFIER, HEADING, "g"),
    "x": Origin(ExpansionPart.QUALIFIER, HEADING, "g"),
    "s": Origin(ExpansionPart.GND_NUMBER, HEADING, "0"),
    "w": Origin(ExpansionPart.BOOKKEEPING),
    "t": Origin(ExpansionPart.BOOKKEEPING),
}
OPENS_A_HEADING = Origin(ExpansionPart.HEADING_TYPE, HEADING, "7")

# The subfields of a class, a record label and a library. Their meaning does not depend on their position.
CLASS = {"h": ExpansionPart.SCHEME, "a": ExpansionPart.NOTATION, "j": ExpansionPart.CAPTION}
LABEL = {"a": ExpansionPart.NAME, "n": ExpansionPart.LABEL_CODE}
LIBRARY = {
    "a": ExpansionPart.NAME,
    "h": ExpansionPart.LOAN_CODE,
    **dict.fromkeys(("T", "S", "L"), ExpansionPart.LIBRARY_CODE),
    **dict.fromkeys(("0", "I", "K", "Z", "c", "g"), ExpansionPart.BOOKKEEPING),
}
_FIXED_PARTS_BY_TAG = {
    tag: table
    for tags, table in (("5301-5329 5585", CLASS), ("2300", LABEL), ("4800", LIBRARY))
    for tag in expand_tags(tags)
}
LINKS_TO_TITLES = frozenset(expand_tags("0599 1600 1698 4000 4105 4120-4122 4140 4160 4180-4182 4241-4276 6710"))

_AUTHORITY_TYPE = re.compile(r"T[a-z]\d")  # `Tb1`
_OLD_SUBJECT_GROUP = re.compile(r"\d\d[a-z]?")  # `59` or `17a`
_YEAR = re.compile(r"\d{4}")

CodeSequence = tuple[str, ...]
"""The codes of an expansion, in order. They are all that its meaning depends on, and so serve as the key of a cache.

A code that opens a heading has the kind of that heading added: `7p` for a person, or `gb` for a body in 2010.
"""


def is_old_subject_group(group: str) -> bool:
    """Returns whether a subject group is from before 2004. An expansion has one code for those and today's."""
    return bool(_OLD_SUBJECT_GROUP.fullmatch(group))


def _code_sequence(expansion: Sequence[Subfield]) -> CodeSequence:
    codes = []
    for code, value in expansion:
        if code == "7" or (code == "g" and _AUTHORITY_TYPE.fullmatch(value)):
            codes.append(code + (kind_in_type(value) or "?"))
        else:
            codes.append(code)
    return tuple(codes)


def parts_of(field: Field) -> tuple[ExpansionPart | None, ...]:
    """Returns what each subfield of a field's expansion is, or None for one that is unknown."""
    if table := _FIXED_PARTS_BY_TAG.get(field.pica3):
        return tuple(table.get(code) for code, _ in field.expansion)
    return _parts(_code_sequence(field.expansion), field.pica3 in LINKS_TO_TITLES)


# This and the next function are cached, since a dump has many expansions but few sequences of codes.
@lru_cache(maxsize=2048)
def _parts(codes: CodeSequence, is_title: bool) -> tuple[ExpansionPart | None, ...]:
    parts = [origin.part if origin else None for origin in _origins(codes, is_title)]
    if not is_title and "7u" in codes:
        # The heading is a work, so a GND number before it is that of its creator.
        for position in range(codes.index("7u")):
            if parts[position] is ExpansionPart.GND_NUMBER:
                parts[position] = ExpansionPart.WORK_CREATOR_GND_NUMBER
    return tuple(parts)


@lru_cache(maxsize=2048)
def _origins(codes: CodeSequence, is_title: bool) -> tuple[Origin | None, ...]:
    """Returns the origin of each subfield. Names and titles share their codes, so the position tells them apart."""
    origins: list[Origin | None] = []
    open_heading: Mapping[str, Origin] = {} if is_title else UNTYPED
    has_name = has_title = False
    previous_tag = ""
    for code in codes:
        origin: Origin | None = None
        # Before a name, $D is an approximate date. After one it is a filing title.
        is_filing_title = is_title and code == "D" and has_name
        if _opens_heading(code):
            origin = OPENS_A_HEADING
            open_heading = _table_opened_by(code)
            has_name = False
        elif code in open_heading and not is_filing_title:
            origin = open_heading[code]
            has_name = has_name or origin.part in (ExpansionPart.NAME, ExpansionPart.WORK)
        elif is_title:
            origin = _origin_in_title(code, previous_tag, has_title)
            if origin:
                open_heading = {}
                has_title = has_title or origin.part is ExpansionPart.TITLE
        origins.append(origin)
        if origin:
            previous_tag = origin.tag
    return tuple(origins)


def _opens_heading(code: str) -> bool:
    """Returns whether an item of a `CodeSequence` has a kind of heading added."""
    return len(code) == len("7p")


def _table_opened_by(code_and_kind: str) -> Mapping[str, Origin]:
    code = code_and_kind[0]
    kind = code_and_kind[1]
    if code == "g":
        return OLD_CREATOR
    if kind in PERSONS:
        return PERSON
    return WORK if kind == "u" else BODY_PLACE_OR_TOPIC


def _origin_in_title(code: str, previous_tag: str, has_title: bool) -> Origin | None:
    if (previous_tag, code) in STRAIGHT_AFTER:
        return STRAIGHT_AFTER[previous_tag, code]
    if has_title and code in AFTER_THE_TITLE:
        return AFTER_THE_TITLE[code]
    return TITLE.get(code)


def title_of(expansion: Sequence[Subfield]) -> list[ExpandedField]:
    """Returns the fields of the linked title, as far as its expansion repeats them. Creator and work come first."""
    headings: list[list[Subfield]] = []
    roles: list[Subfield] = []
    other_fields = _FieldCollector()
    origins = _origins(_code_sequence(expansion), is_title=True)
    for origin, (_, value) in zip(origins, expansion, strict=True):
        if origin is None or not _is_copied(origin, value):
            continue
        if origin is OPENS_A_HEADING:
            headings.append([])
        if origin.tag == HEADING:
            headings[-1].append((origin.code, value))
        elif origin.tag == CREATOR:
            roles.append((origin.code, value))
        else:
            other_fields.add(origin.tag, _as_subfields(origin, value.strip()))
    return [_heading_field(heading, roles) for heading in headings] + other_fields.fields()


def _is_copied(origin: Origin, value: str) -> bool:
    if origin.part is ExpansionPart.SUBJECT_GROUP and is_old_subject_group(value):
        return False
    return bool(origin.tag)


def _heading_field(heading: list[Subfield], roles: list[Subfield]) -> ExpandedField:
    """Returns a heading as the linked title has it: as a link in 3210, 3000 or 3100, with an expansion of its own."""
    _, record_type = heading[0]
    kind = kind_in_type(record_type)
    if kind == "u":
        return ExpandedField("3210", ((LINK, ""),), tuple(heading))
    return ExpandedField("3000" if kind in PERSONS else "3100", ((LINK, ""), *roles), tuple(heading))


def _as_subfields(origin: Origin, value: str) -> list[Subfield]:
    """Returns a value as subfields of the linked title. Today's dumps give imprint and date as they are shown."""
    if origin.code:
        return [(origin.code, value)]
    if origin.part is ExpansionPart.DATE:
        return [("a" if _YEAR.fullmatch(value) else "n", value)]
    places, _, publisher = value.partition(" : ")
    return [("p", places), ("n", publisher)]


class _FieldCollector:
    """Groups subfields into the fields of the linked title. Its repeated fields arrive as one run of subfields."""

    def __init__(self) -> None:
        self._fields: list[tuple[str, list[Subfield]]] = []
        self._last_by_tag: dict[str, list[Subfield]] = {}

    def add(self, tag: str, subfields: list[Subfield]) -> None:
        """Adds subfields to the last field with this tag, or starts another field with them."""
        last_field = self._last_by_tag.get(tag)
        if last_field and not _starts_another_field(tag, code=subfields[0][0], previous_code=last_field[-1][0]):
            last_field += subfields
        else:
            self._last_by_tag[tag] = subfields
            self._fields.append((tag, subfields))

    def fields(self) -> list[ExpandedField]:
        return [ExpandedField(tag, tuple(subfields)) for tag, subfields in self._fields]


def _starts_another_field(tag: str, code: str, previous_code: str) -> bool:
    """Returns whether a subfield cannot belong to the same field as the one before it."""
    if tag == "4030":  # An imprint ends with its publisher.
        return previous_code == "n"
    if tag == "4005":  # A subseries starts with its numbering, or with its title if it has none.
        return code in ("r", "l") or (code == "a" and previous_code != "l")
    if tag in ("2000", "2010"):  # An ISBN or ISSN starts with the number, and ends with binding and price.
        return code == "0" or previous_code == "f"
    return False
