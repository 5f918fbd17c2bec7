"""Makes the advice for a missing link back. The line that it suggests must break no other rule."""

from pica3marc.migrate.blocks import MOST_CONCORDANCES
from pica3marc.migrate.comparing import comparable_text, is_same_name
from pica3marc_mappings.dnb.titles import title_proper
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.codes.designators import comparable_wording, designator

from .backlinks import COUNTERPART_TAGS
from .concordance_wording import lead_in_back
from .link_fields import LinkSigns, link_signs_of, without_twins
from .successions import Role

SUBSERIES_NOTE = "{Bd. zugl. Bd. der Unterreihen}"
_COUNTERPART_CODES = {Role.EARLIER: "s", Role.LATER: "f", Role.INTERIM: "z"}
# An RDA record needs a wording. These say no more than the code does.
_NEUTRAL_WORDINGS = {"f": "Vorangegangen ist", "s": "Gefolgt von", "z": "Vorg. u. Forts."}
_COUNTERPART_LEAD_INS = {
    "supplement zu": "Supplement",
    "supplement": "Supplement zu",
    "online-ausg.": "Druckausg.",
    "druckausg.": "Online-Ausg.",
    "erscheint auch als": "Erscheint auch als",
    "erscheint mit": "Erscheint mit",
}


def is_rda(record: Record) -> bool:
    return any("rda" in rules.values("e") for rules in record.fields("1505"))


def lists_no_concordances(record: Record) -> bool:
    """Returns whether a remark in 4701 says that the record leaves out its concordances."""
    return any("keine 4245" in comparable_text(value) for remark in record.fields("4701") for _, value in remark)


def is_subseries_note(text: str) -> bool:
    return comparable_text(text).endswith("der unterreihen")


def has_subseries_note(record: Record) -> bool:
    return any(is_subseries_note(field.get("r")) for field in record.fields("4245"))


def is_subseries(record: Record, main_series: Record) -> bool:
    """Returns whether a record is filed as `Main series / Subseries`, or has the same title and one more 4005."""
    if _have_different_bodies(record, main_series):
        return False
    main_filing_title = comparable_text(main_series.value("3220", "a") or main_series.value("4000", "a"))
    if comparable_text(record.value("3220", "a")).startswith(f"{main_filing_title} / "):
        return True
    has_same_title = comparable_text(record.value("4000", "a")) == comparable_text(main_series.value("4000", "a"))
    return has_same_title and len(record.fields("4005")) > len(main_series.fields("4005"))


def _have_different_bodies(first: Record, second: Record) -> bool:
    """Returns whether both records name a body, in 3100 or else in the title, and not the same one."""
    first_body = first.first("3100")
    second_body = second.first("3100")
    if first_body and second_body:
        return not is_same_name(first_body, second_body)
    names = {_body_in_title(first), _body_in_title(second)} - {""}
    return len(names) > 1


def _body_in_title(record: Record) -> str:
    title = record.first("4000")
    return comparable_text(dict(title_proper(title)).get("e", "")) if title else ""


def advise_concordance(target: Record, content: str) -> str:
    """Returns the advice to add a 4245 with this content to a record, unless it has no room for one."""
    if len(without_twins(target.fields("4245"))) >= MOST_CONCORDANCES:
        return f'{target.idn} cannot have another concordance; remove its 4245, and put "Keine 4245 ff." into its 4701'
    return f"add to {target.idn}: 4245 {content}"


def advise_link_back(link: Field, role: Role, idn: str, target: Record) -> str:
    """Returns the advice on the PICA3 line by which the target of a link would lead back to this IDN."""
    signs = link_signs_of(target.directory)
    wording = signs.wording(link)
    if link.pica3 == "4245":
        return advise_concordance(target, f"{lead_in_back(wording)}!{idn}!")
    if link.pica3 == "4244":
        return _advise_succession(link, role, idn, target, signs)
    default = "Parallelausg." if link.pica3 == "4243" else ""
    lead_in = _COUNTERPART_LEAD_INS.get(comparable_wording(wording), default)
    return f"add to {target.idn}: {COUNTERPART_TAGS[link.pica3]} {lead_in}!{idn}!"


def _advise_succession(link: Field, role: Role, idn: str, target: Record, signs: LinkSigns) -> str:
    """Returns the advice for 4244, where `f#Fortsetzung von` asks for `s#Fortgesetzt durch`."""
    if role is Role.UNKNOWN:
        return f"{target.idn} has no link back; give this link its code first"
    code = "s" if role is Role.PARTNER else _COUNTERPART_CODES[role]
    wording = _wording_back(signs.wording(link), role, target)
    if not wording and is_rda(target):
        wording = _NEUTRAL_WORDINGS[code]
    must_come_first = code == "f" and any(field.get("b") in ("s", "z") for field in target.fields("4244"))
    place = ", before its other 4244" if must_come_first else ""
    return f"add to {target.idn}{place}: 4244 {signs.format_direction(code)}{wording}!{idn}!"


def _wording_back(wording: str, role: Role, target: Record) -> str:
    """Returns the designator that the link back should have, or the empty string if none is known."""
    known = designator(wording)
    if role is not Role.PARTNER:
        return known.counterpart if known and known.code == role.value else ""
    if known:
        return known.wording
    return "Vereinigt, um ... zu bilden" if is_rda(target) else "Vereinigt mit:"
