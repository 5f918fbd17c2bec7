"""856 and K10plus's local fields 912, 935, 937 and 938."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.codes.agencies import ACCESS_STATUS, TERMS_OF_ACCESS, URL_ORIGINS
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.addresses import spell_out_code
from pica3marc_mappings.shared.subfields import subfields_with_codes, values_with_codes
from pica3marc_mappings.tables.rules import (
    Builder,
    Coded,
    Context,
    Internal,
    MarcField,
    Rule,
    builds,
    in_other_profiles,
)

from .common import authority_ids, in_native_profile, name_as_text, native_only

# The subfields of an address with their codes in 856, in the order of the export.
ADDRESS = {"u": "u", "a": "u", "m": "m", "n": "n", "q": "q", "v": "v", "x": "x", "y": "y", "z": "z", "4": "z"}
ADDRESS |= {"t": "t", "3": "3"}
# In MARC 21, $n is the place of the host, $t a terminal emulation and $v the hours of access.
ADDRESS_IN_MARC_21 = {code: to for code, to in ADDRESS.items() if code != "v"} | {"n": "m", "t": "z"}
ADDRESSES = "4950 4951 4960 4961 4083 4089 009Q"
_POSITIONS = {code: position for position, code in enumerate(ADDRESS)}
_WORDINGS = {"x": URL_ORIGINS, "4": TERMS_OF_ACCESS}


def address(relation: str) -> Builder:
    """Returns a builder for the address of the resource (0), of a version of it (1), or of something related (2)."""

    @builds("856", reads={code: f"${to}" for code, to in ADDRESS.items()})
    def build(field: Field, context: Context) -> list[MarcField]:
        marc_codes = ADDRESS if context.is_native else ADDRESS_IN_MARC_21
        subfields = []
        for code, value in sorted(subfields_with_codes(field, marc_codes), key=_position_in_export):
            subfields.append((marc_codes[code], spell_out_code(value, _WORDINGS.get(code, {}))))
        distinct_subfields = dict.fromkeys(subfields)
        access_status = ACCESS_STATUS.get(field.get("4"), "")
        return [MarcField("856", f"4{relation}", [*distinct_subfields, ("7", access_status)])]

    return build


def _position_in_export(subfield: Subfield) -> int:
    code, _ = subfield
    return _POSITIONS[code]


@builds("912", reads={"a": "$a", "bcd": "$b"})
def product(field: Field, context: Context) -> list[MarcField]:
    """Returns the 912 of a licensed package, with its year or span of years."""
    first_year = field.get("c")
    last_year = field.get("d")
    span = f"{first_year}-{last_year}" if first_year or last_year else ""
    return [MarcField("912", "  ", [("a", field.get("a")), ("b", join_nonempty(", ", field.get("b"), span))])]


@builds("500 938", reads={"97S": "938", "8abcdku": "938; 500 $a (standard)"})
def ornament(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the decoration of a book as 938 in the native profile, and as a note in the others."""
    heading = context.heading(field)
    name = name_as_text(heading)
    if context.is_native:
        details = subfields_with_codes(field, "Sbcdku")
        yield MarcField("938", "  ", [("a", name), *details, *authority_ids(heading, context)])
    elif text := join_nonempty(" ; ", name, *values_with_codes(field, "bcdku")):
        yield MarcField("500", "  ", [("a", f"Buchschmuck: {text}")])


RULES = (
    Rule("4950 4083", address("0")),
    Rule("4951", address("1")),
    Rule("4960 4961 4089 009Q", address("2")),
    Coded(ADDRESSES, "x", lambda origin: spell_out_code(origin, URL_ORIGINS) != origin),
    Coded(ADDRESSES, "4", lambda terms: spell_out_code(terms, TERMS_OF_ACCESS) != terms),
    Internal(ADDRESSES, "controls the display, the indexing and the exchange of the address", "5ABCS"),
    native_only(ADDRESSES, "v"),
    Rule("4970 4971", product),
    Internal("4970 4971", "details of the licence, for the management of packages", "eikpt"),
    Rule("0575", "935", subfields={"a": "a"}, when=in_native_profile),
    Rule("0599", "935", subfields={"a": "h", "b": "i"}, when=in_native_profile),
    Rule("1140", "935", subfields={"a": "c"}, when=in_native_profile),
    Rule("5058", "935", subfields={"a": "s"}, when=in_native_profile),
    Rule("4205", "937", subfields={"a": "a", "l": "b", "p": "c"}, when=in_native_profile),
    Rule("5590", "937", subfields={"a": "d", "b": "e", "c": "f"}, when=in_native_profile),
    Rule("5590", "653", subfields={"b": "a", "c": "a"}, when=in_other_profiles),
    Rule("4279", ornament),
    native_only("0575 0599 1140 5058"),
    native_only("5590", "a"),
    native_only("4279", "S97"),
    Internal("4279 5058", "says who added the field", "A"),
)
