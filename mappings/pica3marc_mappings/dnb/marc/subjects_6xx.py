"""600-655 and 689: subject headings and subject chains."""

import re
from collections.abc import Iterator

from pica3marc_mappings.dnb.directory.subjects_5xxx import RATING
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.headings import Heading, marc_name
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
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

from .common import PROVENANCE, authority_ids, traced, with_provenance
from .museum_objects import is_museum_code

_FREE_TERM = re.compile(r".?([a-z]) (.*?)(?: [#;:])?", re.DOTALL)
FREE_TERM_TAGS = {"z": "648", "f": "655", "g": "651"}
OLD_HEADING = {"a": "a", "f": "x", "g": "a", "h": "x"}
FROM_A_CHAIN = ("9", "rswk-swf")
KINDS_OF_DESCRIPTOR = {"s": "0", "p": "1", "b": "2", "k": "2", "z": "4", "g": "5", "f": "6"}
UNNAMED_THESAURI = ("", "noScheme", "Proprietary subject scheme")


def _subject(heading: Heading) -> tuple[str, str, list[Subfield]]:
    """The tag, the first indicator and the name."""
    is_place = heading.kind == "g" and not heading.work and all(code != "b" for code, _ in heading.name)
    if is_place or heading.kind == "s":
        return (
            "651" if is_place else "650",
            " ",
            [("x" if code == "p" else code, with_non_sort_marks(value)) for code, value in heading.name],
        )
    ending, indicator, name = marc_name(heading)
    return f"6{ending}", indicator, name


@record_rule(
    "043 084 600 610 611 630 648 650 651 655 689 883",
    reads={
        "51X0 51X1 51X2 51X3 51X4 51X5": "98a" + PROVENANCE,
        "51X9": {"er": "689 $5", "g": "084", "h": "043", PROVENANCE: "883"},
    },
)
def subject_chains(context: Context) -> list[MarcField]:
    fields: list[MarcField] = []
    classes, countries = [], []
    for chain in sorted({field.pica3[2] for field in context.record if field.pica3.startswith("51")}):
        members = [member for place in "012345" for member in context.fields(f"51{chain}{place}")]
        for position, member in enumerate(members):
            fields += with_provenance(_member(member, f"{chain}{min(position, 9)}", context), member, context)
        end = context.first(f"51{chain}9")
        if members:
            agencies = [("5", (end and end.get(code)) or context.isil) for code in "er"]
            closing = [MarcField("689", f"{chain} ", agencies)]
            fields += with_provenance(closing, end, context) if end else closing
        if end:
            classes += end.values("g")
            countries += end.values("h")
    if countries:
        fields.append(MarcField("043", "  ", [("c", country) for country in dict.fromkeys(countries)]))
    if classes:
        numbers = [("a", number) for number in dict.fromkeys(classes)]
        fields.append(MarcField("084", "  ", [*numbers, ("q", context.isil), ("2", "sswd")]))
    return fields


def _member(member: Field, place: str, context: Context) -> list[MarcField]:
    if member.link:
        heading = context.heading(member, "s")
        tag, indicator, name = _subject(heading)
        ids = authority_ids(heading, context)
        return [
            MarcField(tag, f"{indicator}7", [*ids, *name, FROM_A_CHAIN, ("2", "gnd")]),
            MarcField("689", place, [*ids, ("D", heading.kind), *name]),
        ]
    text = member.get("a")
    kind, term = match.groups() if (match := _FREE_TERM.fullmatch(text)) else ("", text)
    term = with_non_sort_marks(term)
    if not term:
        return []
    return [
        MarcField(FREE_TERM_TAGS.get(kind, "650"), " 7", [("a", term), FROM_A_CHAIN, ("2", "gnd")]),
        MarcField("689", place, [("A", kind), ("a", term)]),
    ]


@builds("600 610 611 630 650 651", reads="98a")
def gnd_heading(field: Field, context: Context) -> Iterator[MarcField]:
    if field.link:
        heading = context.heading(field, "s")
        tag, indicator, name = _subject(heading)
        yield MarcField(tag, f"{indicator}7", [*authority_ids(heading, context), *name, ("2", "gnd")])
    elif terms := field.values("a"):
        yield MarcField("650", " 7", [("a", with_non_sort_marks(", ".join(terms))), ("2", "gnd")])


@builds("600 650 651", reads={"St": "by this mark", "ag": "$a", "fh": "$x"})
def old_heading(field: Field, context: Context) -> Iterator[MarcField]:
    terms = [(OLD_HEADING[code], with_non_sort_marks(value)) for code, value in field.subfields if code in OLD_HEADING]
    if terms:
        tag, indicators = ("600", "17") if field.get("S") else ("651" if field.get("t") else "650", " 7")
        yield MarcField(tag, indicators, [*terms, ("2", "local")])


@builds("653", reads={"ba": "$a", "e": "second indicator"})
def descriptors(field: Field, context: Context) -> list[MarcField]:
    thesaurus = field.get("b")
    prefix = "" if thesaurus in UNNAMED_THESAURI else f"({thesaurus})"
    kind = KINDS_OF_DESCRIPTOR.get(field.get("e"), " ")
    return [MarcField("653", f" {kind}", [("a", prefix + term) for term in field.values("a")])]


def genre(gnd_vocabulary: str) -> Builder:
    @builds("655", reads={"9": "$0", "8a": "$a", "xyz": "", "2": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        subdivisions = [pair for pair in field.subfields if pair[0] in "xyz"]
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
        yield MarcField("655", " 7", [("0", f"({context.isil}){field.link}"), ("a", term), ("2", "gatbeg")])


RULES = (
    subject_chains,
    Rule("5540 5550", traced(gnd_heading)),
    Rule("5530", old_heading),
    Rule("5560", traced(descriptors)),
    Coded("5560", "e", KINDS_OF_DESCRIPTOR.get),
    Internal("5560", "stands for no thesaurus", "b", values=UNNAMED_THESAURI.__contains__),
    Rule("1130", genre("gnd-carrier")),
    Rule("1131", traced(genre("gnd-content"))),
    Internal(
        "1130 1131",
        "the term stands without its qualifier, as in DNB's export",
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
