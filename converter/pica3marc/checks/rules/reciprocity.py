"""The rule that serials and loose-leaf works link both ways."""

import re
from collections.abc import Iterator

from pica3marc.checks.backlinks import COUNTERPART_TAGS, must_link_both_ways
from pica3marc.checks.link_fields import LinkSigns
from pica3marc.checks.rule import FOR_BOTH, CheckContext, Violation, rule
from pica3marc.checks.successions import Role, is_reciprocated, successions
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.codes.designators import PART_OF, comparable_wording, designator

from .concordances import lists_no_concordances

# What the advice proposes for the link back.
COUNTERPART_CODES = {Role.EARLIER: "s", Role.LATER: "f", Role.INTERIM: "z", Role.UNKNOWN: "s"}
DEFAULT_LEAD_INS = {"4243": "Parallelausg.", "4245": "Einzelne Bd. zugl. Bd. von"}
COUNTERPART_LEAD_INS = {
    "supplement zu": "Supplement",
    "supplement": "Supplement zu",
    "online-ausg.": "Druckausg.",
    "druckausg.": "Online-Ausg.",
    "erscheint auch als": "Erscheint auch als",
    "erscheint mit": "Erscheint mit",
}
# The lead-in of a concordance that equates volumes: `3=17 von`, or `3=17; 4=21 von`.
_EQUATIONS = re.compile(r"[^=;]+=[^=;]+(?:; [^=;]+=[^=;]+)* von")
_LONGEST_EQUATIONS = 1000


@rule("warning", FOR_BOTH)
def link_not_reciprocal(context: CheckContext) -> Iterator[Violation]:
    """A link in 4241-4245 between serials or loose-leaf works (0600 `lo`, or 1131) has no fitting counterpart.

    Exempt are monographs, a target with "Keine 4245 ff.", and a subseries' concordance with its own
    main series. Titles that merge may name each other with `s#`.

    To mend it: Add the link back to the other record, or correct its code or designator.
    """
    record = context.record
    signs = context.link_signs
    if not record.idn or not must_link_both_ways(record):
        return
    roles = {id(link): role for link, role in successions(record, context.backlinks)}
    for link in context.without_twins("4241-4245"):
        role = roles.get(id(link), Role.UNKNOWN)
        if link.link == record.idn or is_reciprocated(role, context.backlinks.of(link, record.idn), signs):
            continue
        target = context.backlinks.target(link)
        if target and must_link_both_ways(target) and not _is_exempt(link, record, target, signs):
            line = _propose_link_back(link, role, record.idn, signs)
            yield Violation(link, f"add to {target.idn}: {line}", link.get("9"))


def _is_exempt(link: Field, record: Record, target: Record, signs: LinkSigns) -> bool:
    """Returns whether this link needs no link back, although both titles are serials or loose-leaf works."""
    if link.pica3 == "4241":
        return comparable_wording(signs.wording(link)) in (*PART_OF, "in")
    if link.pica3 == "4245":
        return _is_subseries(record, target) or lists_no_concordances(target)
    return False


def _is_subseries(record: Record, main_series: Record) -> bool:
    """Returns whether a record is filed as `Main series / Subseries`, or has the same title and one more 4005."""
    main_filing_title = comparable_text(main_series.value("3220", "a") or main_series.value("4000", "a"))
    if comparable_text(record.value("3220", "a")).startswith(f"{main_filing_title} / "):
        return True
    has_same_title = comparable_text(record.value("4000", "a")) == comparable_text(main_series.value("4000", "a"))
    return has_same_title and len(record.fields("4005")) > len(main_series.fields("4005"))


def _propose_link_back(link: Field, role: Role, idn: str, signs: LinkSigns) -> str:
    """Returns the PICA3 line by which the target of a link would lead back to this IDN."""
    is_succession = link.pica3 == "4244"
    opening = _counterpart_designator(link, role, signs) if is_succession else _counterpart_lead_in(link, signs)
    return f"{COUNTERPART_TAGS[link.pica3]} {opening}!{idn}!"


def _counterpart_designator(link: Field, role: Role, signs: LinkSigns) -> str:
    """Returns code and designator for the link back: `f#Fortsetzung von` gives `s#Fortgesetzt durch`."""
    known = designator(signs.wording(link))
    if role is Role.PARTNER:
        return signs.format_direction("s") + (known.wording if known else "Vereinigt mit:")
    wording = known.counterpart if known and known.code == role.value else ""
    return signs.format_direction(COUNTERPART_CODES[role]) + wording


def _counterpart_lead_in(link: Field, signs: LinkSigns) -> str:
    """Returns the lead-in for the link back: `Supplement zu` gives `Supplement`, and `3=17 von` gives `17=3 von`."""
    lead_in = signs.wording(link).strip()
    if link.pica3 == "4245" and _is_full_list_of_equations(lead_in):
        equations = lead_in.removesuffix(" von").split("; ")
        return "; ".join(map(_swap_sides, equations)) + " von"
    default = DEFAULT_LEAD_INS.get(link.pica3, "")
    return COUNTERPART_LEAD_INS.get(comparable_wording(lead_in), default)


def _is_full_list_of_equations(lead_in: str) -> bool:
    if len(lead_in) >= _LONGEST_EQUATIONS or lead_in.endswith(("usw. von", "u.a. von")):
        return False
    return bool(_EQUATIONS.fullmatch(lead_in))


def _swap_sides(equation: str) -> str:
    return "=".join(reversed(equation.split("=")))
