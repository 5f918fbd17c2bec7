"""Rules on multipart works and series."""

from collections.abc import Iterator

from pica3marc_mappings.dnb.record_types import is_department
from pica3marc_mappings.dnb.sort_keys import NO_NUMBER_HERE

from ..model import Field
from .rule import HIERARCHY, SERIES, Breach, Subject, rule

# For each link field: the levels (0500, second position) that may have it, and where it may lead.
# p, v and e are the old forms of a journal, a volume and a department.
ALLOWED = {
    "4000": {"f": "cbpEe", "v": "cbpEe", "e": "ce"},
    "4140": {"F": "Ebpe"},
    "4160": {"f": "cbpe", "F": "cbpe", "E": "cbpe"},
}
# Articles and the pieces on a sound carrier follow rules outside the handbook on record links.
COMPONENT_PARTS = "sl"
MOST_SERIES = 3
MOST_ANCESTORS = 200


@rule("error")
def link_cycle(subject: Subject) -> Iterator[Breach]:
    """The links up a hierarchy lead back to the record."""
    for link in subject.links(HIERARCHY):
        if link.link != subject.record.idn and _leads_to(subject.record.idn, link.link, subject):
            yield Breach(link, f"{link.link} is itself a part of this record; remove one of the links", link.get("9"))


def _leads_to(goal: str, start: str, subject: Subject) -> bool:
    seen, waiting = {start}, [start]
    while waiting and goal not in seen and len(seen) < MOST_ANCESTORS:
        record = subject.index.get(waiting.pop())
        parents = {link.link for link in record.fields(HIERARCHY) if link.link} - seen if record else set()
        seen |= parents
        waiting += sorted(parents)
    return goal in seen


@rule("error")
def hierarchy_type(subject: Subject) -> Iterator[Breach]:
    """A link in 4000, 4140 or 4160 fits none of the link types 1a to 3b."""
    level = subject.type[1]
    for link in subject.links("4000 4140 4160") if level not in COMPONENT_PARTS else ():
        allowed, target = ALLOWED[link.pica3], subject.type_of_target(link)
        if level not in allowed:
            yield Breach(
                link,
                f"only {_types(''.join(allowed))} may link in {link.pica3}; change 0500 or the field",
                link.pica3,
            )
        elif target[1] != " " and target[1] not in allowed[level]:
            advice = f"{link.link} is of type {target.strip()}, but this link must lead to {_types(allowed[level])}"
            yield Breach(link, advice, link.get("9"))
        elif link.pica3 == "4140" and not subject.fields("4150 4160"):
            yield Breach(link, "4140 is for the nearer of two sets; add 4160 for the top one, or use 4160", "4140")


def _types(levels: str) -> str:
    return " or ".join(f"*{level}" for level in levels if level not in "pve")


@rule("error")
def special_numbering(subject: Subject) -> Iterator[Breach]:
    """` ; ...` stands in 4140 or in a record type that may not have it, or is missing in the *E record of type 3."""
    level = subject.type[1]
    for field in subject.fields(f"4140 4160 {SERIES}"):
        may_have_it = {"4140": "", "4160": "E"}.get(field.pica3, "cE")
        if field.get("l").strip() == NO_NUMBER_HERE and level not in may_have_it:
            where = (
                f"only {_types(may_have_it)} may have it in {field.pica3}" if may_have_it else "4140 may not have it"
            )
            yield Breach(field, f'give the numbering in place of "..."; {where}', " ; ...")
        elif (
            level == "E"
            and field.pica3 == "4160"
            and field.link
            and not field.get("l")
            and _parts_are_numbered(field, subject)
        ):
            yield Breach(field, 'add " ; ...", since the volumes carry the numbering of the set', field.get("9"))


def _parts_are_numbered(link: Field, subject: Subject) -> bool:
    parts = filter(None, map(subject.index.get, subject.index.children(subject.record.idn)))
    return any(other.link == link.link and other.get("l") for part in parts for other in part.fields("4160"))


@rule("error")
def series_link(subject: Subject) -> Iterator[Breach]:
    """A journal links to a series, a series link leads to a record that is no *d, or there are more than three."""
    links = subject.links(SERIES)
    for link in links:
        target = subject.type_of_target(link)
        if subject.type[1] in "bp":
            yield Breach(link, "a journal is tied to a series by a concordance; use 4245", link.pica3)
        # The music archive keeps its series as authority records (Tr).
        elif target[1] not in "d " and not target.startswith("Tr"):
            yield Breach(
                link,
                f"{link.link} is of type {target.strip()}, not a series (*d); link a set in 4160",
                link.get("9"),
            )
    for surplus in (links + subject.fields("4183-4189"))[MOST_SERIES : MOST_SERIES + 1]:
        yield Breach(surplus, "link to at most three series", surplus.pica3)


@rule("warning")
def department_record(subject: Subject) -> Iterator[Breach]:
    """A department record (*e) is left."""
    if is_department(subject.type):
        yield Breach(
            subject.record.first("0500"),
            "move it into its volumes with `pica3marc migrate dissolve`",
            subject.type.strip(),
        )


@rule("warning")
def duplicate_set(subject: Subject) -> Iterator[Breach]:
    """Several old sets (*c) agree in creator, title and imprint."""
    idn = subject.record.idn
    if subject.type[1] == "c" and (others := [other for other in subject.duplicate_sets.of(idn) if other != idn]):
        advice = f"the same work as {', '.join(others[:10])}; unite them with `pica3marc migrate merge`"
        yield Breach(subject.record.first("4000"), advice, subject.record.value("4000", "a"))


RULES = (link_cycle, hierarchy_type, special_numbering, series_link, department_record, duplicate_set)
