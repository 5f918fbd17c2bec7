"""The steps that the dialects share for 924, the field for an item."""

from collections.abc import Iterator

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import Context

from .codes.agencies import INTERLIBRARY_LOAN
from .signs import GAP, MOVING_WALLS, STILL_RUNNING

# Volume, issue, day, month and year, with their codes in 924.
_START_IN_924 = {"d": "m", "e": "n", "b": "o", "c": "p", "j": "q"}
_END_IN_924 = {"n": "r", "o": "s", "l": "t", "m": "u", "k": "v"}
_RUN_IN_924 = _START_IN_924 | _END_IN_924

RUN_READS = {**{code: f"${marc_code}" for code, marc_code in _RUN_IN_924.items()}, GAP: "$w", STILL_RUNNING: "$x"}
"""What `volumes_held` reads, apart from the moving walls."""

# The PICA+ tags of 7120 and of 7140-7149.
HOLDINGS_TAG = "231@"
FURTHER_HOLDINGS_TAG = "231L"


def with_holdings(context: Context) -> bool:
    return context.holdings


def without_holdings(context: Context) -> bool:
    return not context.holdings


def volumes_held(field: Field) -> Iterator[Subfield]:
    """Yields the subfields of 924 that tell which volumes a library holds. A moving wall reads like `-2Y`."""
    for code, value in field.subfields:
        if code in _RUN_IN_924:
            yield _RUN_IN_924[code], value
        elif code in MOVING_WALLS:
            plus_or_minus, unit = tuple(MOVING_WALLS[code])
            yield "y", f"{plus_or_minus}{value}{unit}"
        elif code == GAP:
            yield "w", ";"
        elif code == STILL_RUNNING:
            yield "x", "-"


def loan_restrictions(codes: str) -> list[Subfield]:
    """Returns 924 `$e` from the second and third position of an interlibrary loan code, where `x` means none."""
    return [("e", code) for code in codes[1:3] if code != "x"]


def is_interlibrary_loan_code(codes: str) -> bool:
    return codes[:1] in INTERLIBRARY_LOAN
