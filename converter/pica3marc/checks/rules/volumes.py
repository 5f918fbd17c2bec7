"""Rules on a volume that stands under two titles: the link types 2b, 2c, 3a and 3b."""

import re
from collections.abc import Iterator

from pica3marc.checks.concordance_wording import BLANKET_LEAD_IN
from pica3marc.checks.counterparts import (
    SUBSERIES_NOTE,
    advise_concordance,
    has_subseries_note,
    is_subseries,
    lists_no_concordances,
)
from pica3marc.checks.levels import DEPENDENT_VOLUME, INDEPENDENT_VOLUME, JOURNAL, NESTED_SET, level_of
from pica3marc.checks.rule import FOR_DNB, CheckContext, Violation, rule
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.dnb.sort_keys import NO_NUMBER_HERE
from pica3marc_mappings.model.record import Field, Record

_NUMBER = re.compile(r"\d{1,9}")
# A numbering that ends in several numbers of one level: `3/4`, `Bd. 3 - 5`.
_SPAN = re.compile(r"\d ?[-/–] ?\d+\D*$")


def _nearer_title(context: CheckContext) -> Record | None:
    """Returns the title directly above a volume, from the link in 4000 or 4140. 4160 leads to the one at the top."""
    if context.level not in (*DEPENDENT_VOLUME, INDEPENDENT_VOLUME):
        return None
    links = context.links("4000 4140")
    return context.index.get(links[0].link) if links else None


@rule("warning", FOR_DNB)
def volume_numbering(context: CheckContext) -> Iterator[Violation]:
    """A volume belongs to a multipart work (*E) within a larger set, and its number in that set is missing or wrong.

    What to do: If 4160 of the *E record ends in ` ; ...`, give each volume its own number in 4160. Otherwise give the
    volume the number that the *E record has there.
    """
    nested_set = _nearer_title(context)
    if nested_set is None or level_of(nested_set.type) != NESTED_SET:
        return
    link_of_set = next((field for field in nested_set.fields("4160") if field.link), None)
    if link_of_set is None:
        return
    numbering = link_of_set.get("l").strip()
    own_link = next((field for field in context.links("4160") if field.link == link_of_set.link), None)
    if numbering == NO_NUMBER_HERE:
        reason = f"{nested_set.idn} has no number in that set, so each volume needs its own"
        if own_link and not own_link.get("l").strip():
            yield Violation(own_link, f'{reason}; add the number after " ; "', own_link.get("9"))
        elif context.level == "f" and not context.fields("4150 4160"):
            advice = f"{reason}; add 4160 !{link_of_set.link}! ; and the number of the volume in that set"
            yield Violation(context.record.first("4000"), advice)
    elif numbering and own_link and not _is_within(own_link, link_of_set):
        advice = f'{nested_set.idn} has " ; {numbering}" in that set; give the same here, or " ; ..." there'
        yield Violation(own_link, advice, own_link.get("l") or own_link.get("9"))


def _is_within(link: Field, link_of_set: Field) -> bool:
    """Returns whether the numbering of a volume may be that of its *E, or a part of it: `Bd. 4,1` is within `4`."""
    if not link.get("l").strip():
        return False
    with_departments = "n" in link and "n" in link_of_set
    own = _numbers(link, with_departments=with_departments)
    of_set = _numbers(link_of_set, with_departments=with_departments)
    if not own or not of_set:  # Words and Roman numerals are not compared.
        return True
    if _SPAN.search(link_of_set.get("l")) and own != of_set:
        *levels, first, last = of_set
        has_same_upper_levels = own[: len(levels)] == levels
        is_in_span = any(first <= number <= last for number in own[len(levels) :])
        return has_same_upper_levels and is_in_span
    # One of the two may have the department in its numbering, and the other apart from it.
    in_full = _numbers(link, with_departments=True)
    of_set_in_full = _numbers(link_of_set, with_departments=True)
    return own[: len(of_set)] == of_set or in_full[: len(of_set_in_full)] == of_set_in_full


def _numbers(link: Field, *, with_departments: bool) -> list[int]:
    departments = link.values("n") if with_departments else []
    return [int(number) for text in [*departments, link.get("l")] for number in _NUMBER.findall(text)]


@rule("warning", FOR_DNB)
def concordance_missing(context: CheckContext) -> Iterator[Violation]:
    """A volume belongs to two journals, but the two journals have no concordance (4245) with each other.

    What to do: Add a 4245 to each of the two journals, or correct the link of the volume.
    """
    nearer = _nearer_title(context)
    if nearer is None or level_of(nearer.type) not in JOURNAL:
        return
    for link in context.links("4160")[:1]:
        top = context.index.get(link.link)
        if top is None or top.idn == nearer.idn or level_of(top.type) not in JOURNAL:
            continue
        if _has_concordance(nearer, top) or _has_concordance(top, nearer):
            continue
        steps = [*_advise_side(nearer, top), *_advise_side(top, nearer)]
        if steps:
            yield Violation(link, "; ".join(steps), link.get("9"))


def _has_concordance(journal: Record, other: Record) -> bool:
    """Returns whether a 4245 of the journal names the other one, by its IDN or as text."""
    title = comparable_text(other.value("4000", "a"))
    return any(
        field.link == other.idn or (title and title in comparable_text(field.get("r")))
        for field in journal.fields("4245")
    )


def _advise_side(journal: Record, other: Record) -> Iterator[str]:
    """Yields the advice to add a 4245 to this journal, if it needs one for the other journal."""
    if lists_no_concordances(journal):
        return
    if not is_subseries(other, journal):
        yield advise_concordance(journal, f"{BLANKET_LEAD_IN}!{other.idn}!")
    elif not has_subseries_note(journal):
        yield advise_concordance(journal, SUBSERIES_NOTE)
