import pytest

from support import assert_maps, converted, lines_of, rules_of, title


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
