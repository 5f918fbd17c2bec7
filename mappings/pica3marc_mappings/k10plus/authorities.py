"""Headings from typed names, and from the expansions of links to authority records."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from pica3marc_mappings.model.headings import PERSONS, Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.shared.gnd import heading_of_record, name_of, surname_first

from . import dump_expansions as dump
from .codes.agencies import SWB, sourced_number

NUMBER_MARK = " ; ID: gnd/"
_NUMBER = re.compile(r" ; (?:ID: gnd/|(STW)-ID: (?:stw)?)([^\s$]+)")
_LIFE_DATES = re.compile(r" \*([^*]*)\*")
_SIGN = re.compile(r"\$([A-Za-z])")
_SHAPE_OF_A_PERSON = re.compile(r"[^\d,$]+, [^\d,$]+(?:\$c[^$]*)?(?:\$[ln].*)?")
_WORDS_OF_A_BODY = re.compile(
    r"\b(?:Inc|Ltd|Limited|GmbH|AG|e\.\s?V|für|for|und|and|of|Universit\w+|Institut\w*|Ministeri\w+|Department)\b"
)
# The GND numbers of bodies from before 2012 have a hyphen. Those of persons never do.
_NUMBER_OF_NO_PERSON = re.compile(r"[1-9]\d*-")

TYPED_CODES = {"p": "aPdcnl", "b": "abgndcx", "u": "afghkmnoprs"}
_CODES_OF_A_WORK = frozenset("afmprsko")
_CODES_OF_A_CONFERENCE = frozenset("dc")


def heading_of(field: Field, kind: str) -> Heading:
    """`kind` is what the field is for. Where it is empty and the expansion does not tell, it stays so."""
    link = field.link
    if field.expansion:
        heading = _from_dump(field.expansion, link)
    elif text := field.get(EXPANSION):
        heading = from_text(text, kind, link)
    else:
        return _typed(field, kind)
    if kind == "u" and (additions := tuple(pair for pair in field.subfields if pair[0] in "koh")):
        return heading._replace(work=heading.work + additions)
    return heading


def _typed(field: Field, kind: str) -> Heading:
    provisional = field.get("7")
    gnd = provisional.removeprefix("gnd/") if provisional.startswith("gnd/") else ""
    codes = TYPED_CODES.get(kind, "ap")
    pieces = [pair for pair in field.subfields if pair[0] in codes]
    if kind == "u":
        return Heading(kind, work=_work(pieces), idn=field.link, gnd=gnd)
    if kind == "p":
        return Heading(kind, surname_first(pieces), idn=field.link, gnd=gnd, dates=field.get("h"))
    if kind == "b":
        name = tuple(("g" if code == "x" else code, value) for code, value in pieces)
        return Heading(_body_or_conference(name), name, idn=field.link, gnd=gnd)
    return Heading(kind, tuple(("a", value) for _, value in pieces[:1]), idn=field.link, gnd=gnd)


@lru_cache(maxsize=4096)
def from_text(text: str, kind: str, idn: str = "") -> Heading:
    """`Name$cvon *1879-1960* ; ID: gnd/1`. A work follows its creator after `$a`, with a number of its own."""
    gnd = ""
    other_ids: tuple[str, ...] = ()
    if numbers := _NUMBER.findall(text):
        source, number = numbers[-1]
        gnd, other_ids = ("", (sourced_number(f"stw/{number}"),)) if source else (number, ())
    creator, sign, title = text.partition("$a")
    if sign and creator:
        heading = from_text(creator, kind_of_creator(creator))
        return heading._replace(work=_work(_pieces(_NUMBER.sub("", title))), idn=idn, gnd=gnd)
    text = _NUMBER.sub("", title if sign else text)
    if kind in ("p", "") and (lived := _LIFE_DATES.search(text)):
        return Heading("p", _person(text[: lived.start()] + text[lived.end() :]), (), idn, gnd, lived[1])
    if kind == "p" or (not kind and (text.startswith("$P") or ("$c" in text and _SHAPE_OF_A_PERSON.fullmatch(text)))):
        return Heading("p", _person(text), (), idn, gnd)
    pieces = _pieces(text)
    codes = {code for code, _ in pieces[1:]}
    if kind == "u" or (not kind and (sign or codes & _CODES_OF_A_WORK)):
        return Heading("u", work=_work(pieces), idn=idn, gnd=gnd)
    if kind in ("b", "f") or (not kind and codes & {"b", *_CODES_OF_A_CONFERENCE}):
        kind = _body_or_conference(pieces)
    return Heading(kind, pieces, (), idn, gnd, other_ids=other_ids)


def kind_of_creator(text: str) -> str:
    """An expansion does not say whether the creator of a title is a person or a body, so its shape must."""
    if _LIFE_DATES.search(text) or text.startswith("$P"):
        return "p"
    name, _, number = text.partition(NUMBER_MARK)
    is_body = _NUMBER_OF_NO_PERSON.match(number) or _WORDS_OF_A_BODY.search(name.partition("$")[0])
    return "p" if not is_body and _SHAPE_OF_A_PERSON.fullmatch(name) else "b"


def _pieces(text: str) -> tuple[Subfield, ...]:
    first, *rest = _SIGN.split(text)
    pieces = [("a", first), *zip(rest[::2], rest[1::2], strict=True)]
    return tuple((code, value.strip()) for code, value in pieces if value.strip())


def _person(text: str) -> tuple[Subfield, ...]:
    pieces = _pieces(text)
    if not pieces or pieces[0][0] != "a":
        return pieces
    surname, _, forenames = pieces[0][1].partition(", ")
    return (("a", surname), ("d", forenames), *pieces[1:]) if forenames else pieces


def _body_or_conference(pieces: Sequence[Subfield]) -> str:
    return "f" if any(code in _CODES_OF_A_CONFERENCE for code, _ in pieces) else "b"


def _work(pieces: Iterable[Subfield]) -> tuple[Subfield, ...]:
    return tuple(("t" if code == "a" else code, value) for code, value in pieces)


def _from_dump(expansion: Sequence[Subfield], idn: str) -> Heading:
    kind = dump.kind_of(expansion)
    codes = dump.PERSON if kind in PERSONS else dump.BODY_PLACE_OR_TOPIC
    name = [(codes[code], value) for code, value in expansion if code in codes]
    values = dict(reversed(expansion))
    number = values.get(dump.NUMBER, "")
    gnd = number.removeprefix("gnd/") if number.startswith("gnd/") else ""
    other_ids = other_ids_in(expansion)[bool(gnd) :]
    if kind == "u":
        return Heading(kind, (), _work(name), idn, gnd, other_ids=other_ids)
    born, died = values.get(dump.BORN, ""), values.get(dump.DIED, "")
    entities = _families([values.get(dump.ENTITY, "")])
    dates = f"{born}-{died}" if born or died else ""
    return Heading(kind, surname_first(name), (), idn, gnd, dates, entities, other_ids=other_ids)


def other_ids_in(expansion: Sequence[Subfield]) -> tuple[str, ...]:
    """The numbers of a dump's heading or class, as MARC's `$0` has them."""
    values = dict(reversed(expansion))
    number, former = values.get(dump.NUMBER), values.get(dump.SWB_NUMBER)
    return tuple(filter(None, (number and sourced_number(number), former and f"({SWB}){former}")))


def from_authority_record(record: Record) -> Heading:
    """Nothing for DNB's own copy of a GND record: its IDN could pass for the PPN of another."""
    heading = heading_of_record(record, _linked)
    if heading.gnd and (record.idn == heading.gnd or record.idn[:-1].lstrip("0") == heading.gnd.partition("-")[0]):
        return Heading()
    number = record.value("003S", "0")
    return heading._replace(entities=_families(heading.entities), other_ids=(f"({SWB}){number}",) if number else ())


def _linked(link: Field, kind: str) -> Heading:
    if text := link.get(EXPANSION):
        return from_text(text, kind)
    for position, (code, value) in enumerate(link.subfields):
        if code == dump.OPENS_A_HEADING and value.startswith("T"):
            return _from_dump(link.subfields[position:], "")
    return Heading(kind, name_of(link.subfields, kind), gnd=link.get("0"), dates=link.get("C"))


def _families(entities: Iterable[str]) -> tuple[str, ...]:
    """K10plus exports the organ of a jurisdiction like any other body, so only a family's code matters."""
    return tuple(code for code in entities if code == "pif")


def as_text(heading: Heading) -> str:
    """The heading as the expansion of a PICA3 link shows it."""
    name = _spelled(heading.name, is_person=heading.kind in PERSONS) + (heading.dates and f" *{heading.dates}*")
    work = _spelled([("a" if code == "t" else code, value) for code, value in heading.work], is_person=False)
    return (f"{name}$a{work}" if name and work else name or work) + (heading.gnd and NUMBER_MARK + heading.gnd)


def _spelled(pieces: Iterable[Subfield], *, is_person: bool) -> str:
    text = ""
    for code, value in pieces:
        text += value if not text and code in "ap" else f", {value}" if is_person and code == "d" else f"${code}{value}"
    return text
