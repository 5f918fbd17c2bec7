"""What the four positions of field 0500 say: form, level, status and pool.

Each function takes the type padded with blanks to four positions.
"""

OLD_DATA = "dghklnorstw"


def is_serial(type_: str) -> bool:
    return type_[1] in "bdp"


def is_dependent(type_: str) -> bool:
    """A volume or a department, with no title of its own."""
    return type_[1] in "fve"


def is_department(type_: str) -> bool:
    return type_[1] == "e" and not is_authority(type_)


def is_old_data(type_: str) -> bool:
    return type_[2] in OLD_DATA


def is_zdb(type_: str) -> bool:
    return type_[3] == "z"


def is_music(type_: str) -> bool:
    return type_[0] in "GM"


def is_authority(type_: str) -> bool:
    return type_[0] == "T"
