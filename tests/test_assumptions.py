"""What MARC states although the record does not: the finding, the summary, the proof sheet and `--no-defaults`."""

import re

import pytest

import pica3marc
from pica3marc.reporting.assumptions import assumption_in
from pica3marc_mappings.shared import assumptions as table
from proof_support import sheet, texts
from support import ROOT, converted_with_assumptions, idn, json_lines, lines_of, pica3, run, title

K10PLUS = {"dialect": "k10plus"}
K10PLUS_STANDARD = {"dialect": "k10plus", "profile": "standard"}
COMPLETE = "0200 1140:01-02-20 ¶ 0501 Text$btxt ¶ 0502 ohne Hilfsmittel$bn ¶ 0503 Band$bnc ¶ 1500 /1eng ¶ 1700 /1XA-GB"

# The assumption, the lines and the type of a record, the options, and a part of its MARC with and without defaults.
CASES = [
    (table.LANGUAGE, "1100 1990", "Aa", {}, "|ger##\n", "|und##\n"),
    (table.LANGUAGE, "1100 1990", "Aa", {"profile": "koha"}, "041 ## $ager", None),
    (table.COUNTRY, "1100 1990", "Aa", {}, "1990####gw#", "1990####xx#"),
    (table.COUNTRY, "1100 1990", "Aa", {"profile": "standard"}, "044 ## $cDE", None),
    (table.CREATION_DATE, "1100 1990", "Aa", {}, "008 260101", "008 260101"),
    (table.CREATION_DATE, "1100 1990", "Aau", K10PLUS, "008 260101", "008 260101"),
    (table.CONTENT_TYPE, "1100 1990", "Aa", {}, "336 ", None),
    (table.MEDIA_TYPE, "1100 1990", "Aa", {}, "337 ", None),
    (table.CARRIER_TYPE, "1100 1990", "Aa", {}, "338 ", None),
    (table.RECORD_TYPE, "1100 1990", "", {}, "nam#", "nam#"),
    (table.TEXT, "1100 1990", "Oau", K10PLUS, "nam#", "nam#"),
    (table.TITLE, "4000 $dZusatz", "Aau", K10PLUS, "[Kein Haupt", "[Kein Haupt"),
    (table.STILL_PUBLISHED, "1500 /1ger", "Abvz", {}, "cuuuu9999", "260101uuuuuuuuu"),
    (table.STILL_PUBLISHED, "1500 ger", "Abv", K10PLUS_STANDARD, "cuuuu9999", "260101uuuuuuuuu"),
    (table.STILL_UPDATED, "0600 lo ¶ 1100 1990", "Aa", {"profile": "standard"}, "c19909999", "u1990uuuu"),
    (table.MICROFILM, "1700 /1XA-DE", "Ea", {}, "gw#|||||a|", "gw#|||||||"),
    (table.MICROFILM, "1700 XA-DE", "Eau", K10PLUS, "gw#|||||a#", "gw#||||||#"),
    (table.CATALOGUING_RULES, "1100 1990", "Aau", K10PLUS, "$erakwb", None),
    (table.ROLE, "3000 Mast, Eva", "Aa", {}, "$4aut", None),
    (table.ROLE, "3000 Mast, Eva", "Aau", K10PLUS, "$4aut", None),
    (table.ROLE, "4180 !<1>!--Ad--Mast, Eva [Tp1]: Werke ; 3", "Aa", {}, "$4aut", None),
    (table.SORT_KEY, "4180 !<1>!--Ad--: Reihe ; 3", "Aa", {}, "$913", None),
    (table.SORT_KEY, "4000 !<1>!--Ac--: Werke ¶ 4004 *3*", "Af", {}, "$q13", None),
    (table.TYPE_OF_PARENT, "4180 !<1>!Reihe ; 3", "Aa", {}, "$7as", None),
    (table.TYPE_OF_PARENT, "4180 !<1>!Reihe$l3", "Aau", K10PLUS, "$7am", None),
    (table.FILE_FORMAT, "4715 =u https://example.org/1=c 04=d DNB", "Aa", {}, "application/pdf", None),
    (table.KIND_OF_LINKED_SUBJECT, "5100 !<1>!Husum", "Aa", {}, "650 #7 $0", "688 #7 $aHusum$0"),
    (table.KIND_OF_LINKED_SUBJECT, "5100 !<1>!Husum", "Aa", {}, "$Ds", None),
    (table.KIND_OF_LINKED_SUBJECT, "5550 !<1>!Husum ; ID: gnd/4-1", "Aau", K10PLUS_STANDARD, "650 ", "688 #7 $aHusum"),
    (table.KIND_OF_TYPED_SUBJECT, "5550 [IBP]Husum", "Aa", {}, "650 #7 $aHusum", "688 #7 $aHusum$2gnd"),
    (table.KIND_OF_TYPED_SUBJECT, "5520 Husum$aHafen", "Aau", K10PLUS, "650 #4", "688 ## $aHusum -- Hafen"),
    (table.KIND_OF_NAME, "4180 !<1>!--Ad--Mast, Eva: Werke ; 3", "Aa", {}, "800 1#", "800 1#"),
    (table.KIND_OF_NAME, "4000 !<1>!--Ac--Mast, Eva: Werke", "Af", {}, "100 1#", "100 1#"),
    (table.KIND_OF_NAME, "3211 !<1>!Mast, Eva$aFlut ; ID: gnd/1", "Aau", K10PLUS, "700 12", "700 12"),
    (table.KIND_OF_NAME, "4043 !<1>!Kran ; ID: gnd/1", "Aau", K10PLUS, "710 2#", "710 2#"),
    (table.UNDIVIDED_HEADING, "3100 !<1>!Brackum Amt ; ID: gnd/1-1", "Aau", K10PLUS, "$aBrackum Amt", "$aBrackum Amt"),
    (table.UNDIVIDED_CAPTION, "5301 !<1>!56.30 Deiche Siele", "Aau", K10PLUS, "$jDeiche Siele", "$jDeiche Siele"),
    (table.CENTURY, "4208 24.05.31", "Aa", {}, "263 ## $a202405", "263 ## $a--2405"),
    (table.CENTURY, "1100 0000 ¶ 4208 24.05.31", "Aa", {"profile": "standard"}, "$a202405", "termin: 24.05.31"),
    (table.GAP_IN_NUMBERING, "4024 $b1950$E1952$b1953", "Abv", K10PLUS, "363 00 $i1953", "363 00 $i1953"),
]


def marc_and_assumptions(text, **options):
    records, findings = converted_with_assumptions(text, **options)
    return "\n".join(lines_of(records[0])) + "\n", set(filter(None, map(assumption_in, findings)))


@pytest.mark.parametrize(("assumption", "lines", "type_", "options", "by_default", "without_defaults"), CASES)
def test_an_assumption_is_reported_or_not_made(assumption, lines, type_, options, by_default, without_defaults):
    marc, assumed = marc_and_assumptions(title(lines, type_), **options)
    assert by_default in marc
    assert assumption in assumed
    marc, assumed = marc_and_assumptions(title(lines, type_), no_defaults=True, **options)
    assert without_defaults in marc if without_defaults else by_default not in marc
    assert (assumption in assumed) == (by_default == without_defaults)
    assert not any(kind.without_defaults for kind in assumed)


@pytest.mark.parametrize(
    "lines",
    [
        "3000 Mast, Eva$BVerfasser$4aut ¶ 3010 Kran, Jo",
        "5100 !<1>!Deich [Ts1] ¶ 5101 :g Husum ¶ 5102 !<2>!Mast, Eva [Tp1]$tFlut [Tu1]",
        "4180 #13#!<1>!--Ad--: Reihe ; 3",
        "4180 #13#!<1>!Mast, Eva: Werke ; 3 ¶¶ 0100 <1> ¶ 0500 Ad ¶ 3000 Mast, Eva$4aut ¶ 4000 Werke",
    ],
)
def test_what_the_record_states_is_not_assumed(lines):
    text = title(f"{COMPLETE} ¶ {lines}")
    marc, assumed = marc_and_assumptions(text, limit=1)
    assert not assumed
    assert marc_and_assumptions(text, no_defaults=True, limit=1) == (marc, set())


def test_a_sort_key_that_the_profile_leaves_out_is_not_reported():
    _, assumed = marc_and_assumptions(title(f"{COMPLETE} ¶ 4180 !<1>!--Ad--: Reihe ; 3"), profile="standard")
    assert not assumed


@pytest.mark.parametrize(
    ("department_key", "volume_key", "is_assumed"), [("#12#", "#11#", False), ("", "#11#", True), ("#12#", "", True)]
)
def test_a_sort_key_that_is_computed_for_a_department_is_assumed(department_key, volume_key, is_assumed):
    text = pica3(
        f"""
        0100 <3> ¶ 0500 Af ¶ 4000 {volume_key}!<2>! ¶ 4004 *Bd. 1* ¶¶ 0100 <1> ¶ 0500 Ac ¶ 4000 Werke
        ¶¶ 0100 <2> ¶ 0500 Ae ¶ 4000 {department_key}!<1>! ¶ 4006 *Abt. 2*
    """.replace("\n", " ")
    )
    marc, assumed = marc_and_assumptions(text)
    assert "$q12 11" in marc
    assert (table.SORT_KEY in assumed) == is_assumed
    marc, assumed = marc_and_assumptions(text, no_defaults=True)
    assert ("$q" not in marc) == is_assumed
    assert table.SORT_KEY not in assumed
    assert (f"1 record has {table.SORT_KEY}" in run("migrate", "dissolve", stdin=text).said) == is_assumed


@pytest.mark.parametrize(
    ("digit", "marc", "is_lost"), [("", "780 00", False), ("5#", "780 05", False), ("8#", "780 00", True)]
)
def test_a_kind_of_change_that_marc_lacks_is_reported(folder, digit, marc, is_lost):
    text = title(f"4246 {digit}$tBote", "Abvz")
    assert marc in marc_and_assumptions(text)[0]
    run("convert", "--fail-on", "value-unmapped", stdin=text, exits=int(is_lost))


def test_an_authority_record_tells_the_kind_of_a_subject(folder):
    (folder / "gnd.pp").write_text(f"002@ $0Tgv\n003@ $0{idn(1)}\n065A $aHusum\n")
    text = title("5550 !<1>!Husum ; ID: gnd/4-1", "Aau")
    marc, assumed = marc_and_assumptions(text, context="gnd.pp", **K10PLUS_STANDARD)
    assert "651 #7" in marc
    assert table.KIND_OF_LINKED_SUBJECT not in assumed


def test_to_marc_takes_no_defaults():
    (record,) = pica3marc.parse(title("1100 1990"))
    assert pica3marc.to_marc(record)["041"]["a"] == "ger"
    assert "041" not in pica3marc.to_marc(record, no_defaults=True)


TWO_TITLES = pica3("""
    0100 <1> ¶ 0500 Aa ¶ 4000 The flood ¶ 5550 [IBP]Husum ¶ 5550 [IBP]Deich ¶¶ 0100 <2> ¶ 0500 Aa ¶ 4000 Ebb
""")


@pytest.mark.parametrize("command", ["convert -o out.mrc", "proof -o out.html", "feed update store -o out.mrc"])
def test_the_summary_counts_records_and_the_report_has_the_places(folder, command):
    said = run(*command.split(), "--report", "report", "--strict", stdin=TWO_TITLES).said
    assert "2 records have no language; ger was assumed\n" in said
    assert "1 record has a keyword of unknown kind; a topic was assumed\n" in said
    assert "[value-assumed]" not in said
    report = json_lines((folder / "report").read_text(), with_assumptions=True)
    places = [(finding["idn"], finding["line"]) for finding in report if "keyword" in finding["message"]]
    assert places == [(idn(1), 4), (idn(1), 5)]


def test_check_and_explain_do_not_list_what_a_record_lacks():
    assert b"assumed" not in run("check", "--dialect", "dnb", stdin=TWO_TITLES).stdout
    explained = run("explain", "3000 Mast, Eva").stdout.decode()
    assert explained.count("[value-assumed]") == 1
    assert "$4aut" not in run("explain", "3000 Mast, Eva", "--no-defaults").stdout.decode()


def test_the_feed_keeps_no_defaults(folder):
    first = run("feed", "update", "store", "--no-defaults", "--to", "mrk", stdin=title("1100 1990"))
    later = run("feed", "update", "store", "--to", "mrk", stdin=title("1100 1991"))
    assert b"=245" in later.stdout
    assert b"=041" not in first.stdout + later.stdout
    assert re.search(rb"no defaults: +yes", run("feed", "show", "store").stdout)
    assert "another --no-defaults" in run("feed", "update", "store", "--defaults", stdin=TWO_TITLES, exits=2).said
    assert b"=041" in run("feed", "rebuild", "store", "--defaults", "--to", "mrk").stdout


def test_the_proof_sheet_marks_the_assumed_values(folder):
    lines = (
        "0501 Text$btxt ¶ 0502 ohne Hilfsmittel$bn ¶ 0503 Band$bnc ¶ 1700 /1XA-GB ¶ 3000 Mast, Eva ¶ 3001 Kran, Jo$4aut"
    )
    text = title(f"{lines} ¶ 4180 #13#!<1>!--Ad--Mast, Eva: Werke ; 3 ¶ 5550 [IBP]Husum")
    page, _ = sheet(text)
    marked = "//article//*[contains(@class, 'assumed')]"
    assert texts(page, marked) == ["260101", "ger", "041 ##", "$ager", "$4aut", "650 #7", "800 1#", "$4aut"]
    assert texts(page, "//div[@data-tags='041']/span[@class='refers']") == ["assumed"]
    assert "1 record has no language; ger was assumed" in texts(page, "//*[@id='overview']//p")
    page, _ = sheet(text, "--no-defaults")
    assert texts(page, marked) == ["260101", "800 1#"]


def test_the_manual_lists_every_assumption():
    manual = (ROOT / "docs" / "defaults.md").read_text(encoding="utf-8")
    rows = [line for line in manual.splitlines() if line.startswith("| ")][1:]
    expected = [
        f"| {row.lack} | {row.guess} | `{row.marc}` | {row.without_defaults or 'The default is still written'} |"
        for row in table.ASSUMPTIONS
    ]
    assert rows == expected


def test_a_message_tells_its_assumption():
    assert len({str(row) for row in table.ASSUMPTIONS}) == len(table.ASSUMPTIONS)
    assert not [row for row in table.ASSUMPTIONS if ": " in str(row)]
