"""010-090: numbers and codes, without the class numbers."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from pica3marc_mappings.dnb.codes import materials
from pica3marc_mappings.dnb.codes.agencies import DNB, NATIONAL_AGENCIES, NETWORKS_BY_LETTER, ZDB
from pica3marc_mappings.dnb.directory.description_40xx import EDGES, FURTHER_COORDINATES
from pica3marc_mappings.dnb.record_types import is_zdb
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.numbers import hyphenated_number
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import (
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

from .common import in_zdb, traced
from .control_00x import default_country, default_language

GERMAN_ISSN_CENTRE = "6"
PARALLEL_ISSN = {"a": "ab", "o": "ac", "p": "ad", "f": "b "}
_LOOKS_LIKE_CODES = re.compile(r"[^\s;]{2,4}(?:;[^\s;]{2,4})*").fullmatch
COPIED_TO_034 = codes_of(*FURTHER_COORDINATES) + "23"
LABEL_NUMBERS = "2300 2305 2310 2315"
KINDS_IN_008 = {*materials.NATURE_OF_SERIAL, *materials.INTEGRATING, "ko"}


def _was_never_printed(number: str) -> bool:
    return number[3:4] == "P"


@record_rule("015", reads={"2100 2105 2106": "0", "2245": "0"})
def national_bibliography(context: Context) -> Iterator[MarcField]:
    numbers = (field.get("0") for tag in ("2105", "2106") for field in context.fields(tag))
    listed = [number for number in numbers if not _was_never_printed(number)]
    announced = [field.get("0") for field in context.fields("2100")]
    valid = listed or announced
    invalid = (announced if listed else []) + [field.get("0") for field in context.fields("2245")]
    if valid or invalid:
        subfields = [("a", number) for number in valid] + [("z", number) for number in invalid]
        yield MarcField("015", "  ", [*subfields, ("2", "dnb")])


@record_rule(
    "016 035 040 041 042 044",
    reads={"0100 0200 0210 2110": "0", "2240": "a0", "1505": "be", "1700": "ab"},
    always=True,
)
def identity_and_origin(context: Context) -> list[MarcField]:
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
        fields.append(MarcField("041", "  ", [("a", default_language(context.type))]))
    if is_zdb(context.type):
        fields.append(MarcField("042", "  ", [("a", "zdb")]))
    return fields


def _first_number(context: Context, zdb_number: str) -> str:
    if first := context.first("2240"):
        return f"(DE-599){first.get('a')}{first.get('0').upper()}"
    if zdb_number and is_zdb(context.type):
        return f"(DE-599)ZDB{zdb_number}"
    if not context.idn:
        return ""
    return f"(DE-599)DNB{context.idn}" if context.isil == DNB else f"({context.isil}){context.idn}"


def _cataloguing_source(context: Context) -> MarcField:
    return MarcField(
        "040",
        "  ",
        [
            ("a", context.value("0200", "0").partition(":")[0]),
            ("b", context.value("1505", "b") or "ger"),
            ("c", context.isil),
            ("d", context.value("0210", "0").partition(":")[0]),
            *[("e", convention) for convention in context.values("1505", "e")],
        ],
    )


@builds("041", reads={"a": "$a", "c": "$h"})
def languages(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("041", "  ", [("a" if code == "a" else "h", value) for code, value in field if code in "ac"])


def _countries(context: Context) -> list[tuple[str, str]]:
    if countries := context.first("1700"):
        return [("c", value) for code, value in countries.subfields if code in "ab"]
    return [("c", default_country(context.type))]


isbn = partial(hyphenated_number, "020", "  ")


@builds("022 210 222", reads={"0zlm": "022", "cd": "210", "ab": "222"})
def authorised_issn(field: Field, context: Context) -> Iterator[MarcField]:
    key_title, qualifier = with_non_sort_marks(field.get("a")), field.get("b")
    numbers = [("a", field.get("0")), *(pair for pair in field.subfields if pair[0] in "zlm")]
    if any(number for _, number in numbers):
        yield MarcField("022", "  ", [*numbers, ("2", GERMAN_ISSN_CENTRE)])
    yield MarcField("210", "0 ", [("a", field.get("c")), ("b", field.get("d"))])
    yield MarcField("222", " 0", [("a", key_title), ("b", qualifier)])


@builds("024", reads={"0": "$a", "b": "$q"})
def other_number(field: Field, context: Context) -> Iterator[MarcField]:
    if number := field.get("0"):
        yield MarcField("024", "8 ", [("a", number), ("q", field.get("b"))])


@builds("029", reads="S0")
def parallel_issn(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("029", PARALLEL_ISSN.get(field.get("S"), "ab"), [("a", field.get("0"))])


@record_rule("028", reads={LABEL_NUMBERS: {"0cf": "$a", "l9": "$b", "x": "$9"}})
def label_numbers(context: Context) -> list[MarcField]:
    """The number as printed is often the same as its normalised form."""
    made: dict[tuple[Subfield, ...], MarcField] = {}
    for field in (field for tag in LABEL_NUMBERS.split() for field in context.fields(tag)):
        subfields = _label_number(field)
        if tuple(subfields) in made:
            context.supersede(field, "another field has the same number")
        made[tuple(subfields)] = MarcField("028", "32", subfields)
    return list(made.values())


def _label_number(field: Field) -> list[Subfield]:
    comment = field.get("c")
    number = " ".join(filter(None, (field.get("0"), comment and f"({comment})", field.get("f"))))
    linked = dict(field.expansion)
    label = field.get("l") or with_non_sort_marks(linked.get("a", "")) + (
        f" (LC {linked['n']})" if "n" in linked else ""
    )
    return [("a", number), ("b", label), ("9", field.get("x"))]


@builds("035", reads="S0")
def regional_number(field: Field, context: Context) -> Iterator[MarcField]:
    if network := NETWORKS_BY_LETTER.get(field.get("S")):
        yield MarcField("035", "  ", [("a", f"({network}){field.get('0')}")])


@builds("010 016 035", reads="S0")
def external_number(field: Field, context: Context) -> Iterator[MarcField]:
    agency, number = field.get("S"), field.get("0")
    if agency == "o":
        yield MarcField("035", "  ", [("a", f"(OCoLC){number}")])
    elif agency == "l":
        yield MarcField("010", "  ", [("a", number)])
    elif agency in NATIONAL_AGENCIES:
        yield MarcField("016", "7 ", [("2", NATIONAL_AGENCIES[agency]), ("a", number)])


@builds("034", reads={"A": "$9", codes_of(*EDGES): "", COPIED_TO_034: "", "u0": "$0", "S": "$9"})
def coordinates(field: Field, context: Context) -> Iterator[MarcField]:
    # A point has one longitude and one latitude, but MARC wants all four sides.
    west, north = field.get("d"), field.get("f")
    subfields = [("d", west), ("e", field.get("e") or west), ("f", north), ("g", field.get("g") or north)]
    subfields += (pair for pair in field.subfields if pair[0] in COPIED_TO_034)
    subfields += (("0", f"(uri){uri}") for uri in field.values("u"))
    if number := field.get("0"):
        subfields.append(("0", f"({field.get('S')}){number}"))
    notation = field.get("A") or ("" if number else field.get("S"))
    ring = notation[2:3] if notation[2:3] in ("0", "1") else " "
    yield MarcField("034", f"0{ring}", [*subfields, ("9", notation and f"A:{notation}")])


def is_film_rating(context: Context) -> bool:
    return context.type[0] == "B" and context.value("4216", "a") in materials.FILM_RATINGS


def _is_a_series(code: str) -> bool:
    """Of the national bibliography."""
    return code.startswith("r")


@record_rule("090 925", reads={"0600 4216": "a", "1140": "0"})
def local_codes(context: Context) -> Iterator[MarcField]:
    codes = context.codes
    subfields = [("a", materials.PAPER[code]) for code in codes if code in materials.PAPER]
    if is_film_rating(context):
        subfields.append(("i", materials.FILM_RATINGS[context.value("4216", "a")]))
    if is_zdb(context.type):
        subfields += (("n", kind) for kind in context.values("1140", "0") if kind not in KINDS_IN_008)
        subfields += (("n", code) for code in codes if code in materials.ZDB_CODES)
    if subfields:
        yield MarcField("090", "  ", subfields)
    if series := [("a", code) for code in codes if _is_a_series(code)]:
        yield MarcField("925", "r ", series)


def _any_code(is_known: Callable[[str], bool]) -> Callable[[str], bool]:
    """Some old records hold several codes in one subfield."""
    return lambda codes: any(map(is_known, codes.split(";")))


BARCODE = {"0": "a", "c": "q", "f": "c"}

RULES = (
    national_bibliography,
    identity_and_origin,
    Coded("1700", "ab"),
    Rule("1500", traced(languages)),
    local_codes,
    Coded("0600", "a", _any_code(materials.EXPORTED_CODES.__contains__)),
    Coded("0600", "a", _any_code(_is_a_series), targets="925"),
    Coded("0600", "a", _any_code(materials.PAPER.__contains__), targets="090"),
    Coded("0600", "a", materials.ZDB_CODES.__contains__, when=in_zdb, targets="090"),
    Internal(
        "0600", "codes for DNB's own work, such as the kind of paper or of acquisition", "a", values=_LOOKS_LIKE_CODES
    ),
    Coded("1140", "0", KINDS_IN_008.__contains__),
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
    Rule("2199", other_number),
    Rule("2275", "026", subfields={"0": "e"}),
    Rule("2320 2322", "028", "12", subfields={"0": "a"}),
    Rule("2321 2323 2326", "028", "32", subfields={"0": "a", "b": "q"}),
    label_numbers,
    Superseded(
        "2300", "the field spells out the label", parts=(ExpansionPart.NAME, ExpansionPart.LABEL_CODE), beside="l"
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
    Internal("2105", "steers the printing of the national bibliography", "S"),
    Internal("2105 2106", "this number was never printed", "0", values=_was_never_printed),
    Internal("2005", "DNB exports neither the period of a key title nor its export code", "tp"),
)
