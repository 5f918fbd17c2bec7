"""Rules on multipart works."""

from collections.abc import Iterator

from pica3marc.checks.levels import (
    COMPONENT_PARTS,
    DEPARTMENT,
    DEPENDENT_VOLUME,
    INDEPENDENT_VOLUME,
    JOURNAL,
    NESTED_SET,
    SERIES_LEVEL,
    SET,
    UNKNOWN_LEVEL,
    format_levels,
    level_of,
)
from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, HIERARCHY, CheckContext, Violation, rule
from pica3marc.reporting.registry import MIGRATING
from pica3marc_mappings.dnb.record_types import is_old_data
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.record_facts import is_department, stamp_date

_TOP_LEVELS = (SET, *JOURNAL, DEPARTMENT)
# For each link field: the levels that may have it, and for each of them the levels that the target may have.
ALLOWED_TARGETS: dict[str, dict[str, tuple[str, ...]]] = {
    "4000": {**dict.fromkeys(DEPENDENT_VOLUME, (*_TOP_LEVELS, NESTED_SET)), DEPARTMENT: (SET, DEPARTMENT)},
    "4140": {INDEPENDENT_VOLUME: (NESTED_SET, *JOURNAL, DEPARTMENT)},
    "4160": dict.fromkeys(("f", INDEPENDENT_VOLUME, NESTED_SET), _TOP_LEVELS),
}
MOST_ANCESTORS = 200
"""A search upwards ends after this many records, so that a circle or a huge hierarchy cannot stall the run."""
MOST_SETS_NAMED = 10
LAST_CONVERSION = "20080701"
"""The day on which DNB last converted its hierarchies. An older record may follow old rules, whatever its status."""


@rule("error", FOR_BOTH)
def link_cycle(context: CheckContext) -> Iterator[Violation]:
    """The links to a set or series form a circle, so the record is a part of itself.

    What to do: Correct the link that leads down the hierarchy instead of up.
    """
    for link in context.links(HIERARCHY):
        if link.link != context.record.idn and _leads_to(context.record.idn, link.link, context):
            advice = f"{link.link} is itself a part of this record; remove one of the links"
            yield Violation(link, advice, link.get("9"))


def _leads_to(goal: str, start: str, context: CheckContext) -> bool:
    """Returns whether the links upwards lead from the IDN `start` to the IDN `goal`."""
    seen = {start}
    waiting = [start]
    while waiting and goal not in seen and len(seen) < MOST_ANCESTORS:
        if record := context.index.get(waiting.pop()):
            parents = {link.link for link in record.fields(HIERARCHY) if link.link}
            waiting += sorted(parents - seen)
            seen |= parents
    return goal in seen


@rule("error", FOR_DNB)
def hierarchy_type(context: CheckContext) -> Iterator[Violation]:
    """A link in 4000, 4140 or 4160 does not fit the types (0500) of the two records, or a part has no link to its set.

    If a volume has two such links, they must lead to a multipart work within a set (*E) and to that set, or to two
    journals. A part with its own title (*F, *E) needs no link in old data, or if it names its set as text. An old
    volume may link to two sets (*c), or to a series (*d).

    What to do: Correct the record type (0500), or link the part to its set as the message says.
    """
    if context.level in COMPONENT_PARTS:
        return
    if wrong_links := list(_check_each_link(context)):
        yield from wrong_links
    else:  # What the links make up together can be judged only if each is right in itself.
        yield from _check_for_missing_link(context)
        yield from _check_two_links_upwards(context)


def _check_each_link(context: CheckContext) -> Iterator[Violation]:
    """Yields a violation for each link upwards that does not fit the level of the record or of its target."""
    for link in context.without_twins("4000 4140 4160"):
        if not link.link:
            continue
        allowed = ALLOWED_TARGETS[link.pica3]
        target_type = context.type_of_target(link)
        if context.level not in allowed:
            advice = f"only {format_levels(allowed)} may link in {link.pica3}; change 0500 or the field"
            yield Violation(link, advice, link.pica3)
        elif _is_old_volume_of_series(link, context):
            continue
        elif level_of(target_type) not in (UNKNOWN_LEVEL, *allowed[context.level]):
            wanted = format_levels(allowed[context.level])
            advice = f"{link.link} is of type {target_type.strip()}, but this link must lead to {wanted}"
            yield Violation(link, advice, link.get("9"))
        elif link.pica3 == "4140" and not context.fields("4150 4160"):
            yield Violation(link, "4140 is for the lower of two sets; add 4160 for the top one, or use 4160", "4140")


def _is_old_volume_of_series(link: Field, context: CheckContext) -> bool:
    return level_of(context.type_of_target(link)) == SERIES_LEVEL and _is_old_volume(context)


def _is_old_volume(context: CheckContext) -> bool:
    """Returns whether the record is marked as old data, or was entered before the last conversion."""
    entered = stamp_date(context.record.value("0200", "0"))
    predates_last_conversion = bool(entered) and entered < LAST_CONVERSION
    return is_old_data(context.type) or predates_last_conversion


def _check_for_missing_link(context: CheckContext) -> Iterator[Violation]:
    """Yields a violation if the record is a part, and does not name its set."""
    type_field = context.record.first("0500")
    mark = context.type.strip()
    if context.level in ALLOWED_TARGETS["4000"] and not context.links("4000"):
        yield Violation(type_field, "a dependent part takes its title from its set; link to the set in 4000", mark)
    elif context.level in (INDEPENDENT_VOLUME, NESTED_SET) and not (
        is_old_data(context.type) or context.fields("4150 4160")
    ):
        yield Violation(type_field, "this type is for a part of a set; link to the set in 4160, or change 0500", mark)


def _check_two_links_upwards(context: CheckContext) -> Iterator[Violation]:
    """Yields a violation if the links to the nearer set and to the top set do not fit together.

    They must lead to an *E and its own set (link types 2b, 3a, 3b), or to two journals (link type 2c).
    """
    nearer_links = context.links("4000 4140")
    top_links = context.links("4160")
    if not nearer_links or not top_links:
        return
    nearer = nearer_links[0]
    top = top_links[0]
    nearer_level = level_of(context.type_of_target(nearer))
    top_type = context.type_of_target(top)
    if nearer.link == top.link:
        yield Violation(top, f"{nearer.pica3} leads to {top.link} already; remove one of the links", top.get("9"))
    elif nearer_level == SET and not _is_old_volume(context):
        advice = f"a volume has one top set, and {nearer.link} is one; remove 4160, or make {nearer.link} an *E"
        yield Violation(top, advice, top.get("9"))
    elif nearer_level in JOURNAL and level_of(top_type) == SET:
        advice = f"{nearer.link} is a journal, so 4160 must lead to a journal, not to type {top_type.strip()}"
        yield Violation(top, advice, top.get("9"))
    elif nearer_level == NESTED_SET:
        wanted = _top_set_of(nearer.link, context)
        if wanted and _follow_past_departments(top, context) not in ("", wanted):
            advice = f"{nearer.link} in {nearer.pica3} is a part of {wanted}; link to that set here, too"
            yield Violation(top, advice, top.get("9"))


def _top_set_of(idn: str, context: CheckContext) -> str:
    """Returns the IDN of the set that a record links to in 4160, or the empty string if that is not known."""
    if record := context.index.get(idn):
        for link in record.fields("4160"):
            if link.link:
                return _follow_past_departments(link, context)
    return ""


def _follow_past_departments(link: Field, context: CheckContext) -> str:
    """Returns the IDN that a link leads to, past any departments. It is empty if the way ends in a department."""
    for _ in range(MOST_ANCESTORS):
        if not is_department(context.type_of_target(link)):
            return link.link
        department = context.index.get(link.link)
        link_upwards = department.first("4000") if department else None
        if not link_upwards:
            break
        link = link_upwards
    return ""


@rule("info", FOR_DNB)
def volume_under_series(context: CheckContext) -> Iterator[Violation]:
    """An old volume links to a series (*d) in 4000, 4140 or 4160.

    A volume is old if it is marked as old data, or was entered before July 2008.

    What to do: You need not do anything. A new record would have its own title, and would link to the series in 4180.
    """
    for link in context.without_twins("4000 4140 4160"):
        if link.link and _is_old_volume_of_series(link, context):
            yield Violation(link, f"{link.link} is a series; a new record would link to it in 4180", link.get("9"))


@rule("warning", FOR_DNB, also_in=MIGRATING)
def department_record(context: CheckContext) -> Iterator[Violation]:
    """The record is a department (*e), or a set (*c) with a department in 4006. Both are forms of old data.

    What to do: For a set with 4006, first run `pica3marc migrate split` and `pica3marc migrate merge`. Then move the
    departments into their volumes with `pica3marc migrate dissolve`.
    """
    if is_department(context.type):
        advice = "move it into its volumes with `pica3marc migrate dissolve`"
        yield Violation(context.record.first("0500"), advice, context.type.strip())
    elif context.level == SET and (department := context.record.first("4006")):
        advice = "the volumes do not show this department; run `pica3marc migrate split`, then `merge` and `dissolve`"
        yield Violation(department, advice, "4006")


@rule("warning", FOR_DNB)
def duplicate_set(context: CheckContext) -> Iterator[Violation]:
    """Several old sets (*c) have the same description, and their volumes have different numberings.

    What to do: If they are one work, merge them with `pica3marc migrate merge`.
    """
    if context.level != SET:
        return
    idn = context.record.idn
    others = [other for other in context.duplicate_sets.group_of(idn) if other != idn]
    if others:
        advice = f"the same work as {', '.join(others[:MOST_SETS_NAMED])}; merge them with `pica3marc migrate merge`"
        yield Violation(context.record.first("4000"), advice, context.record.value("4000", "a"))
