"""The leader and the control fields 001-008."""

from pica3marc_mappings.dnb.record_types import DELETION_CODES, is_serial, is_zdb
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.codes.countries import UNKNOWN, marc_country
from pica3marc_mappings.shared.codes.materials import FREQUENCIES
from pica3marc_mappings.shared.fixed_fields import (
    LANGUAGE,
    YEAR,
    coded_dates,
    day_of_creation,
    leader_and_control_fields,
    material_positions,
    with_status_of_serial,
)
from pica3marc_mappings.tables.rules import Coded, Context, MarcField, Superseded, record_rule

from .material_00x_33x import DnbMaterialCodes, material_fields

_INTEGRATING_RESOURCE = "i"
_ASSUMED_TYPES = {"336": assumptions.CONTENT_TYPE, "337": assumptions.MEDIA_TYPE, "338": assumptions.CARRIER_TYPE}


def default_language(context: Context) -> str:
    """Returns the language to assume without a 1500, which DNB leaves out where a book is in German."""
    has_default = context.type[1] in "afF" and not is_zdb(context.type)
    return "ger" if has_default and context.assume(assumptions.LANGUAGE) else ""


def default_country(context: Context) -> str:
    """Returns the country to assume without a 1700, or the empty string."""
    return "XA-DE" if _has_default_country(context.type) and context.assume(assumptions.COUNTRY) else ""


def _has_default_country(type_: str) -> bool:
    return not is_zdb(type_) and type_[1] != "s"


@record_rule(
    "LDR 001 003 005 006 007 008 336 337 338",
    reads={
        "0100": {"0": "001"},
        "0200": {"0": "008/00-05"},
        "0210": {"0t": "005"},
        "0500": {"0": "LDR/06-08,17,19; 007; 008/06-37,39; 336 337 338"},
        "0599": {"b": "LDR/05"},
        "0600": {"a": "LDR/06-07,17; 007; 008/18-34,38; 336 337 338"},
        "1100": {"a": "008/06-10", "br": "008/06,11-14"},
        "1101": {"a": "007; 338"},
        "1105": {"a": "007; 008/23; 338"},
        "1140": {"0": "LDR/07; 008/21,25-27,29"},
        "1800": {"a": "006; 008/18"},
    },
    also_reads={
        "0501": {"b": "LDR/06; 007; 008/18-34"},
        "1500": {"a": "008/35-37"},
        "1700": {"a": "008/15-17"},
        "2100 2105": {"0": "LDR/05"},
        "3040": {"9a": "008/30"},
    },
    always=True,
)
def fixed_fields(context: Context) -> list[MarcField]:
    """Returns the leader, the control fields, and those of 336-338 that the record does not state."""
    material = material_fields(_material_codes(context))
    level = material.leader_06_19[1]
    field_008 = _field_008(context, level, material_positions(material, context))
    fields = leader_and_control_fields(context, _status(context), material, field_008)
    return [field for field in fields if _may_be_written(field, context)]


def _may_be_written(field: MarcField, context: Context) -> bool:
    """Returns whether a field is no assumption, or one that is allowed."""
    assumption = _ASSUMED_TYPES.get(field.tag)
    return assumption is None or context.assume(assumption, value=field.get("b"))


def _material_codes(context: Context) -> DnbMaterialCodes:
    return DnbMaterialCodes(
        type=context.type,
        codes=context.codes,
        content_type=context.value("0501", "b"),
        electronic=context.values("1101", "a"),
        microform=context.values("1105", "a"),
        serial_kinds=context.values("1140", "0"),
        frequencies=context.values("1800", "a"),
        is_festschrift=context.has("3040"),
        states_content_type=context.has("0501"),
        states_media_type=context.has("0502"),
        states_carrier_type=context.has("0503"),
    )


def _status(context: Context) -> str:
    """Returns leader/05: `d` for deleted, `p` for a title that was announced and has appeared, or else `n` for new."""
    if not DELETION_CODES.isdisjoint(context.values("0599", "b")):
        return "d"
    return "p" if context.has("2100") and context.has("2105") else "n"


def _field_008(context: Context, level: str, positions_18_34: str) -> str:
    dates = _dates(context)
    if level == _INTEGRATING_RESOURCE:
        dates = _with_status_of_updates(dates, context)
    romanised = "o" if "tl" in context.codes else " "
    cataloguing_source = "c" if is_zdb(context.type) else " "
    return (
        f"{day_of_creation(context)}{dates}{_country(context):3}"
        f"{positions_18_34}{_language(context)}{romanised}{cataloguing_source}"
    )


def _dates(context: Context) -> str:
    """Returns 008/06-14."""
    dates = coded_dates(context.first("1100"), is_serial=is_serial(context.type))
    return with_status_of_serial(dates, context)


def _with_status_of_updates(dates: str, context: Context) -> str:
    """Returns 008/06-14 of an integrating resource. DNB gives it a single date, but MARC 21 asks if it goes on."""
    if context.is_native or not dates.startswith(("s", "r")):
        return dates
    first_year = dates[1:5]
    return f"c{first_year}9999" if context.assume(assumptions.STILL_UPDATED) else f"u{first_year}uuuu"


def _country(context: Context) -> str:
    """Returns 008/15-17."""
    if country := context.value("1700", "a") or default_country(context):
        return marc_country(country)
    return UNKNOWN if _has_default_country(context.type) else "|||"


def _language(context: Context) -> str:
    """Returns 008/35-37."""
    language = context.value("1500", "a") or default_language(context)
    if LANGUAGE.fullmatch(language):
        return language
    return "|||" if is_zdb(context.type) else "und"


RULES = (
    fixed_fields,
    Coded("0100 0200 0210 0500", "0"),
    Coded("1100", "r", YEAR.fullmatch, when=lambda context: _dates(context).startswith("r")),
    Superseded("1100", "008 has room for only two years", "r", values=YEAR.fullmatch),
    Coded("1101 1105", "a", when=lambda context: not context.type[0].islower()),
    Coded("1800", "a", FREQUENCIES.get),
)
