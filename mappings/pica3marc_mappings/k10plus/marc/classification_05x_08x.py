"""050-085 and 936: class numbers, and the captions of the classes that K10plus keeps as records."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.classes import SchemeClass, class_of, may_lack_signs
from pica3marc_mappings.k10plus.codes.agencies import RVK, sourced_number
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.codes.dewey import DDC_TABLES
from pica3marc_mappings.shared.numbers import ddc_table_digits, new_field_link, with_isil
from pica3marc_mappings.shared.subfields import has_value, repeat_subfield, subfields_with_codes
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import native_only

CLASS_CODES = {"8a": "084 $a; 936", "97": "$0", "j": "936", "A": "084 $q"}


PART_CODES = {"c": "b", "d": "s", "t": "t"}
"""The code in 085 for each part of a DDC number: base number, other class, add table."""


def _assigning_agencies(field: Field) -> Subfield:
    """Returns all sources of a class in one `$q`, which may stand only once."""
    return "q", ", ".join(field.values("A"))


@builds("082", reads={"a": "$a", "A": "$q", "e": "$2"})
def dewey(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 082 of DDC numbers, or of DNB's subject groups, which are DDC numbers too."""
    edition = field.get("e")
    if notations := subfields_with_codes(field, "a"):
        is_from_dnb = field.pica3 == "5051" or edition.endswith("dnb")
        yield MarcField("082", "04" if is_from_dnb else "0 ", [*notations, _assigning_agencies(field), ("2", edition)])


@builds("083 085", reads={"a": "083 $a", "A": "083 $q", "e": "083 $2", "cdt" + "".join(DDC_TABLES): "085"})
def dewey_with_parts(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 083 of a DDC number, and an 085 for each of its parts."""
    field_link = new_field_link(context, "u")
    if notation := field.get("a"):
        yield MarcField("083", "0 ", [field_link, ("a", notation), _assigning_agencies(field), ("2", _edition(field))])
    for code, digits in field.subfields:
        if code in DDC_TABLES:
            yield ddc_table_digits(code, digits, field_link)
        elif code in PART_CODES:
            yield MarcField("085", "  ", [field_link, (PART_CODES[code], digits)])


def _edition(number: Field) -> str:
    """Returns the edition for `$2`: `DDC22ger` gives `22/ger`."""
    edition = number.get("e").removeprefix("DDC")
    digits = edition[:2]
    language = edition[2:]
    return f"{digits}/{language}" if digits.isdigit() and language.isalpha() else edition


def class_number(default_scheme: str) -> Builder:
    """Returns a builder of 084. `default_scheme` goes into `$2`, unless the field names a scheme itself."""

    @builds("084", reads={"8a": "$a", "9": "$0", "qA": "$q", "i": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        notations = subfields_with_codes(field, "a")
        has_expansion = field.get("8") or field.expansion
        if has_expansion or (field.link and not notations):
            notations = [("a", _read_class(field, context).notation)]
        scheme = field.get("i") or default_scheme
        if scheme == "lcco":  # The outline of the Library of Congress's classes gives subject categories.
            for notation in notations:
                yield MarcField("072", " 7", [notation, ("2", scheme)])
        elif has_value(notations):
            agency = ("q", field.get("q")) if field.get("q") else _assigning_agencies(field)
            source = "fid" if scheme == "FID" else scheme
            yield MarcField(
                "084", "  ", [*notations, agency, ("2", source), ("0", with_isil(context.isil, field.link))]
            )

    return build


def _read_class(field: Field, context: Context) -> SchemeClass:
    """Returns the class of a field, and warns if its link does not tell the notation."""
    class_ = class_of(field)
    if field.link and not class_.notation:
        context.warn("link-unresolved", field, f"the link to the class {field.link} has no expansion")
    return class_


def linked_class(scheme: str, indicators: str) -> Builder:
    """Returns a builder for a class that K10plus keeps as a record: 084 has its notation, and 936 its captions.

    The `indicators` of 936 abbreviate the scheme.
    """

    @builds("084 936", reads=CLASS_CODES)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        class_ = _read_class(field, context)
        other_ids = class_.other_ids or [sourced_number(number) for number in field.values("7")]
        ids = [with_isil(context.isil, field.link), *other_ids]
        notation = ("a", class_.notation)
        if class_.notation:
            rvk_ids = [number for number in ids if number.startswith(f"({RVK})")]
            ids_in_084 = repeat_subfield("0", rvk_ids if context.is_native else ids)
            yield MarcField("084", "  ", [notation, _assigning_agencies(field), ("2", scheme), *ids_in_084])
        if context.is_native and (field.link or class_.captions):
            if may_lack_signs(field):
                context.assume(assumptions.UNDIVIDED_CAPTION, field, field.get("8"))
            source = ("2", scheme if indicators == "fi" else "")
            subfields = [notation, *_captions(class_, indicators), *repeat_subfield("0", ids), source]
            yield MarcField("936", indicators, subfields)

    return build


def _captions(class_: SchemeClass, indicators: str) -> list[Subfield]:
    """Returns the captions of a class and of those above it. The Basisklassifikation has codes of its own in 936."""
    if indicators == "bk":
        return repeat_subfield("j", [*class_.broader, *class_.captions]) + repeat_subfield("x", class_.qualifiers)
    caption = ", ".join([*class_.captions, *class_.qualifiers])
    return [("b", caption), *repeat_subfield("k", [*class_.broader, caption])]


RULES = (
    Rule("5030", "050", " 0", subfields={"a": "a"}),
    Rule("5040", "060", " 0", subfields={"a": "a"}),
    Internal("5030 5040", "050 and 060 do not say who assigned the class", "AS"),
    Rule("5010 5051", dewey),
    Rule("5400-5499", dewey_with_parts),
    Rule("5020", class_number("asb")),
    Rule("5021", class_number("ssd")),
    Rule("5022", class_number("sfb")),
    Rule("5023", class_number("kab")),
    Rule("5024", class_number("ekz")),
    Rule("5050", class_number("sdnb")),
    Rule("5055", class_number("dbs")),
    Rule("5056", class_number("ssgn")),
    Rule("5057", class_number("olc-ssg")),
    Rule("5060 6300-6399", class_number("local")),
    Coded("5400-5499", "e"),
    Superseded("5056", "the ISIL of the information service is used instead", "A", beside="q"),
    Internal("5010 5060", "082 and 084 have no place for the caption of a class", "ju", parts=[ExpansionPart.CAPTION]),
    Internal("5060", "the number of the class in its scheme", "C67"),
    Rule("5070", linked_class("fivr", "fi")),
    Rule("5071", linked_class("fivs", "fi")),
    Rule("5072", linked_class("fiv", "fi")),
    Rule("5090 5091", linked_class("rvk", "rv")),
    Rule("5301-5309", linked_class("bkl", "bk")),
    native_only("5070-5072 5090 5091 5301-5309", "j", [ExpansionPart.CAPTION]),
    Coded("5070-5072 5090 5091 5301-5309", "7", lambda number: number.startswith("rvk/")),
    Superseded("5060 5070-5072 5090 5091 5301-5309", "the linked class is used instead", "a", beside="8"),
)
