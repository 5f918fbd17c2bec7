"""The signs, and groups of signs, that many fields share."""

from collections.abc import Sequence

from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.shared.signs import idn, signs_from_listing, text
from pica3marc_mappings.tables.directory import Sign, codes_of


def dollars(listing: str) -> tuple[Sign, ...]:
    """Returns signs that are typed as `$` and their code, from a listing such as `"n note, d+ place"`."""
    return signs_from_listing("${}…", listing, firm=True)


def signs(listing: str) -> tuple[Sign, ...]:
    """Returns signs as `dollars` does, but the first subfield needs no `$` and code where it opens the field."""
    first_item = listing.partition(", ")[0]
    (first,) = signs_from_listing("${}…", first_item)
    others = dollars(listing)[1:]
    return text(first.code, first.label), first, *others


# An expansion has `$` signs of its own: in square brackets, and in a heading. That ends in its GND number, if it has
# one, but the title of a work (`$a`) follows the number of its creator.
_NUMBERED_NAME_OR_BRACKETS = r"^.* ; ID: gnd/(?![\dX-]+\$a)|\[[^\[\]]*\]"
_HEADING = r"(?:[^$!]|\$[a-zAPX])++"
SIGNS_OF_A_HEADING = f"{_NUMBERED_NAME_OR_BRACKETS}|^{_HEADING}"
SIGNS_OF_A_TITLE = f"{_NUMBERED_NAME_OR_BRACKETS}| / {_HEADING}"


def link(
    *then: Sign, opens: bool = True, starts: str | None = None, shows: str = SIGNS_OF_A_HEADING
) -> tuple[Sign, ...]:
    """Returns the signs for `!PPN!` and its expansion, which opens with `starts` and runs to one of `then`."""
    expansion = Sign(EXPANSION, "…", "expansion", then=codes_of(*then), pattern=starts, targets_signs=shows)
    return idn(opens=opens, name="PPN"), expansion


def link_or(unlinked: Sequence[Sign], *then: Sign, starts: str | None = None) -> tuple[Sign, ...]:
    """Returns the signs for a link, for the text that may stand in its place, and for what may follow either."""
    return *link(*then, starts=starts), EXPANSION_ALONE, *unlinked, PROVISIONAL_LINK, *then


def dollars_after_expansion(listing: str) -> tuple[Sign, ...]:
    """Returns `$` signs that the heading in an expansion has too.

    They are the field's own only after the GND number that ends the expansion.
    """
    return tuple(
        Sign(sign.code, f"{sign.before}…", sign.label, repeat=sign.repeat, firm=True, pattern=_NO_NUMBER_FOLLOWS)
        for sign in dollars(listing)
    )


def lead_in(code: str = "i", label: str = "lead-in") -> Sign:
    """Returns the sign for words that open a field and end in a colon, as in `Umschlagtitel: `."""
    return Sign(code, "^…: ", label, pattern=r"[^$!]*?")


def in_brackets(code: str, label: str) -> Sign:
    """Returns the sign for a value in square brackets at the start of a field."""
    return Sign(code, "^[…]", label, pattern=r"[^\]]*")


_NO_NUMBER_FOLLOWS = r"(?!.{0,300}? ; ID: gnd/)"
NO_DIGIT = r"\D"
# Reports drop `!PPN!`. What is left shows that it is no typed text by its GND number, as in "Name ; ID: gnd/123-4",
# or by the path of a class, as in "AN 100 [Path]".
EXPANSION_ALONE = Sign(
    EXPANSION,
    "^…",
    "expansion without its link",
    old=True,
    pattern=r".{1,600} ; ID: gnd/[\dX-]+|[A-Z]{1,2} \d[^$\[]{0,30} \[.*\]",
)

TEXT = signs("a text")
NUMBER = signs("0 number")
STAMP = text("0", "agency and date")
DAY_AND_TIME = (text("0", "date"), Sign("t", " …", "time"))
PROVISIONAL_LINK = Sign("7", "$7…", "provisional link", firm=True)
SOURCE = dollars("A+ source")
BY_MACHINE = dollars("k method and confidence, v date of assignment")
ROLES = dollars("B+ role, 4+ role code")
COUNTER = dollars("x counter")
VALIDATION = signs("a date, b institution, c severity, d message")

# An expansion may open with $P too, so straight after a link it is no sign.
SINGLE_NAME = Sign("P", "$P…", "name without surname", follows="adcnlhC7", firm=True)
PERSON = (
    *signs("a surname"),
    Sign("d", ", …", "forenames", follows="a"),
    *signs_from_listing("${}…", "d forenames", old=True),
    SINGLE_NAME,
    *dollars("c prefix, n numbering, l epithet, h life dates, f detail from before RDA, p+ other details"),
    Sign("e", "#…#", "detail from before RDA"),
)
BODY = signs("a name, b+ unit, g+ qualifier, n+ number, d+ date, c+ place, x+ qualifier of a unit")
IMPRINT = signs("p+ place, n+ name, h period, z e earliest / f earlier / s latest")
SERIES = signs("a title, h+ responsibility, l numbering, p+ subseries, m+ numbering in the subseries")
ADDRESS_DETAILS = (
    "m+ producer, n+ supplier, q format, t details of the part concerned, v+ date, x+ origin, y+ link text, "
    "z+ remark, 3 part concerned, 4 terms of access, 5 code of the part, A code of the supplier, B display code, "
    "C indexing code"
)
EXCHANGE_FLAG = Sign("S", "^|…|", "whether it may be passed on", pattern=r"\w")
ADDRESS = (EXCHANGE_FLAG, *signs(f"u URL, {ADDRESS_DETAILS}"))
LICENCE_YEARS = (
    "b year, c first year, d last year, e part of the year, i publisher's note, k kind of licence, p withdrawn, "
    "t date of delivery"
)
RUNS = (
    *dollars("v>d+ first volume, a>e+ first issue, d>b+ first day, m>c+ first month, b>j+ first year"),
    *dollars("V>n+ last volume, A>o+ last issue, D>l+ last day, M>m+ last month, E>k+ last year"),
    Sign("0", "; …", "gap between two runs", repeat=True, flag=True),
    Sign("6", "$6…", "still running", flag=True),
)
OLD_RUN_DETAILS = dollars(
    "k>g+ comment on the start, K>q+ comment on the end, j>h+ first year of publication, J>i+ last year of publication"
)
