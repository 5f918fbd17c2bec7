"""The heading of a GND record, in whichever catalogue keeps a copy of it."""

import re
from collections.abc import Callable, Iterable

from pica3marc_mappings.model.headings import PERSONS, Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.model.tags import EXPANSION, Subfield

Linked = Callable[[Field, str], Heading]
"""What a link from one GND record to another shows of its target, which is of this kind."""

_NAME_CODES = {"p": frozenset("Padcnlgx"), "b": frozenset("abcdgnxz"), "s": frozenset("agxzp")}
_WORK_CODES = frozenset("atfgmnprskohx")
_MUSICAL_KEY = re.compile(r"[A-Ha-h](?:is|e?s)?(?:[- ]?(?:[Dd]ur|[Mm]oll))?")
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


def heading_of_record(record: Record, linked: Linked) -> Heading:
    redirect = next((field for field in record.fields(_REDIRECT) if field.link), None)
    heading = linked(redirect, record.type[1:2])._replace(idn=redirect.link) if redirect else _preferred(record, linked)
    return heading._replace(changed=stamp_date(record.value("001B", "0")) + record.value("001B", "t"))


def _preferred(record: Record, linked: Linked) -> Heading:
    kind, level = record.type[1:2], record.type[2:3]
    preferred = record.first(_AUTHORITY_FIELDS.get(kind, "028A"))
    subfields = preferred.subfields if preferred else ()
    numbers = [field.get("0") for field in record.fields("007K") if field.get("a", "gnd") == "gnd"]
    gnd = numbers[0] if numbers else record.value("003U", "a").rpartition("/")[2]
    if kind == "u":
        return _creator_of_work(record, linked)._replace(work=work_of(subfields), idn=record.idn, gnd=gnd)
    lived = next((field for field in record.fields("060R") if field.get("4") == "datl"), None)
    dates = {new: value for old, new in _DATES_AS_IN_A_DUMP.items() if lived and (value := lived.get(old))}
    entities = tuple(code for field in record.fields("004B") for code in field.values("a"))
    return Heading(
        kind,
        name_of(subfields, kind),
        (),
        record.idn,
        gnd,
        life_dates(dates) if kind in PERSONS else "",
        entities,
        level,
    )


def _creator_of_work(record: Record, linked: Linked) -> Heading:
    for field in record:
        if field.tag in _WORK_CREATORS and field.get("4") in ("aut1", "kom1", "kue1"):
            is_short = EXPANSION in field or "7" not in field
            return linked(field, _WORK_CREATORS[field.tag])._replace(creator_idn=field.link if is_short else "")
    return Heading("u")


def life_dates(dates: dict[str, str]) -> str:
    born, died = dates.get("E", ""), dates.get("B") or dates.get("G", "")
    if born or died:
        return f"{born}-{died}"
    return dates.get("C") or (f"ca. {dates['D']}" if "D" in dates else "")


def name_of(subfields: Iterable[Subfield], kind: str) -> tuple[Subfield, ...]:
    codes = _NAME_CODES["p" if kind in PERSONS else "s" if kind == "s" else "b"]
    return surname_first([pair for pair in subfields if pair[0] in codes and pair[1]])


def surname_first(name: list[Subfield]) -> tuple[Subfield, ...]:
    """Dumps may give the forenames first."""
    if name and name[0][0] not in "aP":
        name.sort(key=lambda pair: pair[0] not in "aP")
    return tuple(name)


def work_of(subfields: Iterable[Subfield]) -> tuple[Subfield, ...]:
    """Before RDA, `$r` held a language or a date as well as a musical key."""
    renamed = (
        ("t" if code == "a" else "g" if code == "r" and not _MUSICAL_KEY.fullmatch(value) else code, value)
        for code, value in subfields
    )
    return tuple(pair for pair in renamed if pair[0] in _WORK_CODES)
