"""Subfields that several tables need. K10plus exports no non-sort characters."""

from ...codes.agencies import GND
from ...filing import NON_SORT_BEGIN, unmarked
from ...headings import Heading, marc_name, one_line
from ...rules import Context
from ...syntax import Subfield

LINK_CODES = {"97": "$0", "8": "$a $0"}


def authority_ids(heading: Heading, context: Context) -> list[Subfield]:
    ids = [("0", f"({GND}){heading.gnd}")] if heading.gnd else []
    if heading.idn:
        ids.append(("0", f"({context.isil}){heading.idn}"))
    return ids + [("0", number) for number in heading.other_ids] if heading.other_ids else ids


def plain_name(heading: Heading) -> tuple[str, str, list[Subfield]]:
    """The last two digits of the MARC tag, the first indicator and the subfields of a heading."""
    ending, indicator, subfields = marc_name(heading)
    return ending, indicator, [(code, unmarked(text) if NON_SORT_BEGIN in text else text) for code, text in subfields]


def plain_line(heading: Heading) -> str:
    text = one_line(heading)
    return unmarked(text) if NON_SORT_BEGIN in text else text
