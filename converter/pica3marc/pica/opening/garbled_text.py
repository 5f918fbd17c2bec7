"""Finds the likely cause of garbled text, so that a message can say what to do."""

import re
from typing import NamedTuple

from pica3marc.reporting.findings import excerpt

# Each row has a pattern for umlauts and accents in a character set, its name, and its value for `--encoding`.
# Read as Windows-1252, each of these would put a capital, a sign or an unlikely accent in the middle of a word.
_OTHER_CHARACTER_SETS = (
    (rb"\x81|[A-Za-z][\x84\x94][a-z\xe1]|\B\x99[a-z]|[a-z]\x82[a-z]", "CP850, the code page of DOS", "cp850"),
    (rb"[A-Za-z]\xe8[aou][a-z]", "ANSEL, as in MARC-8", "ansel"),
    (rb"[a-z][\xc1-\xcf][a-z]|[A-Z][\xc8\xc9][aou][a-z]|\B[\xc8\xc9][AOU][a-z]", "ISO 5426", "iso5426"),
    (rb"[a-z][\x8a\x9f][a-z]", "Mac Roman", "mac-roman"),
)
# A character that was valid UTF-8 of several bytes, other than the byte order mark.
_MULTIBYTE_CHARACTER = "[^\x00-\x7f\udc80-\udcff\ufeff]"

# A later byte of a UTF-8 sequence, as Latin-1 or Windows-1252 shows it.
_FOLLOWING_BYTE = f"[\x80-\xbf{bytes(range(0x80, 0xA0)).decode('cp1252', 'ignore')}]"
_OTHER_ALPHABET = "\xce-\xd1\xd7-\xd9"  # The first bytes of Greek, Cyrillic, Hebrew and Arabic letters.
_FIRST_BYTE = f"[ÃÌÄÅâ{_OTHER_ALPHABET}]"
_MAY_BE_ENCODED_TWICE = re.compile(f"{_FIRST_BYTE}[^\x00-\x7f]")
# This pattern is slow to compile, and only a text that matches the one above needs it. `re` compiles it on first use.
_ENCODED_TWICE = f"""(?x){_FIRST_BYTE}(?:
        (?<=Ã){_FOLLOWING_BYTE}                                # an umlaut
      | (?<=[A-Za-z][ÌÄÅ]){_FOLLOWING_BYTE}[a-z]               # a combining mark, or a letter of Eastern Europe
      | (?<=â)[€\x80]{_FOLLOWING_BYTE}                         # a quotation mark or dash
      | {_FOLLOWING_BYTE}[{_OTHER_ALPHABET}]{_FOLLOWING_BYTE}  # two Greek, Cyrillic, Hebrew or Arabic letters
    )"""
# An umlaut in UTF-8, as in `f=C3=BCr`, or in Latin-1, as in `f=FCr`.
_QUOTED_PRINTABLE = re.compile(r"=(?:C3=[89AB][0-9A-F]|(?<=[A-Za-z]=)(?:E4|F6|FC|DF)[a-z])")
_URL_PARAMETER = re.compile(r"[?&;][\w.-]++$")  # The `?id` of `?id=DFaQ7`.
_LONGEST_URL_PARAMETER = 40
_WORD_BOUNDARY = re.compile(r"[\x00- ]")
_QUOTED_ON_EACH_SIDE = 20


class Garbling(NamedTuple):
    """A place where a text was garbled before it came here."""

    position: int
    message: str


def suggest_character_set(text: str) -> str:
    """Returns a message if the bad bytes of a text look like another character set than Windows-1252, or else ""."""
    if re.search(_MULTIBYTE_CHARACTER, text):
        return ""
    data = text.encode("utf-8", "surrogateescape")
    for pattern, name, option in _OTHER_CHARACTER_SETS:
        if re.search(pattern, data):
            return f"this is not UTF-8, and looks less like Windows-1252 than like {name}; try --encoding {option}"
    return ""


def find_garbling(text: str) -> Garbling | None:
    """Returns where and how another program has garbled a text that could be decoded, if one has."""
    match = _QUOTED_PRINTABLE.search(text)
    if match and not _follows_url_parameter(text, match.start()):
        cause = "is quoted-printable, as in a raw mail; decode it with `python3 -m quopri -d`"
        return _garbling_at(text, match.start(), cause)
    may_be_encoded_twice = not text.isascii() and _MAY_BE_ENCODED_TWICE.search(text)
    if may_be_encoded_twice and (match := re.search(_ENCODED_TWICE, text)):
        cause = "looks encoded as UTF-8 twice; `iconv -f utf-8 -t cp1252` undoes that"
        return _garbling_at(text, match.start(), cause)
    if "\ufffd" in text:
        cause = "lost a character before it came here (U+FFFD); export it again"
        return _garbling_at(text, text.index("\ufffd"), cause)
    return None


def _follows_url_parameter(text: str, position: int) -> bool:
    start = max(position - _LONGEST_URL_PARAMETER, 0)
    return bool(_URL_PARAMETER.search(text, start, position))


def _garbling_at(text: str, position: int, cause: str) -> Garbling:
    """Returns a garbling whose message quotes the word at this position."""
    before = text[max(position - _QUOTED_ON_EACH_SIDE, 0) : position]
    after = text[position : position + _QUOTED_ON_EACH_SIDE]
    word = _WORD_BOUNDARY.split(before)[-1] + _WORD_BOUNDARY.split(after)[0]
    return Garbling(position, f"the text {excerpt(word)} {cause}")
