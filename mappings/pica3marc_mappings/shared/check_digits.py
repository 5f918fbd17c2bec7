"""The check characters of IDNs, ZDB numbers and standard numbers."""

import re

_IDN = re.compile(r"\d{8,9}[\dX]", re.ASCII)
_ZDB_NUMBER = re.compile(r"(\d{1,10})-([\dX])", re.ASCII)
_ZERO = ord("0")
_CHARACTERS = "0123456789X"


def _remainder(digits: str) -> int:
    """Of the sum of the digits, weighted 2, 3, 4 … from the right."""
    total, weight = 0, len(digits) + 1
    for byte in digits.encode():
        total += weight * (byte - _ZERO)
        weight -= 1
    return total % 11


def with_check_digit(digits: str) -> str:
    """The IDN that starts with these digits."""
    return digits + _CHARACTERS[-_remainder(digits) % 11]


def looks_like_idn(text: str) -> bool:
    return bool(_IDN.fullmatch(text.upper()))


def is_idn(text: str) -> bool:
    text = text.upper()
    return _IDN.fullmatch(text) is not None and _CHARACTERS[-_remainder(text[:-1]) % 11] == text[-1]


def is_zdb_number(text: str) -> bool:
    match = _ZDB_NUMBER.fullmatch(text.upper())
    return match is not None and _CHARACTERS[_remainder(match[1])] == match[2]


def has_ean_check_digit(digits: str) -> bool:
    return digits.isdigit() and (sum(map(int, digits[::2])) + 3 * sum(map(int, digits[1::2]))) % 10 == 0
