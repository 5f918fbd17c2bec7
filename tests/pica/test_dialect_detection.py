"""The dialect is detected from the marks of the records, and a run takes only one."""

import io
import json

import pytest

import pica3marc
from support import converted, parsed, pica3, rules_of, written

DNB = "0100 <{}> ¶ 0500 Aa ¶ 1500 /1ger ¶ 4000 Flut : Roman / Ada Deich"
K10PLUS = "0100 <{}> ¶ 0500 Aau ¶ 1500 ger ¶ 4000 Flut$dRoman$hAda Deich"
SILENT = "0100 <{}> ¶ 0500 Aa ¶ 4000 Flut"
GBV = "0100 <{}> ¶ 0500 Aau ¶ 1700 XA-DE ; XD-US ¶ 4000 Flut$dRoman"


def file_of(*records):
    return pica3(" ¶¶ ".join(record.format(number) for number, record in enumerate(records)))


def catalogues(text, **options):
    records, findings = converted(text, **options)
    return [record["003"].data for record in records], rules_of(findings)


@pytest.mark.parametrize(
    ("lines", "isil"),
    [
        ("0500 Aa ¶ 4000 Flut", "DE-101"),
        ("0500 Aau ¶ 4000 Flut", "DE-101"),
        ("0500 Aa ¶ 4000 Für 5$d ¶ 4244 f#Vorg.!<9>!--Ab--: Alt", "DE-101"),
        ("0500 Aa ¶ 4000 Flut$dRoman", "DE-627"),
        ("0500 Aau ¶ 1500 ger ¶ 4000 Flut", "DE-627"),
        ("0500 Aa ¶ 3000 !<9>!Deich, Ada ; ID: gnd/11 ¶ 4000 Flut", "DE-627"),
        ("0500 Ab ¶ 4000 Flut ¶ 4244 |f|Vorg.!<9>!Alt", "DE-627"),
    ],
)
def test_a_record_is_k10plus_only_on_evidence(lines, isil):
    assert catalogues(pica3(f"0100 <1> ¶ {lines}"))[0] == [isil]


@pytest.mark.parametrize("notation", ["plus", "plain", "json"])
@pytest.mark.parametrize(("first_number", "isil"), [("$iGBV$01", "DE-627"), ("$aDNB$01", "DE-101")])
def test_pica_plus_tells_its_dialect_in_every_notation(notation, first_number, isil):
    (record,), _ = parsed(pica3(f"002@ $0Aa ¶ 003@ $0<1> ¶ 007G {first_number} ¶ 021A $aFlut"))
    as_json = json.dumps([[field.tag, "", *(part for pair in field for part in pair)] for field in record])
    assert catalogues(as_json if notation == "json" else written([record], notation)[0])[0] == [isil]


def test_records_with_no_evidence_follow_their_file():
    assert catalogues(file_of(SILENT, K10PLUS, K10PLUS)) == (["DE-627"] * 3, [])


@pytest.mark.parametrize(
    ("most", "stray", "isil", "named"),
    [(DNB, K10PLUS, "DE-101", "K10plus"), (K10PLUS, DNB, "DE-627", "DNB"), (K10PLUS, GBV, "DE-627", "GBV")],
)
def test_a_record_of_another_dialect_is_rejected_by_name(most, stray, isil, named):
    records, (finding,) = converted(file_of(stray, most, most))
    assert [record["003"].data for record in records] == [isil, isil]
    assert (finding.rule, finding.level, finding.line) == ("other-dialect", "error", 1)
    assert named in finding.message


def test_one_stray_record_does_not_take_over_a_file_of_short_ones():
    assert catalogues(file_of(K10PLUS, SILENT, SILENT)) == (["DE-101"] * 2, ["other-dialect"])


def test_a_given_dialect_decides_for_records_that_show_none():
    assert catalogues(file_of(SILENT), dialect="k10plus") == (["DE-627"], [])
    assert catalogues(file_of(K10PLUS), dialect="dnb") == ([], ["other-dialect"])


@pytest.mark.parametrize(
    ("text", "named"), [(file_of(GBV), "GBV"), (pica3("002@ $0Aau ¶ 003@ $0<1> ¶ 007G $2BSZ$01"), "SWB")]
)
def test_data_from_before_k10plus_is_refused_by_name(text, named):
    with pytest.raises(pica3marc.Error, match=f"{named} .from before K10plus"):
        converted(text)


def test_a_run_takes_one_dialect():
    with pytest.raises(pica3marc.Error, match=r"K10plus data.*one dialect"):
        converted(file_of(DNB), context=[io.StringIO(file_of(K10PLUS))])


def test_a_record_in_memory_knows_its_dialect():
    (record,), _ = parsed(file_of(K10PLUS))
    assert pica3marc.to_marc(record)["245"]["b"] == "Roman"
