import subprocess
import sys
from pathlib import Path

import pica3marc
from support import ROOT, iso_records, json_lines, pica3, run

SAMPLE = ROOT / "samples/k10plus/union-catalogue.pica3"
SERIALS = """
    0100 <1> ¶ 0500 Abv ¶ 1100 1961$b1994 ¶ 1500 ger ¶ 4000 Der @Bote ¶ 4244 |s|Aufgegangen in!<2>!Küste ¶ 4244 |s|Fortsetzung von$aWatt

    0100 <2> ¶ 0500 Abv ¶ 1100 1980 ¶ 1500 ger ¶ 2000 3-00-099990-1 ¶ 4000 Küste$dein Blatt
"""


def test_the_sample_gives_the_marc_that_lies_beside_it():
    done = run("convert", SAMPLE, "--holdings", "--to", "mrk")
    assert done.stdout == SAMPLE.with_suffix(".mrk").read_bytes()
    assert done.said.startswith("dialect: K10plus\n5 records read, 5 written, 0 rejected\n")
    assert "warning" not in done.said


def test_the_sample_breaks_no_rule():
    assert {finding.level for finding in pica3marc.check(SAMPLE)} == {"info"}


def test_check_gives_its_advice_as_k10plus_types_it():
    found = json_lines(run("check", "--format", "jsonl", stdin=pica3(SERIALS), exits=1).stdout)
    assert [(finding["rule"], finding["message"]) for finding in found] == [
        ("link-not-reciprocal", pica3("add to <2>: 4244 |f|Darin aufgegangen!<1>!").strip()),
        ("designator-direction", 'change |s| to |f|, or the designator to "Fortgesetzt durch"'),
        ("isbn-check-digit", "3-00-099990-1 is wrong: correct it, or move it to 2009 if it is printed so"),
    ]


def test_history_shows_designators_and_titles_that_are_only_text():
    tree = run("history", pica3("<2>").strip(), stdin=pica3(SERIALS)).stdout.decode()
    assert "Aufgegangen in: Küste (1980-" in tree
    assert "Fortsetzung von: Watt (text only)" in tree


def test_explain_takes_the_dialect():
    assert "4244 = 039E" in (shown := run("explain", "4244", "--dialect", "k10plus").stdout.decode())
    assert "|s|Aufgegangen in" in shown
    assert "264 #1 $aHusum$bKran" in run("explain", "--dialect", "k10plus", "4030 Husum$nKran").stdout.decode()


def test_migrate_says_that_there_are_no_departments():
    assert "K10plus has no departments" in run("migrate", "dissolve", SAMPLE, exits=2).said


def test_a_store_keeps_its_dialect_and_knows_its_deletions(folder):
    run("feed", "update", "feed.sqlite", SAMPLE, "-o", "all.mrc")
    changes = "0100 777091038\n0500 Asu\n4000 Siele im Sommer\n\n0100 777091070\n0240 1:01-01-21\n0500 Aau\n4000 Fort\n"
    run("feed", "update", "feed.sqlite", "-", "-o", "delta.mrc", stdin=changes)
    delta = {record["001"].data: record for record in iso_records(Path("delta.mrc").read_bytes())}
    assert delta["777091038"]["003"].data == "DE-627"
    assert delta["777091070"].leader[5] == "d"


def test_a_site_amends_the_dialect_of_the_input(folder):
    Path("site.py").write_text(
        'from pica3marc_mappings import Rule\nRULES = [Rule("4700", "599", subfields={"a": "a"})]'
    )
    text = pica3("002@ $0Aau ¶ 003@ $0<1> ¶ 007G $iGBV$01 ¶ 021A $aFlut ¶ 028A $9<2>Deich, Ada ¶ 047A $aGeprüft")
    marc = run("convert", "--mapping", "site.py", "--to", "mrk", "-q", stdin=text).stdout.decode()
    assert "=599  \\\\$aGeprüft" in marc
    assert "=100  1\\$aDeich, Ada" in marc


def test_a_run_on_dnb_data_does_not_load_k10plus():
    script = "import sys, pica3marc; list(pica3marc.convert(sys.argv[1])); print('pica3marc_mappings.k10plus' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, ROOT / "samples/concordances.pica3"], capture_output=True)
    assert done.stdout.strip() == b"False"
