"""850, 856, 882, 889 and DNB's local fields 912-932."""

import re
from collections.abc import Iterator
from functools import lru_cache

from pica3marc_mappings.dnb.codes import agencies
from pica3marc_mappings.dnb.directory.common_signs import ADDRESS
from pica3marc_mappings.dnb.record_types import DELETION_CODES
from pica3marc_mappings.dnb.titles import full_title
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.codes.addresses import TERMS_OF_ACCESS, URL_ORIGINS, spell_out_code
from pica3marc_mappings.shared.codes.agencies import DNB, NETWORKS_BY_NAME, ZDB
from pica3marc_mappings.shared.links import creator
from pica3marc_mappings.shared.numbers import former_record_number, with_isil
from pica3marc_mappings.shared.subfields import equal_to, format_nonempty, one_of, repeat_subfield, subfields_with_codes
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Rule, To, builds

ARCHIVED_COPY = "$"
"""What is typed in place of the address of a copy in DNB's own archive."""
_ILN_SPAN = re.compile(r"(\d{1,6})(?:-(\d{1,6}))?", re.ASCII)
"""One ILN, or a span such as `1-2`."""
HTTP = "4"
SERIOUS_CORRECTION = "g"
ACCESS_METHOD = "T"
URN = "g"
ADDRESS_CODES = codes_of(*(sign for sign in ADDRESS if sign.code not in (ACCESS_METHOD, URN)))
"""The subfields of 4085 that keep their codes in 856."""


def _media_type(name: str) -> str:
    return agencies.MEDIA_TYPES.get(name.lower(), name)


def _access_indicator(method: str) -> str:
    """Returns the first indicator of 856 for a method such as `Remote-Login`, or the empty string."""
    letters = method.lower().replace("-", "").replace(" ", "")
    return agencies.ACCESS_METHODS.get(letters, "")


@builds("856", reads={ACCESS_METHOD: "first indicator", ADDRESS_CODES: ""})
def online_address(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 856 of an address, with its codes spelled out."""
    methods = field.values(ACCESS_METHOD)
    method = methods[-1] if methods else ""  # The last, since a script prefix has a $T of its own.
    indicator = _access_indicator(method) or HTTP
    subfields = [(code, _address_value(code, value)) for code, value in subfields_with_codes(field, ADDRESS_CODES)]
    yield MarcField("856", f"{indicator} ", subfields)


def _address_value(code: str, value: str) -> str:
    if code == "q":
        return _media_type(value)
    if code == "x":
        return spell_out_code(value, URL_ORIGINS)
    if code == "z":
        return spell_out_code(value, TERMS_OF_ACCESS)
    return value


@builds("856", reads="a")
def archived_copy(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 856 of the full text in DNB's archive."""
    if field.get("a") == ARCHIVED_COPY and context.idn:
        yield MarcField("856", " 0", [("u", f"https://d-nb.info/{context.idn}/34"), ("x", URL_ORIGINS["N"])])


@builds("856", reads={"d": "$m", "b": "$q", "u": "$u", "y": "$y", "c": "$3"})
def description_of_content(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 856 of a table of contents, a blurb or the like."""
    text_type = field.get("c")
    address = field.get("u")
    if address == ARCHIVED_COPY:
        address = f"https://d-nb.info/{context.idn}/{text_type}"
    origin = _origin(field.get("d"))
    file_format = field.get("b")
    if not file_format and origin.startswith(("B:", "V:")) and context.assume(assumptions.FILE_FORMAT, field):
        file_format = "pdf"
    media_type = _media_type(file_format)
    label = agencies.ONIX_TEXT_TYPES.get(text_type, agencies.OTHER_TEXT_TYPE) if text_type else ""
    subfields = [("m", origin), ("q", media_type), ("u", address), ("y", field.get("y")), ("3", label)]
    yield MarcField("856", "42", subfields)


def _origin(supplier: str) -> str:
    """Returns 856 `$m`: `B:` and the ISIL for DNB, `V:` and the ISIL for a network, or else `X:` and the name."""
    if supplier == "DNB":
        return f"B:{DNB}"
    if supplier in NETWORKS_BY_NAME:
        return f"V:{NETWORKS_BY_NAME[supplier]}"
    return format_nonempty("X:…", supplier)


@builds("882 931", reads={"ab": "931", "9": "882 $w", "8": "882 $a"})
def record_status(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 931 for a serious correction, and an 882 for a redirection."""
    if field.get("b") == SERIOUS_CORRECTION:
        yield MarcField("931", "  ", [("a", field.get("a")), ("b", SERIOUS_CORRECTION)])
    if field.link:
        yield _redirection(field, context)


def _redirection(link: Field, context: Context) -> MarcField:
    """Returns the 882, which names the record that takes the place of this one."""
    subfields = []
    if target := context.target(link):
        author = creator(target, context)
        name = one_line(author) if author else ""
        title = full_title(target, context)
        subfields.append(("a", join_nonempty(": ", name, title)))
        subfields.append(("w", with_isil(ZDB, target.value("2110", "0").upper())))
    subfields.append(("w", with_isil(context.isil, link.link)))
    return MarcField("882", "  ", subfields)


@builds("912", reads="a")
def licence_packages(field: Field, context: Context) -> list[MarcField]:
    return [MarcField("912", "  ", [("a", package)]) for package in field.values("a")]


@builds("925", reads="a")
def published_on_demand(field: Field, context: Context) -> Iterator[MarcField]:
    if field.get("a") == "NP000":
        yield MarcField("925", "p ", [("a", "pd")])


@builds("850", reads="0")
def dnb_sites(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("850", "  ", repeat_subfield("a", _isils_of_sites(field.get("0"))))


@lru_cache(maxsize=256)  # Nearly all records have one of a few lists.
def _isils_of_sites(libraries: str) -> tuple[str, ...]:
    """Returns the ISILs of those of DNB's sites that are in a list of ILNs such as `1-2,37`."""
    spans = [range(int(first), int(last or first) + 1) for first, last in _ILN_SPAN.findall(libraries)]
    return tuple(isil for iln, isil in agencies.DNB_SITES.items() if any(iln in span for span in spans))


def resolver_rule(tag: str, address: str) -> Rule:
    """Returns the rule that makes a URL of a persistent identifier, by putting `address` before it."""
    return Rule(tag, "856", "40", subfields={"0": To("u", form=f"{address}…")}, append={"x": "Resolving-System"})


RULES = (
    Rule("001@", dnb_sites),
    Coded("001@", "0", _isils_of_sites),
    resolver_rule("2050", "https://nbn-resolving.org/"),
    resolver_rule("2051", "https://doi.org/"),
    resolver_rule("2052", "https://hdl.handle.net/"),
    Rule("4083", archived_copy),
    Rule("4085", online_address),
    Rule("4715", description_of_content),
    Coded("4083", "a", equal_to(ARCHIVED_COPY)),
    Coded("4085", "qxz"),
    Coded("4085", "T", _access_indicator),
    Internal(
        "4085", "856 says HTTP whether or not the field does", "T", values=lambda name: name.upper().startswith("HTTP")
    ),
    Coded("4715", "ubcd"),
    Rule("0599", record_status),
    Coded("0599", "b", one_of(DELETION_CODES)),
    Coded("0599", "b", equal_to(SERIOUS_CORRECTION), targets="931"),
    Rule("2115", former_record_number),
    Rule("2111", "889", subfields={"0": To("w", str.upper, form=f"({ZDB})…")}),
    Rule("0601", licence_packages),
    Rule("0598", published_on_demand),
    Coded("0598", "a"),
    Rule("2198", "927", subfields={"0": "a", "i": "b"}),
    Rule(
        "4005",
        "930",
        subfields={**{code: To(code, with_non_sort_marks) for code in "ladefhn"}, "r": To("r", without_filing_marks)},
    ),
    Rule("5057", "932", subfields={"a": "a"}),
    Internal("0598", "names the team that handles an online publication"),
    Internal("0599", "workflow status; only deletions, redirections and serious corrections are exported", "ab"),
    Internal("4083", "addresses that work only inside DNB"),
    Internal("4715", "controls how DNB stores the file", "e"),
)
