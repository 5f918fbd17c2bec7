"""250-385: edition, imprint, physical description and numbering."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...filing import marked
from ...headings import one_line
from ...rules import Builder, Context, Internal, MarcField, Rule, To, builds, gathers
from ...syntax import Subfield
from ..record_types import is_dependent, is_serial
from ..titles import date_of_publication, joined
from .common import authority_ids

if TYPE_CHECKING:
    from pica3marc.model import Field

IMPRINT = {"p": "$a", "n": "$b", "h": "$3", "z": "first indicator"}
SEQUENCE = {"e": " ", "f": "2", "s": "3"}
RUN_START = {"f": "u", "d": "a", "e": "b", "j": "i", "c": "j", "b": "k", "g": "z"}
RUN_END = {"n": "a", "o": "b", "k": "i", "m": "j", "l": "k", "q": "z"}


def _places_and_names(field: Field) -> list[Subfield]:
    places = [("a" if code == "p" else "b", marked(value)) for code, value in field.subfields if code in "pn"]
    return [("3", field.get("h")), *places]


@gathers("264", reads={"4030": IMPRINT, "1100": {"abn": "$c"}})
def publication(context: Context) -> Iterator[MarcField]:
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
    current.append(("c", date_of_publication(context.first("1100"), context.type)))
    yield MarcField("264", "31" if ongoing else " 1", current)
    yield from earlier


def agent(function: str, sequence: str = " ") -> Builder:
    """A producer (0), publisher (1), distributor (2) or manufacturer (3)."""

    @builds("264", reads=IMPRINT)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        yield MarcField("264", SEQUENCE.get(field.get("z"), sequence) + function, _places_and_names(field))

    return build


@builds("264", reads="abnop")
def other_dates(field: Field, context: Context) -> Iterator[MarcField]:
    stated = [(function, date) for code, function in ("o2", "p3", "n4") if (date := field.get(code))]
    for function, date in stated or [("4", joined("-", field.get("a"), field.get("b")))]:
        yield MarcField("264", f" {function}", [("c", date)])


@gathers("259", reads={"4020 4021": "g"})
def edition_sort_key(context: Context) -> Iterator[MarcField]:
    yield MarcField("259", "  ", [("a", joined(" ", context.value("4020", "g"), context.value("4021", "g")))])


@builds("263", reads="a")
def expected_date(field: Field, context: Context) -> Iterator[MarcField]:
    year, _, rest = field.get("a").partition(".")
    yield MarcField("263", "  ", [("a", f"{context.value('1100', 'a')[:2] or '20'}{year}{rest[:2]}")])


@gathers("300", reads={"4060": {"a": "$a"}, "4061": {"a": "$b"}, "4062": {"a": "$c"}, "4063": {"a": "$e"}})
def physical_description(context: Context) -> list[MarcField]:
    subfields = [("a", context.value("4060", "a")), ("b", context.value("4061", "a"))]
    subfields += [("c", field.get("a")) for field in context.fields("4062")]
    subfields.append(("e", context.value("4063", "a")))
    return [MarcField("300", "  ", subfields)]


def rda_type(tag: str, vocabulary: str) -> Builder:
    @builds(tag, reads="ab23")
    def build(field: Field, context: Context) -> list[MarcField]:
        subfields = [
            ("a", field.get("a")),
            ("b", field.get("b")),
            ("2", field.get("2") or vocabulary),
            ("3", field.get("3")),
        ]
        return [MarcField(tag, "  ", subfields)]

    return build


@builds("363", reads="".join(RUN_START) + "".join(RUN_END) + "06")
def numbering_runs(field: Field, context: Context) -> list[MarcField]:
    """One 363 for the start of each run and one for its end, tied by `$8`."""
    groups: dict[tuple[int, int], list[Subfield]] = {}
    run = 1
    for code, value in field.subfields:
        if code == "0":
            run += 1
        elif code in RUN_START:
            groups.setdefault((run, 0), []).append((RUN_START[code], value))
        elif code in RUN_END:
            groups.setdefault((run, 1), []).append((RUN_END[code], value))
    still_running = max(groups, default=None) if field.values("6") else None
    return [
        MarcField("363", f"{end}{(run, end) == still_running:d}", [("8", f"{run}.{end + 1}\\x"), *subfields])
        for (run, end), subfields in sorted(groups.items())
    ]


@gathers("366", reads={"0500": "0"})
def never_published(context: Context) -> list[MarcField]:
    if context.type[2] == "q" and is_serial(context.type):
        return [MarcField("366", "  ", [("c", "AB"), ("2", "onixas")])]
    return []


def term(tag: str, vocabulary: str = "gnd") -> Builder:
    """Terms that are typed, or one that is linked to the GND."""

    @builds(tag, reads="98a2")
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        if field.link:
            heading = context.heading(field, "s")
            subfields = [
                *authority_ids(heading, context),
                ("a", one_line(heading)),
                ("2", field.get("2") or vocabulary),
            ]
        else:
            subfields = [pair for pair in field.subfields if pair[0] in "a2"]
        yield MarcField(tag, "  ", subfields)

    return build


RULES = (
    Rule("4020 4021", "250", subfields={"a": To("a", marked), "c": To("b", form="/ …")}),
    Rule("4023", "251", subfields={"a": "a", "u": "0", "b": "2"}),
    Rule("4026", "255", subfields={"a": "a", "c": To("a", join=" / ")}),
    Rule("4060", "256", subfields={"b": "a"}),
    edition_sort_key,
    Rule("4208", expected_date),
    publication,
    Rule("4046", agent("0")),
    Rule("4035", agent("1", sequence="2")),
    Rule("4034", agent("2")),
    Rule("4045", agent("3")),
    Rule("1108", other_dates),
    physical_description,
    Rule("0501", rda_type("336", "rdacontent")),
    Rule("0502", rda_type("337", "rdamedia")),
    Rule("0503", rda_type("338", "rdacarrier")),
    Rule("1130", term("340", "gnd-carrier")),
    Rule("1132", term("348", "gnd-music")),
    Rule("4025", "362", "0 ", subfields={"a": "a"}),
    Rule("4024", numbering_runs),
    Rule("2006 2010", "365", subfields={"f": "b"}),
    never_published,
    Rule("3213", term("380")),
    Rule("3214", term("381")),
    Rule("3215", term("382")),
    Rule("3216", "383", subfields={code: code for code in "abcde2"}),
    Rule("3217", "384", "0 ", subfields={"a": "a"}),
    Rule("3217", "384", "1 ", subfields={"b": "a"}),
    Rule("1133", term("385")),
    Internal("4030 4035 4045 4048 4049", "supplier number and reminder flag of the acquisitions department", "5m"),
    Internal("4030 4034 4035 4045 4048 4049", "links to DNB's own list of publishers", "9"),
    Internal("0501-0503", "groups the three types for display", "X"),
    Internal("4022", "sorts editions in the cataloguing system", "g"),
)
