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


def is_issue(record: Record) -> bool:
    """Returns whether the record is a whole issue of a serial, such as an e-paper, and so needs no title of its own.

    An issue has the same level as an article, but has the code `lf` in 0600. An online record is also an issue if it
    lacks the code `at`.
    """
    if not (is_article(record.type) and record.first("4241")):
        return False
    codes = [code for field in record.fields("0600") for code in field.values("a")]
    return "lf" in codes or (record.type.startswith("O") and "at" not in codes)


def is_piece_of_music(record: Record) -> bool:
    """Returns whether the record is one work on a recording or in a score. Its uniform title (3210) names it."""
    return is_music(record.type) and record.type[1:2] == "s" and record.first("3210") is not None


def needs_no_title(record: Record) -> bool:
    """Returns whether the record has no 4000 by design: an issue, a piece of music, or a letter with its addressee."""
    is_letter = record.type.startswith("D") and record.first("3030") is not None
    return is_letter or is_issue(record) or is_piece_of_music(record)


def is_deletion(record: Record) -> bool:
    """Returns whether the status in 0599 says that the record is deleted or redirected."""
    return any(status.get("b") in DELETION_CODES for status in record.fields("0599"))
