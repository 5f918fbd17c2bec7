import csv
from pathlib import Path

import pymarc
import pytest

from pica3marc.dialects.site_mapping import Site
from pica3marc.items import folio, holdings, koha
from pica3marc.items.description import TitleFacts
from pica3marc.items.site_codes import SiteCodes
from pica3marc_mappings.tables.items import Address, Barcode, Item, Owner
from support import ROOT, converted, idn, iso_records, lines_of, numbered_titles, pica3, rules_of, run, title

ITEMS = ROOT / "samples/items.pp"


def rows(path="items.tsv"):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.fixture
def export(folder):
    def export(text, **options):
        _, findings = converted(text, profile="folio", holdings_out="holdings.mrc", items_out="items.tsv", **options)
        return iso_records(Path("holdings.mrc").read_bytes()), rows(), [f for f in findings if f.level != "info"]

    return export


def test_a_holdings_record_and_its_row(export):
    records, table, findings = export(ITEMS.read_text(encoding="utf-8"))
    assert lines_of(records[0])[1:] == [
        "001 7770060117",
        "003 DE-101",
        "004 777006001X",
        "008 2102010u####0###0001buund0210201",
        "852 8# $aDE-Si1$bDE-Si1$cMagazin$hZ 12$xItem number: 7770060117$xAccession number: 2021/42"
        "$xEntered: 2021-02-01$xLoan code: i",
        "866 #0 $80$a1.1990 - 20.2009$z[N=5]",
    ]
    assert "|".join(table[0].values()) == (
        "7770060117|7770060117|777006001X|DE-Si1|DE-Si1|Magazin|Z 12||text|Reading room|Available|2021/42|2021-02-01"
        "|1.1990 - 20.2009||[N=5]|Loan code: i|||||"
    )
    assert [row["holdings_id"] for row in table] == [record["001"].data for record in records]
    assert findings == []


@pytest.mark.parametrize(("type_", "kind"), [("Aa", "x"), ("Ac", "v"), ("Abvz", "y")])
def test_the_leader_tells_the_kind_of_title(type_, kind, export):
    assert export(title("E001 x", type_))[0][0].leader[6] == kind


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ("/v1/b1990/V4/E1993; /v6/b1995-", "$81$a(volume)$i(year) $81.1$a1-4$i1990-1993$wg $81.2$a6-$i1995-"),
        ("/b1990", "$81$a(year) $81.1$a1990"),
        ("/a3/b1990/A2/E1991", "$81$a(year)$b(issue) $81.1$a1990-1991$b3-2"),
    ],
)
def test_holdings_for_machines(runs, expected, export):
    (record,), _, _ = export(title(f"E001 x ¶ 7120 {runs}", "Abvz"))
    assert " ".join(line[7:] for line in lines_of(record, "853 863")) == expected


@pytest.mark.parametrize(
    ("runs", "text"),
    [
        ("/v1/a3/b1990/V20/E2009", "1.1990,3-20.2009"),
        ("/v1/b1990/V20/A5/E2009", "1.1990-20.2009,5"),
        ("/b1990/V20/E2009", "1990-20.2009"),
        ("/v1/b1990/E2009", "1.1990-2009"),
    ],
)
def test_a_run_whose_ends_have_different_levels_is_text(runs, text, export):
    (record,), _, _ = export(title(f"E001 x ¶ 7120 {runs}", "Abvz"))
    assert lines_of(record, "853 863 866") == [f"866 #0 $80$a{text}"]


@pytest.mark.parametrize(("runs", "level"), [("/v1/b1990/V4/E1993", "3"), ("/v1/a2/b1990", "4")])
def test_the_leader_and_863_name_the_same_level(runs, level, export):
    (record,), _, _ = export(title(f"E001 x ¶ 7120 {runs}", "Abvz"))
    assert (record.leader[17], record["863"].indicator1, record.get("866")) == (level, level, None)


def test_an_item_that_tells_nothing_still_loads(export):
    records, table, findings = export(title("E001 x ¶ E002 x"))
    assert [(record["001"].data, record["852"]["b"]) for record in records] == [
        (f"{idn(0)}-{n}", "UNKNOWN") for n in (1, 2)
    ]
    assert [table[0][name] for name in ("material_type", "loan_type", "status")] == [
        "book",
        "Can circulate",
        "Available",
    ]
    assert rules_of(findings) == ["item-owner-unknown"] * 2


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("- Index", "'- Index"),
        ("@A", "'@A"),
        ("a;=B1", "a; =B1"),
        ("a\tb", "a b"),
        ('"Z" 1,-', '"Z" 1,-'),
    ],
)
def test_text_stays_text_in_a_spreadsheet(value, cell, export):
    _, (row,), findings = export(pica3(f"002@ $0Aa ¶ 003@ $0<0> ¶ 021A $aFlut ¶ 101@ $a1 ¶ 209A/01 $a{value}$x00"))
    assert row["call_number"] == cell
    assert ("cell-escaped" in rules_of(findings)) == (cell != value)


def test_no_part_of_an_item_is_lost_in_any_target():
    texts = {name: f"<{name}>" for name, default in Item._field_defaults.items() if default == ""}
    lists = {name: [f"<{name}>"] for name in ("statement_notes", "notes", "staff_notes", "former_numbers")}
    addresses = [Address(f"<url{n}>", f"<note{n}>", f"<staff{n}>") for n in (1, 2)]
    barcodes = [Barcode(f"<barcode{n}>", f"<volume{n}>") for n in (1, 2)]
    item = Item(Owner(name="<owner>"), addresses=addresses, barcodes=barcodes, **texts, **lists)
    book = TitleFacts("Aa", "00000nam a2200000 i 4500", "1", "DE-101", "260101", "")
    codes = SiteCodes(Site())
    targets = (
        holdings.build_embedded_fields([item], []),
        holdings.build_holdings_record(item, "1", "A", book),
        koha.build_item_fields(item, book, "", codes),
        folio.build_rows(item, item.number, "A", book, codes),
    )
    values = ["<owner>", *texts.values(), *(notes[0] for notes in lists.values()), *addresses[0], *addresses[1]]
    values += [text for barcode in barcodes for text in (barcode.number, barcode.volume)]
    assert [[value for value in values if value not in repr(target)] for target in targets] == [[]] * 4


def test_the_files_are_the_same_for_any_number_of_jobs_and_repeats_are_found_across_them(folder):
    item = "\n[ILN: 1]\nE001 x\n7800 {}\n\n"
    text = "".join(numbered_titles(1, n).strip() + item.format(idn(1000 + n % 599)) for n in range(600))
    results = []
    for jobs in (1, 2):
        done = run("convert", "--holdings-out", "h.xml", "--items-out", "items.tsv", "--jobs", jobs, stdin=text)
        results.append((done.stdout, done.said, Path("h.xml").read_bytes(), rows()))
    assert results[0] == results[1]
    assert f"{idn(599)} E001: the item number {idn(1000)} repeats that of an item of {idn(0)}" in done.said
    assert len(pymarc.parse_xml_to_array("h.xml")) == len(rows()) == 600
    assert not iso_records(done.stdout)[0].get_fields("924")


def test_a_rejected_title_leaves_no_item(folder):
    text = title(f"4201 {'x' * 10000} ¶ E001 x")
    run("convert", "--holdings-out", "h.mrc", "--items-out", "items.tsv", stdin=text, exits=1)
    assert (Path("h.mrc").read_bytes(), rows()) == (b"", [])


def test_the_ledger_counts_what_went_into_the_files(export):
    export(ITEMS.read_text(encoding="utf-8"), ledger="ledger.tsv")
    fates = {(row["pica3"], row["code"]): row["fate"] for row in rows("ledger.tsv")}
    assert {fates[key] for key in [("7100", "d"), ("8100", "a"), ("8032", "a"), ("E001", "a")]} == {"mapped"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--holdings-out h.pica3", "holdings records are MARC"),
        ("--items-out items.csv", "tab-separated"),
        ("--items-out -", "standard output is for the titles"),
        ("--items-out i.tsv --to plain", "--items-out is only for MARC"),
        ("--holdings-out out.mrc -o out.mrc", "named for two outputs"),
    ],
)
def test_a_wrong_call_writes_nothing(options, message, folder):
    assert message in run("convert", ITEMS, *options.split(), exits=2).said
    assert list(folder.iterdir()) == []
