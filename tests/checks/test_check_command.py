import csv
import io
import re
from pathlib import Path

import pytest

import pica3marc
from browser import in_browser
from check_support import faults_in
from pica3marc import Finding
from pica3marc.checks.checker import CheckFault, CheckScope, check_batches
from pica3marc.checks.reports import report_format
from pica3marc.checks.rules import RULES
from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.opening.inputs import Input
from support import SAMPLES, idn, json_lines, needs, numbered_titles, pica3, rules_of, run, sweep, title

pytestmark = pytest.mark.usefixtures("folder")


def test_every_rule_is_tested():
    tests = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    assert [rule.name for rule in RULES if f'"{rule.name}"' not in tests] == []


def test_findings_come_in_the_order_of_their_lines_and_a_rule_can_be_ignored():
    text = title("2110 7700101-2 ¶ 42X kein Feld ¶ 4249 !<0>!")
    assert rules_of(pica3marc.check(io.StringIO(text))) == ["zdb-check-digit", "bad-line", "link-to-self"]
    assert rules_of(pica3marc.check(io.StringIO(text), ignore=["bad-line", "link-to-self"])) == ["zdb-check-digit"]
    with pytest.raises(pica3marc.Error, match=r"there is no rule one, two; the rules are .*bad-line, .*link-order, "):
        list(pica3marc.check(io.StringIO(text), ignore=["two", "one", "bad-line"]))


def test_a_finding_names_its_place_and_shows_its_line():
    faults = faults_in("\n" + title("42X kein Feld ¶ 4249 !<0>!"))
    assert [(found.rule, found.level, found.line, found.idn, text) for found, text, *_ in faults] == [
        ("bad-line", "warning", 5, idn(0), "42X kein Feld"),
        ("link-to-self", "error", 6, idn(0), f"4249 !{idn(0)}!"),
    ]


def test_a_line_of_pica_plain_is_shown_and_a_whole_record_of_pica_plus_is_not():
    plain = pica3("003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aFlut ¶ 099Z $aEbbe")
    normalized = plain.replace("$", "\x1f").replace("\n", "\x1e") + "\n"
    assert [[fault.text for fault in faults_in(text)] for text in (plain, normalized)] == [["099Z $aEbbe"], [""]]


def test_each_record_of_a_long_input_is_checked_and_counted_once():
    text = numbered_titles(600) + title("4249 !<999>! ¶ 0100 <999>")
    batches = list(check_batches(Input([io.StringIO(text)], dialect="dnb"), (), Site(), ()))
    assert sum(batch.record_count for batch in batches) == 601
    assert [fault.finding.rule for batch in batches for fault in batch.faults] == ["link-to-self"]


def test_a_damaged_context_and_an_authority_record_in_the_input_are_reported():
    text, context = title("4249 !<0>!", "Tp1"), "0500 Aa ¶ 4000 Flut"
    assert [fault.finding.rule for fault in faults_in(text, context)] == ["context-unused", "authority-record"]
    assert faults_in(text, context, ignore=["context-unused", "authority-record"]) == []


def test_each_format_writes_a_finding():
    fault = CheckFault(Finding("link-order", "warning", "a", 4, "1", "4244", "-1;=2 <ö>"), "4244 f#Flut", "f#", "Ebbe")
    assert {name: report_format(name).entry(fault) for name in ("text", "jsonl", "csv", "html")} == {
        "text": "a:4: warning: 1 4244: -1;=2 <ö> [link-order]\n    4244 f#Flut\n",
        "jsonl": '{"rule": "link-order", "level": "warning", "file": "a", "line": 4, "idn": "1", "tag": "4244", "message": "-1;=2 <ö>"}\n',
        "csv": "link-order,warning,a,4,1,4244,'-1; =2 <ö>\r\n",
        "html": '\n["link-order","warning","a",4,"1","4244","-1;=2 \\u003c\\u00f6>","4244 ","f#","Flut","Ebbe"],',
    }
    assert report_format("text").entry(CheckFault(fault.finding)).count("\n") == 1
    assert report_format("html").entry(fault._replace(mark="s#")).endswith('"4244 f#Flut","","","Ebbe"],')


def test_csv_opens_with_its_header_and_the_page_ends_with_the_rules_that_it_names():
    assert report_format("csv").head == "\ufeffrule,level,file,line,idn,tag,message\r\n"
    page = report_format("html")
    for rule in ("link-to-self", "site-shelf-mark"):
        page.entry(CheckFault(Finding(rule, "error", "a", 4, "1", "", "wrong")))
    tail = page.tail(CheckScope([], 0, Site()))
    assert '"link-to-self":{"meaning":"A record links to itself."' in tail
    assert '"site-shelf-mark":{"meaning":"A function in your `--mapping` file' in tail
    assert tail.rstrip().endswith("</html>")


def test_the_exit_code_tells_of_errors_and_with_strict_of_warnings():
    assert b"error" not in run("check", *SAMPLES).stdout
    run("check", "--strict", *SAMPLES, exits=1)
    done = run("check", "--dialect", "dnb", stdin=title("4244 Vorg.$tFlut ¶ 42X kein Feld"), exits=1)
    assert re.fullmatch(
        r"<stdin>:4: error: .*\n    4244 Vorg.\$tFlut\n<stdin>:5: .*\n    42X kein Feld\n", done.stdout.decode()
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


def test_two_jobs_give_the_findings_of_one_in_the_same_order():
    # The ZDB number, the IDN and the old set each come again in another batch.
    twice = "0100 <{}> ¶ 0500 Abvz ¶ 2110 7700404-8 ¶ 4000 Flut ¶¶ 0100 <{}> ¶ 0500 Aco ¶ 4000 Werke ¶¶ "
    text = pica3(twice.format(900, 901)) + numbered_titles(600) + pica3(twice.format(902, 903)) + numbered_titles(1)
    one, two = (run("check", "--format", "jsonl", "--jobs", jobs, stdin=text, exits=1) for jobs in (1, 2))
    assert (one.stdout, one.said) == (two.stdout, two.said)
    assert {"duplicate-zdb-number", "duplicate-idn", "duplicate-set"} <= {f["rule"] for f in json_lines(two.stdout)}


@pytest.mark.parametrize(
    ("lines", "caption"),
    [
        ("4000 Die @Flut : Roman", "Die Flut"),
        ("4000 $T01$UCyrl%%Маяк ¶ 4000 $T01$ULatn%%Majak", "Majak"),
        ("4000 !<1>! ¶ 4004 *Bd. 2*Der @Norden ¶¶ 0100 <1> ¶ 0500 Ac ¶ 4000 Werke", "Werke : Bd. 2 Der Norden"),
    ],
)
def test_a_fault_has_the_title_of_its_record(lines, caption):
    assert faults_in(title(f"42X kein Feld ¶ {lines}", "Af"))[0].title == caption


@needs("chromium")
def test_html_tells_title_date_and_number_of_records_and_leads_to_the_catalogue():
    run(
        "check",
        "-o",
        "report.html",
        "--dialect=dnb",
        stdin=title("4000 Die @Flut\x01 <b> ¶ 4249 !<0>! ¶¶ 0100 <1> ¶ 0500 Aa ¶ 4000 Ebbe"),
        exits=1,
    )
    script = "return [[...new Set(texts('.title'))], texts('#run'), texts('#figures li')[0], document.querySelector('.place a').href]"
    assert in_browser("report.html", script) == [
        ["Die Flut\\x01 <b>"],
        ["<stdin> · pica3marc check · 2026-01-01"],
        "2records",
        f"https://d-nb.info/{idn(0)}",
    ]


@needs("chromium")
def test_html_marks_the_fault_and_shows_catalogue_text_as_text():
    line = "4244 f#Fortgesetzt durch$t</script><!--<img src=x onerror=alert(1)>"
    run("check", "-o", "report.html", stdin=title(line, "Abvz"), exits=1)
    assert in_browser("report.html", "return [texts('#findings code'), texts('mark'), texts('img')]") == [
        [line],
        ["f#Fortgesetzt durch"],
        [],
    ]


@sweep
@needs("chromium")
def test_html_counts_pages_and_filters_100_000_findings():
    links = "".join(f"4249 !{idn(n)}!\n" for n in range(50_000, 50_050))
    text = "".join(f"0100 {idn(n)}\n0500 Aa\n4000 Titel\n{links}\n" for n in range(2000))
    run("check", "--dialect", "dnb", "--ignore", "link-unresolved", "-o", "report.html", stdin=text)
    script = f"""
        const seen = [texts('#rules .count'), texts('#findings tr').length];
        byId('next').click();
        seen.push(texts('#shown'));
        byId('search').value = '{idn(1999)}';
        byId('search').dispatchEvent(new Event('input'));
        return [...seen, texts('#shown')]"""
    assert in_browser("report.html", script) == [["100,000"], 100, ["101–200 of 100,000"], ["1–50 of 50"]]
