"""The sort key `#...#` that the cataloguing system makes from a numbering."""

import re
import unicodedata
from collections.abc import Iterable

from pica3marc_mappings.model.filing import filing_part
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import UNNUMBERED

NO_NUMBER_HERE = "..."

CAPTIONS = frozenset(
    """abh abt abteilung ano aufl ausg band bd bdch bde bl blatt book buch cassette dl deel fasc folge h haelfte
    heft jahrgang jg kl klasse kurseinheit lehrbrief lfg lieferung livre no nr num nummer number p part pt
    reihe schuljahr ser serie series stufe sv t teil teilbd tl tom tome tomo vol volume zv""".split()
)
# Supplements and new series file after every number, and the main volume before every word.
SPECIAL = {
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
_NEW_SERIES = re.compile(r"\bn\. ?([fs])\b")
_WORD_OR_NUMBER = re.compile(r"([a-z]+)|(\d+)(?:/\d+| ?- ?\d+)*", re.ASCII)
_PARALLEL_OR_TITLE = re.compile(r" [=:] | \(")
_YEAR_OF_THE_VOLUME = re.compile(r"(?<=\d)\. ?[12]\d{3}\b")


def of_numbering(numbering: str) -> str:
    """`Teil 1, Bd. 2` gives `11 12`: captions go, and each number follows its count of digits."""
    if numbering.strip() == NO_NUMBER_HERE:
        return " "
    first = _PARALLEL_OR_TITLE.split(numbering, maxsplit=1)[0]
    first = _YEAR_OF_THE_VOLUME.sub("", first)
    return " ".join(key for level in first.split(",") if (key := _level(level, is_numbering=True)))


def of_title(title: str) -> str:
    """`Reihe: Neues Testament` gives `rent`: two letters of the first word and one of each other."""
    return _level(filing_part(title), is_numbering=False)


def of_link(field: Field) -> str:
    """The key of a link in 4140, 4160 or a series field: that of each department, then the numbering's."""
    keys = []
    numbered = False
    for code, value in field.subfields:
        if code in "nl" and value != UNNUMBERED:
            keys.append(of_numbering(value))
        elif code == "p" and not numbered:
            keys.append(of_title(value))
        numbered = code == "n" and value != UNNUMBERED
    return " ".join(key for key in keys if key).strip()


def of_levels(levels: Iterable[Field]) -> str:
    """The key of a dependent part, from its fields 4004 or 4006."""
    keys = (of_numbering(level.get("l") or level.get("r")) or of_title(level.get("a")) for level in levels)
    return " ".join(key for key in keys if key).strip()


def _level(text: str, *, is_numbering: bool) -> str:
    tokens = _WORD_OR_NUMBER.findall(_NEW_SERIES.sub(r"n\1", _ascii(text)))
    if is_numbering and len(tokens) > 1:
        tokens = [token for token in tokens[:-1] if token[0] not in CAPTIONS] + tokens[-1:]
    key = ""
    for word, number in tokens:
        if number:
            digits = number.lstrip("0") or "0"
            follows_number = key[-1:].isdigit()
            key += f"{' ' if follows_number else ''}{len(digits)}{digits}"
        elif not key:
            key = SPECIAL.get(word) or word[:2]
        else:
            key += word[0]
    return key


def _ascii(text: str) -> str:
    spelled_out = unicodedata.normalize("NFC", text).casefold().translate(_UMLAUTS)
    return unicodedata.normalize("NFD", spelled_out).encode("ascii", "ignore").decode()
