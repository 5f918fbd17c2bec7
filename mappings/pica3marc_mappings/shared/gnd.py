"""Reads the heading of a GND record, in whichever catalogue keeps a copy of it.

The tags are those of PICA+. A `kind` is a GND type, as `Heading.kind` lists them.
"""

import re
from collections.abc import Callable, Iterable

from pica3marc_mappings.model.headings import PERSONS, Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.model.tags import EXPANSION, Subfield

LinkedHeadingReader = Callable[[Field, str], Heading]
"""Returns the heading that a link from one GND record to another shows. It is given the kind to expect."""

_PERSON_CODES = frozenset("Padcnlgx")
_SUBJECT_CODES = frozenset("agxzp")
_BODY_OR_PLACE_CODES = frozenset("abcdgnxz")
_WORK_CODES = frozenset("atfgmnprskohx")
# `C`, `Es-Dur` or `fis-Moll`
_MUSICAL_KEY = re.compile(r"[A-Ha-h](?:is|e?s)?(?:[- ]?(?:[Dd]ur|[Mm]oll))?")

_PREFERRED_NAME_TAGS = {
    "p": "028A",
    "n": "028A",
    "b": "029A",
    "f": "030A",
    "g": "065A",
    "s": "041A",
    "u": "022A",
}
_REDIRECT_TAG = "039I"
_LAST_CHANGE_TAG = "001B"
# The fields that can link a work to its creator, each with the kind of that creator.
_CREATOR_KIND_BY_TAG = {"028R": "p", "029R": "b", "030R": "f", "065R": "g"}
_FIRST_CREATOR_ROLES = ("aut1", "kom1", "kue1")  # Author, composer and artist.
# Each subfield of 060R, with the code that it has in a dump's expansion.
_DATE_CODES_IN_A_DUMP = {"a": "E", "b": "B", "c": "C", "d": "D"}


def heading_of_record(record: Record, read_link: LinkedHeadingReader) -> Heading:
    """Returns the heading of a GND record. If it is redirected, that is the heading of the record that it leads to."""
    redirect = next((field for field in record.fields(_REDIRECT_TAG) if field.link), None)
    if redirect:
        heading = read_link(redirect, kind_in_type(record.type))._replace(idn=redirect.link)
    else:
        heading = _preferred_heading(record, read_link)
    day = stamp_date(record.value(_LAST_CHANGE_TAG, "0"))
    time = record.value(_LAST_CHANGE_TAG, "t")
    return heading._replace(changed=day + time)


def kind_in_type(type_: str) -> str:
    """Returns the kind of heading that a record type names: `p` for `Tp1`."""
    return type_[1:2]


def level_in_type(type_: str) -> str:
    """Returns the cataloguing level that a record type names: `1` for `Tp1`."""
    return type_[2:3]


def _preferred_heading(record: Record, read_link: LinkedHeadingReader) -> Heading:
    kind = kind_in_type(record.type)
    preferred_name = record.first(_PREFERRED_NAME_TAGS.get(kind, "028A"))
    subfields = preferred_name.subfields if preferred_name else ()
    if kind == "u":
        creator = _creator_of_work(record, read_link)
        return creator._replace(work=work_of(subfields), idn=record.idn, gnd=_gnd_number(record))
    return Heading(
        kind,
        name_of(subfields, kind),
        idn=record.idn,
        gnd=_gnd_number(record),
        dates=_life_dates_of_record(record) if kind in PERSONS else "",
        entities=tuple(code for field in record.fields("004B") for code in field.values("a")),
        level=level_in_type(record.type),
    )


def _gnd_number(record: Record) -> str:
    """Returns the GND number in 007K, or else the end of the record's URI."""
    for field in record.fields("007K"):
        if field.get("a", "gnd") == "gnd":
            return field.get("0")
    _, _, number = record.value("003U", "a").rpartition("/")
    return number


def _life_dates_of_record(record: Record) -> str:
    for field in record.fields("060R"):
        if field.get("4") == "datl":  # The years of life, not the exact days or the years of activity.
            dates = {in_dump: field.get(code) for code, in_dump in _DATE_CODES_IN_A_DUMP.items() if field.get(code)}
            return life_dates(dates)
    return ""


def _creator_of_work(record: Record, read_link: LinkedHeadingReader) -> Heading:
    """Returns the first creator of a work, or a heading with no name if it has none."""
    for field in record:
        if field.tag in _CREATOR_KIND_BY_TAG and field.get("4") in _FIRST_CREATOR_ROLES:
            creator = read_link(field, _CREATOR_KIND_BY_TAG[field.tag])
            shows_only_name = EXPANSION in field or "7" not in field
            return creator._replace(creator_idn=field.link if shows_only_name else "")
    return Heading("u")


def life_dates(dates: dict[str, str]) -> str:
    """Returns life dates as text, from the codes of a dump: E born, B or G died, C one date, D an approximate one."""
    born = dates.get("E", "")
    died = dates.get("B") or dates.get("G", "")
    if born or died:
        return f"{born}-{died}"
    if single_date := dates.get("C"):
        return single_date
    return f"ca. {dates['D']}" if "D" in dates else ""


def name_of(subfields: Iterable[Subfield], kind: str) -> tuple[Subfield, ...]:
    """Returns the subfields that belong to a name of this kind, with the main part first."""
    if kind in PERSONS:
        codes = _PERSON_CODES
    elif kind == "s":
        codes = _SUBJECT_CODES
    else:
        codes = _BODY_OR_PLACE_CODES
    return surname_first([(code, value) for code, value in subfields if code in codes and value])


def surname_first(name: list[Subfield]) -> tuple[Subfield, ...]:
    """Returns a name that starts with its surname (`$a`) or single name (`$P`). Dumps may give the forenames first."""
    main_parts = [(code, value) for code, value in name if code in "aP"]
    if not main_parts or name[0] == main_parts[0]:
        return tuple(name)
    other_parts = [(code, value) for code, value in name if code not in "aP"]
    return (*main_parts, *other_parts)


def work_of(subfields: Iterable[Subfield]) -> tuple[Subfield, ...]:
    """Returns the subfields that belong to the title of a work, with the title itself as `$t`."""
    work = []
    for code, value in subfields:
        if code == "a":
            work.append(("t", value))
        elif code == "r" and not _MUSICAL_KEY.fullmatch(value):
            # Before RDA, $r could also hold a language or a date. Those are qualifiers.
            work.append(("g", value))
        elif code in _WORK_CODES:
            work.append((code, value))
    return tuple(work)
