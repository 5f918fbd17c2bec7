"""Headings from typed names, from the expansions of links to the GND, and from GND records."""

import re
from collections.abc import Iterable, Sequence

from ..headings import PERSONS, Heading
from ..model import Field, Record
from ..parts import Part
from ..records import stamp_date
from ..syntax import EXPANSION, Subfield
from .dump_expansions import BODY_PLACE_OR_TOPIC, PERSON, WORK, codes_for

_TYPE_MARK = re.compile(r" ?\[T([a-z])([0-9z]?)\]")
_NAME_AND_MARK = re.compile(r"([^$\[]+) \[T([a-z])([0-9z]?)\]")
_GND_SUBFIELD = re.compile(r"\$([A-Za-z4])")
_OLD_PERSON = re.compile(r"( /| <)")
_OLD_BODY = re.compile(r"( / | <)")
_MUSICAL_KEY = re.compile(r"[A-Ha-h](?:is|e?s)?(?:[- ]?(?:[Dd]ur|[Mm]oll))?")

_NAME_CODES = {
    "p": codes_for(PERSON, Part.NAME, Part.QUALIFIER),
    "b": codes_for(BODY_PLACE_OR_TOPIC, Part.NAME, Part.QUALIFIER) - {"p"},
    "s": {"a", "g", "x", "z", "p"},
}
_DATE_CODES = codes_for(PERSON, Part.LIFE_DATES)
_WORK_CODES = codes_for(WORK, Part.WORK)
_TYPED_CODES = {
    "p": {"5": "P", "a": "a", "d": "d", "c": "c", "l": "l"},
    "b": {"a": "a", "c": "g", "b": "b", "x": "g"},
}
# Until 2012 a subject's first subfield gave its type.
_OLD_SUBJECT_KINDS = {"s": "s", "g": "g", "k": "b", "C": "b", "p": "p"}
_AUTHORITY_FIELDS = {
    "p": "028A",
    "n": "028A",
    "b": "029A",
    "f": "030A",
    "g": "065A",
    "s": "041A",
    "u": "022A",
}
_DATES_AS_IN_A_DUMP = {"a": "E", "b": "B", "c": "C", "d": "D"}
_REDIRECT = "039I"
_WORK_CREATORS = {"028R": "p", "029R": "b", "030R": "f", "065R": "g"}


def heading_of(field: Field, kind: str) -> Heading:
    if field.expansion:
        return from_full_expansion(field.expansion, kind, field.link)
    if text := field.get(EXPANSION):
        return from_text(text, kind, field.link)
    if kind == "u":
        return Heading(kind, work=_work(field.subfields), idn=field.link)
    codes = _TYPED_CODES.get(kind, {"a": "a"})
    return Heading(
        kind,
        _ordered([(codes[code], value) for code, value in field.subfields if code in codes]),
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
        return Heading(kind, work=_work([("t", first), *parts]), idn=idn, level=level)
    if kind in ("", "u"):
        has_units = bool(_OLD_BODY.search(first)) or "b" in dict(parts)
        kind = "p" if ", " in first and not has_units else "b"
    name = _split_name(first.strip(), kind, old_style=not marks and not parts)
    return Heading(kind, _name([*name, *parts], kind), _work(work) if work else (), idn, level=level)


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
    return Heading(kind, _name(name, kind), _work(work), idn, gnd, _life_dates(dates), tuple(entities), level)


def _before_the_gnd(name: list[Subfield], kind: str) -> tuple[str, list[Subfield]]:
    if kind == "s" and name and name[0][0] in _OLD_SUBJECT_KINDS:
        kind = _OLD_SUBJECT_KINDS[name[0][0]]
        rest = [("b" if (code, kind) == ("x", "b") else code, value) for code, value in name[1:]]
        name = _split_name(name[0][1], kind, old_style=True) + rest
    if kind == "b":
        name = [("g" if code == "c" else code, value) for code, value in name]
    return kind, name


def _life_dates(dates: dict[str, str]) -> str:
    born, died = dates.get("E", ""), dates.get("B") or dates.get("G", "")
    if born or died:
        return f"{born}-{died}"
    return dates.get("C") or (f"ca. {dates['D']}" if "D" in dates else "")


def _name(subfields: Iterable[Subfield], kind: str) -> tuple[Subfield, ...]:
    codes = _NAME_CODES["p" if kind in PERSONS else "s" if kind == "s" else "b"]
    return _ordered([pair for pair in subfields if pair[0] in codes and pair[1]])


def _ordered(name: list[Subfield]) -> tuple[Subfield, ...]:
    """Dumps may give the forenames first."""
    if name and name[0][0] not in "aP":
        name.sort(key=lambda pair: pair[0] not in "aP")
    return tuple(name)


def _work(subfields: Iterable[Subfield]) -> tuple[Subfield, ...]:
    """Before RDA, `$r` held a language or a date as well as a musical key."""
    renamed = (
        ("t" if code == "a" else "g" if code == "r" and not _MUSICAL_KEY.fullmatch(value) else code, value)
        for code, value in subfields
    )
    return tuple(pair for pair in renamed if pair[0] in _WORK_CODES)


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
    redirect = next((field for field in record.fields(_REDIRECT) if field.link), None)
    heading = _linked(redirect, record.type[1:2])._replace(idn=redirect.link) if redirect else _preferred(record)
    return heading._replace(changed=stamp_date(record.value("001B", "0")) + record.value("001B", "t"))


def _linked(link: Field, kind: str) -> Heading:
    text = link.get(EXPANSION)
    if text:
        return from_text(text, kind)
    if kind == "u" and "7" not in link:
        return Heading(kind, work=_work(link.subfields), gnd=link.get("0"))
    return from_full_expansion(link.subfields, kind)


def _preferred(record: Record) -> Heading:
    kind, level = record.type[1:2], record.type[2:3]
    preferred = record.first(_AUTHORITY_FIELDS.get(kind, "028A"))
    subfields = preferred.subfields if preferred else ()
    numbers = [field.get("0") for field in record.fields("007K") if field.get("a", "gnd") == "gnd"]
    gnd = numbers[0] if numbers else record.value("003U", "a").rpartition("/")[2]
    if kind == "u":
        return _creator_of_work(record)._replace(work=_work(subfields), idn=record.idn, gnd=gnd)
    lived = next((field for field in record.fields("060R") if field.get("4") == "datl"), None)
    dates = {new: value for old, new in _DATES_AS_IN_A_DUMP.items() if lived and (value := lived.get(old))}
    entities = tuple(code for field in record.fields("004B") for code in field.values("a"))
    return Heading(
        kind,
        _name(subfields, kind),
        (),
        record.idn,
        gnd,
        _life_dates(dates) if kind in PERSONS else "",
        entities,
        level,
    )


def _creator_of_work(record: Record) -> Heading:
    for field in record:
        if field.tag in _WORK_CREATORS and field.get("4") in ("aut1", "kom1", "kue1"):
            is_short = EXPANSION in field or "7" not in field
            return _linked(field, _WORK_CREATORS[field.tag])._replace(creator_idn=field.link if is_short else "")
    return Heading("u")
