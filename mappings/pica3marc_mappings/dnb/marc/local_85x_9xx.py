"""850, 856, 882, 889 and DNB's local fields 912-932."""

import re
from collections.abc import Iterator

from pica3marc_mappings.dnb.codes import agencies
from pica3marc_mappings.dnb.directory.families import ADDRESS
from pica3marc_mappings.dnb.record_types import DELETION_CODES
from pica3marc_mappings.dnb.titles import creator, ranked_title
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.addresses import spelled_out
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Rule, To, builds

ARCHIVED_COPY = "$"
_ILN_SPAN = re.compile(r"(\d{1,6})(?:-(\d{1,6}))?", re.ASCII)
HTTP = "4"
# The other subfields of 4085 keep their codes in 856.
ACCESS_METHOD, URN = "T", "g"
ADDRESS_CODES = codes_of(*(sign for sign in ADDRESS if sign.code not in (ACCESS_METHOD, URN)))


def _media_type(name: str) -> str:
    return agencies.MEDIA_TYPES.get(name.lower(), name)


def _access_method(name: str) -> str:
    return agencies.ACCESS_METHODS.get(name.lower().replace("-", "").replace(" ", ""), "")


@builds("856", reads={ACCESS_METHOD: "first indicator", ADDRESS_CODES: ""})
def online_address(field: Field, context: Context) -> Iterator[MarcField]:
    *_, access = ("", *field.values(ACCESS_METHOD))  # A script prefix has a $T of its own.
    method = _access_method(access) or HTTP
    subfields = []
    for code, value in field.subfields:
        if code == "q":
            subfields.append((code, _media_type(value)))
        elif code in ADDRESS_CODES:
            wordings = {"x": agencies.URL_ORIGINS, "z": agencies.TERMS_OF_ACCESS}.get(code, {})
            subfields.append((code, spelled_out(value, wordings)))
    yield MarcField("856", f"{method} ", subfields)


@builds("856", reads="a")
def archived_copy(field: Field, context: Context) -> Iterator[MarcField]:
    if field.get("a") == ARCHIVED_COPY and context.idn:
        yield MarcField("856", " 0", [("u", f"https://d-nb.info/{context.idn}/34"), ("x", agencies.URL_ORIGINS["N"])])


@builds("856", reads={"d": "$m", "b": "$q", "u": "$u", "y": "$y", "c": "$3"})
def description_of_content(field: Field, context: Context) -> Iterator[MarcField]:
    address, kind, supplier = field.get("u"), field.get("c"), field.get("d")
    if address == ARCHIVED_COPY:
        address = f"https://d-nb.info/{context.idn}/{kind}"
    network = agencies.NETWORKS_BY_NAME.get(supplier)
    origin = f"B:{agencies.DNB}" if supplier == "DNB" else f"V:{network}" if network else supplier and f"X:{supplier}"
    media_type = _media_type(field.get("b") or ("pdf" if origin[:1] in ("B", "V") else ""))
    label = kind and agencies.ONIX_TEXT_TYPES.get(kind, agencies.OTHER_TEXT_TYPE)
    yield MarcField(
        "856", "42", [("m", origin), ("q", media_type), ("u", address), ("y", field.get("y")), ("3", label)]
    )


@builds("882 931", reads={"ab": "931", "9": "882 $w", "8": "882 $a"})
def record_status(field: Field, context: Context) -> Iterator[MarcField]:
    if field.get("b") == "g":
        yield MarcField("931", "  ", [("a", field.get("a")), ("b", "g")])
    if field.link:
        title = zdb_number = ""
        if target := context.target(field):
            author = creator(target, context)
            title = join_nonempty(
                ": ", one_line(author) if author else "", with_non_sort_marks(ranked_title(target, context))
            )
            zdb_number = target.value("2110", "0").upper()
        numbers = [
            ("w", zdb_number and f"({agencies.ZDB}){zdb_number}"),
            ("w", f"({context.isil}){field.link}"),
        ]
        yield MarcField("882", "  ", [("a", title), *numbers])


@builds("889", reads="0")
def former_idn(field: Field, context: Context) -> Iterator[MarcField]:
    if idn := field.get("0"):
        yield MarcField("889", "  ", [("w", f"({context.isil}){idn.upper()}")])


@builds("912", reads="a")
def licence_packages(field: Field, context: Context) -> list[MarcField]:
    return [MarcField("912", "  ", [("a", package)]) for package in field.values("a")]


@builds("925", reads="a")
def published_on_demand(field: Field, context: Context) -> Iterator[MarcField]:
    if field.get("a") == "NP000":
        yield MarcField("925", "p ", [("a", "pd")])


@builds("850", reads="0")
def dnb_sites(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("850", "  ", [("a", isil) for isil in _dnb_sites(field.get("0"))])


def _dnb_sites(libraries: str) -> list[str]:
    """From a list of ILNs such as `1-2,37`."""
    spans = [(int(first), int(last or first)) for first, last in _ILN_SPAN.findall(libraries)]
    return [isil for iln, isil in agencies.DNB_SITES.items() if any(first <= iln <= last for first, last in spans)]


def resolver(tag: str, address: str) -> Rule:
    return Rule(tag, "856", "40", subfields={"0": To("u", form=f"{address}…")}, append={"x": "Resolving-System"})


RULES = (
    Rule("001@", dnb_sites),
    Coded("001@", "0", _dnb_sites),
    resolver("2050", "https://nbn-resolving.org/"),
    resolver("2051", "https://doi.org/"),
    resolver("2052", "https://hdl.handle.net/"),
    Rule("4083", archived_copy),
    Rule("4085", online_address),
    Rule("4715", description_of_content),
    Coded("4083", "a", ARCHIVED_COPY.__eq__),
    Coded("4085", "qxz"),
    Coded("4085", "T", _access_method),
    Internal(
        "4085", "856 says HTTP whether or not the field does", "T", values=lambda name: name.upper().startswith("HTTP")
    ),
    Coded("4715", "ubcd"),
    Rule("0599", record_status),
    Coded("0599", "b", DELETION_CODES.__contains__),
    Coded("0599", "b", "g".__eq__, targets="931"),
    Rule("2115", former_idn),
    Rule("2111", "889", subfields={"0": To("w", str.upper, form=f"({agencies.ZDB})…")}),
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
    Internal("0598", "names the desk that handles an online publication"),
    Internal("0599", "workflow status; only deletions, redirections and serious corrections are exported", "ab"),
    Internal("4083", "addresses that work only inside DNB"),
    Internal("4715", "steers how DNB stores the file", "e"),
)
