"""What DNB's book museum records of letters, manuscripts and objects: 046, 500, 655, 7XX and 751."""

import re
from collections.abc import Iterator

from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.headings import PERSONS, Heading, one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.description import span_of_years
from pica3marc_mappings.shared.subfields import equal_to
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Rule, Superseded, builds, record_rule

from .common import authority_ids, gnd_source
from .names_1xx_7xx import access_point, role_code

FEATURES = "5590-5599"
GENRE = "Objektgattung"
PLACE_OF_ORIGIN = "Entstehungsort"
KIND_OF_OBJECT = "obja"

# Such as TB-papier, a2-druck and werkmanu. A German term starts with a capital, and has one after its hyphen: CD-ROM.
_MUSEUM_CODE = re.compile(r"(?:[A-Z][A-Za-z]-|[a-z]?\d-|[a-z]-)?[a-z]+")
_DATE = re.compile(r"(?:(?:(?P<day>\d\d)\.)?(?P<month>\d\d)\.)?(?P<year>\d{4})", re.ASCII)


def is_museum_code(term: str) -> bool:
    """Returns whether a term is one of the museum's own codes, and not a German word."""
    return bool(_MUSEUM_CODE.fullmatch(term))


def date_of_origin(field: Field) -> str:
    """Returns the date in a 1110: as shown, or else in its sortable form, or else as years."""
    return field.get("s") or field.get("r") or span_of_years(field)


def _iso_dates(text: str) -> list[str]:
    """Returns one date in ISO form, or the two of a span: `22.08.1883` gives `1883-08-22`. Other text gives none."""
    dates = []
    for part in text.split("-"):
        date = _DATE.fullmatch(part.strip())
        if not date:
            return []
        known_units = [unit for unit in date.group("year", "month", "day") if unit and unit != "00"]
        dates.append("-".join(known_units))
    return dates if len(dates) <= 2 else []


@builds("046", reads={"rab": "$k $l"})
def coded_date_of_origin(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 046 with the first date in `$k`, and the end of a span in `$l`."""
    if dates := _iso_dates(field.get("r") or span_of_years(field)):
        yield MarcField("046", "  ", [*zip("kl", dates, strict=False), ("2", "edtf")])


@builds("246 655", reads="aB")
def name_of_object(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a genre (655) for a name that tells the kind of object, and a variant title (246) for any other."""
    name = [("a", with_non_sort_marks(field.get("a")))]
    if field.get("B") == KIND_OF_OBJECT:
        yield MarcField("655", " 4", name)
    else:
        yield MarcField("246", "33", name)


@record_rule(
    "500 655 700 710 711 751", reads={FEATURES: {"b98": "655 700 710 711 751", "a": "655 751 $a", "p": "500 $a"}}
)
def design_features(context: Context) -> Iterator[MarcField]:
    """Yields an access point for each feature, and a note for its remark.

    A label holds for the following fields with the same tag, up to the next label.
    """
    for tag in expand_tags(FEATURES):
        label = ""
        for field in context.fields(tag):
            label = field.get("b") or label
            if not (field.link or field.get("a")):
                continue
            heading = context.heading(field, "g" if label == PLACE_OF_ORIGIN else "s")
            yield _feature(heading, label, context)
            if remark := field.get("p"):
                note = join_nonempty(": ", label, f"{one_line(heading)} ({remark})")
                yield MarcField("500", "  ", [("a", note)])


def _feature(heading: Heading, label: str, context: Context) -> MarcField:
    """Returns a 7XX for a person, body or conference, a 751 for a place, and a 655 for anything else."""
    if heading.kind in (*PERSONS, "b", "f"):
        return access_point("7", heading, context, (role_code(heading), label))
    ids = authority_ids(heading, context)
    term = ("a", one_line(heading))
    if heading.kind == "g":
        relator = "prp" if label == PLACE_OF_ORIGIN else ""
        return MarcField("751", "  ", [*ids, term, ("e", label), ("4", relator), gnd_source(ids)])
    aspect = "" if label == GENRE else label
    return MarcField("655", " 7" if ids else " 4", [("3", aspect), *ids, term, gnd_source(ids)])


RULES = (
    Rule("1110", coded_date_of_origin),
    Coded("1110", "r", _iso_dates),
    Superseded("1110", "the field gives the date more exactly", "ab", beside="r"),
    Superseded("1110", "the date is shown as written, and this form of it does not fit 046", "r"),
    Internal("1110", "says whether the date is a year or a span, which the date shows", "4"),
    Rule("4019", name_of_object),
    Coded("4019", "B", equal_to(KIND_OF_OBJECT)),
    design_features,
    Coded(FEATURES, "b", equal_to(GENRE)),
    Internal("1130-1132", "the museum's own codes, which DNB does not export", "a", values=is_museum_code),
)
