import inspect
import io

import pytest

import pica3marc
import pica3marc_mappings
from pica3marc.feed import wsgi_app
from support import ROOT, idn, parsed, title, written

MARC_OPTIONS = "profile unicode mapping isil holdings on_finding"
# A release may add to these, but never take away.
PROMISED = {
    pica3marc.read: "source * format encoding mapping on_finding",
    pica3marc.parse: "text * format mapping on_finding",
    pica3marc.convert: f"sources * context resolve format encoding {MARC_OPTIONS}",
    pica3marc.to_marc: f"record * {MARC_OPTIONS}",
    pica3marc.write: "records target * format mapping on_finding",
    pica3marc.check: "sources * context ignore mapping format encoding",
    pica3marc.migrate.dissolve: "records * context on_finding",
    pica3marc.migrate.split: "records * first_idn context on_finding",
    pica3marc.migrate.merge: "records * groups on_finding",
    wsgi_app: "store * name admin_email namespace base_url page_size",
}


@pytest.mark.parametrize("function", PROMISED, ids=lambda function: function.__name__)
def test_a_released_function_keeps_its_arguments(function):
    positional, keywords = map(str.split, PROMISED[function].split("*"))
    parameters = list(inspect.signature(function).parameters)
    assert parameters[: len(positional)] == positional
    assert set(keywords) <= set(parameters)


def test_the_released_names_stay():
    assert {"Error", "Field", "Finding", "Record"} <= set(pica3marc.__all__)
    assert set("Context Entry Internal MarcField Remove Rule Sign To builds".split()) <= set(pica3marc_mappings.__all__)


def test_a_record_is_read_by_either_tag():
    (record,), _ = parsed(title("3010 Alt, Ada ¶ 3011 Berg, Bo ¶ 4030 Ulm ; Kiel ¶ 4244 f#!<1>!", "Abvz"))
    assert (record.idn, record.type) == (idn(0), "Abvz")
    assert record.fields("4244") == record.fields("039E") == [record.first("4244")]
    assert [field["a"] for field in record.fields("3010-3019")] == ["Alt", "Berg"]
    assert (record.first("4244").link, record.first("4030").values("p")) == (idn(1), ["Ulm", "Kiel"])
    assert (record.first("4201"), record.value("4201", "a"), "n" in record.first("4030")) == (None, "", False)


def test_edits_show_in_pica3_and_leave_a_copy_alone():
    (record,), _ = parsed(title("4020 2. Aufl. ¶ 4030 Ulm : Kran ¶ 4244 f#Vorg.!<1>!"))
    before = record.copy()
    record.first("4030")["p"] = "Kiel"
    del record.first("4244")["a"]
    record.remove(*record.fields("4020"))
    record.add("4201", a="Notiz")
    assert written([record], "pica3")[0].strip() == title("4030 Kiel : Kran ¶ 4201 Notiz ¶ 4244 f#!<1>!").strip()
    assert before.value("4030", "p") == "Ulm"
    with pytest.raises(KeyError, match="4999"):
        record.add("4999", a="fremd")


def test_to_marc_knows_only_the_expansion_and_convert_knows_the_target():
    records, _ = parsed(title("4249 !<1>!--Aa--: Ebbe ¶¶ 0100 <1> ¶ 0500 Aa ¶ 4000 Flut"))
    assert pica3marc.to_marc(records[0])["787"]["t"] == "Ebbe"
    assert next(pica3marc.convert(records))["787"]["t"] == "Flut"
    assert next(pica3marc.convert(records[0], context=records[1]))["787"]["t"] == "Flut"


def test_write_takes_pica_or_marc_records(tmp_path):
    sample = ROOT / "samples/departments.pica3"
    assert pica3marc.write(pica3marc.read(sample), tmp_path / "pica.mrc") == 3
    assert pica3marc.write(pica3marc.convert([sample]), tmp_path / "marc.mrc") == 3
    assert (tmp_path / "pica.mrc").read_bytes() == (tmp_path / "marc.mrc").read_bytes()
    with pytest.raises(pica3marc.Error, match="format="):
        pica3marc.write([], io.BytesIO())


def test_findings_are_logged_unless_a_script_takes_them(caplog):
    assert len(list(pica3marc.parse(title("kein Feld")))) == 1
    assert [(entry.name, entry.levelname) for entry in caplog.records] == [("pica3marc", "WARNING")]
