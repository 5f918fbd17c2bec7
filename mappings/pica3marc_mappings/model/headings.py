"""A name, work or subject, in one shape whether it was typed, expanded or looked up."""

from typing import NamedTuple

from .filing import non_sorting, with_non_sort_marks
from .tags import Subfield

PERSONS = ("p", "n")
# What may follow a person's name, with its MARC code: numbering, epithet, qualifier and subdivision.
_ADDITIONS_TO_A_NAME = {"n": "b", "l": "c", "g": "g", "x": "x"}


class Heading(NamedTuple):
    kind: str = ""
    """The GND type: p or n person, b body, f conference, g place, s subject, u work."""
    name: tuple[Subfield, ...] = ()
    """With the GND's codes. Persons: a surname, d forenames, c prefix, P single name, n, l."""
    work: tuple[Subfield, ...] = ()
    """The title (`t`) and its parts. With a work, `kind` and `name` are those of its creator."""
    idn: str = ""
    gnd: str = ""
    dates: str = ""
    entities: tuple[str, ...] = ()
    """GND entity codes: `pif` marks a family, `kio` an organ of a jurisdiction."""
    level: str = ""
    """The cataloguing level: the last character of a type mark such as `[Tp1]`."""
    other_ids: tuple[str, ...] = ()
    """Numbers in further files, as MARC's `$0` has them."""
    creator_idn: str = ""
    """Of a work whose authority record shows only the name of its creator."""
    changed: str = ""
    """The day and time of the authority record's last change, for sorting."""


def marc_name(heading: Heading) -> tuple[str, str, list[Subfield]]:
    """The last two digits of the MARC tag, the first indicator and the subfields of a heading."""
    if heading.kind in PERSONS:
        ending, indicator, subfields = "00", *_person(heading)
    elif not heading.name and (heading.work or heading.kind == "u"):
        return "30", "0", [("a" if code == "t" else code, value) for code, value in _work(heading)]
    else:
        subfields = [(code, with_non_sort_marks(value)) for code, value in heading.name]
        if heading.kind == "f":
            ending, indicator = "11", "2"
            subfields = [("e" if code == "b" else code, value) for code, value in subfields]
        else:
            is_organ = "kio" in heading.entities and any(code == "b" for code, _ in subfields)
            ending, indicator = "10", "1" if heading.kind == "g" or is_organ else "2"
    return ending, indicator, subfields + _work(heading) if heading.work else subfields


def _person(heading: Heading) -> tuple[str, list[Subfield]]:
    subfields = [("a", personal_name(heading))]
    for code, value in heading.name:
        if code in _ADDITIONS_TO_A_NAME:
            subfields.append((_ADDITIONS_TO_A_NAME[code], value))
    if heading.dates:
        subfields.append(("d", heading.dates))
    if "pif" in heading.entities:
        return "3", subfields
    return "0" if heading.name and heading.name[0][0] == "P" else "1", subfields


def _work(heading: Heading) -> list[Subfield]:
    return [("k" if code == "h" else code, with_non_sort_marks(value)) for code, value in heading.work]


def personal_name(heading: Heading) -> str:
    """`Surname, Forenames` and a prefix that does not file."""
    name = prefix = ""
    for code, value in heading.name:
        if code in "aPd":
            name = f"{name}, {with_non_sort_marks(value)}" if name else with_non_sort_marks(value)
        elif code == "c":
            prefix = f" {non_sorting(value)}"
    return name + prefix


def one_line(heading: Heading) -> str:
    """A name as one text: units follow ` / `, qualifiers stand in `<...>`."""
    if heading.kind in PERSONS:
        qualifiers = ", ".join(value for code, value in heading.name if code in _ADDITIONS_TO_A_NAME)
        name = personal_name(heading) + (f" <{qualifiers}>" if qualifiers else "")
        return f"{name}, {heading.dates}" if heading.dates else name
    units: list[tuple[str, list[str]]] = []
    for code, value in heading.name:
        if code in "abx" or not units:
            units.append((with_non_sort_marks(value), []))
        else:
            units[-1][1].append(value)
    return " / ".join(f"{unit} <{', '.join(notes)}>" if notes else unit for unit, notes in units)
