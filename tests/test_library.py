import io
import re
import warnings

import pytest

import pica3marc
from support import ROOT, idn, parsed, rules_of, run, title, written


def test_a_record_is_read_by_either_tag():
    (record,), _ = parsed(title("3010 Alt, Ada ¶ 3011 Berg, Bo ¶ 4030 Ulm ; Kiel ¶ 4244 f#!<1>!", "Abvz"))
    assert (record.idn, record.type) == (idn(0), "Abvz")
    assert record.fields("4244") == record.fields("039E") == [record.first("4244")]
    assert [field["a"] for field in record.fields("3010-3019")] == ["Alt", "Berg"]
    assert (record.first("4244").link, record.first("4030").values("p")) == (idn(1), ["Ulm", "Kiel"])
    assert (record.first("4201"), record.value("4201", "a"), "n" in record.first("4030")) == (None, "", False)


def test_a_record_is_indexed_by_its_tags():
    (record,), _ = parsed(title("4201 Flut ¶ 4201 Ebbe"))
    assert ("4000" in record, "021A" in record, "4030" in record, record["4000"] in record) == (True, True, False, True)
    assert record["4201"]["a"] == "Flut"
    with pytest.raises(KeyError, match="4030"):
        record["4030"]


@pytest.mark.parametrize(("dialect", "line"), [("dnb", "4000 Flut : Roman"), ("k10plus", "4000 Flut$dRoman")])
def test_a_field_has_the_pica3_text_of_its_dialect(dialect, line):
    (record,), _ = parsed(f"003@ $0{idn(0)}\n002@ $0Aa\n021A $aFlut$dRoman", dialect=dialect)
    assert pica3marc.to_pica3(record, record["4000"]) == line
    assert pica3marc.to_pica3(record) == f"0100 {idn(0)}\n0500 Aa\n{line}"


def test_one_record_can_be_written_alone():
    (record,), _ = parsed(title("4060 3 S."))
    assert written(record, "mrk") == written([record], "mrk") == written(pica3marc.to_marc(record), "mrk")


def test_the_version_is_that_of_the_command():
    assert run("--version").stdout.decode().split() == ["pica3marc", pica3marc.__version__]


WRONG_CALLS = {
    'record.add("4201", "Notiz")': (TypeError, 'as in a="Note"'),
    'record.add("4201", note="x")': (TypeError, "a code of one character"),
    'record["4000"].__setitem__("a", 5)': (TypeError, "and a str"),
    "record[4000]": (TypeError, 'a tag is a str such as "4000"'),
    'to_marc("4000 Flut")': (pica3marc.Error, "takes one PICA Record, not str"),
    'to_pica3(record["4000"])': (pica3marc.Error, "needs the Record first"),
    'to_pica3(record, "4000")': (pica3marc.Error, "takes a Field after the record"),
    'list(read("0500 Aa\\n4000 Flut"))': (pica3marc.Error, "parse(text)"),
    'list(read(["a", "b"]))': (pica3marc.Error, "not list"),
    'list(parse(b"4000 Flut"))': (pica3marc.Error, "takes a str, not bytes"),
    'list(convert(b"4000 Flut"))': (pica3marc.Error, "io.BytesIO"),
    "list(convert([to_marc(record)]))": (pica3marc.Error, "not pymarc.Record"),
    "list(check(None))": (pica3marc.Error, "not NoneType"),
    'write("export.pica3", "export.mrc")': (pica3marc.Error, "PICA or pymarc records, not str"),
    'write([record, to_marc(record)], "export.mrc")': (pica3marc.Error, "not both"),
    'write([record], None, format="marc")': (pica3marc.Error, "a path or a binary stream"),
    'to_pica3(record, record.first("4201"))': (pica3marc.Error, "takes a Field after the record"),
    'list(read(""))': (pica3marc.Error, "name of an input file is empty"),
    "list(convert(to_marc(record)))": (pica3marc.Error, "not pymarc.Record"),
    "convert(record, on_finding=[])": (pica3marc.Error, "on_finding= takes a function"),
    "convert(record, ledger=True)": (pica3marc.Error, "ledger= takes the path of a file, not True"),
    "convert(record, only=888000006)": (pica3marc.Error, "only= takes the path of a file, or a list"),
    "to_marc(record, isil=101)": (pica3marc.Error, "isil= takes a str, not 101"),
    'read("export.pica3", encoding=1252)': (pica3marc.Error, "encoding= takes a str"),
    "check(record, ignore=[5])": (pica3marc.Error, "ignore= takes names of rules"),
    'write("export.mrc", [record])': (pica3marc.Error, "a binary stream after the records"),
    'write([record], "export.xml", format="xml")': (pica3marc.Error, "unknown output format 'xml'"),
    'list(migrate.dissolve(record, context="sets.pica3"))': (pica3marc.Error, "sets.pica3: cannot be read"),
    "migrate.split(record, first_idn=88800001)": (pica3marc.Error, "first_idn= takes a str"),
    'migrate.merge(record, groups=["888000006", "888000014"])': (pica3marc.Error, "a list of IDNs for each work"),
    'list(migrate.dissolve("export.pica3"))': (pica3marc.Error, "takes PICA records, not str"),
}


@pytest.mark.parametrize("call", WRONG_CALLS)
def test_a_wrong_argument_gets_a_clear_error(call, folder):
    kind, words = WRONG_CALLS[call]
    names = {name: getattr(pica3marc, name) for name in pica3marc.__all__}
    with pytest.raises(kind, match=re.escape(words)):
        eval(call, {**names, "record": parsed(title("4060 3 S."))[0][0]})
    assert list(folder.iterdir()) == []


def test_none_stands_for_the_default(caplog):
    text = title("kein Feld ¶ E001 01-02-21 : x ¶ 7100 A 12")
    (marc,) = pica3marc.convert(io.StringIO(text), holdings=True, library=None, context=None, on_finding=None)
    assert marc["924"]["g"] == "A 12"
    assert caplog.records


def test_an_iterator_is_not_used_up_by_the_look_at_its_type():
    (record,), _ = parsed(title("4249 !<0>!"))
    assert rules_of(pica3marc.check(record)) == ["link-to-self"]
    assert list(pica3marc.check(record, ignore=iter(["link-to-self"]))) == []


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


DUMP = f"002@ $0Aa\n003@ $0{idn(0)}\n021A $aDeiche\n033A $pMu\u0308nchen\n\n"


def python_warnings(script):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        script()
    assert all(warning.filename == __file__ for warning in caught)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(("form", "place"), [("nfc", "München"), ("nfd", "Mu\u0308nchen"), (None, "Mu\u0308nchen")])
def test_a_script_chooses_the_unicode_form(form, place):
    assert next(pica3marc.read(io.StringIO(DUMP), unicode=form)).value("4030", "p") == place
    assert next(pica3marc.parse(DUMP, unicode=form)).value("4030", "p") == place


@pytest.mark.parametrize("function", [pica3marc.read, pica3marc.convert])
def test_a_script_that_meets_decomposed_text_is_told_once(function):
    (message,) = python_warnings(lambda: list(function(io.StringIO(DUMP * 2))))
    assert 'unicode="nfc"' in message
    assert python_warnings(lambda: list(function(io.StringIO(DUMP), unicode="nfd"))) == []
    assert python_warnings(lambda: list(function(io.StringIO(title("4030 Kiel"))))) == []
    assert python_warnings(lambda: written(function(io.StringIO(DUMP)), "marc")) == []


def test_a_script_hears_once_what_pica3_drops(caplog):
    linked = DUMP.replace("033A", f"028A $9{idn(1)}$7Tp1$Vpiz$Agnd$0118540238$dAda$aAlt\n033A")
    pica3marc.write(pica3marc.parse(linked * 3, dialect="dnb"), io.BytesIO(), format="pica3")
    (entry,) = caplog.records
    assert entry.levelname == "WARNING"
    assert re.search("GND numbers.* 2 more", entry.message)


@pytest.mark.parametrize("tag", ["245", "4O30", "4000a", "4000$a", "021a", "4000,4030", "500-599", "4030-4000"])
def test_a_tag_that_cannot_exist_gives_a_warning(tag):
    (record,), _ = parsed(title("4060 3 S."))
    calls = [record.fields, record.first, record.remove, record.__contains__]
    assert len(python_warnings(lambda: [call(tag) for call in calls])) == len(calls)


def test_a_tag_that_can_exist_gives_none():
    (record,), _ = parsed(title("4060 3 S."))
    assert python_warnings(lambda: record.fields("4998", "028C/01", "003@", "E001", "3010-3019 51X8", "039X")) == []


def test_a_code_may_have_its_dollar():
    (record,), _ = parsed(title("4060 3 S."))
    field = record["4000"]
    field["$d"] = "Roman"
    assert (record.value("4000", "$a"), field["$d"], field.values("$d")) == ("Titel", "Roman", ["Roman"])
    del field["$d"]
    assert "d" not in field
    assert len(python_warnings(lambda: field.get("title"))) == 1


@pytest.mark.parametrize(("dialect", "line"), [("dnb", "4030 Ulm : Kran"), ("k10plus", "4030 Ulm$nKran")])
def test_add_takes_a_line_and_remove_a_tag(dialect, line):
    (record,), _ = parsed(title("4201 Flut ¶ 4201 Ebbe"), dialect=dialect)
    assert record.add(line).subfields == (("p", "Ulm"), ("n", "Kran"))
    record.remove("4201", "4060")
    assert pica3marc.to_pica3(record) == title(line).strip()


def test_a_faulty_line_is_not_added_in_silence():
    (record,), _ = parsed(title("4060 3 S."))
    with pytest.raises(KeyError, match="4999"):
        record.add("4999 fremd")
    with pytest.raises(ValueError, match="one line"):
        record.add("4201 Flut\n4201 Ebbe")
    assert len(python_warnings(lambda: record.add("4244 f#Vorg.!12345O789!"))) == 1


def test_remove_takes_no_line_for_a_list_of_tags():
    (record,) = pica3marc.parse("0500 Aa\n4000 Flut\n4201 1990\n4201 Notiz\n")
    with pytest.raises(ValueError, match="no line"):
        record.remove("4201 1990")
    assert len(record.fields("4201")) == 2
