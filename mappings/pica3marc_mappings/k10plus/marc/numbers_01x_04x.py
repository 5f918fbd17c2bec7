"""010-044 and 889: numbers and codes, without the class numbers."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pica3marc_mappings.k10plus.codes.agencies import HEBIS, SUPPLIERS, SWB
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.codes.agencies import DNB, FIRST_CATALOGUED, ZDB
from pica3marc_mappings.shared.numbers import (
    former_record_number,
    hyphenated_number,
    other_standard_number,
    with_isil,
    without_hyphens,
)
from pica3marc_mappings.shared.subfields import (
    fields_with_tags,
    format_nonempty,
    recode,
    repeat_subfield,
    without_repeats,
)
from pica3marc_mappings.tables.rules import (
    Builder,
    Coded,
    Context,
    Internal,
    MarcField,
    Rule,
    To,
    builds,
    in_other_profiles,
    record_rule,
)

from .common import in_native_profile

LANGUAGES = {"a": "a", "b": "k", "c": "h", "d": "b", "e": "g", "f": "j"}
"""The subfields of 1500, with their codes in 041."""
KINDS_OF_PUBLISHERS_NUMBER = {"Plattennummer": "2", "Verlagsnummer": "3", "Labelnummer": "0"}
"""The first indicator of 028 for each lead-in of 2230."""


def isbn_rules(source: str, code: str) -> tuple[Rule, Rule]:
    """Returns the rule for an ISBN in the native profile, and that for the others.

    K10plus has binding and price in `$q`, with any colon that stands before them. MARC 21 has `$c` for a price.
    """
    standard = hyphenated_number("020", "  ", code)

    def without_colon(field: Field, context: Context) -> Iterable[MarcField]:
        stripped = field.with_subfields((pica_code, text.lstrip(" :")) for pica_code, text in field)
        return standard.function(stripped, context)

    return (
        Rule(source, hyphenated_number("020", "  ", code, terms="q"), when=in_native_profile),
        Rule(source, replace(standard, function=without_colon), when=in_other_profiles),
    )


@record_rule("035", reads={"0100 0110 003H 006H 2097 2098": "0", "2112 2113 2240 2241": "i0"}, always=True)
def system_numbers(context: Context) -> Iterator[MarcField]:
    """Yields a 035 for each number of the record, here and elsewhere. A number that several fields have stands once."""
    numbers = [with_isil(context.isil, context.idn)]
    numbers += [f"({SWB}){number}" for number in context.values("0110", "0")]
    numbers += [with_isil(HEBIS, number) for tag in ("003H", "006H") for number in context.values(tag, "0")]
    numbers += [_first_number(field) for field in context.fields("2240")]
    numbers += [f"(OCoLC){number}" for tag in ("2097", "2098") for number in context.values(tag, "0")]
    numbers += [_suppliers_number(field) for field in fields_with_tags(context, ("2112", "2113"))]
    for number in without_repeats(numbers):
        yield MarcField("035", "  ", [("a", number)])
    for field in context.fields("2241"):
        yield MarcField("035", "  ", [("z", _first_number(field))])


def _first_number(field: Field) -> str:
    """Returns the number from the catalogue that first described the title, as in `(DE-599)GBV123`."""
    number = field.get("0")
    return with_isil(FIRST_CATALOGUED, field.get("i") + number) if number else ""


def _suppliers_number(field: Field) -> str:
    """Returns the number from a supplier or network, after its ISIL or name if the field gives one."""
    agency = field.get("i")
    number = field.get("0")
    return with_isil(SUPPLIERS.get(agency, agency), number) if agency else number


@record_rule("040", reads={"1505": {"e": "$e"}}, always=True)
def cataloguing_source(context: Context) -> list[MarcField]:
    """Returns the 040. A record that names no cataloguing rules follows RAK-WB."""
    conventions = repeat_subfield("e", context.values("1505", "e"))
    if not conventions and context.assume(assumptions.CATALOGUING_RULES):
        conventions = [("e", "rakwb")]
    return [MarcField("040", "  ", [("a", context.isil), ("b", "ger"), ("c", context.isil), *conventions])]


@record_rule("022", reads={"2005 2010": {"0": "$a", "l": "$l", "m": "$m"}})
def issns(context: Context) -> Iterator[MarcField]:
    """Yields one 022 for each ISSN. The authorised ISSN (2005) is mostly in 2010 too."""
    subfields_by_issn: dict[str, list[Subfield]] = {}
    for field in fields_with_tags(context, ("2010", "2005")):
        subfields = subfields_by_issn.setdefault(without_hyphens(field.get("0")).upper(), [])
        known_codes = [code for code, _ in subfields]
        for code, number in recode(field, {"0": "a", "l": "l", "m": "m"}):
            is_second_issn = code == "a" and code in known_codes
            if not is_second_issn and (code, number) not in subfields:
                subfields.append((code, number))
    for subfields in subfields_by_issn.values():
        yield MarcField("022", "  ", subfields)


@builds("028", reads={"0": "$a", "b": "$b", "f": "$q", "i": "first indicator"})
def publishers_number(field: Field, context: Context) -> Iterator[MarcField]:
    kind = KINDS_OF_PUBLISHERS_NUMBER.get(field.get("i"), "5")
    yield MarcField("028", f"{kind}2", [("a", field.get("0")), ("b", field.get("b")), ("q", field.get("f"))])


def number_of_other_edition(code: str, form: str = "…") -> Builder:
    """Returns a builder of 776 for the ISBN or ISSN of another manifestation, where no link leads to it."""

    @builds("776", reads={"0": f"${code}", "f": "$c"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        number = without_hyphens(field.get("0")) if code == "z" else field.get("0")
        details = field.get("f").lstrip(" :")
        yield MarcField("776", "1 ", [(code, format_nonempty(form, number)), ("c", details)])

    return build


def national_number_rule(source: str, agency: str) -> Rule:
    """Returns the rule for the number of the record at a national agency."""
    return Rule(source, "016", "7 ", subfields={"0": "a"}, append={"2": agency})


def standard_number_rule(source: str, scheme: str) -> Rule:
    """Returns the rule for a standard number, whose scheme goes into `$2`."""
    return Rule(source, "024", "7 ", subfields={"0": "a", "p": "q"}, append={"2": scheme})


RULES = (
    Rule("2040", "010", subfields={"0": "a"}),
    Rule("2100 2105", "015", subfields={"0": "a"}, append={"2": "dnb"}),
    national_number_rule("2030", "UK"),
    national_number_rule("2065", DNB),
    national_number_rule("2110", ZDB),
    *isbn_rules("2000", "a"),
    *isbn_rules("2009", "z"),
    issns,
    Rule("2005", "222", " 0", subfields={"f": To("a", without_filing_marks)}),
    Rule("2010", "365", subfields={"f": "b"}),
    Rule("2202", "024", "1 ", subfields={"0": "a"}),
    Rule("2201", "024", "3 ", subfields={"0": "a"}),
    standard_number_rule("2050", "urn"),
    standard_number_rule("2053", "doi"),
    standard_number_rule("2185", "swets"),
    standard_number_rule("2190", "vd16"),
    standard_number_rule("2191", "vd17"),
    standard_number_rule("2192", "vd18"),
    Rule("2198", other_standard_number("i")),
    Rule("2275", "026", subfields={"0": "e", "S": "2", "A": "5"}),
    Rule("2027", "027", subfields={"0": "a"}),
    Rule("2230", publishers_number),
    Coded("2230", "i", KINDS_OF_PUBLISHERS_NUMBER.get),
    Internal("2230", "028 says only that it is another kind of publisher's number", "i"),
    system_numbers,
    Coded("2112 2113", "i", beside="0"),
    Internal("2097 2098", "how and when the record was matched with WorldCat", "abv"),
    Internal("2113", "for whom and for what the number is kept", "S5Cv"),
    cataloguing_source,
    Internal("1505", "K10plus exports every record as catalogued in German, and names no rules for subjects", "bf"),
    Rule("1500", "041", subfields=LANGUAGES),
    Rule("1500", "041", " 7", subfields={"m": "a"}, append={"2": "iso639-3"}),
    Rule("1700", "044", subfields={"a": "c"}),
    Rule("2003 2007", number_of_other_edition("z")),
    Rule("2008", number_of_other_edition("o", "ISBN (falsch) …")),
    Rule("2013", number_of_other_edition("x")),
    Internal("2003 2013", "K10plus does not export which form the other manifestation has", "S"),
    Rule("2111", "889", subfields={"0": To("w", form=f"({SWB})…")}),
    Rule("2119", former_record_number),
)
