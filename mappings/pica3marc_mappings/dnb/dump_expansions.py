"""The data of a linked record that a dump repeats after `$9`: which part each subfield is, and where it came from."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import LINK, Subfield, expand_tags
from pica3marc_mappings.tables.dialect import ExpandedField


class Origin(NamedTuple):
    """A part, and the field and subfield of the linked record that it repeats."""

    part: ExpansionPart
    tag: str = ""
    code: str = ""


HEADING = "heading"
"""In place of a tag: the subfield belongs to the heading that was opened last."""

TITLE = {
    "g": Origin(ExpansionPart.RECORD_TYPE, "0500", "0"),
    "i": Origin(ExpansionPart.ZDB_NUMBER, "2110", "0"),
    "I": Origin(ExpansionPart.AUTHORISED_ISSN, "2005", "0"),
    "F": Origin(ExpansionPart.ROLE, "creator", "B"),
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
# These codes mean something else once the title has been given, or straight after a subfield of one field.
AFTER_THE_TITLE = {"0": Origin(ExpansionPart.STANDARD_NUMBER, "2000", "0")}
STRAIGHT_AFTER = {
    ("creator", "4"): Origin(ExpansionPart.ROLE, "creator", "4"),
    ("3210", "h"): Origin(ExpansionPart.UNIFORM_TITLE, "3210", "h"),
    ("2000", "T"): Origin(ExpansionPart.STANDARD_NUMBER, "2000", "c"),
    ("2010", "T"): Origin(ExpansionPart.STANDARD_NUMBER, "2010", "c"),
}


def _heading(parts: Mapping[ExpansionPart, str]) -> dict[str, Origin]:
    return {code: Origin(part, HEADING, code) for part, codes in parts.items() for code in codes.split()}


def codes_for(table: Mapping[str, Origin], *parts: ExpansionPart) -> set[str]:
    return {code for code, origin in table.items() if origin.part in parts}


_ANY_HEADING = {ExpansionPart.GND_NUMBER: "0", ExpansionPart.BOOKKEEPING: "A V"}
PERSON = _heading(
    {
        **_ANY_HEADING,
        ExpansionPart.NAME: "P a d c n l",
        ExpansionPart.QUALIFIER: "g x",
        ExpansionPart.LIFE_DATES: "E B G C D",
    }
)
WORK = _heading({**_ANY_HEADING, ExpansionPart.WORK: "a t f g m n p r s k o h x"})
BODY_PLACE_OR_TOPIC = _heading({**_ANY_HEADING, ExpansionPart.NAME: "a b", ExpansionPart.QUALIFIER: "c d g n x z p"})
# Before the GND of 2012 a heading had no type in $7. A subject's first code told it.
UNTYPED = _heading(
    {
        **_ANY_HEADING,
        ExpansionPart.NAME: "P a b d s g k p C l n",
        ExpansionPart.QUALIFIER: "c x z",
        ExpansionPart.LIFE_DATES: "E B G D",
        ExpansionPart.BOOKKEEPING: "A V t Z",
    }
)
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

CLASS = {"h": ExpansionPart.SCHEME, "a": ExpansionPart.NOTATION, "j": ExpansionPart.CAPTION}
LABEL = {"a": ExpansionPart.NAME, "n": ExpansionPart.LABEL_CODE}
LIBRARY = {
    "a": ExpansionPart.NAME,
    "h": ExpansionPart.LOAN_CODE,
    **dict.fromkeys(("T", "S", "L"), ExpansionPart.LIBRARY_CODE),
    **dict.fromkeys(("0", "I", "K", "Z", "c", "g"), ExpansionPart.BOOKKEEPING),
}
_TARGETS_WITH_FIXED_CODES = {
    tag: table
    for tags, table in (("5301-5329 5585", CLASS), ("2300", LABEL), ("4800", LIBRARY))
    for tag in expand_tags(tags)
}
LINKS_TO_TITLES = frozenset(expand_tags("0599 1600 1698 4000 4105 4120-4122 4140 4160 4180-4182 4241-4276 6710"))

_AUTHORITY_TYPE = re.compile(r"T[a-z]\d")
is_old_subject_group = re.compile(r"\d\d[a-z]?").fullmatch
"""An expansion has one code for the groups of today and those from before 2004."""
_YEAR = re.compile(r"\d{4}")

Shape = tuple[str, ...]
"""The codes of an expansion. A type of heading stands as `7p` for a person, or as `gb` in the layout of 2010."""


def _shape(expansion: Sequence[Subfield]) -> Shape:
    return tuple(
        [
            code + (value[1:2] or "?") if code == "7" or (code == "g" and _AUTHORITY_TYPE.fullmatch(value)) else code
            for code, value in expansion
        ]
    )


def parts_of(field: Field) -> tuple[ExpansionPart | None, ...]:
    if table := _TARGETS_WITH_FIXED_CODES.get(field.pica3):
        return tuple(table.get(code) for code, _ in field.expansion)
    return _parts(_shape(field.expansion), field.pica3 in LINKS_TO_TITLES)


@lru_cache(maxsize=2048)
def _parts(shape: Shape, is_title: bool) -> tuple[ExpansionPart | None, ...]:
    parts = [origin.part if origin else None for origin in _origins(shape, is_title)]
    if not is_title and "7u" in shape:
        work = shape.index("7u")
        parts[:work] = [
            ExpansionPart.WORK_CREATOR_GND_NUMBER if part is ExpansionPart.GND_NUMBER else part for part in parts[:work]
        ]
    return tuple(parts)


@lru_cache(maxsize=2048)
def _origins(shape: Shape, is_title: bool) -> tuple[Origin | None, ...]:
    """Names and titles share their codes, so only the position tells them apart."""
    origins: list[Origin | None] = []
    heading: Mapping[str, Origin] = {} if is_title else UNTYPED
    has_name = has_title = False
    previous = ""
    for code in shape:
        if len(code) == 2:
            heading, has_name, origin = _heading_table(code), False, OPENS_A_HEADING
        # Before a name, $D is an approximate date. After one it is a filing title.
        elif code in heading and not (is_title and code == "D" and has_name):
            origin = heading[code]
            has_name = has_name or origin.part in (ExpansionPart.NAME, ExpansionPart.WORK)
        elif is_title and (found := _in_title(code, previous, has_title)):
            heading, origin = {}, found
            has_title = has_title or origin.part is ExpansionPart.TITLE
        else:
            origins.append(None)
            continue
        origins.append(origin)
        previous = origin.tag
    return tuple(origins)


def _heading_table(opener: str) -> Mapping[str, Origin]:
    code, kind = opener[0], opener[1]
    return OLD_CREATOR if code == "g" else PERSON if kind in PERSONS else WORK if kind == "u" else BODY_PLACE_OR_TOPIC


def _in_title(code: str, previous_tag: str, has_title: bool) -> Origin | None:
    return (
        STRAIGHT_AFTER.get((previous_tag, code))
        or (AFTER_THE_TITLE.get(code) if has_title else None)
        or TITLE.get(code)
    )


def title_of(expansion: Sequence[Subfield]) -> list[ExpandedField]:
    """The fields of the linked title."""
    headings: list[list[Subfield]] = []
    roles: list[Subfield] = []
    copied: list[tuple[str, list[Subfield]]] = []
    latest: dict[str, list[Subfield]] = {}
    for origin, (_, value) in zip(_origins(_shape(expansion), True), expansion, strict=True):
        if origin is OPENS_A_HEADING:
            headings.append([])
        if (
            origin is None
            or not origin.tag
            or (origin.part is ExpansionPart.SUBJECT_GROUP and is_old_subject_group(value))
        ):
            continue
        if origin.tag == HEADING:
            headings[-1].append((origin.code, value))
        elif origin.part is ExpansionPart.ROLE:
            roles.append((origin.code, value))
        else:
            subfields = _as_subfields(origin, value.strip())
            if origin.tag not in latest or _starts_another(origin.tag, subfields[0][0], latest[origin.tag]):
                latest[origin.tag] = []
                copied.append((origin.tag, latest[origin.tag]))
            latest[origin.tag] += subfields
    return [_heading_field(heading, roles) for heading in headings] + [
        ExpandedField(tag, tuple(found)) for tag, found in copied
    ]


def _heading_field(heading: list[Subfield], roles: list[Subfield]) -> ExpandedField:
    kind = heading[0][1][1:2]
    if kind == "u":
        return ExpandedField("3210", ((LINK, ""),), tuple(heading))
    return ExpandedField("3000" if kind in PERSONS else "3100", ((LINK, ""), *roles), tuple(heading))


def _as_subfields(origin: Origin, value: str) -> list[Subfield]:
    """Today's dumps give the imprint and the date as they are shown."""
    if origin.code:
        return [(origin.code, value)]
    if origin.part is ExpansionPart.DATE:
        return [("a" if _YEAR.fullmatch(value) else "n", value)]
    places, _, publisher = value.partition(" : ")
    return [("p", places), ("n", publisher)]


def _starts_another(tag: str, code: str, so_far: list[Subfield]) -> bool:
    """Repeated fields of the target arrive as one run of subfields."""
    last = so_far[-1][0]
    if tag == "4030":
        return last == "n"
    if tag == "4005":
        return code in ("r", "l") or (code == "a" and last != "l")
    return tag in ("2000", "2010") and (code == "0" or last == "f")
