"""The tags and subfield codes that every PICA catalogue has, and lists of tags."""

import re
from functools import lru_cache
from itertools import product
from string import digits

Subfield = tuple[str, str]
"""A code and a value."""

LINK = "9"
"""The code of the subfield that holds the IDN of a linked record."""
EXPANSION = "8"
"""The code of the text that the system shows of the linked record."""
ITEM_START = "E001"
"""The PICA3 tag of the line that opens an item."""
# Not `str.isspace`: U+0085, U+2028 and PICA's delimiters are no blanks.
BLANKS = " \t\xa0\ufeff\x0c\x1a"
_ITEM_NUMBER = re.compile(r"E(\d{3})|70(?!00)(\d\d)", re.ASCII)


@lru_cache(maxsize=1024)
def expand_tags(tags: str) -> tuple[str, ...]:
    """Returns each tag of a listing such as `"3000 3010-3019 51X8"`. `X` stands for any digit."""
    found: list[str] = []
    for word in tags.split():
        first, _, last = word.partition("-")
        if first.isdecimal() and last.isdecimal():
            found += (f"{number:04}" for number in range(int(first), int(last) + 1))
        elif "X" in word and len(word) == 4 and word.replace("X", "0").isdecimal() and not _looks_like_plus(word):
            found += map("".join, product(*(digits if char == "X" else char for char in word)))
        else:
            found.append(word)
    return tuple(found)


def _looks_like_plus(word: str) -> bool:
    """Returns whether a word such as `039X` is a PICA+ tag, and no pattern. PICA3 has no title field below 0100."""
    return word[0] == "0" and word[:3].isdecimal() and word[3] == "X"


def item_number(tag: str) -> str | None:
    """Returns the number of the item that a line such as `E001` or `7001` opens, or None for another tag."""
    match = _ITEM_NUMBER.fullmatch(tag)
    return f"{int(match[1] or match[2]):02}" if match else None
