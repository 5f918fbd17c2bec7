"""250-385: edition, imprint, physical description and numbering."""

import re
from collections.abc import Iterator

from pica3marc_mappings.dnb.directory.description_40xx import MEASURES
from pica3marc_mappings.dnb.record_types import is_article, is_dependent, is_serial
from pica3marc_mappings.dnb.titles import date_of_publication, extent
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.description import (
    DISTRIBUTION,
    EARLIER_PUBLISHERS,
    MANUFACTURE,
    PLACE_AND_NAME,
    PRODUCTION,
    PUBLICATION,
    SEQUENCE_INDICATORS,
    numbering_runs,
    other_dates,
)
from pica3marc_mappings.shared.subfields import recode, repeat_subfield
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import (
    Builder,
    Coded,
    Context,
    Internal,
    MarcField,
    Rule,
    Superseded,
    To,
    builds,
    record_rule,
)

from .common import authority_ids
from .museum_objects import date_of_origin, is_museum_code

TERMS = "1132 1133 3213-3215"
IMPRINT = {"p": "$a", "n": "$b", "h": "$3", "z": "first indicator"}
# "1:13:00", and "80 min", "80 Min." or "10'". Either may close a bracket that the extent has opened.
_CLOCK_TIME = re.compile(r"(\d\d?):([0-5]\d):([0-5]\d)\)?", re.ASCII)
_MINUTES = re.compile(r"(\d{1,3}) ?(?:'|[Mm]in\.?)\)?", re.ASCII)


def _places_and_names(field: Field) -> list[Subfield]:
    """Returns the subfields of a 264 for one imprint field: its period, places and names."""
    return [("3", field.get("h")), *recode(field, PLACE_AND_NAME, with_non_sort_marks)]


@record_rule(
    "264", reads={"4030 4046": IMPRINT, "1100": {"abn": "$c"}, "1108": {"abnop": "$c"}, "1110": {"srab": "$c"}}
)
def imprint(context: Context) -> Iterator[MarcField]:
    """Yields the 264s of publication, production and other dates.

    What was never published has only a place and date of production, and an article has its host's imprint.
    """
    for field in context.fields("1108"):
        yield from other_dates(field)
    date = date_of_publication(context.first("1100"), context.type)
    has_publisher = context.has("4030")
    has_producer = context.has("4046") or context.has("1110")
    is_unpublished = has_producer and not has_publisher
    has_host = context.has("4070") or is_article(context.type)
    if has_publisher or not (is_unpublished or has_host):
        yield from _publication(date, context)
    if has_producer:
        yield from _production(date if is_unpublished else "", context)


def _production(default_date: str, context: Context) -> list[MarcField]:
    """Returns a 264 for each producer. The first has the dates of origin."""
    fields = [_agent_264(field, PRODUCTION) for field in context.fields("4046")]
    if not fields:
        fields.append(MarcField("264", f" {PRODUCTION}", []))
    dates = [date_of_origin(field) for field in context.fields("1110")]
    fields[0].subfields.append(("c", join_nonempty(", ", *dates) or default_date))
    return fields


def _publication(date: str, context: Context) -> list[MarcField]:
    """Returns one 264 for the current publishers and the date, and one for each earlier publisher."""
    is_ongoing = is_serial(context.type) or is_dependent(context.type) or "lo" in context.codes
    current: list[Subfield] = []
    earlier = []
    for field in context.fields("4030"):
        sequence = field.get("z")
        if sequence in EARLIER_PUBLISHERS or (current and field.get("h")):
            earlier.append(_agent_264(field, PUBLICATION, default_sequence="2"))
        else:
            current += _places_and_names(field)
            is_ongoing = is_ongoing or sequence == "s"
    indicators = "31" if is_ongoing else " 1"
    return [MarcField("264", indicators, [*current, ("c", date)]), *earlier]


def _agent_264(field: Field, function: str, default_sequence: str = " ") -> MarcField:
    sequence = SEQUENCE_INDICATORS.get(field.get("z"), default_sequence)
    return MarcField("264", sequence + function, _places_and_names(field))


def agent(function: str, sequence: str = " ") -> Builder:
    """Returns a builder for a publisher, distributor or manufacturer. `sequence` is the default first indicator."""

    @builds("264", reads=IMPRINT)
    def build(field: Field, context: Context) -> list[MarcField]:
        return [_agent_264(field, function, sequence)]

    return build


@record_rule("259", reads={"4020 4021": "g"})
def edition_sort_key(context: Context) -> Iterator[MarcField]:
    """Yields one 259 with the sort keys of the edition and the reprint."""
    sort_key = join_nonempty(" ", context.value("4020", "g"), context.value("4021", "g"))
    yield MarcField("259", "  ", [("a", sort_key)])


@builds("263", reads="a")
def expected_date(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 263: `24.05.31` gives `202405`. The century is that of 1100."""
    year, _, month_and_day = field.get("a").partition(".")
    month = month_and_day[:2]
    century = _century_of(field, context) if len(year) == 2 else ""
    yield MarcField("263", "  ", [("a", f"{century}{year}{month}")])


def _century_of(expected: Field, context: Context) -> str:
    """Returns the first two digits of the year of publication, or else those that are assumed."""
    century = context.value("1100", "a")[:2]
    if century in ("19", "20"):
        return century
    return "20" if context.assume(assumptions.CENTURY, expected, expected.get("a")) else "--"


@record_rule(
    "300 306",
    reads={
        "4060": {"ac": "300 $a", "d": "300 $a; 306 $a"},
        "4061": {"a": "300 $b"},
        "4062": {"a": "300 $c"},
        "4063": {"a": "300 $e"},
    },
)
def physical_description(context: Context) -> list[MarcField]:
    """Returns the 300, and the playing time in 306."""
    dimensions = [("c", field.get("a")) for field in context.fields("4062")]
    subfields = [
        ("a", extent(context.first("4060"))),
        ("b", context.value("4061", "a")),
        *dimensions,
        ("e", context.value("4063", "a")),
    ]
    fields = [MarcField("300", "  ", subfields)]
    if duration := context.value("4060", "d"):
        fields.append(MarcField("306", "  ", [("a", _playing_time(duration))]))
    return fields


def _playing_time(duration: str) -> str:
    """Returns a duration such as `00:13:00`, `80 min` or `10'` as `hhmmss`. Any other form gives the empty string."""
    if clock_time := _CLOCK_TIME.fullmatch(duration):
        return "".join(clock_time.groups()).zfill(6)
    if in_minutes := _MINUTES.fullmatch(duration):
        hours, minutes = divmod(int(in_minutes[1]), 60)
        return f"{hours:02}{minutes:02}00"
    return ""


@record_rule("366", reads={"0500": "0"})
def never_published(context: Context) -> list[MarcField]:
    """Returns a 366 for a serial whose status says that it never appeared."""
    if context.type[2] == "q" and is_serial(context.type):
        return [MarcField("366", "  ", [("c", "AB"), ("2", "onixas")])]
    return []


def term(tag: str, vocabulary: str = "gnd") -> Builder:
    """Returns a builder for terms that are typed, or for one that is linked to the GND."""

    @builds(tag, reads={"9": "$0", "8a": "$a", "2": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        if field.link:
            heading = context.heading(field, "s")
            without_qualifier = heading._replace(name=heading.name[:1])
            subfields = [
                *authority_ids(heading, context),
                ("a", one_line(without_qualifier)),
                ("2", field.get("2") or vocabulary),
            ]
            yield MarcField(tag, "  ", subfields)
        terms = field.values("a")
        if tag == "348":
            terms = [text for text in terms if not is_museum_code(text)]
        if terms:
            yield MarcField(tag, "  ", [*repeat_subfield("a", terms), ("2", field.get("2"))])

    return build


RULES = (
    Rule("4020 4021", "250", subfields={"a": To("a", with_non_sort_marks), "c": To("b", form="/ …")}),
    Rule("4023", "251", subfields={"a": "a", "u": "0", "b": "2"}),
    Rule("4026", "255", subfields={"a": "a", "c": To("a", join=" / ")}),
    Rule("4060", "256", subfields={"b": "a"}),
    edition_sort_key,
    Rule("4208", expected_date),
    Coded("4208", "a"),
    imprint,
    Coded("4030 4034 4035 4045 4046", "z", SEQUENCE_INDICATORS.get),
    Superseded(
        "1100",
        "the date of origin is in 264",
        "n",
        when=lambda context: context.has("1110") and not context.has("4030"),
    ),
    Rule("4035", agent(PUBLICATION, sequence="2")),
    Rule("4034", agent(DISTRIBUTION)),
    Rule("4045", agent(MANUFACTURE)),
    physical_description,
    Superseded("4062", "the text of the field gives the same measures", codes_of(*MEASURES), beside="a"),
    Rule("1132", term("348", "gnd-music")),
    Rule("4024", numbering_runs(with_field_links=True)),
    Rule("2006 2010", "365", subfields={"f": "b"}),
    never_published,
    Rule("3213", term("380")),
    Rule("3214", term("381")),
    Rule("3215", term("382")),
    Rule("1133", term("385")),
    Internal(
        TERMS,
        "the term is written without its qualifier, as in DNB's export",
        parts=(ExpansionPart.QUALIFIER, ExpansionPart.HEADING_TYPE),
    ),
    Internal("4030 4035 4045 4048 4049", "supplier number and reminder flag of the acquisitions department", "5m"),
    Internal("4030 4034 4035 4045 4048 4049", "links to DNB's own list of publishers", "9"),
    Internal("4022", "sorts editions in the cataloguing system", "g"),
)
