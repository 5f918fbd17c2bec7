"""050-085 and 936: class numbers, and the captions of the classes that K10plus keeps as records."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.classes import Class, class_of
from pica3marc_mappings.k10plus.codes.agencies import sourced_number
from pica3marc_mappings.k10plus.directory.subjects_5xxx import DDC_TABLES
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import local

CLASS_CODES = {"8a": "084 $a; 936", "9": "$0", "7": "$0", "j": "936", "A": "084 $q"}


def _agency(field: Field) -> Subfield:
    """`$q` stands once."""
    return "q", ", ".join(field.values("A"))


def _notations(field: Field) -> list[Subfield]:
    return [pair for pair in field.subfields if pair[0] == "a"]


@builds("082", reads={"a": "$a", "A": "$q", "e": "$2"})
def dewey(field: Field, context: Context) -> Iterator[MarcField]:
    """DNB's subject groups are DDC numbers too."""
    edition = field.get("e")
    if notations := _notations(field):
        is_from_dnb = field.pica3 == "5051" or edition.endswith("dnb")
        yield MarcField("082", "04" if is_from_dnb else "0 ", [*notations, _agency(field), ("2", edition)])


@builds("083 085", reads={"a": "083 $a", "A": "083 $q", "e": "083 $2", "cdt" + "".join(DDC_TABLES): "085"})
def dewey_with_parts(field: Field, context: Context) -> Iterator[MarcField]:
    tie, edition = ("8", f"{context.link_number()}\\u"), field.get("e").removeprefix("DDC")
    if edition[:2].isdigit() and edition[2:].isalpha():
        edition = f"{edition[:2]}/{edition[2:]}"
    if notation := field.get("a"):
        yield MarcField("083", "0 ", [tie, ("a", notation), _agency(field), ("2", edition)])
    for code, digits in field.subfields:
        if code in DDC_TABLES:
            yield MarcField("085", "  ", [tie, ("z", DDC_TABLES[code]), ("s", digits)])
        elif code in "cdt":
            yield MarcField("085", "  ", [tie, ({"c": "b", "d": "s", "t": "t"}[code], digits)])


def in_scheme(scheme: str) -> Builder:
    """The field may name the scheme itself."""

    @builds("084", reads={"8a": "$a", "9": "$0", "qA": "$q", "i": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        notations, ppn = _notations(field), field.link
        if field.get("8") or field.expansion or (ppn and not notations):
            notations = [("a", _linked_class(field, context).notation)]
        name = field.get("i") or scheme
        if name == "lcco":
            yield from (MarcField("072", " 7", [notation, ("2", name)]) for notation in notations)
        elif any(notation for _, notation in notations):
            agency = ("q", field.get("q")) if field.get("q") else _agency(field)
            number = ("0", ppn and f"({context.isil}){ppn}")
            yield MarcField("084", "  ", [*notations, agency, ("2", "fid" if name == "FID" else name), number])

    return build


def _linked_class(field: Field, context: Context) -> Class:
    found = class_of(field)
    if field.link and not found.notation:
        context.warn("link-unresolved", field, f"the link to the class {field.link} has no expansion")
    return found


def kept_as_records(scheme: str, indicators: str) -> Builder:
    """084 has the notation, and 936 the captions of a linked class."""

    @builds("084 936", reads=CLASS_CODES)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        found = _linked_class(field, context)
        ids = found.other_ids or tuple(map(sourced_number, field.values("7")))
        numbers = [("0", field.link and f"({context.isil}){field.link}"), *(("0", number) for number in ids)]
        if found.notation:
            shown = [pair for pair in numbers if pair[1].startswith("(DE-625)") or not context.is_native]
            yield MarcField("084", "  ", [("a", found.notation), _agency(field), ("2", scheme), *shown])
        if context.is_native and (field.link or found.captions):
            source = ("2", scheme if indicators == "fi" else "")
            yield MarcField("936", indicators, [("a", found.notation), *_captions(found, indicators), *numbers, source])

    return build


def _captions(found: Class, indicators: str) -> list[Subfield]:
    if indicators == "bk":
        return [
            *(("j", text) for text in (*found.broader, *found.captions)),
            *(("x", text) for text in found.qualifiers),
        ]
    caption = ", ".join((*found.captions, *found.qualifiers))
    return [("b", caption), *(("k", text) for text in (*found.broader, caption))]


RULES = (
    Rule("5030", "050", " 0", subfields={"a": "a"}),
    Rule("5040", "060", " 0", subfields={"a": "a"}),
    Internal("5030 5040", "050 and 060 do not say who assigned the class", "AS"),
    Rule("5010 5051", dewey),
    Rule("5400-5499", dewey_with_parts),
    Rule("5020", in_scheme("asb")),
    Rule("5021", in_scheme("ssd")),
    Rule("5022", in_scheme("sfb")),
    Rule("5023", in_scheme("kab")),
    Rule("5024", in_scheme("ekz")),
    Rule("5050", in_scheme("sdnb")),
    Rule("5055", in_scheme("dbs")),
    Rule("5056", in_scheme("ssgn")),
    Rule("5057", in_scheme("olc-ssg")),
    Rule("5060 6300-6399", in_scheme("local")),
    Coded("5400-5499", "e"),
    Superseded("5056", "the ISIL of the information service stands in its place", "A", beside="q"),
    Internal("5010 5060", "082 and 084 have no place for the caption of a class", "ju", parts=[ExpansionPart.CAPTION]),
    Internal("5060", "the number of the class in its scheme", "C67"),
    Rule("5070", kept_as_records("fivr", "fi")),
    Rule("5071", kept_as_records("fivs", "fi")),
    Rule("5072", kept_as_records("fiv", "fi")),
    Rule("5090 5091", kept_as_records("rvk", "rv")),
    Rule("5301-5309", kept_as_records("bkl", "bk")),
    local("5070-5072 5090 5091 5301-5309", "j", [ExpansionPart.CAPTION]),
    Coded("5070-5072 5090 5091 5301-5309", "7", lambda number: number.startswith("rvk/")),
    Superseded("5060 5070-5072 5090 5091 5301-5309", "the linked class stands in its place", "a", beside="8"),
)
