"""Rules on record numbers and standard numbers."""

import re
from collections.abc import Iterator

from stdnum import isbn, issn

from pica3marc.checks.number_table import number_in
from pica3marc.checks.rule import FOR_ALL, FOR_BOTH, CheckContext, Violation, rule
from pica3marc.reporting.registry import MAPPING
from pica3marc_mappings.shared.check_digits import is_idn, is_zdb_number, looks_like_idn, with_check_digit

# An ISBN with hyphens, such as 3-16-148410-X or 978-3-16-148410-0, or one of 13 digits without them.
_ISBN_WITHOUT_STAR = re.compile(r"(?:97[89]-)?\d{1,5}-\d{1,7}-\d{1,7}-[\dX]\b|97[89]\d{10}\b")


@rule("error", FOR_ALL, level_elsewhere="warning", also_in=MAPPING)
def idn_check_digit(context: CheckContext) -> Iterator[Violation]:
    """The record's IDN, or one that it links to, has a wrong check digit.

    What to do: Look the record up in the catalogue, and copy its IDN.
    """
    for field in context.record:
        idn = field.get("0" if field.pica3 == "0100" else "9").strip()
        if idn and not is_idn(idn):
            if looks_like_idn(idn):
                hint = f"the digits before the last would give {with_check_digit(idn[:-1])}"
            else:
                hint = "an IDN has nine or ten characters"
            yield Violation(field, f"{idn} is wrong: {hint}", idn)


@rule("error", FOR_ALL, level_elsewhere="warning", also_in=("convert", "proof", "select", "feed update"))
def duplicate_idn(context: CheckContext) -> Iterator[Violation]:
    """An earlier record of the input has the same IDN.

    What to do: Remove one of the records, or convert with `--latest` to keep the newer one.
    """
    first = context.index.first_in_input(context.record.idn)
    if first is None:
        return
    first_position, first_frame = first
    if first_position != context.position:
        advice = f"remove one of the two records; the other is at {first_frame.file}:{first_frame.line}"
        yield Violation(context.record.first("0100"), advice, context.record.idn)


@rule("warning", FOR_BOTH, also_in=MAPPING)
def isbn_check_digit(context: CheckContext) -> Iterator[Violation]:
    """An ISBN in 2000 or 2015 is not valid, or the `*` that must follow it in DNB's records is missing.

    What to do: Compare the ISBN with the book. If it is printed wrong there, move it to the field for wrong ISBNs.
    """
    entry = context.record.directory.for_pica3("2000")
    is_closed_by_star = entry is not None and any(sign.after == "*" for sign in entry.signs)
    for field in context.fields("2000 2015"):
        number = field.get("0")
        if number and not isbn.is_valid(number):
            tag_for_invalid = "2009" if field.pica3 == "2000" else "2016"
            advice = f"{number} is wrong: correct it, or move it to {tag_for_invalid} if it is printed so"
            yield Violation(field, advice, number)
        elif not number and is_closed_by_star:
            isbn_in_price = _ISBN_WITHOUT_STAR.match(field.get("f"))
            if isbn_in_price:
                advice = "put * after the ISBN; without it, the number is read as a price"
                yield Violation(field, advice, isbn_in_price[0])


@rule("warning", FOR_BOTH, also_in=MAPPING)
def issn_check_digit(context: CheckContext) -> Iterator[Violation]:
    """An ISSN in 2005 or 2010 is not valid.

    What to do: Compare the ISSN with the journal or the ISSN register, and correct it.
    """
    for field in context.fields("2005 2010"):
        number = field.get("0")
        if number and not issn.is_valid(number):
            yield Violation(field, f"{number} is wrong: correct it, or move it to 2019 if it is printed so", number)


@rule("error", FOR_BOTH, level_elsewhere="warning", also_in=MAPPING)
def zdb_check_digit(context: CheckContext) -> Iterator[Violation]:
    """The ZDB number in 2110 has a wrong check digit.

    What to do: Look the title up in the ZDB, and copy its number.
    """
    for field in context.fields("2110"):
        if not is_zdb_number(field.get("0").strip()):
            yield Violation(field, f"{field.get('0')} is wrong: look the number up in the ZDB", field.get("0"))


@rule("error", FOR_BOTH)
def duplicate_zdb_number(context: CheckContext) -> Iterator[Violation]:
    """Another title in the input or in `--context` has the same ZDB number (2110).

    What to do: Correct the wrong number, or merge the records if they describe one title.
    """
    for field in context.fields("2110"):
        number = number_in(field)
        others = (idn for idn in context.zdb_numbers.idns_with(number) if idn != context.record.idn)
        if other := next(others, None):
            advice = f"{other} has the ZDB number {number} too; correct one of them, or merge the records"
            yield Violation(field, advice, field.get("0"))
