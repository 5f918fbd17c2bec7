"""What DNB's book museum records of letters, manuscripts and objects: 046, 500, 655, 7XX and 751."""

import re
from collections.abc import Iterator

from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.headings import PERSONS, Heading, one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Rule, Superseded, builds, record_rule

from .common import authority_ids
from .names_1xx_7xx import access_point

FEATURES = "5590-5599"
GENRE, PLACE_OF_ORIGIN = "Objektgattung", "Entstehungsort"
KIND_OF_OBJECT = "obja"

# Such as TB-papier, a2-druck and werkmanu. A German term starts with a capital, and has one after its hyphen: CD-ROM.
is_museum_code = re.compile(r"(?:[A-Z][A-Za-z]-|[a-z]?\d-|[a-z]-)?[a-z]+").fullmatch
_DATE = re.compile(r"(?:(?:(\d\d)\.)?(\d\d)\.)?(\d{4})", re.ASCII)


def date_of_origin(field: Field) -> str:
    return field.get("s") or field.get("r") or join_nonempty("-", field.get("a"), field.get("b"))


def _iso_dates(text: str) -> list[str]:
    """`22.08.1883` gives `1883-08-22`, and a span gives two dates. Anything else gives none."""
    dates = [_DATE.fullmatch(part.strip()) for part in text.split("-")]
    if len(dates) > 2 or not all(dates):
        return []
    return [join_nonempty("-", *(part for part in reversed(date.groups()) if part != "00")) for date in dates if date]


@builds("046", reads={"rab": "$k $l"})
def coded_date_of_origin(field: Field, context: Context) -> Iterator[MarcField]:
    if dates := _iso_dates(field.get("r") or join_nonempty("-", field.get("a"), field.get("b"))):
        yield MarcField("046", "  ", [*zip("kl", dates, strict=False), ("2", "edtf")])


@builds("246 655", reads="aB")
def name_of_object(field: Field, context: Context) -> Iterator[MarcField]:
    name = [("a", with_non_sort_marks(field.get("a")))]
    yield MarcField("655", " 4", name) if field.get("B") == KIND_OF_OBJECT else MarcField("246", "33", name)


@record_rule("500 655 700 710 711 751", reads={FEATURES: "b98ap"})
def design_features(context: Context) -> Iterator[MarcField]:
    """A field that holds only a label names what the next ones with its tag are."""
    for tag in expand_tags(FEATURES):
        label = ""
        for field in context.fields(tag):
            label = field.get("b") or label
            if field.link or field.get("a"):
                heading = context.heading(field, "g" if label == PLACE_OF_ORIGIN else "s")
                yield _feature(heading, label, context)
                if remark := field.get("p"):
                    yield MarcField("500", "  ", [("a", join_nonempty(": ", label, f"{one_line(heading)} ({remark})"))])


def _feature(heading: Heading, label: str, context: Context) -> MarcField:
    if heading.kind in (*PERSONS, "b", "f"):
        return access_point("7", heading, context, ("j" if heading.kind == "f" else "e", label))
    ids = authority_ids(heading, context)
    term, source = ("a", one_line(heading)), ("2", "gnd" if ids else "")
    if heading.kind == "g":
        return MarcField(
            "751", "  ", [*ids, term, ("e", label), ("4", "prp" if label == PLACE_OF_ORIGIN else ""), source]
        )
    return MarcField("655", " 7" if ids else " 4", [("3", "" if label == GENRE else label), *ids, term, source])


RULES = (
    Rule("1110", coded_date_of_origin),
    Coded("1110", "r", _iso_dates),
    Superseded("1110", "the field gives the date more exactly", "ab", beside="r"),
    Superseded("1110", "the date is shown as written, and this form of it does not fit 046", "r"),
    Internal("1110", "says whether the date is a year or a span, which the date shows", "4"),
    Rule("4019", name_of_object),
    Coded("4019", "B", KIND_OF_OBJECT.__eq__),
    design_features,
    Coded(FEATURES, "b", GENRE.__eq__),
    Internal("1130-1132", "the museum's own codes, which DNB does not export", "a", values=is_museum_code),
)
