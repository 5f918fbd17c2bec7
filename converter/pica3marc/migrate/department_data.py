"""Which fields of a department go into its volumes, and in what form."""

from collections.abc import Callable, Sequence

from pica3marc_mappings.syntax import expand

from ..findings import Report, about, excerpt
from ..links.resolver import script_of
from ..model import Field, Record
from . import changes
from .changes import (
    BOOKKEEPING,
    FIELD_GROUPS,
    NAMES,
    SECONDARY_SERIES,
    SERIES,
    comparable,
    line_of,
    not_moved,
    says_the_same,
    taken,
)

NUMBERS = "2000 2009 2020 2029 2300"
ORDER_NUMBER = "2230"
NOTES = "4201 4203 4207 4214-4218 4221 4223-4227 4229"
UNLESS_PRESENT = "2115 3260 4190 4119 4715"
ONLY_TO_A_SINGLE_VOLUME = "2040 4020 4060 4062"
SERIES_TAGS = "4110-4112 4120-4122 4170-4172 4180-4182"
MOVING = frozenset(
    expand(f"4006 {NUMBERS} {ORDER_NUMBER} {NAMES} {NOTES} {UNLESS_PRESENT} {ONLY_TO_A_SINGLE_VOLUME} {SERIES_TAGS}")
)
DROPPED_GROUPS = ("nk+", "ne+")


def report_what_stays(department: Record, report: Report) -> None:
    """Said once for the department, not for each of its volumes."""
    bookkeeping = department.fields(BOOKKEEPING, "4000")
    listing = excerpt(" | ".join(map(line_of, bookkeeping)))
    report(about(department, None, "department-dissolved", "info", f"dissolved into its volumes: {listing}"))
    dropped = [
        f
        for group in changes.blocks(department, FIELD_GROUPS)
        if changes.group_type(group) in DROPPED_GROUPS
        for f in group
    ]
    for field in department:
        if field in bookkeeping or (field.pica3 in MOVING and not script_of(field)):
            continue
        if field.pica3.startswith("5") or any(field is other for other in dropped):
            not_moved(department, field, "subject fields and the groups nk+ and ne+ do not move", report, "info")
        else:
            not_moved(department, field, "this does not move to the volumes; add it by hand where it is needed", report)


def carry_over(department: Record, volume: Record, whole: Record | None, is_only_volume: bool, report: Report) -> None:
    def left(field: Field, reason: str) -> None:
        message = f"{reason}, so this stays out of department {department.idn}: {excerpt(line_of(field))}"
        report(about(volume, None, "not-moved", "warning", message)._replace(tag=field.pica3))

    latin = department.with_fields(
        field.with_subfields(pair for pair in field if pair[0] not in "TU") if field.get("U") else field
        for field in department
        if not script_of(field)
    )
    _numbers(latin, volume, left)
    _names(latin, volume, whole, left)
    _notes(latin, volume, left)
    _series(latin, volume, left)
    for field in latin.fields(UNLESS_PRESENT):
        field = _with_own_address(field, department.idn)
        if changes.content(field) not in map(changes.content, volume.fields(field.pica3)):
            taken(field, volume)
    for tag in expand(ONLY_TO_A_SINGLE_VOLUME):
        own = volume.fields(tag)
        for field in latin.fields(tag):
            if is_only_volume and not own:
                taken(field, volume)
            elif not says_the_same(own, field):
                left(field, "the volume has its own" if own else "the department has several volumes")


Left = Callable[[Field, str], None]


def _numbers(department: Record, volume: Record, left: Left) -> None:
    label = ", ".join(filter(None, (level.get("l").rstrip(",. ") for level in department.fields("4006")))) or "Abt."
    for field in department.fields(NUMBERS, ORDER_NUMBER):
        same = [other for other in volume.fields(NUMBERS, ORDER_NUMBER) if _number(other) == _number(field)]
        if same:
            if not says_the_same(same, field.with_subfields(pair for pair in field if pair[0] != "0")):
                left(field, "the volume has this number")
        elif field.pica3 == ORDER_NUMBER:
            taken(field, volume)["0"] = f"{field.get('0')} ({label})"
        else:
            comment = ("c", ", ".join(filter(None, (label, field.get("c")))))
            parts = (
                [pair for pair in field if pair[0] not in "cf"] + [comment] + [pair for pair in field if pair[0] == "f"]
            )
            taken(field.with_subfields(parts), volume)


def _number(field: Field) -> str:
    return comparable(field.get("0").replace("-", "") or field.get("f"))


def _names(department: Record, volume: Record, whole: Record | None, left: Left) -> None:
    creators = whole.fields("3000 3100") if whole and not volume.value("4000", "a") else []
    for field in sorted(department.fields(NAMES), key=lambda field: field.pica3):
        same = [
            other for other in (*volume.fields(NAMES), *creators) if changes.name_key(other) == changes.name_key(field)
        ]
        if not same:
            changes.add_name(field, volume)
        elif not says_the_same(same, field):
            left(field, "the volume has this name")


def _notes(department: Record, volume: Record, left: Left) -> None:
    for tag in expand(NOTES):
        own = [field for field in volume.fields(tag) if not script_of(field)]
        new = []
        for field in department.fields(tag):
            if any(code != "a" for code, _ in field):
                left(field, "only the text of a note moves")
            if field.get("a") and not says_the_same(own, field.with_subfields([("a", field.get("a"))])):
                new.append(field.get("a"))
        if new and own:
            own[-1]["a"] = _sentences([own[-1].get("a"), f"Abt.: {_sentences(new)}"])
        elif new:
            volume.add(tag, a=f"Abt.: {_sentences(new)}")


def _sentences(notes: Sequence[str]) -> str:
    *earlier, last = filter(None, notes)
    return "".join(f"{note}{'' if note.endswith('.') else '.'} - " for note in earlier) + last


def _series(department: Record, volume: Record, left: Left) -> None:
    for slots in (SERIES, SECONDARY_SERIES):
        for block in changes.blocks(department, slots):
            own = [field for other in changes.blocks(volume, slots) for field in other]
            is_present = not {_series_key(field) for field in block}.isdisjoint(map(_series_key, own))
            if is_present or not changes.add_block(block, volume, slots):
                for field in block:
                    if not says_the_same(own, field):
                        left(field, "the volume is in this series" if is_present else "the volume has three series")


def _series_key(field: Field) -> str:
    return field.link or comparable(field.get("a"))


def _with_own_address(field: Field, idn: str) -> Field:
    """A lone `$` stands for an address made from the record's IDN, and the volume has another."""
    if field.pica3 != "4715" or field.get("u") != "$":
        return field
    field = field.copy()
    field["u"] = f"https://d-nb.info/{idn}/{field.get('c')}"
    return field
