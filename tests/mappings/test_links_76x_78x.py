import pytest

from support import assert_maps, converted, lines_of, pica3, rules_of, title


@pytest.mark.parametrize(
    ("opening", "marc"),
    [
        ("f#Vorangegangen ist", "780 00"),
        ("f#Fortsetzung von", "780 00"),
        ("f#Teilweise Fortsetzung von", "780 01"),
        ("f#Ersatz von", "780 02"),
        ("f#Teilweise Ersatz von", "780 03"),
        ("f#Vereinigung von", "780 04"),
        ("f#Darin aufgegangen", "780 05"),
        ("f#Teilweise darin aufgegangen", "780 06"),
        ("f#Abgespalten von", "780 07"),
        ("f#DARIN AUFGEGANGEN", "780 05"),
        ("f#Darin aufgeg.", "780 00"),
        ("f#Aufgegangen in", "780 00"),
        ("s#Fortgesetzt durch", "785 00"),
        ("s#Teilweise fortgesetzt durch", "785 01"),
        ("s#Ersetzt durch", "785 02"),
        ("s#Teilweise ersetzt durch", "785 03"),
        ("s#Aufgegangen in", "785 04"),
        ("s#Teilweise aufgegangen in", "785 05"),
        ("s#Gesplittet in", "785 06"),
        ("s#Vereinigt, um zu bilden", "785 07"),
        ("s#Vereinigt, um ... zu bilden", "785 07"),
        ("z#1950 - 1952", "785 08"),
    ],
)
def test_code_and_designator_give_tag_and_second_indicator(opening, marc):
    assert_maps(f"4244 {opening}!<1>!--Abvz--: Möwe", f"{marc} $i{opening[2:]}$tMöwe$w(DE-101)<1>")


@pytest.mark.parametrize(
    ("line", "in_zdb", "elsewhere"),
    [
        ("4241 ", "772 08 $iBeil. zu:", "772 08 $iFortlaufende Beil. zu:"),
        ("4242 ", "770 08 $iBeil.:", "770 08 $iFortlaufende Beil.:"),
        ("4243 ", "776 08 $iParallelausg.:", "776 08 $iParallelausg. u.d.T.:"),
        ("4244 f#", "780 00 $iVorg.:", "780 00 $iFrüher u.d.T.:"),
        ("4244 s#", "785 00 $iForts.:", "785 00 $iSpäter u.d.T.:"),
        ("4244 z#", "785 08 $iVorg. u. Forts.:", "785 08 $iZeitweise u.d.T.:"),
    ],
)
def test_a_link_with_no_lead_in_gets_the_default_of_its_database(line, in_zdb, elsewhere):
    assert_maps(f"{line}!<1>!--Abvz--: Möwe", f"{in_zdb}$tMöwe$w(DE-101)<1>", "Abvz")
    assert_maps(f"{line}!<1>!--Aa--: Möwe", f"{elsewhere}$tMöwe$w(DE-101)<1>", "Aa")


@pytest.mark.parametrize(
    ("line", "marc"),
    [
        ("4244 f#{Vorg. ---> Die @Möwe}", "780 00 $tVorg. ---> Die Möwe"),
        (
            "4244 s#Ersetzt durch$nab 2020$lAlt, Ada$tNeu$dUlm$dAu$eKran$f2020$h9 Seiten",
            "785 02 $iErsetzt durch$nab 2020$aAlt, Ada$tNeu$dUlm ; Au : Kran, 2020$h9 Seiten",
        ),
        (
            "4244 f#Ersatz von!<1>!--Ac--Amt$gUlm$bReferat 2 [Tb1]$BVerfasser: [Der @Plan / A]",
            "780 02 $iErsatz von$aAmt <Ulm> / Referat 2$t‹Der› Plan / A$w(DE-101)<1>",
        ),
        ("4244 f# Ersatz von ! <1>! -- Ac--: Halt! Thema: Eis", "780 02 $iErsatz von$tHalt! Thema: Eis$w(DE-101)<1>"),
        ("4244 Aufgegangen in!<1>!--Abvz--: Möwe", "785 04 $iAufgegangen in$tMöwe$w(DE-101)<1>"),
        ("4245 2=7; 3=9 von!<1>!--Advz--: Möwe", "787 08 $i2=7; 3=9 von$tMöwe$w(DE-101)<1>"),
        ("4243 Druckausg.$i978-3-00-999991-9", "776 08 $iDruckausg.$z9783009999919"),
        ("4243 Online-Ausg.$d10.5555/x", "776 08 $iOnline-Ausg.$o10.5555/x"),
        ("4243 Online-Ausg.$tMöwe$dUlm$uA-1", "776 08 $iOnline-Ausg.$tMöwe$dUlm$oA-1"),
        ("4243 Erscheint mit$tMöwe", "777 08 $iErscheint mit$tMöwe"),
        ("4241 Enthalten in!<1>!--Abvz--: Möwe", "773 08 $iEnthalten in$tMöwe$w(DE-101)<1>"),
        ("4246 5#$tMöwe ¶ 4247 4#$tRabe", "780 05 $tMöwe ¶ 785 04 $tRabe"),
        (
            "4248 Übersetzt als$nenglisch$tGull$B2nd ed.$X1234-5679",
            "775 08 $iÜbersetzt als$nenglisch$tGull$x1234-5679$b2nd ed.",
        ),
        (
            "4249 Index zu$tMöwe ¶ 4255 Faksimile$tRabe ¶ 4256 Reproduziert als$tStar",
            "775 08 $iFaksimile$tRabe ¶ 776 08 $iReproduziert als$tStar ¶ 787 08 $iIndex zu$tMöwe",
        ),
        ("0600 at ¶ 4070 /v3/b1990/p1-9", "773 18 $7|||s$gvolume:3$gyear:1990$gpages:1-9"),
    ],
)
def test_a_link_becomes_a_linking_entry(line, marc):
    assert_maps(line, marc)


TARGET = "0100 <1> ¶ 0500 Abvz ¶ 1100 1990$b1995 ¶ 2005 1234-5679* ¶ 2110 7700101-1 ¶ 3100 Amt <Ulm> ¶ 4000 Die @Möwe : Zusatz ¶ 4020 Ausg. A ¶ 4030 Ulm ; Au : Kran ¶ 4030 Hof : Korn ¶ 4060 Bände"
OTHER_TITLE = "0100 <1> ¶ 0500 Abvz ¶ 4000 Fremd"


def test_a_target_at_hand_outranks_the_expansion():
    assert_maps(
        f"4244 f#Ersatz von!<1>!--Abvz--: Veraltet ¶¶ {TARGET}",
        "780 02 $iErsatz von$aAmt <Ulm>$t‹Die› Möwe$dUlm ; Au : Kran, 1990-1995$hBände$x1234-5679$w(DE-600)7700101-1$w(DE-101)<1>$bAusg. A",
    )


@pytest.mark.parametrize("rest", ["--Abvz--: Fremd$tEigen", f"$tEigen ¶¶ {OTHER_TITLE}"], ids=["expansion", "record"])
def test_the_title_that_a_link_spells_out_outranks_that_of_its_target(rest):
    assert_maps(f"4249 !<1>!{rest}", "787 08 $tEigen$w(DE-101)<1>")


@pytest.mark.parametrize(
    ("lines", "shown"), [("3210 Werk ¶ 3220 Ordnung", "Ordnung"), ("3210 Werk <dt.>", "Werk <dt.>")]
)
def test_the_filing_title_outranks_the_uniform_title_and_that_the_title_proper(lines, shown):
    assert_maps(f"4249 !<1>! ¶¶ 0100 <1> ¶ 0500 Aa ¶ {lines} ¶ 4000 Vorlage", f"787 08 $t{shown}$w(DE-101)<1>")


def test_a_link_with_neither_target_nor_expansion_keeps_its_idn_and_warns():
    (record,), findings = converted(title("4244 f#Ersatz von!88800009x!"))
    assert lines_of(record, "780") == ["780 02 $iErsatz von$w(DE-101)88800009X"]
    assert rules_of(findings) == ["link-unresolved"]


def test_a_title_change_with_no_direction_goes_to_787_and_warns():
    (record,), findings = converted(title("4244 Siehe$tMöwe"))
    assert lines_of(record, "780 785 787") == ["787 08 $iSiehe$tMöwe"]
    assert rules_of(findings) == ["link-code-missing"]


@pytest.mark.parametrize(
    ("line", "marc"),
    [
        ("4244 z#Aufgegangen in$tMöwe$f1950", "785 08 $iAufgegangen in$tMöwe$d1950"),
        ("4244 S#Aufgegangen in$tMöwe", "785 04 $iAufgegangen in$tMöwe"),
        ("4246 8#$tMöwe ¶ 4247 8#$tRabe", "780 00 $tMöwe ¶ 785 08 $tRabe"),
        ("4246 $tMöwe", "780 00 $tMöwe"),
        ("4249 Zu$tMöwe$d10. Bezirk", "787 08 $iZu$tMöwe$d10. Bezirk"),
        ("4243 Auch$t10. Heft$oA-1$x10.5555/x$yurn:y", "776 08 $iAuch$t10. Heft$oA-1$o10.5555/x$ourn:y"),
        ("4243 Auch$e10. Verlag$tMöwe", "776 08 $iAuch$tMöwe$d10. Verlag"),
        ("4276 Die @Vase$4obpa$vTeil von", "787 08 $iTeil von$t‹Die› Vase$4obpa"),
    ],
)
def test_the_rarer_subfields_of_a_link(line, marc):
    assert_maps(line, marc)


@pytest.mark.parametrize(
    ("lines", "described"),
    [
        ("2010 $fkostenfrei ¶ 2010 1234-5679* ¶ 2010 2345-6787*", "$x1234-5679"),
        ("2005 2345-6787* ¶ 2010 1234-5679*", "$x2345-6787"),
        ("4060 90 S. ¶ 4061 Ill.", "$h90 S., Ill."),
        ("1100 1990", "$d1990-"),
    ],
)
def test_a_target_gives_its_issn_extent_and_date(lines, described):
    assert_maps(f"4249 !<1>! ¶¶ {OTHER_TITLE} ¶ {lines}", f"787 08 $tFremd{described}$w(DE-101)<1>")


@pytest.mark.parametrize(
    ("position", "text"),
    [
        ("/v4/a2/d11/m01/b1979/p18-20", "4, Heft 2 (11.01.1979), 18-20"),
        ("/v4", "4"),
        ("/v4/yVierter Band", "Vierter Band"),
    ],
)
def test_the_link_to_a_host_has_the_position_as_text(position, text):
    (record,), _ = converted(title(f"4070 {position} ¶ 4241 In:$tMöwe"))
    assert f"773 08 $iIn:$tMöwe$g{text}" in lines_of(record, "773")


def test_the_link_to_a_collection_has_no_position():
    assert_maps("4070 /v4 ¶ 4105 !<1>!Möwe", "773 18 $gvolume:4 ¶ 773 08 $tMöwe$w(DE-101)<1>")


def test_an_issue_is_part_of_a_serial():
    assert_maps("0600 lf ¶ 4070 /v4", "773 18 $7|||s$gvolume:4")


@pytest.mark.parametrize(
    ("line", "warnings"),
    [
        ("4244 Siehe$tMöwe", [("link-code-missing", "f#, s# or z# is missing, so the link goes to 787")]),
        ("4249 Siehe", [("link-unresolved", "the link names neither a record nor a title")]),
        ("4249 Siehe$tMöwe", []),
        ("4244 f#$tMöwe", []),
        ("4243 Auch$oA-1", []),
    ],
)
def test_a_warning_about_a_link_names_its_line_and_cause(line, warnings):
    _, findings = converted(title(line))
    assert [(finding.rule, finding.message) for finding in findings] == warnings
    assert all(finding.line == 4 for finding in findings)


def test_only_the_first_digit_of_a_kind_of_change_becomes_the_indicator():
    (record,), _ = converted(pica3("002@ $0Aa ¶ 003@ $0<0> ¶ 021A $aTitel ¶ 039V $b51$tMöwe"), dialect="dnb")
    assert lines_of(record, "780") == ["780 05 $tMöwe"]
