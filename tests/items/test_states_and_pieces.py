"""What Koha and FOLIO get of an item's barcodes, copies and states."""

import csv
from pathlib import Path

import pytest

import pica3marc
from support import converted, pica3, rules_of, run, title


@pytest.fixture
def export(folder):
    def export(lines, profile, site="", type_="Aau"):
        """Returns the 952s or the rows of the table as dicts, and the names of the warnings."""
        Path("site.py").write_text(f"RULES = []\n{site}", encoding="utf-8")
        options = {"holdings": True} if profile == "koha" else {"items_out": "items.tsv"}
        (record,), findings = converted(
            title(lines, type_), dialect="k10plus", profile=profile, mapping="site.py", **options
        )
        warnings = rules_of(finding for finding in findings if finding.level == "warning")
        if profile == "koha":
            return [dict(field.subfields) for field in record.get_fields("952")], warnings
        with Path("items.tsv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter="\t")), warnings

    return export


def values(items, keys):
    return ["|".join(item.get(key, "") for key in keys.split()) for item in items]


@pytest.mark.parametrize(
    ("lines", "pieces", "warnings"),
    [
        ("7100 $B21 ¶ 8200 11 (Bd. 1)$a22 (Bd. 2)", ["11|Bd. 1|", "22|Bd. 2|"], []),
        ("7100 $B21$e3 ¶ 8200 11", ["11||1", "||2", "||3"], []),
        ("7100 $B21$e1 ¶ 8200 11$a22", ["11||", "22||"], []),
        ("7100 $B21$eviele", ["||"], ["item-pieces-unknown"]),
        ("7100 $B21$e5000", ["||"], ["item-pieces-unknown"]),
        ("7100 $B21 ¶ 8200 11$b55", ["11||", "55||"], ["item-pieces-unknown"]),
        ("7100 $B21 ¶ 8200 11$a22$a22", ["11||", "22||", "22||"], ["item-repeated"]),
    ],
)
def test_each_barcode_and_each_copy_is_an_item(lines, pieces, warnings, export):
    for profile, keys in (("koha", "p h t"), ("folio", "barcode volume copy_number")):
        items, found = export(f"E001 x ¶ {lines}", profile)
        assert (values(items, keys), found) == (pieces, warnings)
    assert (len(set(values(items, "item_id"))), len(set(values(items, "holdings_id")))) == (len(pieces), 1)


@pytest.mark.parametrize(
    ("key", "codes", "in_koha", "in_folio"),
    [
        ("z", "$du", "|||0", "Available||"),
        ("dza", "$du", "||1|0", "Available||true"),
        ("z", "$dz", "1|||", "Missing||"),
        ("z", "$da", "|||-1", "On order||"),
        ("l01", "$De", "|||-1", "On order||"),
        ("z", "$dg", "|||1", "Restricted||"),
        ("z", "$du$ic", "|Bound with other titles||0", "Available|Bound with other titles|"),
    ],
)
def test_a_state_arrives_in_the_targets_own_field(key, codes, in_koha, in_folio, export):
    lines = f"E001 01-02-21 : {key} ¶ 7100 $B21{codes}"
    assert values(export(lines, "koha")[0], "1 3 5 7") == [in_koha]
    assert values(export(lines, "folio")[0], "status bound_with hidden") == [in_folio]


def test_a_site_changes_what_a_code_means_and_what_a_state_gives(export):
    lines = "E001 01-02-21 : d1 ¶ 7100 $B21$dz ¶ E002 01-02-21 : c1 ¶ 7100 $B21$do"
    states = 'ITEM_STATES = {"key d": "", "key c": "hidden", "loan z": "", "loan o": "lost"}\n'
    assert values(export(lines, "koha", states + 'STATE_CODES = {"lost": 4, "hidden": 2}')[0], "1 5") == ["|", "4|2"]
    rows, _ = export(lines, "folio", states + 'STATE_CODES = {"lost": "Long missing"}')
    assert values(rows, "status hidden") == ["Available|", "Long missing|true"]


def test_an_entry_for_the_loan_code_beats_the_default_of_its_state(export):
    assert values(export("E001 x ¶ 7100 $B21$da", "koha", 'LOAN_CODES = {"a": 3}')[0], "7") == ["3"]


@pytest.mark.parametrize(
    "table", ['ITEM_STATES = {"d": "hidden"}', 'ITEM_STATES = {"key d": "weg"}', 'STATE_CODES = {"weg": 1}']
)
def test_a_table_of_states_that_could_never_apply_is_refused(table, export):
    with pytest.raises(pica3marc.Error, match=r"site\.py: "):
        export("E001 x", "koha", table)


@pytest.mark.parametrize(
    ("profile", "site", "key", "default"),
    [
        ("koha", 'LOAN_CODES = {"z": "Reading room"}', "7", ""),
        ("koha", 'STATE_CODES = {"lost": 300}', "1", "1"),
        ("folio", 'STATE_CODES = {"lost": 1}', "status", "Missing"),
        ("folio", 'ITEM_TYPES = {"A": ""}', "material_type", "book"),
    ],
)
def test_a_code_that_the_target_cannot_take_is_a_warning(profile, site, key, default, export):
    items, warnings = export("E001 x ¶ 7100 $B21$dz", profile, site)
    assert (values(items, key), warnings) == ([default], ["code-invalid"])


@pytest.mark.parametrize(("type_", "line"), [("Oau", "4801 Lizenz"), ("Aau", "8001 $c8g")])
def test_an_online_resource_is_no_book_on_a_shelf(type_, line, export):
    lines = f"E001 x ¶ 7100 $B21$du ¶ {line}"
    assert values(export(lines, "koha", 'LOAN_CODES = {"u": 0}', type_)[0], "y 7") == ["CF|1"]
    rows, _ = export(lines, "folio", "", type_)
    assert values(rows, "material_type loan_type status") == ["electronic resource|Reading room|Intellectual item"]


def test_a_library_with_a_name_and_no_code_is_a_warning(folder):
    _, findings = converted(title("E001 x ¶ 4800 !<1>!Stadt ¶ 7100 A 1"), profile="koha", holdings=True)
    assert "item-owner-unknown" in rules_of(findings)


@pytest.mark.parametrize(
    "options",
    ["--profile koha --holdings", "--profile folio --items-out i.tsv", "--profile koha --holdings --items-out i.tsv"],
)
def test_the_list_of_codes_changes_nothing(options, folder):
    kinds = ["Aau ¶ 0501 Text$btxt", "Aau ¶ 0501 Noten$bntm", "Oau", "Aau ¶ 0501 Karte$bcri"]
    items = "E001 01-02-21 : d ¶ 7100 9$j1$fMag$du$ic ¶ E002 x ¶ 7100 $B21$da ¶ E003 x ¶ 7100 $dz ¶ 8001 $c8g"
    text = pica3(" ¶¶ ".join(f"0100 <{n}> ¶ 0500 {kind} ¶ 4000 Flut ¶ {items}" for n, kind in enumerate(kinds)))
    command = ["convert", "--dialect", "k10plus", *options.split()]
    Path("i.tsv").touch()
    first = run(*command, stdin=text)
    table = Path("i.tsv").read_bytes()
    listing = first.said[first.said.index("# These codes") : first.said.rindex("\n}") + 2]
    Path("site.py").write_text(listing, encoding="utf-8")
    second = run(*command, "--mapping", "site.py", stdin=text)
    assert '"Aa score"' in listing
    assert (second.stdout, Path("i.tsv").read_bytes()) == (first.stdout, table)


def k10plus_title(item_fields):
    return pica3(f"002@ $0Aau ¶ 003@ $0<1> ¶ 007G $iKXP$01 ¶ 021A $aFlut ¶ {item_fields}")


def items_in_koha(item_fields):
    (record,), _ = converted(k10plus_title(item_fields), profile="koha", holdings=True)
    return [dict(field.subfields) for field in record.get_fields("952")]


def test_the_list_of_codes_does_not_override_an_entry_for_a_less_exact_code(folder):
    text = k10plus_title("101@ $a20 ¶ 209A/01 $BXy 9$aA$x00 ¶ 209A/02 $aB$x00")
    site = 'BRANCHES = {"Xy 9": "MAIN"}\n'
    command = ["convert", "--profile", "koha", "--holdings", "--mapping", "site.py"]
    Path("site.py").write_text(site, encoding="utf-8")
    first = run(*command, stdin=text)
    listing = first.said[first.said.index("# These codes") : first.said.rindex("\n}") + 2]
    Path("site.py").write_text(site + listing, encoding="utf-8")
    assert ('# "20": "20"' in listing, "DE-Xy9" in listing, b"MAIN" in first.stdout) == (True, False, True)
    assert run(*command, stdin=text).stdout == first.stdout


@pytest.mark.parametrize(
    ("subfields", "pieces"),
    [
        ("$cI$a11$cII$a22", ["11|I", "22|II"]),
        ("$a11$a22$cI$cII", ["11|I", "22|II"]),
        ("$cI$a11$a22", ["11|I", "22|"]),
        ("$a11$cI$cII$a22", ["11|I, II", "22|"]),
        ("$c$a11", ["11|"]),
    ],
)
def test_the_name_of_a_volume_makes_no_item_of_its_own(subfields, pieces):
    assert values(items_in_koha(f"209A/01 $B21$x00 ¶ 209G/01 {subfields}"), "p h") == pieces


def test_the_main_shelf_mark_counts_and_further_loan_codes_are_noted():
    (item,) = items_in_koha("209A/01 $aLS 1$di$x09 ¶ 209A/01 $B21$aA 1$du$Ds$x00")
    assert (item["o"], item["7"]) == ("A 1", "0")
    assert "Further loan code: i; Further loan code: SWB s" in item["x"]
