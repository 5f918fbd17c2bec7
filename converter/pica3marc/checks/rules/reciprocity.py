"""The rule that serials and loose-leaf works link both ways."""

import re
from collections.abc import Iterator

from pica3marc.checks.backlinks import COUNTERPART_TAGS
from pica3marc.checks.rule import FOR_BOTH, CheckContext, Violation, rule
from pica3marc.checks.spelling import Spelling
from pica3marc.checks.successions import Role, is_answered, successions
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.dnb.record_types import is_serial
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.codes.designators import PART_OF, comparable_wording, designator

from .concordances import lists_no_concordances

LOOSE_LEAF_CODE = "lo"
LOOSE_LEAF_TERM = "loseblattsammlung"
LOOSE_LEAF_IDN = "941475360"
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
_EQUATIONS = re.compile(r"[^=;]+=[^=;]+(?:; [^=;]+=[^=;]+)* von")
_LONGEST_EQUATIONS = 1000


@rule("warning", FOR_BOTH)
def link_not_reciprocal(subject: CheckContext) -> Iterator[Violation]:
    """A link in 4241-4245 between serials or loose-leaf works (0600 `lo`, or 1131) has no fitting counterpart.

    Exempt are monographs, a target with "Keine 4245 ff.", and a subseries' concordance with its own
    main series. Titles that merge may name each other with `s#`.
    """
    record, spelling = subject.record, subject.spelling
    if not record.idn or not _links_both_ways(record):
        return
    roles = {id(link): role for link, role in successions(record, subject.backlinks)}
    for link in subject.without_twins("4241-4245"):
        role = roles.get(id(link), Role.UNKNOWN)
        if link.link == record.idn or is_answered(role, subject.backlinks.of(link, record.idn), spelling):
            continue
        target = subject.index.get(link.link)
        if target and _links_both_ways(target) and not _is_exempt(link, record, target, spelling):
            opening = (
                _succession_in_return(link, role, spelling)
                if link.pica3 == "4244"
                else _lead_in_in_return(link, spelling)
            )
            line = f"{COUNTERPART_TAGS[link.pica3]} {opening}!{record.idn}!"
            yield Violation(link, f"add to {target.idn}: {line}", link.get("9"))


def _links_both_ways(record: Record) -> bool:
    # Some old records hold several codes in one subfield.
    codes = (code for field in record.fields("0600") for value in field.values("a") for code in value.split(";"))
    return is_serial(record.type) or LOOSE_LEAF_CODE in codes or any(map(_is_loose_leaf, record.fields("1131")))


def _is_loose_leaf(form: Field) -> bool:
    term = form.get("a") or form.get("8").partition(" ; ")[0]
    return form.link == LOOSE_LEAF_IDN or comparable_text(term) == LOOSE_LEAF_TERM


def _is_exempt(link: Field, record: Record, target: Record, spelling: Spelling) -> bool:
    if link.pica3 == "4241":
        return comparable_wording(spelling.wording(link)) in (*PART_OF, "in")
    return link.pica3 == "4245" and (_is_subseries(record, target) or lists_no_concordances(target))


def _is_subseries(record: Record, main_series: Record) -> bool:
    main_title = comparable_text(main_series.value("3220", "a") or main_series.value("4000", "a"))
    return comparable_text(record.value("3220", "a")).startswith(f"{main_title} / ") or (
        len(record.fields("4005")) > len(main_series.fields("4005"))
        and comparable_text(record.value("4000", "a")) == comparable_text(main_series.value("4000", "a"))
    )


def _succession_in_return(link: Field, role: Role, spelling: Spelling) -> str:
    known = designator(spelling.wording(link))
    if role is Role.PARTNER:
        return spelling.direction("s") + (known.wording if known else "Vereinigt mit:")
    wording = known.counterpart if known and known.code == role.value else ""
    return spelling.direction(COUNTERPART_CODES[role]) + wording


def _lead_in_in_return(link: Field, spelling: Spelling) -> str:
    lead_in = spelling.wording(link).strip()
    is_equations = len(lead_in) < _LONGEST_EQUATIONS and _EQUATIONS.fullmatch(lead_in)
    if link.pica3 == "4245" and is_equations and not lead_in.endswith(("usw. von", "u.a. von")):
        equations = lead_in.removesuffix(" von").split("; ")
        return "; ".join("=".join(reversed(equation.split("="))) for equation in equations) + " von"
    return COUNTERPART_LEAD_INS.get(comparable_wording(lead_in), DEFAULT_LEAD_INS.get(link.pica3, ""))
