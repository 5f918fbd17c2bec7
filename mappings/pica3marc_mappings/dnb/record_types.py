"""What a record says about itself: its type in 0500, its codes and its status.

The type has four positions: form, level, status and pool. The last ones may be missing.
"""

from pica3marc_mappings.model.record import Record

OLD_DATA = frozenset("dghklnorstw")
"""The codes for the status that mark a record as old data."""
PART_LEVELS = "fFEve"
"""The levels of parts: dependent part, part with its own title, set within a set, old volume, department."""
DELETION_CODES = frozenset({"zd", "zu"})


def is_serial(type_: str) -> bool:
    return type_[1:2] in ("b", "d", "p")


def is_dependent(type_: str) -> bool:
    """Returns whether the record is a volume or a department, with no title of its own."""
    return type_[1:2] in ("f", "v", "e")


def is_article(type_: str) -> bool:
    return type_[1:2] == "l"


def is_old_data(type_: str) -> bool:
    return type_[2:3] in OLD_DATA


def is_zdb(type_: str) -> bool:
    return type_[3:4] == "z"


def is_music(type_: str) -> bool:
    return type_.startswith(("G", "M"))


def is_deletion(record: Record) -> bool:
    """Returns whether the status in 0599 says that the record is deleted or redirected."""
    return any(status.get("b") in DELETION_CODES for status in record.fields("0599"))
