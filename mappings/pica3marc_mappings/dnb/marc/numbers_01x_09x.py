"""010-090: numbers and codes, without the class numbers."""

import re
from collections.abc import Callable, Iterator

from pica3marc_mappings.dnb.codes import materials
from pica3marc_mappings.dnb.codes.agencies import NATIONAL_AGENCIES, NETWORKS_BY_LETTER
from pica3marc_mappings.dnb.directory.description_40xx import EDGES, FURTHER_COORDINATES
from pica3marc_mappings.dnb.record_types import is_zdb
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.agencies import DNB, FIRST_CATALOGUED, ZDB
from pica3marc_mappings.shared.numbers import hyphenated_number, other_standard_number, with_isil
from pica3marc_mappings.shared.subfields import (
    fields_with_tags,
    format_nonempty,
    has_value,
    one_of,
    recode,
    repeat_subfield,
    subfields_with_codes,
    values_with_codes,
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
    To,
    builds,
    record_rule,
)

from .common import in_zdb, with_provenance
from .control_00x import default_country, default_language

GERMAN_ISSN_CENTRE = "6"
PARALLEL_ISSN = {"a": "ab", "o": "ac", "p": "ad", "f": "b "}
"""The indicators of 029 for each kind of parallel edition."""
_LIST_OF_CODES = re.compile(r"[^\s;]{2,4}(?:;[^\s;]{2,4})*")
"""Codes of two to four characters with semicolons between them: `ra;tl`."""
COPIED_TO_034 = codes_of(*FURTHER_COORDINATES) + "23"
LABEL_NUMBERS = "2300 2305 2310 2315"
KINDS_IN_008 = {*materials.NATURE_OF_SERIAL, *materials.INTEGRATING, "ko"}


def _was_never_printed(number: str) -> bool:
    """Returns whether a number of the national bibliography has the series `P`, as in `95,P01,0001`."""
    return number[3:4] == "P"


@record_rule("015", reads={"2100 2105 2106": "0", "2245": "0"})
def national_bibliography(context: Context) -> Iterator[MarcField]:
    """Yields the 015. The number of an announcement counts as cancelled once the title has been listed."""
    subfields = []
    for field in fields_with_tags(context, ("2105", "2106")):
        if not _was_never_printed(field.get("0")):
            subfields.append(("a", field.get("0")))
    code_if_announced = "z" if subfields else "a"
    for field in context.fields("2100"):
        subfields.append((code_if_announced, field.get("0")))
    for field in context.fields("2245"):
        subfields.append(("z", field.get("0")))
    if subfields:
        yield MarcField("015", "  ", [*subfields, ("2", "dnb")])


@record_rule(
    "016 035 040 041 042 044",
    reads={
        "0100 2110": {"0": "016 $a; 035 $a"},
        "0200": {"0": "040 $a"},
        "0210": {"0": "040 $d"},
        "1505": {"b": "040 $b", "e": "040 $e"},
        "1700": {"ab": "044 $c"},
        "2240": {"a0": "035 $a"},
    },
    also_reads={"0500": {"0": "042 $a"}},
    always=True,
)
def identity_and_origin(context: Context) -> list[MarcField]:
    """Returns the fields that every record gets: its numbers, its source, its country and a default language."""
    fields = []
    if zdb_number := context.value("2110", "0").upper():
        fields.append(MarcField("016", "7 ", [("2", ZDB), ("a", zdb_number)]))
    if context.idn:
        fields.append(MarcField("016", "7 ", [("2", context.isil), ("a", context.idn)]))
    fields += (
        MarcField("035", "  ", [("a", _first_number(context, zdb_number))]),
        _cataloguing_source(context),
        MarcField("044", "  ", _countries(context)),
    )
    if not context.has("1500"):
        fields.append(MarcField("041", "  ", [("a", default_language(context))]))
    if is_zdb(context.type):
        fields.append(MarcField("042", "  ", [("a", "zdb")]))
    return fields


def _first_number(context: Context, zdb_number: str) -> str:
    """Returns the number that the record got in the catalogue that first described the title."""
    if first := context.first("2240"):
        return f"({FIRST_CATALOGUED}){first.get('a')}{first.get('0').upper()}"
    if zdb_number and is_zdb(context.type):
        return f"({FIRST_CATALOGUED})ZDB{zdb_number}"
    if context.idn and context.isil == DNB:
        return f"({FIRST_CATALOGUED})DNB{context.idn}"
    return with_isil(context.isil, context.idn)


def _cataloguing_source(context: Context) -> MarcField:
    creating_agency = context.value("0200", "0").partition(":")[0]
    modifying_agency = context.value("0210", "0").partition(":")[0]
    subfields = [
        ("a", creating_agency),
        ("b", context.value("1505", "b") or "ger"),
        ("c", context.isil),
        ("d", modifying_agency),
        *repeat_subfield("e", context.values("1505", "e")),
    ]
    return MarcField("040", "  ", subfields)


def _countries(context: Context) -> list[Subfield]:
    if countries := context.first("1700"):
        return repeat_subfield("c", values_with_codes(countries, "ab"))
    return [("c", default_country(context))]


@builds("041", reads={"a": "$a", "c": "$h"})
def languages(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("041", "  ", recode(field, {"a": "a", "c": "h"}))


def isbn(code: str, qualifier: str = "") -> Builder:
    """Returns a builder of 020. `code` is `a` for a valid ISBN, and `z` for an invalid one."""
    return hyphenated_number("020", "  ", code, qualifier)


@builds("022 210 222", reads={"0zlm": "022", "cd": "210", "ab": "222"})
def authorised_issn(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the ISSN (022), the short key title (210) and the key title (222)."""
    numbers = [("a", field.get("0")), *subfields_with_codes(field, "zlm")]
    if has_value(numbers):
        yield MarcField("022", "  ", [*numbers, ("2", GERMAN_ISSN_CENTRE)])
    yield MarcField("210", "0 ", [("a", field.get("c")), ("b", field.get("d"))])
    yield MarcField("222", " 0", [("a", with_non_sort_marks(field.get("a"))), ("b", field.get("b"))])


@builds("029", reads="S0")
def parallel_issn(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("029", PARALLEL_ISSN.get(field.get("S"), "ab"), [("a", field.get("0"))])


@record_rule("028", reads={LABEL_NUMBERS: {"0cf": "$a", "l9": "$b", "x": "$9"}})
def label_numbers(context: Context) -> list[MarcField]:
    """Returns a 028 for each distinct number of a record label. A number as printed often equals its normal form."""
    marc_by_content: dict[tuple[Subfield, ...], MarcField] = {}
    for field in fields_with_tags(context, LABEL_NUMBERS.split()):
        comment = format_nonempty("(…)", field.get("c"))
        number = join_nonempty(" ", field.get("0"), comment, field.get("f"))
        content = (("a", number), ("b", _record_label(field)), ("9", field.get("x")))
        if content in marc_by_content:
            context.supersede(field, "another field has the same number")
        marc_by_content[content] = MarcField("028", "32", list(content))
    return list(marc_by_content.values())


def _record_label(field: Field) -> str:
    """Returns the name of the label as typed, or else as linked, with its label code: `Name (LC 0173)`."""
    if typed := field.get("l"):
        return typed
    expansion = dict(field.expansion)
    name = with_non_sort_marks(expansion.get("a", ""))
    return f"{name} (LC {expansion['n']})" if "n" in expansion else name


@builds("035", reads="S0")
def regional_number(field: Field, context: Context) -> Iterator[MarcField]:
    if network := NETWORKS_BY_LETTER.get(field.get("S")):
        yield MarcField("035", "  ", [("a", f"({network}){field.get('0')}")])


@builds("010 016 035", reads="S0")
def external_number(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the number at another agency: OCLC's in 035, the Library of Congress's in 010, others in 016."""
    agency = field.get("S")
    number = field.get("0")
    if agency == "o":
        yield MarcField("035", "  ", [("a", f"(OCoLC){number}")])
    elif agency == "l":
        yield MarcField("010", "  ", [("a", number)])
    elif agency in NATIONAL_AGENCIES:
        yield MarcField("016", "7 ", [("2", NATIONAL_AGENCIES[agency]), ("a", number)])


@builds("034", reads={"A": "$9", codes_of(*EDGES): "", COPIED_TO_034: "", "u0": "$0", "S": "$9"})
def coordinates(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 034 of an area or a point."""
    # A point has one longitude and one latitude, but MARC wants all four sides.
    west = field.get("d")
    north = field.get("f")
    subfields = [("d", west), ("e", field.get("e") or west), ("f", north), ("g", field.get("g") or north)]
    subfields += subfields_with_codes(field, COPIED_TO_034)
    subfields += [("0", f"(uri){uri}") for uri in field.values("u")]
    notation = field.get("A")
    # $S names the file that the number in $0 belongs to. In old data, which has no number, it holds the notation.
    if number := field.get("0"):
        subfields.append(("0", with_isil(field.get("S"), number)))
    elif not notation:
        notation = field.get("S")
    subfields.append(("9", format_nonempty("A:…", notation)))
    ring = notation[2:3]
    indicators = f"0{ring}" if ring in ("0", "1") else "0 "
    yield MarcField("034", indicators, subfields)


def is_film_rating(context: Context) -> bool:
    """Returns whether 4216 holds the age rating of a film, and not a note."""
    return context.type[0] == "B" and context.value("4216", "a") in materials.FILM_RATINGS


def _is_bibliography_series(code: str) -> bool:
    """Returns whether a code of 0600 names a series of the national bibliography."""
    return code.startswith("r")


@record_rule("090 925", reads={"0600": "a", "4216": {"a": "090 $i"}, "1140": {"0": "090 $n"}})
def local_codes(context: Context) -> Iterator[MarcField]:
    """Yields the codes that MARC 21 has no place for: 090, and the series of the national bibliography in 925."""
    codes = context.codes
    subfields = [("a", materials.PAPER[code]) for code in codes if code in materials.PAPER]
    if is_film_rating(context):
        subfields.append(("i", materials.FILM_RATINGS[context.value("4216", "a")]))
    if is_zdb(context.type):
        subfields += (("n", kind) for kind in context.values("1140", "0") if kind not in KINDS_IN_008)
        subfields += (("n", code) for code in codes if code in materials.ZDB_CODES)
    if subfields:
        yield MarcField("090", "  ", subfields)
    series = [("a", code) for code in codes if _is_bibliography_series(code)]
    if series:
        yield MarcField("925", "r ", series)


def _any_code(is_known: Callable[[str], bool]) -> Callable[[str], bool]:
    """Returns a test that passes if any code in a value is known. Old records hold several in one subfield."""
    return lambda codes: any(map(is_known, codes.split(";")))


BARCODE = {"0": "a", "c": "q", "f": "c"}

RULES = (
    national_bibliography,
    identity_and_origin,
    Coded("1700", "ab"),
    Rule("1500", with_provenance(languages)),
    local_codes,
    Coded("0600", "a", _any_code(one_of(materials.EXPORTED_CODES))),
    Coded("0600", "a", _any_code(_is_bibliography_series), targets="925"),
    Coded("0600", "a", _any_code(one_of(materials.PAPER)), targets="090"),
    Coded("0600", "a", one_of(materials.ZDB_CODES), when=in_zdb, targets="090"),
    Internal(
        "0600",
        "codes for DNB's own work, such as the kind of paper or of acquisition",
        "a",
        values=_LIST_OF_CODES.fullmatch,
    ),
    Coded("1140", "0", one_of(KINDS_IN_008)),
    Coded("4216", "a", when=is_film_rating, targets="090"),
    Rule("2060", "016", "7 ", prepend={"2": "DE-101c"}, subfields={"0": "a"}),
    Rule("2242", external_number),
    Coded("2241 2242", "S"),
    Coded("2013", "S", PARALLEL_ISSN.get),
    Rule("2000", isbn("a")),
    Rule("2009", isbn("z")),
    Rule("2015", isbn("a", "Sekundärausgabe")),
    Rule("2016", isbn("z", "Sekundärausgabe")),
    Rule("2005", authorised_issn),
    Rule("2010", "022", subfields={"0": "a", "c": To("a", form="(…)", join=" "), "l": "l", "m": "m"}),
    Rule("2014", "022", subfields={"0": "z"}),
    Rule("2054", "024", "0 ", subfields={"0": "a"}),
    Rule("2041", "024", "1 ", subfields=BARCODE),
    Rule("2040", "024", "3 ", subfields=BARCODE),
    Rule("2050", "024", "7 ", prepend={"2": "urn"}, subfields={"0": "a"}),
    Rule("2055", "024", "7 ", subfields={"0": "a"}, append={"2": "doi"}),
    Rule("2199", other_standard_number("b")),
    Rule("2275", "026", subfields={"0": "e"}),
    Rule("2320 2322", "028", "12", subfields={"0": "a"}),
    Rule("2321 2323 2326", "028", "32", subfields={"0": "a", "b": "q"}),
    label_numbers,
    Superseded(
        "2300",
        "the field has the name of the label as text",
        parts=(ExpansionPart.NAME, ExpansionPart.LABEL_CODE),
        beside="l",
    ),
    Internal("2300", "the label is exported by its name, not by its IDN", "9"),
    Rule("2230", "028", "52", subfields={"0": "a"}),
    Rule("2013", parallel_issn),
    Rule("2220", "032", subfields={"0": "a"}),
    Rule("4028", coordinates),
    Rule("2185", "035", subfields={"0": To("a", form="(NL-LiSWE)…")}),
    Rule("2241", regional_number),
    Rule("2225", "086", subfields={"0": "a"}, append={"2": "z"}),
    Rule("2205", "088", subfields={"0": "a"}),
    Internal("2105", "controls the printing of the national bibliography", "S"),
    Internal("2105 2106", "this number was never printed", "0", values=_was_never_printed),
    Internal("2005", "DNB exports neither the period of a key title nor its export code", "tp"),
)
