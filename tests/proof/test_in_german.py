"""The sheet with `--lang de`. It is held against the English one, so a text that nobody marked is found too."""

import re
from pathlib import Path

import pytest

from browser import in_browser
from proof_support import sheet, texts
from support import SAMPLES, needs, numbered_titles, sweep, title

pytestmark = pytest.mark.usefixtures("folder")

MAPPING = """
def stamp(marc, context):
    marc["040"].add_subfield("d", "DE-Si1")
    marc.remove_fields("500")

MARC_STEPS = [stamp]
"""
# A loss, a note for the step, a link, an item, a department with its volume, a rejected record, and stray text.
RECORDS = title(
    "9999 x ¶ 4201 Flut ¶ x ¶ 4249 !<1>! ¶ 4243 !<7>!--Aa--Ebbe ¶ E001 01-02-20 : x ¶ 7100 Mag 1"
    " ¶¶ 0100 <1> ¶ 0500 Ae ¶ 4000 !<9>! ¶ 4004 *1*Eins ¶¶ 0100 <2> ¶ 0500 Af ¶ 4000 !<1>! ¶ 4004 *2*Zwei"
    " ¶¶ 0100 <3> ¶ 0500 Aa ¶ 0500 Ab ¶¶ Gruss aus Husum ¶¶ 0100 <4> ¶ 4060 3 S. ¶¶ 0100 <5> ¶ 0500 Oa ¶ 4000 Netz"
)
OPTIONS = ("--mapping", "ours.py", "--limit", 5, "--latest", "--no-defaults", "--to", "marcxml")
# Catalogue data, names of findings and files, and the messages that stay English.
NOT_THE_PAGES_OWN = "self::script or self::style or self::code or self::h3 or @translate='no'"
SAME_IN_BOTH = re.compile(r"Name|<stdin>.*|ours\.py:?|pica3marc .*|.* \(\d{3}[A-Z@](/\d\d)?\)")


def own_texts(page):
    """Returns each text and each label of the page that has a word in it."""
    is_own = f"not(ancestor::*[{NOT_THE_PAGES_OWN} or self::bdi[@lang='en' or parent::p[@class!='run']]])"
    labels = "//@title | //@aria-label | //@placeholder | //@data-label | //@data-if-empty"
    found = {str(text).strip() for text in page.xpath(f"//text()[{is_own}] | {labels}")}
    return {text for text in found if re.search("[a-z]{3}", text)}


def untranslated(english, german):
    return {text for text in english & german if not SAME_IN_BOTH.fullmatch(text)}


@pytest.mark.parametrize(
    "options",
    [
        (),
        pytest.param(("--profile", "folio", "--holdings-out", "h.mrc", "--items-out", "i.tsv"), marks=sweep),
        pytest.param(("--limit", 200, "--no-resolve", "--jobs", 2, "-", *SAMPLES), marks=sweep),
    ],
)
def test_no_text_of_the_page_is_left_in_english(options):
    Path("ours.py").write_text(MAPPING)
    english, german = (sheet(RECORDS, *OPTIONS, *options, "--lang", lang, exits=1)[0] for lang in ("en", "de"))
    assert len(own_texts(german)) > 100
    assert untranslated(own_texts(english), own_texts(german)) == set()


def test_names_numbers_dates_and_findings_are_german_and_a_message_is_marked_as_english(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1769904000")
    page, _ = sheet(title("x ¶ " + " ¶ ".join(["4201 Flut"] * 1000)), "--lang", "de", "--dialect", "dnb")
    assert page.get("lang") == "de"
    assert texts(page, "//p[@class='run']/bdi")[-1] == "01.02.2026"
    assert texts(page, "//tr[@data-tags='4201']/td")[1:4] == ["Unaufgegliederte Fußnoten", "1", "1.000"]
    assert texts(page, "//tr[td/a='wrapped-line']//p")[0].startswith("Was zu tun ist: ")
    assert texts(page, "//p[@data-rule='wrapped-line']/bdi[@lang='en']")[0].startswith("this line")
    assert "der Datensatz hat keinen Sprachcode; angenommen wurde ger" in texts(page, "//article/p/bdi[not(@lang)]")


@needs("chromium")
@sweep
def test_what_the_script_and_the_style_write_is_german_too():
    script = """
        const written = () => [
            ...texts('#shown, #tally, #queries p'),
            ...all('*').flatMap(node => ['::before', '::after'].map(part => getComputedStyle(node, part).content)),
        ].filter(text => text !== 'none');
        const first = written();
        all('input[value=query]')[0].click();
        byId('kind').value = 'query';
        filter();
        return [...first, ...written()]"""
    written = {}
    for language in ("en", "de"):
        sheet(numbered_titles(2), "--limit", 2, "--lang", language)
        written[language] = set(in_browser("proof.html", script))
    assert {"1 von 2 Datensätzen · 1 markiert", "ohne Anmerkung", '"Anmerkung"'} <= written["de"]
    assert written["en"] & written["de"] == set()
