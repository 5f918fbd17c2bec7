"""Which fields of a department go into its volumes, and in what form."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .blocks import FIELD_GROUPS, SECONDARY_SERIES, SERIES, blocks, group_type, is_special_form
from .comparing import comparable_text, is_held, is_same_name
from .department_notes import NOTES, add_notes
from .migration import BOOKKEEPING, not_moved, quoted
from .placing import CREATORS, NAMES, add_block, add_name, add_pair, add_twins, put_pair
from .script_pairs import Pair, pairs_of

REMARK = "Abteilungsangaben maschinell eingespielt"
NO_LABEL = "Abt."

ORDER_NUMBER = "2230"
NUMBERS = f"2000 2009 2015 2016 2020 2029 2300 {ORDER_NUMBER}"
UNLESS_PRESENT = "2115 3260 4190 4119 4715"
ONLY_TO_A_SINGLE_VOLUME = "2040 4020 4060 4062"
SERIES_TAGS = "4110-4112 4120-4122 4170-4172 4180-4182"
CARRIED = frozenset(expand_tags(f"{NUMBERS} {NAMES} {NOTES} {UNLESS_PRESENT} {ONLY_TO_A_SINGLE_VOLUME} {SERIES_TAGS}"))
DROPPED_GROUPS = ("nk+", "ne+")


class Donor(NamedTuple):
    """A department, or an old set that stands for one."""

    record: Record
    label: str
    """What explains its numbers in a volume, such as `Abt. 1`."""
    has_one_volume: bool
    whole: Record | None


class _Left(NamedTuple):
    fields: list[Field]
    reason: str


def report_what_stays(department: Record, report: Reporter) -> None:
    """Said once for the department, not for each of its volumes."""
    bookkeeping = department.fields(BOOKKEEPING, "4000")
    report(
        finding_about(
            department, None, "department-dissolved", "info", f"dissolved into its volumes: {quoted(bookkeeping)}"
        )
    )
    dropped = {
        field.pica3
        for group in blocks(department, FIELD_GROUPS)
        if group_type(group) in DROPPED_GROUPS
        for field in group
    }
    for field in department:
        if field in bookkeeping or field.pica3 == "4006" or field.pica3 in CARRIED:
            continue
        if field.pica3.startswith("5") or field.pica3 in dropped:
            not_moved(department, field, "subject fields and the groups nk+ and ne+ do not move", report, "info")
        else:
            not_moved(department, field, "this does not move to the volumes; add it by hand where it is needed", report)


def carry_over(donor: Donor, volume: Record, report: Reporter) -> None:
    """Give the volume the donor's fields whose tags are in `CARRIED`."""
    for carry in (_numbers, _names, _notes, _series, _unless_present, _to_a_single_volume):
        for left in carry(donor, volume):
            for field in left.fields:
                message = f"{left.reason}, so this does not come over from {donor.record.idn}: {quoted([field])}"
                report(finding_about(volume, None, "not-moved", "warning", message)._replace(tag=field.pica3))


def _numbers(donor: Donor, volume: Record) -> Iterator[_Left]:
    for pair in pairs_of(donor.record.fields(NUMBERS)):
        labelled = Pair([_labelled(field, donor.label) for field in pair.fields])
        numbers = {_number(pair.regular), _number(labelled.regular)}
        if same := [own for own in volume.fields(NUMBERS) if _number(own) in numbers]:
            left = [
                field
                for field, explained in zip(pair.fields, labelled.fields, strict=True)
                if not is_held(_without_number(field), same) and not is_held(explained, same)
            ]
            yield _Left(left, "the volume has this number")
        else:
            put_pair(labelled, volume)


def _labelled(field: Field, label: str) -> Field:
    if field.pica3 == ORDER_NUMBER:
        labelled = field.copy()
        labelled["0"] = f"{field.get('0')} ({label})"
        return labelled
    comment = ", ".join([label, *filter(None, field.values("c"))])
    number = [(code, value) for code, value in field if code not in "cf"]
    return field.with_subfields([*number, ("c", comment), *(("f", terms) for terms in field.values("f"))])


def _number(field: Field) -> str:
    """Without a number, the binding and price stand for it."""
    return comparable_text(field.get("0").replace("-", "") or field.get("f"))


def _without_number(field: Field) -> Field:
    return field.with_subfields((code, value) for code, value in field if code != "0")


def _names(donor: Donor, volume: Record) -> Iterator[_Left]:
    # A volume with no title of its own is entered under the creator of its set.
    inherited = donor.whole.fields(CREATORS) if donor.whole and not volume.value("4000", "a") else []
    for name in pairs_of(sorted(donor.record.fields(NAMES), key=lambda field: field.pica3)):
        if any(is_same_name(creator, name.regular) for creator in inherited):
            yield _Left([field for field in name.fields if not is_held(field, inherited)], "the set has this name")
        else:
            yield _Left(add_name(name, volume), "the volume has this name")


def _notes(donor: Donor, volume: Record) -> Iterator[_Left]:
    yield _Left(list(add_notes(donor.record, volume)), "the volume has its own note")


def _series(donor: Donor, volume: Record) -> Iterator[_Left]:
    for slots in (SERIES, SECONDARY_SERIES):
        for block in blocks(donor.record, slots):
            if is_special_form(block) and volume.type[1:2] != "E":
                yield _Left(block, "only a set (*c, *E) may have a series with ' ; ...'")
            else:
                yield _Left(add_block(block, volume), "the volume is in this series, or in three others")


def _unless_present(donor: Donor, volume: Record) -> Iterator[_Left]:
    for pair in pairs_of(with_own_address(field, donor.record.idn) for field in donor.record.fields(UNLESS_PRESENT)):
        yield _Left(add_pair(pair, volume), "the volume spells it otherwise in this script")


def _to_a_single_volume(donor: Donor, volume: Record) -> Iterator[_Left]:
    for tag in expand_tags(ONLY_TO_A_SINGLE_VOLUME):
        own = pairs_of(volume.fields(tag))
        for pair in pairs_of(donor.record.fields(tag)):
            if own:
                yield _Left(add_twins(pair, own, volume), "the volume has its own")
            elif donor.has_one_volume:
                put_pair(pair, volume)
            else:
                yield _Left(pair.fields, "the department has several volumes")


def with_own_address(field: Field, idn: str) -> Field:
    """A lone `$` in 4715 stands for an address made from the record's IDN, and another record has another."""
    if field.pica3 != "4715" or field.get("u") != "$":
        return field
    field = field.copy()
    field["u"] = f"https://d-nb.info/{idn}/{field.get('c')}"
    return field
