"""The steps that the dialects share for 264 (imprint), 336-338 (RDA types) and 363 (numbering)."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import Builder, Context, MarcField, builds

from .signs import GAP, STILL_RUNNING
from .subfields import one_or_zero

SEQUENCE_INDICATORS = {"e": " ", "f": "2", "s": "3"}
"""The first indicator of 264 for `$z`: the earliest, an earlier or the latest publisher."""
EARLIER_PUBLISHERS = ("e", "f")

# The second indicator of 264.
PRODUCTION = "0"
PUBLICATION = "1"
DISTRIBUTION = "2"
MANUFACTURE = "3"
COPYRIGHT = "4"

PLACE_AND_NAME = {"p": "a", "n": "b"}
"""The codes in 264 for the subfields of an imprint."""

_FUNCTIONS_OF_DATES = {"o": DISTRIBUTION, "p": MANUFACTURE, "n": COPYRIGHT}

# A run is an unbroken span of volumes. These are the codes in 363 for the subfields of its start and its end.
_START_IN_363 = {"f": "u", "d": "a", "e": "b", "j": "i", "c": "j", "b": "k", "g": "z"}
_END_IN_363 = {"n": "a", "o": "b", "k": "i", "m": "j", "l": "k", "q": "z"}


class _RunBoundary(NamedTuple):
    """The start or the end of a run. Runs are counted from 1."""

    run: int
    is_end: bool


def imprint_as_text(places: list[str], publisher: str, date: str) -> str:
    """Returns `Place ; Place : Publisher, Date`. A missing part is left out."""
    places_and_publisher = join_nonempty(" : ", " ; ".join(places), publisher)
    return join_nonempty(", ", places_and_publisher, date)


def span_of_years(field: Field) -> str:
    """Returns the years in `$a` and `$b` of a date field: `1990-1995`, or just `1990`."""
    return join_nonempty("-", field.get("a"), field.get("b"))


def other_dates(field: Field) -> list[MarcField]:
    """Returns a 264 for each date of distribution, manufacture or copyright in 1108. Bare years count as copyright."""
    dates = {function: field.get(code) for code, function in _FUNCTIONS_OF_DATES.items() if field.get(code)}
    if not dates:
        dates = {COPYRIGHT: span_of_years(field)}
    return [MarcField("264", f" {function}", [("c", date)]) for function, date in dates.items()]


def rda_type(tag: str, vocabulary: str) -> Builder:
    """Returns the builder of 336, 337 or 338. `vocabulary` goes into `$2` if the field names none."""

    @builds(tag, reads={"a": "$a", "b": "$b", "2": "$2", "3": "$3"})
    def build(field: Field, context: Context) -> list[MarcField]:
        subfields = [
            ("a", field.get("a")),
            ("b", field.get("b")),
            ("2", field.get("2") or vocabulary),
            ("3", field.get("3")),
        ]
        return [MarcField(tag, "  ", subfields)]

    return build


def numbering_runs(*, with_field_links: bool) -> Builder:
    """Returns a builder of one 363 for the start of each run and one for its end, which `$8` may link."""

    @builds("363", reads="".join(_START_IN_363) + "".join(_END_IN_363) + GAP + STILL_RUNNING)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        subfields_by_boundary = _split_into_boundaries(field)
        boundaries = sorted(subfields_by_boundary)
        for boundary in boundaries:
            is_open = STILL_RUNNING in field and boundary == boundaries[-1]
            indicators = one_or_zero(boundary.is_end) + one_or_zero(is_open)
            sequence_number = 2 if boundary.is_end else 1
            field_link = f"{boundary.run}.{sequence_number}\\x" if with_field_links else ""
            yield MarcField("363", indicators, [("8", field_link), *subfields_by_boundary[boundary]])

    return build


def _split_into_boundaries(field: Field) -> dict[_RunBoundary, list[Subfield]]:
    """Returns the MARC subfields for the start and the end of each run in a numbering."""
    boundaries: dict[_RunBoundary, list[Subfield]] = {}
    run = 1
    for code, value in field.subfields:
        if code == GAP:
            run += 1
        elif code in _START_IN_363:
            boundaries.setdefault(_RunBoundary(run, is_end=False), []).append((_START_IN_363[code], value))
        elif code in _END_IN_363:
            boundaries.setdefault(_RunBoundary(run, is_end=True), []).append((_END_IN_363[code], value))
    return boundaries
