import csv
import io
import os
import re
import subprocess
from pathlib import Path

import pytest

import pica3marc
from pica3marc.checks.running import RULES
from support import SAMPLES, idn, json_lines, needs, pica3, rules_of, run, title, with_idns

pytestmark = pytest.mark.usefixtures("folder")


def other(type_, lines="", number=1):
    return f" ¶¶ 0100 <{number}> ¶ 0500 {type_} ¶ 4000 Flut{' ¶ ' if lines else ''}{lines}"


def concordances(count):
    return " ¶ ".join(f"4245 {{{n}=1 von Reihe}}" for n in range(count))


NUMBERED_PART = other("Ac") + " ¶¶ 0100 <2> ¶ 0500 AF ¶ 4000 Teil ¶ 4140 !<0>! ; 1 ¶ 4160 !<1>! ; 7"
# The rule, the type of the record, lines that break the rule, and the nearest lines that keep it.
CASES = [
    ("link-code-missing", "Abvz", "4244 Vorg.$tFlut", "4244 f#Vorg.$tFlut"),
    ("link-spacing", "Abvz", "4244 f# Vorg.$tFlut", "4244 f#Vorg.$tFlut"),
    ("link-spacing", "Aa", "4243 Online-Ausg. !<1>!" + other("Oa"), "4243 Online-Ausg.!<1>!" + other("Oa")),
    ("designator-missing", "Abvz", "1505 $erda ¶ 4244 f#$tFlut", "4244 f#$tFlut"),
    ("designator-missing", "Aa", "4243 !<1>!" + other("Oa"), "4243 Online-Ausg.!<1>!" + other("Oa")),
    ("designator-direction", "Abvz", "4244 f#Fortgesetzt durch$tFlut", "4244 s#Fortgesetzt durch$tFlut"),
    ("link-order", "Abvz", "4244 z#$tEbbe ¶ 4244 f#$tFlut", "4244 f#$tFlut ¶ 4244 z#$tEbbe"),
    ("link-and-text", "Aa", "4244 f#!<1>!$tFlut" + other("Aa"), "4244 f#!<1>!" + other("Aa")),
    ("link-not-allowed", "Af", "4244 f#$tFlut", "0500 Afn ¶ 4244 f#$tFlut"),
    ("note-not-allowed", "Advz", "4244 f#Vorg.$n1990$tFlut", "0500 Ac ¶ 4244 f#Vorg.$n1990$tFlut"),
    ("text-link-not-allowed", "Aa", "4244 f#{Vorg.: Flut}", "0500 Aan ¶ 4244 f#{Vorg.: Flut}"),
    ("script-pair", "Aa", "4020 $T01$UCyrl%%2-е", "4020 $T01$UCyrl%%2-е ¶ 4020 $T01$ULatn%%2-e"),
    ("script-pair", "Aa", "4020 $T01$UKyri%%2-е ¶ 4020 $T01$ULatn%%2-e", "4020 2-e"),
    ("script-pair", "Aa", "4020 $UCyrl%%2-е", "4020 2-e"),
    ("concordance-limit", "Advz", concordances(16), concordances(15)),
    ("concordance-lead-in", "Ac", "4245 1=2 in!<1>!" + other("Advz"), "4245 1=2 von!<1>!" + other("Advz")),
    ("idn-check-digit", "Aa", "0100 888000001", "0100 <0>"),
    ("duplicate-idn", "Aa", "4020 1" + other("Aa", number=0), "4020 1" + other("Aa")),
    ("link-to-self", "Aa", "4249 !<0>!", "4249 !<1>!" + other("Aa")),
    ("link-cycle", "Advz", "4180 !<1>!" + other("Advz", "4180 !<0>!"), "4180 !<1>!" + other("Advz")),
    ("link-not-reciprocal", "Abvz", "4244 f#!<1>!" + other("Abvz", "4244 f#!<0>!"), "4244 f#!<1>!" + other("Abvz", "4244 s#!<0>!")),
    ("link-not-reciprocal", "Advz", "4245 1=2 von!<1>!" + other("Advz"), "4245 1=2 von!<1>!" + other("Advz", "4701 *Keine 4245 ff.")),
    ("link-not-reciprocal", "Ac", "0600 lo ¶ 4244 f#!<1>!" + other("Ac", "0600 lo"), "4244 f#!<1>!" + other("Ac")),
    ("link-target-missing", "Aa", "4249 !<1>!--Aa--: Flut", "3000 !<1>!Alt, Ada [Tp1]"),
    ("stale-expansion", "Aa", "4249 !<1>!--Aa--: Ebbe" + other("Aa"), "4249 !<1>!--Aa--: Flut" + other("Aa")),
    ("hierarchy-type", "Af", "4000 !<1>!" + other("Aa"), "4000 !<1>!" + other("Ac")),
    ("special-numbering", "AF", "4160 !<1>! ; ..." + other("Ac"), "4160 !<1>! ; 2" + other("Ac")),
    ("special-numbering", "AE", "4160 !<1>!" + NUMBERED_PART, "4160 !<1>! ; ..." + NUMBERED_PART),
    ("series-link", "Abvz", "4180 !<1>!" + other("Advz"), "0500 Aa ¶ 4180 !<1>!" + other("Advz")),
    ("series-link", "Aa", "4180 !<1>!" + other("Ac"), "4180 !<1>!" + other("Advz")),
    ("department-record", "Ae", "4000 !<1>!" + other("Ac"), "0500 Af ¶ 4000 !<1>!" + other("Ac")),
    ("duplicate-set", "Acn", "4000 Flut" + other("Acn"), "4000 Flut ¶ 4030 Ulm" + other("Acn")),
    ("isbn-check-digit", "Aa", "2000 978-3-00-999992-1*", "2000 978-3-00-999992-6*"),
    ("issn-check-digit", "Abvz", "2010 0000-0018*", "2010 0000-0019*"),
    ("zdb-check-digit", "Abvz", "2110 7700101-2", "2110 7700101-1"),
]  # fmt: skip


def checked(lines, type_="Aa", **options):
    return list(pica3marc.check(io.StringIO(title(lines, type_)), **options))


@pytest.mark.parametrize(("rule", "type_", "broken", "sound"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_reports_its_breach_and_is_silent_on_a_sound_record(rule, type_, broken, sound):
    assert set(rules_of(checked(broken, type_))) == {rule}
    assert checked(sound, type_) == checked(broken, type_, ignore=[rule]) == []


def test_every_rule_has_a_case():
    assert {rule.name for rule in RULES} == {case[0] for case in CASES}


@pytest.mark.parametrize(
    ("link", "counterpart"),
    [
        ("4244 f#Fortsetzung von", "4244 s#Fortgesetzt durch"),
        ("4245 1=7; 2=9 von", "4245 7=1; 9=2 von"),
        ("4241 ", "4242 "),
    ],
)
def test_a_missing_counterpart_comes_with_a_line_that_mends_it(link, counterpart):
    (finding,) = checked(f"{link}!<1>!" + other("Advz"), "Advz")
    assert finding.message == with_idns(f"add to <1>: {counterpart}!<0>!")
    assert checked(f"{link}!<1>!" + other("Advz", f"{counterpart}!<0>!"), "Advz") == []


def test_the_exit_code_tells_of_errors_and_with_strict_of_warnings():
    assert b"error" not in run("check", *SAMPLES).stdout
    run("check", "--strict", *SAMPLES, exits=1)
    done = run("check", stdin=title("4244 Vorg.$tFlut ¶ kein Feld"), exits=1)
    assert re.fullmatch(
        r"<stdin>:4: error: .*\n    4244 Vorg.\$tFlut\n<stdin>:5: .*\n    kein Feld\n", done.stdout.decode()
    )
    assert "there is no rule typo" in run("check", "--ignore", "typo", exits=2).said


def test_context_is_looked_up_but_not_checked():
    Path("context").write_text(pica3("0100 <1> ¶ 0500 Aa ¶ 4000 Flut ¶ 4244 kaputt"))
    done = run("check", "--context", "context", "--format", "jsonl", stdin=title("4249 !<1>! ¶ 4249 !<2>!--Aa--: X"))
    assert [(finding["rule"], finding["line"]) for finding in json_lines(done.stdout)] == [("link-target-missing", 5)]


def test_csv_opens_in_excel_and_holds_no_formula():
    Path("=cmd").write_text(title("0100 @SUM(1) ¶ Köln;=1+1;-2"), encoding="utf-8")
    run("check", "=cmd", "-o", "report.csv", exits=1)
    text = Path("report.csv").read_bytes().decode()
    assert text.startswith("\ufeffrule,level,file,line,idn,tag,message\r\n")
    assert "Köln" in text
    cells = [cell for delimiter in ",;" for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert "'=cmd" in cells
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []


def in_browser(script):
    """What a script, run in the report, returns."""
    probe = f"<script>document.body.textContent = JSON.stringify((() => {{ {script} }})())</script></body>"
    Path("probe.html").write_text(
        Path("report.html").read_text(encoding="utf-8").replace("</body>", probe), encoding="utf-8"
    )
    options = [
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        f"--user-data-dir={Path('browser').resolve()}",
    ]
    command = ["chromium", *options, "--dump-dom", Path("probe.html").resolve().as_uri()]
    # Chromium makes a socket in TMPDIR, and the path of a socket must be short.
    environment = {name: value for name, value in os.environ.items() if name != "TMPDIR"}
    page = subprocess.check_output(command, encoding="utf-8", env=environment, timeout=120)
    return json_lines(re.search("<body>(.*?)\n*</body>", page, re.DOTALL)[1].replace("&lt;", "<").replace("&gt;", ">"))[
        0
    ]


TEXTS = "const texts = selector => [...document.querySelectorAll(selector)].map(node => node.textContent);"


@needs("chromium")
def test_html_marks_the_fault_and_shows_catalogue_text_as_text():
    line = "4244 f#Fortgesetzt durch$t</script><!--<img src=x onerror=alert(1)>"
    run("check", "-o", "report.html", stdin=title(line, "Abvz"), exits=1)
    assert in_browser(TEXTS + "return [texts('code'), texts('mark'), texts('img')]") == [
        [line],
        ["f#Fortgesetzt durch"],
        [],
    ]


@needs("chromium")
def test_html_counts_pages_and_filters_100_000_findings():
    links = "".join(f"4249 !{idn(n)}!\n" for n in range(50_000, 50_050))
    text = "".join(f"0100 {idn(n)}\n0500 Aa\n4000 Titel\n{links}\n" for n in range(2000))
    run("check", "-o", "report.html", stdin=text)
    script = f"""{TEXTS}
        const seen = [texts('#rules .count'), texts('#findings tr').length];
        byId('next').click();
        seen.push(texts('#shown'));
        byId('search').value = '{idn(1999)}';
        byId('search').dispatchEvent(new Event('input'));
        return [...seen, texts('#shown')]"""
    assert in_browser(script) == [["100,000"], 100, ["101–200 of 100,000"], ["1–50 of 50"]]
