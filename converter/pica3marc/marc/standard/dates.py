"""Gives dates the forms that MARC 21 defines: in 008, in 263, and in imprints."""

import re
import unicodedata

from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext

# 008/06-14 has a type of date and two years.
_UNKNOWN_YEAR = "uuuu"
_OPEN_END = "9999"
_NO_YEAR = "    "
_FILLER = "0000"
"""What the ZDB has in place of an unknown year."""
_FILLER_IN_TEXT = re.compile(r"(?<!\d)0000(?!\d)")
_FILLER_AFTER_IMPRINT = re.compile(r"(?:^|, )0000-?$")
# The types of date.
_CURRENT = "c"
_CEASED = "d"
_STATUS_UNKNOWN = "u"
_SINGLE = "s"
_MULTIPLE = "m"
_REPRINT = "r"
_NOT_KNOWN = "n"
# Codes of leader/07.
_INTEGRATING_RESOURCE = "i"
_SERIAL = "s"

_DATE_TAG = "011@"  # 1100 in PICA3.
_MONTH_NAMES = (
    "jan|jän|januar|jänner|january",
    "feb|febr|februar|february",
    "mär|mrz|märz|maerz|mar|march",
    "apr|april",
    "mai|may",
    "jun|juni|june",
    "jul|juli|july",
    "aug|august",
    "sep|sept|september",
    "okt|oktober|oct|october",
    "nov|november",
    "dez|dezember|dec|december",
)
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_MONTH = r"(?P<month>1[0-2]|0?[1-9])"
_TWO_DIGIT_MONTH = r"(?P<month>1[0-2]|0[1-9])"
# `202604` or `20260415`; `2026-04`; `4/2026` or `15.04.2026`. `2026/04` could be a split year, and is not among them.
_NUMERIC_DATES = (
    re.compile(rf"\b{_YEAR}{_TWO_DIGIT_MONTH}(?:[0-3]\d)?\b"),
    re.compile(rf"\b{_YEAR}[-.]{_TWO_DIGIT_MONTH}\b"),
    re.compile(rf"\b{_MONTH}[./-]{_YEAR}\b"),
)
_ANY_YEAR = re.compile(rf"\b{_YEAR}\b")
_WORD = re.compile(r"[^\W\d]+")
_VALID_263 = re.compile(rf"{_YEAR}(?:{_TWO_DIGIT_MONTH}|--)")
_OLD_263 = re.compile(rf"(?P<year>\d\d){_TWO_DIGIT_MONTH}")
"""`yymm`, as MARC had it until 1999."""
_LABEL_OF_NOTE = "Voraussichtlicher Erscheinungstermin: "


def correct_coded_dates(dates: str, level: str, mapped: list[MarcField]) -> str:
    """Returns 008/06-14 with `u` for an unknown digit, and with the type of date that fits the years and leader/07."""
    type_of_date = dates[0]
    first = _year_in_008(dates[1:5])
    second = _year_in_008(dates[5:9])
    if first == _OPEN_END:
        first = _UNKNOWN_YEAR
    if level in (_SERIAL, _INTEGRATING_RESOURCE):
        return _dates_of_continuing_resource(type_of_date, first, second)
    if type_of_date in (_SINGLE, _NOT_KNOWN):
        # K10plus gives `n` to a multipart work that has a first year only. The imprint tells whether it goes on.
        if first == _UNKNOWN_YEAR or not _has_open_date(mapped):
            return _single_date(first)
        return _MULTIPLE + first + _OPEN_END
    if type_of_date == _REPRINT and first == second == _UNKNOWN_YEAR:
        return _single_date(first)
    if type_of_date in (_MULTIPLE, _CURRENT, _CEASED):
        return _single_date(first) if first == second else _MULTIPLE + first + second
    return type_of_date + first + second


def _year_in_008(year: str) -> str:
    return _UNKNOWN_YEAR if year == _FILLER else year.lower().replace("x", "u")


def _single_date(year: str) -> str:
    if year == _UNKNOWN_YEAR:
        return _NOT_KNOWN + _UNKNOWN_YEAR + _UNKNOWN_YEAR
    return _SINGLE + year + _NO_YEAR


def _dates_of_continuing_resource(type_of_date: str, first: str, second: str) -> str:
    """Returns 008/06-14 of a serial or an integrating resource, whose type of date is its status."""
    if type_of_date in (_NOT_KNOWN, _STATUS_UNKNOWN):
        return _STATUS_UNKNOWN + first + _UNKNOWN_YEAR
    has_ceased = type_of_date in (_CEASED, _MULTIPLE) and second != _OPEN_END
    return _CEASED + first + second if has_ceased else _CURRENT + first + _OPEN_END


def _has_open_date(mapped: list[MarcField]) -> bool:
    """Returns whether the date of publication ends with a hyphen, as `1990-` and `[1990-]` do."""
    dates = (field.get("c") for field in mapped if field.tag == "264" and field.indicators[1:] == "1")
    return any(date.rstrip(" .]").endswith(("-", "–")) for date in dates)


def drop_filler_year(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns an imprint or a link without the year 0000. `0000-` goes, and `0000-1990` gives `[?]-1990`."""
    date_code = "c" if field.tag in ("260", "264") else "d"
    if not any(code == date_code and _FILLER in value for code, value in field.subfields):
        return field
    subfields = []
    for code, value in field.subfields:
        if code == date_code:
            value = _FILLER_AFTER_IMPRINT.sub("", value)
            value = _FILLER_IN_TEXT.sub("[?]", value)
        if value:
            subfields.append((code, value))
    return field._replace(subfields=subfields)


def split_expected_date(field: MarcField, context: ProfileContext) -> list[MarcField]:
    """Returns a 263 as `yyyymm`. Free text becomes a 500, and also gives a 263 if it contains a date."""
    if _VALID_263.fullmatch(field.get("a").strip()):
        return [field]
    text_in_pica = field.source.get("a") if field.source else ""
    text = (text_in_pica or field.get("a")).strip()
    if not text:
        return []
    year_of_publication = context.record.value(_DATE_TAG, "a")
    if date := _date_in_four_digits(text, year_of_publication):
        return [field._replace(subfields=[("a", date)])]
    has_label = text.casefold().startswith(("erschein", "voraussichtl"))
    note = field._replace(tag="500", indicators="  ", subfields=[("a", text if has_label else _LABEL_OF_NOTE + text)])
    if date := _date_in_text(text):
        return [field._replace(subfields=[("a", date)]), note]
    return [note]


def _date_in_four_digits(text: str, year_of_publication: str) -> str:
    """Returns `yyyymm` for `yyyy` or `yymm`. `2011` can be either, so the year of publication must confirm it."""
    if text == year_of_publication and _ANY_YEAR.fullmatch(text):
        return f"{text}--"
    old_form = _OLD_263.fullmatch(text)
    if old_form is None or not _ANY_YEAR.fullmatch(year_of_publication):
        return ""
    published = int(year_of_publication)
    for year in (published, published - 1, published + 1):
        if str(year).endswith(old_form["year"]):
            return f"{year}{old_form['month']}"
    return ""


def _date_in_text(text: str) -> str:
    """Returns `202604` for `erscheint im April 2026`, `2026--` for `Herbst 2026`, and "" for a text with no year."""
    for pattern in _NUMERIC_DATES:
        if date := pattern.search(text):
            return f"{date['year']}{int(date['month']):02}"
    year = _ANY_YEAR.search(text)
    if year is None:
        return ""
    words_before_year = _WORD.findall(unicodedata.normalize("NFC", text[: year.start()]).lower())
    for number, names in enumerate(_MONTH_NAMES, start=1):
        if words_before_year and words_before_year[-1] in names.split("|"):
            return f"{year['year']}{number:02}"
    return f"{year['year']}--"
