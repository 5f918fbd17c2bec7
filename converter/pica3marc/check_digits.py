"""The check characters of IDNs, ZDB numbers and standard numbers."""

import re

_IDN = re.compile(r"\d{8,9}[\dX]", re.ASCII)
_ZDB_NUMBER = re.compile(r"(\d{1,10})-([\dX])", re.ASCII)
_CHARACTERS = "0123456789X"


def _remainder(digits: str) -> int:
    return sum(weight * int(digit) for weight, digit in enumerate(reversed(digits), 2)) % 11


def with_check_digit(digits: str) -> str:
    """The IDN that starts with these digits."""
    return digits + _CHARACTERS[-_remainder(digits) % 11]


def looks_like_idn(text: str) -> bool:
    return bool(_IDN.fullmatch(text.upper()))


def is_idn(text: str) -> bool:
    return looks_like_idn(text) and with_check_digit(text[:-1]) == text.upper()


def is_zdb_number(text: str) -> bool:
    match = _ZDB_NUMBER.fullmatch(text.upper())
    return match is not None and _CHARACTERS[_remainder(match[1])] == match[2]


def has_ean_check_digit(digits: str) -> bool:
    return digits.isdigit() and (sum(map(int, digits[::2])) + 3 * sum(map(int, digits[1::2]))) % 10 == 0
