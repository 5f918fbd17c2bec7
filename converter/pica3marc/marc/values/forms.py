"""The check for each form of value. A check returns the `Flaw` of a value, or None if the value is sound."""

import re
from collections.abc import Callable
from typing import NamedTuple

from pica3marc_mappings.model.record_facts import DAY, NO_DAY
from pica3marc_mappings.shared.check_digits import (
    has_ean_check_digit,
    is_idn,
    is_zdb_number,
    looks_like_idn,
    with_check_digit,
)
from pica3marc_mappings.shared.codes import languages
from pica3marc_mappings.shared.codes.countries import MARC_COUNTRIES, UNKNOWN, marc_country
from pica3marc_mappings.shared.fixed_forms import ValueForm

# `9,78316E+12`, which a spreadsheet makes of a long number.
_ROUNDED_NUMBER = re.compile(r"\d(?:[.,]\d+)?[Ee]\+\d+")
# Digits with hyphens or blanks, and perhaps the check character X.
_DIGITS = re.compile(r"[\d -]+[Xx]?", re.ASCII)
# `3-16-148410-X (kart.)`
_ISBN_WITH_QUALIFIER = re.compile(r"[\d-]{9,16}[\dXx] *\(.*\)", re.ASCII)
# A word of 8 to 13 digits, with or without hyphens: an ISSN or an ISBN.
_ISSN_OR_ISBN = re.compile(r"(?:\d-?){7,12}[\dXx](?!\S)", re.ASCII)
_URN = re.compile(r"urn:\S+", re.IGNORECASE)
_ANY_DIGIT = re.compile(r"\d")
# A word beside a number, as in `4711 kart.` and `Nr. 4711`, but not in `4711 (kart.)` or `AB 4711`.
_WORD_OUTSIDE_BRACKETS = re.compile(r" [^\W\d][a-zäöüß]|^[^\W\d][a-zäöüß]++\.? ")
# `1990`, `19XX` or `1990/91`
_YEAR = re.compile(r"[\dXx]{4}(?:/\d{1,4})?", re.ASCII)
# `Aa` or `Abvz`
_RECORD_TYPE = re.compile(r"[A-Za-z][A-Za-z\d]{0,5}", re.ASCII)
# `1240:31-12-99`: who made a change, and a real day or one of the codes for none.
_STAMP = re.compile(rf"(?:[^:]*:)?(?:{DAY}|{'|'.join(NO_DAY)})\b", re.ASCII)
_THREE_SMALL_LETTERS = re.compile("[a-z]{3}")
# `DE`, `XA-DE` or `XA-DE-BY`
_COUNTRY = re.compile(r"(?:X[A-Z]-)?[A-Z]{2}(?:-[A-Z\d]{1,3})?")
# A continent (`XA`), an unknown place (`ZZ`), a former state (`XA-DDDE`), or a code that ISO leaves to users (`QV`).
_OTHER_AREA = re.compile(r"X[A-Z]|ZZ|(?:X[A-Z]-)?(?:[A-Z]{4}|Q[M-Z])")

_ISSN_LENGTH = 8
_OLD_ISBN_LENGTH = 10
_EAN_LENGTH = 13
_EAN_PREFIXES_OF_BOOKS = ("978", "979")
_ISO_639_1_LENGTH = 2
_UNKNOWN_LANGUAGE = "und"
_UNKNOWN_AREA = "ZZ"
_LOST_ZERO = "it has lost a leading zero, as the check digit confirms"


class Flaw(NamedTuple):
    """What is wrong with a value, and what is mapped in its place."""

    rule: str
    """The name of the finding."""
    message: str
    replacement: str
    """The value to map: the same one, a repaired one, a code for "unknown", or the empty string for none."""
    means_unknown: bool = False
    """Whether the replacement only says that the true value is unknown."""

    @property
    def loses_value(self) -> bool:
        """Whether nothing of the value reaches MARC."""
        return self.means_unknown or not self.replacement


ValueCheck = Callable[[str], Flaw | None]
"""A function that checks a trimmed value."""


# The four things that can be done with a flawed value.


def _repair(value: str, replacement: str, reason: str) -> Flaw:
    return Flaw("value-repaired", f"{value} is read as {replacement}: {reason}", replacement)


def _keep(value: str, complaint: str, rule: str = "value-invalid") -> Flaw:
    return Flaw(rule, f"{value} {complaint}; it is written unchanged", value)


def _leave_out(value: str, expected: str, rule: str = "value-invalid") -> Flaw:
    return Flaw(rule, f"{value} is no {expected}{_spreadsheet_hint(value)}, and is left out", "")


def _replace_by_unknown(value: str, expected: str, code_for_unknown: str) -> Flaw:
    # If the value were left out, a default such as German would stand in for one that the record contradicts.
    message = f"{value} is no {expected}, so MARC gets {code_for_unknown}, for unknown"
    return Flaw("value-invalid", message, code_for_unknown, means_unknown=True)


def _spreadsheet_hint(value: str) -> str:
    return " (a spreadsheet has rounded it)" if _ROUNDED_NUMBER.fullmatch(value) else ""


# The checks.


def check_not_rounded(value: str) -> Flaw | None:
    """Checks only that no spreadsheet has rounded the value, which holds for numbers of any kind."""
    return _leave_out(value, "number") if _ROUNDED_NUMBER.fullmatch(value) else None


def _check_number(value: str) -> Flaw | None:
    """Checks a number that has no fixed length and no check digit, such as a publisher's number."""
    if _URN.fullmatch(value):
        return None
    if not _ANY_DIGIT.search(value):
        return _leave_out(value, "number")
    if _WORD_OUTSIDE_BRACKETS.search(value):
        return _keep(value, "has other text besides the number")
    return check_not_rounded(value)


def check_terms_for_number(terms: str) -> Flaw | None:
    """Checks that binding and price do not begin with an ISBN or ISSN, as they do if its closing `*` is missing."""
    number = _ISSN_OR_ISBN.match(terms)
    if number is None:
        return None
    is_issn = len(_digits_of(number.group())) == _ISSN_LENGTH
    rule = "issn-check-digit" if is_issn else "isbn-check-digit"
    return _keep(terms, "is read as a price, since the number has no * after it", rule)


def _check_year(value: str) -> Flaw | None:
    return None if _YEAR.fullmatch(value) else _keep(value, "is not a year of four digits, so it may be missing in 008")


def check_idn(value: str) -> Flaw | None:
    """Checks an IDN. A wrong one is kept, since other records may know the record by it."""
    if is_idn(value):
        return None
    complaint = "has a wrong check digit" if looks_like_idn(value) else f"is no IDN{_spreadsheet_hint(value)}"
    return _keep(value, complaint, "idn-check-digit")


def _check_record_type(value: str) -> Flaw | None:
    if _RECORD_TYPE.fullmatch(value):
        return None
    return Flaw("value-invalid", f"{value} is no record type, so the leader may be wrong", value)


def _check_stamp(value: str) -> Flaw | None:
    return None if _STAMP.match(value) else _leave_out(value, "real date in the form 1240:31-12-99")


def _check_zdb_number(value: str) -> Flaw | None:
    rule = "zdb-check-digit"
    if not _DIGITS.fullmatch(value):
        return _leave_out(value, "ZDB number", rule)
    return None if is_zdb_number(value) else _keep(value, "is not a valid ZDB number", rule)


def _check_isbn(value: str) -> Flaw | None:
    """Checks an ISBN of 10 or 13 digits. In one that is otherwise sound, blanks become hyphens."""
    flaw = _check_digits_of_isbn(value)
    if flaw is None and " " in value:
        groups = value.replace("-", " ").split()
        return _repair(value, "-".join(groups), "an ISBN has no blanks")
    return flaw


def _check_digits_of_isbn(value: str) -> Flaw | None:
    digits = _digits_of(value)
    if _DIGITS.fullmatch(value) and len(digits) == _EAN_LENGTH and has_ean_check_digit(digits):
        return None if digits.startswith(_EAN_PREFIXES_OF_BOOKS) else _keep(value, "is an EAN, but no ISBN")
    if _ISBN_WITH_QUALIFIER.fullmatch(value):
        return _keep(value, "has other text besides the ISBN", "isbn-check-digit")
    return _check_modulo_11(value, "ISBN", _OLD_ISBN_LENGTH, "isbn-check-digit")


def _check_issn(value: str) -> Flaw | None:
    """Checks an ISSN, and brings a valid one into the form `2345-6787`. An invalid one only gets a capital X."""
    flaw = _check_modulo_11(value, "ISSN", _ISSN_LENGTH, "issn-check-digit")
    if flaw and flaw.loses_value:
        return flaw
    if flaw and flaw.replacement == value:
        return flaw._replace(replacement=value.upper())
    digits = _digits_of(flaw.replacement if flaw else value)
    usual_form = f"{digits[:4]}-{digits[4:]}"
    if usual_form == value:
        return flaw
    has_lost_zero = len(_digits_of(value)) < _ISSN_LENGTH
    return _repair(value, usual_form, _LOST_ZERO if has_lost_zero else "that is the form of an ISSN")


def _check_modulo_11(value: str, kind: str, length: int, rule: str) -> Flaw | None:
    """Checks an ISSN or a ten-digit ISBN, whose check digit is computed like that of an IDN."""
    digits = _digits_of(value)
    if not _DIGITS.fullmatch(value) or not digits:
        return _leave_out(value, kind, rule)
    is_check_digit_right = with_check_digit(digits[:-1]) == digits
    if is_check_digit_right and len(digits) == length:
        return (
            _repair(value, value.upper(), "the check character must be a capital letter")
            if value.endswith("x")
            else None
        )
    # A spreadsheet drops a leading zero, but only from a number that has no hyphens.
    has_no_separators = len(value) == len(digits)
    if is_check_digit_right and has_no_separators and len(digits) == length - 1:
        return _repair(value, f"0{digits}", _LOST_ZERO)
    return _keep(value, f"is not a valid {kind}", rule)


def _digits_of(number: str) -> str:
    """Returns a number without hyphens and blanks, and with a capital X."""
    return number.replace("-", "").replace(" ", "").upper()


def _check_language(value: str) -> Flaw | None:
    """Checks a language code, and repairs one that another list has: `de` and `deu` give `ger`."""
    if languages.is_language(value):
        return None
    code = value.lower()
    if len(code) == _ISO_639_1_LENGTH:
        code = _three_letter_code(code)
    code = languages.BIBLIOGRAPHIC_FOR.get(code) or languages.SUCCESSOR_OF.get(code, code)
    if languages.is_language(code):
        return _repair(value, code, "that is MARC's code for the language")
    if _THREE_SMALL_LETTERS.fullmatch(value):
        return _keep(value, "is not in MARC's list of languages")
    return _replace_by_unknown(value, "language code", _UNKNOWN_LANGUAGE)


def _three_letter_code(two_letter_code: str) -> str:
    """Returns `deu` for `de`, and an unknown code as it is."""
    import pycountry  # It takes long to load, and is seldom needed.

    language = pycountry.languages.get(alpha_2=two_letter_code)
    return str(language.alpha_3) if language else two_letter_code


def _check_country(value: str) -> Flaw | None:
    """Checks an area code. One in small letters is repaired, unless MARC's list has it with another meaning."""
    capitals = value.upper()
    has_small_letters = capitals != value
    # `au` is Austria in MARC's list, but `AU` is Australia in ISO's.
    if has_small_letters and value in MARC_COUNTRIES.values() and marc_country(capitals) != value:
        expected = "ISO country code (MARC's own list has it, with another meaning)"
        return _replace_by_unknown(value, expected, _UNKNOWN_AREA)
    if _COUNTRY.fullmatch(capitals) and marc_country(capitals) != UNKNOWN:
        return _repair(value, capitals, "country codes are in capitals") if has_small_letters else None
    if _OTHER_AREA.fullmatch(value):
        return None
    if _COUNTRY.fullmatch(value):
        return _keep(value, "is not a known country")
    return _replace_by_unknown(value, "country code", _UNKNOWN_AREA)


CHECKS: dict[ValueForm, ValueCheck] = {
    ValueForm.IDN: check_idn,
    ValueForm.RECORD_TYPE: _check_record_type,
    ValueForm.STAMP: _check_stamp,
    ValueForm.ZDB_NUMBER: _check_zdb_number,
    ValueForm.ISBN: _check_isbn,
    ValueForm.ISSN: _check_issn,
    ValueForm.NUMBER: _check_number,
    ValueForm.YEAR: _check_year,
    ValueForm.LANGUAGE: _check_language,
    ValueForm.COUNTRY: _check_country,
}
