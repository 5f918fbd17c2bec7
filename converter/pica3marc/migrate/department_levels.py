"""Puts a department's sort key, numbering and title (4006) in front of those of a volume."""

from collections.abc import Sequence

from pica3marc.links.resolver import script_of
from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.dnb import sort_keys
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED

from .department_data import NO_LABEL
from .department_notes import with_full_stop
from .migration import quoted
from .placing import put_pair, put_twin
from .script_pairs import Pair, pairs_of, prefix_of, regular_fields, without_prefix

SORT_KEY = "x"
# The subfields of a level that a link, or the title beside it, has a place for.
_FITTING_A_LINK = frozenset("rladh")


def put_department_in_front(department: Record, link: Pair, volume: Record, report: Reporter) -> None:
    """`link` is the volume's link to the department."""
    _put_key_in_front(department, link, volume)
    levels = pairs_of(department.fields("4006"))
    if link.regular.pica3 == "4000":
        _as_first_levels(levels, volume)
        return
    _into_link(levels, link, volume)
    for level in levels:
        for field in level.fields:
            reasons = []
            if not _FITTING_A_LINK.issuperset(code for code, _ in without_prefix(field)):
                reasons.append(f"{link.regular.pica3} has no place for a parallel title or other further parts")
            if field.get("h") and not _add_responsibility(field, volume):
                reasons.append("the volume has no title in this script to take the responsibility")
            for reason in reasons:
                message = f"{reason}; add it by hand from {department.idn}: {quoted([field])}"
                report(finding_about(volume, link.regular, "not-moved", "warning", message))


def label_of(department: Record) -> str:
    return ", ".join(filter(None, map(numbering_of, regular_fields(department, "4006")))) or NO_LABEL


def numbering_of(level: Field) -> str:
    """Without closing punctuation. A full stop after letters may belong to an abbreviation."""
    numbering = level.get("l").rstrip(", ")
    return numbering[:-1] if numbering.endswith(".") and numbering[-2:-1].isdigit() else numbering


def _put_key_in_front(department: Record, link: Pair, volume: Record) -> None:
    typed = (title.get(SORT_KEY).strip() for title in department.fields("4000"))
    outer = next(filter(None, typed), "") or sort_keys.of_levels(regular_fields(department, "4006"))
    regular = link.regular
    if regular.pica3 == "4000":
        computed = sort_keys.of_levels(regular_fields(volume, "4006") + regular_fields(volume, "4004"))
    else:
        computed = sort_keys.of_link(regular)
    shared = regular.get(SORT_KEY) or computed
    for field in link.fields:
        inner = field.get(SORT_KEY) or shared
        # The key of the numbering "..." is one blank, and that blank stays.
        has_inner = bool(inner) or regular.get("l") == sort_keys.NO_NUMBER_HERE
        if key := f"{outer} {inner.strip()}" if outer and has_inner else outer or inner:
            rest = ((code, value) for code, value in without_prefix(field) if code != SORT_KEY)
            field.subfields = (*prefix_of(field), (SORT_KEY, key), *rest)


def _as_first_levels(levels: Sequence[Pair], volume: Record) -> None:
    # A subdepartment with no volumes stays a department, so its levels stay in 4006.
    tag = "4006" if is_department(volume.type) else "4004"
    first = volume.first(tag)
    for level in levels:
        for copy in put_pair(level, volume, tag, before=first).fields:
            if tag == "4004" and copy.get("l") and copy.get("a"):
                copy["l"] = numbering_of(copy) + ","


def _into_link(levels: Sequence[Pair], link: Pair, volume: Record) -> None:
    for twin in (twin for level in levels for twin in level.twins):
        if not link.in_script(script_of(twin)):
            put_twin(link.regular.with_subfields([*prefix_of(twin), *without_prefix(link.regular)]), link, volume)
    for field in link.fields:
        shown = (level.in_script(script_of(field)) or level.regular for level in levels)
        numbering = [subfield for level in shown for subfield in _as_link_shows(level)]
        numbering += ((code, value) for code, value in field if code in "npl")
        if field.pica3 == "4140":  # This field has no signs for a department.
            numbering = [("l", ", ".join(value for _, value in numbering if value != UNNUMBERED))]
        field.subfields = (*((code, value) for code, value in field if code not in "npl"), *numbering)


def _as_link_shows(level: Field) -> list[Subfield]:
    numbering = ("n", numbering_of(level) or UNNUMBERED)
    title = " : ".join(value for code, value in level if code in "rad")
    return [numbering, ("p", title)] if title else [numbering]


def _add_responsibility(level: Field, volume: Record) -> bool:
    titles = pairs_of(title for title in volume.fields("4000") if title.get("a"))
    title = titles[0].in_script(script_of(level)) if titles else None
    if title is None:
        return False
    statement = f"[Abt.] {level.get('h')}"
    if own := title.get("h"):
        title["h"] = f"{with_full_stop(own)} {statement}"
    else:
        title.subfields = tuple(sorted((*title, ("h", statement)), key=lambda subfield: subfield[0] == "q"))
    return True
