"""What a record says about itself: its type in 0500, its dates and its status.

The type has four positions: form, level, status and pool. The last ones may be missing.
"""

import re

OLD_DATA = frozenset("dghklnorstw")
DELETION_CODES = frozenset({"zd", "zu"})

_STAMP = re.compile(r"(?:[^:]*:)?(0[1-9]|[12]\d|3[01])-(0[1-9]|1[0-2])-(\d\d)", re.ASCII)


def stamp_date(stamp: str) -> str:
    """`1240:31-12-99` gives `19991231`. A placeholder such as `99-99-99` gives nothing."""
    if not (match := _STAMP.match(stamp)):
        return ""
    day, month, year = match.groups()
    return f"{'19' if year >= '70' else '20'}{year}{month}{day}"


def is_serial(type_: str) -> bool:
    return type_[1:2] in ("b", "d", "p")


def is_dependent(type_: str) -> bool:
    """A volume or a department, with no title of its own."""
    return type_[1:2] in ("f", "v", "e")


def is_article(type_: str) -> bool:
    return type_[1:2] == "l"


def is_department(type_: str) -> bool:
    return type_[1:2] == "e" and not is_authority(type_)


def is_old_data(type_: str) -> bool:
    return type_[2:3] in OLD_DATA


def is_zdb(type_: str) -> bool:
    return type_[3:4] == "z"


def is_music(type_: str) -> bool:
    return type_.startswith(("G", "M"))


def is_authority(type_: str) -> bool:
    return type_.startswith("T")
