"""500-591: notes."""

from collections.abc import Iterator

from pica3marc_mappings.dnb.codes.agencies import ARCHIVING, PLANNED_PRESERVATION
from pica3marc_mappings.dnb.codes.rights import OPEN_ACCESS
from pica3marc_mappings.dnb.directory.notes_42xx_47xx import PRESERVATION_DETAILS
from pica3marc_mappings.dnb.record_types import is_zdb
from pica3marc_mappings.dnb.titles import date_of_publication
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.preservation import PRESERVATION_ACTIONS, preservation_subfields
from pica3marc_mappings.shared.codes.rights import LICENCE_SOURCES
from pica3marc_mappings.shared.rules import THESIS
from pica3marc_mappings.shared.subfields import fields_with_tags, format_nonempty, has_value, recode, repeat_subfield
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Coded, Context, MarcField, Rule, To, builds, record_rule

from .common import in_zdb, music, not_music
from .numbers_01x_09x import is_film_rating
from .series_490_8xx import SECONDARY_SERIES, statement_as_printed, statement_from_link

# Field 1106 says in its second place how complete the contents are, in its third the performers.
COMPLETENESS_OF_CONTENTS = {"1": "0", "3": "0", "2": "2", "4": "2"}
PERFORMERS_LEAD_INS = {"1": "Interpr.: ", "2": "Interpr. u.a.: "}
PRESERVATION = codes_of(*PRESERVATION_DETAILS)
SECONDARY_NUMBERS = {"2015": "ISBN", "2016": "ISBN (falsch)", "2017": "ISSN", "2018": "ISSN (falsch)"}


@builds("500", reads="a")
def general_note(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 500, with a lead-in if 1106 says that the note names performers."""
    if note := field.get("a"):
        lead_in = PERFORMERS_LEAD_INS.get(context.value("1106", "a")[2:3], "")
        yield MarcField("500", "  ", [("a", lead_in + note)])


@record_rule("502", reads={"4204": {code: f"${to}" for code, to in THESIS.items()}, "2215": {"0": "$o"}})
def thesis(context: Context) -> list[MarcField]:
    """Returns a 502 for each thesis note. The number of the thesis joins the first, or stands alone."""
    notes = [recode(note, THESIS, without_filing_marks) for note in context.fields("4204")] or [[]]
    notes[0].append(("o", context.value("2215", "0")))
    return [MarcField("502", "  ", subfields) for subfields in notes]


@builds("505", reads="ab")
def musical_contents(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 505 of music, without the asterisks that mark the words to index."""
    text = join_nonempty(" ", field.get("a"), field.get("b")).replace("*", "")
    completeness = COMPLETENESS_OF_CONTENTS.get(context.value("1106", "a")[1:2], "8")
    yield MarcField("505", f"{completeness} ", [("a", without_filing_marks(text))])


@builds("505", reads="ath")
def contents(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 505 with the contents as one text, or as titles with their statements of responsibility."""
    subfields = recode(field, {"a": "a", "t": "t", "h": "r"}, without_filing_marks)
    yield MarcField("505", "8 " if field.get("a") else "80", subfields)


@builds("530", reads="ab")
def secondary_edition_note(field: Field, context: Context) -> Iterator[MarcField]:
    lead_in = field.get("a")
    separator = " " if lead_in.endswith(":") else ": "
    yield MarcField("530", "  ", [("a", join_nonempty(separator, lead_in, field.get("b")))])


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
    """Yields one 533 with all that the record says about a secondary edition, such as a microform."""
    subfields: list[Subfield] = []
    for agent in fields_with_tags(context, ("4048", "4049")):
        subfields.append(("b", without_filing_marks(" ; ".join(agent.values("p"))) or "[s.l.]"))
        subfields.append(("c", without_filing_marks(agent.get("n")) or "[s.n.]"))
    dates = context.fields("1109")
    subfields.append(("d", ", ".join(date_of_publication(date, context.type) for date in dates)))
    subfields.append(("e", context.value("4068", "a")))
    for series in _secondary_series(context):
        subfields.append(("f", join_nonempty(" ; ", *(value for _, value in series))))
    subfields += repeat_subfield("n", _secondary_numbers(context))
    for edition in context.fields("4022"):
        subfields.append(("n", join_nonempty(" / ", edition.get("a"), edition.get("c"))))
    if dates:
        subfields.append(("7", _coded_reproduction(dates[0], context)))
    yield MarcField("533", "  ", subfields)


def _secondary_series(context: Context) -> Iterator[list[Subfield]]:
    """Yields title and numbering of each series of the secondary edition: as printed, or else as linked."""
    for link_tag, printed_tag in SECONDARY_SERIES.items():
        if printed := context.first(printed_tag):
            yield statement_as_printed(printed)
        elif link := context.first(link_tag):
            target = context.target(link) if link.link else None
            yield statement_from_link(link, target)
    yield from map(statement_as_printed, context.fields("4119"))


def _secondary_numbers(context: Context) -> Iterator[str]:
    """Yields each ISBN and ISSN of the secondary edition as text: `ISBN 3-89131-000-5 (comment) price`."""
    for tag, label in SECONDARY_NUMBERS.items():
        for field in context.fields(tag):
            number = format_nonempty(f"{label} …", field.get("0"))
            comment = format_nonempty("(…)", field.get("c"))
            yield join_nonempty(" ", number, comment, field.get("f"))


def _coded_reproduction(dates: Field, context: Context) -> str:
    """Returns 533 `$7`, which starts with the type of date and two years as 008 does."""
    first_year = dates.get("a")[:4].ljust(4, "u")
    last_year = dates.get("b")[:4].ljust(4, "u")
    if not is_zdb(context.type):
        type_of_date = "s"
    elif last_year == "uuuu":
        type_of_date = "c"
    else:
        type_of_date = "d"
    return f"{type_of_date}{first_year}{last_year}||||||"


@builds("583", reads={"0": "$a", PRESERVATION: ""})
def preservation(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 583 of an archiving status or of a measure of preservation."""
    # In old data $a is the conservators' own code, which is no matter for the public.
    is_only_own_code = field.get("a")[:1].isdigit() and len(field.subfields) == 1
    if status := field.get("0"):
        action = join_nonempty(" : ", ARCHIVING.get(status, status), field.get("h"))
        yield MarcField("583", "1 ", [("a", action), ("i", "LZA"), ("x", field.get("a"))])
    elif is_only_own_code:
        yield MarcField("583", "1 ", [("x", field.get("a"))])
    else:
        yield MarcField("583", "1 ", preservation_subfields(field, PRESERVATION, PRESERVATION_ACTIONS))


@builds("540", reads={"a": "$a", "r": "$b", "g": "$c $2", "c": "$f", "u": "$u"})
def licence(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 540. A legal basis that is a known vocabulary goes to `$2`, and any other to `$c`."""
    vocabulary = LICENCE_SOURCES.get(field.get("g").lower(), "")
    subfields = [
        ("a", field.get("a")),
        ("b", field.get("r")),
        ("c", "" if vocabulary else field.get("g")),
        ("f", field.get("c")),
        ("u", field.get("u")),
    ]
    if has_value(subfields):
        yield MarcField("540", "  ", [*subfields, ("2", vocabulary)])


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
    Rule("4207 046E/01", "516", "8 ", subfields=NOTE),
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
