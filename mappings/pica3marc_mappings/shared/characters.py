"""Lists the characters that word processors, browsers and right-to-left typing put in place of plain ones.

Catalogue text keeps them. In tags, control characters, identifiers and designators they do not count.
"""

import re


def _span(first: int, last: int) -> str:
    """Returns the characters from the first code point to the last, both included."""
    return "".join(map(chr, range(first, last + 1)))


# The soft hyphen, the byte order mark, characters of no width, and the marks of writing direction.
INVISIBLE = "\xad\u061c\u180e\ufeff" + _span(0x200B, 0x200F) + _span(0x202A, 0x202E) + _span(0x2060, 0x206F)
OTHER_BLANKS = "\xa0\u1680\u202f\u205f\u3000" + _span(0x2000, 0x200A)
OTHER_DASHES = "\u2212\ufe58\ufe63\uff0d" + _span(0x2010, 0x2015)
LOOKALIKE = re.compile(f"[{INVISIBLE}{OTHER_BLANKS}{OTHER_DASHES}]")

_TO_PLAIN = str.maketrans(
    dict.fromkeys(INVISIBLE, "") | dict.fromkeys(OTHER_BLANKS, " ") | dict.fromkeys(OTHER_DASHES, "-")
)


def with_plain_characters(text: str) -> str:
    """Returns the text without invisible characters, and with plain blanks and hyphens."""
    if text.isascii() or not LOOKALIKE.search(text):  # Searching costs a tenth as much as translating.
        return text
    return text.translate(_TO_PLAIN)
