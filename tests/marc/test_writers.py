import io
import json
import subprocess
import xml.etree.ElementTree as ET

import pymarc
import pytest

from support import SAMPLES, converted, lines_of, needs, title, written


@pytest.fixture(params=["dnb", "standard"])
def records(request):
    texts = [sample.read_text(encoding="utf-8") for sample in SAMPLES] + [
        title("4000 <a href=\"x\"> & 'b' ]]> $ {c} \\ \U0001f600")
    ]
    return converted("\n".join(texts), profile=request.param)[0]


def test_iso_2709_is_what_pymarc_writes(records):
    assert written(records, "marc")[0].encode() == b"".join(record.as_marc() for record in records)


def test_marcxml_is_what_pymarc_writes(records):
    ours = written(records, "marcxml")[0].split("\n")[2:-2]
    assert ours == [ET.tostring(pymarc.record_to_xml_node(record), encoding="unicode") for record in records]


def test_pymarc_reads_marcxml_and_json_back(records):
    expected = [lines_of(record) for record in records]
    assert [lines_of(r) for r in pymarc.parse_xml_to_array(io.StringIO(written(records, "marcxml")[0]))] == expected
    assert [lines_of(r) for r in pymarc.JSONReader(written(records, "json")[0])] == expected
    assert [json.loads(line) for line in written(records, "jsonl")[0].splitlines()] == json.loads(
        written(records, "json")[0]
    )


def test_marcmaker_text_spells_out_its_own_signs():
    assert "=245  00$a5 {dollar} {lcub}c{rcub}{bsol}\n" in written(converted(title("4000 5 $ {c}\\"))[0], "mrk")[0]


def test_json_lines_has_no_line_separator_inside_a_line():
    assert len(written(converted(title("4201 a\x85b\u2028c"))[0], "jsonl")[0].splitlines()) == 1


@needs("yaz-marcdump")
def test_yaz_reads_iso_2709_without_complaint(records, tmp_path):
    (tmp_path / "out.mrc").write_bytes(written(records, "marc")[0].encode())
    done = subprocess.run(["yaz-marcdump", "-n", tmp_path / "out.mrc"], capture_output=True, check=True)
    assert done.stdout + done.stderr == b""


def test_a_script_may_give_pymarc_a_number_or_none_as_a_value():
    record = converted(title("4000 Ebbe"))[0][0]
    record.add_field(pymarc.Field("900", subfields=[pymarc.Subfield("a", 7), pymarc.Subfield("b", None)]))
    assert "=900  \\\\$a7\n" in written([record], "mrk")[0]
