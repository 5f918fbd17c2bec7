import re
import subprocess
from datetime import date

import pytest

from pica3marc.links.catalogue import Catalogue
from pica3marc.marc.engine import Engine
from pica3marc.marc.standard import StandardProfile
from pica3marc.reporting.findings import ignore_finding
from pica3marc_mappings.dnb import DNB
from support import SAMPLES, assert_maps, converted, needs, parsed, run, title


def cases(*pairs):
    return pytest.mark.parametrize(("lines", "marc"), pairs)


@cases(
    ("4000 Die @Flut", "245 04 $aDie Flut."),
    ("4000 L' @île ¶ 3210 The @isle", "130 4# $aThe isle. ¶ 245 12 $aL'île."),
    ("3100 The @Gulls ¶ 3010 Alt, Ada /von", "110 2# $aThe Gulls.$4aut ¶ 700 1# $aAlt, Ada von.$4ctb"),
    (
        "4000 $T01$ULatn%%al- @Bahr ¶ 4000 $T01$UArab%%البحر",
        "245 03 $6880-01/Latn$aal-Bahr. ¶ 880 00 $6245-01/Arab/r$aالبحر.",
    ),
)
def test_an_indicator_replaces_the_non_sort_characters(lines, marc):
    assert_maps(lines, marc, profile="standard")


@cases(
    (
        "4000 Flut [[Mikroform]] : Roman = Tide / A. B. Alt",
        "LDR 00000nam#a2200000#i#4500 ¶ 245 00 $aFlut$h[Mikroform] :$bRoman = Tide /$cA.B. Alt.",
    ),
    ("4000 Flut = Tide ¶ 4005 Nord", "245 00 $aFlut =$bTide.$pNord."),
    ("4000 !<1>!Werke ¶ 4004 *Abt. 1,*Briefe ¶ 4004 *Bd. 2.*Ulm", "245 00 $aWerke.$nAbt. 1,$pBriefe.$nBd. 2,$pUlm."),
    (
        "1100 1990 ¶ 4020 2. Aufl. / von Bo ¶ 4030 Ulm ; Au : Kran ¶ 4060 9 S. ¶ 4061 Ill. ¶ 4062 21 cm",
        "250 ## $a2. Aufl. /$bvon Bo. ¶ 264 #1 $aUlm ;$aAu :$bKran,$c1990. ¶ 300 ## $a9 S. :$bIll. ;$c21 cm",
    ),
    (
        "3100 !<1>!Tag$n5.$d1999$cUlm [Tf1] ¶ 3110 Amt <Ulm> / Rat$BVerlag",
        "111 2# $aTag$n(5. :$d1999 :$cUlm)$4aut$0(DE-101)<1>$2gnd ¶ 710 2# $aAmt (Ulm).$bRat,$eVerlag.$4pbl",
    ),
)
def test_subfields_get_isbd_punctuation(lines, marc):
    assert_maps(lines, marc, profile="standard")


@cases(
    (
        "4244 f#Darin aufgeg.$tMöwe ¶ 4244 s#Aufgeteilt in$tRabe",
        "780 05 $iDarin aufgeg.$tMöwe ¶ 785 16 $iAufgeteilt in$tRabe",
    ),
    (
        "4244 f#{Hervorgeg. aus ---> Möwe} ¶ 4244 s#{Später u.d.T.: Alt, Ada: Rabe}",
        "780 07 $iHervorgeg. aus$tMöwe ¶ 785 00 $iSpäter u.d.T.:$tAlt, Ada: Rabe",
    ),
    (
        "4243 {Engl. Ausg. --> Gull} ¶ 4243 Online-Ausg.$tMöwe",
        "775 08 $iEngl. Ausg.$tGull ¶ 776 08 $iOnline-Ausg.$tMöwe",
    ),
    ('4245 {1=2 von "Möwe"} ¶ 4241 {In: Rabe}', "773 08 $iIn:$tRabe ¶ 787 08 $i1=2 von$tMöwe"),
    (
        "4243 $T01$ULatn%%Russ. Ausg.$tMajak ¶ 4243 $T01$UCyrl%%Рус.$tМаяк",
        "775 08 $6880-01/Latn$iRuss. Ausg.$tMajak ¶ 880 08 $6775-01/Cyrl$iРус.$tМаяк",
    ),
)
def test_old_lead_ins_are_read_by_meaning(lines, marc):
    assert_maps(lines, marc, profile="standard")


@cases(
    ("0600 ra;sf ¶ 2000 3-00-1* ¶ 4020 #12#2. Aufl.", "020 ## $a3001 ¶ 090 ¶ 259 ¶ 925"),
    ("5100 !<1>!Deich [Ts1] ¶ 5110 !<1>!Deich [Ts1]", "650 #7 $0(DE-101)<1>$aDeich$2gnd ¶ 689"),
    (
        "2115 <1> ¶ 2013 |o|2345-6787* ¶ 5460 NH",
        "029 ¶ 035 ## $a(DE-101)<0> ¶ 035 ## $a(DE-599)DNB<0> ¶ 035 ## $z(DE-101)<1> ¶ 072 #7 $aNH$2thema ¶ 776 1# $x2345-6787 ¶ 889",
    ),
    ("4010 Die @Ebbe : Roman / Bo Neu", "249 ¶ 501 ## $aDie Ebbe : Roman / Bo Neu ¶ 740 42 $aDie Ebbe."),
    ("4170 Hefte ; 2", "490 0# $aHefte ;$v2"),
    (
        "[ILN: 1] ¶ E001 01-02-20 : x ¶ 7100 Z 12 ¶ 7120 /v1/b1990/V4/E1993; /v6/b1995- ¶ 8033 [N=3]",
        "852 ## $81$aDE-101$hZ 12$xEntered: 2020-02-01 ¶ 866 #0 $81$a1.1990-4.1993; 6.1995-$z[N=3]$xDE-101 Z 12 ¶ 924",
    ),
)
def test_local_data_moves_or_goes(lines, marc):
    assert_maps(lines, marc, profile="standard", holdings=True)


def test_text_is_composed():
    assert converted(title("4000 Su\u0308ß"), profile="standard")[0][0].title == "Süß."


def said_by(program, profile, folder):
    run("convert", *SAMPLES, "--profile", profile, "-o", folder / "out.mrc", "-q")
    return subprocess.run([program, folder / "out.mrc"], capture_output=True, check=False).stdout.decode(
        errors="replace"
    )


@needs("marclint")
def test_marclint_finds_nothing_but_does_in_the_dnb_profile(folder):
    def warnings(profile):
        return [
            line
            for line in re.findall(r"^\d{3}: .*", said_by("marclint", profile, folder), re.MULTILINE)
            if "article" not in line
        ]

    assert warnings("standard") == []
    assert warnings("dnb") != []


@needs("marcvalidate")
def test_marcvalidate_finds_nothing_but_does_in_the_dnb_profile(folder):
    assert said_by("marcvalidate", "standard", folder) == ""
    assert "unknown field" in said_by("marcvalidate", "dnb", folder)


@cases(
    ("2110 7700101-1", "035 ## $a(DE-101)<0> ¶ 035 ## $a(DE-600)7700101-1 ¶ 035 ## $a(DE-599)DNB<0>"),
    ('4000 Die @"Deichfrage"', '245 05 $aDie "Deichfrage".'),
    (
        "3260 Die @andere Frage ¶ 3260 Das @eBook ¶ 3260 100 @[Hundert] Siele",
        "246 3# $aAndere Frage ¶ 246 3# $aeBook ¶ 246 3# $a100 [Hundert] Siele",
    ),
    ("4060 79 Bl., ¶ 4061 Ill.; ¶ 4062 22 cm", "300 ## $a79 Bl. :$bIll. ;$c22 cm"),
    ("1100 1954$n(1954): ¶ 4030 [S.l.] @ : [s. n.] @", "264 #1 $a[S.l.] :$b[s. n.],$c(1954)"),
    ("4000 Flut / Deichamt e. V", "245 00 $aFlut /$cDeichamt e.V."),
    (
        "4201 Beil. zu: The @flood, von @deichamt, post@example.org",
        "500 ## $aBeil. zu: The flood, von @deichamt, post@example.org",
    ),
    ("1700 /1XA-DE-BY/1XA-DXDE/1XA-DDDE/1XA-QV/1ZZ", "044 ## $cDE-BY$cDE$cDDDE$bQV$2local"),
    (
        "5560 [VLB-PF]BA: Buch ¶ 5560 [VLB-FS]Deich ¶ 5560 (Un)ruhe ¶ 5560 [Lesealter]ab 7 ¶ 5560 [BISAC Subject Heading]FIC000000",
        "084 ## $aBA: Buch$2VLB-PF ¶ 084 ## $aFIC000000$2bisacsh ¶ 521 1# $aab 7 ¶ 653 ## $aDeich ¶ 653 ## $a(Un)ruhe",
    ),
    (
        "4010 $T01$ULatn%%Svet ¶ 4010 $T01$UCyrl%%Свет",
        "501 ## $6880-01/Latn$aSvet ¶ 740 02 $aSvet. ¶ 880 02 $6740-00/Cyrl$aСвет. ¶ 880 ## $6501-01/Cyrl$aСвет",
    ),
)
def test_fields_mean_what_marc_21_says(lines, marc):
    assert_maps(lines, marc, profile="standard")


SIELBOTE = " ¶¶ 0100 <1> ¶ 0500 Abvz ¶ 2010 2345-6787* ¶ 2110 7700101-1 ¶ 4000 Sielbote ¶ 4020 Ausg. B"
NUMBERS = "$x2345-6787$w(DE-101)<1>$w(DE-600)7700101-1"


@cases(
    (f"4244 z#1958 - 1967!<1>!{SIELBOTE}", f"785 ¶ 787 08 $i1958 - 1967$tSielbote$bAusg. B{NUMBERS}"),
    ("4247 8#$tMöwe", "785 08 $tMöwe ¶ 787"),
    (f"4070 /v2/b1976/p3-9 ¶ 4241 In:!<1>!{SIELBOTE}", f"773 08 $iIn:$tSielbote$bAusg. B$g2 (1976), 3-9{NUMBERS}"),
    ("4070 /v2/b1976/p3-9", "773 1# $t[Titel nicht ermittelt]$g2 (1976), 3-9"),
    ("0500 Af ¶ 4000 #11#!<1>!Die @Akten ¶ 4004 *Bd. 1.*Siele", "773 0# $tDie Akten$q11$w(DE-101)<1>"),
    (
        "4244 s#Gesplittet in$tMöwe ¶ 4244 s#Gesplittet in$lAmt$tRabe?",
        "580 ## $aGesplittet in: Möwe; und: Amt. Rabe? ¶ 785 16 $iGesplittet in$tMöwe ¶ 785 16 $iGesplittet in$aAmt$tRabe?",
    ),
    ("4244 f#Vereinigung von!<2>!", "580 ¶ 780 04 $iVereinigung von$w(DE-101)<2>"),
    *((f"4244 f#{{Vorg. {arrow} Möwe}}", "780 00 $iVorg.$tMöwe") for arrow in ("→", "—>", "–>", "-→", "\uf0e0")),
)
def test_links_can_be_shown_and_followed(lines, marc):
    assert_maps(lines, marc, profile="standard")


@pytest.mark.parametrize(
    ("lines", "codes"),
    [
        ("0500 Abvz ¶ 1100 1950", {34: "0"}),
        ("0600 lo ¶ 1100 2001", {6: "c20019999", 21: "l", 34: "2"}),
        ("0600 lo ¶ 1100 2001$b2009", {6: "d20012009"}),
        ("0500 Obvz ¶ 1140 da", {21: "d", 34: "2"}),
        ("1700 /1XA-DDDE", {15: "gw "}),
        ("1700 /1XA-QV", {15: "kv "}),
        ("1700 /1XA-YUCS", {15: "xx "}),
        ("0500 Oa ¶ 0501 zweidimensionales bewegtes Bild$btdi", {29: "o"}),
    ],
)
def test_the_codes_of_008(lines, codes):
    data = converted(title(lines), profile="standard")[0][0]["008"].data
    assert len(data) == 40
    assert {start: data[start : start + len(code)] for start, code in codes.items()} == codes


def test_each_item_is_tied_to_its_statement_by_a_number_of_its_own():
    assert_maps(
        "5100 !<1>!Deich [Ts1]$Hdnb ¶ [ILN: 1] ¶ E001 x ¶ 7100 Z ¶ 8032 1 - ¶ E002 x ¶ 7100 Z ¶ 7800 77 ¶ 8032 5 -",
        "852 ## $82$aDE-101$hZ ¶ 852 ## $83$aDE-101$hZ$xItem number: 77 ¶ 866 #0 $82$a1 -$xDE-101 Z ¶ 866 #0 $83$a5 -$xDE-101 Z",
        profile="standard",
        holdings=True,
    )


def mapped_and_standard_fields(lines):
    (record,), _ = parsed(title(lines))
    profile = StandardProfile("DE-101", "NFC")
    engine = Engine(profile.adapt_dialect(DNB), Catalogue(), "DE-101", holdings=False, auditor=None)
    mapped, _ = engine.map(record, date(2026, 1, 1), ignore_finding)
    return mapped, profile.convert_fields(mapped, record)


@pytest.mark.parametrize(
    ("lines", "mapped_tag", "standard_tag"),
    [
        ("4000 Die @Flut", "LDR", "LDR"),
        ("4000 Die @Flut", "008", "008"),
        ("4000 Die @Flut", "001", "035"),
        ("4000 Die @Flut", "245", "245"),
        ("3260 Die @andere Frage", "246", "246"),
        ("4030 [S.l.] @ : Kran", "264", "264"),
        ("4170 Hefte ; 2", "490", "490"),
        ("1700 /1XA-DE-BY", "044", "044"),
        ("2000 3-00-1*", "020", "020"),
        ("2013 |o|2345-6787*", "029", "776"),
        ("4010 Die @Ebbe", "249", "501"),
        ("4010 Die @Ebbe", "249", "740"),
        ("5460 NH", "926", "072"),
        ("5560 [Lesealter]ab 7", "653", "521"),
        ("5560 [VLB-PF]BA: Buch", "653", "084"),
        ("4070 /v2/b1976", "773", "773"),
        ("4244 z#$tMöwe", "785", "787"),
        ("4243 $T01$ULatn%%Russ. Ausg.$tMajak ¶ 4243 $T01$UCyrl%%Рус.$tМаяк", "880", "880"),
    ],
)
def test_a_field_that_is_made_from_one_mapped_field_keeps_its_origin(lines, mapped_tag, standard_tag):
    mapped, standard = mapped_and_standard_fields(lines)
    before = next(field for field in mapped if field.tag == mapped_tag)
    after = next(field for field in standard if field.tag == standard_tag)
    assert before.rule is not None
    assert after.rule is before.rule
    assert after.source is before.source


def test_the_note_on_a_split_is_the_only_field_with_no_origin():
    _, standard = mapped_and_standard_fields("4244 s#Gesplittet in$tMöwe ¶ 4244 s#Gesplittet in$tRabe")
    assert [field.tag for field in standard if field.rule is None] == ["580"]
    assert [field.source.get("t") for field in standard if field.tag == "785"] == ["Möwe", "Rabe"]
