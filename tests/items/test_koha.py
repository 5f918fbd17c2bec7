from pathlib import Path

import pytest

import pica3marc
from support import ROOT, assert_maps, converted, lines_of, pica3, rules_of, run, title

ITEMS = ROOT / "samples/items.pp"


def owned_by(isil, lines=""):
    return pica3(f"002@ $0Aa ¶ 003@ $0<0> ¶ 021A $aFlut ¶ 101@ $a11 ¶ {lines}247C/01 $9<1>$T{isil}")


def for_koha(text, **options):
    records, findings = converted(text, profile="koha", holdings=True, **options)
    return [line for record in records for line in lines_of(record, "942 952")], findings


def warnings(findings):
    return [finding for finding in findings if finding.level == "warning"]


def test_an_item_with_all_its_parts():
    lines, _ = for_koha(ITEMS.read_text(encoding="utf-8"))
    assert lines[:2] == [
        "942 ## $cCR$s1",
        "952 ## $aDE-Si1$bDE-Si1$yCR$oZ 12$cMagazin$71$i2021/42$d2021-02-01$h1.1990 - 20.2009$z[N=5]"
        "$xItem number: 7770060117; Loan code: i",
    ]


def test_further_addresses_and_notes_share_the_notes():
    item = (
        "[ILN: 11] Stadt ¶ E001 x ¶ 4801 Geschenk ¶ 7135 =u http://a.example=x intern ¶ 7135 =u http://b.example=z frei"
    )
    assert for_koha(title(item))[0][1] == (
        "952 ## $a11$b11$yBK$uhttp://a.example$zhttp://b.example frei$xGeschenk; intern; Library: Stadt"
    )


@pytest.mark.parametrize(
    ("type_", "code"), [("Aa", "BK"), ("Abvz", "CR$s1"), ("Ka", "MP"), ("Ga", "MU"), ("Ma", "MU"), ("Za", "MX")]
)
def test_the_title_has_an_item_type_even_without_holdings(type_, code):
    assert_maps("E001 x ¶ 7100 A 1", f"852 ¶ 942 ## $c{code} ¶ 952", type_, profile="koha")


def test_equal_items_stay_two():
    assert (
        for_koha(title("[ILN: 1] ¶ E001 x ¶ 7100 A 1 ¶ E002 x ¶ 7100 A 1"))[0].count("952 ## $aDE-101$bDE-101$yBK$oA 1")
        == 2
    )


def test_a_merger_keeps_its_links_on_display():
    assert_maps(
        "4244 f#Vereinigung von$tMöwe",
        "580 ## $aVereinigung von: Möwe. ¶ 780 04 $iVereinigung von$tMöwe",
        profile="koha",
    )


@pytest.mark.parametrize(
    ("isil", "branch", "is_warned_of"),
    [("DE-Si1-204", "$aDE-Si1-204", False), ("DE-Si1-2040", "$aSi1-2040", True), ("DE-MUS-1234567", "$a11$b", True)],
)
def test_a_branch_code_fits_koha(isil, branch, is_warned_of):
    lines, findings = for_koha(owned_by(isil))
    assert lines[1].startswith(f"952 ## {branch}")
    assert rules_of(warnings(findings)) == ["value-too-long"] * is_warned_of
    assert isil in lines[1]


@pytest.mark.parametrize(
    ("line", "limit"), [("209A/01 $a…$x00", 255), ("209A/01 $f…$x09", 80), ("209C/01 $a…", 32), ("209S/01 $u…", 255)]
)
def test_a_value_past_a_limit_is_a_warning(line, limit):
    def rules(length):
        return rules_of(warnings(for_koha(owned_by("DE-1", line.replace("…", "a\u0308" * length) + " ¶ "))[1]))

    assert (rules(limit), rules(limit + 1)) == ([], ["value-too-long"])


def test_a_long_extent_is_a_warning():
    assert rules_of(warnings(for_koha(title(f"4060 {'x' * 256}"))[1])) == ["value-too-long"]


def test_an_item_of_no_known_library_has_no_branch_unless_the_site_gives_one(folder):
    text = title("E001 x ¶ 7100 A 1")
    lines, findings = for_koha(text)
    assert (lines[1], rules_of(warnings(findings))) == ("952 ## $yBK$oA 1", ["item-owner-unknown"])
    Path("site.py").write_text('BRANCHES = {"": "CPL"}')
    lines, findings = for_koha(text, mapping="site.py")
    assert (lines[1], warnings(findings)) == ("952 ## $aCPL$bCPL$yBK$oA 1", [])


def test_the_listed_codes_can_be_pasted(folder):
    def listed(*options):
        done = run("convert", ITEMS, "--profile", "koha", "--holdings", *options)
        return done.stdout, done.said.partition("# These codes")[2].partition("\n")[2].partition("dialect:")[0]

    Path("site.py").write_text('BRANCHES = {"DE-Si1": "CPL"}\n')
    before, tables = listed("--mapping", "site.py")
    assert 'BRANCHES |= {\n    "DE-Si2": "DE-Si2",  # 1×  Sielort, Kreisarchiv\n}' in tables
    with Path("site.py").open("a", encoding="utf-8") as site:
        site.write(tables)
    assert listed("--mapping", "site.py", "--strict") == (before, "")


def test_a_missing_entry_is_a_warning_only_in_a_table_that_is_set(folder):
    Path("site.py").write_text('BRANCHES = {"DE-Si1": "CPL"}')
    _, findings = for_koha(ITEMS.read_text(encoding="utf-8"), mapping="site.py")
    assert [finding.message for finding in warnings(findings)] == [
        'BRANCHES has no entry for "DE-Si2", so it gives "DE-Si2"'
    ]
    assert rules_of(findings).count("code-unlisted") == 5


@pytest.mark.parametrize("table", ["BRANCHES = ['CPL']", "LOCATIONS = {'M': None}", "BRANCHES = {('a', 'b'): 'c'}"])
def test_a_faulty_table_ends_only_a_run_that_needs_it(table, folder):
    Path("site.py").write_text(f"RULES = []\n{table}")
    assert converted(title(""), profile="standard", holdings=True, mapping="site.py")[0]
    with pytest.raises(pica3marc.Error, match=f"site.py: {table.split()[0]} "):
        for_koha(title(""), mapping="site.py")


def test_a_sites_own_942_has_the_last_word(folder):
    Path("site.py").write_text(
        "from pica3marc_mappings import Rule\nRULES = [Rule('0500', '942', subfields={'0': 'c'})]"
    )
    assert for_koha(owned_by("DE-1"), mapping="site.py")[0] == ["942 ## $cAa", "952 ## $aDE-1$bDE-1$yAa"]


def test_a_field_that_the_site_removes_stays_out_of_the_item(folder):
    Path("site.py").write_text("from pica3marc_mappings import Remove\nRULES = [Remove('4801')]")
    assert for_koha(owned_by("DE-1", "237A/01 $avertraulich ¶ "), mapping="site.py")[0][1] == "952 ## $aDE-1$bDE-1$yBK"
