"""Catalogues and suppliers, and the codes of online addresses and loans."""

from pica3marc_mappings.shared.codes import addresses, preservation
from pica3marc_mappings.shared.codes.agencies import DNB, GND, NETWORKS_BY_NAME
from pica3marc_mappings.shared.codes.agencies import ZDB as ZDB

K10PLUS = "DE-627"
SWB = "DE-576"
FIRST_CATALOGUED = "DE-599"

SUPPLIERS = {**NETWORKS_BY_NAME, "HEB": NETWORKS_BY_NAME["HEBIS"], "DNB": DNB, "FIV": "DE-615", "HIS": "DE-H357"}
"""Any other stands in MARC under the name that it has in PICA."""
_FILES = {"gnd": GND, "zdb": ZDB, "stw": "DE-STW", "fiv": "DE-615"}


def sourced_number(number: str) -> str:
    """`gnd/1` gives `(DE-588)1`. A number of the RVK keeps its prefix."""
    file, _, rest = number.partition("/")
    if file == "rvk":
        return f"(DE-625){number}"
    return f"({_FILES.get(file, file)}){rest}" if rest else number


URL_ORIGINS = {**addresses.URL_ORIGINS, "F": "Frontdoor-Url"}
TERMS_OF_ACCESS = {
    **addresses.TERMS_OF_ACCESS,
    "ZZ": "lizenzpflichtig",
    "EL": "Einzellizenz",
    "OA": "Open Access",
    "OALizenz": "OpenAccess Lizenz (Creative Commons License)",
}
ACCESS_STATUS = {"LF": "0", "OA": "0", "OALizenz": "0", "ZZ": "1", "EL": "1", "NL": "1", "PU": "1"}
"""856 `$7`: open or restricted."""

PRESERVATION_ACTIONS = {**preservation.PRESERVATION_ACTIONS, "ba": "Massenentsäuert", "la": "Langzeitarchivierung"}
TRACES = {
    "vb": "Vorbesitz",
    "zu": "Zugang",
    "ab": "Abgang",
    "au": "Ausleihe",
    "sl": "Sammlung",
}

# The GBV's loan code says what 924 $d does too: b a copy only, c loan and copy, d no interlibrary loan.
INTERLIBRARY_LOAN_BY_LOAN_CODE = {
    **dict.fromkeys(("u", "b", "d"), "c"),
    **dict.fromkeys(("s", "f"), "b"),
    **dict.fromkeys(("c", "i", "g", "a", "o", "z"), "d"),
}
