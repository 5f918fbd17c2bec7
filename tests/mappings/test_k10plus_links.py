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
        ("039D $iAuch als$9<1>$RObv$aBote$pHusum$nKran$h1964$j1964-$CZDB$670012", "776 08 $iAuch als$tBote$dHusum : Kran, 1964$w(DE-627)<1>$w(DE-600)7001-2"),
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
