"""The steps that the dialects share for the leader and the control fields 001-008."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.tables.rules import LEADER, Context, MarcField, control_field

from . import assumptions
from .codes.materials import FREQUENCIES, MICROFORM_LETTERS
from .subfields import without_repeats

TIME = re.compile(r"(\d\d):(\d\d):(\d\d)(?:\.(\d))?", re.ASCII)
"""Hours, minutes, seconds and perhaps tenths, as in `14:05:59.0`."""
YEAR = re.compile(r"[\dXxu]{4}", re.ASCII)
"""A year, which may have unknown digits: `1990`, `19XX`."""
YEAR_OR_SPLIT_YEAR = re.compile(rf"(?P<first>{YEAR.pattern})(?:/(?P<last_digits>\d{{1,4}}))?", re.ASCII)
"""A year, or a split year such as `1936/37`."""
LANGUAGE = re.compile(r"[a-z]{3}")
_LAST_YEAR = 9999
# Codes in the first position of 0500.
_MICROFORM = "E"
_FORMS_FOR_ANY_CONTENT = "EOS"


class MaterialFields(NamedTuple):
    """The positions and fields of a MARC record that depend on the kind of material."""

    leader_06_19: str
    field_008_18_34: str
    fields: tuple[MarcField, ...]
    """Whole fields, such as 006 and 007."""


def leader_and_control_fields(
    context: Context, status: str, material: MaterialFields, field_008: str
) -> list[MarcField]:
    """Returns the leader, 001, 003, 005, 008 and the fields of the material. `status` is leader/05."""
    _report_assumed_type(material, context)
    fields = [
        control_field(LEADER, f"00000{status}{material.leader_06_19}4500"),
        control_field("005", _last_change(context)),
        control_field("008", field_008),
        *material.fields,
    ]
    if context.idn:
        fields.append(control_field("001", context.idn))
        fields.append(control_field("003", context.isil))
    return fields


def _report_assumed_type(material: MaterialFields, context: Context) -> None:
    """Reports what leader/06 and /07 assume. They have no code for "unknown"."""
    form = context.type[0]
    level = context.type[1]
    is_text = material.leader_06_19.startswith("a")
    if level == " ":
        context.assume(assumptions.RECORD_TYPE)
    elif is_text and form in _FORMS_FOR_ANY_CONTENT and not context.has("0501"):
        context.assume(assumptions.TEXT)


def material_positions(material: MaterialFields, context: Context) -> str:
    """Returns 008/18-34. For a microform that has no 1105, the code for microfilm in them is an assumption."""
    codes = material.field_008_18_34
    if context.type[0] != _MICROFORM or context.has("1105"):
        return codes
    is_map_or_visual = material.leader_06_19[0] in "egkor"
    index = (29 if is_map_or_visual else 23) - 18
    if codes[index] != "a" or context.assume(assumptions.MICROFILM):
        return codes
    return f"{codes[:index]}|{codes[index + 1 :]}"


def _last_change(context: Context) -> str:
    """Returns 005, the day and time of the last change, or the empty string if the record has no such day."""
    day = stamp_date(context.value("0210", "0"))
    if not day:
        return ""
    time = TIME.match(context.value("0210", "t"))
    if not time:
        return f"{day}000000.0"
    hours, minutes, seconds, tenths = time.groups(default="0")
    return f"{day}{hours}{minutes}{seconds}.{tenths}"


def day_of_creation(context: Context) -> str:
    """Returns 008/00-05, the day on which the record was made, as `yymmdd`. It is today if the record has none."""
    if created := stamp_date(context.value("0200", "0")):
        return created[2:]
    context.assume(assumptions.CREATION_DATE)
    return f"{context.today:%y%m%d}"


def with_status_of_serial(dates: str, context: Context) -> str:
    """Returns 008/06-14. A serial with no year is assumed to be still published, unless `--no-defaults` is given."""
    if dates != "cuuuu9999" or context.assume(assumptions.STILL_PUBLISHED):
        return dates
    return "uuuuuuuuu"


def coded_dates(dates: Field | None, *, is_serial: bool) -> str:
    """Returns 008/06-14 from field 1100: the type of date and two years, as in `d19901995`."""
    years = {}
    for code, value in dates or ():
        if year := YEAR_OR_SPLIT_YEAR.fullmatch(value):
            years[code] = _last_of_split_year(year) if code == "b" else year["first"]
    first = years.get("a", "uuuu")
    if is_serial:
        return f"d{first}{years['b']}" if "b" in years else f"c{first}9999"
    if "b" in years:
        return f"m{first}{years['b']}"
    if "r" in years:
        return f"r{first}{years['r']}"
    return f"s{first}    " if "a" in years else "nuuuuuuuu"


def _last_of_split_year(year: re.Match[str]) -> str:
    """Returns `1937` for `1936/37`, `2000` for `1999/00`, and a plain year as it is."""
    first = year["first"]
    last_digits = year["last_digits"]
    if not last_digits or not first.isdigit():
        return first
    last = int(first[: -len(last_digits)] + last_digits)
    if last < int(first):
        last += 10 ** len(last_digits)
    return f"{last:04}" if last <= _LAST_YEAR else first


def fit_to_length(codes: str, length: int) -> str:
    """Returns the codes, cut to this length or padded with the fill character `|`."""
    # Fixed fields count bytes, so anything but ASCII would shift the positions.
    in_ascii = "".join(char if " " <= char <= "~" else "|" for char in codes[:length])
    return in_ascii.ljust(length, "|")


def translate_codes(table: Mapping[str, str], codes: Iterable[str]) -> list[str]:
    """Returns what the table gives for those of the codes that it has, each result once."""
    return without_repeats(table[code] for code in codes if code in table)


def translate_first_code(table: Mapping[str, str], codes: Iterable[str], default: str = "") -> str:
    """Returns what the table gives for the first of the codes that it has."""
    translated = translate_codes(table, codes)
    return translated[0] if translated else default


def marc_frequencies(codes: Iterable[str]) -> list[str]:
    """Returns MARC's code for each frequency in 1800. A record with none gets one `u` for unknown."""
    return [FREQUENCIES.get(code, "u") for code in codes] or ["u"]


def frequency_006(frequency: str) -> MarcField:
    """Returns a 006 that states a further frequency, since 008 has room for only one."""
    return control_field("006", f"s{frequency}".ljust(18, "|"))


def microform_007(codes: str) -> str:
    """Returns the 007 of a microform from the eleven positions of 1105."""
    letters = ""
    for position, letter in enumerate(codes.ljust(11, "u")):
        letters += MICROFORM_LETTERS.get(position, {}).get(letter, letter)
    return fit_to_length(f"h{letters[0]} {letters[1:]}", 13)
