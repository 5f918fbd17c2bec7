"""The codes of field 4713: licences and open access."""

from typing import NamedTuple

from pica3marc_mappings.shared.codes.rights import LICENCE_SOURCES as LICENCE_SOURCES


class Access(NamedTuple):
    indicator: str
    wording: str
    term: str
    """From the Standardized Terminology for Access Restriction."""
    uri: str


OPEN_ACCESS = {
    "OA": Access("0", "Open Access", "Unrestricted online access", "http://purl.org/coar/access_right/c_abf2"),
    "nOA": Access(
        "1", "Kein Open Access", "Online access with authorization", "http://purl.org/coar/access_right/c_16ec"
    ),
}
