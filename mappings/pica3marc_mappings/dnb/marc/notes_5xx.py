"""500-591: notes."""

from collections.abc import Iterator

from pica3marc_mappings.dnb.codes.agencies import ARCHIVING, PLANNED_PRESERVATION, PRESERVATION_ACTIONS
from pica3marc_mappings.dnb.codes.rights import LICENCE_SOURCES, OPEN_ACCESS
from pica3marc_mappings.dnb.directory.notes_42xx_47xx import PRESERVATION_DETAILS
from pica3marc_mappings.dnb.record_types import is_zdb
from pica3marc_mappings.dnb.titles import date_of_publication
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.rules import THESIS
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Coded, Context, MarcField, Rule, To, builds, record_rule

from .common import in_zdb, music, not_music
from .numbers_01x_09x import is_film_rating
from .series_490_8xx import SECONDARY_SERIES, as_linked, as_printed

# Field 1106 says in its second place how complete the contents are, in its third the performers.
CONTENTS = {"1": "0", "3": "0", "2": "2", "4": "2"}
PERFORMERS = {"1": "Interpr.: ", "2": "Interpr. u.a.: "}
PRESERVATION = codes_of(*PRESERVATION_DETAILS)
SECONDARY_NUMBERS = {"2015": "ISBN", "2016": "ISBN (falsch)", "2017": "ISSN", "2018": "ISSN (falsch)"}


@builds("500", reads="a")
def general_note(field: Field, context: Context) -> list[MarcField]:
    note = field.get("a")
    return [MarcField("500", "  ", [("a", PERFORMERS.get(context.value("1106", "a")[2:3], "") + note)])] if note else []


@record_rule("502", reads={"4204": {code: f"${to}" for code, to in THESIS.items()}, "2215": {"0": "$o"}})
def thesis(context: Context) -> Iterator[MarcField]:
    """The number belongs to the first note."""
    number = [("o", context.value("2215", "0"))]
    for note in context.fields("4204"):
        yield MarcField(
            "502",
            "  ",
            [*((THESIS[code], without_filing_marks(value)) for code, value in note if code in THESIS), *number],
        )
        number = []
    yield MarcField("502", "  ", number)


@builds("505", reads="ab")
def musical_contents(field: Field, context: Context) -> Iterator[MarcField]:
    contents = without_filing_marks(join_nonempty(" ", field.get("a"), field.get("b")).replace("*", ""))
    yield MarcField("505", CONTENTS.get(context.value("1106", "a")[1:2], "8") + " ", [("a", contents)])


@builds("505", reads="ath")
def contents(field: Field, context: Context) -> Iterator[MarcField]:
    subfields = [
        ("r" if code == "h" else code, without_filing_marks(value)) for code, value in field.subfields if code in "ath"
    ]
    yield MarcField("505", "8 " if field.get("a") else "80", subfields)


@builds("530", reads="ab")
def secondary_edition_note(field: Field, context: Context) -> Iterator[MarcField]:
    lead_in = field.get("a")
    yield MarcField(
        "530", "  ", [("a", join_nonempty(" " if lead_in.endswith(":") else ": ", lead_in, field.get("b")))]
    )


@record_rule(
    "533",
    reads={
        "4048 4049": "pn",
        "1109": "abn",
        "4068": "a",
        "4110-4112 4119": "abl",
        "4120-4122": "98al",
        "2015-2018": "0cf",
        "4022": "ac",
    },
)
def reproduction(context: Context) -> Iterator[MarcField]:
    subfields: list[Subfield] = []
    for agent in (*context.fields("4048"), *context.fields("4049")):
        subfields += (
            ("b", without_filing_marks(" ; ".join(agent.values("p"))) or "[s.l.]"),
            ("c", without_filing_marks(agent.get("n")) or "[s.n.]"),
        )
    dates = context.fields("1109")
    subfields.append(("d", ", ".join(date_of_publication(date, context.type) for date in dates)))
    subfields.append(("e", context.value("4068", "a")))
    subfields += (("f", join_nonempty(" ; ", *(value for _, value in series))) for series in _secondary_series(context))
    for tag, label in SECONDARY_NUMBERS.items():
        for field in context.fields(tag):
            number, comment = field.get("0"), field.get("c")
            subfields.append(
                ("n", join_nonempty(" ", number and f"{label} {number}", comment and f"({comment})", field.get("f")))
            )
    subfields += (("n", join_nonempty(" / ", field.get("a"), field.get("c"))) for field in context.fields("4022"))
    if dates:
        first, last = (dates[0].get(code)[:4].ljust(4, "u") for code in "ab")
        status = ("c" if last == "uuuu" else "d") if is_zdb(context.type) else "s"
        subfields.append(("7", f"{status}{first}{last}||||||"))
    yield MarcField("533", "  ", subfields)


def _secondary_series(context: Context) -> Iterator[list[Subfield]]:
    for link_tag, printed_tag in SECONDARY_SERIES.items():
        if printed := context.first(printed_tag):
            yield as_printed(printed)
        elif link := context.first(link_tag):
            yield as_linked(link, context.target(link) if link.link else None)
    yield from map(as_printed, context.fields("4119"))


@builds("583", reads={"0": "$a", PRESERVATION: ""})
def preservation(field: Field, context: Context) -> Iterator[MarcField]:
    # In old data $a is the conservators' own code, which is no matter for the public.
    if status := field.get("0"):
        action = join_nonempty(" : ", ARCHIVING.get(status, status), field.get("h"))
        yield MarcField("583", "1 ", [("a", action), ("i", "LZA"), ("x", field.get("a"))])
    elif field.get("a")[:1].isdigit() and len(field.subfields) == 1:
        yield MarcField("583", "1 ", [("x", field.get("a"))])
    else:
        action = PRESERVATION_ACTIONS.get(field.get("a"), "")
        subfields = [
            (code, action if code == "a" and action else value) for code, value in field if code in PRESERVATION
        ]
        yield MarcField("583", "1 ", [*subfields, ("2", action and "pdager")])


@builds("540", reads={"a": "$a", "r": "$b", "g": "$c $2", "c": "$f", "u": "$u"})
def licence(field: Field, context: Context) -> Iterator[MarcField]:
    source = LICENCE_SOURCES.get(field.get("g").lower(), "")
    terms = [("a", field.get("a")), ("b", field.get("r")), ("c", "" if source else field.get("g"))]
    terms += ("f", field.get("c")), ("u", field.get("u"))
    if any(value for _, value in terms):
        yield MarcField("540", "  ", [*terms, ("2", source)])


@builds("506", reads="o")
def open_access(field: Field, context: Context) -> Iterator[MarcField]:
    if access := OPEN_ACCESS.get(field.get("o")):
        subfields = [("a", access.wording), ("f", access.term), ("u", access.uri), ("2", "star")]
        yield MarcField("506", f"{access.indicator} ", subfields)


NOTE = {"a": "a"}
PLAIN_NOTE = {"a": To("a", without_filing_marks)}
OWNER: dict[str, str | To] = {"b": "c", "c": "a", "d": To("a", join=" / "), "a": "g", "h": "3"}

RULES = (
    Rule("4201", general_note),
    Rule("4214 4217-4220", "500", subfields=NOTE),
    Rule("4216", "500", subfields=NOTE, when=lambda context: not is_film_rating(context)),
    Rule("4221", "500", subfields=NOTE, when=music),
    Rule("4226", "501", subfields=NOTE),
    thesis,
    Rule("4200", musical_contents, when=music),
    Rule("4222", contents),
    Rule("2035", "510", "4 ", subfields={"b": "a", "0": "c"}),
    Rule("4224", "515", subfields=PLAIN_NOTE),
    Rule("4207", "516", "8 ", subfields=NOTE),
    Rule("4202", "518", subfields=NOTE, when=music),
    Rule("4705", "520", subfields=NOTE),
    Rule("4206", "521", "8 ", subfields={"a": "a", "b": "a", "c": "a"}),
    Rule("4237", secondary_edition_note),
    reproduction,
    Rule("4065", "535", "1 ", subfields=OWNER),
    Rule("4066", "535", "2 ", subfields=OWNER),
    Rule("4251", "538", subfields=dict.fromkeys("acde", To("a", join=" "))),
    Rule("4713", licence),
    Coded("4713", "g"),
    Rule("4713", open_access),
    Coded("4713", "o"),
    Rule("4221", "546", subfields=NOTE, when=not_music),
    Rule("4215", "550", subfields=NOTE),
    Rule("4227", "561", subfields=NOTE),
    Rule("4233", preservation),
    Coded("4233", "0a"),
    Rule("4067", "583", "1 ", prepend={"a": "Verfilmungsurheber"}, subfields={"p": "j", "n": "h"}),
    Rule(
        "4260",
        "583",
        "1 ",
        subfields={"S": To("a", lambda code: PLANNED_PRESERVATION.get(code, code)), "a": "h", "f": "c"},
        append={"i": "BSM"},
    ),
    Rule("4701", "591", subfields=NOTE, when=in_zdb),
)
