"""Fields that DNB's and ZDB's dumps have, although their format documents do not list them."""

import pytest

from support import converted, lines_of, parsed, pica3, rules_of, written

RECORD = pica3(
    "003@ $0<0> ¶ 002@ $0Obxz ¶ 003D $0<1> ¶ 021A $aDeiche ¶ 046E/01 $aZwei Datenbanken ¶ 209B/01 $a[N=2]$x35"
)


@pytest.mark.parametrize("holdings", [False, True])
def test_they_are_mapped_or_declared(holdings):
    records, findings = converted(RECORD, dialect="dnb", holdings=holdings)
    assert not {"unknown-tag", "unmapped"} & set(rules_of(findings))
    assert lines_of(records[0], "516") == ["516 8# $aZwei Datenbanken"]


def test_a_note_that_pica3_cannot_hold_is_warned_of():
    records, _ = parsed(RECORD, dialect="dnb")
    text, findings = written(records, "pica3")
    assert "Datenbanken" not in text
    assert [finding.rule for finding in findings if "Datenbanken" in finding.message] == ["not-writable"]


@pytest.mark.parametrize("line", ["019@ $aXA-DE$bXA-AT", "036F $aReihe$eRomane", "045U $e550$a620"])
def test_a_subfield_with_no_known_sign_is_warned_of(line):
    records, _ = parsed(pica3(f"003@ $0<0> ¶ 002@ $0Aa ¶ {line}"), dialect="dnb")
    _, findings = written(records, "pica3")
    assert "not-writable" in rules_of(findings)
