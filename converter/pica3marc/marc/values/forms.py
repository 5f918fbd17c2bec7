"""One function for each form of value. It gives None for a sound value."""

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

_FROM_A_SPREADSHEET = re.compile(r"\d(?:[.,]\d+)?[Ee]\+\d+")
_DIGITS = re.compile(r"[\d -]+[Xx]?", re.ASCII)
_WITH_A_QUALIFIER = re.compile(r"[\d-]{9,16}[\dXx] *\(.*\)", re.ASCII)
_STANDARD_NUMBER = re.compile(r"(?:\d-?){7,12}[\dXx](?!\S)", re.ASCII)
_URN = re.compile(r"urn:\S+", re.IGNORECASE)
_SOME_DIGITS = re.compile(r"\d")
_WORD_OUTSIDE_BRACKETS = re.compile(r" [^\W\d][a-zäöüß]|^[^\W\d][a-zäöüß]++\.? ")
_YEAR = re.compile(r"[\dXx]{4}(?:/\d{1,4})?", re.ASCII)
_RECORD_TYPE = re.compile(r"[A-Za-z][A-Za-z\d]{0,5}", re.ASCII)
_STAMP = re.compile(rf"(?:[^:]*:)?(?:{DAY}|{'|'.join(NO_DAY)})\b", re.ASCII)
_COUNTRY = re.compile(r"(?:X[A-Z]-)?[A-Z]{2}(?:-[A-Z\d]{1,3})?")
# A continent, an unknown place, or a state that is no more.
_NO_PRESENT_COUNTRY = re.compile(r"X[A-Z]|ZZ|(?:X[A-Z]-)?(?:[A-Z]{4}|Q[M-Z])")


class Flaw(NamedTuple):
    rule: str
    message: str
    value: str
    """What MARC gets in place of the value. Nothing, if this is empty."""
    is_stand_in: bool = False
    """MARC's value only says that the true one is unknown."""


def _repaired(value: str, repair: str, why: str) -> Flaw:
    return Flaw("value-repaired", f"{value} is read as {repair}: {why}", repair)


def _kept(value: str, complaint: str, rule: str = "value-invalid") -> Flaw:
    return Flaw(rule, f"{value} {complaint}; it is written as it stands", value)


def _left_out(value: str, kind: str, rule: str = "value-invalid") -> Flaw:
    return Flaw(rule, f"{value} is no {kind}{_spreadsheet_hint(value)}, and is left out", "")


def _unknown(value: str, kind: str, code_for_unknown: str) -> Flaw:
    """With no value at all, a default such as German would stand in for one that the record contradicts."""
    message = f"{value} is no {kind}, so MARC gets {code_for_unknown}, for unknown"
    return Flaw("value-invalid", message, code_for_unknown, is_stand_in=True)


def _spreadsheet_hint(value: str) -> str:
    return " (a spreadsheet has rounded it)" if _FROM_A_SPREADSHEET.fullmatch(value) else ""


def any_number(value: str) -> Flaw | None:
    return _left_out(value, "number") if "+" in value and _FROM_A_SPREADSHEET.fullmatch(value) else None


def _number(value: str) -> Flaw | None:
    if _URN.fullmatch(value):
        return None
    if not _SOME_DIGITS.search(value):
        return _left_out(value, "number")
    return _kept(value, "is more than a number") if _WORD_OUTSIDE_BRACKETS.search(value) else any_number(value)


def terms_with_no_number(value: str) -> Flaw | None:
    if not (number := _STANDARD_NUMBER.match(value)):
        return None
    rule = "issn-check-digit" if len(_digits_of(number[0])) == 8 else "isbn-check-digit"
    return _kept(value, "is read as a price, since the number has no * after it", rule)


def _year(value: str) -> Flaw | None:
    return None if _YEAR.fullmatch(value) else _kept(value, "is no year of four digits, so 008 may lack it")


def idn(value: str) -> Flaw | None:
    """It is never left out, since other records may know the record by it."""
    if is_idn(value):
        return None
    complaint = "has a wrong check digit" if looks_like_idn(value) else f"is no IDN{_spreadsheet_hint(value)}"
    return _kept(value, complaint, "idn-check-digit")


def _record_type(value: str) -> Flaw | None:
    if _RECORD_TYPE.fullmatch(value):
        return None
    return Flaw("value-invalid", f"{value} is no record type, so the leader may be wrong", value)


def _stamp(value: str) -> Flaw | None:
    return None if _STAMP.match(value) else _left_out(value, "real date in the form 1240:31-12-99")


def _zdb_number(value: str) -> Flaw | None:
    rule = "zdb-check-digit"
    if not _DIGITS.fullmatch(value):
        return _left_out(value, "ZDB number", rule)
    return None if is_zdb_number(value) else _kept(value, "is no valid ZDB number", rule)


def _isbn(value: str) -> Flaw | None:
    flaw = _flaw_in_isbn(value)
    if flaw is None and " " in value:
        return _repaired(value, "-".join(value.replace("-", " ").split()), "an ISBN has no blanks")
    return flaw


def _flaw_in_isbn(value: str) -> Flaw | None:
    if _DIGITS.fullmatch(value) and len(digits := _digits_of(value)) == 13 and has_ean_check_digit(digits):
        return None if digits.startswith(("978", "979")) else _kept(value, "is an EAN, but no ISBN")
    if _WITH_A_QUALIFIER.fullmatch(value):
        return _kept(value, "is more than an ISBN", "isbn-check-digit")
    return _standard_number(value, "ISBN", 10, "isbn-check-digit")


def _issn(value: str) -> Flaw | None:
    flaw = _standard_number(value, "ISSN", 8, "issn-check-digit")
    if flaw and flaw.value == value:
        return flaw if value.isupper() else flaw._replace(value=value.upper())
    digits = _digits_of(flaw.value if flaw else value)
    if digits and (usual := f"{digits[:4]}-{digits[4:]}") != value:
        return _repaired(value, usual, _LOST_ZERO if len(_digits_of(value)) < 8 else "that is the form of an ISSN")
    return flaw


_LOST_ZERO = "it has lost a leading zero, as the check digit confirms"


def _standard_number(value: str, kind: str, length: int, rule: str) -> Flaw | None:
    """A number whose check digit is reckoned like that of an IDN."""
    if not _DIGITS.fullmatch(value) or not (digits := _digits_of(value)):
        return _left_out(value, kind, rule)
    if with_check_digit(digits[:-1]) == digits:
        if len(digits) == length:
            return _in_upper_case(value)
        if len(value) == len(digits) == length - 1:
            return _repaired(value, f"0{digits}", _LOST_ZERO)
    return _kept(value, f"is no valid {kind}", rule)


def _digits_of(number: str) -> str:
    return number.replace("-", "").replace(" ", "").upper()


def _in_upper_case(number: str) -> Flaw | None:
    return _repaired(number, number.upper(), "the check character is a capital") if number[-1] == "x" else None


def _language(value: str) -> Flaw | None:
    if languages.is_language(value):
        return None
    code = value.lower()
    if len(code) == 2:
        import pycountry  # It takes long to load, and is seldom needed.

        code = getattr(pycountry.languages.get(alpha_2=code), "alpha_3", code)
    code = languages.BIBLIOGRAPHIC_FOR.get(code) or languages.SUCCESSOR_OF.get(code, code)
    if languages.is_language(code):
        return _repaired(value, code, "that is MARC's code for the language")
    if re.fullmatch("[a-z]{3}", value):
        return _kept(value, "is not in MARC's list of languages")
    return _unknown(value, "language code", "und")


def _country(value: str) -> Flaw | None:
    code = value.upper()
    is_known = _COUNTRY.fullmatch(code) and marc_country(code) != UNKNOWN
    if code != value and value in MARC_COUNTRIES.values() and marc_country(code) != value:
        return _unknown(value, "ISO country code (MARC's own list has it, with another meaning)", "ZZ")
    if is_known and code != value:
        return _repaired(value, code, "country codes are in capitals")
    if is_known or _NO_PRESENT_COUNTRY.fullmatch(value):
        return None
    return _kept(value, "is no known country") if _COUNTRY.fullmatch(value) else _unknown(value, "country code", "ZZ")


FLAW_IN: dict[ValueForm, Callable[[str], Flaw | None]] = {
    ValueForm.IDN: idn,
    ValueForm.RECORD_TYPE: _record_type,
    ValueForm.STAMP: _stamp,
    ValueForm.ZDB_NUMBER: _zdb_number,
    ValueForm.ISBN: _isbn,
    ValueForm.ISSN: _issn,
    ValueForm.NUMBER: _number,
    ValueForm.YEAR: _year,
    ValueForm.LANGUAGE: _language,
    ValueForm.COUNTRY: _country,
}
