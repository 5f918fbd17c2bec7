"""Where a control character is a sign, where it is text, and where the run says that it cannot be either."""

import pytest

from support import assert_maps, parsed, title, with_idns


def read(line, dialect):
    (record,), findings = parsed(title(line), dialect=dialect)
    return str(record.first(line[:4])).partition(" ")[2], findings


@pytest.mark.parametrize(
    ("dialect", "line", "plus"),
    [
        ("dnb", "5050 610+540$Ei$Hie-sg+pa$D2011-03-19", "$e610$m540$Ei$Hie-sg+pa$D2011-03-19"),
        ("dnb", "1500 /1ger$Hab/1c", "$ager$Hab/1c"),
        ("dnb", "3100 Amt / Rat$BVerlag / Druck", "$aAmt$bRat$BVerlag / Druck"),
        ("dnb", "3010 Alt, Ada$BVerfasser [vermutet]", "$aAlt$dAda$BVerfasser [vermutet]"),
        ("dnb", "4030 Ulm$h1990 ; 1995", "$pUlm$h1990 ; 1995"),
        ("dnb", "4070 $e3/Sommer$hA1/b2", "$e3/Sommer$hA1/b2"),
        ("dnb", "4024 $e3/Dez.; 4$j1990", "$e3/Dez.; 4$j1990"),
        ("k10plus", "4071 $b1990$kmit Lücken; Rest verfilmt", "$j1990$gmit Lücken; Rest verfilmt"),
    ],
)
def test_a_control_character_within_a_dollar_subfield_is_text(dialect, line, plus):
    assert read(line, dialect) == (plus, [])


@pytest.mark.parametrize(
    ("dialect", "line", "plus"),
    [
        ("dnb", "4030 Ulm : Kran$h1990 ***123", "$pUlm$nKran$h1990$5123"),
        ("dnb", "4024 $j1990; $j1995-", "$j1990$0$j1995$6"),
        ("dnb", "7120 $j1990$6-Y2", "$j1990$6$s2"),
        ("dnb", "4243 Auch als$nDruck!<1>!", "$aAuch als$nDruck$9<1>"),
        ("dnb", "5530 Ulm$D.a./XA", "$aUlm$tD.a.$eXA"),
        ("dnb", "4244 f#$tFlut$dKiel$eNord$dHusum$eWest", "$bf$tFlut$dKiel$eNord$dHusum$eWest"),
        ("k10plus", "4244 |f|$tFlut$dKiel$eNord$dHusum$eWest", "$bf$tFlut$dKiel$eNord$dHusum$eWest"),
        ("k10plus", "4071 $b1990$kLücken; $b1995", "$j1990$gLücken$0$j1995"),
    ],
)
def test_a_sign_that_belongs_after_a_dollar_subfield_is_read(dialect, line, plus):
    assert read(line, dialect) == (with_idns(plus), [])


@pytest.mark.parametrize(
    ("dialect", "line", "mark", "expected"),
    [
        ("dnb", "4243 Auch als$i9783000000001$i9783000000002", "$i", "no second"),
        ("dnb", "4244 f#$lAst, Anna$lvan Busch$tFlut", "$l", "no second"),
        ("dnb", "4244 f#$lAst$tFlut$lBusch", "$l", "no second"),
        ("dnb", "4244 $T01$ULatn%%f#$tFlut$tEbbe", "$t", "no second"),
        ("dnb", "4244 f#$tFlut$X1234-5679", "$X", "not a control character"),
        ("dnb", "4244 f#!<1>!--Aa--Alt [Tp1]$BHrsg.: Flut$B2. Aufl.", "$B", "not a control character"),
        ("dnb", "4244 f#!<1>!--Aa--: Flut$n1. Aufl.: neu", "$n", "at this place"),
        ("dnb", "4244 f#!<1>!--Aa--: Flut$nab 2", "$n", "at this place"),
        ("dnb", "4244 f#$tFlut$6123", "$6", "not a control character"),
        ("dnb", "4244 f#$tFlut{Ebbe}", "{Ebbe}", "at this place"),
        ("dnb", "4160 !<1>!Werke ; 2*Abt. 1*", "*Abt. 1*", "at this place"),
        ("dnb", "4243 f#Auch als!<1>!", "f#", "at this place"),
        ("dnb", "4244 f#s#Ersatz von!<1>!", "s#", "at this place"),
        ("dnb", "4180 !<1>!Hefte$v5", "$v", "not a control character"),
        ("dnb", "4180 !<1>!Hefte ; 5#15#", "#15#", "at this place"),
        ("dnb", "4180 Hefte!<1>! ; 5", "!<1>!", "at this place"),
        ("dnb", "3010 Alt, Ada!<1>!", "!<1>!", "at this place"),
        ("dnb", "3010 !<1>!Alt, Ada$cvon [Tp1]$bHrsg.", "$b", "not a control character"),
        ("dnb", "4201 Priel$beine Skizze", "$b", "not a control character"),
        ("dnb", "4030 Ulm $nKran", "$n", "not a control character"),
        ("dnb", "5050 610$Ei$Em", "$E", "no second"),
        ("k10plus", "4243 Auch als$tFlut$tEbbe", "$t", "no second"),
        ("k10plus", "4243 Auch als!<1>!Flut / Amt$gUlm ; ID: gnd/1-2$z123", "$z", "not a control character"),
        ("k10plus", "4243 |f|Auch als!<1>!", "|f|", "at this place"),
        ("k10plus", "4180 !<1>!Hefte$v5", "$v", "not a control character"),
        ("k10plus", "4030 Ulm$eKran", "$e", "not a control character"),
    ],
)
def test_a_repeated_unknown_or_misplaced_sign_is_reported_with_its_column(dialect, line, mark, expected):
    _, (finding,) = read(line, dialect)
    column = with_idns(line).rindex(with_idns(mark)) + 1
    assert (finding.rule, finding.level) == ("field-syntax", "warning")
    assert finding.message.startswith(f"column {column}: expected no ")
    assert f'"{with_idns(mark)}"' in finding.message
    assert expected in finding.message


@pytest.mark.parametrize("line", ["4201 Mit A$AP Rocky", "4201 Interview mit A$AP.", "4201 Made in U$A"])
def test_a_word_of_capitals_that_is_cut_at_its_dollar_is_reported(line):
    _, (finding,) = read(line, "k10plus")
    assert finding.rule == "field-syntax"
    assert finding.message.startswith(f'column {line.index("$") + 1}: expected no "$A" within a word')


@pytest.mark.parametrize(
    "line",
    [
        "4201 Sekundarstufe I$ABVB",
        "5051 K$ADE-101",
        "3010 !<1>!Alt, Ada ; ID: gnd/1-X$BU\u0308bers.",
        "4243 Auch als!<1>!Hits / A$CE ; ID: gnd/1-2",
    ],
)
def test_a_sign_after_a_capital_and_a_word_that_stays_whole_give_no_finding(line):
    assert read(line, "k10plus")[1] == []


@pytest.mark.parametrize("dialect", ["dnb", "k10plus"])
@pytest.mark.parametrize(
    "text",
    [
        "US$ 5, US$5.00, $12, A$20, $C20, R$30,00, 5$ oder m$n 9.-",
        "Ke$ha, T$OL und Micro$oft in US-$trends",
        "Über $p$-adische Zahlen, $L^2$ und $f(x)$",
        "https://example.org/a.nsf/$file/b.pdf?$filter=1 und /$FILE/c",
    ],
)
def test_a_dollar_in_a_price_name_formula_or_address_is_no_sign(dialect, text):
    assert read(f"4201 {text}", dialect) == (f"$a{text.replace('$', '$$')}", [])


@pytest.mark.parametrize(
    ("dialect", "line"),
    [
        ("dnb", "4180 !<1>!Amt$gUlm$bRat [Tb1]$BVerfasser: [Trios$nop. 5] ; 2"),
        ("dnb", "4244 f#!<1>!--Aa--Amt$gUlm: Flut"),
        ("dnb", "4244 f#$tFlut für US$ 5, US$5 oder $5 in f#"),
        ("dnb", "4000 Sonate in f#"),
        ("dnb", "5100 !<1>!Priel$gMotiv"),
        ("k10plus", "4180 !<1>!Hefte / Amt$gUlm$l2"),
        ("k10plus", "5301 !<1>!15.87$jKüste$XGeschichte"),
        ("k10plus", "8200 46$1000000001"),
    ],
)
def test_the_signs_of_an_expansion_and_marks_that_are_clearly_text_give_no_finding(dialect, line):
    assert read(line, dialect)[1] == []


@pytest.mark.parametrize("doi", ["doi:10.5555/1", "DOI 10.5555/1"])
def test_a_doi_with_its_label_in_4243_is_no_place(doi):
    assert_maps(f"4243 Auch als$tFlut$d{doi}", f"776 08 $iAuch als$tFlut$o{doi}")


def test_a_place_that_starts_with_a_number_is_no_doi():
    assert_maps("4243 Auch als$tFlut$d10. Bezirk Sielstadt", "776 08 $iAuch als$tFlut$d10. Bezirk Sielstadt")
