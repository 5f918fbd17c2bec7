"""The signs, and groups of signs, that many fields share."""

from collections.abc import Sequence
from typing import NamedTuple

from pica3marc_mappings.shared.signs import flag as flag
from pica3marc_mappings.shared.signs import idn as idn
from pica3marc_mappings.shared.signs import signs_from_listing
from pica3marc_mappings.shared.signs import text as text
from pica3marc_mappings.tables.directory import Sign, codes_of


def dollars(listing: str) -> tuple[Sign, ...]:
    """Returns signs that are typed as `$` and their code, from a listing such as `"n note, d+ place"`."""
    return signs_from_listing("${}…", listing)


def list_of(code: str, label: str, separator: str = ";") -> tuple[Sign, ...]:
    """Returns the signs for a list of values with one code, as in `a;b;c`."""
    return text(code, label), Sign(code, f"{separator}…", f"further {label}", repeat=True)


# An expansion has `$` signs of its own: up to the last type mark and its roles, and in square brackets.
_MARKED_NAME_OR_BRACKETS = r"^.*\[T[a-z][0-9z]?\](?:\$[B4][^$:]*)*|\[[^\[\]]*\]"
SIGNS_OF_A_HEADING = rf"{_MARKED_NAME_OR_BRACKETS}|^(?:[^$!]|\$[a-zP])++"
SIGNS_OF_A_TITLE = rf"{_MARKED_NAME_OR_BRACKETS}|^.*?:(?: |$)"
"""With no type mark, a name reaches to the first colon."""


def link(*then: Sign, opens: bool = True, shows: str = SIGNS_OF_A_HEADING) -> tuple[Sign, ...]:
    """Returns the signs for `!IDN!` and its expansion, which runs to the end of the field or to one of `then`."""
    return idn(opens=opens), Sign("8", "…", "expansion", then=codes_of(*then), targets_signs=shows)


def link_or(unlinked: Sequence[Sign], *then: Sign, shows: str = SIGNS_OF_A_HEADING) -> tuple[Sign, ...]:
    """Returns the signs for a link, for the text that may stand in its place, and for what may follow either."""
    return *link(*then, shows=shows), *unlinked, *then


# "#MeToo #Aufschrei" is a title: a key ends in a blank only before a link, or if it is nothing else.
SORT_KEY = Sign("x", "^#…#", "sort key", pattern=r"[^#]*(?<! )|[^#]*(?=#!)| ", verbatim=True)
SOURCE = Sign("b", "^[…]", "source")
ENTRY_FLAG = flag("added entry wanted")
IMPORTED_IDN = Sign("6", "^{…}", "provisional IDN from an import")
PROVENANCE = dollars("E method of assignment, H origin, K confidence, D date of assignment")
ROLES = dollars("B+ role, 4+ role code, y+ identifier")

PERSON = (
    # The name runs up to a qualifier " <", a role " [" or the next "$".
    Sign("5", "^@…", "name without surname", pattern=r"(?:(?! <| \[|\$).)+"),
    text("a", "surname"),
    Sign("d", ", …", "forenames", follows="a"),
    Sign("c", " /…", "prefix"),
    Sign("l", " <…>", "qualifier"),
)
# "[Hrsg.]" is a role, but "[Tp1]" is the type of a GND record.
OLD_ROLE = Sign("B", " […]", "role", old=True, pattern=r"(?!T[a-z][0-9z]?\])[^\[\]]*")
BODY = (
    text("a", "name"),
    Sign("c", " <…>", "qualifier", follows="a"),
    Sign("b", " / …", "unit", repeat=True),
    Sign("x", " <…>", "qualifier of the unit", repeat=True, follows="b"),
)

COMPLETION = Sign("e", " // …", "body that completes the title", repeat=True)
MATERIAL = Sign("n", " [[…]]", "general material designation")
OTHER_TITLES = (
    Sign("d", " : …", "other title information", repeat=True),
    Sign("f", " = …", "parallel title", repeat=True),
)
RESPONSIBILITY = Sign("h", " / …", "statement of responsibility", then="q")
TITLE = (
    text("a", "title proper"),
    COMPLETION,
    MATERIAL,
    *OTHER_TITLES,
    Sign("S", " |…|", "added entry wanted", repeat=True, pattern="[a-z]"),
    RESPONSIBILITY,
    Sign("q", " ** …", "responsibility as the parts show it", then=""),
)
UNSTRUCTURED = Sign("r", "^{…}", "unstructured text of old data", pattern=r".*(?=\}$)")
"""Text in braces that reach to the end of the field."""

PLACES = list_of("p", "place", " ; ")
IMPRINT_DETAILS = (
    *dollars("h period, z e earliest / f earlier / s latest"),
    Sign("h", " [[…]]", "period", old=True),
    Sign("5", " ***…", "supplier number"),
    Sign("m", " %…", "reminder flag"),
)
PUBLISHER = (*PLACES, Sign("n", " : …", "name", repeat=True, then=codes_of(*IMPRINT_DETAILS)))
LOCATION = (
    Sign("c", "#…", "library"),
    Sign("d", " / …", "department"),
    Sign("a", " <…>", "shelf mark"),
    Sign("h", " : …", "extent"),
)
_HOLDER_OF_RIGHTS = dollars("r holder, t territory, z period, v remark, 4 kind")
RIGHTS = (
    SOURCE,
    text("a", "name of the right"),
    *dollars("c code, g legal basis, o open access, u URL"),
    *link(*_HOLDER_OF_RIGHTS, opens=False),
    *_HOLDER_OF_RIGHTS,
)
ENRICHMENT = (
    *signs_from_listing("={} …", "u URL, a language, b format, c ONIX text type, d supplier, e handling, y link text"),
    Sign("u", "…", "URL", old=True),
)
ADDRESS = (
    Sign("T", "^*…*", "access method"),
    *signs_from_listing(
        "={} …",
        "a+ host, b IP number, c+ compression, d+ path, f+ file name, g+ URN, h processor, i+ instruction, "
        "j rate, k password, l login, m+ contact, n place of the host, o operating system, p port, "
        "q format, r settings, s+ size, t+ terminal, u+ URL, v+ hours, w+ record number, x+ origin, "
        "y link text, z+ terms of access, 2 other method, 3 part concerned",
    ),
    Sign("u", "…", "URL", old=True),
)
REMARK_AFTER_STAR = Sign("p", " *…", "remark")
DESIGN_FEATURE = (SOURCE, *link(REMARK_AFTER_STAR), Sign("e", "^(…)", "entity type"), text("a", "term"))


class NumberingUnit(NamedTuple):
    """A unit of a numbering or date: `$` and its code today, `/` and a letter in old data."""

    code: str
    old_letter: str
    label: str

    def sign(self, *, repeat: bool = False) -> Sign:
        """Returns the sign with `$`."""
        return Sign(self.code, f"${self.code}…", self.label, repeat=repeat)

    def old_sign(self, *, repeat: bool = False) -> Sign:
        """Returns the sign with `/`, which is read but never written."""
        return Sign(self.code, f"/{self.old_letter}…", self.label, repeat=repeat, old=True)


_UNITS_OF_A_RUN = (
    NumberingUnit("d", old_letter="v", label="first volume"),
    NumberingUnit("e", old_letter="a", label="first issue"),
    NumberingUnit("b", old_letter="d", label="first day"),
    NumberingUnit("c", old_letter="m", label="first month"),
    NumberingUnit("j", old_letter="b", label="first year"),
    NumberingUnit("n", old_letter="V", label="last volume"),
    NumberingUnit("o", old_letter="A", label="last issue"),
    NumberingUnit("l", old_letter="D", label="last day"),
    NumberingUnit("m", old_letter="M", label="last month"),
    NumberingUnit("k", old_letter="E", label="last year"),
)
NUMBERING_RUNS = (
    *(unit.sign(repeat=True) for unit in _UNITS_OF_A_RUN),
    Sign("0", "$0…", "gap between two runs", repeat=True, flag=True),
    Sign("6", "$6…", "still running", flag=True),
    *(unit.old_sign(repeat=True) for unit in _UNITS_OF_A_RUN),
    Sign("0", "; …", "gap between two runs", repeat=True, flag=True, old=True),
    # This hyphen ends the field, or stands before a moving wall such as "-Y2".
    Sign("6", "-…", "still running", flag=True, old=True, pattern=r"(?= *$| *[+-][YVMDI]\d)"),
)
