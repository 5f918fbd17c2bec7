"""500-591: notes, reproductions, rights and provenance."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.codes.agencies import PRESERVATION_ACTIONS, PROVENANCE_EVENTS
from pica3marc_mappings.k10plus.titles import title_as_text, with_punctuation
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.preservation import preservation_subfields
from pica3marc_mappings.shared.codes.rights import LICENCE_SOURCES
from pica3marc_mappings.shared.rules import THESIS
from pica3marc_mappings.shared.subfields import (
    fields_with_tags,
    format_nonempty,
    has_value,
    repeat_subfield,
    values_with_codes,
    without_repeats,
)
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import name_as_text
from .series_490_8xx import record_numbers, statement_as_printed

PRESERVATION = "3acfhikluxz"
SERIES_OF_THE_REPRODUCTION = expand_tags("4110-4119")
GND_URI = "http://d-nb.info/gnd/…"
ACCESS_CODES = {"a": "a", "g": "e", "f": "f", "z": "g", "b": "q", "u": "u", "2": "2"}
"""The subfields of 4985, with their codes in 506."""


@builds("505", reads={"adf": "$t", "h": "$r", "glp": "$g", "iru": "$a"})
def contents(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 505: with title and responsibility apart if the field has a title, and else as one text."""
    unstructured = without_filing_marks(join_nonempty(" ", *values_with_codes(field, "iru")))
    if title := with_punctuation(field, "adf"):
        details = join_nonempty(", ", *values_with_codes(field, "glp"))
        responsibility = with_punctuation(field, "h")
        yield MarcField("505", "80", [("g", unstructured), ("t", title), ("r", responsibility), ("g", details)])
    else:
        details = join_nonempty(", ", *values_with_codes(field, "hglp"))
        yield MarcField("505", "8 ", [("a", join_nonempty(" / ", unstructured, details))])


@builds("506", reads={code: f"${marc_code}" for code, marc_code in ACCESS_CODES.items()})
def access_status(field: Field, context: Context) -> Iterator[MarcField]:
    is_open = field.get("a").lower() == "open access" or field.get("f").startswith("Unrestricted")
    subfields = [(marc_code, field.get(code)) for code, marc_code in ACCESS_CODES.items()]
    yield MarcField("506", "0 " if is_open else "  ", subfields)


@record_rule(
    "530 533",
    reads={
        "4022": {"a": "533 $a"},
        "4048": {"p": "533 $b", "n": "533 $c"},
        "1109": {"abn": "533 $d $7"},
        "4068": {"a": "533 $e"},
        "4110-4119": {"ahlpm": "533 $f"},
        "4237": {"a": "533 $n; 530 $a"},
    },
)
def reproduction(context: Context) -> list[MarcField]:
    """Returns one 533 with all that the record says about a reproduction.

    A note with nothing else is on another form that is available, and gives a 530.
    """
    first_year = context.value("1109", "a")
    last_year = context.value("1109", "b")
    subfields = [
        ("a", " ; ".join(context.values("4022", "a"))),
        *(("b", without_filing_marks(place)) for place in context.values("4048", "p")),
        *(("c", without_filing_marks(name)) for name in context.values("4048", "n")),
        ("d", context.value("1109", "n") or join_nonempty("-", first_year, last_year)),
        ("e", " ; ".join(context.values("4068", "a"))),
    ]
    for series in fields_with_tags(context, SERIES_OF_THE_REPRODUCTION):
        subfields.append(("f", join_nonempty(" ; ", *(text for _, text in statement_as_printed(series)))))
    notes = context.values("4237", "a")
    if not has_value(subfields):
        return [MarcField("530", "  ", [("a", note)]) for note in notes]
    subfields += repeat_subfield("n", notes)
    subfields.append(("7", _coded_reproduction(first_year, last_year)))
    return [MarcField("533", "  ", subfields)]


def _coded_reproduction(first_year: str, last_year: str) -> str:
    """Returns 533 `$7`, of which only the years are filled in, or the empty string if they do not fit."""
    if not (first_year and first_year.isascii() and last_year.isascii()):
        return ""
    years = first_year[:4].ljust(4, "|") + last_year[:4].ljust(4, "|")
    return f"|{years}||||||"


@builds("776", reads={"97": "$w", "8a": "$t", "l": "$g"})
def series_of_the_reproduction(field: Field, context: Context) -> Iterator[MarcField]:
    series = context.target(field) if field.link else None
    if series is None:
        series = context.record.with_fields([])
    title = title_as_text(series) or without_filing_marks(field.get("a"))
    yield MarcField("776", "1 ", [("t", title), ("g", field.get("l")), *record_numbers(field, series, context)])


@builds("540", reads={"b": "$q", "a": "$a", "98r": "$b", "g": "$c $2", "c": "$f", "z": "$g", "u": "$u", "v": "$3"})
def rights(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 540. A legal basis that is a known vocabulary goes to `$2`, and any other to `$c`."""
    vocabulary = LICENCE_SOURCES.get(field.get("g").lower(), "")
    holder = name_as_text(context.heading(field)) if field.link else ""
    subfields = [
        ("3", field.get("v")),
        ("q", field.get("b")),
        ("a", field.get("a")),
        ("b", join_nonempty(" ; ", holder, field.get("r"))),
        ("c", "" if vocabulary else field.get("g")),
        ("f", field.get("c")),
        ("g", field.get("z")),
        ("2", vocabulary),
        ("u", field.get("u")),
    ]
    yield MarcField("540", "  ", subfields)


def history_of_a_copy(tag: str) -> Builder:
    """Returns a builder for a former owner (561) or a binding (563) of one library's copy."""

    @builds(tag, reads={"5": "$5", "23": "$3", "Sa98bcdk": "$a", "u6": "$u"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        item_number = format_nonempty("Exemplarsatz-ID: …", field.get("2"))
        shelf_mark = format_nonempty("Signatur: …", field.get("3"))
        provenance_mark = field.get("6")
        if field.get("C", "GND") == "GND":
            provenance_mark = format_nonempty(GND_URI, provenance_mark)
        subfields = [
            ("5", field.get("5")),
            ("3", join_nonempty(", ", item_number, shelf_mark)),
            ("a", _history_as_text(field, context)),
            ("u", provenance_mark),
            ("u", field.get("u")),
        ]
        yield MarcField(tag, "  ", subfields)

    return build


def _history_as_text(field: Field, context: Context) -> str:
    """Returns the event, the name, its URI and the details: `Vorbesitz: Name ; http://… ; Stempel`."""
    heading = context.heading(field) if field.link else Heading()
    names = without_repeats([name_as_text(heading), field.get("a")])
    event = PROVENANCE_EVENTS.get(field.get("S"), field.get("S"))
    event_and_names = join_nonempty(": ", event, join_nonempty(" ; ", *names))
    uri = format_nonempty(GND_URI, heading.gnd)
    return join_nonempty(" ; ", event_and_names, uri, *values_with_codes(field, "bcdk"))


@builds("583", reads={PRESERVATION + "5": ""})
def preservation(field: Field, context: Context) -> Iterator[MarcField]:
    subfields = preservation_subfields(field, PRESERVATION, PRESERVATION_ACTIONS)
    yield MarcField("583", "1 ", [*subfields, ("5", field.get("5"))])


NOTE = {"a": To("a", join=" ")}
OWNER: dict[str, str | To] = {"c": "a", "d": To("a", join=" / "), "a": "3", "b": "g"}

RULES = (
    Rule("4201 037I 4214 4216 4217 4229", "500", subfields=NOTE),
    Rule("4205", "500", subfields=dict.fromkeys("alp", To("a", join=", "))),
    Rule("4204", "502", subfields={code: To(to, without_filing_marks) for code, to in THESIS.items()}),
    Rule("4222 046Q", contents),
    Rule("4072", "505", "8 ", subfields=dict.fromkeys("ay", To("a", join=": "))),
    Rule("4985", access_status),
    Rule("2277", "510", "4 ", subfields={"0": "a", "p": To("a", form="(…)", join=" ")}),
    Rule("4202", "518", subfields=NOTE),
    Rule("4207 4208", "520", subfields=NOTE),
    Rule("4206", "521", subfields=NOTE),
    reproduction,
    Rule("4120-4129", series_of_the_reproduction),
    Internal("4120-4129", "sorts the volumes of the reproduction's series", "Xx"),
    Rule("1100", "534", subfields={"r": "c"}),
    Rule("4065", "535", "1 ", subfields=OWNER),
    Rule("4066", "535", "2 ", subfields=OWNER),
    Rule("4251", "538", subfields=NOTE),
    Rule("4980", rights),
    Coded("4980", "g"),
    Rule("4221", "546", subfields=NOTE),
    Rule("9100", history_of_a_copy("561")),
    Rule("4278", history_of_a_copy("563")),
    Coded("9100 4278", "S", PROVENANCE_EVENTS.get),
    Internal(
        "9100 4278 4980",
        "the note names the linked person or body, and needs none of its numbers",
        "97C",
        parts=[ExpansionPart.FORMER_IDN],
    ),
    Rule("4233", preservation),
    Coded("4233", "a", PRESERVATION_ACTIONS.get),
    Rule("4701", "591", subfields=NOTE),
    Internal("4201 4204 4217 4233", "says who added the field", "A"),
    # Manuscripts and personal papers
    Rule("4270", "500", subfields={"a": To("a", form="Incipit: …")}),
    Rule("4271", "500", subfields={"a": To("a", form="Einheitsincipit: …")}),
    Rule("4272", "500", subfields={"a": To("a", form="Explicit: …")}),
    Rule("4275", "340", subfields={"a": "a"}),
    Rule("4275", "563", subfields={"b": "a"}),
    Rule("4275", "500", subfields=dict.fromkeys("cd", To("a", join=" ; "))),
    Rule("4275", "583", subfields={"e": "a"}),
    Rule("4276", "581", subfields=dict.fromkeys("abc", To("a", join=" ; "))),
    Rule("4277", "561", subfields={"p": To("a", join=" ; ")}),
    Rule("4277", "562", subfields={"m": "a", "e": "b", "s": "b"}),
)
