from pathlib import Path

import pytest

import pica3marc
from pica3marc.pipeline.idn_lists import idns_in_file
from pica3marc_mappings.shared.check_digits import with_check_digit
from support import converted, idn, iso_records, numbered_titles, parsed, pica3, rules_of, run, with_idns, written

WITH_ZEROS = with_check_digit("00888001")
WITH_X = next(filter(lambda number: number.endswith("X"), map(idn, range(99))))


def listed(content, encoding="utf-8"):
    Path("list").write_bytes(with_idns(content).encode(encoding))
    return idns_in_file("list")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "content",
    [
        "<1>\n<2>",
        "IDN\r\n<1>\r\n\r\n<2>\r\n<1>\r\n",
        "Nummern für März\r<1> \r\xa0<2>\r",
        'sep=;\nEPN;PPN;Titel\n<7>;"<1>";"Ebbe;\nFlut"\n<8>;<2>;\n;;\n',
        'Titel,Nummer\n"Ebbe, Flut",<1>\nSturm,<2>\n',
        "<1>\tEbbe, Flut\n<2>\tSturm\n",
        '="<1>"\n\'<2>\n',
        "# wanted\n<1>.0\n(DE-101)<2>\n",
        "Bestand 2026\n\nEPN;IDN\n<7>;<1>\n<8>;<2>\n",
        "IDN,Titel\n<1>,Ebbe ; Beilage\n<2>,Flut\n",
        "Ebbe\tFlut,<1>\nSturm,<2>\n",
        "7700101-1;<1>\n7700102-3;<2>\n",
        "<1>, <2>",
        "<1> <2>",
    ],
)
def test_a_list_as_people_save_it(content, encoding, folder):
    found = listed(content, encoding)
    assert (list(found.lines), found.findings) == ([idn(1), idn(2)], [])


@pytest.mark.parametrize("separator", [".", "\xa0"])
def test_a_number_may_have_separators_for_its_thousands(separator, folder):
    found = listed(f"{int(idn(1)):,}\n<2>\n".replace(",", separator))
    assert (list(found.lines), found.findings) == ([idn(1), idn(2)], [])


def test_what_is_certain_is_repaired_and_the_rest_is_reported(folder):
    wrong = WITH_ZEROS[2:-1] + ("1" if WITH_ZEROS[-1] == "0" else "0")
    found = listed(f"8,88E+08\n{WITH_ZEROS[2:]}\n{WITH_X.lower()}\n{wrong}\nsiehe oben\n")
    assert list(found.lines) == [WITH_ZEROS, WITH_X]
    assert [(finding.line, finding.message[:13]) for finding in found.findings] == [
        (1, "a spreadsheet"),
        (4, "this is no ID"),
        (5, "this is no ID"),
    ]


@pytest.mark.parametrize(
    ("content", "message"), [("", "no IDN in it"), ("IDN\n", "no IDN in it"), ("PK\x03\x04", "office file")]
)
def test_a_list_with_no_idn_is_refused(content, message, folder):
    with pytest.raises(pica3marc.Error, match=message):
        listed(content)


@pytest.mark.parametrize(
    "content",
    [
        "7700101-1\n123-x\n",
        "ZDB-ID: 7700101-1\n(DE-600)123-X\n",
        "Titel,Nummer\nEbbe; Flut,7700101-1\nSturm,123-X\n",
        "Barcode;ZDB-ID\n<7>;7700101-1\n<8>;123-X\n",
        "7700101-1, 123-X",
    ],
)
def test_a_list_of_zdb_numbers(content, folder):
    found = listed(content)
    assert (list(found.lines), found.findings) == (["7700101-1", "123-X"], [])


SERIALS = pica3("0100 <1> ¶ 0500 Abvz ¶ 2110 7700101-1 ¶¶ 0100 <2> ¶ 0500 Abvz ¶¶ 0100 <3> ¶ 0500 Abvz")


@pytest.mark.parametrize("notation", ["pica3", "plus", "picaxml"])
@pytest.mark.parametrize("only", ["7700101-1,<3>,7700102-3", "7700101-1 --only <3> --only 7700102-3"])
def test_numbers_on_the_command_line(only, notation, folder):
    text, _ = written(parsed(SERIALS)[0], notation)
    done = run("select", "0100", "--format", "tsv", "--only", *with_idns(only).split(), stdin=text)
    assert done.stdout.decode().split() == ["0100", idn(1), idn(3)]
    assert "7700102-3: this ZDB number is listed" in done.said


def test_a_file_comes_before_the_number_that_is_its_name(folder):
    Path(idn(1)).write_text(idn(2), encoding="utf-8")
    assert [record["001"].data for record in converted(SERIALS, only=idn(1))[0]] == [idn(2)]
    assert "one file" in run("convert", "--only", idn(1), "--only", idn(3), stdin=SERIALS, exits=2).said


LINKED = pica3("0100 <1> ¶ 0500 Abvz ¶ 4000 Ebbe ¶ 4244 s#!<2>! ¶¶ 0100 <2> ¶ 0500 Abvz ¶ 4000 Flut ¶ 4999 fremd")


@pytest.mark.parametrize("options", [{"only": [idn(1)]}, {"limit": 1}])
def test_the_rest_resolves_links_and_gives_no_finding(options):
    (record,), findings = converted(LINKED, **options)
    assert (record["785"]["t"], findings) == ("Flut", [])


@pytest.mark.parametrize("options", ["", "--no-resolve", "--jobs 2", "--limit 2"])
def test_the_command_writes_the_listed_records_and_names_those_not_found(options, folder):
    listed("<599>\n<700>\n<3>\n")
    done = run("convert", "--only", "list", "--strict", *options.split(), stdin=numbered_titles(600), exits=1)
    assert [record["001"].data for record in iso_records(done.stdout)] == [idn(3), idn(599)]
    assert f"list:2: warning: {idn(700)}: this IDN is listed" in done.said


def test_the_limit_counts_what_is_written():
    text = pica3("0100 <900> ¶ 0500 Tp1 ¶ 4000 Alt") + "\n" + numbered_titles(600)
    assert len(iso_records(run("convert", "--limit", 300, stdin=text, exits=1).stdout)) == 300
    records, findings = converted(text, limit=2, resolve=False)
    assert (len(records), rules_of(findings)) == (2, ["authority-record"])


def test_the_list_is_no_output(folder):
    listed("<1>")
    assert "also an input" in run("convert", "--only", "list", "-o", "list", stdin=LINKED, exits=2).said


@pytest.mark.parametrize("limit", [0, -1, "5", True])
def test_a_limit_is_a_positive_number(limit):
    with pytest.raises(pica3marc.Error, match="limit"):
        converted(LINKED, limit=limit)


def test_an_input_that_is_cut_off_is_reported_even_if_that_record_is_not_listed():
    text = "".join(f"002@ \x1f0Aa\x1e003@ \x1f0{idn(n)}\x1e021A \x1faFlut\x1e\n" for n in (1, 2))[:-4]
    assert rules_of(converted(text, only=[idn(1)])[1]) == ["cut-off"]
