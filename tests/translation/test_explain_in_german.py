"""`explain` finds fields by German words, answers in German, and fits its answers to a terminal."""

import re
import unicodedata
from functools import cache

import pytest
from babel.messages.pofile import read_po
from rich.cells import cell_len

from pica3marc.checks.rules import all_finding_kinds
from pica3marc.cli.explain import marc_fields, pica_fields
from pica3marc.cli.explain.everyday_words import everyday_words
from pica3marc.cli.explain.findings import explain_finding_kind
from pica3marc.cli.explain.text_layout import MarcLine, Table, as_text
from pica3marc.cli.explain.word_search import search_for_words
from pica3marc.dialects.field_names import german_name
from pica3marc.dialects.shipped import SHIPPED
from pica3marc.marc.reference import NOTES_ON_MARC_TAGS
from pica3marc.marc.targets import Targets
from pica3marc.reporting.translation import use_language
from pica3marc_mappings.model.tags import expand_tags
from support import ROOT, run, sweep

# The first tag that each word finds, in dnb and in k10plus.
FIRST_HITS = {
    "Titel": "4000 4000",
    "Verlag": "4030 4030",
    "Zeitschrift": "0500 0500",
    "Erscheinungsverlauf": "4025 4025",
    "signatur": "7100 7100",
    "Konkordanz": "4245 4245",
    "Abteilung": "4006 4151",
    "Verfasser": "3000 3000",
    "Schlagwort": "5100 5550",
    "Fußnote": "4201 4201",
    "Sprache": "1500 1500",
    "Erscheinungsjahr": "1100 1100",
    "Gesamttitel": "4150 4150",
    "monographische Reihe": "4170 4170",
    "Begleitmat": "4063 4063",
    "Parallelsachtitel": "4000 4002",
    "späterer Titel": "4244 4244",
    "Erscheint auch als": "4243 4243",
    "Bestandslücken": "8033 7122",
    "Umlenkung": "0599 1698",
    "Kollationsverm": "4060 4060",
}


def found(words, dialect="dnb"):
    return as_text(search_for_words(words, SHIPPED[dialect]), None)


def in_german(*arguments):
    return re.sub(" +", " ", run("explain", "--lang", "de", *arguments).stdout.decode()).splitlines()


@pytest.mark.parametrize("word", FIRST_HITS)
def test_an_everyday_word_finds_the_field_that_is_meant_first(word):
    assert [re.search(r"\d{4}", found(word, dialect))[0] for dialect in SHIPPED] == FIRST_HITS[word].split()


@pytest.mark.parametrize(
    "spellings",
    [
        ("Fußnote", "FUSSNOTE", "fussnoten"),
        ("Körperschaft", "Ko\u0308rperschaft", "KOERPERSCHAFT", "Korperschaften"),
        ("Schlagwort", "Schlagwörter"),
        ("ZDB-Nummer", "zdb nummer"),
    ],
)
def test_case_umlauts_and_endings_make_no_difference(spellings):
    answers = {found(spelling) for spelling in spellings}
    assert len(answers) == 1
    assert answers != {""}


def test_a_word_finds_subfields_and_findings_by_their_german():
    assert re.search(r"4275 .*\$c watermark", found("Wasserzeichen", "k10plus"))
    assert "idn-check-digit" in found("Prüfziffer")


@pytest.mark.parametrize("dialect", SHIPPED)
def test_each_everyday_word_leads_to_a_field(dialect):
    first_tags = {expand_tags(tags)[0] for tags in everyday_words(dialect).values()}
    assert first_tags <= set(SHIPPED[dialect].directory.by_pica3)


def test_a_pica_tag_gets_a_german_answer():
    assert in_german("033A")[0] == "4030 = 033A Veröffentlichungsangabe (wiederholbar)"


@sweep
def test_each_other_kind_of_question_gets_a_german_answer():
    assert in_german("040")[0] == "MARC 040 entsteht aus:"
    assert in_german("publisher")[0] == "Felder, deren Bezeichnung passt:"
    assert in_german("link-to-self")[-1] == "Gemeldet von: check"
    typed_line = in_german("1500 /1fra")
    assert "$a fra des Textes" in typed_line
    assert typed_line[-1].startswith(f"Warnung: {german_texts()[all_finding_kinds()['value-repaired'].meaning]}")
    assert "kein Feld und keinen Befund" in run("explain", "xyzzy", "--lang", "de", exits=2).said


def test_a_field_of_a_site_is_found_by_the_german_name_that_it_gives(tmp_path):
    mapping = tmp_path / "site.py"
    entry = 'Entry("4999", "098Z", "Donor", Sign("a", "...", "who gave {it"), german="Schenkerin")'
    mapping.write_text(f"from pica3marc_mappings import Entry, Sign\nENTRIES = [{entry}]\n")
    assert " 4999 Schenkerin" in in_german("schenker", "--mapping", mapping)
    assert "… $a who gave {it nicht übernommen" in in_german("4999", "--mapping", mapping)


@cache
def german_texts():
    texts = {}
    for file in (ROOT / "converter/pica3marc/reporting/locale/de").glob("*.po"):
        with file.open("rb") as stream:
            texts |= {message.id: message.string for message in read_po(stream) if not message.pluralizable}
    return texts


def words_of(*texts):
    return set(re.findall(r"[^\W\d]{3,}", unicodedata.normalize("NFC", " ".join(texts))))


def all_answers(dialect, monkeypatch):
    """Yields the answer for each PICA tag, each MARC tag and each kind of finding."""
    targets = Targets(dialect)
    for module in (pica_fields, marc_fields):
        monkeypatch.setattr(module, "Targets", lambda dialect: targets)  # Not anew for each tag.
    for entry in dialect.directory:
        yield pica_fields.explain_tag(entry, dialect)
    marc_tags = {tag for entry in dialect.directory for target in targets.of_field(entry) for tag in target.tags}
    for tag in marc_tags | set(NOTES_ON_MARC_TAGS):
        yield marc_fields.explain_marc_tag(tag, dialect)
    yield from map(explain_finding_kind, all_finding_kinds())


@sweep
@pytest.mark.parametrize("name", SHIPPED)
def test_no_answer_has_a_word_that_is_not_from_the_german_texts(name, monkeypatch):
    dialect = SHIPPED[name]
    with use_language("de"):
        shown = words_of(*(as_text(answer, None) for answer in all_answers(dialect, monkeypatch)))
    designators = [typed for typed, _ in dialect.code_tables["4244"] if "wording" not in typed]
    german = words_of(*german_texts().values(), *map(german_name, dialect.directory), *designators)
    commands = [command for kind in all_finding_kinds().values() for command in kind.commands]
    identifiers = words_of(*all_finding_kinds(), *commands, "LDR")
    assert shown - german - identifiers == set()
    assert not shown & {"the", "repeatable", "internal", "indicator"}


@sweep
@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("name", SHIPPED)
def test_every_answer_fits_80_columns_and_keeps_its_words(name, language, monkeypatch):
    dialect = SHIPPED[name]
    with use_language(language):
        for answer in [*all_answers(dialect, monkeypatch), *(search_for_words(word, dialect) for word in FIRST_HITS)]:
            text = as_text(answer, 80)
            assert max(map(cell_len, text.splitlines())) <= 80, text
            assert sorted(text.split()) == sorted(as_text(answer, None).split())


def test_a_cell_goes_on_in_its_own_column():
    table = Table([("4000", "Haupttitel und Zusatz", "245"), ("4030", "Ort", "264")])
    assert as_text([table], 26) == "4000  Haupttitel und   245\n        Zusatz\n4030  Ort              264\n"
    assert as_text([table], 12) == "4000\n  Haupttitel\n  und Zusatz\n  245\n4030  Ort\n  264\n"


def test_a_long_marc_field_breaks_between_its_subfields():
    field = MarcLine("100 1#", ["$0(DE-101)123", "$aAlt"])
    assert as_text([field], 25) == "100 1# $0(DE-101)123$aAlt\n"
    assert as_text([field], 24) == "100 1#  $0(DE-101)123\n        $aAlt\n"
