"""A ` ; ` in the title of a series or set that is at hand is no start of the numbering."""

import io

import pytest

import pica3marc
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.series_titles import SeriesTitles
from support import assert_maps, parsed, rules_of, run, title, with_idns

SERIES = "0100 <1> ¶ 0500 Advz ¶ 4000"


class OneTarget(Catalogue):
    def __init__(self, target):
        self.target = target

    def get(self, idn):
        return self.target if idn == self.target.idn else None


@pytest.mark.parametrize(
    ("series", "line", "plus"),
    [
        ("Moor ; Heide", "4180 #14#!<1>!Moor ; Heide ; 4", "$x14$9<1>$8Moor ; Heide$l4"),
        ("Moor ; Heide", "4180 !<1>!Moor ; Heide", "$9<1>$8Moor ; Heide"),
        ("Moor ; Heide", "4180 !<1>!Moor ; Heide ; 4 ; 5", "$9<1>$8Moor ; Heide$l4 ; 5"),
        ("Das @Moor ; A ; B", "4180 !<1>!Alt, Ada: Das Moor ; A ; B ; 4", "$9<1>$8Alt, Ada: Das Moor ; A ; B$l4"),
        ("Moor ; Heide", "4160 !<1>!Moor ; Heide*Abt. 1*++Torf ; 4", "$9<1>$8Moor ; Heide$nAbt. 1$pTorf$l4"),
        ("Moor ; Heide", "4180 !<1>!Moor ; 4", "$9<1>$8Moor$l4"),
        ("Moor ; Heide", "4180 !<1>! ; Heide ; 4", "$9<1>$lHeide ; 4"),
        ("Moor", "4180 !<1>!Moor ; Heide ; 4", "$9<1>$8Moor$lHeide ; 4"),
        ("Moor ; Heide", "4180 !<2>!Moor ; Heide ; 4", "$9<2>$8Moor$lHeide ; 4"),
    ],
)
def test_the_target_tells_where_the_numbering_starts(series, line, plus):
    (volume, target), _ = parsed(title(f"{line} ¶¶ {SERIES} {series}"))
    link = SeriesTitles(volume.directory, OneTarget(target)).mend(volume).first(line[:4])
    assert str(link).partition(" ")[2] == with_idns(plus)


def test_marc_has_the_whole_title_and_only_the_numbering():
    assert_maps(f"4180 #14#!<1>!Moor ; Heide ; 4 ¶¶ {SERIES} Moor ; Heide", "490 1# $aMoor ; Heide$v4")


def test_the_proof_sheet_shows_such_a_link(folder):
    (folder / "in.pica3").write_text(title(f"4180 !<1>!Moor ; Heide ; 4 ¶¶ {SERIES} Moor ; Heide"), encoding="utf-8")
    run("proof", "in.pica3", "-o", "sheet.html")
    assert "Moor ; Heide" in (folder / "sheet.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("shown", "is_stale"), [("Moor ; Heide", False), ("Moor ; Marsch", True)])
def test_check_compares_the_whole_title(shown, is_stale):
    text = title(f"4180 #14#!<1>!{shown} ; 4 ¶¶ {SERIES} Moor ; Heide")
    assert ("stale-expansion" in rules_of(pica3marc.check(io.StringIO(text)))) == is_stale
