"""The slips of a beginner in a mapping file: each is mended, or reported with its line."""

from pathlib import Path

import pytest

import pica3marc
from support import ROOT, assert_maps, converted, idn, iso_records, lines_of, numbered_titles, rules_of, run, title

pytestmark = pytest.mark.usefixtures("folder")
DUMP = f"002@ $0Aa\n003@ $0{idn(0)}\n021A $aDeiche\n033A $pMu\u0308nchen\n\n"


def site(source, encoding="utf-8"):
    """Writes a mapping file in which the source starts in line 2."""
    Path("site.py").write_text(f"from pica3marc_mappings import *; import pymarc\n{source}\n", encoding=encoding)
    return "site.py"


def with_function(body, tag="4201"):
    return site(f'RULES = [Rule("{tag}", builds("590", reads="a")(lambda f, c: make(f, c)))]\ndef make(f, c): {body}')


def outcome(mapping, tags="590", text="4201 Flut", **options):
    records, findings = converted(title(text), mapping=mapping, **options)
    return [line for record in records for line in lines_of(record, tags)], findings


@pytest.mark.parametrize(
    ("rule", "marc"),
    [
        ('"4201", "590", "##", subfields={"a": "a"}', "590 ## $aFlut"),
        ('4201, 590, (1, " "), subfields={"$a": "$a"}, append={2: 0}', "590 1# $aFlut$20"),
        ('["4201", "4225"], "Z30", "", subfields={"a": To("$A", len)}', "Z30 ## $A4"),
        ('"4201", "590", subfields={"a": To("a", form="Hinweis: ...")}', "590 ## $aHinweis: Flut"),
        ('"4201", "590", subfields={"a": To("a", form="Hinweis: ")}', "590 ## $aHinweis: Flut"),
        ('"4201", "590", subfields={"a": To("a", form="[...] ")}', "590 ## $a[...] Flut"),
        ('"4201", "590", subfields={"a": To("a", form="… [...]")}', "590 ## $aFlut [...]"),
    ],
)
def test_a_table_is_read_as_it_was_meant(rule, marc):
    assert outcome(site(f"RULES = Rule({rule})"), marc[:3]) == ([marc], [])


def test_a_sign_takes_three_dots():
    entries = 'ENTRIES = [Entry("4999", "098Z", "Donor", Sign("a", "..."), Sign("$y", " (...)"))]\n'
    mapping = site(entries + 'RULES = [Rule("4999", "541", subfields={"a": "a", "y": "d"})]')
    assert_maps("4999 Alt (1990)", "541 ## $aAlt$d1990", mapping=mapping)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_the_encodings_of_notepad_are_read(encoding):
    mapping = site('RULES = [Rule("4201", "590", subfields={"a": To("a", form="Größe: …")})]', encoding)
    assert outcome(mapping) == (["590 ## $aGröße: Flut"], [])


def test_a_file_in_two_encodings_is_refused():
    Path("site.py").write_bytes('LOCATIONS = {"Süd": "'.encode() + 'Süd"}'.encode("cp1252"))
    with pytest.raises(pica3marc.Error, match="save the file as UTF-8"):
        outcome("site.py")


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ('Rule("4201", "590", "1", subfields={"a": "a"})', "not two indicators"),
        ('Rule("4201", "590", "100", subfields={"a": "a"})', "not two indicators"),
        ('Rule("4201", "009", subfields={"a": "a"})', "MARC_STEPS"),
        ('Rule("4201", "590", subfields={"a": "ab"})', "no subfield code"),
        ('Rule("4201", "590", subfields={"a": To("a", "Hinweis: …")})', "must be a function"),
        ('Rule("4201", lambda field, context: [])', "@builds"),
        ('Rule("500", "590", subfields={"a": "a"})', "looks like a MARC tag"),
        ('Rule("037A", "590", subfields={"a": "a"})', "PICA3 tag, 4201"),
    ],
)
def test_a_rule_that_cannot_work_is_refused_with_its_line(source, said):
    with pytest.raises(pica3marc.Error, match=f"site.py:2: .*{said}"):
        outcome(site(f"RULES = [{source}]"))


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ('RULES = [Remove("500")]', "looks like a MARC tag"),
        ('RULES = [Remove("037A")]', "PICA3 tag, 4201"),
        ('RULES = [Remove("0100")]', "every record"),
        ('ENTRIES = [Remove("4998")]', "not in the field directory"),
        ('RULES = [Internal("4201", "not wanted")]', "add Remove('4201')"),
        ('RULES = [Rule("4201", "590", subfields={"a": "a", "y": "b"})]', "no $y"),
        ('RULES = [Rule("4201", builds("590", reads="a")(lambda f, c: []), append={"5": "X"})]', "has a function"),
        ('ENTRIES = [Entry("4999", "037A", "Donor", Sign("a", "…"))]', "037A is the PICA+ tag of 4201"),
        ('ENTRIES = [Entry("4999", "47Z", "Donor", Sign("a", "…"))]', "then a PICA+ tag"),
        ('rules = []\nrules.append(Remove("4201"))\nBRANCHES = {}', "did you mean RULES?"),
        ("MARC_STEP = [print]\nRULES = []", "did you mean MARC_STEPS?"),
        ('OURS = [Remove("4201")]\nRULES = []', "OURS is not used"),
        ('PROFILE = "koha"\nRULES = []', "--profile"),
        ('RULES = [Remove("4201")]\nRULES = []', "set again in line 3"),
        ('TEXT_FORM = "composed"', 'takes "nfc"'),
    ],
)
def test_what_has_no_effect_is_told_with_its_line(source, said):
    _, findings = outcome(site(source), text="4060 3 S.")
    (finding,) = [each for each in findings if "unmapped" not in each.rule]
    assert (finding.rule, finding.file, finding.line) == ("mapping-ignored", "site.py", 2)
    assert said in finding.message


@pytest.mark.parametrize(
    "source",
    [
        'rules = [Remove("4225")]\nRULES = rules\nVERSION = "1"',
        'RULES = []\nRULES = RULES + [Remove("4225"), Internal("4225", "not wanted")]',
        'BRANCHES = {}\nBRANCHES |= {"": "CPL"}',
        'ENTRIES = [Remove("4225"), Entry("4999", "046P", "Note", Sign("a", "…"))]',
    ],
)
def test_a_sound_file_gets_no_finding(source):
    assert outcome(site(source))[1] == []


def test_a_tag_that_only_an_internal_field_has_does_not_fail_strict():
    mapping = site('ENTRIES = [Entry("4999", "047Z", "Donor", Sign("a", "…"))]')
    assert "4730" in run("convert", "--mapping", mapping, "--strict", stdin=title("")).said


def test_each_command_and_function_tells_of_the_file_once():
    mapping = site('RULES = [Remove("500")]')
    for command in (["convert"], ["check"], ["proof", "-o", "a.html"], ["feed", "update", "s.db", "-o", "a.mrc"]):
        assert run(*command, "--mapping", mapping, stdin=numbered_titles(2)).said.count("site.py:2") == 1
    assert b"site.py:2" in run("explain", "4201 Flut", "--mapping", mapping).stdout
    findings = []
    for record in pica3marc.parse(numbered_titles(2)):
        pica3marc.to_marc(record, mapping=mapping, on_finding=findings.append)
    assert rules_of(findings) == ["mapping-ignored"]


def test_the_functions_that_write_pica_tell_of_the_file_once():
    mapping = site('RULES = []\nENTRIE = [Remove("4201")]')
    records = list(pica3marc.parse(numbered_titles(2)))
    of_write, of_to_pica3 = [], []
    pica3marc.write(records, "out.pp", mapping=mapping, on_finding=of_write.append)
    for record in records:
        pica3marc.to_pica3(record, mapping=mapping, on_finding=of_to_pica3.append)
    assert rules_of(of_write) == rules_of(of_to_pica3) == ["mapping-ignored"]


@pytest.mark.parametrize(
    ("body", "marc", "warns"),
    [
        ('return MarcField("590", "  ", [("a", f["a"])])', ["590 ## $aFlut"], False),
        ('yield [MarcField(590, "#1", {"$a": 0, "b": None})]', ["590 #1 $a0"], False),
        ('yield "590", "", ("a", c.value("021A", "$a"))', ["590 ## $aTitel"], False),
        ('yield pymarc.Field("590", subfields=[pymarc.Subfield("a", "x")])', ["590 ## $ax"], False),
        (
            'yield MarcField("590", "  ", [("a", "x")]); return MarcField("009", "  ", [("a", "y")])',
            ["009 y", "590 ## $ax"],
            False,
        ),
        ('m = MarcField("590", "  ", [("", "")]); yield m; m.subfields.append(("a", "x"))', ["590 ## $ax"], False),
        ('yield MarcField("590", "1", [("a", "x")])', ["590 1# $ax"], True),
        ('yield MarcField("590", "X ", [("a", "x")])', ["590 X# $ax"], True),
        ('MarcField("590", "  ", [("a", "x")])', [], True),
        ('yield MarcField("590", "  ", [("a", c.value("245", "a"))])', [], True),
    ],
)
def test_what_a_function_gives_is_mended(body, marc, warns):
    lines, findings = outcome(with_function(body), "009 590")
    assert (lines, ["site.py:2" in finding.message for finding in findings]) == (marc, [True] * warns)


@pytest.mark.parametrize(
    "body",
    [
        'return "Text"',
        'yield MarcField("4201", "  ", [("a", "x")])',
        'yield MarcField("590", "123", [("a", "x")])',
        'yield MarcField("590", "  ", [("<", "x")])',
        'yield MarcField("590", "  ", [("a", f.values("a"))])',
        'yield MarcField("590", "  ", [("a", f["a"].upper)])',
        'yield MarcField("590", "  ", "x")',
        'yield MarcField("LDR", "", [("", "x")])',
        "raise SystemExit",
    ],
)
def test_what_cannot_be_written_rejects_the_record(body):
    lines, (finding,) = outcome(with_function(body), "245")
    assert (lines, finding.rule, "site.py:2" in finding.message) == ([], "rule-failed", True)


@pytest.mark.parametrize(("nothing", "first"), [('""', []), ("None", ["mapping-invalid"])])
def test_a_value_that_becomes_nothing_is_unmapped(nothing, first):
    to = f'To("a", lambda value: value if value == "Ulm" else {nothing}, form="in …")'
    mapping = site(f'RULES = [Remove("4030"), Rule("4030", "590", subfields={{"p": {to}}})]')
    lines, findings = outcome(mapping, text="4030 Ulm ; Kiel")
    assert (lines, rules_of(findings)) == (["590 ## $ain Ulm"], [*first, "value-unmapped", "unmapped"])
    assert "$pKiel is lost" in findings[-2].message


def test_a_second_040_is_merged_and_a_second_245_is_told():
    (line,), findings = outcome(with_function('yield MarcField("040", "  ", [("d", "DE-Si1")])'), "040")
    assert (line.endswith("$dDE-Si1"), findings) == (True, [])
    lines, (finding,) = outcome(with_function('yield MarcField("245", "00", [("a", "x")])'), "245")
    assert (len(lines), finding.rule, "site.py:2" in finding.message) == (2, "mapping-invalid", True)


@pytest.mark.parametrize(("tag", "code"), [("591", "a"), ("090", "a"), ("650", "9"), ("926", "a")])
def test_the_profile_changes_no_field_of_a_site_in_silence(tag, code):
    mapping = site(f'RULES = [Rule("4201", "{tag}", subfields={{"a": "{code}"}})]')
    assert outcome(mapping)[1] == []
    (finding,) = outcome(mapping, profile="standard")[1]
    assert (finding.rule, tag in finding.message, "site.py:2" in finding.message) == ("mapping-ignored", True, True)


def test_a_constant_field_is_not_altered_from_record_to_record():
    constant = 'NOTE = MarcField("590", "  ", [("a", "x")])\n'
    mapping = site(constant + 'RULES = [Rule("4000", builds("590", reads="a")(lambda f, c: [NOTE]))]')
    pair = title("4000 $T01$ULatn%%Majak ¶ 4000 $T01$UCyrl%%Маяк")
    records, _ = converted(f"{pair}\n{pair}\n{numbered_titles(1, 1)}", mapping=mapping)
    assert [lines_of(record, "590") for record in records[1:]] == [lines_of(records[0], "590"), ["590 ## $ax"]]


@pytest.mark.parametrize("jobs", [1, 2])
def test_print_stays_out_of_the_marc(jobs):
    rule = 'Rule("4000", "590", subfields={"a": To("a", lambda v: print("to") or v)}, when=lambda c: not print("if"))'
    mapping = site(f'print("top")\nRULES = [{rule}]\nMARC_STEPS = [lambda marc, context: print("step")]')
    done = run("convert", "--mapping", mapping, "--jobs", jobs, stdin=numbered_titles(2))
    assert len(iso_records(done.stdout)) == 2
    assert {"top", "if", "to", "step"} <= set(done.said.split())


UMLAUT_RULE = 'RULES = [Rule("4000", "590", subfields={"a": "a"}, when=lambda c: c.value("4030", "p") == "München")]\n'


def test_decomposed_text_is_told_once_and_does_not_fail_strict():
    dump = "".join(DUMP.replace(idn(0), idn(number)) for number in range(3))
    for command in (["convert"], ["proof", "-o", "a.html"], ["feed", "update", "s.db"]):
        done = run(*command, "--mapping", site(UMLAUT_RULE), "--strict", stdin=dump)
        assert (done.said.count("TEXT_FORM"), b"590" in done.stdout) == (1, False)


def test_text_form_composes_the_record_and_its_targets():
    assert outcome(site(UMLAUT_RULE + 'TEXT_FORM = "nfc"'), text="4030 Mu\u0308nchen") == (["590 ## $aTitel"], [])
    mapping = with_function('yield "590", "", ("a", len(c.target(f).value("4000", "a")))\nTEXT_FORM = "NFC"', "4249")
    lines, _ = outcome(mapping, text="4249 !<1>! ¶¶ 0100 <1> ¶ 0500 Aa ¶ 4000 Tu\u0308r")
    assert lines == ["590 ## $a3"]


def test_text_form_changes_nothing_else():
    sample = ROOT / "samples/items.pp"
    plain = [marc.as_marc() for marc in pica3marc.convert(sample, ledger="a.tsv")]
    composed = pica3marc.convert(sample, ledger="b.tsv", mapping=site('TEXT_FORM = "nfc"'))
    assert [marc.as_marc() for marc in composed] == plain
    assert Path("a.tsv").read_bytes() == Path("b.tsv").read_bytes()


@pytest.mark.parametrize(("tag", "marc", "fate"), [("590", ["590 ## $9Flut"], "mapped"), ("650", [], "internal")])
def test_the_ledger_knows_in_which_fields_the_profile_keeps_subfield_9(tag, marc, fate):
    mapping = site(f'RULES = [Remove("4201"), Rule("4201", "{tag}", subfields={{"a": "9"}})]')
    lines, _ = outcome(mapping, tag, profile="standard", ledger="ledger.tsv")
    assert lines == marc
    assert f"4201\ta\town\t{fate}\t" in Path("ledger.tsv").read_text(encoding="utf-8")
