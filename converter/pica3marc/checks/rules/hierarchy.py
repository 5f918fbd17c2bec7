"""Rules on multipart works."""

from collections.abc import Iterator

from pica3marc.checks.levels import (
    COMPONENT_PARTS,
    DEPARTMENT,
    DEPENDENT_VOLUME,
    JOURNAL,
    MULTIPART_PIECE,
    PIECE,
    SET,
    level_of,
    named,
)
from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, HIERARCHY, CheckContext, Violation, rule
from pica3marc_mappings.dnb.record_types import is_old_data
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.record_facts import is_department

_TOP = (SET, *JOURNAL, DEPARTMENT)
# For each link field: the levels that may have it, and where it may lead.
ALLOWED: dict[str, dict[str, tuple[str, ...]]] = {
    "4000": {**dict.fromkeys(DEPENDENT_VOLUME, (*_TOP, MULTIPART_PIECE)), DEPARTMENT: (SET, DEPARTMENT)},
    "4140": {PIECE: (MULTIPART_PIECE, *JOURNAL, DEPARTMENT)},
    "4160": dict.fromkeys(("f", PIECE, MULTIPART_PIECE), _TOP),
}
MOST_ANCESTORS = 200


@rule("error", FOR_BOTH)
def link_cycle(subject: CheckContext) -> Iterator[Violation]:
    """The links up a hierarchy lead back to the record."""
    for link in subject.links(HIERARCHY):
        if link.link != subject.record.idn and _leads_to(subject.record.idn, link.link, subject):
            yield Violation(
                link, f"{link.link} is itself a part of this record; remove one of the links", link.get("9")
            )


def _leads_to(goal: str, start: str, subject: CheckContext) -> bool:
    seen, waiting = {start}, [start]
    while waiting and goal not in seen and len(seen) < MOST_ANCESTORS:
        record = subject.index.get(waiting.pop())
        parents = {link.link for link in record.fields(HIERARCHY) if link.link} - seen if record else set()
        seen |= parents
        waiting += sorted(parents)
    return goal in seen


@rule("error", FOR_DNB)
def hierarchy_type(subject: CheckContext) -> Iterator[Violation]:
    """The links in 4000, 4140 and 4160 fit none of the link types 1a to 3b, or a part has no link upwards.

    A part with a title of its own (*F, *E) needs none in old data, or if it names its set as text. An old volume
    may stand under two sets (*c).
    """
    if subject.level not in COMPONENT_PARTS:
        # What the links make up together can be judged only if each is right in itself.
        yield from list(_wrong_links(subject)) or (*_missing_link(subject), *_two_hierarchies(subject))


def _wrong_links(subject: CheckContext) -> Iterator[Violation]:
    for link in (field for field in subject.without_twins("4000 4140 4160") if field.link):
        allowed, target = ALLOWED[link.pica3], subject.type_of_target(link)
        if subject.level not in allowed:
            yield Violation(
                link, f"only {named(allowed)} may link in {link.pica3}; change 0500 or the field", link.pica3
            )
        elif level_of(target) not in (" ", *allowed[subject.level]):
            wanted = named(allowed[subject.level])
            yield Violation(
                link, f"{link.link} is of type {target.strip()}, but this link must lead to {wanted}", link.get("9")
            )
        elif link.pica3 == "4140" and not subject.fields("4150 4160"):
            yield Violation(link, "4140 is for the nearer of two sets; add 4160 for the top one, or use 4160", "4140")


def _missing_link(subject: CheckContext) -> Iterator[Violation]:
    type_field, mark = subject.record.first("0500"), subject.type.strip()
    if subject.level in ALLOWED["4000"] and not subject.links("4000"):
        yield Violation(type_field, "a dependent part takes its title from its set; link to the set in 4000", mark)
    elif subject.level in (PIECE, MULTIPART_PIECE) and not (is_old_data(subject.type) or subject.fields("4150 4160")):
        yield Violation(type_field, "this type is for a part of a set; link to the set in 4160, or change 0500", mark)


def _two_hierarchies(subject: CheckContext) -> Iterator[Violation]:
    """Two links upwards lead to an *E and its own set (types 2b, 3a, 3b), or to two journals (type 2c)."""
    nearer_links, top_links = subject.links("4000 4140"), subject.links("4160")
    if not nearer_links or not top_links:
        return
    nearer, top = nearer_links[0], top_links[0]
    nearer_level, top_type = level_of(subject.type_of_target(nearer)), subject.type_of_target(top)
    if nearer.link == top.link:
        yield Violation(top, f"{nearer.pica3} leads to {top.link} already; remove one of the links", top.get("9"))
    elif nearer_level == SET and not is_old_data(subject.type):
        advice = f"a volume has one top set, and {nearer.link} is one; remove 4160, or make {nearer.link} an *E"
        yield Violation(top, advice, top.get("9"))
    elif nearer_level in JOURNAL and level_of(top_type) == SET:
        advice = f"{nearer.link} is a journal, so 4160 must lead to a journal, not to type {top_type.strip()}"
        yield Violation(top, advice, top.get("9"))
    elif nearer_level == MULTIPART_PIECE and (piece := subject.index.get(nearer.link)):
        wanted = next((_top_set(link, subject) for link in piece.fields("4160") if link.link), "")
        if wanted and _top_set(top, subject) not in ("", wanted):
            advice = f"{nearer.link} in {nearer.pica3} is a part of {wanted}; link to that set here, too"
            yield Violation(top, advice, top.get("9"))


def _top_set(link: Field, subject: CheckContext) -> str:
    """The IDN that a link leads to, past any departments. Empty if the way ends in one."""
    for _ in range(MOST_ANCESTORS):
        if not is_department(subject.type_of_target(link)):
            return link.link
        department = subject.index.get(link.link)
        if not department or not (upwards := department.first("4000")):
            break
        link = upwards
    return ""


@rule("warning", FOR_DNB)
def department_record(subject: CheckContext) -> Iterator[Violation]:
    """A department record (*e) is left, or a set (*c) still holds a department in 4006."""
    if is_department(subject.type):
        advice = "move it into its volumes with `pica3marc migrate dissolve`"
        yield Violation(subject.record.first("0500"), advice, subject.type.strip())
    elif subject.level == SET and (department := subject.record.first("4006")):
        advice = "the volumes do not show this department; run `pica3marc migrate split`, then `merge` and `dissolve`"
        yield Violation(department, advice, "4006")


@rule("warning", FOR_DNB)
def duplicate_set(subject: CheckContext) -> Iterator[Violation]:
    """Several old sets (*c) agree in creator, title and imprint."""
    idn = subject.record.idn
    if subject.level == SET and (others := [other for other in subject.duplicate_sets.of(idn) if other != idn]):
        advice = f"the same work as {', '.join(others[:10])}; unite them with `pica3marc migrate merge`"
        yield Violation(subject.record.first("4000"), advice, subject.record.value("4000", "a"))
