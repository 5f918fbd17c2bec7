"""The leader, the control fields 001-008, and the kind of record in 951."""

from pica3marc_mappings.k10plus.codes import materials
from pica3marc_mappings.k10plus.record_types import is_serial
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.shared.codes.countries import marc_country
from pica3marc_mappings.shared.codes.materials import FREQUENCIES
from pica3marc_mappings.shared.fixed_fields import LANGUAGE, TIME, YEAR, coded_dates, day_of_creation, last_change
from pica3marc_mappings.tables.rules import (
    LEADER,
    Coded,
    Context,
    Internal,
    MarcField,
    Superseded,
    control_field,
    record_rule,
)

from .material_00x import Coding, material_of


@record_rule(
    "LDR 001 003 005 006 007 008 951",
    reads={"0100 0200 0240 0500 1101 1105": "0", "0210": "0t", "1100": "abr", "1800": "a"},
    always=True,
)
def fixed_fields(context: Context) -> list[MarcField]:
    material = material_of(
        Coding(
            context.type[:2],
            context.values("0501", "b"),
            context.value("0503", "b"),
            context.values("1140", "a"),
            _genres(context),
            context.values("1101", "0"),
            context.values("1105", "0"),
            context.values("1800", "a"),
        )
    )
    language = context.value("1500", "a")
    general_information = (
        f"{day_of_creation(context)}{_dates(context)}{marc_country(context.value('1700', 'a')):3}"
        f"{material.field_008_18_34}{language if LANGUAGE.fullmatch(language) else 'und'} c"
    )
    fields = [
        control_field(LEADER, f"00000{_status(context)}{material.leader_06_19}4500"),
        control_field("005", last_change(context)),
        control_field("008", general_information),
        *material.fields,
        MarcField("951", "  ", [("a", _kind_of_record(context) if context.is_native else "")]),
    ]
    if context.idn:
        fields += control_field("001", context.idn), control_field("003", context.isil)
    return fields


def _status(context: Context) -> str:
    if context.has("0240"):
        return "d"
    changed = stamp_date(context.value("0210", "0"))
    return "c" if changed and changed != stamp_date(context.value("0200", "0")) else "n"


def _genres(context: Context) -> tuple[str, ...]:
    names = (context.heading(field, "s").name for field in context.fields("1131"))
    return (*[name[0][1] for name in names if name], *([materials.THESIS] if context.has("4204") else []))


def _dates(context: Context) -> str:
    """008/06-14. A multipart work that goes on has no date yet."""
    dates = coded_dates(context.first("1100"), is_serial=is_serial(context.type)).lower().replace("x", "u")
    return f"n{dates[1:5]}uuuu" if context.type[1] == "c" and dates[0] == "s" else dates


def _kind_of_record(context: Context) -> str:
    is_volume_of_a_serial = context.type[1] == "f" and not context.has("4160") and context.has("4180")
    return materials.KINDS_OF_RECORD.get("v" if is_volume_of_a_serial else context.type[1], "BO")


RULES = (
    fixed_fields,
    Coded("0100 0200 0210 0500 1101 1105", "0"),
    Coded("0240", "0", stamp_date),
    Coded("0210", "t", TIME.match),
    Internal("0240", "the leader says that the record is deleted, and 005 when it last changed", "t"),
    Coded("1100", "ab", YEAR.fullmatch),
    Superseded("1100", "the years stand in 008, and the date as printed in 264", "cd"),
    Coded("1800", "a", FREQUENCIES.get, when=lambda context: is_serial(context.type)),
    Internal("1800", "only the 008 of a serial has a place for it", when=lambda context: not is_serial(context.type)),
)
