"""The SRU services of the catalogues: their addresses, indexes and limits."""

from collections.abc import Iterable
from typing import NamedTuple

from pica3marc.reporting.findings import Error


class Service(NamedTuple):
    """How one catalogue is asked for records."""

    title: str
    dialect: str
    url: str
    record_schema: str
    idn_index: str
    zdb_index: str
    former_idn_tag: str
    """The PICA+ field that has the IDN of a record that was merged into this one."""
    authority_flag: str = ""
    """What follows the name of a database to search its authority records. Empty if it has none."""
    most_hits: int | None = None
    """The number of hits that the server gives out for one query, if there is a limit."""

    def query_for(self, numbers: Iterable[str]) -> str:
        """Returns the CQL that finds these records. Each number must have the form of an IDN or a ZDB number."""
        return " or ".join(f"{self.zdb_index if '-' in number else self.idn_index}={number}" for number in numbers)


SERVICES = {
    "k10plus": Service(
        title="K10plus",
        dialect="k10plus",
        url="https://sru.k10plus.de/opac-de-627",
        record_schema="picaxml",
        idn_index="pica.ppn",
        zdb_index="pica.zdb",
        former_idn_tag="003D",
        authority_flag="!rec=2",
    ),
    "zdb": Service(
        title="ZDB",
        dialect="dnb",
        url="https://services.dnb.de/sru/zdb",
        record_schema="PicaPlus-xml",
        idn_index="idn",
        zdb_index="zdbid",
        former_idn_tag="006D",
        most_hits=99_000,
    ),
}


def service_named(name: object) -> Service:
    """Returns the service of a catalogue. Raises `Error` for any other name."""
    key = str(name).lower()
    if key == "dnb":
        raise Error(
            "DNB offers no PICA for its titles by SRU. Fetch its serials from zdb. For other titles, download PICA "
            "in WinIBW or ask DNB for an export; or take MARC 21 straight from DNB's SRU, with recordSchema=MARC21-xml"
        )
    if key not in SERVICES:
        raise Error(f"the catalogue comes first, and is {' or '.join(SERVICES)}, not {name!r}")
    return SERVICES[key]
