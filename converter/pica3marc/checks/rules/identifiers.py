"""Rules on record numbers and standard numbers."""

import re
from collections.abc import Iterator

from stdnum import isbn, issn

from pica3marc.checks.rule import FOR_ALL, FOR_BOTH, CheckContext, Violation, rule
from pica3marc.checks.zdb_numbers import zdb_number_in
from pica3marc_mappings.shared.check_digits import is_idn, is_zdb_number, looks_like_idn, with_check_digit

_ISBN_WITHOUT_STAR = re.compile(r"(?:97[89]-)?\d{1,5}-\d{1,7}-\d{1,7}-[\dX]\b|97[89]\d{10}\b")


@rule("error", FOR_ALL, level_elsewhere="warning")
def idn_check_digit(subject: CheckContext) -> Iterator[Violation]:
    """The record's IDN, or one that it links to, has a wrong check digit."""
    for field in subject.record:
        idn = field.get("0" if field.pica3 == "0100" else "9").strip()
        if idn and not is_idn(idn):
            hint = (
                f"the digits before the last would give {with_check_digit(idn[:-1])}"
                if looks_like_idn(idn)
                else "an IDN has nine or ten characters"
            )
            yield Violation(field, f"{idn} is wrong: {hint}", idn)


@rule("error", FOR_ALL, level_elsewhere="warning")
def duplicate_idn(subject: CheckContext) -> Iterator[Violation]:
    """An earlier record of the input has the same IDN."""
    first = subject.index.first_in_input(subject.record.idn)
    if first and first[0] != subject.position:
        advice = f"remove one of the two records; the other is at {first[1].file}:{first[1].line}"
        yield Violation(subject.record.first("0100"), advice, subject.record.idn)


@rule("warning", FOR_BOTH)
def isbn_check_digit(subject: CheckContext) -> Iterator[Violation]:
    """An ISBN in 2000 or 2015 is not valid, or lacks the `*` that closes it at DNB."""
    entry = subject.record.directory.for_pica3("2000")
    is_closed_by_star = entry is not None and any(sign.after == "*" for sign in entry.signs)
    for field in subject.fields("2000 2015"):
        number = field.get("0")
        if number and not isbn.is_valid(number):
            invalid = "2009" if field.pica3 == "2000" else "2016"
            yield Violation(field, f"{number} is wrong: mend it, or move it to {invalid} if it is printed so", number)
        elif not number and is_closed_by_star and (unclosed := _ISBN_WITHOUT_STAR.match(field.get("f"))):
            yield Violation(field, "put * after the ISBN; without it, the number is read as a price", unclosed[0])


@rule("warning", FOR_BOTH)
def issn_check_digit(subject: CheckContext) -> Iterator[Violation]:
    """An ISSN in 2005 or 2010 is not valid."""
    for field in subject.fields("2005 2010"):
        if (number := field.get("0")) and not issn.is_valid(number):
            yield Violation(field, f"{number} is wrong: mend it, or move it to 2019 if it is printed so", number)


@rule("error", FOR_BOTH, level_elsewhere="warning")
def zdb_check_digit(subject: CheckContext) -> Iterator[Violation]:
    """The ZDB number in 2110 has a wrong check digit."""
    for field in subject.fields("2110"):
        if not is_zdb_number(field.get("0").strip()):
            yield Violation(field, f"{field.get('0')} is wrong: look the number up in the ZDB", field.get("0"))


@rule("error", FOR_BOTH)
def duplicate_zdb_number(subject: CheckContext) -> Iterator[Violation]:
    """Another title of the input or the context has the same ZDB number (2110)."""
    for field in subject.fields("2110"):
        number = zdb_number_in(field)
        others = (idn for idn in subject.zdb_numbers.titles(number) if idn != subject.record.idn)
        if other := next(others, None):
            advice = f"{other} has the ZDB number {number} too; correct one of them, or unite the records"
            yield Violation(field, advice, field.get("0"))
