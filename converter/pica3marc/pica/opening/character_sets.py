"""Names the likely cause of text that is garbled, and the way out."""

import re

from pica3marc.reporting.findings import excerpt

# Read as Windows-1252, each of these would put a capital, a sign or an unlikely accent in the middle of a word.
_OTHER_SETS = (
    (rb"\x81|[A-Za-z][\x84\x94][a-z\xe1]|\B\x99[a-z]|[a-z]\x82[a-z]", "CP850, the code page of DOS", "cp850"),
    (rb"[A-Za-z]\xe8[aou][a-z]", "ANSEL, as in MARC-8", "ansel"),
    (rb"[a-z][\xc1-\xcf][a-z]|[A-Z][\xc8\xc9][aou][a-z]|\B[\xc8\xc9][AOU][a-z]", "ISO 5426", "iso5426"),
    (rb"[a-z][\x8a\x9f][a-z]", "Mac Roman", "mac-roman"),
)
_WITH_UTF_8 = re.compile("[^\x00-\x7f\udc80-\udcff\ufeff]")

_FOLLOWING_BYTE = f"[\x80-\xbf{bytes(range(0x80, 0xA0)).decode('cp1252', 'ignore')}]"
_OTHER_ALPHABET = "\xce-\xd1\xd7-\xd9"
_ENCODED_TWICE = re.compile(
    f"""[ÃÌÄÅâ{_OTHER_ALPHABET}](?:
        (?<=Ã){_FOLLOWING_BYTE}                                # an umlaut
      | (?<=[A-Za-z][ÌÄÅ]){_FOLLOWING_BYTE}[a-z]               # a combining mark, or a letter of Eastern Europe
      | (?<=â)[€\x80]{_FOLLOWING_BYTE}                         # a quotation mark or dash
      | {_FOLLOWING_BYTE}[{_OTHER_ALPHABET}]{_FOLLOWING_BYTE}  # two Greek, Cyrillic, Hebrew or Arabic letters
    )""",
    re.VERBOSE,
)
_QUOTED_PRINTABLE = re.compile(r"=(?:C3=[89AB][0-9A-F]|(?<=[A-Za-z]=)(?:E4|F6|FC|DF)[a-z])")
_NAME_IN_A_QUERY = re.compile(r"[?&;][\w.-]++$")


def other_than_windows_1252(text: str) -> str:
    """For a text with bad bytes: a message if they suggest another character set."""
    if _WITH_UTF_8.search(text):
        return ""
    data = text.encode("utf-8", "surrogateescape")
    for look, name, option in _OTHER_SETS:
        if re.search(look, data):
            return f"this is not UTF-8, and looks less like Windows-1252 than like {name}; try --encoding {option}"
    return ""


def earlier_damage(text: str) -> tuple[int, str] | None:
    """For a text that could be decoded: where and how an earlier step has garbled it."""
    if "=" in text and (found := _QUOTED_PRINTABLE.search(text)) and not _is_in_an_address(text, found.start()):
        return _at(text, found.start(), "is quoted-printable, as in a raw mail; decode it with `python3 -m quopri -d`")
    if text.isascii():
        return None
    if found := _ENCODED_TWICE.search(text):
        return _at(text, found.start(), "looks encoded as UTF-8 twice; `iconv -f utf-8 -t cp1252` undoes that")
    if (position := text.find("\ufffd")) >= 0:
        return _at(text, position, "lost a character before it came here (U+FFFD); export it again")
    return None


def _is_in_an_address(text: str, position: int) -> bool:
    return bool(_NAME_IN_A_QUERY.search(text, max(position - 40, 0), position))


def _at(text: str, position: int, damage: str) -> tuple[int, str]:
    before, after = (
        re.split(r"[\x00- ]", text[max(position - 20, 0) : position]),
        re.split(r"[\x00- ]", text[position : position + 20]),
    )
    return position, f"the text {excerpt(before[-1] + after[0])} {damage}"
