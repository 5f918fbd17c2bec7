"""The dialects that are shipped. No other module names them."""

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.dnb import DNB

SHIPPED: dict[str, Dialect] = {DNB.name: DNB}
DEFAULT = DNB
