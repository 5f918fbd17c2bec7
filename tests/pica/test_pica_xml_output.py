import io
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import pica3marc
from support import SAMPLES, idn, numbered_titles, parsed, rules_of, run, title, written

RECORD = "{info:srw/schema/5/picaXML-v1.0}record"


def with_note(text):
    fields = [["002@", "", "0", "Aa"], ["003@", "", "0", idn(1)], ["037A", "", "a", text]]
    return parsed(json.dumps(fields))[0]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_a_sample_reads_back_the_same(sample):
    records = list(pica3marc.read(sample))
    read_back = list(pica3marc.read(io.StringIO(written(records, "picaxml")[0])))
    assert written(read_back, "plain")[0] == written(records, "plain")[0]


@pytest.mark.parametrize("text", ["</record> &amp; <!-- ]]> \"'", " a\tb\rc ", "\x98Die\x9c $a \x85\u2028", ""])
def test_text_stays_text(text):
    xml, findings = written(with_note(text), "picaxml")
    assert (ElementTree.fromstring(xml)[0][2][0].text or "", findings) == (text, [])
    assert parsed(xml)[0] == with_note(text)


@pytest.mark.parametrize("character", ["\x00", "\x0b", "\n", "\uffff"])
def test_a_character_that_xml_cannot_hold_is_reported(character):
    xml, findings = written(with_note(f"a{character}b"), "picaxml")
    assert (parsed(xml)[0], rules_of(findings)) == (with_note("a b"), ["control-character"])


def test_a_record_that_is_too_long_to_be_read_back_is_reported(monkeypatch):
    monkeypatch.setattr("pica3marc.pica.writing.pica_xml.RECORD_LIMIT", 500)
    assert rules_of(written(with_note("&" * 100), "picaxml")[1]) == ["not-writable"]


def test_a_field_with_no_pica_plus_tag_is_reported():
    assert rules_of(written(parsed(title("4999 fremd"))[0], "picaxml")[1]) == ["not-writable"]


@pytest.mark.parametrize("command", ["convert", "migrate dissolve"])
@pytest.mark.parametrize("count", [0, 300])
def test_a_command_writes_one_document(command, count, folder):
    run(*command.split(), "-o", "out.picaxml", stdin=numbered_titles(count))
    assert [element.tag for element in ElementTree.fromstring(Path("out.picaxml").read_bytes())] == [RECORD] * count
    assert len(list(pica3marc.read("out.picaxml"))) == count
