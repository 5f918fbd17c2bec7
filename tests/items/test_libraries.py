from pathlib import Path

import pytest

import pica3marc
from support import ROOT, converted, parsed, pica3, rules_of, run, title

ITEMS = (ROOT / "samples/items.pp").read_text(encoding="utf-8")


def shelf_marks(text, library):
    records, findings = converted(text, holdings=True, library=library)
    return [[item["g"] for item in record.get_fields("924")] for record in records], rules_of(findings)


@pytest.mark.parametrize("library", ["DE-Si2", "de-si2", 12, "0012", ["Sielort, Kreisarchiv"]])
def test_a_library_is_named_by_any_of_its_codes_and_titles_stay(library):
    assert shelf_marks(ITEMS, library)[0] == [["KA 9"], []]


def test_several_libraries_and_one_that_has_no_item():
    marks, rules = shelf_marks(ITEMS, ["DE-Si1", "12", "DE-Si"])
    assert (marks, rules.count("library-not-found")) == ([["Z 12", "KA 9"], ["Z 13"]], 1)


def test_an_item_of_no_known_library_is_left_out_with_a_warning():
    assert shelf_marks(title("E001 x ¶ 7100 A 1 ¶ [ILN: 1] ¶ E001 x ¶ 7100 B 2"), "DE-101") == (
        [["B 2"]],
        ["item-owner-unknown", "items-left-out"],
    )


def test_the_ledger_tells_why_items_are_missing(folder):
    converted(ITEMS, holdings=True, library="11", ledger="ledger.tsv")
    assert "209A\t7100\ta\town\tinternal\t1\t--library leaves out" in Path("ledger.tsv").read_text(encoding="utf-8")


def test_it_holds_for_pica_output_and_for_one_record():
    plain = run("convert", "--library", "12", "--to", "plain", "-q", stdin=ITEMS).stdout.decode()
    assert (plain.count("101@"), plain.count("KA 9"), plain.count("Z 1")) == (1, 1, 0)
    assert pica3marc.to_marc(parsed(ITEMS)[0][0], holdings=True, library=12)["924"]["g"] == "KA 9"


def test_an_empty_code_is_refused():
    assert "names no library" in run("convert", "--library", "", stdin=ITEMS, exits=2).said


def titles_with(*items):
    """One K10plus title for each item. The call number of an item is its position."""
    start = "002@ $0Aau ¶ 003@ $0<{0}> ¶ 007G $iKXP$0<{0}> ¶ 021A $aFlut ¶ {1}$a{0}$x00"
    return pica3(" ¶¶ ".join(start.format(number, item) for number, item in enumerate(items)))


def kept(text, library, **options):
    records, findings = converted(text, holdings=True, library=library, **options)
    marks = "".join(item["g"] for record in records for item in record.get_fields("924"))
    return marks, [finding.level for finding in findings if finding.rule == "items-left-out"]


BY_NUMBER = titles_with("209A/01 $b999", "209A/01 $b999$j1", "209A/01 $b999$BXy 9", "209A/01 $b888")


@pytest.mark.parametrize(("library", "marks"), [("DE-Xy9", "012"), ("Xy 9", "012"), ("999", "012"), ("999/1", "1")])
def test_a_later_record_ties_a_number_to_an_isil(library, marks):
    assert kept(BY_NUMBER, library)[0] == marks


def test_ties_lead_from_code_to_code():
    text = titles_with("209A/01 $b999", "209A/01 $b999$B9", "101@ $a26$bDE-9$c9 ¶ 209A/01 ", "209A/01 $b26$j1$B8")
    assert kept(text, "DE-9") == ("012", ["info"])


def test_a_code_that_two_libraries_share_is_left_out_with_a_warning():
    text = titles_with(*(f"101@ $a26 ¶ 209A/01 {siglum}" for siglum in ("$B8", "$B9", "")))
    assert kept(text, "DE-9") == ("1", ["warning", "info"])
    assert kept(text, "26") == ("012", [])


def test_an_institution_has_its_branches_and_a_branch_only_itself():
    text = titles_with("209A/01 $B77", "209A/01 $B77/004", "209A/01 $B771")
    assert (kept(text, "DE-77")[0], kept(text, "77/004")[0]) == ("01", "1")


def test_in_one_pass_a_record_ties_only_its_own_items_and_the_rest_is_a_warning():
    assert kept(BY_NUMBER, "DE-Xy9", resolve=False) == ("2", ["info", "warning", "warning"])
    one_record = titles_with("209A/01 $b999$BXy 9$aA$x00 ¶ 209A/02 $b999")
    assert kept(one_record, "DE-Xy9", resolve=False) == ("A0", [])


@pytest.mark.parametrize("options", ["--holdings", "--to plain"])
def test_the_summary_counts_the_items_by_owner(options):
    said = run("convert", "--library", "DE-Xy9", *options.split(), stdin=BY_NUMBER).said
    assert "3 items kept by --library: 1 of 999, 1 of 999/1, 1 of DE-Xy9" in said
    assert "1 item left out by --library: 1 of 888" in said
