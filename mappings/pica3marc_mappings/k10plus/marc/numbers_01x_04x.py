"""010-044 and 889: numbers and codes, without the class numbers."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pica3marc_mappings.k10plus.codes.agencies import FIRST_CATALOGUED, SUPPLIERS, SWB
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.shared.codes.agencies import DNB, ZDB
from pica3marc_mappings.shared.numbers import hyphenated_number, without_hyphens
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import in_other_profiles, natively

LANGUAGES = {"a": "a", "b": "k", "c": "h", "d": "b", "e": "g", "f": "j"}
KINDS_OF_PUBLISHERS_NUMBER = {"Plattennummer": "2", "Verlagsnummer": "3", "Labelnummer": "0"}


def isbn(source: str, code: str) -> tuple[Rule, Rule]:
    """K10plus has binding and price in `$q`, with any sign that stands before them. MARC 21 has `$c` for a price."""
    standard = hyphenated_number("020", "  ", code)

    def without_sign(field: Field, context: Context) -> Iterable[MarcField]:
        return standard.function(field.with_subfields((code, text.lstrip(" :")) for code, text in field), context)

    return (
        Rule(source, hyphenated_number("020", "  ", code, terms="q"), when=natively),
        Rule(source, replace(standard, function=without_sign), when=in_other_profiles),
    )


@record_rule("035", reads={"0100 0110 2097 2098": "0", "2112 2113 2240 2241": "i0"}, always=True)
def system_numbers(context: Context) -> Iterator[MarcField]:
    """A number that several fields have stands once."""
    numbers = [context.idn and f"({context.isil}){context.idn}"]
    numbers += [f"({SWB}){number}" for number in context.values("0110", "0")]
    numbers += map(_first_number, context.fields("2240"))
    numbers += [f"(OCoLC){number}" for tag in ("2097", "2098") for number in context.values(tag, "0")]
    numbers += [_with_agency(field) for tag in ("2112", "2113") for field in context.fields(tag)]
    for number in dict.fromkeys(numbers):
        yield MarcField("035", "  ", [("a", number)])
    for field in context.fields("2241"):
        yield MarcField("035", "  ", [("z", _first_number(field))])


def _first_number(field: Field) -> str:
    number = field.get("0")
    return number and f"({FIRST_CATALOGUED}){field.get('i')}{number}"


def _with_agency(field: Field) -> str:
    agency, number = field.get("i"), field.get("0")
    return f"({SUPPLIERS.get(agency, agency)}){number}" if agency and number else number


@record_rule("040", reads={"1505": "e"}, always=True)
def cataloguing_source(context: Context) -> list[MarcField]:
    rules = [("e", name) for name in context.values("1505", "e") or ["rakwb"]]
    return [MarcField("040", "  ", [("a", context.isil), ("b", "ger"), ("c", context.isil), *rules])]


@builds("022 222", reads={"0lm": "022", "f": "222 $a"})
def authorised_issn(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("022", "  ", [("a" if code == "0" else code, value) for code, value in field if code in "0lm"])
    yield MarcField("222", " 0", [("a", without_filing_marks(field.get("f")))])


@builds("028", reads={"0": "$a", "b": "$b", "f": "$q", "i": "first indicator"})
def publishers_number(field: Field, context: Context) -> Iterator[MarcField]:
    subfields = [("a", field.get("0")), ("b", field.get("b")), ("q", field.get("f"))]
    yield MarcField("028", f"{KINDS_OF_PUBLISHERS_NUMBER.get(field.get('i'), '5')}2", subfields)


@builds("024", reads={"0": "$a", "i": "$q"})
def other_number(field: Field, context: Context) -> Iterator[MarcField]:
    if number := field.get("0"):
        yield MarcField("024", "8 ", [("a", number), ("q", field.get("i"))])


def of_another_form(code: str, form: str = "…") -> Builder:
    """The ISBN or ISSN of another manifestation, where no link leads to it."""

    @builds("776", reads={"0": f"${code}", "f": "$c"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        number = without_hyphens(field.get("0")) if code == "z" else field.get("0")
        details = field.get("f").lstrip(" :")
        yield MarcField("776", "1 ", [(code, number and form.replace("…", number)), ("c", details)])

    return build


@builds("889", reads="0")
def former_ppn(field: Field, context: Context) -> Iterator[MarcField]:
    if number := field.get("0"):
        yield MarcField("889", "  ", [("w", f"({context.isil}){number.upper()}")])


def national(source: str, agency: str) -> Rule:
    return Rule(source, "016", "7 ", subfields={"0": "a"}, append={"2": agency})


def standard(source: str, scheme: str) -> Rule:
    return Rule(source, "024", "7 ", subfields={"0": "a", "p": "q"}, append={"2": scheme})


RULES = (
    Rule("2040", "010", subfields={"0": "a"}),
    Rule("2100 2105", "015", subfields={"0": "a"}, append={"2": "dnb"}),
    national("2030", "UK"),
    national("2065", DNB),
    national("2110", ZDB),
    *isbn("2000", "a"),
    *isbn("2009", "z"),
    Rule("2005", authorised_issn),
    Rule("2010", "022", subfields={"0": "a", "l": "l", "m": "m"}),
    Rule("2010", "365", subfields={"f": "b"}),
    Rule("2202", "024", "1 ", subfields={"0": "a"}),
    Rule("2201", "024", "3 ", subfields={"0": "a"}),
    standard("2050", "urn"),
    standard("2053", "doi"),
    standard("2185", "swets"),
    standard("2190", "vd16"),
    standard("2191", "vd17"),
    standard("2192", "vd18"),
    Rule("2198", other_number),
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
    Rule("2003 2007", of_another_form("z")),
    Rule("2008", of_another_form("o", "ISBN (falsch) …")),
    Rule("2013", of_another_form("x")),
    Internal("2003 2013", "K10plus does not export which form the other manifestation has", "S"),
    Rule("2111", "889", subfields={"0": To("w", form=f"({SWB})…")}),
    Rule("2119", former_ppn),
)
