"""Computes and tests the check digits of IDNs, ZDB numbers and EANs."""

import re

_IDN = re.compile(r"\d{8,9}[\dX]", re.ASCII)
_ZDB_NUMBER = re.compile(r"(?P<digits>\d{1,10})-(?P<check_digit>[\dX])", re.ASCII)
_CHECK_DIGITS = "0123456789X"
_MODULUS = len(_CHECK_DIGITS)
_ZERO = ord("0")


def _weighted_sum(digits: str) -> int:
    """Returns the sum of the digits, weighted 2, 3, 4 … from the right. Other characters raise no error."""
    total = 0
    weight = len(digits) + 1
    for byte in digits.encode():
        total += weight * (byte - _ZERO)
        weight -= 1
    return total


def with_check_digit(digits: str) -> str:
    """Returns the IDN that starts with these digits."""
    return digits + _CHECK_DIGITS[-_weighted_sum(digits) % _MODULUS]


def looks_like_idn(text: str) -> bool:
    """Returns whether the text has the form of an IDN, whatever its check digit is."""
    return bool(_IDN.fullmatch(text.upper()))


def is_idn(text: str) -> bool:
    """Returns whether the text is an IDN with the right check digit."""
    return looks_like_idn(text) and with_check_digit(text[:-1]) == text.upper()


def is_zdb_number(text: str) -> bool:
    """Returns whether the text is a ZDB number with its hyphen and the right check digit."""
    match = _ZDB_NUMBER.fullmatch(text.upper())
    if not match:
        return False
    return _CHECK_DIGITS[_weighted_sum(match["digits"]) % _MODULUS] == match["check_digit"]


def has_ean_check_digit(digits: str) -> bool:
    """Returns whether the last digit of an EAN or ISBN-13 is right. The digits are weighted 1 and 3 in turn."""
    if not digits.isdecimal():
        return False
    total = sum(map(int, digits[::2])) + 3 * sum(map(int, digits[1::2]))
    return total % 10 == 0
