"""Computes the sort key `#...#` of a volume from its numbering or title, as DNB's cataloguing system does."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from pica3marc_mappings.model.filing import filing_part
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import UNNUMBERED, join_nonempty

NO_NUMBER_HERE = "..."
"""Stands in a link in place of the numbering."""

# Words such as "Band", which only say what is counted.
CAPTIONS = frozenset(
    """abh abt abteilung ano aufl ausg band bd bdch bde bl blatt book buch cassette dl deel fasc folge h haelfte
    heft jahrgang jg kl klasse kurseinheit lehrbrief lfg lieferung livre no nr num nummer number p part pt
    reihe schuljahr ser serie series stufe sv t teil teilbd tl tom tome tomo vol volume zv""".split()
)
# Supplements and new series file after every number, and the main volume before every word.
FIXED_KEYS = {
    "anh": "49999an",
    "beih": "49999be",
    "beil": "49999be",
    "beiheft": "49999be",
    "erg": "49999er",
    "nachtr": "49999na",
    "nf": "49999nf",
    "ns": "49999ns",
    "sonderbd": "49999so",
    "sonderband": "49999so",
    "sonderh": "49999so",
    "sonderheft": "49999so",
    "suppl": "49999su",
    "supplement": "49999su",
    "grundwerk": "aa",
    "hauptbd": "aa",
    "hauptband": "aa",
    "hauptw": "aa",
    "hauptwerk": "aa",
}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# `n.f.` (Neue Folge) or `n. s.` (new series)
_NEW_SERIES = re.compile(r"\bn\. ?([fs])\b")
# A word, or the first number of `1`, `1/2` or `1-3`.
_WORD_OR_NUMBER = re.compile(r"(?P<word>[a-z]+)|(?P<number>\d+)(?:/\d+| ?- ?\d+)*", re.ASCII)
# What ends the numbering in `Bd. 1 = Vol. 1`, `Bd. 1 : Title` and `Bd. 1 (1990)`.
_END_OF_THE_NUMBERING = re.compile(r" [=:] | \(")
# The `.1990` of `12.1990`.
_YEAR_OF_THE_VOLUME = re.compile(r"(?<=\d)\. ?[12]\d{3}\b")


class WordOrNumber(NamedTuple):
    """A token of a numbering or title. One of its two members is empty."""

    word: str
    number: str


def of_numbering(numbering: str) -> str:
    """Returns the key of a numbering. `Teil 1, Bd. 20` gives `11 220`: each number follows its count of digits."""
    if numbering.strip() == NO_NUMBER_HERE:
        return " "
    numbering = _END_OF_THE_NUMBERING.split(numbering, maxsplit=1)[0]
    numbering = _YEAR_OF_THE_VOLUME.sub("", numbering)
    keys = [_key_of(_without_captions(_tokenize(level))) for level in numbering.split(",")]
    return join_nonempty(" ", *keys)


def of_title(title: str) -> str:
    """Returns the key of a title. `Reihe: Neues Testament` gives `rent`: two letters, then one for each other word."""
    return _key_of(_tokenize(filing_part(title)))


def of_link(field: Field) -> str:
    """Returns the key of a link in 4140, 4160 or a series field: that of each department, then the numbering's.

    A department counts by its number (`$n`), and by its title (`$p`) only if it has no number.
    """
    keys = []
    follows_department_number = False
    for code, value in field.subfields:
        if code in "nl" and value != UNNUMBERED:
            keys.append(of_numbering(value))
        elif code == "p" and not follows_department_number:
            keys.append(of_title(value))
        follows_department_number = code == "n" and value != UNNUMBERED
    return join_nonempty(" ", *keys).strip()


def of_levels(levels: Iterable[Field]) -> str:
    """Returns the key of a dependent part from its fields 4004 or 4006. Each counts by its numbering, or its title."""
    keys = []
    for level in levels:
        numbering = level.get("l") or level.get("r")
        keys.append(of_numbering(numbering) or of_title(level.get("a")))
    return join_nonempty(" ", *keys).strip()


def _tokenize(text: str) -> list[WordOrNumber]:
    """Returns the words and numbers of a text, in lower-case ASCII. `N.F.` is one word."""
    text = _NEW_SERIES.sub(r"n\1", _to_lower_ascii(text))
    return [WordOrNumber(word, number) for word, number in _WORD_OR_NUMBER.findall(text)]


def _without_captions(tokens: list[WordOrNumber]) -> list[WordOrNumber]:
    """Returns the tokens less any caption. The last always stays, since the `H` of `Reihe H` is what counts."""
    return [token for token in tokens[:-1] if token.word not in CAPTIONS] + tokens[-1:]


def _key_of(tokens: list[WordOrNumber]) -> str:
    """Returns the key of a title, or of one level of a numbering."""
    key = ""
    for word, number in tokens:
        if number:
            if key[-1:].isdigit():
                key += " "
            digits = number.lstrip("0") or "0"
            key += f"{len(digits)}{digits}"
        elif not key:
            key = FIXED_KEYS.get(word) or word[:2]
        else:
            key += word[0]
    return key


def _to_lower_ascii(text: str) -> str:
    """Returns a text in lower case, with umlauts spelled out and all else that is not ASCII dropped."""
    spelled_out = unicodedata.normalize("NFC", text).casefold().translate(_UMLAUTS)
    return unicodedata.normalize("NFD", spelled_out).encode("ascii", "ignore").decode()
