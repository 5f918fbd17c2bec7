import pytest

from support import assert_maps, converted, lines_of, rules_of, title


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        (
            "4000 $T01$UCyrl%%Маяк ¶ 4000 $T01$ULatn%%Majak ¶ 4030 $T01$ULatn%%Omsk ¶ 4030 $T01$UCyrl%%Омск",
            "245 00 $6880-01/Latn$aMajak ¶ 264 #1 $6880-02/Latn$aOmsk ¶ 880 00 $6245-01/Cyrl$aМаяк ¶ 880 #1 $6264-02/Cyrl$aОмск",
        ),
        (
            "3000 $T01$ULatn%%Nur, Amal ¶ 3000 $T01$UArab%%نور, أمل",
            "100 1# $6880-01/Latn$aNur, Amal$4aut ¶ 700 ¶ 880 1# $6100-01/Arab/r$aنور, أمل$4aut",
        ),
        (
            "4201 $T01$ULatn%%a ¶ 4201 $T02$ULatn%%b ¶ 4201 $T02$UGrek%%β ¶ 4201 $T01$UGrek%%α ¶ 4201 $T01$UCyrl%%а",
            "500 ## $6880-01/Latn$aa ¶ 500 ## $6880-02/Latn$ab ¶ 880 ## $6500-01/Grek$aα ¶ 880 ## $6500-01/Cyrl$aа ¶ 880 ## $6500-02/Grek$aβ",
        ),
        ("4020 $T01$UCyrl%%2-е изд.", "250 ¶ 880 ## $6250-00/Cyrl$a2-е изд."),
        ("4020 $T01$ULatn%%2-e izd.", "250 ## $a2-e izd. ¶ 880"),
        ("4000 $T01$UCyrl%%Маяк", "245 00 $aМаяк ¶ 880"),
    ],
    ids=["numbered through the record", "right to left", "three scripts", "no partner", "no twin", "the only title"],
)
def test_original_script_goes_to_880(lines, marc):
    assert_maps(lines, marc)


LINKS = "4249 $T01$ULatn%%!<1>!--Aa--: Majak ¶ 4249 $T01$UCyrl%%!<1>!--Aa--: Маячок"
BOTH_SCRIPTS = "4000 $T01$UCyrl%%Маяк ¶ 4000 $T01$ULatn%%Majak"


@pytest.mark.parametrize(("target", "shown"), [(BOTH_SCRIPTS, "Маяк"), ("4000 Majak", "Маячок")])
def test_a_twin_shows_its_target_in_its_own_script(target, shown):
    assert_maps(
        f"{LINKS} ¶¶ 0100 <1> ¶ 0500 Aa ¶ {target}",
        f"787 08 $6880-01/Latn$tMajak$w(DE-101)<1> ¶ 880 08 $6787-01/Cyrl$t{shown}$w(DE-101)<1>",
    )


def test_a_dependent_part_borrows_both_scripts():
    assert_maps(
        f"4000 !<1>! ¶ 4004 *2* ¶¶ 0100 <1> ¶ 0500 Ac ¶ {BOTH_SCRIPTS}",
        "245 00 $6880-01/Latn$aMajak$n2 ¶ 880 00 $6245-01/Cyrl$aМаяк$n2",
        "Af",
    )


def test_two_pairs_with_one_number_both_arrive():
    (record,), findings = converted(
        title(
            "4244 $T01$ULatn%%f#$tTrudy ¶ 4244 $T01$UCyrl%%f#$tТруды ¶ 4244 $T01$UCyrl%%s#$tЗаписки ¶ 4244 $T01$ULatn%%s#$tZapiski",
            "Abvz",
        )
    )
    assert lines_of(record, "780 785 880") == [
        "780 00 $6880-01/Latn$iVorg.:$tTrudy",
        "785 00 $6880-02/Latn$iForts.:$tZapiski",
        "880 00 $6780-01/Cyrl$iVorg.:$tТруды",
        "880 00 $6785-02/Cyrl$iForts.:$tЗаписки",
    ]
    assert set(rules_of(findings)) == {"script-pair"}


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        (
            "4004 $T01$ULatn%%*Tom 4.*Junost ¶ 4004 $T01$UCyrl$Lrus%%*Том 4.*Юность",
            "245 00 $6880-01/Latn$aTitel$nTom 4.$pJunost ¶ 880 00 $6245-01/Cyrl$aTitel$nТом 4.$pЮность",
        ),
        (
            "4170 $T1$ULatn%%Trudy ; 2 ¶ 4170 $T01$UCyrl%%Труды ; 2",
            "490 1# $6880-01/Latn$aTrudy$v2 ¶ 880 1# $6490-01/Cyrl$aТруды$v2",
        ),
        (
            "2000 $T01$ULatn%%3-00-1*(tom 1) ¶ 2000 $T01$UCyrl%%3-00-1*(том 1)",
            "020 ## $6880-01/Latn$a3001$qtom 1$93-00-1 ¶ 880 ## $6020-01/Cyrl$a3001$qтом 1$93-00-1",
        ),
        ("4201 $ULatn%%Odin ¶ 4201 $UCyrl%%Один", "500 ## $6880-01/Latn$aOdin ¶ 880 ## $6500-01/Cyrl$aОдин"),
        ("4201 $T01$ULatn%%Odin ¶ 4201 $T01$ULatf%%Dva", "500 ## $aOdin ¶ 500 ## $aDva"),
        ("4085 $T01$ULatn%%*FTP*=u ftp://example.org", "856 1# $uftp://example.org"),
    ],
)
def test_every_field_can_have_a_script_prefix(lines, marc):
    assert_maps(lines, marc)


@pytest.mark.parametrize("line", ["4201 $T01$ULatnOdin", "4201 Odin$T01$ULatn%%", "4201 $T01Odin", "4201 $ULatnOdin"])
def test_a_mistyped_prefix_is_reported_and_is_no_text(line):
    (record,), findings = converted(title(line))
    assert (lines_of(record, "500"), rules_of(findings)) == (["500 ## $aOdin"], ["field-syntax"])


def test_a_number_that_is_used_twice_is_reported_at_its_second_field():
    _, findings = converted(title("4201 $T01$ULatn%%Odin ¶ 4201 $T01$UCyrl%%Один ¶ 4201 $T1$ULatn%%Dva"))
    assert [(finding.rule, finding.line, finding.message) for finding in findings] == [
        ("script-pair", 6, "another pair has $T1 too; they are paired in their order")
    ]


CYRILLIC_TITLE = "4000 $T01$UCyrl%%Маяк"


@pytest.mark.parametrize("dialect", ["dnb", "k10plus"])
@pytest.mark.parametrize(
    "lines",
    [f"4000 Majak ¶ {CYRILLIC_TITLE}", f"{CYRILLIC_TITLE} ¶ 4000 Majak", f"{CYRILLIC_TITLE} ¶ 4000 $T02$ULatn%%Majak"],
)
def test_a_latin_title_that_lacks_the_number_is_the_partner(lines, dialect):
    (record,), findings = converted(title(lines), dialect=dialect)
    assert (record["245"]["a"], record["880"]["6"], record["880"]["a"]) == ("Majak", "245-01/Cyrl", "Маяк")
    assert rules_of(findings) == ["script-pair"]


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        (f"{CYRILLIC_TITLE} ¶ 4020 $T01$UCyrl%%2-е изд.", "245 00 $aМаяк ¶ 880 ## $6250-00/Cyrl$a2-е изд."),
        (f"{CYRILLIC_TITLE} ¶ 4000 $T01$UGrek%%Φαρος", "245 00 $6880-01/Cyrl$aМаяк ¶ 880 00 $6245-01/Grek$aΦαρος"),
        ("4201 Odin ¶ 4201 $T01$UCyrl%%Два", "500 ## $aOdin ¶ 880 ## $6500-00/Cyrl$aДва"),
        (
            "3000 Mast, Eva ¶ 3000 $T01$UCyrl%%Маст, Ева",
            "100 1# $6880-01/Latn$aMast, Eva$4aut ¶ 880 1# $6100-01/Cyrl$aМаст, Ева$4aut",
        ),
        (f"0500 Af ¶ 4000 !<1>! ¶¶ 0100 <1> ¶ 0500 Ac ¶ {CYRILLIC_TITLE}", "245 00 $aМаяк ¶ 880"),
        (
            f"0500 Af ¶ 4000 !<1>! ¶¶ 0100 <1> ¶ 0500 Ac ¶ 4000 Majak ¶ {CYRILLIC_TITLE}",
            "245 00 $6880-01/Latn$aMajak ¶ 880 00 $6245-01/Cyrl$aМаяк",
        ),
    ],
    ids=["only title", "no Latin", "two notes", "name", "only title of the set", "set with no prefix"],
)
def test_each_script_has_its_own_label(lines, marc):
    assert_maps(lines, marc)


@pytest.mark.parametrize(
    ("dialect", "lines", "warned_lines"),
    [
        ("dnb", "4030 Omsk ¶ 4030 $T01$UCyrl%%Омск", [5]),
        ("dnb", "4030 $T01$ULatn%%Omsk ¶ 4030 $T02$UCyrl%%Омск", [5]),
        ("dnb", "4030 Kiel ¶ 4030 $T01$ULatn%%Omsk ¶ 4030 $T01$UCyrl%%Омск", []),
        ("dnb", "4030 $T01$UCyrl%%Омск", []),
        ("k10plus", "4030 Omsk ¶ 4030 $T01$UCyrl%%Омск", []),
    ],
)
def test_a_lone_field_is_reported_if_it_shares_its_880_with_a_latin_one(dialect, lines, warned_lines):
    _, findings = converted(title(lines), dialect=dialect)
    assert [finding.line for finding in findings if finding.rule == "script-pair"] == warned_lines
