from pathlib import Path

import pytest

import pica3marc
from support import ROOT, converted, parsed, rules_of, run, title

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
        ["item-owner-unknown"],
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
