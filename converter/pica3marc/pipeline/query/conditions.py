"""The tests of `--where`, and the ways to combine them. Each function returns a `RecordTest`."""

import operator
import re
import warnings
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple

from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field

from .paths import FieldPath, QueryMistake

RecordTest = Callable[[Iterable[Field]], bool]
"""Returns whether a record, or a list of its fields, passes a test."""

ValueTest = Callable[[str], object]
"""Returns something true if one value passes a test."""

NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


class Operand(NamedTuple):
    """A text or a number that values are compared with, and its position in the expression."""

    text: str
    position: int


def _equals(operand: Operand) -> ValueTest:
    return lambda value: value == operand.text


def _starts_with(operand: Operand) -> ValueTest:
    return lambda value: value.startswith(operand.text)


def _ends_with(operand: Operand) -> ValueTest:
    return lambda value: value.endswith(operand.text)


def _contains(operand: Operand) -> ValueTest:
    return lambda value: operand.text in value


def _matches(operand: Operand) -> ValueTest:
    try:
        # Python only warns of a pattern such as [[:alpha:]], and then reads it differently from other tools.
        with warnings.catch_warnings(action="error"):
            return re.compile(operand.text).search
    except (re.error, Warning, ValueError, OverflowError, RecursionError) as error:
        raise QueryMistake(operand.position, f"this regular expression cannot be read: {error}") from None


TEXT_TESTS = {"==": _equals, "=^": _starts_with, "=$": _ends_with, "=?": _contains, "=~": _matches, "in": _equals}
NEGATED_TESTS = {"!=": _equals, "!^": _starts_with, "!$": _ends_with, "!~": _matches, "not in": _equals}
NUMBER_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def text_test(path: FieldPath, sign: str, operands: Iterable[Operand]) -> RecordTest:
    """Returns the test that a value fits one of the operands. After a sign such as `!=`, it must fit none of them."""
    is_negated = sign in NEGATED_TESTS
    make_test = NEGATED_TESTS[sign] if is_negated else TEXT_TESTS[sign]
    tests = [make_test(operand) for operand in operands]

    def passes(value: str) -> bool:
        forms = {value, without_filing_marks(value)}  # So "Die Zeit" finds "Die @Zeit".
        fits = any(test(form) for test in tests for form in forms)
        return not fits if is_negated else fits

    return lambda fields: any(map(passes, path.values(fields)))


def number_test(path: FieldPath, sign: str, operand: Operand) -> RecordTest:
    """Returns the test that a value is a number, and is less or greater than the operand as the sign says."""
    if not NUMBER.fullmatch(operand.text):
        raise QueryMistake(operand.position, f"expected a number after {sign}")
    compare = NUMBER_TESTS[sign]
    limit = Decimal(operand.text)

    def passes(value: str) -> bool:
        before_subfields, _, _ = value.partition("$")  # The text of 1100 may be `1951$b1974`.
        number = NUMBER.fullmatch(before_subfields.strip())
        return number is not None and compare(Decimal(number[0]), limit)

    return lambda fields: any(map(passes, path.values(fields)))


def exists(path: FieldPath) -> RecordTest:
    return lambda fields: bool(path.values(fields))


def in_one_field(path: FieldPath, condition: RecordTest) -> RecordTest:
    """Returns the test that one of the path's fields passes the condition all by itself."""
    return lambda fields: any(condition([field]) for field in path.fields(fields))


def opposite_of(condition: RecordTest) -> RecordTest:
    return lambda fields: not condition(fields)


def all_of(conditions: list[RecordTest]) -> RecordTest:
    return lambda fields: all(condition(fields) for condition in conditions)


def any_of(conditions: list[RecordTest]) -> RecordTest:
    return lambda fields: any(condition(fields) for condition in conditions)
