"""One test for each table of `pica3marc_mappings.dnb.marc` that has no test file of its own."""

import pycountry
import pytest

from pica3marc_mappings.shared.codes.countries import MARC_COUNTRIES
from support import assert_maps, converted, lines_of, title


def cases(*pairs):
    return pytest.mark.parametrize(("lines", "marc"), pairs)


@cases(
    (
        "0200 1240:31-12-69 ¶ 0210 0012:01-02-70 03:04:05.678 ¶ 1100 1969",
        "001 <0> ¶ 003 DE-101 ¶ 005 19700201030405.6 ¶ 007 tu ¶ 008 691231s1969####gw#|||||#||||#00||||ger##",
    ),
    (
        "0210 9999:99-99-99 ¶ 1100 2001$r1901 ¶ 1500 /1fre ¶ 1700 /1XD-US ¶ 0600 di;co;tl",
        "005 ¶ 008 260101r20011901xxu|||||#m|||#10||||freo#",
    ),
    (
        "0500 Obvz ¶ 1100 1990-1995 ¶ 1800 t;i ¶ 1140 st ¶ 1700 /1XA-DDDE",
        "006 st|||||||||||||||| ¶ 007 cr|||||||||||| ¶ 008 260101d19901995xx#i||p|o#s||#0||||1|||#c",
    ),
    ("0500 Ka ¶ 1100 19", "007 a||||||| ¶ 008 260101nuuuuuuuugw#|||||||a||###||||ger##"),
    (
        "0500 Gaxm ¶ 0600 cc;m1",
        "007 ss|||||||||||| ¶ 008 260101nuuuuuuuugw#||a||#|||||||||||ger## ¶ 338 ## $aAudiokassette$bss$2rdacarrier",
    ),
    ("0500 Ea ¶ 1105 ebmb024abcb", "007 he#bmb024bbcc ¶ 008 260101nuuuuuuuugw#|||||b||||#00||||ger##"),
    ("0500 Sa ¶ 1101 coxä", "007 co||||||||||||"),
    ("0500 Aac ¶ 0599 20-01-01 : zd", "LDR 00000dam#a22000008c#4500"),
    ("0500 Hax ¶ 2100 20,N01 ¶ 2105 20,A02", "LDR 00000ptdaa2200000#c#4500"),
    ("0500 Aaf ¶ 0600 lo", "LDR 00000nai#a2200000uc#4500 ¶ 007 td"),
)
def test_control_00x(lines, marc):
    assert_maps(lines, marc)


@cases(
    ("2100 20,N01 ¶ 2105 20,A02 ¶ 2105 20,P03", "015 ## $a20,A02$z20,N01$2dnb"),
    (
        "0500 Abvz ¶ 2110 5-x ¶ 2242 |o|42",
        "016 7# $2DE-600$a5-X ¶ 016 7# $2DE-101$a<0> ¶ 035 ## $a(DE-599)ZDB5-X ¶ 035 ## $a(OCoLC)42 ¶ 042 ## $azdb",
    ),
    (
        "2000 3-00-1*(Kran) kart. : DM 5.00 ¶ 2000 geh. ¶ 2009 3-00-2*",
        "020 ## $a3001$qKran$ckart. : DM 5.00$93-00-1 ¶ 020 ## $cgeh. ¶ 020 ## $z3002$93-00-2",
    ),
    (
        "2005 1234-5679*Die @Möwe (Ulm) ¶ 2013 |o|2345-6787*",
        "022 ## $a1234-5679$26 ¶ 029 ac $a2345-6787 ¶ 222 #0 $a‹Die› Möwe$bUlm",
    ),
    ("2020 M-1* ¶ 2040 400 ¶ 2051 10.5555/x", "024 2# $aM1$9M-1 ¶ 024 3# $a400 ¶ 024 7# $a10.5555/x$2doi"),
    ("2305 Klang@K 12*(Satz) DM 9 ¶ 2230 Nr. 7", "028 32 $aK 12 (Satz) DM 9$bKlang ¶ 028 52 $aNr. 7"),
    ("4028 agx$dE 008 00 00$fN 047 00 00", "034 0# $dE 008 00 00$eE 008 00 00$fN 047 00 00$gN 047 00 00$9A:agx"),
    (
        "0200 1240:01-01-20 ¶ 0210 9999:01-01-21 ¶ 1505 $erda ¶ 1500 /1ger/3eng ¶ 1700 /1XA-AT/1XA-CH",
        "040 ## $a1240$bger$cDE-101$d9999$erda ¶ 041 ## $ager$heng ¶ 044 ## $cXA-AT$cXA-CH",
    ),
    ("0500 Abvz ¶ 0600 sf;la;rb ¶ 1140 fz;st", "090 ## $nfz$nla ¶ 925 r# $arb"),
)
def test_numbers_01x_09x(lines, marc):
    assert_maps(lines, marc)


@cases(
    (
        "5400 [DDC22ger]627.09 ¶ 5401 627 ¶ 5403 -T1--09 ¶ 5050 620;550",
        "082 04 $81\\u$a627.09$qDE-101$222/ger ¶ 083 7# $a620$a550$qDE-101$222sdnb ¶ 085 ## $81\\u$b627 ¶ 085 ## $81\\u$z1$s09",
    ),
    ("0200 1:01-01-13 ¶ 5080 620 ¶ 5050 %32+570", "082 74 $a620$qDE-600$223sdnb ¶ 084"),
    (
        "5050 620$Em$Hdnb$K0,9$D2020-01-02",
        "082 74 $81\\p$a620$qDE-101$222sdnb ¶ 883 0# $81\\p$adnb$c0,9$d20200102$qDE-101$uhttps://d-nb.info/provenance/plan#dnb",
    ),
)
def test_classification_08x(lines, marc):
    assert_maps(lines, marc)


@cases(
    ("3000 Alt, Ada /von <Gräfin> ¶ 3100 Amt", "100 1# $aAlt, Ada ‹von›$cGräfin$4aut ¶ 710 2# $aAmt$4aut"),
    (
        "3000 !<1>!Odo$nII.$lAbt [Tp1]$BVerfasser$4aut$BKünstler$4art",
        "100 0# $0(DE-101)<1>$aOdo$bII.$cAbt$eVerfasser$4aut$eKünstler$4art$2gnd",
    ),
    (
        "3010 Alt, Ada [Übers.] ¶ 3011 @Odo ¶ 3012 Neu, Bo$BKoch",
        "700 1# $aAlt, Ada$eÜbers.$4trl ¶ 700 0# $aOdo$4ctb ¶ 700 1# $aNeu, Bo$eKoch$4oth",
    ),
    ("3040 Alt, Ada ¶ 3050 Neu, Bo$Bg voc", "700 1# $aNeu, Bo$eg voc$4prf$4sng ¶ 700 1# $aAlt, Ada$tFestschrift$4hnr"),
    (
        "3100 !<1>!Ulm [Tg1] ¶ 3120 Amt <Ulm> / Rat <2a>",
        "110 1# $0(DE-101)<1>$aUlm$4aut$2gnd ¶ 710 2# $aAmt$gUlm$bRat$g2a",
    ),
    (
        "3100 !<1>!Tag$bForum$n5.$d1999 [Tf1]$BVerfasser$4aut",
        "111 2# $0(DE-101)<1>$aTag$eForum$n5.$d1999$jVerfasser$4aut$2gnd",
    ),
    ("3210 The @gull <dt.> ¶ 3211 Trios$rC-Dur", "130 0# $a‹The› gull$gdt. ¶ 245 10 $aTitel ¶ 730 0# $aTrios$rC-Dur"),
    ("3000 Alt, Ada ¶ 3210 Werke ¶ 3200 S# <dt.>", "130 ¶ 240 10 $aWerke ¶ 243 10 $aSammlung$ldt."),
)
def test_names_1xx_7xx(lines, marc):
    assert_maps(lines, marc)


@cases(
    (
        "4000 Der @Bote // Amt [[Mikroform]] : Blatt = The @herald : paper / Red.: A : B",
        "245 00 $a‹Der› Bote / Amt$hMikroform$bBlatt = ‹The› herald : paper$cRed.: A : B",
    ),
    ("4000 Bote = Herald ¶ 4005 *Reihe A*Nord", "245 00 $aBote$b= Herald$nReihe A$pNord ¶ 930 ## $lReihe A$aNord"),
    ("4000 #Ebbe #Flut an post@example.org", "245 00 $a#Ebbe #Flut an post@example.org"),
    ("4000 Von {α- Alpha", "245 00 $aVon ‹α-› Alpha"),
    (
        "3220 Bote / A ¶ 3260 Herold ¶ 4212 Umschlag: Kurier ¶ 4213 Bis 1990: Melder",
        "246 13 $aBote / A ¶ 246 3# $aHerold ¶ 246 1# $iUmschlag$aKurier ¶ 247 00 $aMelder$fBis 1990",
    ),
    ("4010 Flut : Roman / Bo Neu ¶ 4011 Zwei Romane", "249 ## $aFlut : Roman$vBo Neu$bZwei Romane"),
)
def test_titles_2xx(lines, marc):
    assert_maps(lines, marc)


@cases(
    (
        "4020 #12#2. Aufl. / von Bo Neu ¶ 4021 #ndr#Nachdr.",
        "250 ## $a2. Aufl.$b/ von Bo Neu ¶ 250 ## $aNachdr. ¶ 259 ## $a12 ndr",
    ),
    (
        "1100 1990 $ [1990] ¶ 4030 Ulm ; Au : Kran ***51 ¶ 4030  : Korn ¶ 4045 Hof : Druck",
        "264 #1 $aUlm$aAu$bKran$bKorn$c[1990] ¶ 264 #3 $aHof$bDruck",
    ),
    (
        "0500 Abvz ¶ 1100 1990 ¶ 4030 Ulm : Kran ¶ 4035 Au : Alt [[anfangs]]",
        "264 31 $aUlm$bKran$c1990- ¶ 264 21 $3anfangs$aAu$bAlt",
    ),
    ("4060 9 S. ((2 MB)) ¶ 4061 Ill. ¶ 4062 21 cm ¶ 4063 1 Kt.", "256 ## $a2 MB ¶ 300 ## $a9 S.$bIll.$c21 cm$e1 Kt."),
    ("0501 Noten$bntm", "336 ## $aNoten$bntm$2rdacontent ¶ 338 ## $aBand$bnc$2rdacarrier"),
    (
        "4024 /v1/b1990/V4/E1993; /v6/b1995-",
        "363 00 $81.1\\x$a1$i1990 ¶ 363 10 $81.2\\x$a4$i1993 ¶ 363 01 $82.1\\x$a6$i1995",
    ),
    ("4024 $d6$j1995$6", "363 01 $81.1\\x$a6$i1995"),
)
def test_description_25x_3xx(lines, marc):
    assert_maps(lines, marc)


@cases(
    (
        "4201 Preis: $ 5 bei @kran ¶ 4221 Fraktur ¶ 4225 Die @Nr. 3 fehlt",
        "500 ## $aPreis: $ 5 bei @kran ¶ 515 ## $aDie Nr. 3 fehlt ¶ 546 ## $aFraktur",
    ),
    ("4204 $dDissertation$eUlm$f1999 ¶ 2215 U 99", "502 ## $bDissertation$cUlm$d1999$oU 99"),
    (
        "0500 Gaxm ¶ 1106 021 ¶ 4200 *Lied*. *Tanz* ¶ 4201 Chor ¶ 4202 1990",
        "500 ## $aInterpr.: Chor ¶ 505 2# $aLied. Tanz ¶ 518 ## $a1990",
    ),
    (
        "1109 2010 ¶ 4048 Ulm : Film ¶ 4068 1 Rolle ¶ 4237 Film-Ausg. # Ulm",
        "530 ## $aFilm-Ausg.: Ulm ¶ 533 ## $bUlm$cFilm$d2010$e1 Rolle$7s2010uuuu||||||",
    ),
    ("4233 *a* : durch Ulm", "583 1# $aLangzeitarchivierung gewährleistet : durch Ulm$iLZA"),
)
def test_notes_5xx(lines, marc):
    assert_maps(lines, marc)


@cases(
    (
        "5110 !<1>!Deich$gBau [Ts1] ¶ 5111 :z Geschichte 1900 # ¶ 5119 (DE-6){DE-605}|31.3/XA-DE",
        "043 ## $cXA-DE ¶ 084 ## $a31.3$qDE-101$2sswd ¶ 648 #7 $aGeschichte 1900$9rswk-swf$2gnd ¶ 650 #7 $0(DE-101)<1>$aDeich$gBau$9rswk-swf$2gnd ¶ 689 10 $0(DE-101)<1>$Ds$aDeich$gBau ¶ 689 11 $Az$aGeschichte 1900 ¶ 689 1# $5DE-6$5DE-605",
    ),
    (
        "5550 !<1>!Alt, Ada [Tp1]$tFlut [Tu1] ¶ 5550 !<2>!Saga [Tu1]",
        "600 17 $0(DE-101)<1>$aAlt, Ada$tFlut$2gnd ¶ 630 07 $0(DE-101)<2>$aSaga$2gnd",
    ),
    ("5530 Ulm / Hafen$D.c. ¶ 5530 #Deich / Bau", "650 #7 $aDeich$xBau$2local ¶ 651 #7 $aUlm$xHafen$2local"),
    (
        "5560 [stw]Deich $ Siel ¶ 1131 !<1>!Katalog [Ts1]$y1999",
        "653 ## $a(stw)Deich$a(stw)Siel ¶ 655 #7 $0(DE-101)<1>$aKatalog$y1999$2gnd-content",
    ),
)
def test_subjects_6xx(lines, marc):
    assert_maps(lines, marc)


@cases(
    (
        "4500 |ft-|Früher: ¶ 4501 Alt, Ada ¶ 4509 Die @Flut ¶ 4610 |st-|Später: ¶ 4619 Ebbe",
        "780 00 $iFrüher:$aAlt, Ada$t‹Die› Flut ¶ 785 00 $iSpäter:$tEbbe",
    ),
    (
        "4500 |pa-|Engl.: ¶ 4509 Tide ¶ 4510 |ik-| ¶ 4513 Amt <Ulm> ¶ 4519 Bericht",
        "710 2# $aAmt$gUlm$tBericht ¶ 775 08 $iEngl.:$tTide",
    ),
    ("4500 |eb+|Enth.: ¶ 4509 Watt ¶ 4510 |nt+| ¶ 4519 Priel", "246 3# $aPriel ¶ 500 ## $aEnth.: Watt ¶ 740 0# $aWatt"),
)
def test_field_groups(lines, marc):
    assert_maps(lines, marc)


@cases(
    (
        "4085 *FTP*=q PDF=u ftp://example.org/?a=b=x H; Kran=z LF",
        "856 1# $qapplication/pdf$uftp://example.org/?a=b$xVerlag; Kran$zkostenfrei",
    ),
    ("4715 =u $=c 04=d DNB=e 1", "856 42 $mB:DE-101$qapplication/pdf$uhttps://d-nb.info/<0>/04$3Inhaltsverzeichnis"),
    (
        "0599 20-01-01 : zu!<1>!Möwe ¶ 2111 5-x ¶ 2115 <2> ¶ 0601 A;B",
        "882 ## $aMöwe$w(DE-101)<1> ¶ 889 ## $w(DE-101)<2> ¶ 889 ## $w(DE-600)5-X ¶ 912 ## $aA ¶ 912 ## $aB",
    ),
)
def test_local_85x_9xx(lines, marc):
    assert_maps(lines, marc)


ITEMS = "[ILN: 1 ELN: 0101] Ulm ¶ E001 01-02-20 : z ¶ 7100 Z 12 ((Lesesaal)) % l ¶ 7120 /v1/b1990- ¶ 8032 #1#1.1990 - ¶ [ILN: 2] ¶ 7001 01-02-20 : z ¶ 7100 B 3 ¶ 7800 77"


def test_holdings_924():
    assert_maps(ITEMS, "924")
    assert_maps(
        ITEMS,
        "924 0# $bDE-101$dc$gZ 12$jLesesaal$m1$q1990$x-$z<> <1.1990 -> <> <> ¶ 924 0# $a77$bDE-101$gB 3",
        holdings=True,
    )


def test_isil_replaces_de_101_everywhere():
    (record,), _ = converted(
        title("3000 !<1>!Alt, Ada [Tp1] ¶ 2115 <2> ¶ 4180 !<3>!R ; 1 ¶ 5050 620 ¶ 5100 :f CD"), isil="DE-99"
    )
    text = "\n".join(lines_of(record))
    assert "DE-101" not in text
    assert "003 DE-99" in text


def test_every_country_of_iso_3166_has_a_marc_code():
    assert set(MARC_COUNTRIES) - {"YUCS"} == {country.alpha_2 for country in pycountry.countries}
