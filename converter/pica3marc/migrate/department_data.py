"""Copies the fields of a department into one of its volumes.

Each `_carry_` function does so for one kind of field, and yields the fields that it leaves behind, with the reason.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.dnb.record_types import is_deletion
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .blocks import FIELD_GROUPS, SECONDARY_SERIES, SERIES, blocks_of, group_type, has_special_numbering
from .comparing import comparable_text, is_contained, is_same_name
from .department_notes import NOTES, add_notes
from .migration import BOOKKEEPING, quote_fields, report_not_moved
from .placing import CREATORS, NAMES, add_block, add_name, add_pair, add_twins, put_pair
from .script_pairs import ScriptPair, pairs_of

DISSOLVED_REMARK = "Abteilungsangaben maschinell eingespielt"
DEFAULT_LABEL = "Abt."
"""The label of a department that has no numbering."""

# The tags that go to a volume, by the function that carries them.
ORDER_NUMBER = "2230"
NUMBERS = f"2000 2009 2015 2016 2020 2029 2300 {ORDER_NUMBER}"
UNLESS_PRESENT = "2115 3260 4190 4119 4715"
ONLY_TO_A_SINGLE_VOLUME = "2040 4020 4060 4062"
SERIES_TAGS = "4110-4112 4120-4122 4170-4172 4180-4182"
CARRIED_TAGS = frozenset(
    expand_tags(f"{NUMBERS} {NAMES} {NOTES} {UNLESS_PRESENT} {ONLY_TO_A_SINGLE_VOLUME} {SERIES_TAGS}")
)

# In 4715 and 4083, a lone `$` stands for an address that is made from the IDN of the record.
_OWN_ADDRESS = "$"
DROPPED_GROUPS = ("nk+", "ne+")


class DepartmentSource(NamedTuple):
    """The record whose data a volume gets: a department, or an old set that stands for one."""

    record: Record
    label: str
    """The comment that its standard numbers get in a volume, such as `Abt. 1`."""
    has_one_volume: bool
    whole: Record | None
    """The set, if it is at hand."""


class _LeftBehind(NamedTuple):
    """Fields of the source that a volume does not get. The list may be empty."""

    fields: list[Field]
    reason: str


def report_dissolved_department(department: Record, report: Reporter) -> None:
    """Reports a department as dissolved, and each field of it that no volume gets."""
    bookkeeping = department.fields(BOOKKEEPING, "4000")
    message = f"dissolved into its volumes: {quote_fields(bookkeeping)}"
    report(finding_about(department, None, "department-dissolved", "info", message))
    if is_deletion(department):
        reason = "the department is marked as deleted, but its volumes get its data and keep their own status"
        report_not_moved(department, department["0599"], reason, report)
    dropped_groups = [group for group in blocks_of(department, FIELD_GROUPS) if group_type(group) in DROPPED_GROUPS]
    dropped_tags = {field.pica3 for group in dropped_groups for field in group}
    for field in department:
        if field in bookkeeping or field.pica3 == "4006" or field.pica3 in CARRIED_TAGS:
            continue
        is_subject = field.pica3.startswith("5")
        if is_subject or field.pica3 in dropped_tags:
            reason = "subject fields and the groups nk+ and ne+ do not move"
            report_not_moved(department, field, reason, report, "info")
        else:
            reason = "this does not move to the volumes; add it by hand where it is needed"
            report_not_moved(department, field, reason, report)


def carry_over(source: DepartmentSource, volume: Record, report: Reporter) -> None:
    """Gives a volume the source's fields whose tags are in `CARRIED_TAGS`, and reports those that it cannot take."""
    steps = (_carry_numbers, _carry_names, _carry_notes, _carry_series, _carry_unless_present, _carry_to_single_volume)
    for carry in steps:
        for left in carry(source, volume):
            for field in left.fields:
                message = f"{left.reason}, so this is not copied from {source.record.idn}: {quote_fields([field])}"
                finding = finding_about(volume, None, "not-moved", "warning", message)
                report(finding._replace(tag=field.pica3))


def _carry_numbers(source: DepartmentSource, volume: Record) -> Iterator[_LeftBehind]:
    """Adds each standard number with the department's label, unless the volume has this number."""
    for pair in pairs_of(source.record.fields(NUMBERS)):
        labelled = ScriptPair([_with_label(field, source.label) for field in pair.fields])
        numbers = {_comparable_number(pair.regular), _comparable_number(labelled.regular)}
        same = [own for own in volume.fields(NUMBERS) if _comparable_number(own) in numbers]
        if same:
            left = [
                field
                for field, with_label in zip(pair.fields, labelled.fields, strict=True)
                if not is_contained(_without_number(field), same) and not is_contained(with_label, same)
            ]
            yield _LeftBehind(left, "the volume has this number")
        else:
            put_pair(labelled, volume)


def _with_label(field: Field, label: str) -> Field:
    """Returns a copy of a number's field with the label as a comment, as in `3-16-148410-X*(Abt. 1)`."""
    if field.pica3 == ORDER_NUMBER:
        labelled = field.copy()
        labelled["0"] = f"{field.get('0')} ({label})"
        return labelled
    if ")" in label:  # It would end the comment.
        label = DEFAULT_LABEL
    comment = ", ".join([label, *filter(None, field.values("c"))])
    number = [(code, value) for code, value in field if code not in "cf"]
    binding_and_price = [("f", value) for value in field.values("f")]
    return field.with_subfields([*number, ("c", comment), *binding_and_price])


def _comparable_number(field: Field) -> str:
    """Returns the number in a field without hyphens. If there is none, the binding and price stand for it."""
    return comparable_text(field.get("0").replace("-", "") or field.get("f"))


def _without_number(field: Field) -> Field:
    return field.with_subfields((code, value) for code, value in field if code != "0")


def _carry_names(source: DepartmentSource, volume: Record) -> Iterator[_LeftBehind]:
    # A volume with no title of its own is entered under the creator of its set.
    has_own_title = bool(volume.value("4000", "a"))
    inherited = source.whole.fields(CREATORS) if source.whole and not has_own_title else []
    for name in pairs_of(sorted(source.record.fields(NAMES), key=lambda field: field.pica3)):
        if any(is_same_name(creator, name.regular) for creator in inherited):
            left = [field for field in name.fields if not is_contained(field, inherited)]
            yield _LeftBehind(left, "the set has this name")
        else:
            yield _LeftBehind(add_name(name, volume), "the volume has this name, or cannot have another")


def _carry_notes(source: DepartmentSource, volume: Record) -> Iterator[_LeftBehind]:
    yield _LeftBehind(list(add_notes(source.record, volume)), "the volume has its own note")


def _carry_series(source: DepartmentSource, volume: Record) -> Iterator[_LeftBehind]:
    is_set_within_set = volume.type[1:2] == "E"
    for slots in (SERIES, SECONDARY_SERIES):
        for block in blocks_of(source.record, slots):
            if has_special_numbering(block) and not is_set_within_set:
                yield _LeftBehind(block, "only a set (*c, *E) may have a series with ' ; ...'")
            else:
                yield _LeftBehind(add_block(block, volume), "the volume is in this series, or in three others")


def _carry_unless_present(source: DepartmentSource, volume: Record) -> Iterator[_LeftBehind]:
    fields = with_explicit_urls(source.record.fields(UNLESS_PRESENT), source.record)
    for pair in pairs_of(fields):
        yield _LeftBehind(add_pair(pair, volume), "the volume spells it differently in this script")


def _carry_to_single_volume(source: DepartmentSource, volume: Record) -> Iterator[_LeftBehind]:
    """Adds data such as edition and extent if the volume has none, and is the only one of its department."""
    for tag in expand_tags(ONLY_TO_A_SINGLE_VOLUME):
        own = pairs_of(volume.fields(tag))
        for pair in pairs_of(source.record.fields(tag)):
            if own:
                yield _LeftBehind(add_twins(pair, own, volume), "the volume has its own")
            elif source.has_one_volume:
                put_pair(pair, volume)
            else:
                yield _LeftBehind(pair.fields, "the department has several volumes")


def with_explicit_urls(fields: Iterable[Field], record: Record) -> list[Field]:
    """Returns fields of a record, with each address that is made from its IDN spelled out.

    In another record, such an address would lead elsewhere.
    """
    result = []
    for field in fields:
        if field.pica3 == "4715" and field.get("u") == _OWN_ADDRESS:
            result.append(_with_value(field, "u", f"https://d-nb.info/{record.idn}/{field.get('c')}"))
        elif field.pica3 == "4083" and field.get("a") == _OWN_ADDRESS:
            url = f"https://d-nb.info/{record.idn}/34"
            # An address that is spelled out reaches MARC only from 4085. The code N is for the archive.
            public_address = record.with_fields([]).add("4085", u=url, x="N")
            result += [_with_value(field, "a", url), public_address]
        else:
            result.append(field)
    return result


def _with_value(field: Field, code: str, value: str) -> Field:
    changed = field.copy()
    changed[code] = value
    return changed
