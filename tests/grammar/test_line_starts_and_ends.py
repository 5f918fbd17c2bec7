"""Lines that are wrapped at a hyphen, and the short forms of text for pasting into WinIBW."""

import pytest

from support import parsed, rules_of, title


@pytest.mark.parametrize(
    ("above", "below", "joined", "rules"),
    [
        ("der Georg-August- ", "Universität", "der Georg-August-Universität", []),
        ("Jahrgang 1990-", "95 fehlt", "Jahrgang 1990-95 fehlt", []),
        ("Nord-", "und Ostsee", "Nord- und Ostsee", []),
        ("Ab 1990-", "Beilage", "Ab 1990- Beilage", []),
        ("Ebbe -", "Flut", "Ebbe - Flut", []),
        ("deutsch-", "dänisch", "deutsch-dänisch", ["wrapped-line"]),
    ],
)
def test_a_word_that_is_wrapped_after_its_hyphen_gets_no_blank(above, below, joined, rules):
    (record,), findings = parsed(title(f"4201 {above} ¶  {below}"))
    assert (record.value("4201", "a"), rules_of(findings)) == (joined, rules)


def test_each_new_item_gets_a_free_number_and_a_dollar_sign_needs_no_blank():
    lines = "5520 |s|Priel ¶ E* l01 ¶ 7100$Jn ¶ E002 x ¶ 7100 A 2 ¶ E* l01 ¶ 7100$aA 3"
    in_full = "5520 |s|Priel ¶ E001 l01 ¶ 7100 $Jn ¶ E002 x ¶ 7100 A 2 ¶ E003 l01 ¶ 7100 $aA 3"
    (record,), findings = parsed(title(lines), dialect="k10plus")
    assert ([record], findings) == parsed(title(in_full), dialect="k10plus")
    assert (len(record.items()), findings) == (3, [])
