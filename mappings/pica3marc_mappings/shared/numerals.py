"""Reads numbers that a numbering spells out: `IX`, `Dritter`, `second` or `zwei`."""

import re

_ROMAN_NUMERAL = re.compile(r"M{0,2}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
_ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
# Far more often these are letters, as in `Reihe C`, or abbreviations.
_NO_NUMERALS = frozenset({"L", "C", "D", "M", "CC", "CD", "DC", "MC", "MD"})

_GERMAN_UNITS = "ein zwei drei vier fünf sechs sieben acht neun".split()
_GERMAN_TEENS = "zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn".split()
_GERMAN_TENS = "zwanzig dreissig vierzig fünfzig sechzig siebzig achtzig neunzig".split()
_IRREGULAR_STEMS = {"erst": 1, "dritt": 3, "siebt": 7, "acht": 8}
_ENGLISH_CARDINALS = """one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
    seventeen eighteen nineteen twenty""".split()
_ENGLISH_ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
    fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth""".split()
_FRENCH_ORDINALS = "premier deuxième troisième quatrième cinquième sixième septième huitième neuvième dixième".split()


def value_of_roman(word: str) -> int | None:
    """Returns the value of a Roman numeral in capitals, or None if the word is none."""
    if not word or word in _NO_NUMERALS or not _ROMAN_NUMERAL.fullmatch(word):
        return None
    digits = [_ROMAN_DIGITS[letter] for letter in word]
    following_digits = [*digits[1:], 0]
    value = 0
    for digit, following in zip(digits, following_digits, strict=True):
        value += -digit if digit < following else digit  # The I of IX is subtracted.
    return value


def _numbered(words: list[str]) -> dict[str, int]:
    return {word: number for number, word in enumerate(words, 1)}


def _german_cardinals() -> dict[str, int]:
    """Returns the numbers from 1 to 99."""
    words = _GERMAN_UNITS + _GERMAN_TEENS
    for tens in _GERMAN_TENS:
        words += [tens, *(f"{unit}und{tens}" for unit in _GERMAN_UNITS)]
    return _numbered(words)


def _german_ordinals() -> dict[str, int]:
    """Returns the ordinals from 1 to 99, each with all its endings."""
    stems = {word + ("t" if number < 20 else "st"): number for word, number in _german_cardinals().items()}
    endings = ("e", "er", "es", "en", "em")
    return {stem + ending: number for stem, number in (stems | _IRREGULAR_STEMS).items() for ending in endings}


ORDINALS = {**_german_ordinals(), **_numbered(_ENGLISH_ORDINALS), **_numbered(_FRENCH_ORDINALS), "première": 1}
"""The value of each ordinal, in case-folded letters."""
CARDINALS = {**_german_cardinals(), **_numbered(_ENGLISH_CARDINALS), "eins": 1}
"""The value of each number word, in case-folded letters."""
