"""770-787: links to related titles."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pica3marc_mappings.dnb.codes.agencies import ZDB
from pica3marc_mappings.dnb.record_types import is_zdb
from pica3marc_mappings.dnb.titles import creator, date_of_publication, extent, imprint, ranked_title
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.designators import (
    DESIGNATORS,
    ISSUED_WITH,
    PART_OF,
    comparable_wording,
    designator,
)
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import without_hyphens

_DOI = re.compile(r"10\.|(?:https?://)?(?:dx\.)?doi\.org/")
TARGETS = {
    "b": "by this code",
    "av": "$i",
    "n": "$n",
    "9": "$w",
    "8": "$a $t",
    "l": "$a",
    "trc": "$t",
    "def": "$d",
    "h": "$h",
    "i": "$z",
    "oxyu": "$o",
    "B": "$b",
    "X": "$x",
    "4": "$4",
}
LINKS = "0599 1600 4105 4241-4276"
SPELLED_OUT = "the link spells it out itself"
NOT_SHOWN = (
    ExpansionPart.RECORD_TYPE,
    ExpansionPart.ROLE,
    ExpansionPart.GND_NUMBER,
    ExpansionPart.COMPLETING_BODY,
    ExpansionPart.RESPONSIBILITY,
    ExpansionPart.RESPONSIBILITY_IN_PARTS,
    ExpansionPart.SUBSERIES,
    ExpansionPart.SUBSERIES_BODY,
    ExpansionPart.SUBSERIES_RESPONSIBILITY,
)
POSITION_IN_HOST = {
    "d": "volume:",
    "e": "number:",
    "b": "day:",
    "c": "month:",
    "j": "year:",
    "h": "pages:",
    "y": "",
}


class Relation(NamedTuple):
    tag: str
    ind2: str = "8"
    zdb_lead_in: str = ""
    """For a link of a ZDB title that has no lead-in of its own."""
    other_lead_in: str = ""


Choice = Callable[[Field], Relation]

SUPPLEMENT = Relation("770", ind2="8", zdb_lead_in="Beil.:", other_lead_in="Fortlaufende Beil.:")
SUPPLEMENT_TO = Relation("772", ind2="8", zdb_lead_in="Beil. zu:", other_lead_in="Fortlaufende Beil. zu:")
OTHER_EDITION = Relation("776", ind2="8", zdb_lead_in="Parallelausg.:", other_lead_in="Parallelausg. u.d.T.:")
CONCORDANCE = Relation(
    "787", ind2="8", zdb_lead_in="Einzelne Bd. zugl. Bd. von:", other_lead_in="Einzelne Bd. zugl. Bd. von:"
)
SUCCESSION = {
    "f": Relation("780", ind2="0", zdb_lead_in="Vorg.:", other_lead_in="Früher u.d.T.:"),
    "s": Relation("785", ind2="0", zdb_lead_in="Forts.:", other_lead_in="Später u.d.T.:"),
    "z": Relation("785", ind2="8", zdb_lead_in="Vorg. u. Forts.:", other_lead_in="Zeitweise u.d.T.:"),
}


def larger_unit(field: Field) -> Relation:
    return Relation("773") if comparable_wording(field.get("a")) in PART_OF else SUPPLEMENT_TO


def other_edition(field: Field) -> Relation:
    return Relation("777") if comparable_wording(field.get("a")) == ISSUED_WITH else OTHER_EDITION


def succession(field: Field) -> Relation:
    """The code gives the direction and the designator the kind of change."""
    known = designator(field.get("a"))
    code = field.get("b").lower() or (known.code if known else "")
    relation = SUCCESSION.get(code, Relation("787"))
    return relation._replace(ind2=known.ind2) if known and known.code == code else relation


def designator_table() -> list[tuple[str, str]]:
    """How each designator of 4244 is typed, and the MARC tag and indicators that it gives."""
    rows = [(f"{known.code}#{known.wording}", f"{known.tag} 0{known.ind2}") for known in DESIGNATORS]
    others = [(f"{code}# and any other wording", f"{to.tag} 0{to.ind2}") for code, to in SUCCESSION.items()]
    return sorted(rows + others, key=lambda row: row[1])


def by_digit(tag: str, digits: str) -> Choice:
    return lambda field: Relation(tag, next((digit for digit in field.get("b")[:1] if digit in digits), "0"))


class Description(NamedTuple):
    """What a linking entry says of the other title."""

    creator: str = ""
    title: str = ""
    imprint: str = ""
    extent: str = ""
    issn: str = ""
    edition: str = ""
    zdb_number: str = ""

    def completed_by(self, other: Description) -> Description:
        return Description(*(own or theirs for own, theirs in zip(self, other, strict=True)))


def link(targets: str, by: Relation | Choice | None = None) -> Builder:
    """A linking entry. What the field spells out comes before what its target says."""

    @builds(targets, reads=TARGETS)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        relation = by(field) if callable(by) else by or Relation(targets)
        if field.pica3 == "4244" and relation.tag == "787":
            context.warn("link-code-missing", field, "f#, s# or z# is missing, so the link goes to 787")
        other = _spelled_out(field)
        identifiers = _identifiers(field)
        if field.link and (target := context.target(field)):
            other = other.completed_by(_described(target, context))
        elif not (other.title or identifiers or field.link):
            context.warn("link-unresolved", field, "the link names neither a record nor a title")
        numbers = [
            ("w", other.zdb_number and f"({ZDB}){other.zdb_number}"),
            ("w", field.link and f"({context.isil}){field.link}"),
        ]
        lead_in, note, issn = ("i", _lead_in(field, relation, context)), ("n", field.get("n")), ("x", other.issn)
        described = [("a", other.creator), ("t", other.title), ("d", other.imprint), ("h", other.extent)]
        if relation.tag == "773":
            position = _position_as_text(context.first("4070")) if field.pica3 == "4241" else ""
            subfields = [lead_in, *described, note, ("g", position), *identifiers, *numbers, issn]
        else:
            subfields = [lead_in, note, *described, issn, *identifiers, *numbers]
        yield MarcField(relation.tag, f"0{relation.ind2}", [*subfields, ("b", other.edition), ("4", field.get("4"))])

    return build


def _lead_in(field: Field, relation: Relation, context: Context) -> str:
    if (typed := field.get("a").strip() or field.get("v")) or field.get("r"):
        return typed
    return relation.zdb_lead_in if is_zdb(context.type) else relation.other_lead_in


def _identifiers(field: Field) -> list[Subfield]:
    isbns = [("z", without_hyphens(isbn)) for isbn in field.values("i")]
    return isbns + [("o", value) for code, value in field if code in "oxyu" or _is_doi(field, code, value)]


def _is_doi(field: Field, code: str, value: str) -> bool:
    """In 4243, `$d` meant a DOI before it meant a place."""
    return code == "d" and field.pica3 == "4243" and bool(_DOI.match(value))


def _spelled_out(field: Field) -> Description:
    places = [place for place in field.values("d") if not _is_doi(field, "d", place)]
    return Description(
        creator=with_non_sort_marks(field.get("l")),
        title=with_non_sort_marks(field.get("t") or field.get("c")) or without_filing_marks(field.get("r")),
        imprint=without_filing_marks(imprint(places, field.get("e"), field.get("f"))),
        extent=field.get("h"),
        issn=field.get("X"),
        edition=field.get("B"),
    )


def _described(target: Record, context: Context) -> Description:
    author = creator(target, context)
    publication = target.first("4030")
    places, publisher = (publication.values("p"), publication.get("n")) if publication else ([], "")
    return Description(
        creator=one_line(author) if author else "",
        title=with_non_sort_marks(ranked_title(target, context)),
        imprint=without_filing_marks(
            imprint(places, publisher, date_of_publication(target.first("1100"), target.type))
        ),
        extent=join_nonempty(", ", extent(target.first("4060")), target.value("4061", "a")),
        issn=target.value("2005", "0") or next(filter(None, (issn.get("0") for issn in target.fields("2010"))), ""),
        edition=target.value("4020", "a"),
        zdb_number=target.value("2110", "0").upper(),
    )


def _position_as_text(position: Field | None) -> str:
    """`4, Heft 2 (11.01.1979), 18-20`"""
    if position is None or position.get("y"):
        return position.get("y") if position else ""
    issue = position.get("e") and f"Heft {position.get('e')}"
    date = join_nonempty(".", position.get("b"), position.get("c"), position.get("j"))
    return join_nonempty(
        ", ", join_nonempty(" ", join_nonempty(", ", position.get("d"), issue), date and f"({date})"), position.get("h")
    )


@builds("773", reads="".join(POSITION_IN_HOST))
def position_in_host(field: Field, context: Context) -> Iterator[MarcField]:
    in_serial = "at" in context.codes or "lf" in context.codes
    parts = [("g", POSITION_IN_HOST[code] + value) for code, value in field.subfields if code in POSITION_IN_HOST]
    yield MarcField("773", "18", [("7", "|||s" if in_serial else ""), *parts])


RULES = (
    Rule("4241", link("772 773", by=larger_unit)),
    Rule("4242", link("770", by=SUPPLEMENT)),
    Rule("4243", link("776 777", by=other_edition)),
    Rule("4244", link("780 785", by=succession)),
    Rule("4245", link("787", by=CONCORDANCE)),
    Rule("4246", link("780", by=by_digit("780", "01234567"))),
    Rule("4247", link("785", by=by_digit("785", "012345678"))),
    Rule("4248 4255", link("775")),
    Rule("4256", link("776")),
    Rule("4249 4261 4262 4276", link("787")),
    Rule("4229", "775", "08", subfields={"a": "a"}),
    Rule("1600 4105", link("773")),
    Coded("4244", "b", lambda code: code.lower() in SUCCESSION),
    Coded("4246 4247", "b", str.isdigit),
    Internal(LINKS, "a link shows only creator, title, imprint, extent, edition and numbers", parts=NOT_SHOWN),
    Superseded(
        LINKS, "a filing or uniform title stands in its place", parts=(ExpansionPart.TITLE, ExpansionPart.UNIFORM_TITLE)
    ),
    Superseded(
        LINKS, SPELLED_OUT, parts=(ExpansionPart.NAME, ExpansionPart.QUALIFIER, ExpansionPart.LIFE_DATES), beside="l"
    ),
    Superseded(
        LINKS,
        SPELLED_OUT,
        "8",
        parts=(ExpansionPart.FILING_TITLE, ExpansionPart.UNIFORM_TITLE, ExpansionPart.TITLE),
        beside="trc",
    ),
    Superseded(LINKS, SPELLED_OUT, parts=(ExpansionPart.IMPRINT, ExpansionPart.DATE), beside="def"),
    Superseded(LINKS, SPELLED_OUT, parts=[ExpansionPart.EXTENT], beside="h"),
    Rule("4070", position_in_host),
)
