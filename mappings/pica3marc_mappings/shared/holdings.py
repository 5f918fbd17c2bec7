"""924: the volumes that a library holds."""

from collections.abc import Iterator

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield

from .signs import MOVING_WALLS

# Volume, issue, day, month and year, with their codes in 924.
START_OF_RUN = {"d": "m", "e": "n", "b": "o", "c": "p", "j": "q"}
END_OF_RUN = {"n": "r", "o": "s", "l": "t", "m": "u", "k": "v"}
RUN = START_OF_RUN | END_OF_RUN


def runs(field: Field) -> Iterator[Subfield]:
    for code, value in field.subfields:
        if code in RUN:
            yield RUN[code], value
        elif code in MOVING_WALLS:
            sign, unit = tuple(MOVING_WALLS[code])
            yield "y", f"{sign}{value}{unit}"
        elif code in "06":
            yield ("w", ";") if code == "0" else ("x", "-")
