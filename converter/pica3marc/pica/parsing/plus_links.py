"""Tells the subfields of a PICA+ link from the data of its target."""

import re

from pica3marc.pica.frames import Note
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.shared.check_digits import is_idn
from pica3marc_mappings.tables.directory import Directory, Entry

Subfields = tuple[Subfield, ...]

_NUMBER = re.compile(r"\d{8}(?:\d?[\dX])", re.ASCII)
_YEAR = re.compile(r"(?:1[5-9]|20)\d\d(?!\d)")
# The start of a text whose first character could as well be a check digit: 3D, 2nd, 50 Jahre, XML.
_ALSO_A_START = re.compile(r"\d(?:[\da-z]|[A-Z]\b(?! \d))|X[A-Z]{2}")


def split_expansion(
    subfields: Subfields, entry: Entry, directory: Directory, line: int, notes: list[Note]
) -> tuple[Subfields, Subfields]:
    """The field's own subfields, and the data of the target that stands between them after `$9`."""
    start = 0
    for code, _ in subfields:
        start += 1
        if code == LINK:
            break
    else:
        return subfields, ()
    if directory.expansion_length and (apart := _unglued(subfields[start - 1][1], entry, line, notes)):
        return subfields[: start - 1] + apart + subfields[start:], ()
    if start == len(subfields):
        return subfields, ()
    length = (directory.expansion_length or _length_by_dnb_codes)(entry, subfields[start:])
    if not length:
        return subfields, ()
    return subfields[:start] + subfields[start + length :], subfields[start : start + length]


def _length_by_dnb_codes(entry: Entry, after_link: Subfields) -> int:
    own = entry.codes_after_link
    codes = "".join([code for code, _ in after_link])
    if codes[0] == EXPANSION or codes[0] in own:
        return 0
    if any(sign.code == codes[0] for sign in entry.signs) and (entry.shows_type or not set(codes) & set("aP7Y")):
        return 0
    length = len(codes.rstrip(own))
    if entry.shows_type:
        length = len(codes) if "7" in codes and "Y" not in codes else length + codes.startswith("h", length)
    return length


def _unglued(value: str, entry: Entry, line: int, notes: list[Note]) -> Subfields:
    """A WinIBW download has no `$8`. The text follows a number of nine or ten characters with nothing between."""
    if not (number := _NUMBER.match(value)) or len(number[0]) == len(value.rstrip()):
        return ()
    length = len(number[0])
    if length == 10:
        length, is_certain = _length_of_number(value, entry)
        if not is_certain:
            message = (
                f"the PPN runs into its expansion, and both {value[:9]} and {value[:10]} could be it; "
                f"{value[:length]} is assumed: {excerpt(value)}"
            )
            notes.append(("link-ambiguous", "warning", line, message))
    return (LINK, value[:length]), (EXPANSION, value[length:])


def _length_of_number(value: str, entry: Entry) -> tuple[int, bool]:
    """The check digit decides ten times in eleven. Then the way in which the text would start must."""
    is_short, is_long = is_idn(value[:9]), value[0] in "12" and is_idn(value[:10])
    if is_short != is_long:
        return 9 if is_short else 10, True
    if start := next((sign.pattern for sign in entry.signs if sign.code == EXPANSION), None):
        fitting = [length for length in (9, 10) if re.match(start, value[length:])]
        if len(fitting) == 1:
            return fitting[0], True
    after_short, after_long = value[9:], value[10:]
    if after_long[0] in " .,:-/" or (after_short[0] == "X" and after_long[0].islower()):
        return 9, True
    if bool(_YEAR.match(after_short)) != bool(_YEAR.match(after_long)):
        return 9 if _YEAR.match(after_short) else 10, True
    return 10, not _ALSO_A_START.match(after_short)
