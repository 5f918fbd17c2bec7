from pathlib import Path

import pytest

from proof_support import sheet, shown_idns, texts
from support import SAMPLES, numbered_titles, pica3, run, title

pytestmark = pytest.mark.usefixtures("folder")

# The notice of a guessed dialect has a row of its own, and takes the first number of the anchors.
AS_DNB = ("--dialect", "dnb")


def test_a_few_records_show_every_type_tag_and_kind_of_finding_and_the_counts_are_of_all():
    rare = "0100 <1> ¶ 0500 Oa ¶ 4000 Netz ¶¶ 0100 <2> ¶ 0500 Aa ¶ 4000 Flut ¶ 4060 3 S. ¶¶ 0100 <3> ¶ 0500 Aa ¶ 4000 Ebbe ¶ x"
    page, said = sheet(numbered_titles(300, 1000) + pica3(rare) + "\n" + numbered_titles(300, 2000))
    assert shown_idns(page) == ["<1>", "<2>", "<3>"]
    assert texts(page, "//ul[@class='figures']/li")[:4] == [
        "603 records read",
        "603 written",
        "0 rejected",
        "1 warning",
    ]
    assert texts(page, "//ul[@class='types']/li") == ["Aa 602", "Oa 1"]
    assert "603 records read, 3 shown" in said


def test_each_link_leads_to_something_on_the_page_and_each_row_to_an_example():
    page, _ = sheet("", *SAMPLES)
    assert {link[1:] for link in page.xpath("//a/@href")} <= set(page.xpath("//@id"))
    assert len(page.xpath("//@id")) == len(set(page.xpath("//@id")))
    for row in page.xpath("//div[@id='ledger']//tbody/tr"):
        (anchor,) = row.xpath("td[1]/a/@href")
        assert row.get("data-tags") in page.get_element_by_id(anchor[1:]).get("data-tags").split()
    assert page.xpath("//@src | //link") == []


def test_a_department_comes_with_a_volume_and_a_link_with_its_target():
    records = [
        "0100 <1> ¶ 0500 Af ¶ 4000 !<2>!",
        "0100 <2> ¶ 0500 Ae ¶ 4000 !<8>!",
        "0100 <3> ¶ 0500 Aa ¶ 4000 Ziel",
        "0100 <4> ¶ 0500 Aa ¶ 4000 Flut ¶ 4249 !<3>!",
        "0100 <5> ¶ 0500 Af ¶ 4000 !<9>! ¶ 4060 3 S.",
        "0100 <6> ¶ 0500 Aa ¶ 4000 Ebbe",
    ]
    page, _ = sheet(pica3(" ¶¶ ".join(records)), *AS_DNB)
    assert shown_idns(page) == ["<1>", "<2>", "<3>", "<4>", "<5>"]
    assert texts(page, "//article[@id='r4']//a[@href='#r3']") == ["<3>", "(DE-101)<3>", "<3>"]
    assert texts(page, "//article[@id='r2']//p[@class='instead']/a") == ["<1>"]


def test_only_and_limit_choose_the_records_and_leave_the_counts_alone():
    Path("list").write_text(pica3("<7> ¶ <3> ¶ <55>"))
    page, said = sheet(numbered_titles(10), "--only", "list")
    assert (shown_idns(page), texts(page, "//ul[@class='figures']/li")[0]) == (["<3>", "<7>"], "10 records read")
    assert "[idn-not-found]" in said
    assert "<55>: this IDN is listed" in texts(page, "//details/p")[0]
    assert shown_idns(sheet(numbered_titles(10), "--limit", 2)[0]) == ["<0>", "<1>"]


def test_what_is_not_mapped_is_marked_with_its_reason():
    page, _ = sheet(pica3("003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aFlut$QEbbe$R ¶ 047A $cnachsehen ¶ 099Z $ax"))
    assert texts(page, "//bdi[@class='unmapped']") == ["Ebbe", "x"]
    assert texts(page, "//div[@data-line]//p[not(contains(@class, 'finding'))]") == [
        "unmapped $Q Ebbe, $R (empty): the field directory has no such subfield",
        "internal remarks between cataloguers",
        "unmapped the field directory has no such tag",
    ]


def test_items_that_are_left_out_are_counted_and_folded_away():
    page, _ = sheet(title("E001 01-02-20 : x ¶ 7100 Mag 1 ¶ E002 01-02-20 : x ¶ 7100 Mag 2"), *AS_DNB)
    assert texts(page, "//summary") == ["internal 2 items: items are exported only with --holdings"]
    assert "2 items left out" in texts(page, "//ul[@class='figures']/li")


def test_a_rejected_record_is_shown_original_bytes_and_the_format_decides_what_is_too_long():
    text = title(f"4201 {'x' * 10_000}") + "\n" + title("0100 <1> ¶ 0500 Aa ¶ 0500 Ab")
    page, _ = sheet(text, exits=1)
    assert texts(page, "//p[contains(@class, 'instead')]") == ["Rejected: no MARC is written."] * 2
    assert texts(page, "//article[2]//div[@class='raw']")[-2:] == ["0500 Aa", "0500 Ab"]
    assert "1 rejected" in sheet(text, "--to", "marcxml", exits=1)[1]


def test_what_only_the_whole_run_can_tell_stands_at_its_record():
    text = numbered_titles(300) + numbered_titles(1, 7)
    page, _ = sheet(text, "--jobs", 2, *AS_DNB)
    assert page.xpath("//a[text()='duplicate-idn']/@href") == ["#r301"]
    assert "has the same IDN" in texts(page, "//article[@id='r301']/p")[0]


def test_a_record_that_latest_leaves_out_is_counted():
    page, _ = sheet(numbered_titles(2) + numbered_titles(1), "--latest")
    assert texts(page, "//ul[@class='figures']/li")[:3] == [
        "3 records read",
        "2 written",
        "1 superseded by a newer one",
    ]


def test_a_k10plus_record_is_shown_in_its_own_pica3():
    page, _ = sheet(pica3("003@ $0<0> ¶ 002@ $0Aau ¶ 021A $aFlut$dRoman"), "--dialect", "k10plus")
    (line,) = page.xpath("//div[@data-line][span='4000']")
    assert texts(line, "div/code") == ["Flut$dRoman"]
    assert texts(page, f"//code/span[@data-from='{line.get('data-line')}']") == ["$aFlut", "$bRoman"]


def test_the_page_is_the_same_for_any_number_of_jobs_and_the_other_outputs_are_those_of_convert():
    text = numbered_titles(260) + "\n".join(sample.read_text(encoding="utf-8") for sample in SAMPLES)
    text += "\n" + title("0100 <999> ¶ 9999 x ¶ E001 01-02-20 : x ¶ 7100 Mag 1")
    names = ("--ledger", "l.tsv", "--report", "r.jsonl", "--items-out", "i.tsv", "--holdings-out", "h.mrc")
    results = []
    for command in (("proof", "--jobs", 1), ("proof", "--jobs", 2), ("convert",)):
        done = run(*command, "--profile", "folio", *names, stdin=text)
        results.append([done.stdout, *(Path(name).read_bytes() for name in names[1::2])])
    assert results[0] == results[1]
    assert results[0][1:] == results[2][1:]


def test_text_is_shown_whole_and_as_convert_writes_it():
    value, long = "کتاب\u200cها 1914\u20131918\xa0x", "Flut und Ebbe. " * 200 + "Ende"
    page, _ = sheet(title(f"4000 {value} ¶ 4201 {long}"))
    for tag, text in (("4000", value), ("245", value), ("4201", long), ("500", long)):
        assert page.xpath(f"//article//div[starts-with(@data-tags, '{tag}')]//bdi[not(@class)]/text()") == [text]


def test_values_are_found_in_their_line_in_any_order_and_only_an_expansion_is_grey():
    page, _ = sheet(pica3("003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aFlut ¶ 028C $dA$aAdam$QAd ¶ 045F/03 $f09"))
    (name,) = page.xpath("//div[@data-line][span='3010']/div/code")
    assert [(node.get("class"), node.text) for node in name] == [
        (None, "Adam"),
        ("sign", ", "),
        (None, "A"),
        ("sign", "$Q"),
        ("unmapped", "Ad"),
    ]
    assert texts(page, "//div[@data-line][span='5403']//span[@class='sign']") == ["-T1--"]


def test_of_records_with_one_idn_a_link_leads_to_the_one_that_lent_its_data():
    versions = (
        f"0100 <1> ¶ 0210 1234:01-01-{year} ¶ 0500 Aa ¶ 4000 {name}" for year, name in ((10, "Alt"), (20, "Neu"))
    )
    text = title(" ¶¶ ".join(["4249 !<1>!", *versions]))
    page, _ = sheet(text, "--limit", 3, *AS_DNB)
    assert "$tNeu" in texts(page, "//div[@data-tags='787']")[0]
    assert set(page.xpath("//article[@id='r1']//a/@href")) == {"#r3"}
    assert sheet(text, "--limit", 2)[0].xpath("//article//a") == []


def test_a_department_names_only_volumes_that_are_written_and_those_on_the_page_first():
    volumes = ["0500 Af", "0100 <2> ¶ 0500 Af ¶ 0500 Af", *(f"0100 <{n}> ¶ 0500 Af" for n in range(40, 10, -1))]
    text = " ¶¶ ".join(["0100 <1> ¶ 0500 Ae ¶ 4000 !<9>!", *(f"{volume} ¶ 4000 !<1>!" for volume in volumes)])
    page, _ = sheet(pica3(text), "--limit", 4, exits=1)
    named = ", ".join(f"<{n}>" for n in (40, *range(11, 30)))
    assert texts(page, "//p[@class='instead']")[0].endswith(f"its volumes, such as {named}.")


def test_what_is_no_record_is_listed_in_its_row_and_not_shown_or_counted_as_one():
    page, said = sheet(numbered_titles(1) + "Gruss aus Husum\n\n" + numbered_titles(1), "--latest", *AS_DNB)
    assert (shown_idns(page), "2 records read, 1 shown" in said) == (["<0>"], True)
    assert texts(page, "//details/p") == [
        "<stdin>:5: this is no record and is left out: Gruss aus Husum",
        "<stdin>:1: <0>: left out, and replaced by the record at <stdin>:7",
    ]


def test_a_guessed_dialect_is_listed_in_its_row_and_changes_neither_the_records_nor_their_links():
    page, said = sheet(title("4249 !<1>! ¶¶ 0100 <1> ¶ 0500 Aa ¶ 4000 Ziel"), "--limit", 2)
    assert "DNB/ZDB is assumed" in texts(page, "//details/p")[0]
    assert (shown_idns(page), "2 records read, 2 shown" in said) == (["<0>", "<1>"], True)
    linking, target = page.xpath("//article")
    assert set(linking.xpath(".//a/@href")) == {f"#{target.get('id')}"}


def test_a_rejected_fragment_is_one_of_the_first_records_and_is_not_called_pica3():
    text = pica3("003@ $0<0>|002@ $0Aa|021A $aFlut| ¶ 034D $a3 S.|").replace("$", "\x1f").replace("|", "\x1e")
    page, _ = sheet(text, "--limit", 2, exits=1)
    assert texts(page, "//section[@class='pica']/h4") == ["PICA3", "Text as in the input"]


def test_a_rule_that_warns_of_one_record_and_rejects_another_has_an_example_of_each():
    Path("a.pica3").write_bytes(title("4000 Mühle").encode("cp1252"))
    Path("b.pica3").write_bytes(title("0100 <1> ¶ 4000 Mühle ¶ 4201 Flut").encode().replace(b"Flut", b"Fl\xfct"))
    page, _ = sheet("", "a.pica3", "b.pica3", exits=1)
    rows = page.xpath("//tr[td/a='encoding']")
    assert len(rows) == 2
    for row in rows:
        example = page.get_element_by_id(row.xpath(".//a/@href")[0][1:])
        assert texts(example, "p/b")[:1] == texts(row, "td[2]")


def test_a_finding_above_its_record_names_its_line():
    page, _ = sheet(title("4201 Flut ¶ und Ebbe"))
    assert texts(page, "//article/p")[0].startswith("warning line 5: this line")


@pytest.mark.parametrize("notes", [(700, 1), (1, 700), (1, 1)])
def test_the_page_says_if_a_record_or_its_department_is_too_long_to_trace(notes):
    own, of_department = (" ¶ ".join(f"4201 Note {n}" for n in range(count)) for count in notes)
    text = title(f"4000 !<1>! ¶ {own} ¶¶ 0100 <1> ¶ 0500 Ae ¶ 4000 !<2>! ¶ {of_department}", "Af")
    page, _ = sheet(text, "--limit", 1, "--to", "marcxml", *AS_DNB)
    assert ("more than 600 lines" in page.get_element_by_id("r1").text_content()) == (700 in notes)


def test_the_page_names_each_option_that_changes_the_result():
    options = "--no-resolve", "--latest", "--isil", "DE-9999", "--unicode", "nfc", "--to", "marcxml"
    assert texts(sheet(numbered_titles(1), *options)[0], "//p[@class='run']/bdi")[2:-2] == [
        "links filled from their expansions alone",
        "only the newest record of each IDN",
        "ISIL DE-9999",
        "Unicode NFC",
        "format marcxml",
    ]


def test_it_says_of_items_what_convert_says():
    text = title("E001 01-02-20 : x ¶ 7100 Mag 1")
    assert "ITEM_TYPES = {" in sheet(text, "--profile", "koha", "--holdings")[1]
    assert "FOLIO takes no items from the titles" in sheet(text, "--profile", "folio", "--holdings")[1]


def test_a_volume_has_the_title_of_its_set_by_way_of_its_department():
    text = title("4000 !<1>! ¶ 4004 *1*Eins ¶¶ 0100 <1> ¶ 0500 Ae ¶ 4000 !<2>! ¶¶ 0100 <2> ¶ 0500 Ac ¶ 4000 Flut", "Af")
    assert texts(sheet(text, "--limit", 1)[0], "//h3") == ["Flut : 1 Eins"]


def test_an_empty_export_gives_an_empty_sheet():
    assert shown_idns(sheet("")[0]) == []


@pytest.mark.parametrize(
    ("options", "cause"), [(("-o", "x.pdf"), "must end in .html"), (("--to", "plain"), "MARC format")]
)
def test_a_wrong_call_is_refused(options, cause):
    assert cause in run("proof", *options, stdin=title("4060 3 S."), exits=2).said
