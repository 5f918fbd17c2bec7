import io
import textwrap
from xml.etree import ElementTree

import pytest

from check_support import faults_in, with_numbers
from pica3marc import Error
from pica3marc.checks.history.drawing import as_dot, as_svg
from pica3marc.checks.history.graph import history_of
from pica3marc.checks.history.tree import as_tree
from pica3marc.dialects.site_mapping import Site
from pica3marc.links.indexing import build_index
from pica3marc.pica.opening.inputs import Input
from pica3marc.reporting.findings import ignore_finding
from support import ROOT, idn, needs, pica3, posix_only, run

SAMPLE = ROOT / "samples/title-changes.pica3"
TREE = """\
Vorg. ---> Rundschreiben der Sielacht Süderwatt (text only)
→ Sielnachrichten (1960-1974, 777001020)
→ Vereinigt, um ... zu bilden / Vereinigung von: Deich und Siel (1975-2003, 777001039) [asked for] [merger of 2] [splits in 2]
├─ Gesplittet in / Teilweise Fortsetzung von: Küstenschutz heute (2004-, 777001047)
└─ Gesplittet in: Wattenmeer-Jahrbuch (2004-, 777001055) [one-sided: 777001055 has no link back]
Der Deichbote (1951-1974, 777001012)
→ Vereinigt, um ... zu bilden / Vereinigung von: Deich und Siel (1975-2003, 777001039) [see above]
"""
NAMES = ("Ebbe", "Flut", "Watt", "Siel", "Priel")
MERGED = "s#Vereinigt, um zu bilden"


def journals(*titles):
    """Ebbe is <1>, Flut <2>, and so on. Each is given by its 4244s, parted by ` | `; a year may come first."""
    records = []
    for number, links in enumerate(titles, 1):
        lines = [f"1100 {link}" if link.isdigit() else f"4244 {link}" for link in links.split(" | ") if link]
        name = NAMES[number - 1] if len(titles) <= len(NAMES) else "Heft"
        records.append(" ¶ ".join([f"0100 <{number}>", "0500 Abvz", f"4000 {name}", *lines]))
    return pica3(" ¶¶ ".join(records))


def history(text, number=None):
    with build_index(Input([io.StringIO(text)]), (), Site(), ignore_finding) as index:
        return history_of(number or idn(1), index)


def tree(text, number=None, width=None):
    return with_numbers(as_tree(history(text, number), width)).replace(" [asked for]", "")


STORIES = {
    "a chain runs straight down": (
        ("s#Forts.:!<2>!", "f#Vorg.!<1>! | s#!<3>!", "f#!<2>!"),
        """
        Ebbe (<1>)
        → Forts. / Vorg.: Flut (<2>)
        → Watt (<3>)
        """,
    ),
    "only a split indents, and its branches go by year": (
        ("s#!<2>! | s#!<3>!", "1995 | f#!<1>! | s#!<5>!", "1990 | f#!<1>! | s#!<4>!", "f#!<3>!", "f#!<2>!"),
        """
        Ebbe (<1>) [splits in 2]
        ├─ Watt (1990-, <3>)
        │  → Siel (<4>)
        └─ Flut (1995-, <2>)
           → Priel (<5>)
        """,
    ),
    "a chain stays inside its branch": (
        ("s#!<2>! | s#!<5>!", "f#!<1>! | s#!<3>!", "f#!<2>! | s#!<4>!", "f#!<3>!", "f#!<1>!"),
        """
        Ebbe (<1>) [splits in 2]
        ├─ Flut (<2>)
        │  → Watt (<3>)
        │  → Siel (<4>)
        └─ Priel (<5>)
        """,
    ),
    "a link counts from either side": (
        ("", "f#!<1>! | s#!<3>!", ""),
        """
        Ebbe (<1>)
        → Flut (<2>) [one-sided: <1> has no link back]
        → Watt (<3>) [one-sided: <3> has no link back]
        """,
    ),
    "an interim title is no split, and z# answers f# and s#": (
        ("z#1990-92!<2>! | s#!<3>!", "f#Vorg.!<1>! | s#Forts.!<1>!", "f#!<1>!"),
        """
        Ebbe (<1>)
        ↔ 1990-92 / Vorg. / Forts.: Flut (<2>) [in between]
        → Watt (<3>)
        """,
    ),
    "z# with a period leads to the interim title": (
        ("f#!<2>! | s#!<2>!", "z#1990 - 1992!<1>!"),
        """
        Flut (<2>)
        ↔ 1990 - 1992: Ebbe (<1>) [in between]
        """,
    ),
    "a bare z# does not tell which title is in between": (
        ("1943 | z#!<2>!--Abvz--: Flut",),
        """
        Ebbe (1943-, <1>)
        ↔ Flut (<2>, not in your files) [earlier and later]
        """,
    ),
    "nor does a period that starts before the title": (
        ("1943 | z#1900 - 1942 u. ab 1945$tFlut",),
        """
        Ebbe (1943-, <1>)
        ↔ 1900 - 1942 u. ab 1945: Flut (text only) [earlier and later]
        """,
    ),
    "with no code, no designator and one year, the order is unknown": (
        ("Siehe!<2>!", "1990 | Siehe auch!<1>!"),
        """
        Ebbe (<1>)
        ~ Siehe / Siehe auch: Flut (1990-, <2>) [order unknown]
        """,
    ),
    "z# answers z#, and the younger title is the interim one": (
        ("1995 | z#!<2>!", "1990 | z#!<1>!"),
        """
        Flut (1990-, <2>)
        ↔ Ebbe (1995-, <1>) [in between]
        """,
    ),
    "z# answers a single code": (
        ("z#!<2>!", "s#!<1>!"),
        """
        Ebbe (<1>)
        ↔ Flut (<2>) [earlier and later]
        """,
    ),
    "z# can be one-sided": (
        ("1990 | z#!<2>!", "1990"),
        """
        Ebbe (1990-, <1>)
        ↔ Flut (1990-, <2>) [earlier and later] [one-sided: <2> has no link back]
        """,
    ),
    "f# and s# to one title need both in return": (
        ("f#!<2>! | s#!<2>!", "f#!<1>!"),
        """
        Ebbe (<1>)
        ↔ Flut (<2>) [earlier and later] [one-sided: <2> has no link back]
        """,
    ),
    "what follows an interim title stands apart": (
        ("z#!<2>! | s#!<4>!", "z#!<1>! | s#!<3>!", "f#!<2>!", "f#!<1>!"),
        """
        Ebbe (<1>)
        ↔ Flut (<2>) [earlier and later] [see below]
        → Siel (<4>)
        Flut (<2>)
        → Watt (<3>)
        """,
    ),
    "partners in a merger do not split": (
        (f"{MERGED}!<3>! | {MERGED}!<2>!", f"{MERGED}!<1>! | {MERGED}!<3>!", "f#!<1>! | f#!<2>!"),
        """
        Ebbe (<1>) [merges with <2>]
        → Vereinigt, um zu bilden: Watt (<3>) [merger of 2]
        Flut (<2>) [merges with <1>]
        → Vereinigt, um zu bilden: Watt (<3>) [see above]
        """,
    ),
    "a partner can be silent": (
        (f"{MERGED}!<3>! | {MERGED}!<2>!", "", "f#!<1>!"),
        """
        Ebbe (<1>) [merges with <2>] [one-sided: <2> has no link back]
        → Vereinigt, um zu bilden: Watt (<3>)
        Flut (<2>) [merges with <1>]
        """,
    ),
    "with no answer, the last title of a merger is its result": (
        (f"{MERGED}$tTide | {MERGED}$tWoge",),
        """
        Ebbe (<1>) [merges with Tide]
        → Vereinigt, um zu bilden: Woge (text only)
        Tide (text only) [merges with <1>]
        """,
    ),
    "unless it says that it is a partner": (
        (f"{MERGED}$tWoge | {MERGED}!<2>!", f"{MERGED}!<1>!"),
        """
        Ebbe (<1>) [merges with <2>]
        → Vereinigt, um zu bilden: Woge (text only)
        Flut (<2>) [merges with <1>]
        """,
    ),
    "the old sentence names partners and results": (
        ("s#Vereinigt mit:$tTide | s#und:$tGischt | s#zu:$tWoge | s#und:$tWelle",),
        """
        Ebbe (<1>) [splits in 2] [merges with Tide] [merges with Gischt]
        ├─ zu: Woge (text only)
        └─ und: Welle (text only)
        Tide (text only) [merges with <1>]
        Gischt (text only) [merges with <1>]
        """,
    ),
    "outside a merger, 'und' names a further successor": (
        ("f#Vereinigt aus$tTide | s#Geteilt in$tWoge | s#und$tGischt | s#und$tWelle",),
        """
        Tide (text only)
        → Vereinigt aus: Ebbe (<1>) [splits in 3]
        ├─ Geteilt in: Woge (text only)
        ├─ und: Gischt (text only)
        └─ und: Welle (text only)
        """,
    ),
    "titles that each call the other later": (
        ("s#Forts.!<2>!", "s#Dann!<1>!"),
        """
        Ebbe (<1>)
        → Forts.: Flut (<2>) [one-sided: <2> has no link back]
        → Dann: Ebbe (<1>) [see above] [one-sided: <1> has no link back]
        """,
    ),
    "titles that each call the other earlier": (
        ("f#Vorg.!<2>!", "f#Einst!<1>!"),
        """
        Ebbe (<1>)
        → Einst: Flut (<2>) [one-sided: <1> has no link back]
        → Vorg.: Ebbe (<1>) [see above] [one-sided: <2> has no link back]
        """,
    ),
    "with no code, the designator or else the years give the order": (
        ("1995 | Siehe!<2>! | Fortgesetzt durch!<3>!", "1990 | Siehe auch!<1>!", "1980 | F#!<1>!"),
        """
        Flut (1990-, <2>)
        → Siehe auch / Siehe: Ebbe (1995-, <1>)
        → Fortgesetzt durch: Watt (1980-, <3>)
        """,
    ),
    "a script pair is one link, and a lone original-script link counts": (
        ("$T01$ULatn%%f#$tVolna | $T01$UCyrl%%f#$tВолна | $T02$UCyrl%%s#$tПрилив",),
        """
        Volna (text only)
        → Ebbe (<1>)
        → Прилив (text only)
        """,
    ),
    "titles that are not at hand are told as far as the links know them": (
        ("f#$lSielacht$tDie @Tide$f1950 | s#!<8>! | s#!<9>! | s#!<2>!", "f#!<1>! | s#!<8>!--Abvz--: Woge"),
        """
        Sielacht: Die Tide (1950, text only)
        → Ebbe (<1>) [splits in 3]
        ├─ Flut (<2>)
        │  → Woge (<8>, not in your files) [merger of 2]
        ├─ Woge (<8>, not in your files) [see above]
        └─ ? (<9>, not in your files)
        """,
    ),
}


@pytest.mark.parametrize(("titles", "expected"), STORIES.values(), ids=STORIES)
def test_a_history_reads_the_same_from_each_of_its_titles(titles, expected):
    trees = {tree(journals(*titles), idn(number)) for number in range(1, len(titles) + 1)}
    assert trees == {textwrap.dedent(expected).lstrip("\n")}


@pytest.mark.parametrize("titles", [titles for titles, _ in STORIES.values()], ids=STORIES)
def test_history_and_check_agree_on_what_is_one_sided(titles):
    text = journals(*titles)
    findings = [fault for fault in faults_in(text) if fault.finding.rule == "link-not-reciprocal"]
    assert tree(text).count("one-sided") == len(findings)


def test_a_link_to_itself_ends():
    assert tree(journals("s#Forts.!<1>!")) == "Ebbe (<1>)\n→ Forts.: Ebbe (<1>) [see above]\n"


def test_a_title_is_called_by_its_latin_filing_title():
    text = pica3(
        "0100 <1> ¶ 0500 Abvz ¶ 1100 1990$b1995 ¶ 3220 $T01$UCyrl%%Волна / Б ¶ 3220 $T01$ULatn%%Volna / B ¶ 4000 Volna"
    )
    assert tree(text) == "Volna / B (1990-1995, <1>)\n"


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        ("0500 Abvz ¶ 4000 Deichblatt ¶ 4005 Ausgabe Nord", "Deichblatt : Ausgabe Nord"),
        ("0500 Abvz ¶ 3220 Deichblatt / Ausgabe Nord ¶ 4000 Deichblatt ¶ 4005 Ausgabe Nord", "Deichblatt / Ausgabe Nord"),
        ("0500 Abvz ¶ 3220 Deichblatt / 02 ¶ 4000 Deichblatt ¶ 4005 *Reihe 2*Moor", "Deichblatt / 02"),
        ("0500 Abvz ¶ 3220 Deichblatt <Husum> ¶ 4000 Deichblatt ¶ 4005 *A*Moor", "Deichblatt <Husum> : A Moor"),
        ("0500 Av ¶ 4000 !<2>! ¶ 4004 *Bd. 2.*Köge ¶¶ 0100 <2> ¶ 0500 Abvz ¶ 4000 Marsch ¶ 4005 Nord", "Marsch : Nord : Bd. 2. Köge"),
        ("0500 Av ¶ 4000 !<2>!Marschenbuch ¶ 4004 *2*", "Marschenbuch : 2"),
    ],
)  # fmt: skip
def test_a_title_is_named_fully(lines, name):
    assert tree(pica3(f"0100 <1> ¶ {lines}")) == f"{name} (<1>)\n"


def test_a_volume_of_k10plus_is_named_with_its_set():
    volume = "003@ $0<1> ¶ 002@ $0Afu ¶ 007G $iKXP$0<1> ¶ 021A $aKöge ¶ 036D $X2$9<2>$lBand 2"
    text = pica3(f"{volume} ¶¶ 003@ $0<2> ¶ 002@ $0Acu ¶ 007G $iKXP$0<2> ¶ 021A $aMarschenbuch")
    assert with_numbers(run("history", idn(1), stdin=text.encode()).stdout.decode()).startswith(
        "Marschenbuch : Band 2 Köge ("
    )


def test_the_groups_for_earlier_and_later_titles_are_followed():
    groups = "4500 |ft-|Früher u.d.T.: ¶ 4501 Ast, Anna ¶ 4509 Der @Moorführer ¶ 4510 |st-| ¶ 4519 Geestführer"
    others = "4520 |pa-| ¶ 4529 Heath guide ¶ 4530 |ft-|Ohne Titel"
    assert tree(pica3(f"0100 <1> ¶ 0500 Aa ¶ 4000 Heideführer ¶ {groups} ¶ {others}")).splitlines() == [
        "Ast, Anna: Der Moorführer (text only)",
        "→ Früher u.d.T.: Heideführer (<1>)",
        "→ Geestführer (text only)",
    ]


def test_the_link_of_a_monograph_may_be_one_sided():
    assert tree(journals("s#!<2>!", "").replace("Abvz", "Aa")) == "Ebbe (<1>)\n→ Flut (<2>)\n"


EBBE = "0100 <1> ¶ 0500 Abvz ¶ 4000 Ebbe ¶ 4244 s#!<8>!"
FLUT = "0100 <2> ¶ 0500 Abvz ¶ 4000 Flut"
REDIRECTED = "0500 Abvz ¶ 4000 Dublette ¶ 4244 s#$tWoge ¶ 0599 12-03-04 : zu"


@pytest.mark.parametrize(
    "merger",
    [
        "2115 <8>",
        f"4201 Neu ¶¶ 0100 <8> ¶ {REDIRECTED}!<2>!",
        f"4201 Neu ¶¶ 0100 <8> ¶ {REDIRECTED}!<9>! ¶¶ 0100 <9> ¶ {REDIRECTED}!<2>!",
        f"2115 <9> ¶¶ 0100 <8> ¶ {REDIRECTED}!<9>!",
    ],
    ids=["former IDN", "redirect", "two redirects", "redirect to a former IDN"],
)
def test_a_link_to_a_merged_record_leads_to_the_one_that_stayed(merger):
    answered = pica3(f"{EBBE} ¶¶ {FLUT} ¶ 4244 f#!<1>! ¶ {merger}")
    assert {tree(answered, idn(number)) for number in (1, 2, 8)} == {"Ebbe (<1>)\n→ Flut (<2>)\n"}
    assert "link-not-reciprocal" not in [fault.finding.rule for fault in faults_in(answered)]
    one_sided = pica3(f"{EBBE} ¶¶ {FLUT} ¶ {merger}")
    assert tree(one_sided, idn(2)) == "Ebbe (<1>)\n→ Flut (<2>) [one-sided: <2> has no link back]\n"


@pytest.mark.parametrize(
    "lines", ["4700 *Abteilungsangaben maschinell eingespielt", "4201 Eins ¶¶ 0100 <3> ¶ 0500 Aa ¶ 2115 <8>"]
)
def test_a_volume_does_not_stand_for_its_dissolved_department(lines):
    assert tree(pica3(f"{EBBE} ¶¶ {FLUT} ¶ 2115 <8> ¶ {lines}")) == "Ebbe (<1>)\n→ ? (<8>, not in your files)\n"


def test_a_circle_of_redirects_ends():
    text = pica3(f"0100 <1> ¶ {REDIRECTED}!<2>! ¶¶ 0100 <2> ¶ {REDIRECTED}!<1>!")
    assert tree(text) == "Dublette (<1>)\n→ Woge (text only)\n"


def test_a_record_with_no_title_is_shown_by_its_idn():
    assert tree(pica3("0100 <1> ¶ 0500 Abvz ¶ 4244 s#$tWoge")) == "? (<1>)\n→ Woge (text only)\n"


def test_a_download_is_searched_by_the_idns_in_its_headers():
    records = ("4000 Ebbe ¶ 2110 7700101-1", "4000 Flut ¶ 4244 f#!<1>!")
    text = " ¶¶ ".join(
        f"SET: S1 [2] TTL: {n} PPN: <{n}> SEITE1 . ¶¶ 0500 Abvz ¶ {lines}" for n, lines in enumerate(records, 1)
    )
    assert tree(pica3(text), "7700101-1") == "Ebbe (<1>)\n→ Flut (<2>) [one-sided: <1> has no link back]\n"


def test_a_chain_in_the_deepest_branch_is_not_put_off():
    splits = (f"s#!<{number + 1}>! | s#$tBlatt" for number in range(1, 7))
    assert "[see below]" not in tree(journals(*splits, "s#!<8>!", ""))


def test_a_long_chain_never_indents():
    lines = tree(journals(*(f"s#!<{number + 1}>!" for number in range(1, 90)))).splitlines()
    assert [line[:3] for line in lines] == ["Hef", *["→ H"] * 88, "→ ?"]


def test_a_split_after_each_split_starts_again_at_the_margin():
    lines = tree(journals(*(f"s#!<{number + 1}>! | s#$tBlatt" for number in range(1, 61)))).splitlines()
    assert max(len(line) - len(line.lstrip("│├└─ ")) for line in lines) == 18
    assert "Heft (<7>) [splits in 2]" in lines
    assert (sum("Blatt" in line for line in lines), sum("[see below]" in line for line in lines)) == (60, 9)


def test_in_a_narrow_terminal_long_lines_go_on_inside_their_branch():
    text = journals("s#Gesplittet in$tBlätter für Ebbe, Flut und Küstenschutz | s#$tMitteilungen aus dem Watt")
    assert tree(text, width=36).splitlines()[2:] == [
        "├─ Gesplittet in: Blätter für",
        "│      Ebbe, Flut und Küstenschutz",
        "│      (text only)",
        "└─ Mitteilungen aus dem Watt",
        "       (text only)",
    ]


@pytest.mark.parametrize("number", ["7700103-5", "ZDB 7700103-5", "(DE-600)7700103-5"])
def test_a_title_is_found_by_its_zdb_number(number):
    assert as_tree(history(SAMPLE.read_text(encoding="utf-8"), number)) == TREE


@pytest.mark.parametrize(
    ("number", "message"),
    [
        (idn(9), f"no record has the IDN {idn(9)}, and no 4244 links to it"),
        ("7700102-3", "no record has the ZDB number 7700102-3"),
        ("7700111-x", f"several titles have the ZDB number 7700111-X; ask for one of {idn(1)}, {idn(2)}"),
    ],
)
def test_a_number_that_leads_to_no_one_title_is_refused(number, message):
    with pytest.raises(Error) as refusal:
        history(journals("", "").replace("4000 ", "2110 7700111-X\n4000 "), number)
    assert str(refusal.value) == message


def test_a_title_that_is_only_linked_to_has_a_history():
    assert as_tree(history(journals("s#!<2>!--Abvz--: Flut"), idn(2))).endswith("not in your files) [asked for]\n")


def test_the_picture_tells_the_kinds_of_links_and_titles_apart():
    text = journals(f"z#1990!<2>! | {MERGED}!<3>! | {MERGED}$tWoge", "", f"{MERGED}!<1>!")
    assert with_numbers(as_dot(history(text))).splitlines()[4:] == [
        '  t0 [label="Ebbe\\n<1>", fillcolor="#fff3c4"];',
        '  t1 [label="Woge\\ntext only", style="rounded,dashed"];',
        '  t2 [label="Flut\\n<2>"];',
        '  t3 [label="Watt\\n<3>"];',
        '  t0 -> t1 [label="Vereinigt, um zu bilden"];',
        '  t0 -> t2 [label="1990\\n(one-sided)", style=dashed, color="#c62828", fontcolor="#c62828", dir=both];',
        '  t0 -> t3 [label="Vereinigt, um zu bilden\\nVereinigt, um zu bilden", dir=none, constraint=false];',
        "}",
    ]


@needs("dot")
def test_catalogue_text_stays_text_in_the_picture():
    name = '"]; <b> &lt; \\N \\'
    text = pica3(f"0100 <1> ¶ 0500 Abvz ¶ 4000 {name} ¶ 4244 s#!<2>!--Abvz--: Flut")
    picture = ElementTree.fromstring(as_svg(history(text)))
    assert [node.text for node in picture.iterfind(".//{*}text")] == [
        name,
        idn(1),
        "Flut",
        f"{idn(2)}, not in your files",
    ]


@posix_only
def test_a_failure_of_graphviz_is_passed_on(monkeypatch, tmp_path):
    (tmp_path / "dot").write_text("#!/bin/sh\necho no fonts >&2\nexit 1\n")
    (tmp_path / "dot").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(Error, match="Graphviz failed: no fonts"):
        as_svg(history(journals("")))


def test_the_command_prints_the_tree_and_names_an_unknown_idn():
    assert run("history", "777001039", SAMPLE).stdout.decode() == TREE
    assert f"no record has the IDN {idn(1)}" in run("history", idn(1), SAMPLE, exits=2).said


def test_the_command_draws_without_graphviz_and_says_that_svg_needs_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert run("history", "777001012", SAMPLE, "--format", "dot").stdout.count(b" -> ") == 5
    assert "needs Graphviz" in run("history", "777001012", SAMPLE, "--format", "svg", exits=2).said


@pytest.mark.parametrize(
    ("dialect", "redirect", "successor"),
    [
        ("k10plus", "!<2>!", "Flut"),
        ("k10plus", "Umlenkung nach: !<2>!", "Flut"),
        ("k10plus", "#0.7#!<2>!", "Dublette"),
        ("dnb", "!<2>!", "Dublette"),
    ],
)
def test_k10plus_has_its_redirect_in_1698(dialect, redirect, successor):
    ebbe = EBBE.replace("s#", "|s|") if dialect == "k10plus" else EBBE
    text = pica3(f"{ebbe} ¶¶ {FLUT} ¶¶ 0100 <8> ¶ 0500 Abvz ¶ 4000 Dublette ¶ 1698 {redirect}")
    from_ebbe, from_flut = (
        run("history", idn(number), "-", "--dialect", dialect, stdin=text).stdout.decode() for number in (1, 2)
    )
    assert f"→ {successor}" in from_ebbe
    assert ("Ebbe" in from_flut) == (successor == "Flut")


@pytest.mark.parametrize("serial", ["!<2>!", "!<9>!--Obvz--: Flut", "$tFlut"])
def test_an_issue_is_named_by_its_serial_and_its_date(serial):
    text = pica3(f"0100 <1> ¶ 0500 Olfo ¶ 4070 /d31/m12/b2012 ¶ 4241 In:{serial} ¶ 4244 s#!<7>! ¶¶ {FLUT}")
    assert tree(text).startswith("Flut : 31.12.2012 (<1>)")
    assert "Flut : 31.12.2012" in run("check", "--format", "html", stdin=text, exits=None).stdout.decode()
