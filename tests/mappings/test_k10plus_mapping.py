"""One class of tests for each table of `pica3marc_mappings.k10plus.marc`, but for the links."""

import pytest

from support import assert_maps, converted, lines_of, title


def maps(lines, expected, type_="Aau", **options):
    assert_maps(lines, expected, type_, dialect="k10plus", **options)


def fixed(lines, type_="Aau", **options):
    (record,), _ = converted(title(lines, type_), dialect="k10plus", **options)
    return str(record.leader), record["008"].data, [field.data for field in record.get_fields("007")]


class TestFixedFields:
    @pytest.mark.parametrize(
        ("type_", "leader", "kind"),
        [("Aau", "am ", "BO"), ("Asu", "aa ", "AR"), ("Abv", "as ", "JT"), ("Adv", "as ", "ST"), ("Acu", "ama", "MC"), ("AFu", "amb", "MV"), ("Avu", "amc", "JV")],
    )  # fmt: skip
    def test_the_level_gives_the_leader_and_951(self, type_, leader, kind):
        (record,), _ = converted(title("", type_), dialect="k10plus")
        assert (record.leader[6:8] + record.leader[19], record["951"]["a"]) == (leader, kind)

    @pytest.mark.parametrize(
        ("lines", "status"),
        [("0210 1:01-02-20; 10:00:00.000", "n"), ("0210 1:02-02-20; 10:00:00.000", "c"), ("0240 1:03-02-20", "d")],
    )
    def test_a_record_is_new_until_the_day_after_it_was_made(self, lines, status):
        assert fixed(f"0200 1:01-02-20 ¶ {lines}")[0][5] == status

    @pytest.mark.parametrize(
        ("type_", "dates", "coded"),
        [("Aau", "2018$r1916", "r20181916"), ("Acu", "19XX", "n19uuuuuu"), ("Acu", "1990$b1995", "m19901995"), ("Abv", "1990", "c19909999")],
    )  # fmt: skip
    def test_the_dates_in_008(self, type_, dates, coded):
        assert fixed(f"1100 {dates}", type_)[1][6:15] == coded

    @pytest.mark.parametrize(
        ("type_", "lines", "kind", "physical"),
        [
            ("Oau", "0501 Text$btxt", "a", ["cr uuu---uuuuu"]),
            ("Oau", "1101 crxxxxxxxxxxxx", "a", ["cr uuuuuuuuuuu"]),
            ("Sau", "0503 Computerdisk$bcd", "a", ["cd uuu---uuuuu"]),
            ("Aau", "0501 unbewegtes Bild$bsti ¶ 0501 Text$btxt", "a", ["tu"]),
            ("Aau", "0501 Noten$bntm", "c", ["qu"]),
            ("Bau", "0501 aufgeführte Musik$bprm ¶ 0503 Audiodisk$bsd", "j", ["sd uuuuuuuuuuu"]),
            ("Oau", "0501 Text$btxt ¶ 1140 vide", "g", ["cr uuu---uuuuu", "vu uuuuuu"]),
            ("Vau", "0501 dreidimensionale Form$btdf", "r", ["zz"]),
        ],
    )
    def test_the_material(self, type_, lines, kind, physical):
        leader, general, found = fixed(lines, type_)
        assert (leader[6], found, len(general)) == (kind, physical, 40)

    def test_the_nature_of_the_content_is_coded(self):
        lines = "1131 !<1>!Konferenzschrift ; ID: gnd/1 ¶ 4204 $dDissertation"
        assert fixed(lines, "Oau")[1][18:35] == "|||||om    10| ||"


class TestNumbers:
    def test_each_system_number_stands_once(self):
        maps(
            "0110 <5> ¶ 2240 GBV: <0> ¶ 2097 #OCoLC#77 ¶ 2098 #OCoLC#77 ¶ 2112 BVB: BV1 ¶ 2113 KORN: 9 ¶ 2241 BSZ: 3",
            """
            035 ## $a(DE-627)<0> ¶ 035 ## $a(DE-576)<5> ¶ 035 ## $a(DE-599)GBV<0> ¶ 035 ## $a(OCoLC)77
            035 ## $a(DE-604)BV1 ¶ 035 ## $a(KORN)9 ¶ 035 ## $z(DE-599)BSZ3
            """,
        )

    def test_the_terms_of_an_isbn_keep_their_sign_only_as_k10plus_exports_them(self):
        maps("2000 3-00-099990-6$f : EUR 5", "020 ## $a3000999906$q : EUR 5$93-00-099990-6")
        maps("2000 3-00-099990-6$f : EUR 5", "020 ## $a3000999906$cEUR 5", profile="standard")

    def test_a_repeated_first_subfield_has_its_sign_and_the_first_may(self):
        maps("1500 $ager$aeng$cfre ¶ 1700 XA-DE$aXA-AT", "041 ## $ager$aeng$hfre ¶ 044 ## $cXA-DE$cXA-AT")

    def test_rules_from_before_rda_are_the_default(self):
        maps("", "040 ## $aDE-627$bger$cDE-627$erakwb")


class TestClasses:
    RVK = "5090 !<1>!ZN 3000: Technik / Elektrotechnik / Allgemeines$AXY"

    def test_a_linked_class_has_its_captions_in_936(self):
        maps(
            f"{self.RVK} ¶ 5301 !<2>!05.38$jMedien$XKommunikation",
            """
            084 ## $aZN 3000$qXY$2rvk ¶ 084 ## $a05.38$2bkl
            936 rv $aZN 3000$bAllgemeines$kTechnik$kElektrotechnik$kAllgemeines$0(DE-627)<1>
            936 bk $a05.38$jMedien$xKommunikation$0(DE-627)<2>
            """,
        )

    def test_the_standard_profile_has_no_936(self):
        maps(self.RVK, "084 ## $aZN 3000$qXY$2rvk$0(DE-627)<1> ¶ 936", profile="standard")

    def test_dewey_numbers(self):
        maps(
            "5010 [23]621.3$AXY ¶ 5051 620 ¶ 5400 [DDC23ger]621.309-G--621.3-T1--09",
            "082 0# $a621.3$qXY$223 ¶ 082 04 $a620 ¶ 083 0# $81\\u$a621.309$223/ger ¶ 085 ## $81\\u$b621.3 ¶ 085 ## $81\\u$z1$s09",
        )


class TestNames:
    @pytest.mark.parametrize(
        ("line", "expected"),
        [
            ("3000 !<1>!Deich, Ada$cvon *1901-1980* ; ID: gnd/11$BVerfasserIn$4aut", "100 1# $aDeich, Ada von$d1901-1980$eVerfasserIn$0(DE-588)11$0(DE-627)<1>$4aut"),
            ("3000 !<1>!$POkko$nII.$lBrackum, Graf *1200-1250* ; ID: gnd/11", "100 0# $aOkko$bII.$cBrackum, Graf$d1200-1250$0(DE-588)11$0(DE-627)<1>$4aut"),
            ("3000 $POkko$lGraf", "100 0# $aOkko$cGraf$4aut"),
            ("3010 Deich, Ada$h1901-$iorcid$j0000-0001", "700 1# $aDeich, Ada$d1901-$0(orcid)0000-0001$4oth"),
            ("3010 Deich, Ada$BHrsg.", "700 1# $aDeich, Ada$eHrsg.$4edt"),
            ("3010 Deich, Ada *1901-* ; ID: gnd/11$4ill", "700 1# $aDeich, Ada$d1901-$0(DE-588)11$4ill"),
            ("3030 Deich, Ada", "700 1# $aDeich, Ada$4prf"),
            ("3100 !<1>!Brackum$gKreis$bDeichamt ; ID: gnd/1-1", "110 2# $aBrackum$gKreis$bDeichamt$0(DE-588)1-1$0(DE-627)<1>$4aut"),
            ("3110 Deichtag$bForum$n3.$d1999$cBrackum$BVeranstalterIn$4orm", "711 2# $aDeichtag$eForum$n3.$d1999$cBrackum$jVeranstalterIn$4orm"),
            ("3210 Die @Flut$gRoman", "130 4# $aDie Flut$gRoman"),
            ("3211 !<1>!Deich, Ada *1901-* ; ID: gnd/11$aLieder$kFrühe ; ID: gnd/22$oArr.", "700 12 $aDeich, Ada$d1901-$tLieder$kFrühe$oArr.$0(DE-588)22$0(DE-627)<1>"),
            ("4040 !<1>!Brackum ; ID: gnd/4-4$4uvp", "751 ## $aBrackum$0(DE-588)4-4$0(DE-627)<1>$4uvp"),
        ],
    )  # fmt: skip
    def test_an_access_point(self, line, expected):
        maps(line, expected)


class TestTitles:
    def test_the_indicator_counts_the_article(self):
        maps("4000 L' @eau$dessai$hAda Deich", "245 03 $aL' eau$bessai$cAda Deich")
        maps("4000 L' @eau", "245 02 $aL'eau.", profile="standard")

    def test_a_dollar_that_is_no_sign_is_text(self):
        maps("4000 Ein $ für 5$apiece, 3$x", "245 00 $aEin $ für 5$apiece, 3$x")
        (record,), _ = converted(title("4000 Für 5$apiece"), dialect="k10plus")
        assert record["245"].get_subfields("a") == ["Für 5$apiece"]

    def test_parallel_titles_and_subseries(self):
        maps(
            "4000 Flut$dRoman ¶ 4002 Flood$da novel ¶ 4005 *Reihe A*Küste",
            "245 00 $aFlut$bRoman = Flood : a novel$nReihe A$pKüste ¶ 246 31 $aFlood$ba novel",
        )

    def test_variant_and_earlier_titles(self):
        maps(
            "4212 Rückentitel: Die @Ebbe ¶ 4213 anfangs: Tide",
            "246 1# $iRückentitel$aDie Ebbe ¶ 247 10 $aTide$fanfangs",
        )


class TestDescription:
    def test_each_current_publisher_has_the_date(self):
        maps(
            "1100 1990 ¶ 4030 Brackum$pMahlstedt$nKorn ¶ 4030 Husum$nKran$h1990-1995$zf ¶ 1108 $n© 1989",
            "264 31 $aBrackum$aMahlstedt$bKorn$c1990- ¶ 264 21 $aHusum$bKran$c1990-1995 ¶ 264 #4 $c© 1989",
            "Abv",
        )

    def test_the_date_is_kept_if_all_publishers_are_earlier_ones(self):
        maps("1100 1990$b1995 ¶ 4030 Husum$zf", "264 21 $aHusum ¶ 264 31 $c1990-1995", "Abv")

    def test_the_signs_of_4024_are_not_its_codes(self):
        maps("4024 $v1$b1960$V5$E1964; $v7$b1966$6", "363 00 $a1$i1960 ¶ 363 10 $a5$i1964 ¶ 363 01 $a7$i1966", "Abv")


class TestNotes:
    def test_a_reproduction(self):
        maps(
            "4022 Online-Ausg. ¶ 4048 Brackum$nArchiv ¶ 1109 2014 ¶ 4110 Digitales$l4 ¶ 4237 Farbig",
            "533 ## $aOnline-Ausg.$bBrackum$cArchiv$d2014$fDigitales ; 4$nFarbig$7|2014|||||||||| ¶ 530",
        )

    def test_contents_rights_and_provenance(self):
        maps(
            "4222 Ebbe$hAda Deich ¶ 4980 [XY]Frei$cCC0$gCreative Commons ¶ 9100 XY-1$3A 5|vb|!<1>!Deich, Ada *1901-* ; ID: gnd/11$kStempel",
            """
            505 80 $tEbbe$rAda Deich ¶ 540 ## $qXY$aFrei$fCC0$2cc
            561 ## $5XY-1$3Signatur: A 5$aVorbesitz: Deich, Ada, 1901- ; http://d-nb.info/gnd/11 ; Stempel
            """,
        )


class TestSubjects:
    CHAINS = "5100 !<1>!Deich, Ada *1901-1980* ; ID: gnd/11 ¶ 5101 |z|Geschichte ¶ 5109 $ADE-101 ¶ 5550 !<2>!Flut$gMeer ; ID: gnd/2-2"

    def test_chains_are_numbered_through(self):
        maps(
            self.CHAINS,
            """
            689 00 $Dp$0(DE-588)11$0(DE-627)<1>$aDeich, Ada$d1901-1980$2gnd ¶ 689 01 $Az$2gnd$aGeschichte ¶ 689 0# $5DE-101
            689 10 $0(DE-588)2-2$0(DE-627)<2>$aFlut$gMeer$2gnd ¶ 689 1# $5(DE-627) ¶ 650
            """,
        )

    def test_the_standard_profile_keeps_the_subjects_of_the_chains(self):
        (record,), _ = converted(title(self.CHAINS), dialect="k10plus", profile="standard")
        assert [line[:3] for line in lines_of(record, "600 648 650 689")] == ["600", "648", "650"]

    @pytest.mark.parametrize(
        ("line", "expected"),
        [
            ("5200 !<1>!Küstenschutz ; STW-ID: stw1-1", "650 #7 $81.1\\x$aKüstenschutz$0(DE-627)<1>$0(DE-STW)1-1$2stw"),
            ("5500 |s| |a|Dikes |a|Floods", "653 #0 $aDikes$aFloods"),
            ("5520 |g|Brackum$aDeichbau", "651 #4 $aBrackum$xDeichbau"),
            ("5249 $b28", "655 #4 $aLehrbuch$5DE-206"),
            ("1131 !<1>!Konferenzschrift ; ID: gnd/1$y1999$zBrackum", "655 #7 $aKonferenzschrift$y1999$zBrackum$0(DE-588)1$0(DE-627)<1>$2gnd-content"),
        ],
    )  # fmt: skip
    def test_other_subjects(self, line, expected):
        maps(line, expected)

    def test_a_foreign_heading_names_its_marc_tag(self):
        (record,), _ = converted(title("") + "5500 <651> |g|Brackum |x|History |y|1962\n", dialect="k10plus")
        assert lines_of(record, "651") == ["651 #0 $aBrackum$xHistory$y1962"]


class TestAddressesAndItems:
    ADDRESS = "4950 https://example.org/1$v2020-01-01$xH$3Volltext$4ZZ$534"
    ITEMS = "101@ $a20$bDE-Xy1$cXy 1 ¶ 6530 Deichbau ¶ E001 01-02-20 : z ¶ 7100 $fLS$aA 5$df ¶ 7800 <9> ¶ 8200 99$0123 ¶ 4801 Lose"

    def test_the_codes_of_an_address_are_spelled_out(self):
        maps(self.ADDRESS, "856 40 $uhttps://example.org/1$v2020-01-01$xVerlag$zlizenzpflichtig$3Volltext$71")

    def test_a_date_is_not_passed_off_as_the_hours_of_access(self):
        maps(self.ADDRESS, "856 40 $uhttps://example.org/1$xVerlag$zlizenzpflichtig$3Volltext$71", profile="standard")

    def test_local_data_and_items_need_holdings(self):
        maps(self.ITEMS, "924 ¶ 982 ¶ 984")
        maps(
            self.ITEMS,
            "924 0# $a<9>$bDE-Xy1$9Xy 1$db$gA 5$hLS$jLose ¶ 982 ## $220$100$aDeichbau ¶ 984 ## $220$101$a99$0123",
            holdings=True,
        )

    def test_the_standard_profile_has_no_local_fields(self):
        text = title(f"0575 abcd ¶ 4971 ZDB-1-X ¶ 4070 $j1999$p1-2 ¶ 5260 Deich ¶ {self.ITEMS}", "Asu")
        (record,), _ = converted(text, dialect="k10plus", profile="standard", holdings=True)
        assert [field.tag for field in record.fields if field.tag > "600"] == ["650", "653", "773", "852"]


class TestOriginalScript:
    LINES = "3000 $T01$ULatn%%Minato, Haru ¶ 3000 $T01$UJpan%%湊, 春 ¶ 4000 $T01$ULatn%%Teibō ¶ 4000 $T01$UJpan%%堤防 ¶ 4000 $T01$UKana%%テイボウ"

    def test_the_numbers_start_again_for_each_tag(self):
        maps(
            self.LINES,
            "245 10 $6880-01$aTeibō ¶ 880 1# $6100-01/Jpan$a湊, 春$4aut ¶ 880 10 $6245-01/Jpan$a堤防 ¶ 880 10 $6245-01/Kana$aテイボウ",
        )

    def test_the_standard_profile_gives_each_group_a_number_of_its_own(self):
        (record,), _ = converted(title(self.LINES), dialect="k10plus", profile="standard")
        assert [field["6"] for field in record.get_fields("880")] == ["100-01/Jpan", "245-02/Jpan", "245-02/Kana"]
