import pytest

from support import assert_maps, converted, lines_of, pica3

SET = "0100 <1> ¶ 0500 Ac ¶ 1700 /1XA-AT ¶ 3000 !<9>!Alt, Ada [Tp1] ¶ 4000 Die @Werke : Zusatz / von Ada Alt ** Ada Alt ¶ 4030 Ulm : Kran"
PLAIN_SET = "0100 <1> ¶ 0500 Ac ¶ 4000 Das @Handbuch"


@pytest.mark.parametrize(
    ("type_", "level"), [("Aa", "#"), ("Ac", "a"), ("AE", "a"), ("AF", "b"), ("Af", "c"), ("Avn", "c"), ("Apn", "#")]
)
def test_leader_19_tells_sets_from_parts(type_, level):
    assert_maps("4060 9 S.", f"LDR 00000na{'s' if type_ == 'Apn' else 'm'}#a2200000#c{level}4500", type_)


def test_a_dependent_part_borrows_creator_title_imprint_and_country():
    assert_maps(
        f"1100 2001 ¶ 4000 #12#!<1>! ¶ 4004 *Bd. 2.*Die @Briefe : 1801 / hrsg. von B. Neu ¶¶ {SET}",
        """
        044 ## $cXA-AT
        100 1# $0(DE-101)<9>$aAlt, Ada$4aut$2gnd
        245 10 $a‹Die› Werke$nBd. 2.$p‹Die› Briefe : 1801 / hrsg. von B. Neu$cvon Ada Alt
        264 31 $aUlm$bKran$c2001
        773 08 $q12$w(DE-101)<1>
        """,
        "Af",
    )


def test_a_part_keeps_its_own_imprint_and_gets_no_isbn_twice():
    assert_maps(
        f"2000 3-00-1* ¶ 4000 !<1>! ¶ 4004 *3* ¶ 4030 Hof : Korn ¶¶ {SET} ¶ 2000 3-00-1* ¶ 2000 3-00-2*",
        "020 ## $a3001$93-00-1 ¶ 020 ## $a3002$93-00-2 ¶ 264 31 $aHof$bKorn ¶ 773 08 $q13$w(DE-101)<1>",
        "Af",
    )


def test_a_part_of_a_set_with_its_own_title_takes_the_imprint_from_the_top():
    assert_maps(
        f"4000 #11#!<2>! ¶ 4004 Text ¶¶ 0100 <2> ¶ 0500 AE ¶ 4000 Epos ¶ 4160 !<1>! ; 4 ¶¶ {SET}",
        "100 ¶ 245 00 $aEpos$n[...]$pText ¶ 264 31 $aUlm$bKran",
        "Af",
    )


@pytest.mark.parametrize(
    ("expansion", "marc"),
    [
        ("Alt, Ada /von: Werke", "100 1# $aAlt, Ada ‹von›$4aut ¶ 245 10 $aWerke$n1"),
        ("Amt$bRat [Tb1]: [Berichte / A]", "110 2# $aAmt$bRat$4aut ¶ 245 10 $aBerichte / A$n1"),
        ("Kurs für Lotsen: Stufe Nord", "100 ¶ 110 ¶ 245 00 $aKurs für Lotsen: Stufe Nord$n1"),
        ("Ebbe, Flut und Wind: Gedichte", "100 ¶ 110 ¶ 245 00 $aEbbe, Flut und Wind: Gedichte$n1"),
    ],
)
def test_without_its_set_a_part_makes_do_with_the_expansion(expansion, marc):
    assert_maps(f"4000 #11#!<1>!{expansion} ¶ 4004 *1*", marc, "Af")


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        (
            f"4160 !<1>!*Abt. 3*++Häfen ; Teil 1, Bd. 2 ¶¶ {PLAIN_SET}",
            "490 1# $aDas Handbuch : Abt. 3, Häfen$vTeil 1, Bd. 2 ¶ 830 #0 $a‹Das› Handbuch$nAbt. 3$pHäfen$vTeil 1, Bd. 2$w(DE-101)<1>$913 11 12$7am",
        ),
        (
            f"4160 !<1>!*[...]*++Reihe Nord ; ... ¶¶ {SET}",
            "490 1# $aDie Werke / Ada Alt : Reihe Nord$v... ¶ 800 1# $aAlt, Ada$4aut$t‹Die› Werke$n[...]$pReihe Nord$v...$w(DE-101)<1>$9ren$7am",
        ),
        (
            "4180 #15#!<1>!Tagung$d1999$cUlm [Tf1]: Akten ; 5",
            "811 2# $aTagung$d1999$cUlm$4aut$tAkten$v5$w(DE-101)<1>$915$7as",
        ),
        ("4180 !<1>![Hefte ; Reihe A] ; 5", "490 1# $aHefte ; Reihe A$v5"),
        (
            "4180 !<1>! ; 5 ¶¶ 0100 <1> ¶ 0500 Advz ¶ 2110 7700101-1 ¶ 3220 Hefte / B ¶ 4000 Hefte // Amt ¶ 4005 Beiheft",
            "490 1# $aHefte / Amt : [...], Beiheft$v5 ¶ 830 #0 $aHefte / B$n[...]$pBeiheft$tHefte$v5$w(DE-101)<1>$w(DE-600)7700101-1$915$7as",
        ),
        (
            "4190 Lose ¶ 4181 !<3>!C ; 3 ¶ 4171 Gedruckt ; III ¶ 4180 !<2>!B ; 2 ¶ 4140 !<1>!A ; 1 ¶ 4150 Oben ; 7",
            "490 1# $aA$v1 ¶ 490 1# $aOben ; 7 ¶ 490 1# $aB$v2 ¶ 490 1# $aGedruckt$vIII ¶ 490 0# $aLose",
        ),
        (
            "4110 Filme ; 2 ¶ 4120 !<1>!Filmreihe ; 2",
            "490 1# $aFilme$v2 ¶ 533 ## $fFilme ; 2 ¶ 830 #0 $aFilmreihe$v2$w(DE-101)<1>$912$7as",
        ),
        ("4180 #17#Alte @Reihe ; 7", "490 1# $aAlte Reihe$v7 ¶ 830 #0 $a‹Alte› Reihe$v7$917"),
    ],
)
def test_a_link_to_a_set_or_series_gives_a_statement_and_an_added_entry(lines, marc):
    assert_maps(lines, marc, "AF")


def test_parts_that_link_to_each_other_end_cleanly():
    assert_maps("4000 !<1>! ¶ 4004 *1* ¶¶ 0100 <1> ¶ 0500 Af ¶ 4000 !<0>!Kreis ¶ 4004 *2*", "245 00 $aKreis$n1", "Af")


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        ("4170 Hefte // Amt ; 5", "490 1# $aHefte / Amt$v5 ¶ 830"),
        ("4160 Alte Werke ; 7", "490 1# $aAlte Werke ; 7 ¶ 830 #0 $aAlte Werke$v7"),
        ("4180 #99#!<1>!Hefte ; 5", "830 #0 $aHefte$v5$w(DE-101)<1>$999$7as"),
        ("4180 !<1>! ; 5", "490 1# $v5 ¶ 830 #0 $v5$w(DE-101)<1>$915$7as"),
        (
            "4160 !<1>!Werke++Nord++Häfen*2* ; 5",
            "490 1# $aWerke : Nord : Häfen : 2$v5 ¶ 830 #0 $aWerke$n[...]$pNord$n[...]$pHäfen$n2$v5$w(DE-101)<1>$9no hae 12 15$7am",
        ),
        (
            "4160 !<1>!Werke*1*++Nord*2*++Häfen*3*++Ulm",
            "830 #0 $aWerke$n1$pNord$n2$pHäfen$n3$pUlm$w(DE-101)<1>$911 12 13$7am",
        ),
        (
            "4180 !<1>! ¶¶ 0100 <1> ¶ 0500 Ad ¶ 4000 Hefte ¶ 4005 *A*Küste // Amt ¶ 4005 {Folge 2}",
            "490 1# $aHefte : A, Küste / Amt : Folge 2 ¶ 830 #0 $aHefte$nA$pKüste$nFolge 2$w(DE-101)<1>$7as",
        ),
    ],
)
def test_the_rarer_forms_of_a_set_or_series(lines, marc):
    assert_maps(lines, marc, "AF")


@pytest.mark.parametrize(
    ("link", "key"), [("4000 #77#!<1>!Werke", "77"), ("4000 !<1>!Werke ¶ 4006 *Abt. 2*Briefe", "12 13")]
)
def test_a_dependent_part_has_its_typed_sort_key_or_else_one_from_its_levels(link, key):
    assert_maps(f"{link} ¶ 4004 *3*", f"773 08 $q{key}$w(DE-101)<1>", "Af")


@pytest.mark.parametrize(
    ("parent", "marc"),
    [
        ("0500 Ac ¶ 4000 Hefte", "830 #0 $aHefte$w(DE-101)<1>$7am"),
        ("0500 Ad ¶ 3210 Werk ¶ 4000 Hefte", "830 #0 $aWerk$tHefte$w(DE-101)<1>$7as"),
    ],
)
def test_a_series_at_hand_gives_its_type_and_uniform_title(parent, marc):
    assert_maps(f"4180 !<1>! ¶¶ 0100 <1> ¶ {parent}", marc)


@pytest.mark.parametrize(
    ("field", "marc"),
    [
        ("036F $aHefte$eKüste$l3", "490 1# $aHefte : Küste$v3 ¶ 830 #0 $aHefte$pKüste$v3"),
        ("036F $9<1>$gTr$aKlänge", "490 1# $aKlänge ¶ 830 #0 $aKlänge$w(DE-101)<1>$7|s"),
    ],
)
def test_a_series_as_only_a_dump_has_it(field, marc):
    (record,), _ = converted(pica3(f"002@ $0Aa ¶ 003@ $0<0> ¶ 021A $aTitel ¶ {field}"), dialect="dnb")
    assert lines_of(record, "490 830") == pica3(marc).splitlines()
