"""Puts a department's sort key, numbering and title (4006) in front of those of a volume.

A level is one field 4006 or 4004, with the numbering in `$l` and the title in `$a`, as in `*Abt. 2*Wind`.
"""

from collections.abc import Sequence

from pica3marc.links.resolver import script_of
from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.dnb import sort_keys
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED

from .department_data import DEFAULT_LABEL
from .department_notes import with_full_stop
from .migration import quote_fields
from .placing import put_pair, put_twin
from .script_pairs import ScriptPair, pairs_of, prefix_of, regular_fields, without_prefix

SORT_KEY = "x"
# The subfields of a level that fit into a link, or into the title beside it.
_CODES_FITTING_A_LINK = frozenset("rladh")
_TITLE_CODES_OF_A_LEVEL = "rad"
# In 4160, these hold the numbering and the title of a department, and the numbering of the volume.
_NUMBERING_CODES_OF_A_LINK = "npl"


def put_department_in_front(department: Record, link: ScriptPair, volume: Record, report: Reporter) -> None:
    """Gives a volume the sort key and the levels of a department. `link` is the volume's link to that department.

    A dependent volume, which links in 4000, gets the levels as fields. Any other gets them as part of its link.
    """
    _put_sort_key_in_front(department, link, volume)
    levels = pairs_of(department.fields("4006"))
    if link.regular.pica3 == "4000":
        _put_levels_as_fields(levels, volume)
        return
    _put_levels_into_link(levels, link, volume)
    for level in levels:
        for field in level.fields:
            reasons = []
            if any(code not in _CODES_FITTING_A_LINK for code, _ in without_prefix(field)):
                reasons.append(f"{link.regular.pica3} has no place for a parallel title or other further parts")
            if field.get("h") and not _add_responsibility(field, volume):
                reasons.append("the volume has no title in this script for the statement of responsibility")
            for reason in reasons:
                message = f"{reason}; add it by hand from {department.idn}: {quote_fields([field])}"
                report(finding_about(volume, link.regular, "not-moved", "warning", message))


def label_of(department: Record) -> str:
    """Returns the numberings of a department's levels, such as `Abt. 1, Reihe 2`."""
    numberings = map(numbering_of, regular_fields(department, "4006"))
    return ", ".join(filter(None, numberings)) or DEFAULT_LABEL


def numbering_of(level: Field) -> str:
    """Returns the numbering of a level without closing punctuation: `Abt. 1.` gives `Abt. 1`."""
    numbering = level.get("l").rstrip(", ")
    # A full stop after letters may belong to an abbreviation.
    has_stop_after_digit = numbering.endswith(".") and numbering[-2:-1].isdigit()
    return numbering.removesuffix(".") if has_stop_after_digit else numbering


def needs_computed_sort_key(departments: Sequence[Record], link: Field, volume: Record) -> bool:
    """Returns whether a part of the key that a volume gets from these departments is not typed in any record."""
    if not link.get(SORT_KEY) and _sort_key_of_volume(volume, link).strip():
        return True
    return any(_sort_key_of_department(department) != _typed_sort_key(department) for department in departments)


def remove_sort_key(link: ScriptPair) -> None:
    for field in link.fields:
        field.subfields = tuple((code, value) for code, value in field if code != SORT_KEY)


def _put_sort_key_in_front(department: Record, link: ScriptPair, volume: Record) -> None:
    department_key = _sort_key_of_department(department)
    regular_key = _sort_key_of_volume(volume, link.regular)
    # The key of the numbering "..." is one blank, and that blank stays.
    has_special_numbering = link.regular.get("l") == sort_keys.NO_NUMBER_HERE
    for field in link.fields:
        volume_key = field.get(SORT_KEY) or regular_key
        if department_key and (volume_key or has_special_numbering):
            key = f"{department_key} {volume_key.strip()}"
        else:
            key = department_key or volume_key
        if key:
            rest = [(code, value) for code, value in without_prefix(field) if code != SORT_KEY]
            field.subfields = (*prefix_of(field), (SORT_KEY, key), *rest)


def _sort_key_of_department(department: Record) -> str:
    """Returns the sort key that is typed in 4000, or else one that is computed from the levels."""
    return _typed_sort_key(department) or sort_keys.of_levels(regular_fields(department, "4006"))


def _typed_sort_key(department: Record) -> str:
    keys = (link.get(SORT_KEY).strip() for link in department.fields("4000"))
    return next(filter(None, keys), "")


def _sort_key_of_volume(volume: Record, link: Field) -> str:
    """Returns the sort key that is typed in the link, or else one that is computed from the volume's numbering."""
    if key := link.get(SORT_KEY):
        return key
    style = sort_keys.style_of(volume)
    if link.pica3 == "4000":
        return sort_keys.of_levels(regular_fields(volume, "4006") + regular_fields(volume, "4004"), style)
    return sort_keys.of_link(link, style)


def _put_levels_as_fields(levels: Sequence[ScriptPair], volume: Record) -> None:
    # A subdepartment with no volumes stays a department, so its levels stay in 4006.
    tag = "4006" if is_department(volume.type) else "4004"
    first = volume.first(tag)
    for level in levels:
        copies = put_pair(level, volume, tag, before=first)
        for copy in copies.fields:
            if tag == "4004" and copy.get("l") and copy.get("a"):
                copy["l"] = numbering_of(copy) + ","


def _put_levels_into_link(levels: Sequence[ScriptPair], link: ScriptPair, volume: Record) -> None:
    """Puts the levels before the numbering of a link, in each script."""
    _add_scripts_to_link(levels, link, volume)
    for field in link.fields:
        numbering: list[Subfield] = []
        for level in levels:
            numbering += _as_link_subfields(level.in_script(script_of(field)) or level.regular)
        numbering += [(code, value) for code, value in field if code in _NUMBERING_CODES_OF_A_LINK]
        if field.pica3 == "4140":  # This field has no signs for a department.
            numbering = [("l", ", ".join(value for _, value in numbering if value != UNNUMBERED))]
        rest = [(code, value) for code, value in field if code not in _NUMBERING_CODES_OF_A_LINK]
        field.subfields = (*rest, *numbering)


def _add_scripts_to_link(levels: Sequence[ScriptPair], link: ScriptPair, volume: Record) -> None:
    """Gives a link a twin for each script that only the levels have."""
    for level in levels:
        for twin in level.twins:
            if not link.in_script(script_of(twin)):
                link_in_script = link.regular.with_subfields([*prefix_of(twin), *without_prefix(link.regular)])
                put_twin(link_in_script, link, volume)


def _as_link_subfields(level: Field) -> list[Subfield]:
    """Returns the numbering of a level as `$n`, and its title as `$p`."""
    numbering = ("n", numbering_of(level) or UNNUMBERED)
    title = " : ".join(value for code, value in level if code in _TITLE_CODES_OF_A_LEVEL)
    title = title.replace(" ; ", "; ")  # In a link, ` ; ` starts the numbering of the volume.
    return [numbering, ("p", title)] if title else [numbering]


def _add_responsibility(level: Field, volume: Record) -> bool:
    """Adds a level's statement of responsibility to the volume's title. Returns False if it has none in this script."""
    titles = pairs_of(title for title in volume.fields("4000") if title.get("a"))
    title = titles[0].in_script(script_of(level)) if titles else None
    if title is None:
        return False
    statement = f"[Abt.] {level.get('h')}"
    if own := title.get("h"):
        title["h"] = f"{with_full_stop(own)} {statement}"
    else:
        # `$q`, the responsibility as volumes cite it, must stay last.
        cited = [("q", value) for value in title.values("q")]
        rest = [(code, value) for code, value in title if code != "q"]
        title.subfields = (*rest, ("h", statement), *cited)
    return True
