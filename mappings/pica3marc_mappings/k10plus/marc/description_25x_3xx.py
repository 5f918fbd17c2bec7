"""250-385: edition, imprint, physical description and numbering."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.record_types import is_serial
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.description import numbering_runs, other_dates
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

from .common import LINK_CODES, authority_ids, plain_line

IMPRINT = {"p": "$a", "n": "$b", "h": "$3 $c", "d": "$c", "z": "first indicator"}
SEQUENCE = {"e": " ", "f": "2", "s": "3"}
EARLIER = ("e", "f")


def _agent(field: Field, function: str, sequence: str, date: str = "") -> MarcField:
    """`$c` has the date of the whole if one is given, and `$3` then the time of this agent. Else `$c` has that time."""
    names = [
        ("a" if code == "p" else "b", without_filing_marks(value)) for code, value in field.subfields if code in "pn"
    ]
    period, date = field.get("h"), field.get("d") or date
    subfields = [("3", period if date not in ("", period) else ""), *names, ("c", date or period)]
    return MarcField("264", SEQUENCE.get(field.get("z"), sequence) + function, subfields)


@record_rule("264", reads={"4030 4046": IMPRINT, "1100": {"abn": "$c"}, "1108": {"abnop": "$c"}})
def imprint(context: Context) -> Iterator[MarcField]:
    """Each current publisher has the date. What was never published has it with the place of production."""
    date, sequence = _date(context), "3" if is_serial(context.type) else " "
    publishers, producers = context.fields("4030"), context.fields("4046")
    current = [field for field in publishers if field.get("z") not in EARLIER]
    for field in publishers:
        yield _agent(field, "1", sequence, "" if field.get("z") in EARLIER else date)
    if not current and (publishers or not producers):
        yield MarcField("264", f"{sequence}1", [("c", date)])
    for field in producers:
        yield _agent(field, "0", " ", "" if publishers else date)
    for field in context.fields("1108"):
        yield from other_dates(field)


def _date(context: Context) -> str:
    """A serial or multipart work with no last year is still open: `1990-`."""
    if printed := context.value("1100", "n"):
        return printed
    first, last = context.value("1100", "a"), context.value("1100", "b")
    return f"{first}-{last}" if last or (first and context.type[1] in "bcd") else first


def agent(function: str, sequence: str = " ") -> Builder:
    """A publisher (1), distributor (2) or manufacturer (3)."""
    return builds("264", reads=IMPRINT)(lambda field, context: [_agent(field, function, sequence)])


@record_rule("255", reads={"4026": {"a": "$a"}, "4027": {"a": "$b"}, "4028": {"abcd": "$c"}, "4029": {"a": "$e"}})
def cartographic_data(context: Context) -> Iterator[MarcField]:
    coordinates = [
        join_nonempty(
            "/", join_nonempty("-", field.get("a"), field.get("b")), join_nonempty("-", field.get("c"), field.get("d"))
        )
        for field in context.fields("4028")
    ]
    areas = {
        "a": context.values("4026", "a"),
        "b": context.values("4027", "a"),
        "c": coordinates,
        "e": context.values("4029", "a"),
    }
    yield MarcField("255", "  ", [(code, join_nonempty(" ; ", *texts)) for code, texts in areas.items()])


@builds("034", reads="st")
def outline(field: Field, context: Context) -> Iterator[MarcField]:
    yield MarcField("034", "00", [pair for pair in field.subfields if pair[0] in "st"])


@record_rule(
    "300",
    reads={"4060": {"a": "$a"}, "4061": {"a": "$b"}, "4062": {"a": "$c"}, "4063": {"a": "$e"}, "4070": {"g": "$a"}},
)
def physical_description(context: Context) -> list[MarcField]:
    extents = context.values("4060", "a") or context.values("4070", "g")
    subfields: list[Subfield] = [("a", extent) for extent in extents]
    subfields.append(("b", ", ".join(context.values("4061", "a"))))
    subfields += [("c", size) for size in context.values("4062", "a")]
    subfields.append(("e", " + ".join(context.values("4063", "a"))))
    return [MarcField("300", "  ", subfields)]


def term(tag: str, vocabulary: str, copied: str = "") -> Builder:
    """A term that is typed, or linked to the GND. The subfields `copied` keep their codes."""

    @builds(tag, reads=LINK_CODES | {"a": "$a", "2": "$2", copied: ""})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "s")
        ids = authority_ids(heading, context)
        details = [pair for pair in field.subfields if pair[0] in copied]
        source = ("2", field.get("2") or (vocabulary if ids else ""))
        yield MarcField(tag, "  ", [("a", plain_line(heading._replace(name=heading.name[:1]))), *details, *ids, source])

    return build


RULES = (
    Rule("4020", "250", subfields={"a": To("a", without_filing_marks), "h": To("b", without_filing_marks)}),
    cartographic_data,
    Rule("4028", outline),
    Rule("4239", "256", subfields={"a": "a"}),
    Rule("4220", "263", subfields={"a": "a"}),
    imprint,
    Coded("4030 4031 4034 4035 4045 4046", "z", SEQUENCE.get),
    Superseded("1108", "the date as printed stands in 264", "ab", beside="nop"),
    Rule("4035", agent("1", sequence="2")),
    Internal("4035", "the first indicator of 264 says that the publisher is an earlier one", "a"),
    Rule("4031 4034", agent("2")),
    Rule("4045", agent("3")),
    physical_description,
    Rule("1132", term("348", "gnd-music")),
    Rule("4024", numbering_runs(tied=False)),
    Rule("3213", term("380", "gnd")),
    Rule("3214", term("381", "gnd", "uv")),
    Rule("3215", term("382", "gnd", "nepstv")),
    Rule("1133", term("385", "gnd")),
    Coded("1132 1133 3213-3215", "7", lambda number: number.startswith("gnd/")),
    Internal("3213 3215-3217", "says which institution uses the field, and for what", "5C"),
    Internal("4239", "says who added the field", "A"),
)
