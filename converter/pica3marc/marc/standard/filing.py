"""The non-filing indicator in place of the non-sort characters."""

import re

from pica3marc_mappings.filing import NON_SORT_BEGIN, NON_SORT_END, unmarked
from pica3marc_mappings.rules import MarcField

# Which of the two indicators counts the characters to skip.
_INDICATOR = {
    **dict.fromkeys(("130", "630", "730", "740"), 0),
    **dict.fromkeys(("222", "240", "242", "243", "245", "830"), 1),
}
# PICA needs a blank after an elided article (L' @amour, al- @Qahira). The title itself has none.
_BLANK_AFTER_ELISION = re.compile(f"(?<=[^ ]['’ʼ-]{NON_SORT_END}) ")
_SKIPPED = re.compile(f"{NON_SORT_BEGIN}([^{NON_SORT_END}]*){NON_SORT_END}( ?)")


def with_filing_indicator(field: MarcField) -> MarcField:
    if all(value.isascii() for _, value in field.subfields):
        return field
    closed_up = [(code, _BLANK_AFTER_ELISION.sub("", value)) for code, value in field.subfields]
    indicators = field.indicators
    skipped = _SKIPPED.match(next((value for code, value in closed_up if code == "a"), ""))
    if skipped and field.tag in _INDICATOR and (count := len(skipped[1] + skipped[2])) <= 9:
        position = _INDICATOR[field.tag]
        indicators = f"{indicators[:position]}{count}{indicators[position + 1 :]}"
    return MarcField(
        field.tag,
        indicators,
        [(code, text) for code, value in closed_up if (text := unmarked(value))],
    )
