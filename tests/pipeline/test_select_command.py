import csv
import io
import unicodedata
from pathlib import Path

import pytest

from support import idn, numbered_titles, pica3, run, title

pytestmark = pytest.mark.usefixtures("folder")

TITLES = pica3("""
    0100 <1> ¶ 0500 Abvz ¶ 2110 7700101-1 ¶ 4000 Ebbe, "Flut" : Blatt ¶ 4030 München ; Husum : Korn

    0100 <2> ¶ 0500 Aa ¶ 4000 Sturm
""")


def rows(data, delimiter=","):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def test_a_header_and_a_row_for_each_record_in_nfc():
    done = run("select", "0100, 4000, 033A$p,021A{a, d}, 2110", "-q", stdin=unicodedata.normalize("NFD", TITLES))
    assert done.stdout.startswith(b"\xef\xbb\xbf")
    assert rows(done.stdout) == [
        ["0100", "4000", "033A.p", "021A.a", "021A.d", "2110"],
        [idn(1), 'Ebbe, "Flut" : Blatt', "München|Husum", 'Ebbe, "Flut"', "Blatt", "7700101-1"],
        [idn(2), "Sturm", "", "Sturm", "", ""],
    ]


@pytest.mark.parametrize("options", ["-o out.tsv", "--format tsv -o out", "--to tsv -o out.csv"])
def test_tsv(options):
    run("select", "0100, 4000.a", "--where", "!2110?", *options.split(), stdin=TITLES)
    assert Path(options.split()[-1]).read_bytes() == f"0100\t4000.a\n{idn(2)}\tSturm\n".encode()


@pytest.mark.parametrize(("table_format", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_a_cell_stays_text_and_the_run_says_so(table_format, delimiter):
    done = run("select", "4201", "--format", table_format, "--strict", stdin=title("4201 =1+1\tx;@A1"))
    assert rows(done.stdout, delimiter)[1] == ["'=1+1\\tx; @A1"]
    assert "cell-escaped" in done.said


def test_the_rows_are_the_same_for_any_number_of_jobs():
    done = run("select", "0100", "--jobs", 2, stdin=numbered_titles(600))
    assert rows(done.stdout)[1:] == [[idn(number)] for number in range(600)]


def test_no_record_gives_the_header_alone():
    assert rows(run("select", "0100", "--where", "4244?", stdin=TITLES).stdout) == [["0100"]]


@pytest.mark.parametrize(
    ("options", "exits"), [("", 0), ("--strict", 1), ("--fail-on unknown-tag", 1), ("--strict --ignore unknown-tag", 0)]
)
def test_findings_decide_the_exit_code(options, exits):
    done = run("select", "4000", *options.split(), stdin=title("4999 fremd"), exits=exits)
    assert "no effect" not in done.said


def test_a_bad_record_is_rejected():
    done = run("select", "4000", "--rejects", "bad", stdin=TITLES + "0500 Aa\n", exits=1)
    assert (len(rows(done.stdout)), "Sturm" in Path("bad").read_text(encoding="utf-8")) == (2, True)


@pytest.mark.parametrize(("paths", "column"), [("0100, 245.a", 7), ("0100 4000", 6), ("0100,", 6), ("in.pica3", 1)])
def test_a_mistake_in_the_paths_is_refused_with_its_column(paths, column):
    done = run("select", paths, stdin=TITLES, exits=2)
    assert (done.stdout, f"PATHS, column {column}:" in done.said) == (b"", True)


def test_what_excel_would_change_is_written_as_it_is_with_advice():
    done = run("select", "0100, 4060", "-o", "out.csv", stdin=title("0100 012345679 ¶ 4060 1-2"))
    assert rows(Path("out.csv").read_bytes())[1] == ["012345679", "1-2"]
    assert "import all columns as text" in done.said
