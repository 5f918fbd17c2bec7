"""Catalogues and suppliers, and the codes of online addresses and loans."""

import re

from pica3marc_mappings.shared.codes import addresses, preservation
from pica3marc_mappings.shared.codes.agencies import DNB, GND, NETWORKS_BY_NAME, ZDB

K10PLUS = "DE-627"
SWB = "DE-576"
RVK = "DE-625"
HEBIS = NETWORKS_BY_NAME["HEBIS"]

SUPPLIERS = {**NETWORKS_BY_NAME, "HEB": HEBIS, "DNB": DNB, "FIV": "DE-615", "HIS": "DE-H357"}
"""The ISIL of each supplier. Any other supplier stands in MARC under the name that it has in PICA."""
_ISILS_BY_PREFIX = {"gnd": GND, "zdb": ZDB, "stw": "DE-STW", "fiv": "DE-615"}
CATALOGUES = {**SUPPLIERS, "KXP": K10PLUS, "ZDB": ZDB, "DLC": "DLC", "OCOLC": "OCoLC"}
"""The agency for each name that a link may give to the catalogue of a number."""

# `zdb/7001-2` or `HEB123456789`
_NAME_AND_NUMBER = re.compile(rf"(?P<name>{'|'.join(CATALOGUES)})[/: ]*(?P<number>\d.*)", re.IGNORECASE)
_SHAPES_OF_NUMBERS = {
    ZDB: re.compile(r"\d{1,7}-?[\dX]", re.IGNORECASE),
    DNB: re.compile(r"\d{8,9}[\dX]", re.IGNORECASE),
}


def agency_and_number(number: str, expected_agency: str) -> tuple[str, str]:
    """Returns the agency of a linked title's number, and the bare number: `HEB123` gives `DE-603` and `123`.

    A number with no prefix belongs to the expected agency, if it looks like one of its numbers. Else it has none.
    """
    agency = expected_agency
    bare_number = number.strip()
    if match := _NAME_AND_NUMBER.fullmatch(bare_number):
        agency = CATALOGUES[match["name"].upper()]
        bare_number = match["number"]
    shape = _SHAPES_OF_NUMBERS.get(agency)
    if shape and not shape.fullmatch(bare_number):
        return "", number
    if agency == ZDB:
        digits = bare_number.replace("-", "").upper()
        return ZDB, f"{digits[:-1]}-{digits[-1]}"
    return agency, bare_number


def sourced_number(number: str) -> str:
    """Returns a provisional link as MARC's `$0` has it: `gnd/1` gives `(DE-588)1`. One to the RVK keeps its prefix."""
    prefix, _, bare_number = number.partition("/")
    if prefix == "rvk":
        return f"({RVK}){number}"
    if not bare_number:
        return number
    return f"({_ISILS_BY_PREFIX.get(prefix, prefix)}){bare_number}"


URL_ORIGINS = {**addresses.URL_ORIGINS, "F": "Frontdoor-Url"}
TERMS_OF_ACCESS = {
    **addresses.TERMS_OF_ACCESS,
    "ZZ": "lizenzpflichtig",
    "EL": "Einzellizenz",
    "OA": "Open Access",
    "OALizenz": "OpenAccess Lizenz (Creative Commons License)",
}
ACCESS_STATUS = {"LF": "0", "OA": "0", "OALizenz": "0", "ZZ": "1", "EL": "1", "NL": "1", "PU": "1"}
"""856 `$7` for each of the terms of access: 0 is open, and 1 restricted."""

PRESERVATION_ACTIONS = {**preservation.PRESERVATION_ACTIONS, "ba": "Massenentsäuert", "la": "Langzeitarchivierung"}
PROVENANCE_EVENTS = {
    "vb": "Vorbesitz",
    "zu": "Zugang",
    "ab": "Abgang",
    "au": "Ausleihe",
    "sl": "Sammlung",
}
"""The wording for each kind of event in the history of a copy."""

# The GBV's loan code says what 924 $d does too: b a copy only, c loan and copy, d no interlibrary loan.
INTERLIBRARY_LOAN_BY_LOAN_CODE = {
    **dict.fromkeys(("u", "b", "d"), "c"),
    **dict.fromkeys(("s", "f"), "b"),
    **dict.fromkeys(("c", "i", "g", "a", "o", "z"), "d"),
}
