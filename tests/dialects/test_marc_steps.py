from pathlib import Path

import pytest

import pica3marc
from support import SAMPLES, converted, iso_records, lines_of, rules_of, run, title

pytestmark = pytest.mark.usefixtures("folder")
NOTE = 'marc.add_ordered_field(Field("591", subfields=[Subfield("a", {})]))'


def step(body, more=""):
    """Writes a mapping file whose step starts in line 2."""
    source = f"from pymarc import Field, Record, Subfield; from pica3marc_mappings import *\ndef ours(marc, context):\n    {body}\n"
    Path("site.py").write_text(f"{source}MARC_STEPS = [ours]\n{more}", encoding="utf-8")
    return "site.py"


@pytest.mark.parametrize("profile", ["native", "koha"])
def test_a_step_that_does_nothing_changes_nothing(profile):
    def result(**options):
        findings = []
        records = pica3marc.convert(SAMPLES, profile=profile, holdings=True, on_finding=findings.append, **options)
        return [marc.as_marc() for marc in records], [(each.rule, each.idn, each.message) for each in findings]

    assert result(mapping=step("pass")) == result()


@pytest.mark.parametrize(("profile", "place"), [("native", "Mu\u0308nchen Su\u0308d"), ("standard", "München Süd")])
def test_a_step_sees_composed_text_and_comes_out_alike_everywhere(profile, place):
    is_composed = '"München" in marc["264"]["a"] and context.value("4030", "p") == "München"'
    options = ["--mapping", step(f"if {is_composed}: " + NOTE.format('"München Süd"')), "--profile", profile]
    text = title("4030 Mu\u0308nchen")
    (by_command,) = iso_records(run("convert", *options, stdin=text).stdout)
    (by_feed,) = iso_records(run("feed", "update", "s.db", *options, stdin=text).stdout)
    (by_library,), findings = converted(text, mapping="site.py", profile=profile)
    assert [marc["591"]["a"] for marc in (by_command, by_feed, by_library)] == [place] * 3
    assert findings == []
    assert "591 ## $aMünchen Süd" in run("explain", "4030 München", *options).stdout.decode()


def test_a_step_sees_a_field_whose_rules_are_removed():
    mapping = step(NOTE.format('context.value("4201", "a")'), 'RULES = [Remove("4201"), Internal("4201", "a step")]')
    (marc,), findings = converted(title("4201 Flut"), mapping=mapping)
    assert (lines_of(marc, "500 591"), findings) == (["591 ## $aFlut"], [])


def test_steps_run_in_their_order_and_need_not_take_the_context():
    more = 'MARC_STEPS.append(lambda marc: marc["591"].add_subfield("b", "y"))'
    (marc,), _ = converted(title(""), mapping=step(NOTE.format('"x"'), more))
    assert lines_of(marc, "591") == ["591 ## $ax$by"]


@pytest.mark.parametrize(
    ("body", "line", "finding"),
    [
        (NOTE.format(12), "591 ## $a12", None),
        ('marc.add_field(MarcField("591", "##", [("$a", "x"), ("b", None)]))', "591 ## $ax", None),
        ('marc["245"].indicator1 = 1', "245 10 $aTitel", None),
        ('marc.leader = str(marc.leader).replace("nam", "nas")', "LDR 00000nas", None),
        ('new = Record(leader=str(marc.leader)); new.add_field(marc["001"]); return new', "001", None),
        ("new = Record(); new.fields = marc.fields; return new", "LDR 00000nam", "mapping-invalid"),
        ("marc.leader = None", "LDR 00000nam", "mapping-invalid"),
        (NOTE.format('"a\\x1eb"'), "591 ## $aa b", "control-character"),
        ('marc["008"].data = "x"', "008 x", "mapping-invalid"),
        ('marc.add_field(Field("245", subfields=[Subfield("a", "x")]))', "245 ## $ax", "mapping-invalid"),
        ('marc.remove_fields("001")', "245", "mapping-invalid"),
        ('return Field("591", subfields=[Subfield("a", "x")])', "245", "mapping-invalid"),
        ('marc.add_field(Field("590", data="x"))', "245", "mapping-invalid"),
        ('marc.add_field(Field("009", subfields=[Subfield("a", "x")]))', "245", "mapping-invalid"),
        ('marc["245"].delete_subfield("a")', "001", None),
        ("return False", "245", "mapping-invalid"),
    ],
)
def test_what_a_step_has_done_is_checked(body, line, finding):
    (marc,), findings = converted(title(""), mapping=step(body))
    assert any(each.startswith(line) for each in lines_of(marc))
    assert [(each.rule, "site.py:2" in each.message) for each in findings] == ([(finding, True)] if finding else [])


def test_a_second_040_is_merged():
    (marc,), findings = converted(title(""), mapping=step('marc.add_field(MarcField("040", "", [("d", "DE-Si1")]))'))
    assert ([field.get_subfields("d")[-1] for field in marc.get_fields("040")], findings) == (["DE-Si1"], [])


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ('marc["999"]', 3),
        ("raise SystemExit", 2),
        ("yield", 2),
        (NOTE.format("context"), 2),
        ('marc.leader = "00000nam"', 2),
        ('marc.add_field("x")', 2),
    ],
)
def test_a_step_that_fails_rejects_its_record(body, line):
    records, findings = converted(title(""), mapping=step(body))
    assert (records, rules_of(findings), f"site.py:{line}" in findings[0].message) == ([], ["rule-failed"], True)


def test_the_limits_of_the_format_hold_for_a_step():
    assert "too-long" in run("convert", "--mapping", step(NOTE.format('"x" * 10_000')), stdin=title(""), exits=1).said


def test_a_list_of_other_things_is_refused():
    with pytest.raises(pica3marc.Error, match=r"site\.py:5: MARC_STEPS must be a list of functions"):
        converted(title(""), mapping=step("pass", 'MARC_STEPS = ["ours"]'))


def test_the_proof_sheet_marks_what_a_step_has_changed():
    mapping = step('marc["040"].add_subfield("d", "DE-Si1"); marc.remove_fields("500")')
    page = run("proof", "--mapping", mapping, stdin=title("4201 Flut")).stdout.decode()
    record = page.partition("<article")[2]
    (marked,) = record.split('class="stepped"')[1:]
    assert "DE-Si1" in marked[:100]
    assert "Flut" in record.partition("Changed or removed by your steps")[2].partition("</section>")[0]


def test_a_step_may_be_a_partial_function_of_the_record_alone():
    more = 'import functools\nMARC_STEPS += [functools.partial(lambda marc, tag: marc.remove_fields(tag), tag="500")]'
    (marc,), findings = converted(title("4201 Flut"), mapping=step("pass", more))
    assert (lines_of(marc, "500"), findings) == ([], [])


def test_a_step_that_is_not_listed_is_pointed_out():
    _, (finding,) = converted(title(""), mapping=step("pass", "def forgotten(marc, context): pass"))
    assert (finding.rule, finding.line, "forgotten" in finding.message) == ("mapping-ignored", 5, True)
