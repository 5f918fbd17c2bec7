import csv
from pathlib import Path

import pytest

from support import assert_maps, converted, lines_of, pica3, rules_of, title

K10PLUS = {"dialect": "k10plus", "holdings": True}


def with_barcodes(*barcodes):
    item = "0100 <{0}> ¶ 0500 Aau ¶ 4000 Flut ¶ E001 01-02-21 : z ¶ 7100 $B21$aA {0}$du ¶ 8200 {1}"
    return pica3(" ¶¶ ".join(item.format(number, barcode) for number, barcode in enumerate(barcodes)))


def warned(text, **options):
    return [finding for finding in converted(text, **K10PLUS, **options)[1] if finding.level == "warning"]


def test_a_barcode_reaches_every_target(folder):
    text = with_barcodes("21$0042")
    assert converted(text, profile="standard", **K10PLUS)[0][0]["852"]["p"] == "21$0042"
    (record,), _ = converted(text, profile="koha", items_out="items.tsv", **K10PLUS)
    assert lines_of(record, "951 952 984") == [
        "952 ## $aDE-21$bDE-21$yBK$oA 0$p21$0042$70$d2021-02-01$xLoan code: u; Selection key: z"
    ]
    with Path("items.tsv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file, delimiter="\t"))["barcode"] == "21$0042"


def test_a_barcode_that_repeats_in_any_case_is_a_warning():
    (finding,) = warned(with_barcodes("ab1", "ab2", "AB1"), profile="koha")
    assert (finding.rule, finding.line) == ("item-repeated", 18)
    assert warned(with_barcodes("ab1", "AB1"), profile="standard") == []


def test_barcodes_that_koha_cuts_to_the_same_are_repeats():
    findings = warned(with_barcodes("0" * 20 + "1", "0" * 20 + "2"), profile="koha")
    assert rules_of(findings) == ["value-too-long", "value-too-long", "item-repeated"]


def test_the_swbs_loan_codes_are_not_read_as_the_gbvs():
    assert_maps(
        "E001 x ¶ 7100 $B21$aA 1$Ds", "952 ## $aDE-21$bDE-21$yBK$oA 1$71$xLoan code: SWB s", profile="koha", **K10PLUS
    )


def test_item_files_leave_the_native_titles_as_they_are(folder):
    text = with_barcodes("42")
    plain, beside = (
        converted(text, dialect="k10plus", **options)[0][0] for options in ({}, {"items_out": "items.tsv"})
    )
    assert lines_of(plain) == lines_of(beside)


def test_the_standard_profile_reads_the_designator_and_counts_punctuation():
    text = title('4000 Die @"Flut" ¶ 4244 |f|Darin aufgegangen$tMöwe ¶ 4244 |s|Gesplittet in$tRabe', "Abv")
    (record,), _ = converted(text, profile="standard", dialect="k10plus")
    assert [line[:6] for line in lines_of(record, "245 580 780 785")] == ["245 05", "580 ##", "780 05", "785 16"]
    assert record["035"]["a"] == f"(DE-627){record['001'].data}"


def plus(*lines):
    return pica3(" ¶ ".join(["002@ $0Aau ¶ 003@ $0<0> ¶ 021A $aFlut", *lines]))


@pytest.mark.parametrize(
    ("library", "owner", "branch"),
    [
        ("$a901$cPICA$dSüderwatt, Sielbibliothek <Xy 9>", "Süderwatt, Sielbibliothek <Xy 9>", "901"),
        ("$a901$cPICA", None, "901"),
        ("$a901$d0901", None, "901"),
        ("$a901$bDE-Xy9$cXy 9$d0901", "DE-Xy9", "DE-Xy9"),
    ],
)
def test_pica_is_no_library(library, owner, branch):
    text = plus(f"101@ {library} ¶ 209A/01 $aA 1$x00")
    (native,), (standard,), (koha,) = (
        converted(text, profile=name, **K10PLUS)[0] for name in ("native", "standard", "koha")
    )
    assert (standard["852"].get("a"), koha["952"]["a"]) == (owner, branch)
    assert "PICA" not in f"{native}{standard}{koha}"
    assert rules_of(warned(text, profile="standard")) == ([] if owner else ["item-owner-unknown"])


@pytest.mark.parametrize(("profile", "tag"), [("native", "924"), ("standard", "852"), ("koha", "952")])
def test_the_former_hebis_number_arrives(profile, tag):
    text = plus("203H/01 $0777400189 ¶ 209A/01 $B9001$aA 1$x00")
    assert "(DE-603)777400189" in str(converted(text, profile=profile, **K10PLUS)[0][0][tag])
    assert warned(text, profile=profile) == []


def test_the_library_number_is_the_default_branch():
    assert_maps(
        "E001 x ¶ 7100 999$j1$aA 1", "952 ## $a999-1$b999-1$yBK$oA 1$xLibrary: 999/1", profile="koha", **K10PLUS
    )


def test_an_entry_for_an_iln_does_not_catch_a_library_with_that_siglum(folder):
    Path("site.py").write_text('BRANCHES = {21: "NORD", 2001: "SUED"}')
    (record,), _ = converted(plus("101@ $a2001 ¶ 209A/01 $B21$x00"), profile="koha", mapping="site.py", **K10PLUS)
    assert record["952"]["a"] == "SUED"


def test_codes_for_staff_arrive_with_their_labels():
    (record,), _ = converted(plus("206X/01 $0L7 ¶ 209A/01 $B21$x00 ¶ 209O/01 $aebo$x00"), profile="koha", **K10PLUS)
    assert (
        record["952"]["x"] == "Number of the item in another system (7811): L7; Code to select the item by (8600): ebo"
    )
