"""A link names its target fully, and a record that has no title by design is not reported."""

import pytest

from support import assert_maps, converted, lines_of, pica3, rules_of, title

SET = "0100 <2> ¶ 0500 Ac ¶ 3000 Alt, Ada ¶ 4000 Das @Marschenbuch ¶ 4030 Husum : Kran"
VOLUME = "0100 <1> ¶ 0500 Af ¶ 1100 1990 ¶ 4000 !<2>! ¶ 4004 *Bd. 2.*Die @Köge"
ISSUE = "4070 $b31$c12$j2012 ¶ 4241 In:!<2>!--Obvz--: Deichblatt"
PIECE = "1600 !<1>!Lieder ¶ 3000 Alt, Ada ¶ 3210 Abendlied"


def linked_title(text, **options):
    records, _ = converted(text, **options)
    return records[0]["787"].get("t")


@pytest.mark.parametrize("dialect", ["dnb", "k10plus"])
@pytest.mark.parametrize(
    ("filing_title", "subseries", "expected"),
    [
        ("", "$aAusgabe Nord", "Hefte. Ausgabe Nord"),
        ("", "$lReihe A$aMoor", "Hefte. Reihe A, Moor"),
        ("", "$aHefte", "Hefte. Hefte"),
        ("Hefte / Ausgabe Nord", "$aAusgabe Nord", "Hefte / Ausgabe Nord"),
        ("Hefte / C", "$aAusgabe C", "Hefte / C"),
        ("Hefte / 02", "$lReihe 2$aMoor", "Hefte / 02"),
        ("Hefte / 3", "$lIII$aMoor", "Hefte / 3"),
        ("Hefte / Amt", "$aAusgabe Nord", "Hefte / Amt. Ausgabe Nord"),
        ("Hefte / Nord", "$aNord\n021C $aSport", "Hefte / Nord. Sport"),
    ],
)
def test_a_link_names_the_subseries_unless_the_filing_title_does(dialect, filing_title, subseries, expected):
    link_tag = {"dnb": "039S", "k10plus": "039N"}[dialect]
    filing_field = f"025@ $a{filing_title} ¶ " if filing_title else ""
    text = f"003@ $0<0> ¶ 021A $aA ¶ {link_tag} $9<1> ¶¶ 003@ $0<1> ¶ {filing_field}021A $aHefte ¶ 021C {subseries}"
    assert linked_title(pica3(text), dialect=dialect) == expected


def test_a_dump_names_the_subseries_too():
    text = pica3("003@ $0<0> ¶ 021A $aA ¶ 039S $9<1>$gAbvz$YHefte$NB$OMoor$OSport")
    assert linked_title(text, dialect="dnb") == "Hefte. B, Moor. Sport"


def test_a_link_to_a_volume_has_creator_title_and_imprint_of_the_set():
    assert_maps(
        f"4243 Druckausg.!<1>! ¶¶ {VOLUME} ¶¶ {SET}",
        "776 08 $iDruckausg.$aAlt, Ada$t‹Das› Marschenbuch. Bd. 2, Die Köge$dHusum : Kran, 1990$w(DE-101)<1>",
    )


def test_a_link_to_a_volume_goes_through_its_department():
    volume = "0100 <1> ¶ 0500 Af ¶ 4000 !<3>! ¶ 4004 *2*"
    department = "0100 <3> ¶ 0500 Ae ¶ 4000 !<2>!Werke ¶ 4006 *Abt. 1,*Briefe"
    assert linked_title(title(f"4249 !<1>! ¶¶ {volume} ¶¶ {department}")) == "Werke. Abt. 1, Briefe. 2"


def test_a_series_entry_for_a_volume_names_its_levels():
    assert_maps(
        f"4160 #11#!<1>! ; 1 ¶¶ {VOLUME} ¶¶ 0100 <2> ¶ 0500 Ac ¶ 4000 Werke",
        "830 #0 $aWerke$nBd. 2.$p‹Die› Köge$v1$w(DE-101)<1>$911$7am",
    )


def test_a_link_to_a_volume_of_an_unknown_set_is_reported():
    _, findings = converted(title(f"4249 !<1>! ¶¶ {VOLUME}"))
    assert [finding.rule for finding in findings if "is a dependent part" in finding.message] == ["link-unresolved"]


def test_an_880_has_the_set_and_the_volume_in_its_script():
    link = "4249 $T01$ULatn%%!<1>! ¶ 4249 $T01$UCyrl%%!<1>!"
    volume = "0100 <1> ¶ 0500 Af ¶ 4000 !<2>! ¶ 4004 $T01$ULatn%%*Tom 2* ¶ 4004 $T01$UCyrl%%*Том 2*"
    whole = "0100 <2> ¶ 0500 Ac ¶ 4000 $T01$ULatn%%Trudy ¶ 4000 $T01$UCyrl%%Труды"
    records, _ = converted(title(f"{link} ¶¶ {volume} ¶¶ {whole}"))
    assert [field["t"] for field in records[0].get_fields("787", "880")] == ["Trudy. Tom 2", "Труды. Том 2"]


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        ("036D $9<2>$lBand 2", "Werke. Band 2, Briefe"),
        ("036C $lBd. 2 ¶ 036D $9<2>$l2", "Werke. Bd. 2, Briefe"),
        ("036C $aSchriften ¶ 036D $9<2>$l2", "Schriften. 2, Briefe"),
        ("036C $aSchriften ¶ 036C/01 $mAbt. 1$aProsa$lBand 2", "Schriften. Abt. 1, Prosa. Band 2, Briefe"),
    ],
)
def test_k10plus_names_the_whole_of_a_dependent_part(part, expected):
    volume = f"003@ $0<1> ¶ 002@ $0Afu ¶ 021A $aBriefe ¶ {part}"
    text = pica3(f"003@ $0<0> ¶ 021A $aA ¶ 039N $9<1> ¶¶ {volume} ¶¶ 003@ $0<2> ¶ 002@ $0Acu ¶ 021A $aWerke")
    assert linked_title(text, dialect="k10plus") == expected


@pytest.mark.parametrize("dialect", ["dnb", "k10plus"])
@pytest.mark.parametrize(
    ("imprint", "expected"),
    [
        ("$dKiel$eNord$dHusum$eWest$f1990", "Kiel : Nord ; Husum : West, 1990"),
        ("$dKiel$eNord$eWest", "Kiel : Nord : West"),
        ("$f1990$eNord$dKiel$dHusum", "Kiel ; Husum : Nord, 1990"),
    ],
)
def test_every_publisher_of_a_link_arrives(dialect, imprint, expected):
    records, findings = converted(pica3(f"003@ $0<0> ¶ 021A $aA ¶ 039E $bf$tB{imprint}"), dialect=dialect)
    assert records[0]["780"]["d"] == expected
    assert "unmapped" not in rules_of(findings)


def test_a_link_to_an_issue_names_its_serial_and_its_date():
    assert linked_title(title(f"4249 !<1>! ¶¶ 0100 <1> ¶ 0500 Olfo ¶ {ISSUE}")) == "Deichblatt. 31.12.2012"


@pytest.mark.parametrize(
    ("type_", "lines", "is_reported"),
    [
        ("Olfo", ISSUE, False),
        ("Slio", f"0600 lf ¶ {ISSUE}", False),
        ("Gsnm", PIECE, False),
        ("Daxe", "3000 Alt, Ada ¶ 3030 Neu, Udo", False),
        ("Olfo", f"0600 at ¶ {ISSUE}", True),
        ("Al", ISSUE, True),
        ("Olfo", "4070 $j2012", True),
        ("Gsnm", "1600 !<1>!Lieder", True),
        ("Ga", PIECE, True),
    ],
)
def test_only_a_record_that_needs_a_title_is_reported(type_, lines, is_reported):
    _, findings = converted(pica3(f"0100 <0> ¶ 0500 {type_} ¶ {lines}"))
    assert ("title-missing" in rules_of(findings)) == is_reported


@pytest.mark.parametrize(
    ("type_", "lines", "profile", "expected"),
    [
        ("Olfo", ISSUE, "native", "$a[Kein Hauptsachtitel erfasst]"),
        ("Olfo", ISSUE, "standard", "$aDeichblatt.$n31.12.2012."),
        ("Gsnm", PIECE, "standard", "$a[Abendlied]."),
    ],
)
def test_the_standard_profile_supplies_a_title(type_, lines, profile, expected):
    records, _ = converted(pica3(f"0100 <0> ¶ 0500 {type_} ¶ {lines}"), profile=profile)
    assert lines_of(records[0], "245")[0].endswith(expected)
    assert any(host.get("t") for host in records[0].get_fields("773"))
