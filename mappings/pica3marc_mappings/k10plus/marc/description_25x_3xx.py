"""250-385: edition, imprint, physical description and numbering."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.record_types import is_serial
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.description import (
    DISTRIBUTION,
    EARLIER_PUBLISHERS,
    MANUFACTURE,
    PLACE_AND_NAME,
    PRODUCTION,
    PUBLICATION,
    SEQUENCE_INDICATORS,
    other_dates,
)
from pica3marc_mappings.shared.subfields import recode, repeat_subfield, subfields_with_codes
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import LINK_CODES, authority_ids, is_gnd_number, name_as_text
from .numbering_363 import numbering

IMPRINT = {"p": "$a", "n": "$b", "h": "$3 $c", "d": "$c", "z": "first indicator"}


def _agent_264(field: Field, function: str, default_sequence: str, default_date: str = "") -> MarcField:
    """Returns the 264 of one imprint field.

    If there is a date of the whole, it goes to `$c` and the agent's own period to `$3`. Else the period goes to `$c`.
    """
    names = recode(field, PLACE_AND_NAME, without_filing_marks)
    period = field.get("h")
    date = field.get("d") or default_date or period
    subfields = [("3", period if period != date else ""), *names, ("c", date)]
    sequence = SEQUENCE_INDICATORS.get(field.get("z"), default_sequence)
    return MarcField("264", sequence + function, subfields)


@record_rule("264", reads={"4030 4046": IMPRINT, "1100": {"abn": "$c"}, "1108": {"abnop": "$c"}})
def imprint(context: Context) -> Iterator[MarcField]:
    """Yields the 264s of publication, production and other dates.

    Each current publisher has the date. What was never published has it with the place of production.
    """
    date = _date_of_publication(context)
    sequence = "3" if is_serial(context.type) else " "
    publishers = context.fields("4030")
    producers = context.fields("4046")
    for field in publishers:
        yield _agent_264(field, PUBLICATION, sequence, date if _is_current(field) else "")
    is_unpublished = producers and not publishers
    if not is_unpublished and not any(_is_current(field) for field in publishers):
        yield MarcField("264", sequence + PUBLICATION, [("c", date)])
    for field in producers:
        yield _agent_264(field, PRODUCTION, " ", date if is_unpublished else "")
    for field in context.fields("1108"):
        yield from other_dates(field)


def _is_current(publisher: Field) -> bool:
    return publisher.get("z") not in EARLIER_PUBLISHERS


def _date_of_publication(context: Context) -> str:
    """Returns the date as printed, or else the years. A serial or multipart work with no last year is open: `1990-`."""
    if printed := context.value("1100", "n"):
        return printed
    first_year = context.value("1100", "a")
    last_year = context.value("1100", "b")
    is_open = first_year and context.type[1] in "bcd"
    return f"{first_year}-{last_year}" if last_year or is_open else first_year


def agent(function: str, sequence: str = " ") -> Builder:
    """Returns a builder for a publisher, distributor or manufacturer. `sequence` is the default first indicator."""

    @builds("264", reads=IMPRINT)
    def build(field: Field, context: Context) -> list[MarcField]:
        return [_agent_264(field, function, sequence)]

    return build


@record_rule("255", reads={"4026": {"a": "$a"}, "4027": {"a": "$b"}, "4028": {"abcd": "$c"}, "4029": {"a": "$e"}})
def cartographic_data(context: Context) -> Iterator[MarcField]:
    """Yields one 255 with scale, projection, coordinates and equinox."""
    texts_by_code = {
        "a": context.values("4026", "a"),
        "b": context.values("4027", "a"),
        "c": [_coordinates(field) for field in context.fields("4028")],
        "e": context.values("4029", "a"),
    }
    yield MarcField("255", "  ", [(code, join_nonempty(" ; ", *texts)) for code, texts in texts_by_code.items()])


def _coordinates(field: Field) -> str:
    """Returns the edges of a map as `west-east/north-south`."""
    longitudes = join_nonempty("-", field.get("a"), field.get("b"))
    latitudes = join_nonempty("-", field.get("c"), field.get("d"))
    return join_nonempty("/", longitudes, latitudes)


@builds("034", reads="st")
def outline(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 034 with the corners of the area that a map shows."""
    yield MarcField("034", "00", subfields_with_codes(field, "st"))


@record_rule(
    "300",
    reads={"4060": {"a": "$a"}, "4061": {"a": "$b"}, "4062": {"a": "$c"}, "4063": {"a": "$e"}, "4070": {"g": "$a"}},
)
def physical_description(context: Context) -> list[MarcField]:
    """Returns the 300. An article with no extent has its count of pages."""
    extents = context.values("4060", "a") or context.values("4070", "g")
    subfields = [
        *repeat_subfield("a", extents),
        ("b", ", ".join(context.values("4061", "a"))),
        *repeat_subfield("c", context.values("4062", "a")),
        ("e", " + ".join(context.values("4063", "a"))),
    ]
    return [MarcField("300", "  ", subfields)]


def term(tag: str, vocabulary: str, copied: str = "") -> Builder:
    """Returns a builder for a term that is typed, or linked to the GND. The subfields `copied` keep their codes."""

    @builds(tag, reads=LINK_CODES | {"a": "$a", "2": "$2", copied: ""})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "s")
        without_qualifier = heading._replace(name=heading.name[:1])
        ids = authority_ids(heading, context)
        default_source = vocabulary if ids else ""
        subfields = [
            ("a", name_as_text(without_qualifier)),
            *subfields_with_codes(field, copied),
            *ids,
            ("2", field.get("2") or default_source),
        ]
        yield MarcField(tag, "  ", subfields)

    return build


RULES = (
    Rule("4020", "250", subfields={"a": To("a", without_filing_marks), "h": To("b", without_filing_marks)}),
    cartographic_data,
    Rule("4028", outline),
    Rule("4239", "256", subfields={"a": "a"}),
    Rule("4220", "263", subfields={"a": "a"}),
    imprint,
    Coded("4030 4031 4034 4035 4045 4046", "z", SEQUENCE_INDICATORS.get),
    Rule("4035", agent(PUBLICATION, sequence="2")),
    Internal("4035", "the first indicator of 264 says that the publisher is an earlier one", "a"),
    Rule("4031 4034", agent(DISTRIBUTION)),
    Rule("4045", agent(MANUFACTURE)),
    physical_description,
    Rule("1132", term("348", "gnd-music")),
    Rule("4024", numbering),
    Rule("3213", term("380", "gnd")),
    Rule("3214", term("381", "gnd", "uv")),
    Rule("3215", term("382", "gnd", "nepstv")),
    Rule("1133", term("385", "gnd")),
    Coded("1132 1133 3213-3215", "7", is_gnd_number),
    Internal("3213 3215-3217", "says which institution uses the field, and for what", "5C"),
    Internal("4239", "says who added the field", "A"),
)
