"""What concerns one field is decided by that field, and a finding names a place in the record."""

import pytest

from support import assert_maps


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        ("4244 z#Zeitweise$tSiel ¶ 4247 8#Wieder$tBote", "785 08 $iWieder$tBote ¶ 787 08 $iZeitweise$tSiel"),
        ("4247 0#Aufgegangen in$tBote", "785 00 $iAufgegangen in$tBote"),
        ("4247 Aufgegangen in$tBote", "785 04 $iAufgegangen in$tBote"),
        ("5560 [Zielgruppe]Kinder ¶ 5560 (Zielgruppe)Eltern", "521 ## $aKinder ¶ 653 ## $a(Zielgruppe)Eltern"),
    ],
)
def test_a_field_is_not_changed_for_the_sake_of_another(lines, marc):
    assert_maps(lines, marc, "Abvz", profile="standard")
