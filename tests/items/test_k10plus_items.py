import csv
from pathlib import Path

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
    assert lines_of(record, "951 952 984") == ["952 ## $aDE-21$bDE-21$yBK$oA 0$p21$0042$70$d2021-02-01$xLoan code: u"]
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
        "E001 x ¶ 7100 $B21$aA 1$Ds", "952 ## $aDE-21$bDE-21$yBK$oA 1$xLoan code: SWB s", profile="koha", **K10PLUS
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
