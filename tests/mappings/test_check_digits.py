"""The tests of check digits answer for any text."""

import pytest

from pica3marc_mappings.shared.check_digits import has_ean_check_digit


@pytest.mark.parametrize(("digits", "is_right"), [("9783000000003", True), ("978300000000²", False), ("", False)])
def test_only_decimal_digits_make_an_ean(digits, is_right):
    assert has_ean_check_digit(digits) == is_right
