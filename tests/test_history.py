from xml.etree import ElementTree

import pytest

from support import ROOT, idn, needs, pica3, run

SAMPLE = ROOT / "samples/title-changes.pica3"
TREE = """\
Vorg. ---> Rundschreiben der Sielacht Süderwatt (text only)
└─ Sielnachrichten (1960-1974, 777001020)
   └─ Vereinigt, um ... zu bilden / Vereinigung von: Deich und Siel (1975-2003, 777001039) [merger of 2] [splits in 2]
      ├─ Gesplittet in / Teilweise Fortsetzung von: Küstenschutz heute (2004-, 777001047)
      └─ Gesplittet in: Wattenmeer-Jahrbuch (2004-, 777001055) [one-sided: 777001055 has no link back]
Der Deichbote (1951-1974, 777001012)
└─ Vereinigt, um ... zu bilden / Vereinigung von: Deich und Siel (1975-2003, 777001039) [merger of 2] [splits in 2] [see above]
"""


@pytest.mark.parametrize("start", ["777001012", "777001055"])
def test_the_tree_shows_mergers_splits_and_one_sided_links_from_any_title(start):
    assert run("history", start, SAMPLE).stdout.decode().replace(" [asked for]", "") == TREE


def test_a_circle_and_a_link_to_itself_end():
    text = pica3(
        "0100 <1> ¶ 0500 Abvz ¶ 4000 Ebbe ¶ 4244 s#!<2>! ¶ 4244 s#!<1>! ¶¶ 0100 <2> ¶ 0500 Abvz ¶ 4000 Flut ¶ 4244 s#!<1>!"
    )
    lines = run("history", idn(1), stdin=text).stdout.decode().splitlines()
    assert [line.endswith("[see above]") for line in lines] == [False, True, False, True]


@needs("dot")
def test_catalogue_text_stays_text_in_the_picture():
    name = '"]; <b> &lt; \\N \\'
    text = pica3(f"0100 <1> ¶ 0500 Abvz ¶ 4000 {name} ¶ 4244 s#!<2>!--Abvz--: Flut")
    picture = ElementTree.fromstring(run("history", idn(1), "--format", "svg", stdin=text).stdout)
    assert [node.text for node in picture.iterfind(".//{*}text")] == [name, idn(1), "Flut", f"{idn(2)}, not at hand"]


def test_without_graphviz_dot_works_and_svg_says_what_is_missing(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert run("history", "777001012", SAMPLE, "--format", "dot").stdout.count(b" -> ") == 5
    assert "needs Graphviz" in run("history", "777001012", SAMPLE, "--format", "svg", exits=2).said


def test_an_unknown_idn_is_named():
    assert f"no record has the IDN {idn(1)}" in run("history", idn(1), SAMPLE, exits=2).said
