"""770-787: links to related titles.

Start with `RULES` at the end. Each rule there calls `link`, which maps a field in two steps:

1. It chooses a `Relation`, which gives the MARC tag and the second indicator. For 4244, `succession` chooses.
2. `_linking_entry` makes the subfields, from what the field spells out and from the linked record.

The first indicator of a linking entry is always 0, "display a note".
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pica3marc_mappings.dnb.record_types import is_dependent, is_zdb
from pica3marc_mappings.dnb.titles import date_of_publication, extent, full_title, position_as_text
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
from pica3marc_mappings.shared.description import imprint_as_text
from pica3marc_mappings.shared.links import (
    creator,
    linked_number,
    own_imprint,
    warn_of_empty_link,
    warn_of_part_without_title,
    zdb_number,
)
from pica3marc_mappings.shared.numbers import without_hyphens
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

NO_DISPLAY_CONSTANT = "8"
"""The second indicator which says that `$i` has the lead-in, so that a catalogue need not supply one."""


class Relation(NamedTuple):
    """A kind of link: its MARC tag and second indicator, and the lead-ins for a link that has none of its own."""

    tag: str
    ind2: str = NO_DISPLAY_CONSTANT
    zdb_lead_in: str = ""
    """The default lead-in in a title of the ZDB."""
    other_lead_in: str = ""
    """The default lead-in in any other title."""


RelationChooser = Callable[[Field], Relation]

SUPPLEMENT = Relation("770", zdb_lead_in="Beil.:", other_lead_in="Fortlaufende Beil.:")
SUPPLEMENT_TO = Relation("772", zdb_lead_in="Beil. zu:", other_lead_in="Fortlaufende Beil. zu:")
OTHER_EDITION = Relation("776", zdb_lead_in="Parallelausg.:", other_lead_in="Parallelausg. u.d.T.:")
CONCORDANCE = Relation("787", zdb_lead_in="Einzelne Bd. zugl. Bd. von:", other_lead_in="Einzelne Bd. zugl. Bd. von:")

# The direction of a 4244 is the letter before `#`, and `$b` in PICA+.
RELATION_BY_DIRECTION = {
    # An earlier title.
    "f": Relation("780", ind2="0", zdb_lead_in="Vorg.:", other_lead_in="Früher u.d.T.:"),
    # A later title.
    "s": Relation("785", ind2="0", zdb_lead_in="Forts.:", other_lead_in="Später u.d.T.:"),
    # A title that was both earlier and later. MARC has no tag for that. DNB exports 785 08, and means the 8 as "no
    # display constant", as in the other linking entries. But in 785 it says "changed back to", so the `standard`
    # profile moves the field on to 787 (pica3marc/marc/standard/links.py).
    "z": Relation("785", ind2="8", zdb_lead_in="Vorg. u. Forts.:", other_lead_in="Zeitweise u.d.T.:"),
}
# The second indicators of 780 and 785, which 4246 and 4247 have before `#`.
KINDS_OF_PREDECESSOR = frozenset("01234567")
KINDS_OF_SUCCESSOR = frozenset("012345678")


def succession(field: Field) -> Relation:
    """Returns the relation of a 4244. The direction picks the tag, and the designator the second indicator.

    f#Darin aufgegangen   780 05   The designator belongs to this direction, and gives its indicator.
    f#Aufgegangen in      780 00   It belongs to the other direction, and is ignored, as an unlisted wording is.
    Aufgegangen in        785 04   With no direction typed, the designator gives that too.
    z#Aufgegangen in      785 08   No designator belongs to `z`, so the wording never matters.
    Siehe                 787 08   Nothing gives a direction.
    """
    known = designator(field.get("a"))
    direction = field.get("b").lower()
    if known and not direction:
        direction = known.code
    relation = RELATION_BY_DIRECTION.get(direction, Relation("787"))
    if known and known.code == direction:
        return relation._replace(ind2=known.ind2)
    return relation


def larger_unit(field: Field) -> Relation:
    """Returns the relation of a 4241: to the host of an article, or else to the title that this one supplements."""
    return Relation("773") if comparable_wording(field.get("a")) in PART_OF else SUPPLEMENT_TO


def other_edition(field: Field) -> Relation:
    """Returns the relation of a 4243: to a title that is issued with this one, or else to another edition."""
    return Relation("777") if comparable_wording(field.get("a")) == ISSUED_WITH else OTHER_EDITION


def always(relation: Relation) -> RelationChooser:
    """Returns a chooser that gives every field the same relation."""
    return lambda field: relation


def typed_indicator(tag: str, valid_digits: frozenset[str]) -> RelationChooser:
    """Returns a chooser for 4246 and 4247, where the digit before `#` is the second indicator. The default is 0."""

    def choose(field: Field) -> Relation:
        digit = field.get("b")[:1]
        return Relation(tag, digit if digit in valid_digits else "0")

    return choose


def designator_table() -> list[tuple[str, str]]:
    """Returns rows for the documentation: how each designator of 4244 is typed, and its MARC tag and indicators."""
    rows = [(f"{known.code}#{known.wording}", f"{known.tag} 0{known.ind2}") for known in DESIGNATORS]
    for direction, relation in RELATION_BY_DIRECTION.items():
        rows.append((f"{direction}# and any other wording", f"{relation.tag} 0{relation.ind2}"))
    return sorted(rows, key=lambda row: row[1])


# This table maps nothing. It describes what `link` does with each PICA+ code, for the ledger, `explain` and the
# mapping reference.
SUBFIELD_DOCUMENTATION = {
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


def link(marc_tags: str, by: RelationChooser | None = None) -> Builder:
    """Returns the builder of a linking entry. If it can have several tags, or has default lead-ins, `by` chooses."""
    choose_relation = by or always(Relation(marc_tags))

    @builds(marc_tags, reads=SUBFIELD_DOCUMENTATION)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        relation = choose_relation(field)
        if field.pica3 == "4244" and relation.tag == "787":
            context.warn("link-code-missing", field, "f#, s# or z# is missing, so the link goes to 787")
        yield _linking_entry(field, relation, context)

    return build


class RelatedTitle(NamedTuple):
    """What a linking entry says about the other title."""

    creator: str = ""
    title: str = ""
    imprint: str = ""
    extent: str = ""
    issn: str = ""
    edition: str = ""

    def completed_by(self, other: RelatedTitle) -> RelatedTitle:
        """Returns a copy in which each empty part is taken from `other`."""
        return RelatedTitle(*(own or theirs for own, theirs in zip(self, other, strict=True)))


def _linking_entry(field: Field, relation: Relation, context: Context) -> MarcField:
    """Returns the MARC field for a link. What the field spells out wins over what the linked record says."""
    related = _related_title_in_field(field)
    identifiers = _identifiers(field)
    record_numbers = [linked_number(field, context)]
    target = context.target(field) if field.link else None
    if target:
        related = related.completed_by(_related_title_in_record(target, context))
        record_numbers.insert(0, zdb_number(target))
        if not related.title and is_dependent(target.type):
            warn_of_part_without_title(field, context)
    if not (field.link or related.title or identifiers):
        warn_of_empty_link(field, context)

    lead_in = ("i", _lead_in(field, relation, context))
    note = ("n", field.get("n"))
    description = [("a", related.creator), ("t", related.title), ("d", related.imprint), ("h", related.extent)]
    issn = ("x", related.issn)
    if relation.tag == "773":
        position = position_as_text(context.first("4070")) if field.pica3 == "4241" else ""
        subfields = [lead_in, *description, note, ("g", position), *identifiers, *record_numbers, issn]
    else:
        subfields = [lead_in, note, *description, issn, *identifiers, *record_numbers]
    subfields += [("b", related.edition), ("4", field.get("4"))]
    return MarcField(relation.tag, f"0{relation.ind2}", subfields)


def _lead_in(field: Field, relation: Relation, context: Context) -> str:
    """Returns the text for `$i`: the field's own lead-in, or else the default of the relation."""
    if own := field.get("a").strip() or field.get("v"):
        return own
    if field.get("r"):  # Text in braces has the lead-in and the title in one.
        return ""
    return relation.zdb_lead_in if is_zdb(context.type) else relation.other_lead_in


def _identifiers(field: Field) -> list[Subfield]:
    """Returns the ISBNs of a link as `$z`, then its DOIs, URNs and other identifiers as `$o`."""
    isbns = [("z", without_hyphens(isbn)) for isbn in field.values("i")]
    others = [("o", value) for code, value in field if code in "oxyu" or (code == "d" and _is_old_doi(field, value))]
    return isbns + others


# `10.5555/x`, `doi:10.5555/x`, `doi.org/10.5555/x` or `https://dx.doi.org/10.5555/x`
_START_OF_A_DOI = re.compile(r"(?:doi:? ?)?10\.\d|(?:https?://)?(?:dx\.)?doi\.org/", re.IGNORECASE)


def _is_old_doi(field: Field, place: str) -> bool:
    """Returns whether a `$d` holds a DOI. In 4243 that subfield meant a DOI before it meant a place."""
    return field.pica3 == "4243" and bool(_START_OF_A_DOI.match(place))


def _related_title_in_field(field: Field) -> RelatedTitle:
    """Returns what the link spells out in its own subfields, as in `$lCreator$tTitle$dPlace$ePublisher$fYear`."""
    title = with_non_sort_marks(field.get("t") or field.get("c"))
    text_in_braces = without_filing_marks(field.get("r"))
    subfields = [(code, value) for code, value in field if not (code == "d" and _is_old_doi(field, value))]
    return RelatedTitle(
        creator=with_non_sort_marks(field.get("l")),
        title=title or text_in_braces,
        imprint=without_filing_marks(own_imprint(subfields)),
        extent=field.get("h"),
        issn=field.get("X"),
        edition=field.get("B"),
    )


def _related_title_in_record(target: Record, context: Context) -> RelatedTitle:
    """Returns what the linked record says about itself."""
    author = creator(target, context)
    return RelatedTitle(
        creator=one_line(author) if author else "",
        title=full_title(target, context),
        imprint=without_filing_marks(_first_imprint(target)),
        extent=join_nonempty(", ", extent(target.first("4060")), target.value("4061", "a")),
        issn=_issn(target),
        edition=target.value("4020", "a"),
    )


def _first_imprint(record: Record) -> str:
    publication = record.first("4030")
    places = publication.values("p") if publication else []
    date = date_of_publication(record.first("1100"), record.type)
    return imprint_as_text(places, record.value("4030", "n"), date)


def _issn(record: Record) -> str:
    """Returns the authorised ISSN of a title, or else the first other one."""
    candidates = [record.value("2005", "0"), *(field.get("0") for field in record.fields("2010"))]
    return next((issn for issn in candidates if issn), "")


# Each subfield of 4070, with the label that it gets in 773 $g.
POSITION_LABELS = {
    "d": "volume:",
    "e": "number:",
    "b": "day:",
    "c": "month:",
    "j": "year:",
    "h": "pages:",
    "y": "",
}


@builds("773", reads="".join(POSITION_LABELS))
def position_in_host(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the position of an article for machines, as a 773 of its own: `$gvolume:3$gyear:1990`."""
    is_in_serial = "at" in context.codes or "lf" in context.codes
    type_of_host = ("7", "|||s" if is_in_serial else "")
    parts = [("g", POSITION_LABELS[code] + value) for code, value in field.subfields if code in POSITION_LABELS]
    yield MarcField("773", "18", [type_of_host, *parts])


LINK_TAGS = "0599 1600 4105 4241-4276"
SPELLED_OUT = "the link has its own text for this"
PARTS_NOT_SHOWN = (
    ExpansionPart.RECORD_TYPE,
    ExpansionPart.ROLE,
    ExpansionPart.GND_NUMBER,
    ExpansionPart.COMPLETING_BODY,
    ExpansionPart.RESPONSIBILITY,
    ExpansionPart.RESPONSIBILITY_IN_PARTS,
    ExpansionPart.SUBSERIES_BODY,
    ExpansionPart.SUBSERIES_RESPONSIBILITY,
)

RULES = (
    Rule("4241", link("772 773", by=larger_unit)),
    Rule("4242", link("770", by=always(SUPPLEMENT))),
    Rule("4243", link("776 777", by=other_edition)),
    Rule("4244", link("780 785", by=succession)),
    Rule("4245", link("787", by=always(CONCORDANCE))),
    Rule("4246", link("780", by=typed_indicator("780", KINDS_OF_PREDECESSOR))),
    Rule("4247", link("785", by=typed_indicator("785", KINDS_OF_SUCCESSOR))),
    Rule("4248 4255", link("775")),
    Rule("4256", link("776")),
    Rule("4249 4261 4262 4276", link("787")),
    Rule("4229", "775", "08", subfields={"a": "a"}),
    Rule("1600 4105", link("773")),
    # Coded, Internal and Superseded make no MARC. They tell the ledger why a value is not found there.
    Coded("4244", "b", lambda code: code.lower() in RELATION_BY_DIRECTION),
    Coded("4246", "b", lambda digit: digit in KINDS_OF_PREDECESSOR),
    Coded("4247", "b", lambda digit: digit in KINDS_OF_SUCCESSOR),
    Internal(
        LINK_TAGS, "a link shows only creator, title, imprint, extent, edition and numbers", parts=PARTS_NOT_SHOWN
    ),
    Superseded(
        LINK_TAGS,
        "a filing or uniform title is used instead",
        parts=(ExpansionPart.TITLE, ExpansionPart.UNIFORM_TITLE, ExpansionPart.SUBSERIES),
    ),
    Superseded(
        LINK_TAGS,
        SPELLED_OUT,
        parts=(ExpansionPart.NAME, ExpansionPart.QUALIFIER, ExpansionPart.LIFE_DATES),
        beside="l",
    ),
    Superseded(
        LINK_TAGS,
        SPELLED_OUT,
        "8",
        parts=(ExpansionPart.FILING_TITLE, ExpansionPart.UNIFORM_TITLE, ExpansionPart.TITLE, ExpansionPart.SUBSERIES),
        beside="trc",
    ),
    Superseded(LINK_TAGS, SPELLED_OUT, parts=(ExpansionPart.IMPRINT, ExpansionPart.DATE), beside="def"),
    Superseded(LINK_TAGS, SPELLED_OUT, parts=[ExpansionPart.EXTENT], beside="h"),
    Rule("4070", position_in_host),
)
