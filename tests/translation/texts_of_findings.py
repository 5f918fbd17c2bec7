"""The texts that the registry of findings has for translation."""

from typing import get_args

from pica3marc.checks.rules import all_finding_kinds
from pica3marc.reporting.findings import Level


def texts():
    yield from get_args(Level)
    for kind in all_finding_kinds().values():
        yield kind.meaning
        yield kind.advice
