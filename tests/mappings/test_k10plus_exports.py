"""K10plus as SRU, unAPI and the exports of 2025 deliver it."""

import csv
import io

import pytest

from pica3marc.reporting.assumptions import assumption_in
from pica3marc_mappings.shared.assumptions import GAP_IN_NUMBERING, KIND_OF_NAME, UNDIVIDED_HEADING
from support import converted, converted_with_assumptions, lines_of, pica3


def record(fields, type_="Aau", number=0):
    return pica3(f"002@ $0{type_} ¶ 003@ $0<{number}> ¶ 007G $iKXP$01 ¶ {fields}")


def maps(fields, expected, type_="Aau", **options):
    """Nothing is lost or warned of, and the record has just these fields of all with one of their tags."""
    wanted = pica3(expected).splitlines()
    (marc,), findings = converted(record(f"021A $aTitel ¶ {fields}", type_), **options)
    assert (lines_of(marc, " ".join(line[:3] for line in wanted)), findings) == (wanted, [])


def tags_with(assumption, text, **options):
    _, findings = converted_with_assumptions(text, **options)
    return [finding.tag for finding in findings if assumption_in(finding) == assumption]


ADA = "$VTpv1$7gnd/11$3<7>$wpiz$ADeich$DAda$E1901$M1980"
FLOOD = "$VTuv1$7gnd/2-2$3<8>$wwit"
FLOOD_IDS = "$0(DE-588)2-2$0(DE-627)<1>$0(DE-576)<8>"


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        (f"039D $iAuch als$9<1>$RAau$5<6>{ADA}$tFlut$g2. Aufl.$dHusum$dKiel$eKran$f1950$h90 S.$CISBN$63-00-1", "776 08 $iAuch als$aDeich, Ada, 1901 - 1980$tFlut$b2. Aufl.$dHusum : Kran, 1950$h90 S.$w(DE-627)<1>$w(DE-576)<6>$z3001"),
        ("039B $iIn$9<1>$RAbv$7zdb/7001-2$11234-5679$tBote$dHusum$pS. 4$x12", "773 08 $iIn$tBote$dHusum$gS. 4$w(DE-627)<1>$w(DE-600)7001-2$x1234-5679$7nnns"),
        ("039E $bf$iVorg.$9<1>$RAbv$VTbv1$AAmt$FRat$tBote$n1950$AXY", "780 00 $iVorg.$n1950$aAmt. Rat$tBote$w(DE-627)<1>"),
        ("039N $9<1>$RAau$ADeich$DAda$Cvon$tFlut", "787 08 $aDeich, Ada von$tFlut$w(DE-627)<1>"),
        ("039N $9<1>$RAau$tFlut$tEbbe", "787 08 $tEbbe$w(DE-627)<1>"),
        ("039N $9<1>$RAau$VTbv1$AAmt$dHusum$f1950", "787 08 $aAmt$dHusum, 1950$w(DE-627)<1>"),
        (f"036D $X2$9<1>$RAcu{ADA}$aWerke$pHusum$h1950$l2", "800 1# $aDeich, Ada$d1901-1980$tWerke$v2$92$w(DE-627)<1>"),
        ("033D $9<1>$VTgv1$7gnd/1-1$wgik$pBrackum$GKreis$4uvp", "751 ## $aBrackum (Kreis)$0(DE-588)1-1$0(DE-627)<1>$4uvp"),
        ("092B $9<1>$VTpv1$ADeich$DAda$Cvon$E1901$bStempel", "561 ## $aDeich, Ada von, 1901- ; Stempel"),
        ("033H $9<1>$VTgv1$pBrackum", "751 ## $aBrackum$0(DE-627)<1>$4dbp"),
        ("029A $9<1>$VTfv1$ASieltag$N6.$D2020$CHusum$4aut", "111 2# $aSieltag$n6.$d2020$cHusum$0(DE-627)<1>$4aut"),
        ("029A $9<1>$VTfv1$ASieltag$n6.$d2020$cHusum$4aut", "111 2# $aSieltag$n6.$d2020$cHusum$0(DE-627)<1>$4aut"),
        (f"022A/01 $9<1>{FLOOD}{ADA}$aFlut$pEbbe$kAuswahl", f"700 12 $aDeich, Ada$d1901-1980$tFlut$pEbbe$kAuswahl{FLOOD_IDS}"),
        (f"022A/01 $9<1>{ADA}{FLOOD}$tFlut$AXY", f"700 12 $aDeich, Ada$d1901-1980$tFlut{FLOOD_IDS}"),
        (f"022A $9<1>{FLOOD}$AFlut$pEbbe", f"130 0# $aFlut$pEbbe{FLOOD_IDS}"),
        (f"028A $aDeich ¶ 022A $9<1>{FLOOD}{ADA}$aFlut", f"240 10 $aFlut{FLOOD_IDS}"),
        (f"044L $9<1>{FLOOD}$ADeich$DAda$aFlut$AXY", f"600 17 {FLOOD_IDS}$aDeich, Ada$tFlut$2gnd"),
    ],
)  # fmt: skip
def test_an_offline_expansion_has_the_codes_of_its_field(field, expected):
    maps(field, expected)


def test_the_role_after_an_offline_expansion_is_the_fields_own_whatever_follows():
    (marc,), _ = converted(record("029F $9<1>$VTbv1$AHochschule$BGrad-verleihende Institution$c2014$4dgg"))
    assert lines_of(marc, "710") == pica3("710 2# $aHochschule$eGrad-verleihende Institution$0(DE-627)<1>$4dgg").splitlines()  # fmt: skip


def test_a_number_of_another_file_in_an_offline_expansion_is_no_zdb_number():
    (marc,), findings = converted(record("021A $aTitel ¶ 036F $9<1>$RAdv$7xyz/12$aHefte"))
    assert len(marc["830"].get_subfields("w")) == 1
    assert [finding.rule for finding in findings] == ["value-unmapped", "unmapped"]


@pytest.mark.parametrize(
    ("tag", "text", "expected"),
    [
        ("044L", "Deich, Ada *1901-1980* ; ID: gnd/11 Die Flut", "600 17 {}$aDeich, Ada$d1901-1980$tDie Flut$2gnd"),
        ("044L", "Deich, Ada *1901-1980* Die Flut", "600 17 {}$aDeich, Ada$d1901-1980$tDie Flut$2gnd"),
        ("044L", "Brackum ; ID: gnd/1-1 Deichrecht", "610 27 {}$aBrackum$tDeichrecht$2gnd"),
        ("044L", "Sieltag 6. 2020 Husum", "611 27 {}$aSieltag$n6.$d2020$cHusum$2gnd"),
        ("044L", "Okko II. Brackum, Graf *1200-1250*", "600 07 {}$aOkko$bII.$cBrackum, Graf$d1200-1250$2gnd"),
        ("044L", "Sturmflut 1962", "650 07 {}$aSturmflut 1962$2gnd"),
        ("022A/01", "Deich, Ada ; ID: gnd/11 Flut", "700 12 $aDeich, Ada$tFlut{}"),
        ("028C", "Okko *1200-1250*", "700 0# $aOkko$d1200-1250{}$4oth"),
        ("028C", "Deich, Ada I. *1901-*", "700 1# $aDeich, Ada I.$d1901-{}$4oth"),
        ("029F", "Sieltag Veranstaltung 2020 Husum", "711 2# $aSieltag$gVeranstaltung$d2020$cHusum{}$4oth"),
        ("029F", "Sieltag 29 2012 Husum; Online", "711 2# $aSieltag$n29$d2012$cHusum; Online{}$4oth"),
        ("029F", "Deichtagung 2020 Husum", "711 2# $aDeichtagung$d2020$cHusum{}$4oth"),
        ("029F", "Turnverein 1861 Husum", "710 2# $aTurnverein 1861 Husum{}$4oth"),
    ],
)
def test_the_shape_of_an_expansion_stands_in_for_its_signs(tag, text, expected):
    maps(f"{tag} $9<1>$8{text} ; ID: gnd/2-2", expected.format("$0(DE-588)2-2$0(DE-627)<1>"))


SIGNLESS = (
    "028A $9<1>$8Deich, Ada *1901-* ; ID: gnd/11 ¶ 028C $9<2>$8Okko Brackum, Graf ; ID: gnd/12 ¶ "
    "029A $9<3>$8Brackum Amt ; ID: gnd/1-1 ¶ 029F $9<4>$8Sielacht ; ID: gnd/2-2"
)


def test_an_export_with_no_signs_is_reported_for_each_name_that_may_have_parts():
    assert tags_with(UNDIVIDED_HEADING, record(SIGNLESS)) == ["3010", "3100"]


def test_one_sign_in_another_record_shows_that_the_export_has_them():
    other = record("029A $9<5>$8Brackum$$bRat ; ID: gnd/3-3", number=9)
    assert tags_with(UNDIVIDED_HEADING, f"{record(SIGNLESS)}\n{other}") == []


def test_an_authority_record_settles_a_name_with_no_signs():
    authority = io.StringIO(pica3("002@ $0Tbv1 ¶ 003@ $0<3> ¶ 007K $agnd$01-1 ¶ 029A $aBrackum$bAmt"))
    assert tags_with(UNDIVIDED_HEADING, record(SIGNLESS), context=[authority]) == ["3010"]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("039Q $7HEB<1>$CHEB$6<1>", "787 08 $w(DE-603)<1>"),
        ("039Q $7ZDB70012", "787 08 $w(DE-600)7001-2"),
        ("039Q $7XY12", "787 08 $oXY12"),
        ("039Q $7<1>", "787 08 $o<1>"),
        ("039Q $tBote$CDNB$6unbekannt", "787 08 $tBote$oDNB unbekannt"),
        ("036D $aWerke$7HEB<1>", "830 #0 $aWerke$w(DE-603)<1>"),
        ("036F $aHefte$7zdb/7001-2", "830 #0 $aHefte$w(DE-600)7001-2"),
        ("036M $aHefte$7XY12", "776 1# $tHefte$oXY12"),
        ("003H $0<1> ¶ 006H $0<1> ¶ 006H $0<2>", "035 ## $a(DE-627)<0> ¶ 035 ## $a(DE-603)<1> ¶ 035 ## $a(DE-603)<2> ¶ 035 ## $a(DE-599)KXP1"),
    ],
)  # fmt: skip
def test_a_number_gets_its_own_agency_or_none(fields, expected):
    maps(fields, expected)


def test_a_series_reports_a_provisional_link_of_no_known_agency_as_lost():
    (marc,), findings = converted(record("021A $aTitel ¶ 036F $aHefte$7XY12"))
    assert (lines_of(marc, "830"), [finding.rule for finding in findings]) == (
        ["830 #0 $aHefte"],
        ["value-unmapped", "unmapped"],
    )


@pytest.mark.parametrize(
    ("fields", "expected", "is_assumed"),
    [
        ("031N $j1950$k1952$d1$j1953$n40$k1960", "363 00 $i1950 ¶ 363 10 $i1952 ¶ 363 00 $a1$i1953 ¶ 363 10 $a40$i1960", True),
        ("031@ $a1950; 1.1953 - ¶ 031N $j1950$d1$j1953", "363 00 $i1950 ¶ 363 01 $a1$i1953", True),
        ("031N $d1$n5$j1950$k1954", "363 00 $a1$i1950 ¶ 363 10 $a5$i1954", False),
        ("031@ $aBand 1- ¶ 031N $d1$j2015", "363 01 $a1$i2015", False),
        ("031@ $a2015 ; damit Erscheinen eingestellt ¶ 031N $j2015", "363 00 $i2015", False),
    ],
)  # fmt: skip
def test_a_numbering_needs_no_empty_subfields(fields, expected, is_assumed):
    maps(fields, expected, "Abv")
    assert bool(tags_with(GAP_IN_NUMBERING, record(fields, "Abv"))) == is_assumed


ONLY_NUMBERING = "036C $lKassette ¶ 036D $9<1>$8Ein @Kurs$lKassette"


def test_a_whole_that_is_printed_as_a_numbering_only_has_the_title_of_the_link(tmp_path):
    ledger = tmp_path / "ledger.tsv"
    maps(ONLY_NUMBERING, "245 04 $aEin Kurs$nKassette$pTitel", "Afu", ledger=ledger)
    rows = csv.DictReader(ledger.read_text(encoding="utf-8").splitlines(), delimiter="\t")
    assert [row["fate"] for row in rows if row["code"] == "8"] == ["mapped"]
    maps(ONLY_NUMBERING, "490 1# $aEin Kurs$vKassette", "AFu")


def test_an_issn_stands_once():
    fields = "005A $01234-5679 ¶ 005A $02345-6787 ¶ 005I $01234-5679$fBote$l1234-5679"
    maps(fields, "022 ## $a1234-5679$l1234-5679 ¶ 022 ## $a2345-6787 ¶ 222 #0 $aBote", "Abv")


def test_the_direction_z_has_its_lead_in_in_either_case():
    maps("039E $bZ$tBote", "785 00 $iVorg. u. Forts.$tBote", "Abv")


def test_a_mapping_that_asks_for_composed_text_hears_of_lost_signs_too(tmp_path):
    mapping = tmp_path / "site.py"
    mapping.write_text('TEXT_FORM = "nfc"')
    assert tags_with(UNDIVIDED_HEADING, record(SIGNLESS), mapping=mapping) == ["3010", "3100"]


@pytest.mark.parametrize(
    ("field", "tag", "is_guessed"),
    [
        ("036F $9<1>$RAdv$ADeichamt$aHefte$l3", "810", True),
        ("036F $9<1>$RAdv$VTbv1$ADeichamt$aHefte$l3", "810", False),
        ("036F $9<1>$RAdv$ADeich$DAda$aHefte$l3", "800", False),
        ("022A/01 $9<1>$VTuv1$7gnd/1-1$ADeichamt$tSatzung", "710", True),
        ("044K $9<1>$VTuv1$7gnd/1-1$ADeichamt$tSatzung", "610", True),
    ],
)
def test_a_creator_with_no_type_in_a_dump_is_reported_if_it_is_taken_for_a_body(field, tag, is_guessed):
    (marc,), findings = converted_with_assumptions(record(f"021A $aTitel ¶ {field}"), profile="standard")
    assert tag in marc
    assert (KIND_OF_NAME in map(assumption_in, findings)) == is_guessed
