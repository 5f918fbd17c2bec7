"""The sign-off, the marks that the browser stores, and the use of the page by keyboard and on a phone."""

import hashlib
import re
from pathlib import Path

import pytest

from browser import in_browser
from proof_support import sheet, texts
from support import SAMPLES, idn, needs, numbered_titles, sweep, title

pytestmark = pytest.mark.usefixtures("folder")
browser = needs("chromium")

THREE = numbered_titles(3)
HELPERS = """
    const type = (box, text) => {
        box.textContent = text;
        box.dispatchEvent(new Event('input', {bubbles: true}));
    };
    const press = key => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
    const marks = () => [all('input:checked').map(input => input.value), texts('[data-name]').filter(Boolean)];
"""
MARKING = """
    all('input[value=right]')[0].click();
    type(all('.remark')[0], 'Gut');
    all('input[value=query]')[1].click();
    type(all('.remark')[1], 'Bitte <prüfen>');
    all('input[value=returned]')[0].click();
    type(all('[data-name=name]')[0], 'Eva Mast');
"""
MARKS = [["right", "query", "returned"], ["Gut", "Bitte <prüfen>", "Eva Mast"]]


def result_of(script, page="proof.html"):
    return in_browser(page, HELPERS + script)


def test_the_sign_off_names_the_mapping_file_with_the_digest_of_its_bytes():
    content = "RULES = []  # Für uns\r\n".encode("utf-8-sig")
    Path("ours.py").write_bytes(content)
    page, _ = sheet(THREE, "--mapping", "ours.py")
    assert texts(page, "//*[@id='signing']//*[@id='mapping']") == [
        f"ours.py · SHA-256 {hashlib.sha256(content).hexdigest()}"
    ]
    assert texts(sheet(THREE)[0], "//*[@id='mapping']") == ["None. Only the built-in rules of pica3marc were used."]


def test_another_mapping_or_another_record_makes_another_sheet():
    def sheet_id(text, comment):
        Path("ours.py").write_text(f"RULES = []  {comment}")
        return sheet(text, "--mapping", "ours.py", "--limit", 3)[0].get_element_by_id("signing").get("data-sheet")

    ids = [sheet_id(THREE, "#"), sheet_id(THREE, "# "), sheet_id(THREE.replace("4000 ", "4000 x"), "#")]
    assert (len(set(ids)), sheet_id(THREE, "#")) == (3, ids[0])


@browser
@sweep
def test_the_sign_off_lists_the_queries_and_the_other_remarks():
    sheet(THREE, "--limit", 3)
    script = """
        all('input[value=query]')[2].click();
        const before = [texts('#queries p'), texts('#remarks p'), texts('#queries .muted')[0]];
        all('.clear')[2].click();
        return [...before, texts('#queries p'), document.activeElement.type]"""
    queries, remarks, facts, after_clearing, focus = result_of(MARKING + script)
    assert (queries, remarks) == (["Bitte <prüfen>", "no remark"], ["Gut"])
    assert facts.startswith(idn(1))
    assert (after_clearing, focus) == (["Bitte <prüfen>"], "radio")


@browser
@sweep
def test_marks_outlast_the_browser_and_show_on_no_other_sheet():
    sheet(THREE, "--limit", 3)
    assert result_of(MARKING + "return marks()") == MARKS
    assert result_of("return [...marks(), texts('#queries p'), byId('no-storage').hidden]") == [
        *MARKS,
        ["Bitte <prüfen>"],
        True,
    ]
    sheet(THREE, "--limit", 3, "--no-defaults")
    assert result_of("return marks()") == [[], []]


@browser
@sweep
def test_a_saved_copy_keeps_its_marks_when_those_of_the_original_change():
    sheet(THREE, "--limit", 3)
    copy = result_of(MARKING + "const copy = withMarks(); all('input[value=query]')[0].click(); return copy")
    Path("saved.html").write_text(re.sub("<script>document.body.*</script>", "", copy, flags=re.S), "utf-8")
    assert result_of("return marks()", "saved.html") == MARKS


@browser
@sweep
def test_the_page_says_if_the_browser_refuses_storage():
    sheet(THREE, "--limit", 3)
    refusal = "<script>Object.defineProperty(window, 'localStorage', {get() { throw new Error() }})</script></head>"
    Path("proof.html").write_text(Path("proof.html").read_text("utf-8").replace("</head>", refusal), "utf-8")
    script = "return [isShown, texts('#queries p'), !dispatchEvent(new Event('beforeunload', {cancelable: true}))]"
    assert result_of("const isShown = byId('no-storage').checkVisibility();" + MARKING + script) == [
        True,
        ["Bitte <prüfen>"],
        True,
    ]


@browser
@sweep
def test_the_keyboard_skips_to_the_records_keeps_its_place_on_escape_and_reaches_the_buttons():
    sheet(THREE)
    script = """
        all('a')[0].click();
        const skippedTo = document.activeElement.id;
        const row = all('.line')[0];
        row.focus();
        row.dispatchEvent(new FocusEvent('focusin', {bubbles: true}));
        const isLit = row.matches('.touched');
        press('Escape');
        const afterEscape = [document.activeElement === row, row.matches('.touched')];
        press('Enter');
        return [skippedTo, isLit, afterEscape, document.activeElement.value]"""
    assert result_of(script) == ["records", True, [True, False], "right"]


@browser
@sweep
@pytest.mark.parametrize("language", ["en", "de"])
def test_at_390_pixels_nothing_is_wider_than_the_window_and_the_marc_stands_below(language):
    sheet("", *SAMPLES, "--lang", language)
    # Headless Chromium makes no window so narrow, so the page goes into a frame.
    script = """
        const frame = Object.assign(document.createElement('iframe'), {width: 390, height: 800});
        const page = `<!DOCTYPE html>${document.documentElement.outerHTML.replace(/<script>.*<\\/script>/s, '')}`;
        document.body.append(frame);
        frame.contentDocument.write(page);
        const boxes = selector => all(selector, frame.contentDocument).map(node => node.getBoundingClientRect());
        const rightmost = Math.max(...boxes('body *').map(box => box.right));
        return [boxes('article').length > 5, rightmost <= 390, boxes('.marc')[0].top >= boxes('.pica')[0].bottom]"""
    assert result_of(script) == [True, True, True]


def test_the_sign_off_names_the_findings_that_were_ignored():
    page, _ = sheet(title("9999 x"), "--ignore", "value-unmapped", "--ignore", "unknown-tag")
    assert "ignored findings: unknown-tag, value-unmapped" in texts(page, "//*[@id='signing']//bdi")
