"""856 and K10plus's local fields 912, 935, 937 and 938."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.codes.agencies import ACCESS_STATUS, TERMS_OF_ACCESS, URL_ORIGINS
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.addresses import spelled_out
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, builds

from .common import LINK_CODES, authority_ids, in_other_profiles, local, natively, plain_line

# The subfields of an address with their codes in 856, in the order of the export.
ADDRESS = {"u": "u", "a": "u", "m": "m", "n": "n", "q": "q", "v": "v", "x": "x", "y": "y", "z": "z", "4": "z"}
ADDRESS |= {"t": "t", "3": "3"}
# There $n is the place of the host, $t a terminal emulation and $v the hours of access.
ADDRESS_IN_MARC_21 = {code: to for code, to in ADDRESS.items() if code != "v"} | {"n": "m", "t": "z"}
ADDRESSES = "4950 4951 4960 4961 4083 4089 009Q"
_PLACES = {code: place for place, code in enumerate(ADDRESS)}
_WORDINGS = {"x": URL_ORIGINS, "4": TERMS_OF_ACCESS}


def address(relation: str) -> Builder:
    """Of the resource (0), of a version of it (1), or of something related (2)."""

    @builds("856", reads={code: f"${to}" for code, to in ADDRESS.items()})
    def build(field: Field, context: Context) -> list[MarcField]:
        ordered = sorted([pair for pair in field.subfields if pair[0] in ADDRESS], key=lambda pair: _PLACES[pair[0]])
        targets = ADDRESS if context.is_native else ADDRESS_IN_MARC_21
        subfields = dict.fromkeys(
            (targets[code], spelled_out(value, _WORDINGS[code]) if code in _WORDINGS else value)
            for code, value in ordered
            if code in targets
        )
        return [MarcField("856", f"4{relation}", [*subfields, ("7", ACCESS_STATUS.get(field.get("4"), ""))])]

    return build


@builds("912", reads={"a": "$a", "bcd": "$b"})
def product(field: Field, context: Context) -> list[MarcField]:
    years = field.get("c") + "-" + field.get("d") if field.get("c") or field.get("d") else ""
    return [MarcField("912", "  ", [("a", field.get("a")), ("b", join_nonempty(", ", field.get("b"), years))])]


@builds("500 938", reads=LINK_CODES | {"Sabcdku": ""})
def ornament(field: Field, context: Context) -> Iterator[MarcField]:
    heading = context.heading(field)
    details = [pair for pair in field.subfields if pair[0] in "Sbcdku"]
    if context.is_native:
        yield MarcField("938", "  ", [("a", plain_line(heading)), *details, *authority_ids(heading, context)])
    elif text := join_nonempty(" ; ", plain_line(heading), *(value for code, value in details if code != "S")):
        yield MarcField("500", "  ", [("a", f"Buchschmuck: {text}")])


RULES = (
    Rule("4950 4083", address("0")),
    Rule("4951", address("1")),
    Rule("4960 4961 4089 009Q", address("2")),
    Coded(ADDRESSES, "x", lambda origin: spelled_out(origin, URL_ORIGINS) != origin),
    Coded(ADDRESSES, "4", lambda terms: spelled_out(terms, TERMS_OF_ACCESS) != terms),
    Internal(ADDRESSES, "steers the display, the indexing and the exchange of the address", "5ABCS"),
    local(ADDRESSES, "v"),
    Rule("4970 4971", product),
    Internal("4970 4971", "details of the licence, for the management of packages", "eikpt"),
    Rule("0575", "935", subfields={"a": "a"}, when=natively),
    Rule("0599", "935", subfields={"a": "h", "b": "i"}, when=natively),
    Rule("1140", "935", subfields={"a": "c"}, when=natively),
    Rule("5058", "935", subfields={"a": "s"}, when=natively),
    Rule("4205", "937", subfields={"a": "a", "l": "b", "p": "c"}, when=natively),
    Rule("5590", "937", subfields={"a": "d", "b": "e", "c": "f"}, when=natively),
    Rule("5590", "653", subfields={"b": "a", "c": "a"}, when=in_other_profiles),
    Rule("4279", ornament),
    local("0575 0599 1140 5058"),
    local("5590", "a"),
    local("4279", "S97"),
    Internal("4279 5058", "says who added the field", "A"),
)
