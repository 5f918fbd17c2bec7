"""600-655, 689 and 938: subjects, subject chains and genres."""

import re
from collections.abc import Iterator

from pica3marc_mappings.k10plus.codes.materials import KINDS_AT_THE_ZBW
from pica3marc_mappings.k10plus.directory.subjects_5xxx import FOREIGN_HEADING
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield, expand_tags
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.names import SubjectName, assumed_topic, is_place, report_guessed_name
from pica3marc_mappings.shared.subfields import one_of, repeat_subfield, subfields_with_codes, without_repeats
from pica3marc_mappings.tables.rules import (
    Builder,
    Coded,
    Context,
    Internal,
    MarcField,
    Rule,
    Superseded,
    builds,
    in_other_profiles,
    record_rule,
)

from .common import (
    LINK_CODES,
    authority_ids,
    in_native_profile,
    is_gnd_number,
    name_as_text,
    unmarked_name,
)

CHAINS = "5100-5199 5550-5559"
CHAIN_OF = {tag: tag if tag >= "5550" else tag[:3] for tag in expand_tags(CHAINS)}
"""The chain that each tag belongs to. Each of 5550-5559 is a chain, and so is each ten of 5100-5199."""
SUBJECTS = f"{CHAINS} 5200-5248 5250 5260 5270 5570 5580-5589 1130 1131"
FREE_TERMS = {"z": "648", "g": "651", "f": "655"}
"""The MARC tag for each kind of term that has no link: period, place or form."""
TAGS_BY_KIND = {"p": "600", "c": "610", "k": "610", "t": "630", **FREE_TERMS}
FIRST_INDICATORS = {"600": "1", "610": "2", "611": "2", "630": "0"}
FOREIGN_TAGS = ("600", "610", "611", "630", "647", "648", "650", "651", "655")
FOREIGN_CODES = "".join(sign.code for sign in FOREIGN_HEADING if sign.code not in "NSA")
SUBJECT_CODES = {
    "97": "600 610 611 630 650 651 688 $0",
    "8": "600 610 611 630 650 651 688 $a $0",
    "a": "650 688 $a",
    **{code: f"{tag} $a" for code, tag in FREE_TERMS.items()},
}
ZBW = "DE-206"

_PERIOD = re.compile(r"\d{3,4}(?:[-/]\d{2,4})?")
"""A year or a span of years: `1990`, `1990-1995`, `1990/91`."""


def _subject_name(heading: Heading) -> SubjectName:
    """Returns a heading as a 6XX has it. One whose expansion does not show its kind counts as a topic."""
    terms = [(code, without_filing_marks(text)) for code, text in heading.name]
    if is_place(heading):
        return SubjectName("651", " ", terms)
    if heading.kind in ("s", "d", ""):
        return SubjectName("650", "0", terms)
    last_digits, indicator, subfields = unmarked_name(heading)
    return SubjectName(f"6{last_digits}", indicator, subfields)


def _free_term(field: Field) -> Subfield:
    """Returns the kind and the text of the field's first period, place or form. Both are empty if it has none."""
    for code, value in field.subfields:
        if code in FREE_TERMS:
            return code, without_filing_marks(value)
    return "", ""


@record_rule("689", reads={CHAINS: LINK_CODES | {"azgf": "$a", "A": "$5"}}, when=in_native_profile)
def subject_chains(context: Context) -> Iterator[MarcField]:
    """Yields the 689s of each chain. The indicators number chain and member, and a last field names who made it."""
    chain_number = 0
    for fields in _fields_of_each_chain(context):
        members = [_member_subfields(field, context) for field in fields]
        members = [subfields for subfields in members if subfields]
        if not members:
            continue
        first_indicator = min(chain_number, 9)
        for position, subfields in enumerate(members):
            yield MarcField("689", f"{first_indicator}{min(position, 9)}", subfields)
        sources = without_repeats(source for field in fields for source in field.values("A"))
        yield MarcField("689", f"{first_indicator} ", repeat_subfield("5", sources or [f"({context.isil})"]))
        chain_number += 1


def _fields_of_each_chain(context: Context) -> list[list[Field]]:
    tags = {field.pica3 for field in context.record if field.pica3 in CHAIN_OF}
    chains: dict[str, list[Field]] = {}
    for tag in sorted(tags):
        chains.setdefault(CHAIN_OF[tag], []).extend(context.fields(tag))
    return list(chains.values())


def _member_subfields(field: Field, context: Context) -> list[Subfield]:
    """Returns the subfields of one 689. `$D` has the kind of a linked heading, and `$A` that of a typed one."""
    heading = context.heading(field)
    if ids := authority_ids(heading, context):
        kind = "u" if heading.work else heading.kind
        return [("D", kind), *ids, *_subject_name(heading).subfields, ("2", "gnd" if heading.gnd else "")]
    kind, term = _free_term(field)
    if term:
        return [("A", kind), ("2", "gnd"), ("a", term)]
    return [("A", "s"), *_subject_name(heading).subfields] if heading.name else []


@builds("600 610 611 630 648 650 651 655 688", reads=SUBJECT_CODES)
def single_subject(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a subject as a 6XX of its own, outside any chain."""
    heading = context.heading(field)
    kind, term = _free_term(field)
    if term:
        yield MarcField(FREE_TERMS[kind], " 7", [("a", term), ("2", "gnd")])
    if heading.name or heading.work or heading.idn:
        tag, indicator, name = _subject_name(heading)
        if ids := authority_ids(heading, context):
            subject = MarcField(tag, f"{indicator}7", [*ids, *name, ("2", "gnd")])
            assumption = assumptions.KIND_OF_LINKED_SUBJECT
        else:
            subject = MarcField(tag, " 4", name)
            assumption = assumptions.KIND_OF_TYPED_SUBJECT
        report_guessed_name(heading, field, context)
        yield subject if heading.kind else assumed_topic(subject, assumption, field, context)


@builds("648 650", reads=LINK_CODES | {"a": "$a"})
def economic_descriptor(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a descriptor from the thesaurus for economics (STW) as a period (648) or a topic (650)."""
    heading = context.heading(field, "s")
    term = name_as_text(heading)
    ids = authority_ids(heading, context)
    # The last two digits of the tag count the chain and the place in it from 0, and $8 from 1.
    chain_number = int(field.pica3[2]) + 1
    position = int(field.pica3[3]) + 1
    field_link = ("8", f"{chain_number}.{position}\\x" if context.is_native else "")
    if _PERIOD.fullmatch(term):
        yield MarcField("648", " 7", [field_link, ("a", term), *ids, ("2", "stw")])
    elif term or ids:
        source = ("2", "stw" if ids or context.is_native else "")
        yield MarcField("650", " 7" if ids else " 4", [field_link, ("a", term), *ids, source])


def descriptor_of_the_fiv(indicators: str) -> Builder:
    """Returns a builder for a descriptor of the FIV, the network for international relations.

    It makes a 938 with these indicators in the native profile, and a 650 in the others.
    """

    @builds("650 938", reads={"97": "938 $0; 650 $0 (standard)", "8a": "938 $a; 650 $a (standard)"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "s")
        subfields = [*authority_ids(heading, context), ("a", name_as_text(heading))]
        if context.is_native:
            yield MarcField("938", indicators, [*subfields, ("2", "gnd" if heading.gnd else "")])
        else:
            yield MarcField("650", " 7", [*subfields, ("2", "gnd" if heading.gnd else "fiv")])

    return build


def foreign_heading(thesaurus_indicator: str) -> Builder:
    """Returns a builder for a heading from LCSH (0) or MeSH (2). One that came with no MARC tag goes to 653."""

    @builds(f"{' '.join(FOREIGN_TAGS)} 653", reads={"N": "by this tag", FOREIGN_CODES: ""})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        terms = [(code, without_filing_marks(value)) for code, value in subfields_with_codes(field, FOREIGN_CODES)]
        tag = field.get("N")
        if tag not in FOREIGN_TAGS:
            subfields = [("0" if code == "0" else "a", term) for code, term in terms]
            yield MarcField("653", f" {thesaurus_indicator}", subfields)
        elif terms:
            # The code of the first term only tells its kind. A further $a is a subdivision.
            _, first_term = terms[0]
            further_terms = [("x" if code == "a" else code, term) for code, term in terms[1:]]
            indicators = FIRST_INDICATORS.get(tag, " ") + thesaurus_indicator
            yield MarcField(tag, indicators, [("a", first_term), *further_terms])

    return build


@builds("600 610 630 648 650 651 655 688", reads={"S": "by this code", "a": "$a $x", "0": "$0", "i": "$2"})
def free_terms(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields one 6XX for typed terms. The first is the heading, and the others are its subdivisions."""
    terms = [without_filing_marks(term) for term in field.values("a")]
    if not terms:
        return
    tag = TAGS_BY_KIND.get(field.get("S"), "650")
    thesaurus = field.get("i")
    indicators = FIRST_INDICATORS.get(tag, " ") + ("7" if thesaurus else "4")
    subfields = [("a", terms[0]), *repeat_subfield("x", terms[1:]), *subfields_with_codes(field, "0"), ("2", thesaurus)]
    subject = MarcField(tag, indicators, subfields)
    yield subject if field.get("S") else assumed_topic(subject, assumptions.KIND_OF_TYPED_SUBJECT, field, context)


def genre(vocabulary: str) -> Builder:
    """Returns a builder of 655. `vocabulary` goes into `$2` of a linked term, unless the field names one itself."""

    @builds("655", reads=LINK_CODES | {"a": "$a", "xyz": "", "2": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "s")
        ids = authority_ids(heading, context)
        default_source = vocabulary if ids else ""
        source = field.get("2") or default_source
        subdivisions = subfields_with_codes(field, "xyz")
        term = [(code, without_filing_marks(text)) for code, text in heading.name[:1]]
        yield MarcField("655", " 7" if source else " 4", [*term, *subdivisions, *ids, ("2", source)])

    return build


@builds("655", reads={"bc": "$a"})
def kind_at_the_zbw(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the kind of publication that the ZBW, the library for economics, has assigned."""
    term = field.get("c") or KINDS_AT_THE_ZBW.get(field.get("b"), "") or field.get("d")
    if term:
        yield MarcField("655", " 4", [("a", term), ("5", ZBW)])


RULES = (
    subject_chains,
    Rule(CHAINS, single_subject, when=in_other_profiles),
    Rule("5580-5589", single_subject),
    Rule("5200-5248 5250", economic_descriptor),
    Rule("5260", descriptor_of_the_fiv("10")),
    Rule("5270", descriptor_of_the_fiv("11")),
    Rule("5500", foreign_heading("0")),
    Rule("5510", foreign_heading("2")),
    Coded("5500 5510", "N", one_of(FOREIGN_TAGS)),
    Internal("5500 5510", "the MARC tag shows the kind of term, and the indicator its source", "SA"),
    Rule("5520 6400-6499", free_terms),
    Coded("5520 6400-6499", "S", TAGS_BY_KIND.get),
    Internal("5520 6400-6499", "any other kind of term is a topic", "S"),
    Rule("1130", genre("gnd-carrier")),
    Rule("1131", genre("gnd-content")),
    Rule("5570", genre("local")),
    Rule("5025", "655", " 7", subfields={"a": "a"}, append={"2": "gatbeg"}),
    Rule("5249", kind_at_the_zbw),
    Coded("5249", "b", KINDS_AT_THE_ZBW.get),
    Superseded("5249", "the German term is used instead", "bd", beside="c"),
    Coded(SUBJECTS, "7", is_gnd_number),
    Internal(f"{SUBJECTS} 1133 5010 5025 5051 5060 5090 5091 5520 5590", "says who added the field, and how", "Akv"),
    Internal(
        "1130-1133 3213-3215 5200-5250", "the term is written without its kind", parts=[ExpansionPart.HEADING_TYPE]
    ),
)
