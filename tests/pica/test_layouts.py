"""PICA+ as other tools write it, and the ways in which it arrives incomplete."""

import json

import pytest

import pica3marc
from pica3marc.pica.frames import FIELD_LIMIT, RECORD_LIMIT
from reading import FIRST, SECOND, THIRD, as_json, format_record, marc_of, normalized, plain, read, summarize, xml
from support import idn, sweep


def both(layout, between=""):
    return between.join(map(layout, (FIRST, SECOND)))


def opened_fields(record):
    return format_record(record, "\x1e{tag} {subfields}\n", "\x1f{}{}")


def objects(record, name="tag"):
    return [
        {name: tag, "occurrence": None, "subfields": [{name: code, "value": value} for code, value in subfields]}
        for tag, subfields in record
    ]


LAYOUTS = {
    "Plain with blanks around codes": both(lambda r: format_record(r, "{tag} {subfields}\n", "${} {}", " "), "\n"),
    "Plain with no-break spaces": both(lambda r: format_record(r, "{tag} {subfields}\n", "${}\xa0{}", "\xa0"), "\n"),
    "Plain with tabs": both(lambda r: format_record(r, "{tag}\t{subfields}\n", "${}\t{}", "\t"), "\n"),
    "Plain with a blank before codes": both(lambda r: format_record(r, "{tag} {subfields}\n", "${}{}", " "), "\n"),
    "Plain with a blank after codes": both(lambda r: format_record(r, "{tag} {subfields}\n", "${} {}"), "\n"),
    "Plain with one spaced line": both(plain, "\n")
    .replace("$bs$aFortgesetzt durch$9", "$b s $a Fortgesetzt durch $9 ")
    .replace("$8", " $8 "),
    "Plain with no blank after the tag": both(plain, "\n").replace(" $", "$"),
    "Plain with blank marks": both(lambda r: format_record(r, "  {tag} {subfields}\n", "${}{}"), "\n"),
    "Plain with one blank mark": both(plain, "\n").replace("\n039E", "\n  039E"),
    "Plain from the screen": both(plain, "\n").replace("$8--Abvz--: Möwe", "$8\x1bI--Abvz--: Möwe\x1bN"),
    "padded values": both(lambda r: format_record(r, "{tag} {subfields}\x1e", "\x1f{} {} ") + "\n"),
    "import format": both(lambda r: f"\x1d\n{opened_fields(r)}"),
    "import format with comments": both(lambda r: f"# a delivery\n'\x1d\n##Number 1\n{opened_fields(r)}\n"),
    "import format with CR LF": both(lambda r: f"\x1d\n{opened_fields(r)}").replace("\n", "\r\n"),
    "import format with closing marks": both(lambda r: f"{opened_fields(r)}\x1d\n"),
    "a field on each line": both(opened_fields, "\n"),
    "a closed field on each line": both(normalized, "\n").replace("\x1e", "\x1e\n"),
    "a field on each line with no mark": both(normalized, "\n").replace("\x1e", "\n"),
    "normalized with comments": both(lambda r: f"# a delivery\n{normalized(r)}\n"),
    "normalized with no mark after the last field": both(lambda r: f"{normalized(r)[:-1]}\n"),
    "binary with line ends and comments": both(lambda r: f"{normalized(r)}\x1d\n# next\n"),
    "the IDN before each record": f"{idn(1)}{normalized(FIRST)}\n{idn(2)}\t{normalized(SECOND)}\n",
    "JSON with blank marks": both(lambda r: json.dumps([[*field, " "] for field in json.loads(as_json(r))]), "\n"),
    "JSON with objects": json.dumps([{"fields": objects(FIRST)}, {"fields": objects(SECOND, "name")}], indent=2),
    "JSON with bare lists of objects": both(lambda r: json.dumps(objects(r)), "\n"),
    "JSON with sorted keys": json.dumps([objects(FIRST), objects(SECOND)], sort_keys=True, indent=2),
    "JSON with flat subfields": both(
        lambda r: json.dumps([{"tag": tag, "subfields": flat} for tag, _, *flat in json.loads(as_json(r))]), "\n"
    ),
    "JSON inside an answer": f'{{"total": 2, "query": "a [b", "records": [{both(as_json, ", ")}]}}',
    "XML records with no root": both(xml),
    "XML with comments": f"<collection><!-- {xml(THIRD)} -->{both(xml)}</collection>",
    "XML with CDATA": both(xml).replace(">Flut<", "><![CDATA[Flut]]><"),
    "XML with values on lines of their own": both(xml).replace(">ger<", ">\n   ger\n  <"),
    "XML in Latin-1": f'<?xml version="1.0" encoding="ISO-8859-1"?><collection>{both(xml)}</collection>'.encode(
        "latin-1"
    ),
    "XML that wrongly claims UTF-16": f'<?xml version="1.0" encoding="UTF-16"?><collection>{both(xml)}</collection>',
}


@pytest.fixture(params=[1 << 18, 61], ids=["whole", "in small chunks"])
def any_chunks(request, monkeypatch):
    monkeypatch.setattr("pica3marc.pica.opening.files.CHUNK", request.param)
    monkeypatch.setattr("pica3marc.pica.opening.files.HEAD_SIZE", min(request.param * 2, 1 << 16))


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_marc_and_no_finding(name, any_chunks):
    assert read(LAYOUTS[name]) == (marc_of(FIRST, SECOND), [])


@pytest.mark.parametrize("between", ["", " "])
def test_a_field_with_one_subfield_loses_its_spacing_too(between):
    (record,) = pica3marc.parse(format_record(FIRST, "{tag} {subfields}\n", "${} {}", between))
    assert f"{record}\n" == plain(FIRST)


def test_a_stray_blank_in_plain_is_data():
    text = f"002@ $0Aa\n003@ $0{idn(1)}\n021A $aFlut $dRoman$hAlt\n036E $a Reihe$l1\n"
    assert f"{next(pica3marc.parse(text))}\n" == text


def test_a_file_may_join_downloads_in_pica3_and_pica_plus():
    header = "SET: S1 [1] TTL: 1  PPN: {}  SEITE1 .\n\n".format
    records, findings = read(f"{header(idn(5))}0500 Aa\n1100 1999\n4000 Kran\n\n{header(idn(2))}{plain(SECOND)}")
    assert (records[1:], findings) == (marc_of(SECOND), [])


PATCHES = {
    "Plain": (plain(FIRST) + "- 037A $aAlt\n+ 037A $aNeu\n", plain(SECOND)),
    "PICA3": (f"0100 {idn(1)}\n0500 Aa\n-4000 Alt\n+4000 Neu\n", plain(SECOND)),
    "normalized": (f"{normalized(FIRST)}037A-\x1faAlt\x1e", f"{normalized(SECOND)}\n"),
    "JSON": (as_json(FIRST)[:-1] + ', ["037A", null, "a", "Alt", "-"]]', as_json(SECOND)),
    "JSON with objects": (json.dumps([{**field, "annotation": "-"} for field in objects(FIRST)]), as_json(SECOND)),
    "XML": (xml(FIRST).replace('tag="011@"', 'tag="011@" annotation="+"'), xml(SECOND)),
}


@pytest.mark.parametrize("name", PATCHES)
def test_a_patch_is_rejected_by_name(name):
    records, findings = read("\n".join(PATCHES[name]))
    assert (records, summarize(findings)) == (marc_of(SECOND), [("bad-record", "error", idn(1))])
    assert "patch" in findings[0].message


WHOLE = {
    "normalized": both(lambda r: f"{normalized(r)}\n"),
    "binary": both(lambda r: f"{normalized(r)}\x1d"),
    "import": both(lambda r: f"\x1d\n{opened_fields(r)}"),
    "JSON": f"[{both(as_json, ', ')}]",
    "XML": f"<collection>{both(xml)}</collection>",
    "download": both(lambda r: f"SET: S1 [2] TTL: 1\n\n{plain(r)}\n"),
}


@pytest.mark.parametrize("name", WHOLE)
def test_a_record_that_is_cut_off_is_rejected(name):
    records, findings = read(WHOLE[name].partition("Flut")[0] + "Fl")
    assert (records, summarize(findings)) == (marc_of(FIRST), [("cut-off", "error", idn(2))])


@pytest.mark.parametrize("step", [23, pytest.param(7, marks=sweep)])
@pytest.mark.parametrize("name", ["normalized", "binary", "JSON", "XML"])
def test_no_cut_within_the_last_record_passes_in_silence(name, step):
    text = WHOLE[name]
    for end in range(text.rindex("002@") + 1, len(text), step):
        assert "cut-off" in [finding.rule for finding in read(text[:end])[1]], text[:end]


@pytest.mark.parametrize("text", [WHOLE["JSON"][:-1], WHOLE["XML"].removesuffix("</collection>")])
def test_a_document_that_ends_between_two_records_is_cut_off_too(text):
    records, findings = read(text)
    assert (records, summarize(findings)) == (marc_of(FIRST, SECOND), [("cut-off", "error", "")])


def test_a_line_end_within_the_first_record_of_a_dump_does_not_shorten_it():
    records, findings = read(f"{normalized(FIRST)}\n".replace("Mit Karten", "Mit\nKarten") + f"{normalized(SECOND)}\n")
    assert (records, summarize(findings)[0]) == (marc_of(SECOND), ("cut-off", "error", idn(1)))


def test_the_error_of_a_server_is_not_passed_over_in_json():
    error = '{"error": {"message": "Too many requests"}}\n'
    records, findings = read(f"{as_json(FIRST)}\n{error}")
    assert (records, summarize(findings)) == (marc_of(FIRST), [("input-incomplete", "warning", "")])
    with pytest.raises(pica3marc.Error, match="Too many requests"):
        read(error)


def test_a_record_that_was_appended_in_utf_16_is_rejected_by_name():
    records, findings = read(both(lambda r: f"{plain(r)}\n").encode() + plain(THIRD).encode("utf-16"))
    assert (records, findings[-1].level, "UTF-16" in findings[-1].message) == (marc_of(FIRST, SECOND), "error", True)


def test_a_dump_without_its_last_line_end_is_written_with_a_warning():
    dump = both(lambda record: f"001A $01240:01-02-20\n{plain(record)}", "\n")
    for text in (dump, WHOLE["normalized"]):
        records, findings = read(text[:-1])
        assert (len(records), summarize(findings)) == (2, [("cut-off", "warning", idn(2))])
    assert read(both(plain, "\n")[:-1])[1] == []


@pytest.mark.parametrize(
    ("layout", "damage", "rule"),
    [
        (xml, "Fl\x1but", "bad-record"),
        (xml, "Flut & Ebbe", "bad-record"),
        (xml, "Fl<ut", "bad-record"),
        (xml, "Fl&#27;ut", "bad-record"),
        (xml, "Fl\udcfft", "encoding"),
        (as_json, 'Fl"ut', "bad-record"),
        (as_json, "Fl\\ut", "bad-record"),
        (normalized, "Fl\nut", "cut-off"),
    ],
)
def test_one_bad_character_costs_one_record(layout, damage, rule, any_chunks):
    text = "".join(f"{layout(record)}\n" for record in (FIRST, SECOND, THIRD)).replace("Flut", damage)
    records, findings = read(text.encode("utf-8", "surrogateescape"))
    assert (records, summarize(findings)[0]) == (marc_of(FIRST, THIRD), (rule, "error", idn(2)))
    assert findings[0].line == text.count("\n", 0, text.index(damage)) + 1


def test_a_subfield_outside_any_field_is_reported():
    _, findings = read(xml(FIRST).replace("</record>", '<subfield code="a">Rest</subfield></record>'))
    assert [(finding.rule, "Rest" in finding.message) for finding in findings] == [("bad-line", True)]


SURPLUS = {
    "field": [("037A", [("a", "ä" * (FIELD_LIMIT // 2 + 1))])],
    "record": [("037A", [("a", "x" * (RECORD_LIMIT // 20))])] * 22,
}


@pytest.mark.parametrize(
    ("layout", "limit"),
    [
        *((layout, "field") for layout in (plain, normalized, as_json, xml)),
        (normalized, "record"),
        *(pytest.param(layout, "record", marks=sweep) for layout in (plain, as_json, xml)),
    ],
)
def test_the_limits_count_bytes_and_hold_in_every_notation(layout, limit):
    surplus = SURPLUS[limit]
    records, findings = read("".join(f"{layout(record)}\n" for record in (FIRST, SECOND + surplus, THIRD)))
    assert (records, summarize(findings)) == (marc_of(FIRST, THIRD), [("input-too-long", "error", idn(2))])
