"""Reads the lead-in of a concordance (4245), and turns it round for the link back."""

import re
from typing import NamedTuple

BLANKET_LEAD_IN = "Zugl. Bd. von"
"""The lead-in that names no volumes, and so fits every concordance."""
_LONGEST_LEAD_IN = 1000
_LONGEST_RUN = 1000

# The caption that opens one side of an equation, as in `Bd. 3=H. 17`.
_CAPTION = re.compile(
    r"(?:^|(?<==)|(?<== )|(?<=; )|(?<= - )|(?<=zugl\. ))"
    r"(?:(?:Bd|H|Nr|No|Jg|Jahrg|Vol|T)\.?|Band|Heft|Nummer|Jahrgang|Volume|Teil) ?(?=\[?\d)",
    re.IGNORECASE,
)
_ENDING = re.compile(r"(?P<more> usw\.| u\. ?a\.)? von:?$")
_BETWEEN_EQUATIONS = re.compile(r"(; ?| - )")
# `3=17`, `Repr. zugl. 38`, `Zugl. alle Bd.`, and a congress within an issue: `9 in 1968,4`.
_EQUATION = re.compile(r"(?P<here>[^=]+?) ?= ?(?P<there>[^=]+)")
_ZUGLEICH = re.compile(r"(?:(?P<here>[^=]+) )?zugl\. (?P<there>[^=]+)", re.IGNORECASE)
_WITHIN = re.compile(r"(?P<here>[^=]+) (?P<there>in \d[^=]*)")
# These words have a capital letter only at the start of the lead-in.
_SMALL_WORD = re.compile(r"(?:alle|einzelne|ab|bis|in)\b", re.IGNORECASE)
_VAGUE_WORD = re.compile(r"\b(?:einzelne|ab|bis)\b", re.IGNORECASE)
_ANY_VOLUME = "Bd."


class Equation(NamedTuple):
    """One statement such as `3=17`: volume 3 of this record is volume 17 of the target."""

    here: str
    """The volumes of the record that has the link."""
    there: str
    """The same volumes, as the target numbers them."""
    sign: str = "="
    before: str = ""
    """The sign after the previous equation: `; `, or ` - ` if this one ends a run such as `3=8 - 5=10`."""


class Concordance(NamedTuple):
    """What the lead-in of a 4245 says."""

    equations: list[Equation]
    more: str
    """` usw.` or ` u.a.` if the list is open, and else the empty string."""

    def turned_round(self) -> str:
        """Returns the lead-in for the link back: `3=17 von` gives `17=3 von`."""
        text = "".join(equation.before + _turn_round(equation) for equation in self.equations)
        return f"{text[0].upper()}{text[1:]}{self.more} von"

    def volumes(self) -> set[tuple[str, str]]:
        """Returns each pair of volumes in a comparable form. A run such as `3=8 - 5=10` is written out."""
        pairs: list[tuple[str, str]] = []
        for equation in self.equations:
            text = f"{equation.here} {equation.there}"
            if _VAGUE_WORD.search(text) or not re.search(r"\d", text):
                continue
            pair = _comparable(equation.here), _comparable(equation.there)
            if pairs and equation.before == " - ":
                pairs += _pairs_between(pairs[-1], pair)
            pairs.append(pair)
        return set(pairs)

    @property
    def is_complete(self) -> bool:
        """Whether the lead-in names every volume one by one."""
        return not self.more and all(equation.before != " - " for equation in self.equations)


def without_captions(lead_in: str) -> str:
    """Returns a lead-in with bare numberings: `Bd. 3=H. 17 von` gives `3=17 von`."""
    return _CAPTION.sub("", lead_in)


def read_concordance(lead_in: str) -> Concordance | None:
    """Returns what a lead-in says, or None if it has none of the handbook's forms."""
    text = without_captions(lead_in.strip())
    ending = _ENDING.search(text)
    if not ending or len(text) > _LONGEST_LEAD_IN:
        return None
    # The split gives an equation, a separator, an equation, and so on.
    pieces = _BETWEEN_EQUATIONS.split(text[: ending.start()])
    equation_texts = pieces[::2]
    separators = ["", *pieces[1::2]]
    equations = []
    for before, piece in zip(separators, equation_texts, strict=True):
        equation = _read_equation(piece.strip(), before)
        if equation is None:
            return None
        equations.append(equation)
    return Concordance(equations, ending["more"] or "")


def lead_in_back(lead_in: str) -> str:
    """Returns the lead-in by which the target says the same."""
    concordance = read_concordance(lead_in)
    return concordance.turned_round() if concordance else BLANKET_LEAD_IN


def _read_equation(text: str, before: str) -> Equation | None:
    if match := _EQUATION.fullmatch(text) or _WITHIN.fullmatch(text):
        return Equation(match["here"], match["there"], "=", before)
    if match := _ZUGLEICH.fullmatch(text):
        return Equation(match["here"] or _ANY_VOLUME, match["there"], " zugl. ", before)
    return None


def _turn_round(equation: Equation) -> str:
    here = equation.here
    if _SMALL_WORD.match(here):
        here = here[0].lower() + here[1:]
    if here.startswith("in "):
        return f"{equation.there} {here}"
    if equation.there == _ANY_VOLUME:
        return f"zugl. {here}"
    return f"{equation.there}{equation.sign}{here}"


def _comparable(numbering: str) -> str:
    return re.sub(r"[\s\[\]]", "", numbering).casefold()


def _pairs_between(first: tuple[str, str], last: tuple[str, str]) -> list[tuple[str, str]]:
    """Returns the pairs inside a run, if it has plain numbers that advance in step."""
    if not all(number.isdecimal() for number in first + last):
        return []
    first_here, first_there, last_here, last_there = map(int, first + last)
    length = last_here - first_here
    if length != last_there - first_there or length > _LONGEST_RUN:
        return []
    return [(str(first_here + step), str(first_there + step)) for step in range(1, length)]
