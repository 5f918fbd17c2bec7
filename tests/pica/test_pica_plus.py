import io
import json

import pytest

import pica3marc
from support import converted, idn, lines_of, parsed, pica3, rules_of, with_idns, written

FIELDS = [
    ("002@", "", "0", "Aa"),
    ("003@", "", "0", idn(0)),
    ("021A", "", "a", "5 $ für <Öl> & Eis"),
    ("028C", "01", "a", "Alt"),
]
HEADS = [f"{tag}/{occurrence}" if occurrence else tag for tag, occurrence, _, _ in FIELDS]


def each(form, escape=str):
    return "".join(
        form.format(head=head, tag=tag, occ=occ, short=occ[1:], code=code, value=escape(value))
        for head, (tag, occ, code, value) in zip(HEADS, FIELDS, strict=True)
    )


def as_xml(value):
    return value.replace("&", "&amp;").replace("<", "&lt;")


NORMALIZED = each("{head} \x1f{code}{value}\x1e")
PLAIN = each("{head} ${code}{value}\n", lambda value: value.replace("$", "$$"))
PICA_XML = (
    '<record xmlns="info:srw/schema/5/picaXML-v1.0">'
    + each('<datafield tag="{tag}" occurrence="{occ}"><subfield code="{code}">{value}</subfield></datafield>', as_xml)
    + "</record>"
)
PPXML = (
    '<p:record xmlns:p="http://www.oclcpica.org/xmlns/ppxml-1.0"><p:global>'
    + each('<p:tag id="{tag}" occ="{short}"><p:subf id="{code}">{value}</p:subf></p:tag>', as_xml)
    + "</p:global></p:record>"
)
JSON = json.dumps([[tag, occurrence or None, code, value] for tag, occurrence, code, value in FIELDS])
TWO_RECORDS = {
    "normalized": f"{NORMALIZED}\n" * 2,
    "normalized with CR LF and headers": f"88800000     \x1e{NORMALIZED}\r\n" * 2,
    "binary": f"{NORMALIZED}\x1d" * 2,
    "plain": f"{PLAIN}\n" * 2,
    "plain with padded lines": f"{PLAIN}\n".replace("\n", "  \n") * 2,
    "download": f"SET: S1 [2] TTL: 1  PPN: {idn(0)}  SEITE1 .\n\n{each('{head} ƒ{code}{value}' + chr(10))}\n" * 2,
    "PICA XML": f"<collection>{PICA_XML * 2}</collection>",
    "PPXML in SRU": f'<?xml version="1.0"?><searchRetrieveResponse><records>{f"<record><recordData>{PPXML}</recordData></record>" * 2}</records></searchRetrieveResponse>',
    "PICA XML in OAI": f"<OAI-PMH><ListRecords>{f'<record><header/><metadata>{PICA_XML}</metadata></record>' * 2}</ListRecords></OAI-PMH>",
    "JSON Lines": f"{JSON}\n{JSON}\n",
    "JSON array": f"[\n{JSON},\n{JSON}\n]",
    "JSON objects": f'{{"_id": "1", "record": {JSON}}}\n' * 2,
}


@pytest.mark.parametrize("chunk", [1 << 18, 100])
@pytest.mark.parametrize("name", TWO_RECORDS)
def test_every_notation_gives_the_same_records(name, chunk, monkeypatch):
    monkeypatch.setattr("pica3marc.pica.opening.files.CHUNK", chunk)
    records, findings = parsed(TWO_RECORDS[name])
    assert (written(records, "plain")[0], findings) == (TWO_RECORDS["plain"], [])


def test_xml_with_a_doctype_is_refused_before_any_entity_is_read():
    text = f'<?xml version="1.0"?>\n<!DOCTYPE r [<!ENTITY e "x">]><collection>{PICA_XML}</collection>'
    with pytest.raises(pica3marc.Error, match=":2: XML with a DOCTYPE"):
        parsed(text)


DUMP = pica3("""
    002@ $0Af
    003@ $0<0>
    021A $x12$9<1>$7Tp1$Vpiz$Agnd$0111$E1801$B1870$aAlt$dAda$YDie @Werke$hvon Ada Alt$pUlm$JKran$RXA-AT$03-00-1$UPp.$gAc
    021B $lBd. 2
    028C $9<2>$7Tp1$Vpif$Agnd$0222$E1900$PNeu$lFamilie$BHrsg.
    029F $9<3>$7Tb1$Vkio$Agnd$03-3$aUlm$bRat
    036F $x15$9<4>$gAdvz$i44-4$7Tb1$Agnd$04-4$aAmt$gAu$DHefte / B$YHefte$3Amt$pAu$JAmt$OBeiheft$l5
    039E $bf$aErsatz von$9<5>$gAbvz$055-5$7Tp1$Agnd$05$DGegenwart$aRot$dUte$YFlut$hUte Rot
    039E $bs$9<6>$gTb1$KAmt$cHof$txx$s6-6$gAbvz$066-6$VEbbe / 1$YEbbe
    041A $9<7>$7Tp1$Agnd$0111$aAlt$dAda$7Tu1$Agnd$07-7$tFlut
""")


def test_the_full_expansions_of_a_dump_reach_marc():
    (record,), findings = converted(DUMP)
    shown = "\n".join(lines_of(record, "020 044 100 245 264 600 700 710 780 785 810")).replace(
        "https://d-nb.info/gnd/", "URI:"
    )
    assert findings == []
    assert f"{shown}\n" == pica3("""
        020 ## $a3001$cPp.$93-00-1
        044 ## $cXA-AT
        100 1# $0(DE-588)111$0URI:111$aAlt, Ada$d1801-1870$4aut$2gnd
        245 10 $a‹Die› Werke$nBd. 2$cvon Ada Alt
        264 31 $aUlm$bKran
        600 17 $0(DE-588)7-7$0URI:7-7$0(DE-101)<7>$aAlt, Ada$tFlut$9rswk-swf$2gnd
        700 3# $0(DE-588)222$0URI:222$0(DE-101)<2>$aNeu$cFamilie$d1900-$eHrsg.$4edt$2gnd
        710 1# $0(DE-588)3-3$0URI:3-3$0(DE-101)<3>$aUlm$bRat$2gnd
        780 02 $iErsatz von$aRot, Ute, ca. Gegenwart$tFlut$w(DE-600)55-5$w(DE-101)<5>
        785 00 $iSpäter u.d.T.:$aAmt <Hof>$tEbbe / 1$w(DE-600)66-6$w(DE-101)<6>
        810 2# $aAmt$gAu$4aut$tHefte / B$n[...]$pBeiheft$v5$w(DE-101)<4>$w(DE-600)44-4$915$7as
    """)


def test_a_dump_comes_out_as_it_went_in():
    plus = written(parsed(DUMP)[0], "plus")[0]
    assert written(parsed(plus)[0], "plain") == (f"{DUMP}\n", [])


def test_a_script_sees_the_own_subfields_of_a_link_apart_from_the_expansion():
    link = parsed(DUMP)[0][0].first("4244")
    assert list(link) == [("b", "f"), ("a", "Ersatz von"), ("9", idn(5))]
    assert ("a", "Rot") in link.expansion


def test_pica3_folds_a_full_expansion_into_text_and_says_so():
    text, findings = written(parsed(DUMP)[0], "pica3")
    assert (
        with_idns("4180 #15#!<4>!Amt$gAu [Tb1]: [Hefte / B] ; 5\n4244 f#Ersatz von!<5>!--Abvz--Rot, Ute [Tp1]: Flut\n")
        in text
    )
    assert rules_of(findings) == ["left-out"]


def test_a_gnd_dump_as_context_supplies_numbers_and_life_dates():
    gnd = pica3(
        "002@ $0Tp1 ¶ 003@ $0<1> ¶ 007K $agnd$0111 ¶ 028A $dAda$cvon$aAlt ¶ 060R $c1.1.1801$4datx ¶ 060R $a1801$b1870$4datl"
    )
    (record,), findings = converted(pica3("0100 <0> ¶ 0500 Aa ¶ 3000 !<1>! ¶ 4000 Flut"), context=io.StringIO(gnd))
    assert findings == []
    assert lines_of(record, "100") == [
        with_idns("100 1# $0(DE-588)111$0https://d-nb.info/gnd/111$0(DE-101)<1>$aAlt, Ada ‹von›$d1801-1870$4aut$2gnd")
    ]
