"""Computes the sort key `#...#` of a volume from its numbering or title, as DNB's cataloguing system does.

DNB has published no rule. The rules here are derived from its keys. benchmarks/sort_keys.py counts how many keys
they reproduce.
"""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from pica3marc_mappings.model.filing import filing_part
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.model.text import UNNUMBERED, join_nonempty
from pica3marc_mappings.shared.numerals import CARDINALS, ORDINALS, value_of_roman

from .authorities import heading_of
from .record_types import is_music

NO_NUMBER_HERE = "..."
"""Stands in a link in place of the numbering."""
ELLIPSIS = "…"
"""What a word processor makes of `NO_NUMBER_HERE`."""

# Words such as "Band", which only say what is counted.
CAPTIONS = frozenset(
    """abh abt abteilung ano año aufl ausg ausgabe band bändchen bd bdch bdchn bde bericht bl blatt book buch cassette
    cz dl deel fasc fascicle fascicule faszikel folge h halbband halbbd hälfte heft issue jahrg jahrgang jg kapitel kl
    klasse kurseinheit lehrbrief lehrgang lehrh lehrheft lerneinheit lfg libro lieferung livre no nr num nummer number
    p part parte partie pt reihe schuljahr section ser serie series stück studienbrief studienheft stufe sv svazek t
    teil teilband teilbd teilheft theil tl tom tome tomo tomus vol volume volumen vyp zv""".split()
)
# Supplements and new series file after every number, and the main volume before every word.
FIXED_KEYS = {
    "anh": "49999an",
    "anhang": "49999an",
    "anl": "49999an",
    "anlage": "49999an",
    "begleith": "49999be",
    "begleitheft": "49999be",
    "beilage": "49999be",
    "beih": "49999be",
    "beil": "49999be",
    "beiheft": "49999be",
    "erg": "49999er",
    "ergänzung": "49999er",
    "ergänzungsband": "49999er",
    "ergänzungsheft": "49999er",
    "ergänzungslieferung": "49999er",
    "nachtr": "49999na",
    "nachtrag": "49999na",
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
# `N.F.` (Neue Folge) or `n. s.` (new series)
_NEW_SERIES = re.compile(r"\b(n)(?:\. ?|eue |ew )(?:(f)(?:olge)?|(s)(?:eries?)?)\b", re.IGNORECASE)
# A word, or a number. The ending of `2nd` and the end of the range `1-3` do not count.
_WORD_OR_NUMBER = re.compile(r"(?P<word>[^\W\d_]+)|(?P<number>[0-9]+)(?:(?:st|nd|rd|th|ter?|tes)\b| ?- ?[0-9]+)*")
# What ends the numbering in `Bd. 1 = Vol. 1`, `Bd. 1 : Title` and `Bd. 1 (1990)`.
_END_OF_THE_NUMBERING = re.compile(r" [=:] | \(")
# The years of `12.1990` and `12.1990/91`.
_YEAR_OF_THE_VOLUME = re.compile(r"(?<=\d)\. ?[12]\d{3}(?:/\d+)?\b")
# The `[19]` of `[19]95`.
_SUPPLIED_CENTURY = re.compile(r"\[(\d\d)\](?=\d\d)")
# `5/6`, `1981/84` or `50/51/52`
_DOUBLE_NUMBER = re.compile(r"(?<!\d)(?P<first>\d+)(?:/(?P<last>\d+))+")
# What follows the number in old text: the `. Title` of `H. 5. Title`, or a statement of responsibility.
_END_OF_OLD_NUMBERING = re.compile(r"(?<=\d)\. |(?<=\d[a-z])\. | / ")
_YEAR_BEFORE_2000 = re.compile(r"1[5-9]\d\d")
# The sheet of a map: `35 60 Rechts 59 46 Hoch`, `0806,142` and `4627-NW`.
_SHEET_BY_GRID = re.compile(r"(\d\d) (\d\d) Rechts (\d\d) (\d\d) Hoch")
_SHEET_WITH_COMMA = re.compile(r"\b(\d{4}),(\d+)")
_HYPHEN_IN_A_SHEET = re.compile(r"(?<=\w)-(?=\w)")


class KeyStyle(NamedTuple):
    """What decides the form of a key, apart from the numbering. The default is a book of today."""

    is_music: bool = False
    is_map: bool = False
    is_before_2000: bool = False
    """Whether the record was entered before 2000."""


DEFAULT_STYLE = KeyStyle()


class WordOrNumber(NamedTuple):
    """A token of a numbering or title. One of its two members is empty."""

    word: str
    number: str


def style_of(record: Record) -> KeyStyle:
    """Returns the style of the keys in a record."""
    entered = stamp_date(record.value("0200", "0"))
    return KeyStyle(is_music(record.type), record.type.startswith("K"), entered.startswith("19"))


def of_numbering(numbering: str, style: KeyStyle = DEFAULT_STYLE) -> str:
    """Returns the key of a numbering. `Teil 1, Bd. 20` gives `11 220`: before each number stands its length."""
    if numbering.strip() == NO_NUMBER_HERE:
        return " "
    keys = [_key_of(tokens) for tokens in _levels_of(numbering, style)]
    return join_nonempty(" ", *keys)


def of_title(title: str) -> str:
    """Returns the key of a title. `Reihe: Neues Testament` gives `rent`: two letters, then one for each other word."""
    return _key_of(_tokenize(filing_part(title)))


def of_link(field: Field, style: KeyStyle = DEFAULT_STYLE) -> str:
    """Returns the key of a link in 4140, 4160 or a series field: that of each department, then the numbering's.

    A department counts by its number (`$n`), and by its title (`$p`) only if it has no number.
    """
    if style.is_music and (key := _of_music(field.get("l"), style)):
        return key
    keys = []
    follows_department_number = False
    for code, value in field.subfields:
        if code in "nl" and value != UNNUMBERED:
            keys.append(of_numbering(value, style))
        elif code == "p" and not follows_department_number:
            keys.append(of_title(value))
        follows_department_number = code == "n" and value != UNNUMBERED
    return join_nonempty(" ", *keys).strip()


def of_unnumbered_part(record: Record) -> str:
    """Returns the key of a part that has a title but no number: `Alt, Ada` and `Neue Lieder` give `alanl`."""
    author = record.first("3000")
    name = _name_of(author) if author else ""
    return _key_of(_tokenize(f"{name} {filing_part(record.value('4000', 'a'))}"))


def _name_of(person: Field) -> str:
    """Returns surname and forenames, or the personal name."""
    name = dict(heading_of(person, "p").name)
    return name.get("P") or f"{name.get('a', '')} {name.get('d', '')}"


def of_levels(levels: Iterable[Field], style: KeyStyle = DEFAULT_STYLE) -> str:
    """Returns the key of a dependent part from its fields 4004 or 4006. Each counts by its numbering, or its title."""
    numberings_and_titles = [(_numbering_of(level), level.get("a")) for level in levels]
    if style.is_music and numberings_and_titles:
        last_numbering, _ = numberings_and_titles[-1]
        if key := _of_music(last_numbering, style):
            return key
    keys = [_of_level(numbering, style) or of_title(title) for numbering, title in numberings_and_titles]
    return join_nonempty(" ", *keys).strip()


def _numbering_of(level: Field) -> str:
    """Returns the numbering of a level. It may also stand in old text, or alone in place of the title."""
    if numbering := level.get("l"):
        return numbering
    if old_text := level.get("r"):
        return _END_OF_OLD_NUMBERING.split(old_text)[0]
    title = level.get("a")
    tokens = _tokenize(title)
    significant = _significant_tokens(tokens)
    is_caption_and_number = len(tokens) == 2 and len(significant) == 1 and bool(significant[0].number)
    return title if is_caption_and_number else ""


def _of_level(numbering: str, style: KeyStyle) -> str:
    """Returns the key of one level of a dependent part. Before 2000, the year 1995 was filed as 995."""
    if not style.is_before_2000 or style.is_map:
        return of_numbering(numbering, style)
    keys = [_key_of(map(_without_millennium, tokens)) for tokens in _levels_of(numbering, style)]
    return join_nonempty(" ", *keys)


def _without_millennium(token: WordOrNumber) -> WordOrNumber:
    return token._replace(number=token.number[1:]) if _YEAR_BEFORE_2000.fullmatch(token.number) else token


def _of_music(numbering: str, style: KeyStyle) -> str:
    """Returns the music archive's key, which has three digits for each number: `003`. Empty if there is no number."""
    numbers = [token.number for tokens in _levels_of(numbering, style) for token in tokens if token.number]
    return ",".join(number.zfill(3) for number in numbers)


def _levels_of(numbering: str, style: KeyStyle) -> list[list[WordOrNumber]]:
    """Returns what counts in each level of a numbering. Commas divide the levels."""
    numbering = _END_OF_THE_NUMBERING.split(numbering, maxsplit=1)[0]
    numbering = _YEAR_OF_THE_VOLUME.sub("", numbering)
    numbering = _SUPPLIED_CENTURY.sub(r"\1", numbering)
    if style.is_map:
        numbering = _as_sheet_number(numbering)
    if style.is_before_2000:
        numbering = _DOUBLE_NUMBER.sub(_last_number, numbering)
    return [_significant_tokens(_tokenize(level)) for level in numbering.split(",")]


def _as_sheet_number(numbering: str) -> str:
    """Returns the numbering of a map with its groups of digits as one number, and with a level for each hyphen."""
    numbering = _SHEET_BY_GRID.sub(r"\1\2\3\4", numbering)
    numbering = _SHEET_WITH_COMMA.sub(r"\1\2", numbering)
    return _HYPHEN_IN_A_SHEET.sub(",", numbering)


def _last_number(double_number: re.Match[str]) -> str:
    """Returns `6` for `5/6`, `1984` for `1981/84`, and `2000` for `1999/00`."""
    first, last_digits = double_number.groups()
    last = first[: -len(last_digits)] + last_digits
    if len(last_digits) < len(first) and int(last) < int(first):
        return str(int(last) + 10 ** len(last_digits))
    return last


def _tokenize(text: str) -> list[WordOrNumber]:
    """Returns the words and numbers of a text. `N.F.` is one word."""
    text = _NEW_SERIES.sub(r"\1\2\3", unicodedata.normalize("NFC", text))
    return [WordOrNumber(word, number) for word, number in _WORD_OR_NUMBER.findall(text)]


def _significant_tokens(tokens: list[WordOrNumber]) -> list[WordOrNumber]:
    """Returns the tokens of a numbering with all numbers in digits, and with no captions."""
    if not tokens:
        return []
    has_caption = any(_is_caption(token) for token in tokens)
    *earlier, last = [_in_digits(token, has_caption) for token in tokens]
    significant = [token for token in earlier if not _is_caption(token)]
    # A caption at the end is dropped only after a number, as in `3. Band`. In `Reihe H` or `3 h`, the letter counts.
    follows_number = bool(significant) and bool(significant[-1].number)
    if _is_caption(last) and follows_number and len(last.word) > 1:
        return significant
    return [*significant, last]


def _is_caption(token: WordOrNumber) -> bool:
    return token.word.casefold() in CAPTIONS


def _in_digits(token: WordOrNumber, has_caption: bool) -> WordOrNumber:
    """Returns `IX` or `Dritter` as a number. `ix` and `drei` may be mere words, and count only beside a caption."""
    word = token.word.casefold()
    value = value_of_roman(token.word) or ORDINALS.get(word)
    if not value and has_caption:
        value = CARDINALS.get(word) or (value_of_roman(word.upper()) if token.word.islower() else None)
    return WordOrNumber("", str(value)) if value else token


def _key_of(tokens: Iterable[WordOrNumber]) -> str:
    """Returns the key of a title, or of one level of a numbering. An umlaut counts as one letter."""
    key = ""
    for word, number in tokens:
        if number:
            if key[-1:].isdigit():
                key += " "
            digits = number.lstrip("0") or "0"
            key += f"{len(digits)}{digits}"
        elif not key:
            key = FIXED_KEYS.get(word.casefold()) or _to_lower_ascii(word[:2])
        else:
            key += _to_lower_ascii(word[0])
    return key


def _to_lower_ascii(text: str) -> str:
    """Returns a text in lower case, with umlauts spelled out and all else that is not ASCII dropped."""
    spelled_out = text.casefold().translate(_UMLAUTS)
    return unicodedata.normalize("NFD", spelled_out).encode("ascii", "ignore").decode()


def has_numbering(link: Field) -> bool:
    """Returns whether a link gives a real numbering, and not just ` ; ...` in its place."""
    return link.get("l").strip() not in ("", NO_NUMBER_HERE, ELLIPSIS)
