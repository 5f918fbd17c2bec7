"""The composed grammars: what they read, and what they say of a malformed field."""

import io

import pytest

import pica3marc
from pica3marc.pica.parsing.field_grammar import FieldGrammar
from pica3marc_mappings.dnb import DNB, expansions
from pica3marc_mappings.dnb.grammars import relation
from pica3marc_mappings.tables.directory import Entry, Sign
from support import converted, parsed, rules_of, run, title, with_idns, written


@pytest.mark.parametrize(
    ("line", "plus"),
    [
        ("4244 F#Ersatz von$nab 2$lAlt$tFlut$dUlm$dAu$f1990", "$bF$aErsatz von$nab 2$lAlt$tFlut$dUlm$dAu$f1990"),
        ("4244 s#! <1> ! -- Abvz--: Flut", "$bs$9<1>$8-- Abvz--: Flut"),
        ("4244 s#Hurra! 1990 - 1995!<1>!", "$bs$aHurra! 1990 - 1995$9<1>"),
        ("4244 s#$tNr. #1 in US-$trends", "$bs$tNr. #1 in US-$$trends"),
        ("4243 !<1>!--Aa--: Der {kleine Bote", "$9<1>$8--Aa--: Der {kleine Bote"),
        ("4243 !<1>!--Aa--: [Trios$nop. 5$f1901]$yurn:nbn:1", "$9<1>$8--Aa--: [Trios$$nop. 5$$f1901]$yurn:nbn:1"),
        ("4243 !<1>!$ede Gruyter", "$9<1>$ede Gruyter"),
        ("4248 Übersetzt als$B2. Aufl.$X1234-5679", "$aÜbersetzt als$B2. Aufl.$X1234-5679"),
        ("4261 Rezension von: Flut : Roman", "$aRezension von$cFlut : Roman"),
        ("4000 !Hola! amigos : Kurs", "$a!Hola! amigos$dKurs"),
        ("4000 #11#|a|!<1>!Alt: Werke / Auswahl", "$x11$Sa$9<1>$8Alt: Werke / Auswahl"),
        ("4000 !<1>! : Zusatz", "$9<1>$dZusatz"),
        ("4180 !<1>!; 5", "$9<1>$l5"),
        ("4180 !<1>!Amt ; Rat [Tb1]: [Hefte ; A] ; 5 ; 6", "$9<1>$8Amt ; Rat [Tb1]: [Hefte ; A]$l5 ; 6"),
        ("4160 !<1>!Das *Sternchen* im C++-Kurs*1*++Eins*2* ; 3", "$9<1>$8Das *Sternchen* im C++-Kurs$n1$pEins$n2$l3"),
        ("4004 *1*: Zusatz = Parallel : mehr / Alt : Neu", "$l1$dZusatz$fParallel$dmehr$hAlt : Neu"),
        ("4004 {Der kleine Bote", "$a{Der kleine Bote"),
        ("4006 Dramen : / Alt", "$aDramen$hAlt"),
    ],
)
def test_a_link_field_is_read_and_written_back(line, plus):
    (record,), findings = parsed(title(line))
    assert (str(record.first(line[:4])).partition(" ")[2], findings) == (with_idns(plus), [])
    (twin,), _ = parsed(written([record], "plus")[0])
    assert parsed(written([twin], "pica3")[0])[0][0].first(line[:4]) == record.first(line[:4])


MALFORMED = [
    ("4245 Zugl. Bd. von!<1>", 29, '"!" after the IDN'),
    ("4244 f#Vorg.!<1> Flut!", 23, '"!" after the IDN'),
    ("4244 f#Vorg.<1>!--Abvz--: Flut", 13, '"!" before the IDN'),
    ("4244 f#!<1>!--Abvz--: Flut!<2>!", 33, "no second IDN"),
    ("4244 s#{Forts. ---> Flut", 25, '"}" at the end of the field'),
    ("4244 s#!<1>!{Flut", 24, '"}" at the end of the field'),
    ("4244 s#{Forts.} Flut", 16, 'the end of the field after "}"'),
    ("4244 x#Fortsetzung von!<1>!", 6, 'f, s or z before "#"'),
    ("4244 fs#Fortsetzung von!<1>!", 6, 'f, s or z before "#"'),
    ("4244 $T01$ULatn%%q#!<1>!", 18, 'f, s or z before "#"'),
    ("4244   f#!<1>", 20, '"!" after the IDN'),
    ("4000 #11#!<1>Werke", 20, '"!" after the IDN'),
    ("4140 !<1> ; 2", 16, '"!" after the IDN'),
    ("4160 #12#!<1>*Abt. 1* ; 2", 20, '"!" after the IDN'),
    ("4120 !<1>!Hefte!<2>! ; 2", 22, "no second IDN"),
    ("4004 *Bd. 1 Dramen", 19, '"*" after the numbering'),
    ("4201 $T01$ULatnOdin", 16, '"%%" after the script prefix'),
]


@pytest.mark.parametrize(("line", "column", "expected"), MALFORMED)
def test_a_malformed_field_is_reported_with_its_column_and_loses_no_text(line, column, expected):
    (record,), (finding,) = parsed(title(line))
    assert (finding.rule, finding.level, finding.tag) == ("field-syntax", "warning", line[:4])
    assert finding.message.startswith(f"column {column}: expected {expected}")
    held = "".join(value for _, value in record.first(line[:4]))
    assert all(word in held for word in ("Flut", "Dramen", "Hefte", with_idns("<1>")) if word in with_idns(line))


def test_convert_check_and_explain_all_name_the_column():
    line, message = with_idns("4244 f#Vorg.!<1>"), 'column 23: expected "!" after the IDN'
    assert message in converted(title(line))[1][0].message
    assert "field-syntax" in rules_of(pica3marc.check(io.StringIO(title(line))))
    assert message in run("explain", line).stdout.decode()


def test_a_grammar_takes_its_control_characters_from_the_directory():
    shipped = DNB.directory.for_pica3("4245")
    signs = [Sign("r", "«…»", "text", follows=sign.follows) if sign.code == "r" else sign for sign in shipped.signs]
    grammar = FieldGrammar(Entry("4245", "039S", "Concordance", *signs, grammar=relation))
    assert grammar.parse("«1=2 von {Flut}»").subfields == (("r", "1=2 von {Flut}"),)
    assert grammar.parse("«1=2").problem.expected == '"»" at the end of the field'


@pytest.mark.parametrize(
    ("expansion", "told"),
    [
        ("--Abvz--: Flut: ein Blatt", {"0500": "Abvz", "4000": "Flut: ein Blatt"}),
        ("--Aa--Amt für Deiche: Flut", {"0500": "Aa", "3100": "Amt für Deiche", "4000": "Flut"}),
        (
            "--Aa--Amt: Nord [Tb1]$BVerfasser: [Flut]",
            {"0500": "Aa", "3100": "Amt: Nord [Tb1]$BVerfasser", "4000": "Flut"},
        ),
        ("Alt, Ada /von: Werke", {"3000": "Alt, Ada /von", "4000": "Werke"}),
        ("Amt <Ulm> / Rat: Berichte", {"3100": "Amt <Ulm> / Rat", "4000": "Berichte"}),
        ("Ebbe, Flut und mehr: ein Blatt", {"4000": "Ebbe, Flut und mehr: ein Blatt"}),
        ("Reihe: Neues Testament", {"4000": "Reihe: Neues Testament"}),
    ],
)
def test_an_expansion_tells_type_creator_and_title(expansion, told):
    (record,), _ = parsed(title(f"4249 !<1>!{expansion}"))
    assert {field.tag: field.subfields[0][1] for field in expansions.title_of(record.first("4249"))} == told
