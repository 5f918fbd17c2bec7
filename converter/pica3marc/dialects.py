"""The dialects that are shipped. No other module names them."""

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.evidence import ORIGINS

SHIPPED: dict[str, Dialect] = {DNB.name: DNB}
DEFAULT = DNB


def title_of(name: str) -> str:
    return ORIGINS[name].title if name in ORIGINS else name
