"""The leader, the control fields 001-008, and the kind of record in 951."""

from pica3marc_mappings.k10plus.codes import materials
from pica3marc_mappings.k10plus.record_types import is_serial
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.shared.codes.countries import marc_country
from pica3marc_mappings.shared.codes.materials import FREQUENCIES
from pica3marc_mappings.shared.fixed_fields import (
    LANGUAGE,
    coded_dates,
    day_of_creation,
    leader_and_control_fields,
    material_positions,
    with_status_of_serial,
)
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Superseded, record_rule

from .material_00x import K10plusMaterialCodes, material_fields


@record_rule(
    "LDR 001 003 005 006 007 008 951",
    reads={
        "0100": {"0": "001"},
        "0200": {"0": "008/00-05"},
        "0210": {"0": "LDR/05; 005", "t": "005"},
        "0240": {"0": "LDR/05"},
        "0500": {"0": "LDR/06-07,19; 006; 007; 008/06-14,18-34; 951 $a"},
        "1100": {"a": "008/06-10", "br": "008/06,11-14"},
        "1101 1105": {"0": "007"},
        "1800": {"a": "006; 008/18"},
    },
    also_reads={
        "0501": {"b": "LDR/06; 006; 007; 008/18-34"},
        "0503": {"b": "007"},
        "1131": {"8a": "008/21,24-27,29"},
        "1140": {"a": "LDR/06; 007; 008/18-34"},
        "1500": {"a": "008/35-37"},
        "1700": {"a": "008/15-17"},
        "4204": {"ad": "008/24-27"},
    },
    always=True,
)
def fixed_fields(context: Context) -> list[MarcField]:
    """Returns the leader, the control fields and, in the native profile, 951."""
    material = material_fields(_material_codes(context))
    field_008 = _field_008(context, material_positions(material, context))
    fields = leader_and_control_fields(context, _status(context), material, field_008)
    if context.is_native:
        fields.append(MarcField("951", "  ", [("a", _kind_of_record(context))]))
    return fields


def _material_codes(context: Context) -> K10plusMaterialCodes:
    return K10plusMaterialCodes(
        form=context.type[0],
        level=context.type[1],
        content_types=context.values("0501", "b"),
        carrier_type=context.value("0503", "b"),
        publication_kinds=context.values("1140", "a"),
        genres=_genres(context),
        electronic=context.values("1101", "0"),
        microform=context.values("1105", "0"),
        frequencies=context.values("1800", "a"),
    )


def _genres(context: Context) -> tuple[str, ...]:
    """Returns the terms for the nature of the content. A thesis note counts as the term for a thesis."""
    genres = []
    for field in context.fields("1131"):
        if name := context.heading(field, "s").name:
            _, term = name[0]
            genres.append(term)
    if context.has("4204"):
        genres.append(materials.THESIS)
    return tuple(genres)


def _status(context: Context) -> str:
    """Returns leader/05: `d` for deleted, `c` if the record was changed on a later day, or else `n` for new."""
    if context.has("0240"):
        return "d"
    created = stamp_date(context.value("0200", "0"))
    changed = stamp_date(context.value("0210", "0"))
    return "c" if changed and changed != created else "n"


def _field_008(context: Context, positions_18_34: str) -> str:
    country = marc_country(context.value("1700", "a"))
    language = context.value("1500", "a")
    if not LANGUAGE.fullmatch(language):
        language = "und"
    return f"{day_of_creation(context)}{_dates(context)}{country:3}{positions_18_34}{language} c"


def _dates(context: Context) -> str:
    """Returns 008/06-14. A multipart work that goes on has no date yet."""
    dates = coded_dates(context.first("1100"), is_serial=is_serial(context.type))
    dates = with_status_of_serial(dates, context).lower().replace("x", "u")
    is_open_multipart_work = context.type[1] == "c" and dates.startswith("s")
    first_year = dates[1:5]
    return f"n{first_year}uuuu" if is_open_multipart_work else dates


def _kind_of_record(context: Context) -> str:
    """Returns the code for 951, such as `BO` for a book."""
    level = context.type[1]
    if level == "f" and context.has("4180") and not context.has("4160"):
        level = "v"  # A dependent part with a series but no multipart work is a volume of a serial.
    return materials.KINDS_OF_RECORD.get(level, "BO")


RULES = (
    fixed_fields,
    Coded("0100 0200 0210 0500 1101 1105", "0"),
    Coded("0240", "0", stamp_date),
    Internal("0240", "the leader says that the record is deleted, and 005 when it last changed", "t"),
    Superseded("1100", "the years are in 008, and the date as printed in 264", "cd"),
    Coded("1800", "a", FREQUENCIES.get, when=lambda context: is_serial(context.type)),
    Internal("1800", "only the 008 of a serial has a place for it", when=lambda context: not is_serial(context.type)),
)
