"""The page of `check` in Chromium, and `--lang` with each format."""

import json
import re
from gettext import NullTranslations
from pathlib import Path

import pytest

from browser import chromium, in_browser
from check_support import faults_in
from pica3marc.reporting import translation
from support import idn, needs, numbered_titles, pica3, run, sweep, title

pytestmark = pytest.mark.usefixtures("folder")

FAULTY = title("4244 Vorg.$tFlut ¶ 9876 unbekannt ¶ 4249 !<7>!--Aa--: Ebbe", "Abvz")


def write_page(text, *options, prepare=None):
    run("check", "--dialect", "dnb", "-o", "report.html", *options, stdin=text, exits=None, prepare=prepare)
    return Path("report.html").read_text(encoding="utf-8")


def many_findings(count):
    return title(" ¶ ".join(f"4249 !<{number}>!--Aa--: Flut" for number in range(1, count + 1)))


def test_the_page_names_the_findings_that_were_ignored():
    assert "ignored findings: unknown-tag" in write_page(FAULTY, "--ignore", "unknown-tag")


def test_the_german_page_has_german_field_names_meanings_and_date():
    page = write_page(FAULTY, "--lang", "de")
    *_, facts = json.loads(re.search('type="application/json">(.*?)</script>', page, re.DOTALL)[1])
    assert '<html lang="de"' in page
    assert facts["about"] == "<stdin> · pica3marc check · 01.01.2026"
    assert facts["kinds"]["link-code-missing"]["advice"].startswith("Ergänzen Sie den Code.")
    assert "Beziehung" in facts["fieldNames"]["4249"]
    assert [figure["noun"] for figure in facts["figures"]] == ["Datensatz", "Befunde", "Fehler", "Warnung"]


def test_german_text_keeps_the_findings_and_explains_their_rules():
    english, german = (run("check", "--lang", language, stdin=FAULTY, exits=1).stdout for language in ("en", "de"))
    assert german.startswith(english)
    assert "\nunknown-tag: 1 Befund\n    Die Feldnummer steht nicht" in german.decode()


@pytest.mark.parametrize("format_", ["csv", "jsonl"])
def test_a_format_for_programs_stays_english_and_says_so(format_):
    english = run("check", "-q", "--format", format_, stdin=FAULTY, exits=1)
    german = run("check", "-q", "--format", format_, "--lang", "de", stdin=FAULTY, exits=1)
    assert (german.stdout, english.said) == (english.stdout, "")
    assert f"--lang de has no effect on {format_}" in german.said


def test_a_finding_about_the_whole_record_shows_a_line_of_it():
    assert [(fault.finding.rule, fault.text) for fault in faults_in(pica3("0100 <1> ¶ 0500 Aa ¶ 1100 1990"))] == [
        ("title-missing", "0500 Aa")
    ]


def test_of_equal_tags_on_one_line_the_field_that_is_meant_is_shown():
    plain = pica3("003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aFlut ¶ 044K $9<1> ¶ 044K $9<2>")
    faults = faults_in(plain.replace("$", "\x1f").replace("\n", "\x1e") + "\n")
    assert [fault.text for fault in faults] == [f"5550 !{idn(1)}!", f"5550 !{idn(2)}!"]


class Bracketing(NullTranslations):
    """A made-up language, in which each translated text stands in ⟦ ⟧."""

    def gettext(self, message):
        return f"⟦{message}⟧"

    def ngettext(self, singular, plural, count):
        return self.gettext(super().ngettext(singular, plural, count))

    def pgettext(self, context, message):
        return self.gettext(message)

    def npgettext(self, context, singular, plural, count):
        return self.ngettext(singular, plural, count)


@needs("chromium")
def test_no_text_of_the_page_bypasses_translation():
    def use_brackets():
        translation._translations = lambda language: Bracketing()

    write_page(FAULTY, "--lang", "de", prepare=use_brackets)
    script = """
        const seen = [document.title];
        for (const [level, search] of [['', ''], ['error', '#']]) {
          byId('level').value = level;
          byId('search').value = search;
          filter();
          const copy = document.body.cloneNode(true);
          // These hold catalogue data, English messages, and the field names, which have a table of their own.
          for (const node of all('script, .title, .place, .message, #findings code', copy)) node.remove();
          seen.push(copy.textContent);
        }
        for (const name of ['aria-label', 'placeholder', 'title']) {
          seen.push(...all(`[${name}]`).map(node => node.getAttribute(name)));
        }
        return seen.join(' ')"""
    text, count = in_browser("report.html", script), 1
    while count:
        text, count = re.subn("⟦[^⟦⟧]*⟧", " ", text)
    words = set(re.findall(r"[^\W\d][\w-]+", text))
    rules = {"link-code-missing", "link-target-missing", "unknown-tag"}
    assert {re.sub("|".join(rules), "", word) for word in words} == {"", "stdin", "pica3marc", "check"}


@sweep
@needs("chromium")
def test_numbers_are_german_and_the_keyboard_keeps_its_place():
    write_page(many_findings(1050), "--lang", "de", "--ignore", "too-long")
    script = """
        const seen = [texts('#rules .count'), all('a, button, input, select')[0].hash];
        byId('next').focus();
        for (let turns = 0; turns < 12; turns++) byId('next').click();
        seen.push(texts('#shown'), byId('next').disabled, document.activeElement.id);
        all('#rules button')[0].click();
        return [...seen, document.activeElement.id]"""
    assert in_browser("report.html", script) == [["1.050"], "#list", ["1.001–1.050 von 1.050"], False, "next", "list"]


@sweep
@needs("chromium")
def test_paper_has_all_findings():
    write_page(numbered_titles(130).replace("\n\n", "\n9876 unbekannt\n\n"))
    chromium("report.html", "--print-to-pdf=report.pdf")
    # The text of a PDF is compressed, but the link in each row is not.
    linked = re.findall(r"/URI \(https://d-nb.info/(\w+)\)", Path("report.pdf").read_text(encoding="latin-1"))
    assert set(linked) == {idn(number) for number in range(130)}


@sweep
@needs("chromium")
def test_nothing_is_wider_than_a_phone():
    page = write_page(FAULTY + "4201 " + "lang" * 60 + "\n42X " + "lang" * 60 + "\n", "--lang", "de")
    # Chromium's window cannot be so narrow, but a frame can.
    script = f"""
        const frame = Object.assign(document.createElement('iframe'), {{width: 390}});
        document.body.append(frame);
        frame.contentDocument.write({json.dumps(page).replace("<", chr(92) + "u003c")});
        const root = frame.contentDocument.documentElement;
        return [root.scrollWidth <= 390, all('.message', root).map(node => node.offsetWidth > 330)]"""
    Path("empty.html").write_text("<!DOCTYPE html><body></body>")
    assert in_browser("empty.html", script) == [True, [True] * 4]
