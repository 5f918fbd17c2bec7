"""The leader and the control fields 001-008."""

import re
from collections.abc import Iterator

from ...rules import LEADER, Context, MarcField, control, gathers
from ..codes import materials
from ..codes.countries import marc_country
from ..record_types import is_serial, is_zdb

_STAMP = re.compile(r"(?:[^:]*:)?(0[1-9]|[12]\d|3[01])-(0[1-9]|1[0-2])-(\d\d)", re.ASCII)
_TIME = re.compile(r"(\d\d):(\d\d):(\d\d)(?:\.(\d))?", re.ASCII)
_YEAR = re.compile(r"[\dXxu]{4}", re.ASCII)
_LANGUAGE = re.compile(r"[a-z]{3}")

DELETED = ("zd", "zu")
MULTIPART_LEVELS = {"c": "a", "E": "a", "F": "b", "f": "c", "v": "c", "e": "c"}


def stamp_date(stamp: str) -> str:
    """`1240:31-12-99` gives `19991231`. A placeholder such as `99-99-99` gives nothing."""
    if not (match := _STAMP.match(stamp)):
        return ""
    day, month, year = match.groups()
    return f"{'19' if year >= '70' else '20'}{year}{month}{day}"


def type_and_level(type_: str) -> str:
    """Leader/06-07, as far as field 0500 tells."""
    kind = materials.FORMS.get(type_[0].upper(), materials.UNKNOWN_FORM).leader_06
    level = "s" if is_serial(type_) else "a" if type_[1] in "sl" else "m"
    return kind + materials.ARCHIVAL_LEVELS.get(type_[0], level)


def default_language(type_: str) -> str:
    """DNB leaves out field 1500 where a book is in German."""
    return "ger" if type_[1] in "afF" and not is_zdb(type_) else ""


def default_country(type_: str) -> str:
    return "" if is_zdb(type_) or type_[1] == "s" else "XA-DE"


def serial_kinds(context: Context) -> list[str]:
    kinds = context.first("1140")
    return kinds.values("0") if kinds else []


@gathers(
    "LDR 001 003 005 006 007 008 336 337 338",
    reads={"0100 0500 1140": "0", "0200": "0", "0210": "0t", "0600 1101 1105 1800": "a", "1100": "abr"},
    always=True,
)
def fixed_fields(context: Context) -> list[MarcField]:
    form = materials.FORMS.get(context.type[0].upper(), materials.UNKNOWN_FORM)
    kind, level = _type_and_level(context)
    fields = [control(LEADER, _leader(context, kind, level))]
    if context.idn:
        fields += control("001", context.idn), control("003", context.isil)
    if changed := stamp_date(context.value("0210", "0")):
        time = _TIME.match(context.value("0210", "t"))
        fields.append(
            control("005", "{}{}{}{}.{}".format(changed, *(time.groups("0") if time else ("00", "00", "00", "0"))))
        )
    frequency = context.first("1800")
    frequencies = [materials.FREQUENCIES.get(code, "u") for code in frequency.values("a")] if frequency else []
    fields += (control("006", f"s{code}".ljust(18, "|")) for code in frequencies[1:])
    physical = _physical_descriptions(context, form)
    fields += (control("007", description) for description in physical)
    material = _material(context, kind, level, _form_of_item(context, form), frequencies[0] if frequencies else "u")
    fields.append(control("008", _general_information(context, material)))
    fields += _implied_rda_types(context, form, kind, physical)
    return fields


def _type_and_level(context: Context) -> tuple[str, str]:
    kind, level = tuple(type_and_level(context.type))
    if context.type[0] in "BOS":
        kind = materials.LEADER_06_BY_CONTENT.get(context.value("0501", "b"), kind)
    for code in context.codes:
        kind = materials.LEADER_06_BY_CODE.get(code, kind)
    if context.type[1] == "l" and "lf" in context.codes:
        level = "b"
    elif "lo" in context.codes or not materials.INTEGRATING.keys().isdisjoint(serial_kinds(context)):
        level = "i"
    return kind, level


def _leader(context: Context, kind: str, level: str) -> str:
    type_ = context.type
    status = "p" if context.first("2100") and context.first("2105") else "n"
    for field in context.fields("0599"):
        if field.get("b") in DELETED:
            status = "d"
    archival = "a" if type_[0] in materials.ARCHIVAL_LEVELS else " "
    encoding = "8" if type_[2] in "ac" or "vo" in context.codes else "u" if type_[2] == "f" else " "
    return f"00000{status}{kind}{level}{archival}a2200000{encoding}c{MULTIPART_LEVELS.get(type_[1], ' ')}4500"


def _physical_descriptions(context: Context, form: materials.Form) -> list[str]:
    if context.type[0].islower():
        return []
    stated = [_fill(field.get("a").replace("x", "|"), 14) for field in context.fields("1101")]
    stated += (_microform(field.get("a")) for field in context.fields("1105"))
    implied = ["td" if form.field_007 == "tu" and "lo" in context.codes else form.field_007]
    implied += (materials.FIELD_007_BY_CODE.get(code, "") for code in context.codes)
    if materials.SOUND in implied:
        carrier = next(filter(None, map(materials.SOUND_CARRIERS.get, context.codes)), "|")
        implied[implied.index(materials.SOUND)] = _fill(f"s{carrier}", 14)
    # One description for each category of material, the most exact one.
    by_category: dict[str, str] = {}
    for description in implied:
        if description and (description[0] not in by_category or description[1] != "|"):
            by_category[description[0]] = description
    for description in stated:
        by_category.pop(description[0], None)
    return [*by_category.values(), *stated]


def _fill(codes: str, length: int) -> str:
    """Fixed fields count bytes, so anything but ASCII would shift them."""
    return "".join(char if " " <= char <= "~" else "|" for char in codes[:length]).ljust(length, "|")


def _microform(codes: str) -> str:
    letters = [materials.MICROFORM_LETTERS.get(n, {}).get(char, char) for n, char in enumerate(codes.ljust(11, "u"))]
    return _fill(f"h{letters[0]} {''.join(letters[1:])}", 13)


def _form_of_item(context: Context, form: materials.Form) -> str:
    if context.type[0] == "E":
        return materials.MICROFORM_OF_ITEM.get(context.value("1105", "a")[:1], form.form_of_item)
    return form.form_of_item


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


def _material(context: Context, kind: str, level: str, form_of_item: str, frequency: str) -> str:
    """008/18-34, whose meaning depends on the kind of material."""
    codes = context.codes
    if kind in "cij":
        score = next(filter(None, map(materials.FORMAT_OF_MUSIC.get, codes)), "|")
        return f"||{score}||{form_of_item}|||||||||||"
    if kind == "e":
        extent = {"a": "a", "F": "a", "d": "b", "b": "c", "p": "c"}.get(context.type[1], "z")
        return f"|||||||{extent}||   ||||"
    if kind in "go":
        return "||||||||||  |||||"
    conference = "co" in codes or "uk" in codes
    if kind == "a" and level in "bis":
        kinds = serial_kinds(context)
        nature = "".join(dict.fromkeys(filter(None, map(materials.NATURE_OF_SERIAL.get, kinds))))
        integrating = next(filter(None, map(materials.INTEGRATING.get, kinds)), "")
        genre = "m" if context.type[1] == "d" else integrating or ("n" if "zt" in codes else "p")
        return f"{frequency}||{genre}|{form_of_item} {nature[:3]:|<3} {conference or 'ko' in kinds:d}||||1"
    thesis = "m" if "di" in codes or "rh" in codes else " "
    return f"|||||{form_of_item}{thesis}||| {conference:d}{bool(context.first('3040')):d}||||"


def _implied_rda_types(context: Context, form: materials.Form, kind: str, physical: list[str]) -> Iterator[MarcField]:
    """Records from before RDA have no 0501-0503. DNB's export gives them 336-338 all the same."""
    content, media, carrier = form.rda_types
    content = materials.CONTENT_BY_LEADER_06.get(kind, content)
    if kind in "ij" and media == "v":
        media = "s"
    if not carrier:
        carrier = next((materials.CARRIER_BY_007[d[:2]] for d in physical if d[:2] in materials.CARRIER_BY_007), "")
    for source, tag, code, vocabulary in (
        ("0501", "336", content, "rdacontent"),
        ("0502", "337", media, "rdamedia"),
        ("0503", "338", carrier, "rdacarrier"),
    ):
        if code and not context.fields(source):
            yield MarcField(tag, "  ", [("a", materials.RDA_TERMS[tag][code]), ("b", code), ("2", vocabulary)])


RULES = (fixed_fields,)
