"""Records as they are catalogued today: RDA, online resources, provenance, and the book museum's objects."""

import pytest

from support import assert_maps, converted, lines_of, parsed, pica3, title, written

PLAN = "https://d-nb.info/provenance/plan#"
HEAD = "003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aTitel"


def cases(*pairs):
    return pytest.mark.parametrize(("lines", "marc"), pairs)


def assert_dump_maps(fields, marc, head=HEAD):
    wanted = pica3(marc).strip().split("\n")
    (record, *_), _ = converted(pica3(f"{head} ¶ {fields}"))
    assert lines_of(record, " ".join(line[:3] for line in wanted)) == [line for line in wanted if len(line) > 3]


@cases(
    (
        "$gAbvz$I1234-5679$07001-2$YBote$6Ulm ; Au : Der @Kran$H1990$LBände$KNord",
        "$tBote$dUlm ; Au : Der Kran, 1990-$hBände$x1234-5679$w(DE-600)7001-2$w(DE-101)<1>$bNord",
    ),
    ("$gAbvz$YBote$6Ulm$H[1990-1995]", "$tBote$dUlm, [1990-1995]$w(DE-101)<1>"),
    (
        "$gOa$7Tp1$dAda$aAlt$FVerfasser$4aut$YFlut$H1990$LOnline-Ressource",
        "$aAlt, Ada$tFlut$d1990$hOnline-Ressource$w(DE-101)<1>",
    ),
    ("$gAa$YFlut$hvon Ada Alt$H1990$i978-3-00$xdoi:1", "$tFlut$d1990$z978300$odoi:1$w(DE-101)<1>"),
)
def test_a_link_takes_imprint_extent_and_edition_from_its_expansion(lines, marc):
    assert_dump_maps(f"039Z $9<1>{lines}", f"787 08 {marc}")


def test_a_link_takes_the_same_from_its_target():
    assert_maps(
        "4249 !<1>! ¶¶ 0100 <1> ¶ 0500 Abvz ¶ 1100 1990 ¶ 2010 kostenfrei ¶ 2010 1234-5679* ¶ 4000 Bote ¶ 4020 Nord ¶ 4030 Ulm : Kran ¶ 4060 46 Seiten ¶ 4061 Karten",
        "787 08 $tBote$dUlm : Kran, 1990-$h46 Seiten, Karten$x1234-5679$w(DE-101)<1>$bNord",
    )


@cases(
    ("$d10$j2025$h224-227", "10 (2025), 224-227"),
    ("$e4$j2017", "Heft 4 (2017)"),
    ("$d1$e16$h5", "1, Heft 16, 5"),
    ("$e12$b11$c01$j2019", "Heft 12 (11.01.2019)"),
    ("$d8$y8.2019, S. 1", "8.2019, S. 1"),
)
def test_the_host_of_an_article_says_where_it_stands(lines, marc):
    (record,), _ = converted(title(f"1100 2020 ¶ 4070 {lines} ¶ 4241 Enthalten in!<1>!--Obvz--: Bote", "Olfo"))
    assert lines_of(record, "264 773")[1:] == [pica3(f"773 08 $iEnthalten in$tBote$g{marc}$w(DE-101)<1>").strip()]
    assert lines_of(record, "264") == []


@cases(
    (
        "1500 /1ger$Em$Haeplc$K0,9$D2018-08-19",
        f"041 ## $81\\p$ager ¶ 883 0# $81\\p$aaeplc$c0,9$d20180819$qDE-101$u{PLAN}aeplc",
    ),
    ("5550 [gnd]Flut$Ek$Hgnd-ddc", f"883 1# $81\\p$agnd-ddc$qDE-101$u{PLAN}gnd-ddc"),
    (
        "3010 Alt, Ada$Ei$Hdnb ¶ 1131 Roman$Ec$Hcgwrk",
        f"883 ## $81\\p$acgwrk$qDE-101$u{PLAN}cgwrk ¶ 883 2# $82\\p$adnb$qDE-101$u{PLAN}dnb",
    ),
    ("5050 620$Ei$D2011-10-15", "082 74 $a620$qDE-101$222sdnb ¶ 883"),
    ("5050 550$Em$Haep ¶ 5050 620 ¶ 5050 %32", "082 74 $a620$qDE-101$222sdnb ¶ 083 ¶ 084 ¶ 883"),
    ("5470 [DDC23k]617.47", "082 74 $a617.47$qDE-101$223kdnb"),
)
def test_provenance_and_machine_made_subjects(lines, marc):
    assert_maps(lines, marc)


@cases(
    ("4233 $aaa$fPEBW$5DE-31", "583 1# $aArchivierung/Langzeitarchivierung gewährleistet$fPEBW$5DE-31$2pdager"),
    ("4233 $azz$5DE-31 ¶ 4233 $c2020", "583 1# $azz$5DE-31 ¶ 583 1# $c2020"),
    ("2198 4711$i12", "927 ## $a4711$b12"),
    (
        "2050 urn:nbn:de:1 ¶ 2051 10.5555/x ¶ 2052 20.500/y",
        "024 7# $a10.5555/x$2doi ¶ 024 7# $a20.500/y$2hdl ¶ 024 7# $2urn$aurn:nbn:de:1 ¶ 856 40 $uhttps://doi.org/10.5555/x$xResolving-System ¶ 856 40 $uhttps://hdl.handle.net/20.500/y$xResolving-System ¶ 856 40 $uhttps://nbn-resolving.org/urn:nbn:de:1$xResolving-System",
    ),
    (
        "4713 Namensnennung$cCC BY 4.0$gCreative Commons$oOA$uhttps://example.org/by",
        "506 0# $aOpen Access$fUnrestricted online access$uhttp://purl.org/coar/access_right/c_abf2$2star ¶ 540 ## $aNamensnennung$fCC BY 4.0$uhttps://example.org/by$2cc",
    ),
    ("4713 Frei$gUrhG", "506 ¶ 540 ## $aFrei$cUrhG"),
    ("0500 Oa ¶ 0501 $bspw", "007 s||||||||||||| ¶ 007 cr||||||||||||"),
    ("0500 Sa ¶ 0501 $bspw ¶ 1101 co", "007 sd|||||||||||| ¶ 007 co||||||||||||"),
    ("0600 nt;sf", "007 q| ¶ 007 tu ¶ 040 ## $bger$cDE-101 ¶ 090"),
    (
        "4715 =u https://example.org/a=c 03 ¶ 4715 =u https://example.org/b",
        "856 42 $uhttps://example.org/a$3Ausführliche Beschreibung ¶ 856 42 $uhttps://example.org/b",
    ),
    (
        "5056 [FID]AVL$qDE-30 ¶ 5056 $2FID$aROM ¶ 5056 3,2 ¶ 5450 [RVK]ST 250$0(DE-625)1",
        "084 ## $aAVL$qDE-30$2fid ¶ 084 ## $aROM$2fid ¶ 084 ## $a3,2$2ssgn ¶ 084 ## $aST 250$0(DE-625)1$2rvk",
    ),
    ("5560 [stw]|g|Ulm ¶ 5560 Flut", "653 #5 $a(stw)Ulm ¶ 653 ## $aFlut"),
    (
        "3000 !<1>!Alt, Ada [Tp1]$y0000-0002-1825-0097",
        "100 1# $0(DE-101)<1>$0(orcid)0000-0002-1825-0097$aAlt, Ada$4aut$2gnd",
    ),
    ("3100 !<1>! ¶ 3110 !<2>!", "110 2# $0(DE-101)<1>$4aut$2gnd ¶ 130 ¶ 710 2# $0(DE-101)<2>$2gnd ¶ 730"),
    (
        "3211 !<1>!Alt, Ada [Tp1]$tFlut [Tu1] ¶ 3010 Neu, Bo",
        "700 1# $aNeu, Bo$4ctb ¶ 700 12 $0(DE-101)<1>$aAlt, Ada$tFlut$2gnd",
    ),
    (
        "4000 Bote : Blatt = The @herald : paper : daily = Le @héraut ¶ 4212 Kurier",
        "246 11 $a‹The› herald$bpaper : daily ¶ 246 11 $a‹Le› héraut ¶ 246 1# $aKurier",
    ),
    (
        "4204 $dDissertation$eUlm ¶ 4204 $dDissertation$eLyon ¶ 2215 U 1",
        "502 ## $bDissertation$cUlm$oU 1 ¶ 502 ## $bDissertation$cLyon",
    ),
    ("1100 2020 ¶ 1108 2019$n© 2019 ¶ 4030 Ulm", "264 #4 $c© 2019 ¶ 264 #1 $aUlm$c2020"),
    ("1130 !<1>!CD [Ts1] ¶ 1131 Hörbuch", "340 ¶ 655 #7 $0(DE-101)<1>$aCD$2gnd-carrier ¶ 655 #4 $aHörbuch"),
    ("2300 K 12* ¶ 2305 K 12* ¶ 2305 K-12*", "028 32 $aK 12 ¶ 028 32 $aK-12"),
    ("4060 1 Online-Ressource (1 CD$d80 min)", "300 ## $a1 Online-Ressource (1 CD, 80 min) ¶ 306 ## $a012000"),
    ("4060 Stimmen$d00:13:05", "300 ## $aStimmen (00:13:05) ¶ 306 ## $a001305"),
    ("4060 Stimmen$dabendfüllend", "300 ## $aStimmen (abendfüllend) ¶ 306"),
)
def test_rda_and_online_resources(lines, marc):
    assert_maps(lines, marc)


@cases(
    ("1-2", "850 ## $aDE-101a$aDE-101b"),
    ("2,11-16", "850 ## $aDE-101b"),
    ("01,21", "850 ## $aDE-101a"),
    ("3-12", "850"),
)
def test_the_sites_of_dnb_that_hold_a_title(lines, marc):
    assert_dump_maps(f"001@ $0{lines}$a5", marc)


@cases(
    (
        "1130 TB-papier ¶ 1131 werkmanu ¶ 1132 a1-analog;f2-blatt;Partitur ¶ 1132 !<1>!Stimme$gForm [Ts1]",
        "340 ¶ 348 ## $aPartitur ¶ 348 ## $0(DE-101)<1>$aStimme$2gnd-music ¶ 655",
    ),
    (
        "1100 1883 ¶ 1110 22. August 83*22.08.1883$4ezth ¶ 4046 Ulm",
        "046 ## $k1883-08-22$2edtf ¶ 264 #0 $aUlm$c22. August 83",
    ),
    ("1110 *1880-05.1883 ¶ 4030 Au", "046 ## $k1880$l1883-05$2edtf ¶ 264 #1 $aAu ¶ 264 #0 $c1880-05.1883"),
    ("1100 1883 ¶ 4046 Ulm", "046 ¶ 264 #0 $aUlm$c1883"),
    ("4019 Rundschreiben$Bobja ¶ 4019 Blauer Brief", "246 33 $aBlauer Brief ¶ 655 #4 $aRundschreiben"),
    (
        "5590 [Objektgattung] ¶ 5590 !<1>!Brief [Ts1] *Abschrift ¶ 5591 [Entstehungsort] ¶ 5591 Ulm ¶ 5592 [Schrift]Fraktur ¶ 5593 [Einband]!<2>!Alt, Ada [Tp1]",
        "500 ## $aObjektgattung: Brief (Abschrift) ¶ 655 #7 $0(DE-101)<1>$aBrief$2gnd ¶ 655 #4 $3Schrift$aFraktur ¶ 700 1# $0(DE-101)<2>$aAlt, Ada$eEinband$2gnd ¶ 751 ## $aUlm$eEntstehungsort$4prp",
    ),
    (
        "4105 !<1>!Nachlass Ada Alt ¶ 1600 !<2>!Lieder",
        "773 08 $tNachlass Ada Alt$w(DE-101)<1> ¶ 773 08 $tLieder$w(DE-101)<2>",
    ),
    ("4276 Flut$4rela$vUmschlag zu:", "787 08 $iUmschlag zu:$tFlut$4rela"),
    ("2199 [museum]d 12", "024 8# $ad 12$qmuseum"),
)
def test_letters_and_objects(lines, marc):
    assert_maps(lines, marc)


def test_a_class_of_the_museum_has_its_notation_and_scheme():
    assert_dump_maps("045P $9<1>$hWKI$a01.06$jKarten", "084 ## $a01.06$0(DE-101)<1>$2wki")


PART = "003@ $0<0> ¶ 002@ $0Af"
LAW = "021A $9<1>$7Tg1$aUlm$FNormerlassende Gebietskörperschaft$4enj$YSatzungen$gAc"


def test_a_dependent_part_takes_the_role_of_its_creator_from_the_expansion():
    assert_dump_maps(LAW, "110 1# $aUlm$eNormerlassende Gebietskörperschaft$4enj", PART)


def test_the_role_survives_pica3():
    (record,), _ = converted(written(parsed(pica3(f"{PART} ¶ {LAW}"))[0], "pica3")[0])
    assert lines_of(record, "110") == ["110 1# $aUlm$eNormerlassende Gebietskörperschaft$4enj"]


def test_a_dependent_part_does_not_take_the_provenance_of_its_creator():
    assert_maps(
        "4000 !<1>! ¶¶ 0100 <1> ¶ 0500 Ac ¶ 3000 Alt, Ada$BVerfasser$4aut$Ei$Hdnb ¶ 4000 Werke",
        "100 1# $aAlt, Ada$eVerfasser$4aut ¶ 883",
        "Af",
    )


@cases(("$S620$B550", "082 74 $a620$a550$qDE-101$222sdnb"), ("$S61$B05a", "082"))
def test_a_dependent_part_takes_only_the_subject_groups_of_today(lines, marc):
    assert_dump_maps(f"021A $9<1>$YWerke{lines}$gAc", marc, PART)
