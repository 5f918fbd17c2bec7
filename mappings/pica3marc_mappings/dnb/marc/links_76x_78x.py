"""770-787: links to related titles."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ...filing import marked, plain
from ...headings import one_line
from ...rules import Builder, Context, Internal, MarcField, Rule, builds
from ..codes.agencies import ZDB
from ..codes.designators import ISSUED_WITH, PART_OF, designator, folded
from ..record_types import is_zdb
from ..titles import creator, date_of_publication, imprint, ranked_title
from .common import without_hyphens

if TYPE_CHECKING:
    from pica3marc.model import Field, Record

_DOI = re.compile(r"10\.|(?:https?://)?(?:dx\.)?doi\.org/")
TARGETS = {
    "b": "by this code",
    "a": "$i",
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
}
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


Choice = Callable[["Field"], Relation]

SUPPLEMENT = Relation("770", "8", "Beil.:", "Fortlaufende Beil.:")
SUPPLEMENT_TO = Relation("772", "8", "Beil. zu:", "Fortlaufende Beil. zu:")
OTHER_EDITION = Relation("776", "8", "Parallelausg.:", "Parallelausg. u.d.T.:")
CONCORDANCE = Relation("787", "8", "Einzelne Bd. zugl. Bd. von:", "Einzelne Bd. zugl. Bd. von:")
SUCCESSION = {
    "f": Relation("780", "0", "Vorg.:", "Früher u.d.T.:"),
    "s": Relation("785", "0", "Forts.:", "Später u.d.T.:"),
    "z": Relation("785", "8", "Vorg. u. Forts.:", "Zeitweise u.d.T.:"),
}


def larger_unit(field: Field) -> Relation:
    return Relation("773") if folded(field.get("a")) in PART_OF else SUPPLEMENT_TO


def other_edition(field: Field) -> Relation:
    return Relation("777") if folded(field.get("a")) == ISSUED_WITH else OTHER_EDITION


def succession(field: Field) -> Relation:
    """The code gives the direction and the designator the kind of change."""
    known = designator(field.get("a"))
    code = field.get("b").lower() or (known.code if known else "")
    relation = SUCCESSION.get(code, Relation("787"))
    return relation._replace(ind2=known.ind2) if known and known.code == code else relation


def by_digit(tag: str, digits: str) -> Choice:
    return lambda field: Relation(tag, next((digit for digit in field.get("b")[:1] if digit in digits), "0"))


def link(targets: str, by: Relation | Choice | None = None) -> Builder:
    """A linking entry. What the field spells out comes before what its target says."""

    @builds(targets, reads=TARGETS)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        relation = by(field) if callable(by) else by or Relation(targets)
        if field.pica3 == "4244" and relation.tag == "787":
            context.warn("link-code-missing", field, "f#, s# or z# is missing, so the link goes to 787")
        own = _spelled_out(field)
        target = context.target(field) if field.link else None
        told = _described(target, context) if target else {}
        lead_in = field.get("a").strip()
        if not lead_in and not field.get("r"):
            lead_in = relation.zdb_lead_in if is_zdb(context.type) else relation.other_lead_in
        identifiers = [("z", without_hyphens(isbn)) for isbn in field.values("i")]
        identifiers += (
            ("o", value) for code, value in field.subfields if code in "oxyu" or _is_doi(field, code, value)
        )
        if not (own["t"] or identifiers or field.link):
            context.warn("link-unresolved", field, "the link names neither a record nor a title")
        a, t, d, h, x, b = ((code, own.get(code) or told.get(code, "")) for code in "atdhxb")
        numbers = [("w", told.get("w", "")), ("w", field.link and f"({context.isil}){field.link}")]
        # DNB puts the ISSN of a host last.
        rest = [*identifiers, *numbers, x] if relation.tag == "773" else [x, *identifiers, *numbers]
        yield MarcField(
            relation.tag, f"0{relation.ind2}", [("i", lead_in), ("n", field.get("n")), a, t, d, h, *rest, b]
        )

    return build


def _is_doi(field: Field, code: str, value: str) -> bool:
    """In 4243, `$d` meant a DOI before it meant a place."""
    return code == "d" and field.pica3 == "4243" and bool(_DOI.match(value))


def _spelled_out(field: Field) -> dict[str, str]:
    places = [place for place in field.values("d") if not _is_doi(field, "d", place)]
    return {
        "a": marked(field.get("l")),
        "t": marked(field.get("t") or field.get("c")) or plain(field.get("r")),
        "d": plain(imprint(places, field.get("e"), field.get("f"))),
        "h": field.get("h"),
        "x": field.get("X"),
        "b": field.get("B"),
    }


def _described(target: Record, context: Context) -> dict[str, str]:
    author = creator(target, context)
    publication = target.first("4030")
    places, publisher = (publication.values("p"), publication.get("n")) if publication else ([], "")
    zdb_number = target.value("2110", "0").upper()
    return {
        "a": one_line(author) if author else "",
        "t": marked(ranked_title(target, context)),
        "d": plain(imprint(places, publisher, date_of_publication(target.first("1100"), target.type))),
        "h": target.value("4060", "a"),
        "x": target.value("2005", "0"),
        "b": target.value("4020", "a"),
        "w": zdb_number and f"({ZDB}){zdb_number}",
    }


@builds("773", reads="9")
def collection(field: Field, context: Context) -> Iterator[MarcField]:
    if field.link:
        yield MarcField("773", "08", [("w", f"({context.isil}){field.link}")])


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
    Rule("1600 4105", collection),
    Internal("1600 4105", "a collection is exported by its IDN alone", "8"),
    Rule("4070", position_in_host),
)
