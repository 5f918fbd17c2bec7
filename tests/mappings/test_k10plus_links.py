import csv
import io

import pytest

from support import assert_maps, converted, idn, lines_of, parsed, pica3, rules_of, title

HEAD = "002@ $0Aau ¶ 003@ $0<0> ¶ 007G $iGBV$01 ¶ 021A $aTitel"


def maps(lines, expected, type_="Aau", **options):
    assert_maps(lines, expected, type_, dialect="k10plus", **options)


def from_plus(fields, tags, **options):
    (record,), findings = converted(pica3(f"{HEAD} ¶ {fields}"), **options)
    assert findings == []
    return "\n".join(lines_of(record, tags)) + "\n"


@pytest.mark.parametrize(
    ("expansion", "described"),
    [
        ("Die @Flut", "$tDie Flut"),
        ("Flut / Deich, Ada", "$aDeich, Ada$tFlut"),
        ("Flut / Deich, Ada C.. - Husum : Kran, [2019]", "$aDeich, Ada C.$tFlut$dHusum : Kran, 2019"),
        ("Flut / Deich, Ada *1901-1980* ; ID: gnd/11. - 2. Aufl.. - Husum, 1950", "$aDeich, Ada, 1901 - 1980$tFlut$b2. Aufl.$dHusum, 1950"),
        ("Flut / Deich, Ada *1901-1980* ; ID: gnd/11, 1950", "$aDeich, Ada, 1901 - 1980$tFlut$d1950"),
        ("Bote / Beiheft / Brackum$gKreis$bAmt ; ID: gnd/1-1. - Husum : Amt, 1959-", "$aBrackum (Kreis). Amt$tBote / Beiheft$dHusum : Amt, 1959"),
        ("Akten / Deichtag$n3.$d1999$cHusum ; ID: gnd/11", "$aDeichtag (3. : 1999 : Husum)$tAkten"),
        ("Hochschulschriften / 2. - Husum : Kran, 1970-", "$tHochschulschriften / 2$dHusum : Kran, 1970"),
        ("Ebbe. - Und Flut. - Husum : Kran, 1970", "$tEbbe. - Und Flut$dHusum : Kran, 1970"),
        ("Ebbe. - 1st edition. - Husum : Kran, 1970", "$tEbbe$b1st edition$dHusum : Kran, 1970"),
    ],
)  # fmt: skip
def test_an_expansion_has_the_title_first(expansion, described):
    maps(f"4243 Auch als!<1>!{expansion}", f"776 08 $iAuch als{described}$w(DE-627)<1>")


def test_a_number_beside_the_link_stands_once_and_gets_its_hyphen():
    maps(
        "4242 Supplement!<1>!Bote ; ZDB-ID: 7001-2$CZDB$670012$CISSN$61234-5679$CVD17$61:2A",
        "770 08 $iSupplement$tBote$w(DE-627)<1>$w(DE-600)7001-2$x1234-5679$oVD17 1:2A",
    )


def test_a_link_may_be_spelled_out():
    maps(
        "4256 Nachdruck von$nfarbig$lDeich, Ada$tDie @Flut$g2. Aufl.$dHusum$eKran$f1950$h90 S.$CISBN$63-00-099990-6",
        "776 08 $iNachdruck von$nfarbig$aDeich, Ada$tDie Flut$b2. Aufl.$dHusum : Kran, 1950$h90 S.$z3000999906",
    )


@pytest.mark.parametrize(
    ("opening", "native", "standard"),
    [
        ("|f|Fortsetzung von", "780 00", "780 00"),
        ("|f|Darin aufgeg.", "780 00", "780 05"),
        ("|s|Aufgegangen in", "785 00", "785 04"),
        ("Teilweise ersetzt durch", "785 00", "785 03"),
        ("|z|Zeitweise", "785 00", "787 08"),
    ],
)
def test_only_the_standard_profile_takes_the_indicator_from_the_designator(opening, native, standard):
    for profile, expected in (("native", native), ("standard", standard)):
        (record,), findings = converted(title(f"4244 {opening}!<1>!Bote", "Abv"), dialect="k10plus", profile=profile)
        assert ([line[:6] for line in lines_of(record, "780 785 787")], findings) == ([expected], [])


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("4244 Vorg.!<1>!Bote", "link-code-missing"),
        ("4244 |q|Fortsetzung von!<1>!Bote", "field-syntax"),
        ("4243 Auch als!<1>!", "link-unresolved"),
        ("4243 Auch als", "link-unresolved"),
        ("4180 #1#!<1>Reihe$l1", "field-syntax"),
        ("5301 !<1>!", "link-unresolved"),
    ],
)
def test_a_link_that_cannot_be_followed_is_reported(line, rule):
    assert rule in rules_of(converted(title(line), dialect="k10plus")[1])


def test_the_signs_of_a_creator_are_not_those_of_the_field():
    text = title("4160 #2#!<1>!Werke / $POkko$lGraf *1200-1250* ; ID: gnd/11$lBand 2")
    (record,), _ = parsed(text, dialect="k10plus")
    assert record.first("4160").subfields[2:] == (
        ("8", "Werke / $POkko$lGraf *1200-1250* ; ID: gnd/11"),
        ("l", "Band 2"),
    )


def test_an_article_names_its_place_in_the_host():
    lines = "4070 $v73$j2019$a30$d24$m7$p6 ¶ 4241 Enthalten in!<1>!Bote ; ZDB-ID: 7001-2"
    maps(
        lines,
        """
        773 08 $iEnthalten in$tBote$g73(2019), 30 vom: 24. Juli, Seite 6$w(DE-627)<1>$w(DE-600)7001-2$7nnns
        773 18 $gvolume:73$gyear:2019$gnumber:30$gday:24$gmonth:07$gpages:6 ¶ 936 uw $d73$j2019$e30$b24$c7$h6
        """,
        "Asu",
    )
    standard = "773 08 $iEnthalten in$tBote$g73(2019), 30 vom: 24. Juli, Seite 6$w(DE-627)<1>$w(DE-600)7001-2 ¶ 936"
    maps(lines, standard, "Asu", profile="standard")


WHOLE = "4150 Die @Marsch$dein Lesebuch$hAda Deich ¶ 4151 *Abt. 1*Deiche$lBand 2 ¶ 4160 #1,2#!<1>!Die @Marsch / Deich, Ada *1901-* ; ID: gnd/11$l1,2"


def test_a_dependent_part_has_the_title_of_the_whole():
    maps(
        f"4000 Siele$hOkko Korn ¶ {WHOLE}",
        """
        245 04 $aDie Marsch$bein Lesebuch$nAbt. 1$pDeiche$nBand 2$pSiele / Okko Korn$cAda Deich
        773 18 $w(DE-627)<1>$g1,2$q1,2$7nnnm ¶ 490 ¶ 800
        """,
        "Afu",
    )


def test_a_part_with_a_title_of_its_own_has_the_whole_as_a_series():
    maps(
        WHOLE,
        """
        490 1# $aDie Marsch : ein Lesebuch / Ada Deich$aAbt. 1, Deiche$vBand 2
        800 1# $aDeich, Ada$d1901-$tDie Marsch$nAbt. 1$pDeiche ; Band 2$v1,2$91,2$w(DE-627)<1> ¶ 773
        """,
        "AFu",
    )


def test_a_volume_of_a_journal_needs_nothing_but_its_link():
    (record,), findings = converted(pica3("0100 <0> ¶ 0500 Avu ¶ 4180 #1995#!<1>!Bericht$l1995"), dialect="k10plus")
    assert (lines_of(record, "245"), findings) == (["245 00 $aBericht$n1995"], [])


@pytest.mark.parametrize(
    ("creator", "tag"),
    [("Deich, Ada", "800"), ("Deich, Ada ; ID: gnd/111", "800"), ("Kran, Limited ; ID: gnd/111", "810"), ("Hafen, Werft ; ID: gnd/11-1", "810"), ("Tag$d1999 ; ID: gnd/1", "811")],
)  # fmt: skip
def test_the_shape_of_a_creator_tells_the_tag_of_a_series(creator, tag):
    (record,), _ = converted(title(f"4170 Hefte$l1 ¶ 4180 #1#!<1>!Hefte / {creator}$l1"), dialect="k10plus")
    assert [field.tag for field in record.get_fields("800", "810", "811", "830")] == [tag]


def test_series_are_paired_by_their_last_digit():
    maps(
        "4170 Hefte$hAmt$pKüste$m3 ¶ 4171 Der @Bote$l7 ¶ 4181 #7#!<1>!Der @Bote$l7",
        "490 0# $aHefte / Amt$aKüste$v3 ¶ 490 1# $aDer Bote$v7 ¶ 830 #4 $aDer Bote$v7$97$w(DE-627)<1>$7am",
    )


def test_a_target_at_hand_tells_more_than_an_expansion():
    target = "0100 <1> ¶ 0110 <7> ¶ 0500 Adv ¶ 2010 1234-5679 ¶ 2110 7001-2 ¶ 3100 Amt ¶ 4000 Hefte ¶ 4005 *A*Küste"
    maps(
        f"4180 #1#!<1>!Alt$l1 ¶¶ {target}",
        "810 2# $aAmt$tHefte$nA$pKüste$v1$91$w(DE-627)<1>$w(DE-576)<7>$w(DE-600)7001-2$x1234-5679",
    )


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("028A $9<1>$VTpv1$7gnd/11$3<7>$wpiz$ADeich$DAda$E1901$M1980$BVerfasserIn$4aut", "100 1# $aDeich, Ada$d1901-1980$eVerfasserIn$0(DE-588)11$0(DE-627)<1>$0(DE-576)<7>$4aut"),
        ("029F $9<1>$VTbv1$7gnd/1-1$wkio$ABrackum$GKreis$FAmt", "710 2# $aBrackum$gKreis$bAmt$0(DE-588)1-1$0(DE-627)<1>$4oth"),
        ("044K $9<1>$VTgv1$7gnd/1-1$ABrackum$AXY", "689 00 $Dg$0(DE-588)1-1$0(DE-627)<1>$aBrackum$2gnd ¶ 689 0# $5XY"),
        ("045R $9<1>$VTkv$7rvk/1:$aBE 1$jYoga$kReligion$kIndien$AXY", "084 ## $aBE 1$qXY$2rvk$0(DE-625)rvk/1: ¶ 936 rv $aBE 1$bYoga$kReligion$kIndien$kYoga$0(DE-627)<1>$0(DE-625)rvk/1:"),
        ("036F $X3$9<1>$RAdv$7zdb/7001-2$5<7>$VTbv1$7gnd/1-1$AAmt$aHefte$pHusum$h1964$j1964-$l3", "810 2# $aAmt$tHefte$v3$93$w(DE-627)<1>$w(DE-576)<7>$w(DE-600)7001-2"),
        ("039D $iAuch als$9<1>$RObv$tBote$dHusum$eKran$f1964$CZDB$670012", "776 08 $iAuch als$tBote$dHusum : Kran, 1964$w(DE-627)<1>$w(DE-600)7001-2"),
    ],
)  # fmt: skip
def test_an_offline_expansion(field, expected):
    expected = pica3(expected)
    assert from_plus(field, " ".join(line[:3] for line in expected.splitlines())) == expected


PERSON = "002@ $0Tpv1 ¶ 003@ $0<1> ¶ 003S $0<7> ¶ 007K $agnd$0{} ¶ 028A $dAda$aDeich ¶ 060R $a1901$4datl"


def test_an_authority_record_of_k10plus_fills_a_bare_link():
    found = from_plus("028A $9<1>", "100", context=[io.StringIO(pica3(PERSON.format("11")))])
    assert found == pica3("100 1# $aDeich, Ada$d1901-$0(DE-588)11$0(DE-627)<1>$0(DE-576)<7>$4aut")


def test_the_idn_of_dnbs_authority_record_does_not_pass_for_a_ppn():
    context = [io.StringIO(pica3(PERSON.format(idn(1))))]
    (record,), _ = converted(pica3(f"{HEAD} ¶ 028A $9<1>$8Korn, Okko"), context=context)
    assert record["100"]["a"] == "Korn, Okko"


@pytest.mark.parametrize(
    ("line", "marc"),
    [
        ("4244 |z|$tBote", "785 00 $iVorg. u. Forts.$tBote"),
        ("4244 |f|Aufgegangen in$tBote", "780 00 $iAufgegangen in$tBote"),
        ("4244 Siehe$tBote", "787 08 $iSiehe$tBote"),
        ("4241 Supplement zu$tBote", "772 08 $iSupplement zu$tBote"),
        ("4241 Beil. zu$tBote", "773 08 $iBeil. zu$tBote"),
        ("4241 In$tBote$pS. 4", "773 08 $iIn$tBote$gS. 4"),
        ("4249 $lDeich, Ada$aFlut$vgeprüft", "787 08 $ngeprüft$aDeich, Ada: Flut"),
        ("4249 $7zdb/7001x", "787 08 $w(DE-600)7001-X"),
        ("4249 $CDOI$610.5555/x$CISBN$63-00-1$C(OCoLC)$612$CZDB$67001-2", "787 08 $w(OCoLC)12$w(DE-600)7001-2$z3001$oDOI 10.5555/x"),
        ("4249 $tBote$CZDB", "787 08 $tBote"),
        ("4249 $6A-1", "787 08 $oA-1"),
        ("4249 !<1>!Bote ; ZDB-ID: 7001-2 ¶ 4070 $v3", "787 08 $tBote$w(DE-627)<1>$w(DE-600)7001-2"),
        ("4241 !<1>!Bote", "773 08 $tBote$w(DE-627)<1>"),
        ("4241 !<1>! ¶¶ 0100 <1> ¶ 0500 Abv ¶ 4000 Bote", "773 08 $tBote$w(DE-627)<1>$7nnns"),
        ("4241 !<1>! ¶¶ 0100 <1> ¶ 0500 Aau ¶ 2000 3-00-1 ¶ 4000 Flut ¶ 4060 90 S.", "773 08 $tFlut$h90 S.$w(DE-627)<1>$z3001$7nnnm"),
    ],
)  # fmt: skip
def test_the_rarer_forms_of_a_link(line, marc):
    maps(line, marc)


@pytest.mark.parametrize(
    ("line", "marc"),
    [
        ("4241 Beil. zu$tBote", "772 08 $iBeil. zu$tBote"),
        ("4249 !<1>!Flut / Deich, Ada *1901-1980*", "787 08 $aDeich, Ada, 1901-1980$tFlut$w(DE-627)<1>"),
    ],
)
def test_the_standard_profile_drops_the_habits_of_the_export(line, marc):
    maps(line, marc, profile="standard")


@pytest.mark.parametrize(
    ("position", "text", "labelled", "stored"),
    [
        ("$d3$e2$fBeil.$kA$l4$ie17$g9", "3, 2, Beil., A, 4, Artikel-ID e17", "$gvolume:3$gnumber:2$gsupplement:Beil.$gelocationid:e17$gpart:A$gposition:4", "$d3$e2$fBeil.$fA$f4$fe17$g9"),
        ("$b4.$c07", "4. Juli", "$gday:4.$gmonth:07", "$b4.$c07"),
        ("$bIX$c7", "IX. Juli", "$gday:IX$gmonth:07", "$bIX$c7"),
        ("$b4$cHerbst", "4. Herbst", "$gday:04$gmonth:Herbst", "$b4$cHerbst"),
        ("$d3$yDritter Band", "Dritter Band", "$gvolume:3", "$d3$yDritter Band"),
    ],
)  # fmt: skip
def test_each_part_of_a_position_stands_as_text_with_a_label_and_as_stored(position, text, labelled, stored):
    found = from_plus(f"031A {position} ¶ 039B $tBote", "773 936")
    assert found == pica3(f"773 08 $tBote$g{text} ¶ 773 18 {labelled} ¶ 936 uw {stored}")


def test_the_standard_profile_keeps_a_position_that_has_no_host():
    maps("4070 $v3$p6", "773 1# $t[Titel nicht ermittelt]$g3, Seite 6 ¶ 936", "Asu", profile="standard")


@pytest.mark.parametrize(
    ("line", "warnings"),
    [
        ("4244 Siehe$tBote", [("link-code-missing", "|f|, |s| or |z| is missing, so the link goes to 787")]),
        ("4249 Siehe", [("link-unresolved", "the link names neither a record nor a title")]),
        ("4180 #1#$l1", [("link-unresolved", "the link names neither a record nor a title")]),
        ("4249 $tBote", []),
        ("4249 $aBote", []),
        ("4180 #1#Hefte$l1", []),
        ("4180 #1#$77001-2", []),
        ("4180 #1#!<1>!Hefte", []),
    ],
)
def test_a_warning_about_a_link_names_its_line_and_cause(line, warnings):
    _, findings = converted(title(line), dialect="k10plus")
    assert [(finding.rule, finding.message) for finding in findings] == warnings
    assert all(finding.line == 4 for finding in findings)


@pytest.mark.parametrize(
    ("type_", "lines", "marc"),
    [
        ("AFu", "4150 Werke$l2", "490 0# $aWerke$v2"),
        ("Aau", "4170 Hefte$bAmt$eKüste$hRat", "490 0# $aHefte / Amt$aKüste / Rat"),
        ("Aau", "4170 $hAmt$l3", "490 0# $aAmt$v3"),
        ("Aau", "4180 Hefte$7zdb/7001-2$l3$x13", "830 #0 $aHefte$v3$913$w(DE-600)7001-2"),
        ("AFu", "4160 Werke$7<1>", "830 #0 $aWerke$w(DE-101)<1>"),
        ("Afu", "4160 Die @Werke$l2", "773 18 $tDie Werke$g2$7nnnm"),
        ("Afu", "4160 !<1>! ¶¶ 0100 <1> ¶ 0500 Abv ¶ 4000 Bote", "773 18 $w(DE-627)<1>$7nnns"),
        ("Avu", "4170 Bote$l2 ¶ 4180 !<1>!Bote$l2", "490 ¶ 773 18 $w(DE-627)<1>$g2$7nnns ¶ 830"),
    ],
)
def test_the_rarer_forms_of_a_multipart_work_or_series(type_, lines, marc):
    maps(lines, marc, type_)


def test_a_provisional_link_gives_way_to_the_zdb_number_of_the_series():
    (record,), _ = converted(pica3(f"{HEAD} ¶ 036F $7zdb/7002-0$9<1>$8Hefte ; ZDB-ID: 7001-2"))
    assert record["830"].get_subfields("w") == [f"(DE-627){idn(1)}", "(DE-600)7001-2"]


@pytest.mark.parametrize(
    ("lines", "profile", "subfield", "fates"),
    [
        ("4150 Werke ¶ 4160 !<1>!Werke", "native", "4160 8", {"superseded"}),
        ("4160 !<1>!Werke", "native", "4160 8", {"mapped"}),
        ("4150 Werke ¶ 4160 !<1>!Werke ; ZDB-ID: 7001-2", "native", "4160 8", {"mapped"}),
        ("4150 Werke ¶ 4160 !<1>!Werke ¶ 4180 !<2>!Hefte", "native", "4180 8", {"mapped"}),
        ("4170 Bote ¶ 4180 !<1>!Bote ¶ 4180 !<2>!Hefte", "native", "4180 8", {"mapped"}),
        ("4070 $v3$yBand 3", "standard", "4070 d", {"superseded"}),
        ("4070 $v3$yBand 3", "native", "4070 d", {"mapped"}),
        ("4070 $v3", "standard", "4070 d", {"mapped"}),
        ("4249 $tBote$CZDB$670012", "native", "4249 C", {"mapped"}),
    ],
)
def test_the_ledger_tells_what_became_of_a_subfield(tmp_path, lines, profile, subfield, fates):
    ledger = tmp_path / "ledger.tsv"
    converted(title(lines, "Afu"), dialect="k10plus", profile=profile, ledger=ledger)
    rows = csv.DictReader(ledger.read_text(encoding="utf-8").splitlines(), delimiter="\t")
    assert {row["fate"] for row in rows if f"{row['pica3']} {row['code']}" == subfield} == fates


def test_a_subfield_that_the_directory_lacks_stays_out_of_a_link_or_series():
    (record,), _ = converted(pica3(f"{HEAD} ¶ 031A $d3$XFremd ¶ 036E $aHefte$XFremd ¶ 039B $tBote$XFremd"))
    assert lines_of(record, "490 773") == ["490 0# $aHefte", "773 08 $tBote$g3", "773 18 $gvolume:3"]
