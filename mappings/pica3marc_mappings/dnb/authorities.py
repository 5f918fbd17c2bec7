"""Headings from typed names, from the expansions of links to the GND, and from GND records."""

import re
from collections.abc import Sequence

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import PERSONS, Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.shared.gnd import heading_of_record, life_dates, name_of, surname_first, work_of

from .dump_expansions import PERSON, codes_for

_TYPE_MARK = re.compile(r" ?\[T([a-z])([0-9z]?)\]")
_NAME_AND_MARK = re.compile(r"([^$\[]+) \[T([a-z])([0-9z]?)\]")
_GND_SUBFIELD = re.compile(r"\$([A-Za-z4])")
_OLD_PERSON = re.compile(r"( /| <)")
_OLD_BODY = re.compile(r"( / | <)")

_DATE_CODES = codes_for(PERSON, ExpansionPart.LIFE_DATES)
_TYPED_CODES = {
    "p": {"5": "P", "a": "a", "d": "d", "c": "c", "l": "l"},
    "b": {"a": "a", "c": "g", "b": "b", "x": "g"},
}
# Until 2012 a subject's first subfield gave its type.
_OLD_SUBJECT_KINDS = {"s": "s", "g": "g", "k": "b", "C": "b", "p": "p"}


def heading_of(field: Field, kind: str) -> Heading:
    if field.expansion:
        return from_full_expansion(field.expansion, kind, field.link)
    if text := field.get(EXPANSION):
        return from_text(text, kind, field.link)
    if kind == "u":
        return Heading(kind, work=work_of(field.subfields), idn=field.link)
    codes = _TYPED_CODES.get(kind, {"a": "a"})
    return Heading(
        kind,
        surname_first([(codes[code], value) for code, value in field.subfields if code in codes]),
        idn=field.link,
    )


def from_text(text: str, kind: str, idn: str = "") -> Heading:
    """`Name$bUnit [Tb1]`, or in the style before the GND `Name <Place> / Unit`."""
    if (usual := _NAME_AND_MARK.fullmatch(text)) and usual[2] != "u":
        return Heading(usual[2], tuple(_split_name(usual[1], usual[2], old_style=False)), (), idn, level=usual[3])
    marks = _TYPE_MARK.findall(text)
    first, *rest = _GND_SUBFIELD.split(_TYPE_MARK.sub("", text) if marks else text)
    parts = list(zip(rest[::2], rest[1::2], strict=True))
    level = ""
    if marks:
        kind, level = marks[0]
    work_starts = next((n for n, (code, _) in enumerate(parts) if code in "ta"), len(parts))
    parts, work = parts[:work_starts], parts[work_starts:]
    if kind == "u" and not work:
        return Heading(kind, work=work_of([("t", first), *parts]), idn=idn, level=level)
    if kind in ("", "u"):
        has_units = bool(_OLD_BODY.search(first)) or "b" in dict(parts)
        kind = "p" if ", " in first and not has_units else "b"
    name = _split_name(first.strip(), kind, old_style=not marks and not parts)
    return Heading(kind, name_of([*name, *parts], kind), work_of(work) if work else (), idn, level=level)


def _split_name(text: str, kind: str, *, old_style: bool) -> list[Subfield]:
    is_person = kind in PERSONS
    others = []
    if old_style and kind != "s":
        text, *rest = (_OLD_PERSON if is_person else _OLD_BODY).split(text)
        codes = {" /": "c", " / ": "b", " <": "l" if is_person else "g"}
        others = [(codes[sign], value.removesuffix(">")) for sign, value in zip(rest[::2], rest[1::2], strict=True)]
    if not is_person:
        return [("a", text), *others]
    surname, _, forenames = text.partition(", ")
    return [("a", surname), ("d", forenames), *others] if forenames else [("P", text), *others]


def from_full_expansion(expansion: Sequence[Subfield], kind: str, idn: str = "") -> Heading:
    """A dump repeats the GND record after `$9`. A work comes after its creator, with its own `$7`."""
    gnd = level = ""
    typed = in_work = False
    name: list[Subfield] = []
    work: list[Subfield] = []
    entities: list[str] = []
    dates: dict[str, str] = {}
    for code, value in expansion:
        if code == "7":
            in_work = value[1:2] == "u"
            if not name:
                kind, level, typed = value[1:2], value[2:3], True
        elif code == "0":
            gnd = value
        elif in_work:
            work.append((code, value))
        elif code == "V":
            entities.append(value)
        elif code in _DATE_CODES and kind in PERSONS:
            dates[code] = value.strip()
        elif code != "A":
            name.append((code, value))
    if not typed:
        # An organ of a jurisdiction had a type code in $t that starts with g, or as a subject its place in $C.
        if any(code == "C" or (code == "t" and value.startswith("g")) for code, value in name):
            entities.append("kio")
        kind, name = _before_the_gnd(name, kind)
    return Heading(kind, name_of(name, kind), work_of(work), idn, gnd, life_dates(dates), tuple(entities), level)


def _before_the_gnd(name: list[Subfield], kind: str) -> tuple[str, list[Subfield]]:
    if kind == "s" and name and name[0][0] in _OLD_SUBJECT_KINDS:
        kind = _OLD_SUBJECT_KINDS[name[0][0]]
        rest = [("b" if (code, kind) == ("x", "b") else code, value) for code, value in name[1:]]
        name = _split_name(name[0][1], kind, old_style=True) + rest
    if kind == "b":
        name = [("g" if code == "c" else code, value) for code, value in name]
    return kind, name


def as_text(heading: Heading) -> str:
    """The heading as the expansion of a PICA3 link shows it."""
    parts = []
    if heading.name:
        parts.append((heading.name, heading.kind))
    if heading.work:
        parts.append((heading.work, "u"))
    text = ""
    for subfields, kind in parts:
        for code, value in subfields:
            text += value if not text else f", {value}" if code == "d" and kind in PERSONS else f"${code}{value}"
        text += f" [T{kind}{heading.level}]" if heading.level else ""
    return text


def from_authority_record(record: Record) -> Heading:
    return heading_of_record(record, _linked)


def _linked(link: Field, kind: str) -> Heading:
    text = link.get(EXPANSION)
    if text:
        return from_text(text, kind)
    if kind == "u" and "7" not in link:
        return Heading(kind, work=work_of(link.subfields), gnd=link.get("0"))
    return from_full_expansion(link.subfields, kind)
