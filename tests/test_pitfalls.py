"""Faults that people report with tools on either side of this job, where no other test file covers them."""

import json
import unicodedata
import xml.etree.ElementTree as ET

import pytest

from support import assert_maps, converted, idn, iso_records, lines_of, numbered_titles, rules_of, run, title, written


def as_iso(text):
    records, findings = converted(text)
    data, more = written(records, "marc")
    return iso_records(data.encode()), findings + more


def test_a_download_with_bom_and_cr_lf_gives_all_its_records():
    text = "".join(f"SET: S2 [2] TTL: {n} PPN: {idn(n)} SEITE1 .\r\n\r\n0500 Aa\r\n4000 Flut\r\n\r\n" for n in (1, 2))
    assert len(iso_records(run("convert", "-q", stdin=text.encode("utf-8-sig")).stdout)) == 2


@pytest.mark.parametrize("text", ["Preis: $$ 4.00", "Preis: $ 4.00 $a", "Ebbe\u2028Flut", "an post@example.org"])
def test_the_text_of_a_note_stays_as_it_is(text):
    assert as_iso(title(f"4201 {text}"))[0][0]["500"].subfields == [("a", text)]


def test_a_line_that_is_no_field_is_reported_with_file_line_idn_and_text(folder):
    (folder / "export.txt").write_text(numbered_titles(1, 1) + title("40x0 Flut"))
    assert (
        f"export.txt:8: warning: {idn(0)}: this line is no field and is left out: 40x0 Flut"
        in run("convert", "export.txt").said
    )


@pytest.mark.parametrize(("text", "fits"), [("x" * 9994, True), ("x" * 9995, False), ("ä" * 3400, False)], ids=range(3))
def test_a_field_over_9999_bytes_is_rejected_for_iso_2709(text, fits):
    records, findings = as_iso(title(f"4201 {text}"))
    assert (len(records), rules_of(findings)) == ((1, []) if fits else (0, ["too-long"]))


def test_a_record_over_99999_bytes_is_rejected_for_iso_2709_and_whole_in_marcxml():
    text = title("\n".join(["4201 " + "x" * 9000] * 12)) + "\n" + numbered_titles(1, 1)
    done = run("convert", stdin=text, exits=1)
    assert [record["001"].data for record in iso_records(done.stdout)] == [idn(1)]
    assert "MARCXML" in done.said
    assert run("convert", "--to", "marcxml", "-q", stdin=text).stdout.count(b"x" * 9000) == 12


@pytest.mark.parametrize("character", "\x00\x0b\x1b\x1d\x1e\x1f\t\x85\x9f\ufffe\uffff")
def test_a_forbidden_character_becomes_a_blank_with_a_warning(character):
    records, findings = as_iso(title(f"4000 A{character}bc"))
    assert (records[0]["245"].subfields, rules_of(findings)) == ([("a", "A bc")], ["control-character"])


def test_the_leader_is_complete_and_says_utf_8_in_every_format():
    records, _ = converted(title("4000 Süß"))
    leaders = [
        written(records, "marc")[0][:24],
        ET.fromstring(written(records, "marcxml")[0])[0][0].text,
        json.loads(written(records, "json")[0])[0]["leader"],
        written(records, "mrk")[0].split("\n")[0][6:],
    ]
    assert {(len(x), x[5], x[9:12], x[20:], (x[:5] + x[12:17]).isdigit()) for x in leaders} == {
        (24, "n", "a22", "4500", True)
    }


def test_nothing_empty_is_written():
    assert_maps("4000 Flut :  ¶ 4201 ¶ 4030  : ", "245 00 $aFlut ¶ 264 ¶ 500")


@pytest.mark.parametrize("text", ["", "0500 Tp1\n", title("") + "\n0500 Tp1\n"])
def test_xml_and_json_are_closed_whatever_is_rejected(text):
    exits, count = int("Tp1" in text), int("4000" in text)
    assert len(ET.fromstring(run("convert", "--to", "marcxml", stdin=text, exits=exits).stdout)) == count
    assert len(json.loads(run("convert", "--to", "json", stdin=text, exits=exits).stdout)) == count


def test_the_order_of_lines_does_not_matter():
    lines = title("1100 1990 ¶ 3010 Alt, Ada ¶ 3011 Neu, Bo ¶ 4030 Ulm").split("\n")[:-1]
    assert lines_of(converted("\n".join(lines))[0][0]) == lines_of(converted("\n".join(reversed(lines)))[0][0])


@pytest.mark.parametrize("form", ["nfc", "nfd"])
def test_composed_and_decomposed_input_give_the_same_bytes(form):
    for text in ("Süß", "Su\u0308ß"):
        assert converted(title(f"4000 {text}"), unicode=form)[0][0].title == unicodedata.normalize(form.upper(), "Süß")


def test_a_part_names_its_set_by_the_003_and_001_of_the_set():
    (part, whole), _ = converted(title("4000 !<1>! ¶ 4004 *3* ¶¶ 0100 <1> ¶ 0500 Ac ¶ 4000 Werke", "Af"))
    assert part["773"]["w"] == f"({whole['003'].data}){whole['001'].data}"


@pytest.mark.parametrize("lines", ["", "1100 19XX", "1100 ca. 1900$b?", "1500 /1deutsch ¶ 1700 /1Ö"])
def test_008_has_forty_bytes(lines):
    assert len(converted(title(lines))[0][0]["008"].data.encode()) == 40
