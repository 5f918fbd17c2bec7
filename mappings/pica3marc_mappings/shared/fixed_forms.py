"""Lists the values that have a fixed form, by the PICA+ tags that all catalogues share. A link is always an IDN."""

from enum import Enum, auto


class ValueForm(Enum):
    """A kind of number or code whose form can be checked."""

    IDN = auto()
    RECORD_TYPE = auto()
    STAMP = auto()
    """Who entered or changed a record, and when: `1240:18-11-99`."""
    ZDB_NUMBER = auto()
    ISBN = auto()
    ISSN = auto()
    NUMBER = auto()
    """A number of a kind that is not checked further, or known to be wrong."""
    YEAR = auto()
    LANGUAGE = auto()
    COUNTRY = auto()


_OTHER_NUMBERS = "004C 004D 004F 004H 004I 004J 004K 004P 004R 004U 005B 005H 005L".split()

FORMS = {
    **{tag: {"0": ValueForm.NUMBER} for tag in _OTHER_NUMBERS},
    "001A": {"0": ValueForm.STAMP},
    "001B": {"0": ValueForm.STAMP},
    "002@": {"0": ValueForm.RECORD_TYPE},
    "003@": {"0": ValueForm.IDN},
    "004A": {"0": ValueForm.ISBN},
    "004G": {"0": ValueForm.ISBN},
    "005A": {"0": ValueForm.ISSN, "l": ValueForm.ISSN},
    "005G": {"0": ValueForm.ISSN},
    "005I": {"0": ValueForm.ISSN, "l": ValueForm.ISSN},
    "005P": {"0": ValueForm.ISSN},
    "006Z": {"0": ValueForm.ZDB_NUMBER},
    "010@": {"a": ValueForm.LANGUAGE, "c": ValueForm.LANGUAGE},
    "011@": {"a": ValueForm.YEAR, "b": ValueForm.YEAR},
    "019@": {"a": ValueForm.COUNTRY},
}
"""The form of each such value, by tag and then by subfield code."""

TAGS_WITH_PRICE = frozenset({"004A", "005A"})
"""The fields whose `$f` has binding and price. In PICA3 the number lands there if the `*` after it is missing."""

NUMBER_TAG_PREFIXES = ("003", "004", "005", "006", "007", "039")
"""The fields that hold numbers of any kind, by the start of their tags."""

_CODED_IN_EVERY_FIELD = frozenset("04679TULX")


def holds_a_code(tag: str, code: str) -> bool:
    """Returns whether a value with no blank in it is a code or number in this subfield, and not a word."""
    if tag < "02":  # The fields before the title hold numbers, codes and dates.
        return code != "n"  # `$n` is a date as it is printed.
    is_direction_of_a_link = tag.startswith("039") and code == "b"
    return code in _CODED_IN_EVERY_FIELD or is_direction_of_a_link
