"""A name, work or subject, in one shape whether it was typed, expanded or looked up."""

from typing import NamedTuple

from .filing import non_sorting, with_non_sort_marks
from .tags import Subfield

PERSONS = ("p", "n")
# What may follow a person's name, with its MARC code: numbering, epithet, qualifier and subdivision.
_ADDITIONS_TO_A_NAME = {"n": "b", "l": "c", "g": "g", "x": "x"}


class Heading(NamedTuple):
    """A name, work or subject, with its numbers."""

    kind: str = ""
    """The GND type: p or n person, b body, f conference, g place, s subject, u work."""
    name: tuple[Subfield, ...] = ()
    """The name, with the GND's codes. Persons: a surname, d forenames, c prefix, P single name, n, l."""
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
    """The IDN of a work's creator, since the work's own record shows only the name."""
    changed: str = ""
    """The day and time of the authority record's last change, for sorting."""
    is_kind_guessed: bool = False
    """Whether the data does not state the kind, so that it comes from the field or from the look of the name."""


def marc_name(heading: Heading) -> tuple[str, str, list[Subfield]]:
    """Returns the last two digits of the MARC tag, the first indicator and the subfields for a heading."""
    if heading.kind in PERSONS:
        ending = "00"
        indicator, subfields = _person(heading)
    elif not heading.name and (heading.work or heading.kind == "u"):
        return "30", "0", [("a" if code == "t" else code, value) for code, value in _work(heading)]
    elif heading.kind == "f":
        ending = "11"
        indicator = "2"
        subfields = [("e" if code == "b" else code, with_non_sort_marks(value)) for code, value in heading.name]
    else:
        ending = "10"
        indicator = "1" if _is_under_a_jurisdiction(heading) else "2"
        subfields = [(code, with_non_sort_marks(value)) for code, value in heading.name]
    return ending, indicator, subfields + _work(heading)


def _is_under_a_jurisdiction(body: Heading) -> bool:
    is_organ = "kio" in body.entities and any(code == "b" for code, _ in body.name)
    return body.kind == "g" or is_organ


def _person(heading: Heading) -> tuple[str, list[Subfield]]:
    """Returns the first indicator and the subfields for a person's or family's name."""
    subfields = [("a", personal_name(heading))]
    for code, value in heading.name:
        if code in _ADDITIONS_TO_A_NAME:
            subfields.append((_ADDITIONS_TO_A_NAME[code], value))
    if heading.dates:
        subfields.append(("d", heading.dates))
    if "pif" in heading.entities:
        return "3", subfields
    is_single_name = bool(heading.name) and heading.name[0][0] == "P"
    return ("0" if is_single_name else "1"), subfields


def _work(heading: Heading) -> list[Subfield]:
    """Returns the MARC subfields for the title of a work."""
    return [("k" if code == "h" else code, with_non_sort_marks(value)) for code, value in heading.work]


def personal_name(heading: Heading) -> str:
    """Returns `Surname, Forenames`, followed by a prefix that does not file."""
    name = prefix = ""
    for code, value in heading.name:
        if code in "aPd":
            name = f"{name}, {with_non_sort_marks(value)}" if name else with_non_sort_marks(value)
        elif code == "c":
            prefix = f" {non_sorting(value)}"
    return name + prefix


def one_line(heading: Heading) -> str:
    """Returns a name as one text, in which units follow ` / ` and qualifiers stand in `<...>`."""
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
