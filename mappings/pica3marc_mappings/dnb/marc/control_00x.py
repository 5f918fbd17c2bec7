"""The leader and the control fields 001-008."""

from pica3marc_mappings.dnb.codes import materials
from pica3marc_mappings.dnb.record_types import DELETION_CODES, is_serial, is_zdb
from pica3marc_mappings.shared.codes.countries import marc_country
from pica3marc_mappings.shared.fixed_fields import LANGUAGE, TIME, YEAR, coded_dates, day_of_creation, last_change
from pica3marc_mappings.tables.rules import LEADER, Coded, Context, MarcField, Superseded, control_field, record_rule

from .material_00x_33x import Coding, material_of


def default_language(type_: str) -> str:
    """DNB leaves out field 1500 where a book is in German."""
    return "ger" if type_[1] in "afF" and not is_zdb(type_) else ""


def default_country(type_: str) -> str:
    return "" if is_zdb(type_) or type_[1] == "s" else "XA-DE"


@record_rule(
    "LDR 001 003 005 006 007 008 336 337 338",
    reads={"0100 0200 0500 1140": "0", "0210": "0t", "0600 1101 1105 1800": "a", "1100": "abr", "0599": "b"},
    always=True,
)
def fixed_fields(context: Context) -> list[MarcField]:
    material = material_of(
        Coding(
            context.type,
            context.codes,
            context.value("0501", "b"),
            context.values("1101", "a"),
            context.values("1105", "a"),
            context.values("1140", "0"),
            context.values("1800", "a"),
            context.has("3040"),
            (context.has("0501"), context.has("0502"), context.has("0503")),
        )
    )
    fields = [
        control_field(LEADER, f"00000{_status(context)}{material.leader_06_19}4500"),
        control_field("005", last_change(context)),
        control_field("008", _general_information(context, material.field_008_18_34)),
        *material.fields,
    ]
    if context.idn:
        fields += control_field("001", context.idn), control_field("003", context.isil)
    return fields


def _status(context: Context) -> str:
    if context.has("0599") and not DELETION_CODES.isdisjoint(context.values("0599", "b")):
        return "d"
    return "p" if context.has("2100") and context.has("2105") else "n"


def _general_information(context: Context, material: str) -> str:
    type_ = context.type
    created = day_of_creation(context)
    country = context.value("1700", "a") or default_country(type_)
    language = context.value("1500", "a") or default_language(type_)
    if not LANGUAGE.fullmatch(language):
        language = "|||" if is_zdb(type_) else "und"
    return (
        f"{created}{_dates(context)}{marc_country(country) if country else '|||':3}{material}{language}"
        f"{'o' if 'tl' in context.codes else ' '}{'c' if is_zdb(type_) else ' '}"
    )


def _dates(context: Context) -> str:
    return coded_dates(context.first("1100"), is_serial=is_serial(context.type))


RULES = (
    fixed_fields,
    Coded("0100 0200 0210 0500", "0"),
    Coded("0210", "t", TIME.match),
    Coded("1100", "ab", YEAR.fullmatch),
    Coded("1100", "r", YEAR.fullmatch, when=lambda context: _dates(context).startswith("r")),
    Superseded("1100", "008 has room for only two years", "r", values=YEAR.fullmatch),
    Coded("1101 1105", "a", when=lambda context: not context.type[0].islower()),
    Coded("1800", "a", materials.FREQUENCIES.get),
)
