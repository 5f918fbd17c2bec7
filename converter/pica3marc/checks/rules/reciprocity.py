"""Rules on the two sides of a link: serials and loose-leaf works link both ways, and both sides say the same."""

from collections import Counter
from collections.abc import Iterator

from pica3marc.checks.backlinks import must_link_both_ways
from pica3marc.checks.concordance_wording import Concordance, read_concordance
from pica3marc.checks.counterparts import (
    SUBSERIES_NOTE,
    advise_concordance,
    advise_link_back,
    has_subseries_note,
    is_subseries,
    lists_no_concordances,
)
from pica3marc.checks.link_fields import LinkSigns, without_twins
from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, CheckContext, Violation, rule
from pica3marc.checks.successions import Role, is_reciprocated, successions
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.codes.designators import PART_OF, Designator, comparable_wording, designator

# These say no more than earlier or later, and so answer any designator.
_GENERAL_DESIGNATORS = ("Vorangegangen ist", "Gefolgt von")


@rule("warning", FOR_BOTH)
def link_not_reciprocal(context: CheckContext) -> Iterator[Violation]:
    """A link in 4241-4245 leads to a record that has no matching link back.

    This rule applies between serials and loose-leaf works (0600 `lo`, or 1131). A concordance (4245) needs no link back
    from a record with "Keine 4245 ff.", or from a main series to its own subseries. Titles that merge may link to each
    other with `s#`.

    What to do: Add the link back to the other record, or correct its code or designator.
    """
    record = context.record
    signs = context.link_signs
    if not record.idn or not must_link_both_ways(record):
        return
    roles = {id(link): role for link, role in successions(record, context.backlinks)}
    for link in context.without_twins("4241-4245"):
        role = roles.get(id(link), Role.UNKNOWN)
        target = context.backlinks.target(link)
        if target is None or target.idn == record.idn or not must_link_both_ways(target):
            continue
        links_back = context.backlinks.of(link, record.idn)
        if is_reciprocated(role, links_back, signs) or _is_exempt(link, record, target, signs):
            continue
        if links_back:
            order = "earlier" if role is Role.EARLIER else "later"
            advice = f"{target.idn} calls this title the {order} one, too; correct the code of one of the two links"
        else:
            advice = advise_link_back(link, role, record.idn, target)
        yield Violation(link, advice, link.get("9"))


def _is_exempt(link: Field, record: Record, target: Record, signs: LinkSigns) -> bool:
    """Returns whether this link needs no link back, although both titles are serials or loose-leaf works."""
    if link.pica3 == "4241":
        return comparable_wording(signs.wording(link)) in (*PART_OF, "in")
    if link.pica3 == "4245":
        return is_subseries(record, target) or lists_no_concordances(target)
    return False


@rule("warning", FOR_DNB)
def subseries_note_missing(context: CheckContext) -> Iterator[Violation]:
    """A subseries has a concordance (4245) with its main series, which lacks `{Bd. zugl. Bd. der Unterreihen}`.

    What to do: Add that note to the main series. It replaces the links to all its subseries.
    """
    for link in context.without_twins("4245"):
        target = context.backlinks.target(link)
        if target is None or not is_subseries(context.record, target):
            continue
        links_back = context.backlinks.of(link, context.record.idn)
        if not (links_back or has_subseries_note(target) or lists_no_concordances(target)):
            yield Violation(link, advise_concordance(target, SUBSERIES_NOTE), link.get("9"))


@rule("warning", FOR_BOTH)
def designator_mismatch(context: CheckContext) -> Iterator[Violation]:
    """The designators of a 4244 and of its link back describe different changes, such as a merger and a split.

    What to do: Find out which record is right, and give the other record the matching designator.
    """
    signs = context.link_signs
    for link, role in successions(context.record, context.backlinks):
        own = designator(signs.wording(link))
        if own is None or own.code != role.value or link.link == context.record.idn:
            continue
        wordings = map(signs.wording, context.backlinks.of(link, context.record.idn))
        answers = [known for known in map(designator, wordings) if known and known.code != own.code]
        if answers and not any(_are_counterparts(own, answer) for answer in answers):
            answer = answers[0]
            advice = (
                f'{link.link} links back with "{answer.wording}"; '
                f'type "{own.counterpart}" there, or "{answer.counterpart}" here'
            )
            yield Violation(link, advice, signs.wording(link))


def _are_counterparts(first: Designator, second: Designator) -> bool:
    if first.wording in _GENERAL_DESIGNATORS or second.wording in _GENERAL_DESIGNATORS:
        return True
    return first.counterpart == second.wording or second.counterpart == first.wording


@rule("warning", FOR_BOTH)
def concordance_mismatch(context: CheckContext) -> Iterator[Violation]:
    """A concordance (4245) and its link back name different volumes. They are compared only if both name volumes.

    What to do: Find out which record is right, and give the other record the same volumes: `3=17 von` matches
    `17=3 von`.
    """
    signs = context.link_signs
    links = [link for link in context.without_twins("4245") if link.link not in ("", context.record.idn)]
    links_by_target = Counter(link.link for link in links)
    for link in links:
        links_back = without_twins(context.backlinks.of(link, context.record.idn))
        # Where a side spreads its volumes over several fields, none of them tells the whole.
        if len(links_back) != 1 or links_by_target[link.link] != 1:
            continue
        answer = signs.wording(links_back[0]).strip()
        here = read_concordance(signs.wording(link))
        there = read_concordance(answer)
        if here and there and _contradict_each_other(here, there):
            advice = (
                f'{link.link} links back with "{answer}"; '
                f'type "{here.turned_round()}" there, or "{there.turned_round()}" here'
            )
            yield Violation(link, advice, signs.wording(link))


def _contradict_each_other(here: Concordance, there: Concordance) -> bool:
    """Returns whether the two sides contradict each other. An open list may name fewer volumes than the other side."""
    own = here.volumes()
    answered = {(second, first) for first, second in there.volumes()}
    if not own or not answered:
        return False
    only_here = own - answered
    only_there = answered - own
    if (only_here and there.is_complete) or (only_there and here.is_complete):
        return True
    # Even open lists contradict each other if they equate one volume with two different ones.
    disputed_own_volumes = {volume for volume, _ in only_here} & {volume for volume, _ in only_there}
    disputed_target_volumes = {volume for _, volume in only_here} & {volume for _, volume in only_there}
    return bool(disputed_own_volumes or disputed_target_volumes)
