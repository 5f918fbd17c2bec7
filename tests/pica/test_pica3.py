import pytest

from support import idn, parsed, pica3, rules_of, title, with_idns, written


@pytest.mark.parametrize(
    ("line", "plus"),
    [
        ("1100 1990-1995 $ [1990]", "011@ $a1990$b1995$n[1990]"),
        ("1100 1990$b1995$n[1990-95]", "011@ $a1990$b1995$n[1990-95]"),
        ("2000 3-00-1*(Kran) kart. : $ 5", "004A $03-00-1$cKran$fkart. : $$ 5"),
        ("2000 3-00-1* (ab Bd. 2)", "004A $03-00-1$f(ab Bd. 2)"),
        ("3011 !<1>!Alt, Ada$cvon [Tp1]$BHrsg.$4edt", "028C/01 $9<1>$8Alt, Ada$$cvon [Tp1]$BHrsg.$4edt"),
        ("3010 !<1>!Alt, Ada [Tp1] [Hrsg.]", "028C $9<1>$8Alt, Ada [Tp1]$BHrsg."),
        ("3121 Amt <Ulm> / Rat <2a>", "029F/01 $aAmt$cUlm$bRat$x2a"),
        ("4000 Ca$h : / Alt", "021A $aCa$$h$hAlt"),
        ("4000 Eins [[zwei]] drei", "021A $aEins [[zwei]] drei"),
        ("4000 |a|Werke / Alt ** A. Alt", "021A $Sa$aWerke$hAlt$qA. Alt"),
        ("4000 Titre\xa0: un\xa0/\xa0Alt", "021A $aTitre$dun$hAlt"),
        ("4000 #11 12#!<1>!Alt, Ada: Werke : Auswahl", "021A $x11 12$9<1>$8Alt, Ada: Werke : Auswahl"),
        ("4004 {1 : 25000}", "021B $r1 : 25000"),
        ("4030  : Kran", "033A $nKran"),
        ("4160 #12 #!<1>!C++ Kurs*Reihe 2*++Netze ; ...", "036D $x12 $9<1>$8C++ Kurs$nReihe 2$pNetze$l..."),
        ("4160 Kurs ; Bd. 2", "036D $aKurs ; Bd. 2"),
        ("4170 Hefte ; A ; 2", "036E $aHefte$lA ; 2"),
        (
            "4244 $T01$ULatn%%s#Ersetzt durch$nab 2!<1>!--Aa--Amt$BVerf.: X",
            "039E $T01$ULatn$bs$aErsetzt durch$nab 2$9<1>$8--Aa--Amt$$BVerf.: X",
        ),
        ("4245 {1=2 von !<1>! $tX}", "039S $r1=2 von !<1>! $$tX"),
        ("4004 $T01$UCyrl$Lrus%%*Том 4.*Юность", "021B $T01$UCyrl$Lrus$lТом 4.$aЮность"),
        ("4180 $T02$ULatn%%#15#!<1>!Trudy ; 5", "036F $T02$ULatn$x15$9<1>$8Trudy$l5"),
        ("4243 !<1>!--Abvz--: US-$trends", "039D $9<1>$8--Abvz--: US-$$trends"),
        ("4243 !<1>!--Aa--Tag$d1990: Flut$i978-3", "039D $9<1>$8--Aa--Tag$$d1990: Flut$i978-3"),
        ("4245 1=2 von!<1>!--Abvz--: Flut{1=2 von X}", "039S $a1=2 von$9<1>$8--Abvz--: Flut$r1=2 von X"),
        ("4613 Amt", "071P $aAmt"),
        ("4700 |FE|ab*Notiz * 2****Ulm", "047A $SFE$aab$cNotiz * 2$fUlm"),
        ("5050 620;550%32&39*14#3+570", "045E $e620$f550$a32$d39$b14$c3$m570"),
        ("5530 |p|Alt / Werk|12.2/XA-DE", "044F $Sp$aAlt$fWerk$s12.2$eXA-DE"),
    ],
)
def test_a_line_parses_to_its_pica_plus_field(line, plus):
    (record,), findings = parsed(title(line))
    assert ([str(field) for field in record.fields(line[:4])], findings) == ([with_idns(plus)], [])


def test_a_download_header_gives_idn_and_dates():
    header = f"SET: S1 [1] TTL: 1   PPN: {idn(1)}   SEITE1 .\n\nEingabe: 1:02-03-04 Änderung: 5:06-07-08 09:10:11 Status: 9999:99-99-99 "
    (record,), _ = parsed(f"{header}\n\n0500 Aa\n\n4000 Titel\n")
    assert (
        written([record], "pica3")[0]
        == pica3(
            "0100 <1> ¶ 0200 1:02-03-04 ¶ 0210 5:06-07-08 09:10:11.000 ¶ 0230 9999:99-99-99 ¶ 0500 Aa ¶ 4000 Titel"
        )
        + "\n"
    )


def test_items_get_their_number_and_come_back_under_their_library():
    text = title(
        "[ILN: 1 ELN: 0101] Ulm ¶ E002 01-02-20 : z ¶ 7100 A 1 ¶ 7109 !!Keller!! ; K 2 ¶ [ILN: 2] ¶ E001 01-02-20 : x ¶ 8032 1.1990"
    )
    (record,), _ = parsed(text)
    assert [[str(field) for field in item] for item in record.items()] == [
        ["208@/02 $a01-02-20$bz", "209A/02 $aA 1$x00", "209A/02 $fKeller$gK 2$x09"],
        ["208@/01 $a01-02-20$bx", "209B/01 $a1.1990$x32"],
    ]
    assert written(parsed(written([record], "plus")[0])[0], "pica3")[0] == text + "\n"


def test_an_unknown_tag_is_kept_and_reported():
    (record,), findings = parsed(title("4999 Eigenes"))
    assert [(f.rule, f.line, f.tag) for f in findings] == [("unknown-tag", 4, "4999")]
    assert "4999 Eigenes\n" in written([record], "pica3")[0]
    assert rules_of(written([record], "plus")[1]) == ["not-writable"]


def test_text_outside_the_control_characters_is_reported():
    assert rules_of(parsed(title("4024 seit 1990"))[1]) == ["field-syntax"]


def test_a_line_keeps_its_older_syntax_until_it_is_changed():
    (record,), _ = parsed(title("1100 1990-1995"))
    assert "1100 1990-1995\n" in written([record], "pica3")[0]
    record.first("1100")["b"] = "1996"
    assert "1100 1990$b1996\n" in written([record], "pica3")[0]


def test_a_value_that_would_read_back_differently_is_reported():
    (record,), _ = parsed(title("4000 Karte"))
    record.first("4000")["a"] = "Karte 1 : 25000"
    (finding,) = written([record], "pica3")[1]
    assert (finding.rule, finding.tag) == ("not-writable", "4000")
    assert "$aKarte 1 : 25000" in finding.message


def test_each_of_two_equal_malformed_lines_is_reported():
    _, findings = parsed(title("4024 seit 1990 ¶ 4024 seit 1990"))
    assert [(finding.rule, finding.line) for finding in findings] == [("field-syntax", 4), ("field-syntax", 5)]


@pytest.mark.parametrize(
    ("dialect", "line", "plus"),
    [
        ("k10plus", "4020 2. Aufl.$hEins$hZwei", "032@ $a2. Aufl.$hEins$hZwei"),
        ("dnb", "4020 2. Aufl. / Eins / Zwei", "032@ $a2. Aufl.$cEins / Zwei"),
    ],
)
def test_a_second_mark_of_a_subfield_that_cannot_repeat_is_a_sign_only_if_it_is_firm(dialect, line, plus):
    (record,), _ = parsed(title(line), dialect=dialect)
    assert str(record.first("4020")) == plus
