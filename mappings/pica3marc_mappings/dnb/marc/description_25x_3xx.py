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
from pica3marc_mappings.shared.description import numbering_runs, other_dates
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
SEQUENCE = {"e": " ", "f": "2", "s": "3"}
_CLOCK_TIME = re.compile(r"(\d\d?):([0-5]\d):([0-5]\d)\)?", re.ASCII)
_MINUTES = re.compile(r"(\d{1,3}) ?(?:'|[Mm]in\.?)\)?", re.ASCII)


def _places_and_names(field: Field) -> list[Subfield]:
    places = [
        ("a" if code == "p" else "b", with_non_sort_marks(value)) for code, value in field.subfields if code in "pn"
    ]
    return [("3", field.get("h")), *places]


@record_rule(
    "264", reads={"4030 4046": IMPRINT, "1100": {"abn": "$c"}, "1108": {"abnop": "$c"}, "1110": {"srab": "$c"}}
)
def imprint(context: Context) -> Iterator[MarcField]:
    """What was never published has only a place and date of production, and an article has its host's imprint."""
    for field in context.fields("1108"):
        yield from other_dates(field)
    date = date_of_publication(context.first("1100"), context.type)
    is_unpublished = not context.has("4030") and (context.has("4046") or context.has("1110"))
    if context.has("4030") or not (is_unpublished or context.has("4070") or is_article(context.type)):
        yield from _publication(date, context)
    yield from _production(date if is_unpublished else "", context)


def _production(date: str, context: Context) -> Iterator[MarcField]:
    first, *others = [_agent(field, "0") for field in context.fields("4046")] or [MarcField("264", " 0", [])]
    dates = [date_of_origin(field) for field in context.fields("1110")]
    first.subfields.append(("c", join_nonempty(", ", *dates) or date))
    yield first
    yield from others


def _publication(date: str, context: Context) -> Iterator[MarcField]:
    """One 264 for the current publishers and the date, and one for each earlier publisher."""
    ongoing = is_serial(context.type) or is_dependent(context.type) or "lo" in context.codes
    current: list[Subfield] = []
    earlier = []
    for field in context.fields("4030"):
        sequence = field.get("z")
        if sequence in ("e", "f") or (current and field.get("h")):
            earlier.append(MarcField("264", f"{SEQUENCE.get(sequence, '2')}1", _places_and_names(field)))
        else:
            current += _places_and_names(field)
            ongoing = ongoing or sequence == "s"
    current.append(("c", date))
    yield MarcField("264", "31" if ongoing else " 1", current)
    yield from earlier


def _agent(field: Field, function: str, sequence: str = " ") -> MarcField:
    return MarcField("264", SEQUENCE.get(field.get("z"), sequence) + function, _places_and_names(field))


def agent(function: str, sequence: str = " ") -> Builder:
    """A publisher (1), distributor (2) or manufacturer (3)."""
    return builds("264", reads=IMPRINT)(lambda field, context: [_agent(field, function, sequence)])


@record_rule("259", reads={"4020 4021": "g"})
def edition_sort_key(context: Context) -> Iterator[MarcField]:
    yield MarcField("259", "  ", [("a", join_nonempty(" ", context.value("4020", "g"), context.value("4021", "g")))])


@builds("263", reads="a")
def expected_date(field: Field, context: Context) -> Iterator[MarcField]:
    year, _, rest = field.get("a").partition(".")
    yield MarcField("263", "  ", [("a", f"{context.value('1100', 'a')[:2] or '20'}{year}{rest[:2]}")])


@record_rule(
    "300 306",
    reads={"4060": {"acd": "300 $a"}, "4061": {"a": "300 $b"}, "4062": {"a": "300 $c"}, "4063": {"a": "300 $e"}},
)
def physical_description(context: Context) -> list[MarcField]:
    size = context.first("4060")
    subfields = [("a", extent(size)), ("b", context.value("4061", "a"))]
    subfields += [("c", field.get("a")) for field in context.fields("4062")]
    subfields.append(("e", context.value("4063", "a")))
    return [
        MarcField("300", "  ", subfields),
        MarcField("306", "  ", [("a", _playing_time(size.get("d") if size else ""))]),
    ]


def _playing_time(duration: str) -> str:
    """As hhmmss, from `00:13:00`, `80 min` or `10'`."""
    if clock := _CLOCK_TIME.fullmatch(duration):
        return "".join(clock.groups()).zfill(6)
    if minutes := _MINUTES.fullmatch(duration):
        return "{:02}{:02}00".format(*divmod(int(minutes[1]), 60))
    return ""


@record_rule("366", reads={"0500": "0"})
def never_published(context: Context) -> list[MarcField]:
    if context.type[2] == "q" and is_serial(context.type):
        return [MarcField("366", "  ", [("c", "AB"), ("2", "onixas")])]
    return []


def term(tag: str, vocabulary: str = "gnd") -> Builder:
    """Terms that are typed, or one that is linked to the GND."""

    @builds(tag, reads={"9": "$0", "8a": "$a", "2": "$2"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        if field.link:
            heading = context.heading(field, "s")
            subfields = [
                *authority_ids(heading, context),
                ("a", one_line(heading._replace(name=heading.name[:1]))),
                ("2", field.get("2") or vocabulary),
            ]
            yield MarcField(tag, "  ", subfields)
        if terms := [("a", text) for text in field.values("a") if tag != "348" or not is_museum_code(text)]:
            yield MarcField(tag, "  ", [*terms, ("2", field.get("2"))])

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
    Coded("4030 4034 4035 4045 4046", "z", SEQUENCE.get),
    Superseded(
        "1100",
        "the date of origin stands in 264",
        "n",
        when=lambda context: context.has("1110") and not context.has("4030"),
    ),
    Superseded("1108", "the date as printed stands in 264", "ab", beside="nop"),
    Rule("4035", agent("1", sequence="2")),
    Rule("4034", agent("2")),
    Rule("4045", agent("3")),
    physical_description,
    Superseded("4062", "the text of the field gives the same measures", codes_of(*MEASURES), beside="a"),
    Rule("1132", term("348", "gnd-music")),
    Rule("4024", numbering_runs(tied=True)),
    Rule("2006 2010", "365", subfields={"f": "b"}),
    never_published,
    Rule("3213", term("380")),
    Rule("3214", term("381")),
    Rule("3215", term("382")),
    Rule("1133", term("385")),
    Internal(
        TERMS,
        "the term stands without its qualifier, as in DNB's export",
        parts=(ExpansionPart.QUALIFIER, ExpansionPart.HEADING_TYPE),
    ),
    Internal("4030 4035 4045 4048 4049", "supplier number and reminder flag of the acquisitions department", "5m"),
    Internal("4030 4034 4035 4045 4048 4049", "links to DNB's own list of publishers", "9"),
    Internal("4022", "sorts editions in the cataloguing system", "g"),
)
