"""600-655 and 689: subject headings and subject chains."""

import re
from collections.abc import Iterator

from pica3marc_mappings.dnb.directory.subjects_5xxx import RATING
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.headings import Heading, marc_name
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.names import SubjectName, assumed_topic, is_place, report_guessed_name
from pica3marc_mappings.shared.numbers import with_isil
from pica3marc_mappings.shared.subfields import (
    fields_with_tags,
    one_of,
    recode,
    repeat_subfield,
    subfields_with_codes,
    without_repeats,
)
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import (
    Builder,
    Coded,
    Context,
    Internal,
    MarcField,
    Rule,
    Superseded,
    builds,
    record_rule,
)

from .common import PROVENANCE, add_provenance, authority_ids, with_provenance
from .museum_objects import is_museum_code

_FREE_TERM = re.compile(r".?(?P<kind>[a-z]) (?P<term>.*?)(?: [#;:])?", re.DOTALL)
"""A member of a chain that has no link, such as `z Geschichte 1900-1950`. A mark at its end is no part of the term."""
FREE_TERM_TAGS = {"z": "648", "f": "655", "g": "651"}
OLD_HEADING = {"a": "a", "f": "x", "g": "a", "h": "x"}
FROM_A_CHAIN = ("9", "rswk-swf")
KINDS_OF_DESCRIPTOR = {"s": "0", "p": "1", "b": "2", "k": "2", "z": "4", "g": "5", "f": "6"}
"""The second indicator of 653 for each entity type."""
UNNAMED_THESAURI = ("", "noScheme", "Proprietary subject scheme")


def _subject_name(heading: Heading) -> SubjectName:
    if is_place(heading) or heading.kind == "s":
        tag = "651" if is_place(heading) else "650"
        subfields = [("x" if code == "p" else code, with_non_sort_marks(value)) for code, value in heading.name]
        return SubjectName(tag, " ", subfields)
    last_digits, indicator, subfields = marc_name(heading)
    return SubjectName(f"6{last_digits}", indicator, subfields)


def _with_guess_reported(subject: MarcField, heading: Heading, field: Field, context: Context) -> MarcField:
    """Returns the 6XX of a linked heading, and reports it if its tag is a guess."""
    if heading.is_kind_guessed and subject.tag == "650":
        return assumed_topic(subject, assumptions.KIND_OF_LINKED_SUBJECT, field, context)
    report_guessed_name(heading, field, context)
    return subject


@record_rule(
    "043 084 600 610 611 630 648 650 651 655 688 689 883",
    reads={
        "51X0 51X1 51X2 51X3 51X4 51X5": {
            "9": "600 610 611 630 650 651 688 689 $0",
            "8": "600 610 611 630 650 651 688 689",
            "a": "648 650 651 655 688 689 $a",
            PROVENANCE: "883",
        },
        "51X9": {"er": "689 $5", "g": "084", "h": "043", PROVENANCE: "883"},
    },
)
def subject_chains(context: Context) -> Iterator[MarcField]:
    """Yields the fields of each subject chain, and then the countries (043) and class numbers (084) of all chains."""
    chain_numbers = {field.pica3[2] for field in context.record if field.pica3.startswith("51")}
    classes = []
    countries = []
    for chain_number in sorted(chain_numbers):
        end = context.first(f"51{chain_number}9")
        yield from _map_chain(chain_number, end, context)
        if end:
            classes += end.values("g")
            countries += end.values("h")
    if countries:
        yield MarcField("043", "  ", repeat_subfield("c", without_repeats(countries)))
    if classes:
        numbers = repeat_subfield("a", without_repeats(classes))
        yield MarcField("084", "  ", [*numbers, ("q", context.isil), ("2", "sswd")])


def _map_chain(chain_number: str, end: Field | None, context: Context) -> Iterator[MarcField]:
    """Yields the fields of each member, and a last 689 that names the library and network that made the chain."""
    members = fields_with_tags(context, [f"51{chain_number}{last_digit}" for last_digit in "012345"])
    if not members:
        return
    for position, member in enumerate(members):
        indicators = f"{chain_number}{min(position, 9)}"
        yield from add_provenance(_map_member(member, indicators, context), member, context)
    if end:
        agencies = [end.get("e") or context.isil, end.get("r") or context.isil]
        closing = MarcField("689", f"{chain_number} ", repeat_subfield("5", agencies))
        yield from add_provenance([closing], end, context)
    else:
        yield MarcField("689", f"{chain_number} ", [("5", context.isil), ("5", context.isil)])


def _map_member(member: Field, chain_indicators: str, context: Context) -> list[MarcField]:
    """Returns a member of a chain twice: as a subject of its own (600-655), and in its place in the chain (689)."""
    if member.link:
        heading = context.heading(member, "s")
        tag, indicator, name = _subject_name(heading)
        ids = authority_ids(heading, context)
        subject = MarcField(tag, f"{indicator}7", [*ids, *name, FROM_A_CHAIN, ("2", "gnd")])
        subject = _with_guess_reported(subject, heading, member, context)
        kind = "" if subject.tag == "688" else heading.kind
        return [subject, MarcField("689", chain_indicators, [*ids, ("D", kind), *name])]
    kind = ""
    term = member.get("a")
    if free_term := _FREE_TERM.fullmatch(term):
        kind = free_term["kind"]
        term = free_term["term"]
    term = with_non_sort_marks(term)
    if not term:
        return []
    subject = MarcField(FREE_TERM_TAGS.get(kind, "650"), " 7", [("a", term), FROM_A_CHAIN, ("2", "gnd")])
    if not kind:
        subject = assumed_topic(subject, assumptions.KIND_OF_TYPED_SUBJECT, member, context)
    return [subject, MarcField("689", chain_indicators, [("A", kind), ("a", term)])]


@builds("600 610 611 630 650 651 688", reads={"98": "", "a": "650 688 $a"})
def gnd_heading(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 6XX of a heading that is in no chain. One without a link counts as a topic."""
    if field.link:
        heading = context.heading(field, "s")
        tag, indicator, name = _subject_name(heading)
        subject = MarcField(tag, f"{indicator}7", [*authority_ids(heading, context), *name, ("2", "gnd")])
        yield _with_guess_reported(subject, heading, field, context)
    elif terms := field.values("a"):
        topic = MarcField("650", " 7", [("a", with_non_sort_marks(", ".join(terms))), ("2", "gnd")])
        yield assumed_topic(topic, assumptions.KIND_OF_TYPED_SUBJECT, field, context)


@builds("600 650 651", reads={"St": "by this mark", "ag": "$a", "fh": "$x"})
def old_heading(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a heading of old data as a person (600), a place (651) or a topic (650)."""
    terms = recode(field, OLD_HEADING, with_non_sort_marks)
    if not terms:
        return
    subfields = [*terms, ("2", "local")]
    if field.get("S"):
        yield MarcField("600", "17", subfields)
    elif field.get("t"):
        yield MarcField("651", " 7", subfields)
    else:
        yield MarcField("650", " 7", subfields)


@builds("653", reads={"ba": "$a", "e": "second indicator"})
def descriptors(field: Field, context: Context) -> list[MarcField]:
    """Returns a 653 in which each term follows the name of its thesaurus: `(BISAC)Term`."""
    thesaurus = field.get("b")
    prefix = "" if thesaurus in UNNAMED_THESAURI else f"({thesaurus})"
    kind = KINDS_OF_DESCRIPTOR.get(field.get("e"), " ")
    return [MarcField("653", f" {kind}", [("a", prefix + term) for term in field.values("a")])]


def genre(gnd_vocabulary: str) -> Builder:
    """Returns a builder of one 655 for each linked or typed term. The subdivisions go with the first."""

    @builds("655", reads={"9": "$0", "8a": "$a", "xyz": "", "2": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        subdivisions = subfields_with_codes(field, "xyz")
        vocabulary = field.get("2")
        if field.link:
            heading = context.heading(field, "s")
            term = [*authority_ids(heading, context), *heading.name[:1]]
            yield MarcField("655", " 7", [*term, *subdivisions, ("2", vocabulary or gnd_vocabulary)])
            subdivisions = []
        for text in field.values("a"):
            if not is_museum_code(text):
                yield MarcField("655", " 7" if vocabulary else " 4", [("a", text), *subdivisions, ("2", vocabulary)])
                subdivisions = []

    return build


@builds("655", reads="98")
def literary_genre(field: Field, context: Context) -> Iterator[MarcField]:
    if field.link:
        term = dict(field.expansion).get("j") or field.get("8")
        yield MarcField("655", " 7", [("0", with_isil(context.isil, field.link)), ("a", term), ("2", "gatbeg")])


RULES = (
    subject_chains,
    Rule("5540 5550", with_provenance(gnd_heading)),
    Rule("5530", old_heading),
    Rule("5560", with_provenance(descriptors)),
    Coded("5560", "e", KINDS_OF_DESCRIPTOR.get),
    Internal("5560", "means that the term is from no thesaurus", "b", values=one_of(UNNAMED_THESAURI)),
    Rule("1130", genre("gnd-carrier")),
    Rule("1131", with_provenance(genre("gnd-content"))),
    Internal(
        "1130 1131",
        "the term is written without its qualifier, as in DNB's export",
        parts=(ExpansionPart.QUALIFIER, ExpansionPart.HEADING_TYPE),
    ),
    Rule("5585", literary_genre),
    Internal("5585", "the genre is exported by its name", parts=[ExpansionPart.NOTATION]),
    Coded("5530", "St"),
    Superseded("5530", "the heading is that of a person", "t", beside="S"),
    Internal("51X8", "orders the entries of a card catalogue"),
    Internal("51X9", "remarks between subject cataloguers", "l"),
    Internal("51X0 51X1 51X2 51X3 51X4 51X5 1131", "provisional number of an import", "6"),
    Internal("5540 5550", "names the import, and its provisional link", "b5"),
    Internal("5540 5550", "rates the result of machine indexing", codes_of(*RATING)),
    Internal("5560", "number of the descriptor in its thesaurus", "0"),
    Internal("5530", "class numbers, country codes and cross-references of the card catalogue", "sev"),
)
