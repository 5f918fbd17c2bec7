"""The codes for open access in field 4713."""

from typing import NamedTuple


class AccessStatus(NamedTuple):
    """What 506 says for one code."""

    indicator: str
    wording: str
    term: str
    """The term from the Standardized Terminology for Access Restriction."""
    uri: str


OPEN_ACCESS = {
    "OA": AccessStatus("0", "Open Access", "Unrestricted online access", "http://purl.org/coar/access_right/c_abf2"),
    "nOA": AccessStatus(
        "1", "Kein Open Access", "Online access with authorization", "http://purl.org/coar/access_right/c_16ec"
    ),
}
