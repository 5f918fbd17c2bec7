import re
import subprocess

import pytest

from support import SAMPLES, assert_maps, converted, needs, run, title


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
        "[ILN: 1] ¶ E001 01-02-20 : z ¶ 7100 Z 12 ¶ 7120 /v1/b1990/V4/E1993; /v6/b1995- ¶ 8033 [N=3]",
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
