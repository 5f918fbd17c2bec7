"""Reads headings from typed names, from the expansions of links to authority records, and from those records.

A `kind` is a GND type, as `Heading.kind` lists them. As an argument, it is the type that the field is for. If it is
empty and the data does not tell, the heading has no kind either.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from pica3marc_mappings.model.headings import PERSONS, Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.gnd import heading_of_record, name_of, surname_first

from . import dump_expansions as dump
from .codes.agencies import SWB, sourced_number
from .lost_signs import GND_NUMBER_MARK, with_signs_restored

# ` ; ID: gnd/1-2`, or for a term of the economics thesaurus STW ` ; STW-ID: stw123`.
_NUMBER = re.compile(r" ; (?:ID: gnd/|(?P<stw>STW)-ID: (?:stw)?)(?P<number>[^\s$]+)")
# ` *1879-1960*`
_LIFE_DATES = re.compile(r" \*(?P<dates>[^*]*)\*")
# The `$b` in `Amt$bReferat`.
_SUBFIELD_CODE = re.compile(r"\$([A-Za-z])")
# `Surname, Forenames` with no digit, then perhaps a prefix in `$c`, and an epithet or a numbering in `$l` or `$n`.
_SHAPE_OF_A_PERSON = re.compile(r"[^\d,$]+, [^\d,$]+(?:\$c[^$]*)?(?:\$[ln].*)?")
# Words that show a body even in a name with a comma: `Kran, Limited`.
_WORDS_OF_A_BODY = re.compile(
    r"\b(?:Inc|Ltd|Limited|GmbH|AG|e\.\s?V|für|for|und|and|of|Universit\w+|Institut\w*|Ministeri\w+|Department)\b"
)
# The GND numbers of bodies from before 2012 have a hyphen. Those of persons never do.
_NUMBER_OF_NO_PERSON = re.compile(r"[1-9]\d*-")

TYPED_CODES = {"p": "aPdcnl", "b": "abgndcx", "u": "afghkmnoprs"}
"""For each kind, the subfields of a heading that is typed into a title in place of a link."""
_CODES_OF_A_WORK = frozenset("afmprsko")
_CODES_OF_A_CONFERENCE = frozenset("dc")
_CODES_ADDED_TO_A_LINKED_WORK = "koh"
_FAMILY = "pif"


def heading_of(field: Field, kind: str) -> Heading:
    """Returns the heading of a field: from a dump's expansion, an expansion as text, or else its own subfields."""
    if field.expansion:
        heading = _from_dump(field.expansion, field.link)
    elif text := field.get(EXPANSION):
        heading = from_text(text, kind, field.link)
    else:
        return _from_own_subfields(field, kind)
    if kind == "u":
        additions = tuple((code, value) for code, value in field if code in _CODES_ADDED_TO_A_LINKED_WORK)
        return heading._replace(work=heading.work + additions)
    return heading


def _from_own_subfields(field: Field, kind: str) -> Heading:
    gnd = _gnd_number_in(field.get("7"))  # $7 is a provisional link.
    codes = TYPED_CODES.get(kind, "ap")
    subfields = [(code, value) for code, value in field.subfields if code in codes]
    if kind == "u":
        return Heading(kind, work=_as_work(subfields), idn=field.link, gnd=gnd)
    if kind == "p":
        return Heading(kind, surname_first(subfields), idn=field.link, gnd=gnd, dates=field.get("h"))
    if kind == "b":
        name = tuple(("g" if code == "x" else code, value) for code, value in subfields)
        return Heading(_body_or_conference(name), name, idn=field.link, gnd=gnd)
    first_term = tuple(("a", value) for _, value in subfields[:1])
    return Heading(kind, first_term, idn=field.link, gnd=gnd)


def _gnd_number_in(number: str) -> str:
    """Returns `1-2` for `gnd/1-2`, and the empty string for a number from any other file."""
    return number.removeprefix("gnd/") if number.startswith("gnd/") else ""


# Cached, since the same names and subjects come up in many records.
@lru_cache(maxsize=4096)
def from_text(text: str, kind: str, idn: str = "") -> Heading:
    """Returns the heading in an expansion such as `Deich, Ada$cvon *1879-1960* ; ID: gnd/1`.

    A work follows its creator after `$a`, and has a number of its own.
    """
    text = with_signs_restored(text, kind)
    gnd, other_ids = _last_number(text)
    creator, work_mark, title = text.partition("$a")
    if creator and work_mark:
        heading = from_text(creator, kind_of_creator(creator))
        work = _as_work(_split_subfields(_NUMBER.sub("", title)))
        return heading._replace(work=work, idn=idn, gnd=gnd, is_kind_guessed=not heading.dates)

    name = _NUMBER.sub("", title if work_mark else text)
    life_dates = _LIFE_DATES.search(name)
    if life_dates and kind in ("p", ""):
        without_dates = _LIFE_DATES.sub("", name, count=1)
        return Heading("p", _split_personal_name(without_dates), idn=idn, gnd=gnd, dates=life_dates["dates"])

    subfields = _split_subfields(name)
    kind = kind or _guess_kind(name, subfields, has_work_mark=bool(work_mark))
    if kind == "p":
        return Heading(kind, _split_personal_name(name), idn=idn, gnd=gnd)
    if kind == "u":
        return Heading(kind, work=_as_work(subfields), idn=idn, gnd=gnd)
    if kind in ("b", "f"):
        kind = _body_or_conference(subfields)
    return Heading(kind, subfields, idn=idn, gnd=gnd, other_ids=other_ids)


def _last_number(text: str) -> tuple[str, tuple[str, ...]]:
    """Returns the last number in an expansion, as the `gnd` and the `other_ids` of a heading."""
    matches = list(_NUMBER.finditer(text))
    if not matches:
        return "", ()
    last = matches[-1]
    if last["stw"]:
        return "", (sourced_number(f"stw/{last['number']}"),)
    return last["number"], ()


def _guess_kind(name: str, subfields: Sequence[Subfield], *, has_work_mark: bool) -> str:
    """Returns the kind that the subfields of a heading point to, or the empty string if they point to none."""
    if name.startswith("$P") or ("$c" in name and _SHAPE_OF_A_PERSON.fullmatch(name)):
        return "p"
    later_codes = {code for code, _ in subfields[1:]}
    if has_work_mark or later_codes & _CODES_OF_A_WORK:
        return "u"
    if "b" in later_codes or later_codes & _CODES_OF_A_CONFERENCE:
        return "b"
    return ""


def kind_of_creator(text: str) -> str:
    """Returns `p` or `b` by the look of a name. An expansion does not say whether a creator is a person or a body."""
    if _LIFE_DATES.search(text) or text.startswith("$P"):
        return "p"
    name, _, number = text.partition(GND_NUMBER_MARK)
    main_part, _, _ = name.partition("$")
    if _NUMBER_OF_NO_PERSON.match(number) or _WORDS_OF_A_BODY.search(main_part):
        return "b"
    return "p" if _SHAPE_OF_A_PERSON.fullmatch(name) else "b"


def split_at_codes(text: str) -> tuple[str, list[Subfield]]:
    """Returns the text before the first subfield code, and the subfields after it."""
    first_part, *rest = _SUBFIELD_CODE.split(text)
    return first_part, list(zip(rest[::2], rest[1::2], strict=True))


def _split_subfields(text: str) -> tuple[Subfield, ...]:
    """Returns the subfields of a heading that are not blank: `Amt$bReferat` gives `$aAmt$bReferat`."""
    first_part, rest = split_at_codes(text)
    subfields = [("a", first_part), *rest]
    return tuple((code, value.strip()) for code, value in subfields if value.strip())


def _split_personal_name(text: str) -> tuple[Subfield, ...]:
    """Returns the subfields of a person's name: `Deich, Ada$cvon` gives `$aDeich$dAda$cvon`."""
    subfields = _split_subfields(text)
    if not subfields:
        return ()
    first_code, first_value = subfields[0]
    surname, _, forenames = first_value.partition(", ")
    if first_code == "a" and forenames:
        return (("a", surname), ("d", forenames), *subfields[1:])
    return subfields


def _body_or_conference(name: Sequence[Subfield]) -> str:
    """Returns `f` for a name that has a date or a place, and else `b`."""
    return "f" if any(code in _CODES_OF_A_CONFERENCE for code, _ in name) else "b"


def _as_work(subfields: Iterable[Subfield]) -> tuple[Subfield, ...]:
    """Returns the subfields with the title as `$t`, as `Heading.work` has it."""
    return tuple(("t" if code == "a" else code, value) for code, value in subfields)


def _from_dump(expansion: Sequence[Subfield], idn: str) -> Heading:
    """Returns the heading that a dump repeats after `$9`."""
    if dump.is_work(expansion):
        return _work_from_dump(expansion, idn)
    kind = dump.kind_of(expansion)
    gnd_codes = dump.PERSON if kind in PERSONS else dump.BODY_PLACE_OR_TOPIC
    name = [(gnd_codes[code], value) for code, value in expansion if code in gnd_codes]
    gnd, other_ids = _numbers_in(expansion)
    born = _first_value(expansion, dump.BORN)
    died = _first_value(expansion, dump.DIED)
    return Heading(
        kind,
        surname_first(name),
        idn=idn,
        gnd=gnd,
        dates=f"{born}-{died}" if born or died else "",
        entities=_only_family_code([_first_value(expansion, dump.ENTITY)]),
        other_ids=other_ids,
        is_kind_guessed=expansion[0] == dump.GUESSED_BODY,
    )


def _work_from_dump(expansion: Sequence[Subfield], idn: str) -> Heading:
    """Returns the heading of a work that a dump repeats, with its creator if it has one."""
    creator, others = dump.split_off_creator(expansion)
    heading = _from_dump(creator, "") if creator else Heading("u")
    work = tuple((dump.WORK[code], value) for code, value in others if code in dump.WORK)
    gnd, other_ids = _numbers_in(others)
    return heading._replace(work=work, idn=idn, gnd=gnd, other_ids=other_ids)


def _numbers_in(expansion: Sequence[Subfield]) -> tuple[str, tuple[str, ...]]:
    """Returns the numbers in a dump's expansion, as the `gnd` and the `other_ids` of a heading."""
    gnd = _gnd_number_in(_first_value(expansion, dump.NUMBER))
    ids = other_ids_in(expansion)
    return gnd, ids[1:] if gnd else ids


def _first_value(subfields: Sequence[Subfield], wanted_code: str) -> str:
    return next((value for code, value in subfields if code == wanted_code), "")


def other_ids_in(expansion: Sequence[Subfield]) -> tuple[str, ...]:
    """Returns the numbers of a dump's heading or class as MARC's `$0` has them: that of its file, then the SWB's."""
    ids = []
    if number := _first_value(expansion, dump.NUMBER):
        ids.append(sourced_number(number))
    if swb_number := _first_value(expansion, dump.SWB_NUMBER):
        ids.append(f"({SWB}){swb_number}")
    return tuple(ids)


def from_authority_record(record: Record) -> Heading:
    """Returns the heading of an authority record of K10plus.

    A GND record from DNB itself gives an empty heading, since its IDN could pass for the PPN of another record.
    """
    heading = heading_of_record(record, _linked_heading)
    if heading.gnd and _is_idn_of_dnb(record.idn, heading.gnd):
        return Heading()
    swb_number = record.value("003S", "0")
    other_ids = (f"({SWB}){swb_number}",) if swb_number else ()
    return heading._replace(entities=_only_family_code(heading.entities), other_ids=other_ids)


def _is_idn_of_dnb(idn: str, gnd: str) -> bool:
    """Returns whether a record number is the GND number, or has its digits between leading zeros and a check digit."""
    gnd_without_check_digit, _, _ = gnd.partition("-")
    return idn == gnd or idn[:-1].lstrip("0") == gnd_without_check_digit


def _linked_heading(link: Field, kind: str) -> Heading:
    """Returns the heading that a link within an authority record shows."""
    if text := link.get(EXPANSION):
        return from_text(text, kind)
    for position, (code, value) in enumerate(link.subfields):
        if code == dump.OPENS_A_HEADING and value.startswith("T"):
            return _from_dump(link.subfields[position:], "")
    return Heading(kind, name_of(link.subfields, kind), gnd=link.get("0"), dates=link.get("C"))


def _only_family_code(entities: Iterable[str]) -> tuple[str, ...]:
    """Returns the entity codes that matter. K10plus exports the organ of a jurisdiction like any other body."""
    return tuple(code for code in entities if code == _FAMILY)


def as_text(heading: Heading) -> str:
    """Returns a heading as the expansion of a PICA3 link shows it: `Deich, Ada *1901-*$aFlut ; ID: gnd/1`."""
    name = _subfields_as_text(heading.name, is_person=heading.kind in PERSONS)
    if heading.dates:
        name += f" *{heading.dates}*"
    work_subfields = [("a" if code == "t" else code, value) for code, value in heading.work]
    work = _subfields_as_text(work_subfields, is_person=False)
    text = join_nonempty("$a", name, work)
    if heading.gnd:
        text += GND_NUMBER_MARK + heading.gnd
    return text


def _subfields_as_text(subfields: Iterable[Subfield], *, is_person: bool) -> str:
    text = ""
    for code, value in subfields:
        if not text and code in "ap":
            text = value
        elif is_person and code == "d":
            text += f", {value}"
        else:
            text += f"${code}{value}"
    return text
