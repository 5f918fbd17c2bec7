"""What concerns one field is decided by that field, and a finding names a place in the record."""

import io

import pytest

from support import assert_maps, converted, idn, pica3


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        ("4244 z#Zeitweise$tSiel ¶ 4247 8#Wieder$tBote", "785 08 $iWieder$tBote ¶ 787 08 $iZeitweise$tSiel"),
        ("4247 0#Aufgegangen in$tBote", "785 00 $iAufgegangen in$tBote"),
        ("4247 Aufgegangen in$tBote", "785 04 $iAufgegangen in$tBote"),
        ("4170 Kleine Reihe ¶ 4181 #1#!<2>!--Adv--: Große Reihe", "490 0# $aKleine Reihe ¶ 490 1# $aGroße Reihe"),
        ("5560 [Zielgruppe]Kinder ¶ 5560 (Zielgruppe)Eltern", "521 ## $aKinder ¶ 653 ## $a(Zielgruppe)Eltern"),
    ],
)
def test_a_field_is_not_changed_for_the_sake_of_another(lines, marc):
    assert_maps(lines, marc, "Abvz", profile="standard")


def test_a_finding_on_an_inherited_field_names_the_volume():
    volume = pica3("0100 <2> ¶ 0500 Af ¶ 4000 #1#!<1>! ¶ 4004 *1*Sommerdeiche")
    whole = "\n" * 50 + pica3("0100 <1> ¶ 0500 Ac ¶ 3000 !<9>! ¶ 4000 Deichkunde")
    _, (finding,) = converted(volume, context=io.StringIO(whole))
    assert (finding.rule, finding.line, finding.idn, finding.tag) == ("link-unresolved", 1, idn(2), "3000")
    assert "taken from a linked record" in finding.message
