"""The texts that the proof sheet takes from tables."""

from typing import get_args

from pica3marc.reporting.ledger import FateName
from pica3marc_mappings.shared.assumptions import ASSUMPTIONS


def texts():
    yield from get_args(FateName)
    yield from map(str, ASSUMPTIONS)
