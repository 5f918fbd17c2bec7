"""The pieces of 005, 007 and 008 that all dialects fill from the same fields."""

import re

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.tables.rules import Context

from .codes.materials import MICROFORM_LETTERS

TIME = re.compile(r"(\d\d):(\d\d):(\d\d)(?:\.(\d))?", re.ASCII)
YEAR = re.compile(r"[\dXxu]{4}", re.ASCII)
LANGUAGE = re.compile(r"[a-z]{3}")


def last_change(context: Context) -> str:
    """Field 005."""
    day = stamp_date(context.value("0210", "0"))
    time = TIME.match(context.value("0210", "t"))
    hours, minutes, seconds, tenths = time.groups("0") if time else ("00", "00", "00", "0")
    return day and f"{day}{hours}{minutes}{seconds}.{tenths}"


def day_of_creation(context: Context) -> str:
    """008/00-05."""
    return stamp_date(context.value("0200", "0"))[2:] or f"{context.today:%y%m%d}"


def coded_dates(dates: Field | None, *, is_serial: bool) -> str:
    """008/06-14, from field 1100."""
    years = {code: value for code, value in dates.subfields if YEAR.fullmatch(value)} if dates else {}
    first = years.get("a", "uuuu")
    if is_serial:
        return f"d{first}{years['b']}" if "b" in years else f"c{first}9999"
    if "b" in years:
        return f"m{first}{years['b']}"
    if "r" in years:
        return f"r{first}{years['r']}"
    return f"s{first}    " if "a" in years else "nuuuuuuuu"


def filled(codes: str, length: int) -> str:
    """Fixed fields count bytes, so anything but ASCII would shift them."""
    return "".join(char if " " <= char <= "~" else "|" for char in codes[:length]).ljust(length, "|")


def microform_007(codes: str) -> str:
    positions = enumerate(codes.ljust(11, "u"))
    letters = [MICROFORM_LETTERS.get(position, {}).get(letter, letter) for position, letter in positions]
    return filled(f"h{letters[0]} {''.join(letters[1:])}", 13)
