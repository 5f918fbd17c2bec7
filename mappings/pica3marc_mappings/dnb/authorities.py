"""Reads headings from typed names, from the expansions of links to the GND, and from GND records.

A `kind` is a GND type, as `Heading.kind` lists them. As an argument, it is the type to assume if the data gives none.
"""

import re
from collections.abc import Sequence

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import PERSONS, Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.shared.gnd import (
    heading_of_record,
    kind_in_type,
    level_in_type,
    life_dates,
    name_of,
    surname_first,
    work_of,
)

from .dump_expansions import PERSON, codes_for

# The ` [Tp1]` after a name, with the kind and the cataloguing level.
_TYPE_MARK = re.compile(r" ?\[T(?P<kind>[a-z])(?P<level>[0-9z]?)\]")
# A name that has no subfields, and its type mark: `Alt, Ada [Tp1]`.
_NAME_AND_MARK = re.compile(r"(?P<name>[^$\[]+) \[T(?P<kind>[a-z])(?P<level>[0-9z]?)\]")
# The `$b` in `Amt$bReferat`.
_SUBFIELD_CODE = re.compile(r"\$([A-Za-z4])")
# The signs within a name from before the GND: `Alt, Ada /von <Gräfin>` and `Amt <Ulm> / Referat`.
_OLD_SIGN_IN_PERSON = re.compile(r"( /| <)")
_OLD_SIGN_IN_BODY = re.compile(r"( / | <)")

_DATE_CODES = codes_for(PERSON, ExpansionPart.LIFE_DATES)
# For a person and a body: each subfield of a name that is typed into a title, with its code in the GND.
_GND_CODES_OF_TYPED_NAME = {
    "p": {"5": "P", "a": "a", "d": "d", "c": "c", "l": "l"},
    "b": {"a": "a", "c": "g", "b": "b", "x": "g"},
}
# Until 2012 the code of a subject's first subfield gave its kind.
_KIND_BY_OLD_SUBJECT_CODE = {"s": "s", "g": "g", "k": "b", "C": "b", "p": "p"}


def heading_of(field: Field, kind: str) -> Heading:
    """Returns the heading of a field: from a dump's expansion, an expansion as text, or else its own subfields."""
    if field.expansion:
        return _from_dump(field.expansion, kind, field.link)
    if text := field.get(EXPANSION):
        return from_text(text, kind, field.link)
    if kind == "u":
        return Heading(kind, work=work_of(field.subfields), idn=field.link)
    gnd_codes = _GND_CODES_OF_TYPED_NAME.get(kind, {"a": "a"})
    name = [(gnd_codes[code], value) for code, value in field.subfields if code in gnd_codes]
    return Heading(kind, surname_first(name), idn=field.link, is_kind_guessed=kind == "s")


def from_text(text: str, kind: str, idn: str = "") -> Heading:
    """Returns the heading in an expansion: `Name$bUnit [Tb1]`, or from before the GND `Name <Place> / Unit`."""
    simple = _NAME_AND_MARK.fullmatch(text)
    if simple and simple["kind"] != "u":  # Such a name is taken as it stands, even with blanks around it.
        name = _split_name(simple["name"], simple["kind"])
        return Heading(simple["kind"], tuple(name), idn=idn, level=simple["level"])

    level = ""
    type_mark = _TYPE_MARK.search(text)
    if type_mark:
        kind = type_mark["kind"]
        level = type_mark["level"]
    first_part, subfields = _split_at(_SUBFIELD_CODE, _TYPE_MARK.sub("", text))
    additions, work = _split_before_work(subfields)
    if kind == "u" and not work:  # A work with no creator starts with its title.
        return Heading(kind, work=work_of([("t", first_part), *additions]), idn=idn, level=level)
    is_guessed = kind in ("", "u") or (kind == "s" and not type_mark)
    if kind in ("", "u"):
        kind = _guess_person_or_body(first_part, additions)
    split_name = _split_name if type_mark or additions else _split_old_name
    name = split_name(first_part.strip(), kind)
    return Heading(
        kind, name_of([*name, *additions], kind), work_of(work), idn=idn, level=level, is_kind_guessed=is_guessed
    )


def _split_at(sign: re.Pattern[str], text: str) -> tuple[str, list[tuple[str, str]]]:
    """Returns the text before the first sign, and each sign with the text after it. The pattern has one group."""
    first_part, *rest = sign.split(text)
    return first_part, list(zip(rest[::2], rest[1::2], strict=True))


def _split_before_work(subfields: list[Subfield]) -> tuple[list[Subfield], list[Subfield]]:
    """Returns the subfields that add to a name, and those of the work that follows it from `$t` or `$a` on."""
    for position, (code, _) in enumerate(subfields):
        if code in "ta":
            return subfields[:position], subfields[position:]
    return subfields, []


def _guess_person_or_body(name: str, additions: list[Subfield]) -> str:
    """Returns `p` for a name that has a comma and neither a unit nor a qualifier in `<...>`, and else `b`."""
    looks_like_body = bool(_OLD_SIGN_IN_BODY.search(name)) or any(code == "b" for code, _ in additions)
    return "p" if ", " in name and not looks_like_body else "b"


def _split_name(text: str, kind: str) -> list[Subfield]:
    """Returns the subfields of a name. That of a person is a surname and forenames, or else a single name."""
    if kind not in PERSONS:
        return [("a", text)]
    surname, _, forenames = text.partition(", ")
    return [("a", surname), ("d", forenames)] if forenames else [("P", text)]


def _split_old_name(text: str, kind: str) -> list[Subfield]:
    """Returns the subfields of a name from before the GND: `Amt <Ulm> / Referat` gives `$aAmt$gUlm$bReferat`."""
    if kind == "s":
        return _split_name(text, kind)
    if kind in PERSONS:
        main_part, additions = _split_at(_OLD_SIGN_IN_PERSON, text)
        code_by_sign = {" /": "c", " <": "l"}
    else:
        main_part, additions = _split_at(_OLD_SIGN_IN_BODY, text)
        code_by_sign = {" / ": "b", " <": "g"}
    return _split_name(main_part, kind) + [(code_by_sign[sign], value.removesuffix(">")) for sign, value in additions]


def _from_dump(expansion: Sequence[Subfield], kind: str, idn: str = "") -> Heading:
    """Returns the heading that a dump repeats after `$9`. A work comes after its creator, with a `$7` of its own."""
    gnd = level = ""
    has_type = is_in_work = False
    name: list[Subfield] = []
    work: list[Subfield] = []
    entities: list[str] = []
    dates: dict[str, str] = {}
    for code, value in expansion:
        if code == "7":  # The record type, such as Tp1.
            is_in_work = kind_in_type(value) == "u"
            if not name:
                kind = kind_in_type(value)
                level = level_in_type(value)
                has_type = True
        elif code == "0":
            gnd = value
        elif is_in_work:
            work.append((code, value))
        elif code == "V":
            entities.append(value)
        elif code in _DATE_CODES and kind in PERSONS:
            dates[code] = value.strip()
        elif code != "A":  # $A only names the file that the number in $0 belongs to.
            name.append((code, value))
    has_old_kind = bool(name) and name[0][0] in _KIND_BY_OLD_SUBJECT_CODE
    if not has_type:
        if _is_old_organ_of_jurisdiction(name):
            entities.append("kio")
        kind, name = _convert_old_heading(name, kind)
    return Heading(
        kind,
        name_of(name, kind),
        work_of(work),
        idn=idn,
        gnd=gnd,
        dates=life_dates(dates),
        entities=tuple(entities),
        level=level,
        is_kind_guessed=not (has_type or has_old_kind),
    )


def _is_old_organ_of_jurisdiction(name: list[Subfield]) -> bool:
    """Returns whether a heading from before the GND has a type in `$t` that starts with g, or a place in `$C`."""
    return any(code == "C" or (code == "t" and value.startswith("g")) for code, value in name)


def _convert_old_heading(name: list[Subfield], kind: str) -> tuple[str, list[Subfield]]:
    """Returns the kind of a heading from before the GND, and its name with the GND's codes."""
    if kind == "s" and name:
        first_code, first_value = name[0]
        if first_code in _KIND_BY_OLD_SUBJECT_CODE:
            kind = _KIND_BY_OLD_SUBJECT_CODE[first_code]
            # What subdivides a body is one of its units.
            additions = _with_code_changed(name[1:], "x", "b") if kind == "b" else name[1:]
            name = _split_old_name(first_value, kind) + additions
    if kind == "b":
        name = _with_code_changed(name, "c", "g")
    return kind, name


def _with_code_changed(subfields: list[Subfield], old: str, new: str) -> list[Subfield]:
    return [(new if code == old else code, value) for code, value in subfields]


def as_text(heading: Heading) -> str:
    """Returns a heading as the expansion of a PICA3 link shows it: `Alt, Ada [Tp1]$tBriefe [Tu1]`."""
    text = ""
    for subfields, kind in ((heading.name, heading.kind), (heading.work, "u")):
        for code, value in subfields:
            if not text:
                text = value
            elif code == "d" and kind in PERSONS:
                text += f", {value}"
            else:
                text += f"${code}{value}"
        if subfields and heading.level:
            text += f" [T{kind}{heading.level}]"
    return text


def from_authority_record(record: Record) -> Heading:
    """Returns the heading of a GND record."""
    return heading_of_record(record, _linked_heading)


def _linked_heading(link: Field, kind: str) -> Heading:
    """Returns the heading that a link within a GND record shows."""
    if text := link.get(EXPANSION):
        return from_text(text, kind)
    if kind == "u" and "7" not in link:
        return Heading(kind, work=work_of(link.subfields), gnd=link.get("0"))
    return _from_dump(link.subfields, kind)
