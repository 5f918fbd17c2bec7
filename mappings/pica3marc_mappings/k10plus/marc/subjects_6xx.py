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

from .common import LINK_CODES, authority_ids, in_other_profiles, natively, plain_line, plain_name

CHAINS = "5100-5199 5550-5559"
CHAIN_OF = {tag: tag if tag >= "5550" else tag[:3] for tag in expand_tags(CHAINS)}
SUBJECTS = f"{CHAINS} 5200-5248 5250 5260 5270 5570 5580-5589 1130 1131"
FREE_TERMS = {"z": "648", "g": "651", "f": "655"}
TAGS_BY_KIND = {"p": "600", "c": "610", "k": "610", "t": "630", **FREE_TERMS}
FIRST_INDICATORS = {"600": "1", "610": "2", "611": "2", "630": "0"}
FOREIGN_TAGS = ("600", "610", "611", "630", "647", "648", "650", "651", "655")
FOREIGN_CODES = "".join(sign.code for sign in FOREIGN_HEADING if sign.code not in "NSA")
ZBW = "DE-206"

_PERIOD = re.compile(r"\d{3,4}(?:[-/]\d{2,4})?")


def _subject(heading: Heading) -> tuple[str, str, list[Subfield]]:
    """The tag, the first indicator and the name. What an expansion does not show to be more counts as a topic."""
    is_place = heading.kind == "g" and not heading.work and all(code != "b" for code, _ in heading.name)
    if is_place or heading.kind in ("s", "d", ""):
        return (
            "651" if is_place else "650",
            " " if is_place else "0",
            [(code, without_filing_marks(text)) for code, text in heading.name],
        )
    ending, indicator, name = plain_name(heading)
    return f"6{ending}", indicator, name


def _free_term(field: Field) -> tuple[str, str]:
    return next(
        ((code, without_filing_marks(value)) for code, value in field.subfields if code in FREE_TERMS), ("", "")
    )


@record_rule("689", reads={CHAINS: LINK_CODES | {"azgf": "$a", "A": "$5"}}, when=natively)
def subject_chains(context: Context) -> Iterator[MarcField]:
    """The indicators number chain and member, and a last field names who made the chain."""
    chains: dict[str, list[Field]] = {}
    for tag in sorted({field.pica3 for field in context.record} & CHAIN_OF.keys()):
        chains.setdefault(CHAIN_OF[tag], []).extend(context.fields(tag))
    number = 0
    for fields in chains.values():
        members = list(filter(None, (_member(field, context) for field in fields)))
        for position, member in enumerate(members):
            yield MarcField("689", f"{min(number, 9)}{min(position, 9)}", member)
        if members:
            sources = dict.fromkeys(source for field in fields for source in field.values("A"))
            yield MarcField("689", f"{min(number, 9)} ", [("5", source) for source in sources or [f"({context.isil})"]])
            number += 1


def _member(field: Field, context: Context) -> list[Subfield]:
    heading = context.heading(field)
    if ids := authority_ids(heading, context):
        kind = "u" if heading.work else heading.kind
        return [("D", kind), *ids, *_subject(heading)[2], ("2", "gnd" if heading.gnd else "")]
    kind, term = _free_term(field)
    if term:
        return [("A", kind), ("2", "gnd"), ("a", term)]
    return [("A", "s"), *_subject(heading)[2]] if heading.name else []


@builds("600 610 611 630 648 650 651 655", reads=LINK_CODES | {"azgf": "$a"})
def single_subject(field: Field, context: Context) -> Iterator[MarcField]:
    heading = context.heading(field)
    kind, term = _free_term(field)
    if term:
        yield MarcField(FREE_TERMS[kind], " 7", [("a", term), ("2", "gnd")])
    if heading.name or heading.work or heading.idn:
        tag, indicator, name = _subject(heading)
        ids = authority_ids(heading, context)
        yield MarcField(tag, indicator + "7", [*ids, *name, ("2", "gnd")]) if ids else MarcField(tag, " 4", name)


@builds("648 650", reads=LINK_CODES | {"a": "$a"})
def economic_descriptor(field: Field, context: Context) -> Iterator[MarcField]:
    """`$8` numbers the chain, which the last digit but one of the tag tells, and the place in it."""
    heading = context.heading(field, "s")
    term, ids = plain_line(heading), authority_ids(heading, context)
    tie = ("8", f"{int(field.pica3[2]) + 1}.{int(field.pica3[3]) + 1}\\x" if context.is_native else "")
    if _PERIOD.fullmatch(term):
        yield MarcField("648", " 7", [tie, ("a", term), *ids, ("2", "stw")])
    elif term or ids:
        source = ("2", "stw" if ids or context.is_native else "")
        yield MarcField("650", " 7" if ids else " 4", [tie, ("a", term), *ids, source])


def descriptor_of_the_fiv(indicators: str) -> Builder:
    @builds("650 938", reads=LINK_CODES | {"a": "$a"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "s")
        subfields = [*authority_ids(heading, context), ("a", plain_line(heading))]
        if context.is_native:
            yield MarcField("938", indicators, [*subfields, ("2", heading.gnd and "gnd")])
        else:
            yield MarcField("650", " 7", [*subfields, ("2", "gnd" if heading.gnd else "fiv")])

    return build


def foreign_heading(thesaurus: str) -> Builder:
    """The code of the first term tells its kind. Terms that came with no MARC tag are uncontrolled."""

    @builds(f"{' '.join(FOREIGN_TAGS)} 653", reads={"N": "by this tag", FOREIGN_CODES: ""})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        terms = [(code, without_filing_marks(value)) for code, value in field.subfields if code in FOREIGN_CODES]
        tag = field.get("N")
        if tag not in FOREIGN_TAGS:
            yield MarcField("653", f" {thesaurus}", [("0" if code == "0" else "a", term) for code, term in terms])
        elif terms:
            subfields = [("a", terms[0][1]), *(("x" if code == "a" else code, term) for code, term in terms[1:])]
            yield MarcField(tag, FIRST_INDICATORS.get(tag, " ") + thesaurus, subfields)

    return build


@builds("600 610 630 648 650 651 655", reads={"S": "by this code", "a": "$a $x", "0": "$0", "i": "$2"})
def free_terms(field: Field, context: Context) -> Iterator[MarcField]:
    tag, thesaurus = TAGS_BY_KIND.get(field.get("S"), "650"), field.get("i")
    if terms := field.values("a"):
        subfields = [("x" if position else "a", without_filing_marks(term)) for position, term in enumerate(terms)]
        subfields += [pair for pair in field.subfields if pair[0] == "0"]
        indicators = FIRST_INDICATORS.get(tag, " ") + ("7" if thesaurus else "4")
        yield MarcField(tag, indicators, [*subfields, ("2", thesaurus)])


def genre(vocabulary: str) -> Builder:
    @builds("655", reads=LINK_CODES | {"a": "$a", "xyz": "", "2": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "s")
        ids = authority_ids(heading, context)
        source = field.get("2") or (vocabulary if ids else "")
        subdivisions = [pair for pair in field.subfields if pair[0] in "xyz"]
        term = [(code, without_filing_marks(text)) for code, text in heading.name[:1]]
        yield MarcField("655", " 7" if source else " 4", [*term, *subdivisions, *ids, ("2", source)])

    return build


@builds("655", reads={"bc": "$a"})
def kind_at_the_zbw(field: Field, context: Context) -> Iterator[MarcField]:
    if term := field.get("c") or KINDS_AT_THE_ZBW.get(field.get("b"), "") or field.get("d"):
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
    Coded("5500 5510", "N", FOREIGN_TAGS.__contains__),
    Internal("5500 5510", "the MARC tag tells the kind of term, and the indicator its source", "SA"),
    Rule("5520 6400-6499", free_terms),
    Coded("5520 6400-6499", "S", TAGS_BY_KIND.get),
    Internal("5520 6400-6499", "any other kind of term is a topic", "S"),
    Rule("1130", genre("gnd-carrier")),
    Rule("1131", genre("gnd-content")),
    Rule("5570", genre("local")),
    Rule("5025", "655", " 7", subfields={"a": "a"}, append={"2": "gatbeg"}),
    Rule("5249", kind_at_the_zbw),
    Coded("5249", "b", KINDS_AT_THE_ZBW.get),
    Superseded("5249", "the German term stands in its place", "bd", beside="c"),
    Coded(SUBJECTS, "7", lambda number: number.startswith("gnd/")),
    Internal(f"{SUBJECTS} 1133 5010 5025 5051 5060 5090 5091 5520 5590", "says who added the field, and how", "Akv"),
    Internal("1130-1133 3213-3215 5200-5250", "the term stands without its kind", parts=[ExpansionPart.HEADING_TYPE]),
)
