import re
import unicodedata
from pathlib import Path

import pytest

import pica3marc
from pica3marc.dialects.shipped import SHIPPED
from pica3marc.pipeline.query.grammar import DEEPEST_NESTING, parse_condition
from support import converted, idn, iso_records, numbered_titles, parsed, pica3, rules_of, run, written

TYPED = pica3("""
    0100 <1> ¶ 0500 Abvz ¶ 1100 1951$b1974 ¶ 4000 Der @Deichbote : Blatt für's Watt ¶ 4030 München ; Husum : Korn
    4244 s#!<2>!

    0100 <2> ¶ 0500 Aa ¶ 1100 1990 ¶ 2000 3-16-148410-X* ¶ 3010 Alt, Ada ¶ 3011 Neu, Nils ¶ 4000 Flut
    4030 Husum : Watt ¶ 4030 Kiel : Korn ¶ E001 01-02-21 : x ¶ 7100 Z 12

    0100 <3> ¶ 0500 Oa ¶ 1100 19XX ¶ 4000 Ebbe
""")
DUMP = unicodedata.normalize("NFD", written(parsed(TYPED)[0], "plus")[0])


def matching(where, text):
    condition = parse_condition(where, SHIPPED["dnb"])
    return "".join(str(number) for number, record in enumerate(parsed(text)[0], 1) if condition(record))


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (f"003@.0 == '{idn(2)}'", "2"),
        (f"0100 in [{idn(1)}, '{idn(3)}']", "13"),
        ("002@.0 not in ['Aa', \"Oa\"]", "1"),
        ("021A$a=='Flut'", "2"),
        ("021a $a == 'Flut'", "2"),
        ("4000 == 'Der @Deichbote : Blatt für\\'s Watt'", "1"),
        ("4000.a == 'Der Deichbote'", "1"),
        ("4000.a != 'Der Deichbote'", "23"),
        ("4000.a =? 'Watt'", ""),
        ("4000.[ad] =? 'Watt'", "1"),
        ("021A =$ 'bote' or 021A.* =^ ['Eb', 'Sturm']", "13"),
        ("033A.p == 'München'", "1"),
        ("033A.p =~ '^Mu\u0308.chen$'", "1"),
        ("033A.p =^ 'Mu'", ""),
        ("033A.p != 'Husum'", "12"),
        ("!(033A.p == 'Husum')", "3"),
        ("0500 !^ 'A' || 4000.a !$ ['t', 'e']", "3"),
        (r"1100.a =~ '\d{4}' && 1100.a !~ '^\\d{3}0'", "1"),
        ("!(004A?)", "13"),
        ("NOT not !1100.b?", "23"),
        ("028C.a == 'Neu'", ""),
        ("028C/00.a == 'Alt' and 028C/01.a == 'Neu' and 3011 == 'Neu, Nils'", "2"),
        ("028C/*.a == 'Neu' && 028C/01-09.a == 'Neu'", "2"),
        ("209A.a == 'Z 12' && 209A/01.a? && 7100.a? && !209A/02?", "2"),
        ("033A.p == 'Husum' && 033A.n == 'Korn'", "12"),
        ("033A{p == 'Husum' && (n == 'Korn' || !n?)}", "1"),
        ("1100.a < 1990", "1"),
        ("1100.a <= '1990'", "12"),
        ("1100 > 200", "12"),
        ("1100.a >= 1990", "2"),
        ("0500 == 'Oa' || 0500 == 'Aa' && 4244?", "3"),
        ("(0500 == 'Oa' ||\n\t0500 == 'Aa') && !4244?", "23"),
        ("(" * DEEPEST_NESTING + "033A{p == '((Kiel' || p == 'Kiel'}" + ")" * DEEPEST_NESTING, "2"),
        ("!" * 1001 + "4244?", "23"),
    ],
    ids=lambda value: value[:40],
)
def test_an_expression_chooses_the_same_in_pica3_and_in_a_decomposed_dump(where, expected):
    assert (matching(where, TYPED), matching(where, DUMP)) == (expected, expected)


@pytest.mark.parametrize(
    ("where", "column", "message"),
    [
        ("", 1, "expected a PICA tag"),
        ("4000.a === 'x'", 10, "expected a text between quotes"),
        ("4000.a = 'x'", 8, "expected a test"),
        ("4000.a == Flut", 11, "expected a text between quotes"),
        ("4000.a == 'Flut", 11, "expected a text between quotes"),
        ("2110 == 7700102-3", 9, "expected a text between quotes"),
        ("0100 in [77700111X]", 10, "expected a text between quotes"),
        ("4000", 5, "expected a test"),
        ("4000.ab?", 6, "expected a subfield code"),
        ("4000? &&", 9, "expected a PICA tag"),
        ("4000? & 4030?", 7, "expected &&, || or the end"),
        ("(4000?", 7, "expected )"),
        ("0500 in ['Aa' 'Oa']", 15, "expected ]"),
        ("4000? &&\t245.a?", 10, "explain 245"),
        ("!4999?", 2, "has no tag 4999"),
        ("028B.a?", 1, "028B/* takes any"),
        ("4000/01?", 1, "no occurrence"),
        ("1100.a > 'alt'", 10, "expected a number"),
        ("4000 =~ '('", 9, "regular expression"),
        ("4000 =~ ['a', '[[:alpha:]]']", 15, "regular expression"),
        ("4000 =~ 'a{99999999999999999999}'", 9, "regular expression"),
        ("4000 =~ '" + "(" * 2000 + "'", 9, "regular expression"),
        ("(" * 2000, DEEPEST_NESTING + 1, "nested"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_refused_with_its_column(where, column, message):
    with pytest.raises(pica3marc.Error, match=f"column {column}: .*{re.escape(message)}"):
        converted(TYPED, where=where)


def test_the_command_marks_the_mistake_and_writes_nothing():
    done = run("convert", "--where", "4000.a === 'x'", stdin=TYPED, exits=2)
    assert (done.stdout, done.said.splitlines()[1:]) == (b"", ["    4000.a === 'x'", "             ^"])


def test_a_second_where_does_not_replace_the_first():
    assert "once" in run("convert", "--where", "4000?", "--where", "4030?", stdin=TYPED, exits=2).said


def test_the_rest_fills_links_and_gives_no_finding():
    (record,), findings = converted(TYPED + "4999 fremd\n", where="4244?")
    assert (record["785"]["t"], findings) == ("Flut", [])


def test_what_could_not_be_tested_is_reported():
    text = pica3("4000 Ebbe ¶¶ 0100 <3> ¶ 0500 Aa ¶ 40O0 Flut")
    records, findings = converted(text, where="4000 == 'Flut'")
    assert (records, rules_of(findings)) == ([], ["record-boundary", "bad-line"])


@pytest.mark.parametrize(
    ("where", "code", "names_expansion"),
    [("1100.z?", "z", False), ("1100{a? && z? || z == 'x'} && 4030{p?}", "z", False), ("4030.a?", "a", True)],
)
def test_a_subfield_that_the_directory_lacks_is_pointed_out(where, code, names_expansion):
    (finding,) = converted(TYPED, where=where)[1]
    assert (finding.rule, "expansion" in finding.message) == ("subfield-unlisted", names_expansion)
    assert f"no ${code}" in finding.message


@pytest.mark.parametrize(
    ("options", "numbers"),
    [
        ("--jobs 2", [99, 199, 299]),
        ("--jobs 2 --no-resolve", [99, 199, 299]),
        ("--limit 2", [99, 199]),
        (f"--only {idn(5)},{idn(199)},{idn(299)} --limit 1", [199]),
    ],
)
def test_where_goes_with_the_other_options(options, numbers):
    done = run("convert", "--where", "4000 =$ '99'", *options.split(), stdin=numbered_titles(300))
    assert [record["001"].data for record in iso_records(done.stdout)] == list(map(idn, numbers))


def test_the_summary_counts_what_was_left_out():
    said = run("convert", "--where", "4244?", stdin=TYPED).said
    assert "3 records read, 2 left out by --where, 1 written, 0 rejected" in said


def test_the_proof_sheet_shows_the_records_that_match(folder):
    done = run("proof", "--where", "!4244?", "--limit", 1, "-o", "proof.html", stdin=TYPED)
    page = Path("proof.html").read_text(encoding="utf-8")
    assert ("1 shown" in done.said, "Nils" in page, "Ebbe" in page) == (True, True, False)
