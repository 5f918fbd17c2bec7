"""500-591: notes, reproductions, rights and provenance."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.codes.agencies import PRESERVATION_ACTIONS, TRACES
from pica3marc_mappings.k10plus.titles import title_as_text, with_punctuation
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.rights import LICENCE_SOURCES
from pica3marc_mappings.shared.rules import THESIS
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, To, builds, record_rule

from .common import plain_line
from .series_490_8xx import as_printed, record_numbers

PRESERVATION = "3acfhikluxz"
SERIES_OF_THE_REPRODUCTION = expand_tags("4110-4119")
GND_ADDRESS = "http://d-nb.info/gnd/"


@builds("505", reads={"adf": "$t", "h": "$r", "glp": "$g", "iru": "$a"})
def contents(field: Field, context: Context) -> Iterator[MarcField]:
    unstructured = without_filing_marks(
        join_nonempty(" ", *[value for code, value in field.subfields if code in "iru"])
    )
    if title := with_punctuation(field, "adf"):
        details = join_nonempty(", ", *[value for code, value in field.subfields if code in "glp"])
        responsibility = with_punctuation(field, "h")
        yield MarcField("505", "80", [("g", unstructured), ("t", title), ("r", responsibility), ("g", details)])
    else:
        details = join_nonempty(", ", *[value for code, value in field.subfields if code in "hglp"])
        yield MarcField("505", "8 ", [("a", join_nonempty(" / ", unstructured, details))])


@builds("506", reads={"a": "$a", "g": "$e", "f": "$f", "z": "$g", "b": "$q", "u": "$u", "2": "$2"})
def access_status(field: Field, context: Context) -> Iterator[MarcField]:
    codes = {"a": "a", "g": "e", "f": "f", "z": "g", "b": "q", "u": "u", "2": "2"}
    is_open = field.get("a").lower() == "open access" or field.get("f").startswith("Unrestricted")
    yield MarcField("506", "0 " if is_open else "  ", [(to, field.get(code)) for code, to in codes.items()])


@record_rule(
    "530 533",
    reads={
        "4022": {"a": "533 $a"},
        "4048": {"p": "533 $b", "n": "533 $c"},
        "1109": {"abn": "533 $d $7"},
        "4068": {"a": "533 $e"},
        "4110-4119": {"ahlpm": "533 $f"},
        "4237": {"a": "533 $n"},
    },
)
def reproduction(context: Context) -> Iterator[MarcField]:
    """A note with nothing else is on another form that is available."""
    first, last = context.value("1109", "a"), context.value("1109", "b")
    series = (field for tag in SERIES_OF_THE_REPRODUCTION for field in context.fields(tag))
    subfields: list[Subfield] = [
        ("a", " ; ".join(context.values("4022", "a"))),
        *(("b", without_filing_marks(place)) for place in context.values("4048", "p")),
        *(("c", without_filing_marks(name)) for name in context.values("4048", "n")),
        ("d", context.value("1109", "n") or join_nonempty("-", first, last)),
        ("e", " ; ".join(context.values("4068", "a"))),
        *(("f", join_nonempty(" ; ", *(text for _, text in as_printed(field)))) for field in series),
    ]
    notes = context.values("4237", "a")
    if not any(value for _, value in subfields):
        yield from (MarcField("530", "  ", [("a", note)]) for note in notes)
        return
    coded = f"|{first:|<4.4}{last:|<4.4}||||||" if first.isascii() and last.isascii() and first else ""
    yield MarcField("533", "  ", [*subfields, *(("n", note) for note in notes), ("7", coded)])


@builds("776", reads={"97": "$w", "8a": "$t", "l": "$g"})
def series_of_the_reproduction(field: Field, context: Context) -> Iterator[MarcField]:
    series = (context.target(field) if field.link else None) or context.record.with_fields([])
    title = title_as_text(series) or without_filing_marks(field.get("a"))
    yield MarcField("776", "1 ", [("t", title), ("g", field.get("l")), *record_numbers(field, series, context)])


@builds("540", reads={"b": "$q", "a": "$a", "98r": "$b", "g": "$c $2", "c": "$f", "z": "$g", "u": "$u", "v": "$3"})
def rights(field: Field, context: Context) -> Iterator[MarcField]:
    source = LICENCE_SOURCES.get(field.get("g").lower(), "")
    holder = plain_line(context.heading(field)) if field.link else ""
    subfields = [
        ("3", field.get("v")),
        ("q", field.get("b")),
        ("a", field.get("a")),
        ("b", join_nonempty(" ; ", holder, field.get("r"))),
        ("c", "" if source else field.get("g")),
        ("f", field.get("c")),
        ("g", field.get("z")),
        ("2", source),
        ("u", field.get("u")),
    ]
    yield MarcField("540", "  ", subfields)


def trace_in_a_copy(tag: str) -> Builder:
    """A former owner (561) or a binding (563)."""

    @builds(tag, reads={"5": "$5", "23": "$3", "Sa8bcdk": "$a", "u6": "$u"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        number, shelf_mark = field.get("2"), field.get("3")
        heading = context.heading(field) if field.link else None
        names = dict.fromkeys((plain_line(heading) if heading else "", field.get("a")))
        who = join_nonempty(": ", TRACES.get(field.get("S"), field.get("S")), join_nonempty(" ; ", *names))
        details = [value for code, value in field.subfields if code in "bcdk"]
        mark = field.get("6")
        subfields = [
            ("5", field.get("5")),
            (
                "3",
                join_nonempty(", ", number and f"Exemplarsatz-ID: {number}", shelf_mark and f"Signatur: {shelf_mark}"),
            ),
            ("a", join_nonempty(" ; ", who, GND_ADDRESS + heading.gnd if heading and heading.gnd else "", *details)),
            ("u", GND_ADDRESS + mark if mark and field.get("C", "GND") == "GND" else mark),
            ("u", field.get("u")),
        ]
        yield MarcField(tag, "  ", subfields)

    return build


@builds("583", reads={PRESERVATION + "5": ""})
def preservation(field: Field, context: Context) -> Iterator[MarcField]:
    action = PRESERVATION_ACTIONS.get(field.get("a"), "")
    subfields = [(code, action if code == "a" and action else value) for code, value in field if code in PRESERVATION]
    yield MarcField("583", "1 ", [*subfields, ("2", action and "pdager"), ("5", field.get("5"))])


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
    Rule("9100", trace_in_a_copy("561")),
    Rule("4278", trace_in_a_copy("563")),
    Coded("9100 4278", "S", TRACES.get),
    Internal("9100 4278 4980", "the note names the linked person or body, and needs none of its numbers", "97C"),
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
