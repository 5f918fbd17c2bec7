"""Separates the own subfields of a PICA+ link from the data of its target."""

import re
from functools import lru_cache
from typing import NamedTuple

from pica3marc.pica.frames import Note
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.shared.check_digits import is_idn
from pica3marc_mappings.tables.directory import Directory, Entry

Subfields = tuple[Subfield, ...]

_SHORT_PPN = 9
_LONG_PPN = 10
"""The two lengths that a PPN may have."""
_LONG_PPN_STARTS = "12"
_PPN = re.compile(r"\d{8}(?:\d?[\dX])", re.ASCII)
_YEAR = re.compile(r"(?:1[5-9]|20)\d\d(?!\d)")
# The start of a text whose first character could as well be a check digit: 3D, 2nd, 50 Jahre, XML.
_ALSO_A_START = re.compile(r"\d(?:[\da-z]|[A-Z]\b(?! \d))|X[A-Z]{2}")


class _PpnLength(NamedTuple):
    length: int
    is_certain: bool = True


def split_expansion(
    subfields: Subfields, entry: Entry, directory: Directory, line: int, notes: list[Note]
) -> tuple[Subfields, Subfields]:
    """Returns a link's own subfields, and the data of the target that follows `$9`. The field must have a `$9`."""
    codes = "".join([code for code, _ in subfields])
    position = codes.index(LINK)
    before_link = subfields[:position]
    link = subfields[position]
    after_link = subfields[position + 1 :]
    if directory.expansion_length:
        _, value = link
        if ppn_and_text := _split_ppn_from_text(value, entry, line, notes):
            return before_link + ppn_and_text + after_link, ()
    if not after_link:
        return subfields, ()
    if directory.expansion_length:
        length = directory.expansion_length(entry, after_link)
    else:
        length = _expansion_length_by_dnb_codes(entry, codes[position + 1 :])
    return (*before_link, link, *after_link[length:]), after_link[:length]


# A dump has many links, but few sequences of codes.
@lru_cache(maxsize=2048)
def _expansion_length_by_dnb_codes(entry: Entry, codes: str) -> int:
    """Returns how many of the codes after `$9` are the target's, in a dump of DNB."""
    own_codes = entry.codes_after_link
    if codes[0] == EXPANSION or codes[0] in own_codes:
        return 0
    starts_like_the_field = any(sign.code == codes[0] for sign in entry.signs)
    has_code_of_a_target = any(code in codes for code in "aP7Y")
    if starts_like_the_field and (entry.shows_type or not has_code_of_a_target):
        return 0
    length = len(codes.rstrip(own_codes))
    if not entry.shows_type:
        return length
    # These fields have codes of their own that the data of the target uses too.
    if "7" in codes and "Y" not in codes:
        return len(codes)
    return length + 1 if codes.startswith("h", length) else length


def _split_ppn_from_text(value: str, entry: Entry, line: int, notes: list[Note]) -> Subfields:
    """Returns `$9` and `$8` for a value such as `123456789Title`, and nothing for any other value.

    A WinIBW download has no `$8`. The text follows a number of nine or ten characters with nothing between.
    """
    number = _PPN.match(value)
    if not number or len(number[0]) == len(value.rstrip()):
        return ()
    length = len(number[0])
    if length == _LONG_PPN:
        length, is_certain = _length_of_ppn(value, entry)
        if not is_certain:
            message = (
                f"the PPN runs into its expansion, and both {value[:_SHORT_PPN]} and {value[:_LONG_PPN]} could be it; "
                f"{value[:length]} is assumed: {excerpt(value)}"
            )
            notes.append(("link-ambiguous", "warning", line, message))
    return (LINK, value[:length]), (EXPANSION, value[length:])


def _length_of_ppn(value: str, entry: Entry) -> _PpnLength:
    """Decides whether the tenth character of a value is the end of the PPN or the start of the text.

    The check digit decides ten times in eleven. Otherwise the way in which the text would start must.
    """
    may_be_short = is_idn(value[:_SHORT_PPN])
    may_be_long = value[0] in _LONG_PPN_STARTS and is_idn(value[:_LONG_PPN])
    if may_be_short != may_be_long:
        return _PpnLength(_SHORT_PPN if may_be_short else _LONG_PPN)
    expansion = entry.expansion_sign
    if expansion and expansion.pattern:
        fitting = [length for length in (_SHORT_PPN, _LONG_PPN) if re.match(expansion.pattern, value[length:])]
        if len(fitting) == 1:
            return _PpnLength(fitting[0])
    return _length_by_start_of_text(after_short=value[_SHORT_PPN:], after_long=value[_LONG_PPN:])


def _length_by_start_of_text(*, after_short: str, after_long: str) -> _PpnLength:
    """Returns the length of the PPN that leaves the more likely text."""
    would_start_with_punctuation = after_long[0] in " .,:-/"
    would_split_a_word = after_short[0] == "X" and after_long[0].islower()
    if would_start_with_punctuation or would_split_a_word:
        return _PpnLength(_SHORT_PPN)
    year_after_short = bool(_YEAR.match(after_short))
    year_after_long = bool(_YEAR.match(after_long))
    if year_after_short != year_after_long:
        return _PpnLength(_SHORT_PPN if year_after_short else _LONG_PPN)
    return _PpnLength(_LONG_PPN, is_certain=not _ALSO_A_START.match(after_short))
