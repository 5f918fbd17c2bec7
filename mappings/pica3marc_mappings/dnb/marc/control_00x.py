"""The leader and the control fields 001-008."""

import re

from ...codes.countries import marc_country
from ...records import stamp_date
from ...rules import LEADER, Coded, Context, MarcField, Superseded, control, gathers
from ..codes import materials
from ..record_types import DELETION_CODES, is_serial, is_zdb
from .material_00x_33x import Coding, material_of

_TIME = re.compile(r"(\d\d):(\d\d):(\d\d)(?:\.(\d))?", re.ASCII)
_YEAR = re.compile(r"[\dXxu]{4}", re.ASCII)
_LANGUAGE = re.compile(r"[a-z]{3}")


def default_language(type_: str) -> str:
    """DNB leaves out field 1500 where a book is in German."""
    return "ger" if type_[1] in "afF" and not is_zdb(type_) else ""


def default_country(type_: str) -> str:
    return "" if is_zdb(type_) or type_[1] == "s" else "XA-DE"


@gathers(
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
        control(LEADER, f"00000{_status(context)}{material.leader_06_19}4500"),
        control("005", _last_change(context)),
        control("008", _general_information(context, material.field_008_18_34)),
        *material.fields,
    ]
    if context.idn:
        fields += control("001", context.idn), control("003", context.isil)
    return fields


def _status(context: Context) -> str:
    if context.has("0599") and not DELETION_CODES.isdisjoint(context.values("0599", "b")):
        return "d"
    return "p" if context.has("2100") and context.has("2105") else "n"


def _last_change(context: Context) -> str:
    day = stamp_date(context.value("0210", "0"))
    time = _TIME.match(context.value("0210", "t"))
    hours, minutes, seconds, tenths = time.groups("0") if time else ("00", "00", "00", "0")
    return day and f"{day}{hours}{minutes}{seconds}.{tenths}"


def _general_information(context: Context, material: str) -> str:
    type_ = context.type
    created = stamp_date(context.value("0200", "0"))[2:] or f"{context.today:%y%m%d}"
    country = context.value("1700", "a") or default_country(type_)
    language = context.value("1500", "a") or default_language(type_)
    if not _LANGUAGE.fullmatch(language):
        language = "|||" if is_zdb(type_) else "und"
    return (
        f"{created}{_dates(context)}{marc_country(country) if country else '|||':3}{material}{language}"
        f"{'o' if 'tl' in context.codes else ' '}{'c' if is_zdb(type_) else ' '}"
    )


def _dates(context: Context) -> str:
    """008/06-14."""
    years = {}
    if dates := context.first("1100"):
        years = {code: value for code, value in dates.subfields if _YEAR.fullmatch(value)}
    first = years.get("a", "uuuu")
    if is_serial(context.type):
        return f"d{first}{years['b']}" if "b" in years else f"c{first}9999"
    if "b" in years:
        return f"m{first}{years['b']}"
    if "r" in years:
        return f"r{first}{years['r']}"
    return f"s{first}    " if "a" in years else "nuuuuuuuu"


RULES = (
    fixed_fields,
    Coded("0100 0200 0210 0500", "0"),
    Coded("0210", "t", _TIME.match),
    Coded("1100", "ab", _YEAR.fullmatch),
    Coded("1100", "r", _YEAR.fullmatch, when=lambda context: _dates(context).startswith("r")),
    Superseded("1100", "008 has room for only two years", "r", values=_YEAR.fullmatch),
    Coded("1101 1105", "a", when=lambda context: not context.type[0].islower()),
    Coded("1800", "a", materials.FREQUENCIES.get),
)
