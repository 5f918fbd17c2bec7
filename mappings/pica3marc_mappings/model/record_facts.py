"""Reads the facts that all PICA catalogues code in the same way: dates and kinds of record."""

import re

_IN_NO_CALENDAR = r"31-(?:0[2469]|11)|30-02|29-02-(?![02468][048]|[13579][26])"
DAY = rf"(?!{_IN_NO_CALENDAR})(0[1-9]|[12]\d|3[01])-(0[1-9]|1[0-2])-(\d\d)"
"""A pattern for `31-12-99`."""
NO_DAY = ("99-99-99", "00-00-00")
"""What the system writes where it knows no date."""
_STAMP = re.compile(rf"(?:[^:]*:)?{DAY}", re.ASCII)


def stamp_date(stamp: str) -> str:
    """Returns the date of a system stamp: `1240:31-12-99` gives `19991231`. A day that does not exist gives ""."""
    if not (match := _STAMP.match(stamp)):
        return ""
    day, month, year = match.groups()
    return f"{'19' if year >= '70' else '20'}{year}{month}{day}"


def is_authority(type_: str) -> bool:
    """Returns whether a record type (0500) is that of an authority record."""
    return type_.startswith("T")


def is_department(type_: str) -> bool:
    """Returns whether a record type is that of a department: a level between a set and its volumes, in old data."""
    return type_[1:2] == "e" and not is_authority(type_)
