import pytest

import pica3marc
from support import assert_maps, converted, rules_of, run, title


@pytest.fixture
def site(tmp_path):
    def write(source):
        (tmp_path / "site.py").write_text(f"from pica3marc_mappings import *\n{source}", encoding="utf-8")
        return tmp_path / "site.py"

    return write


OWN_FIELD = """
ENTRIES = [Entry("4999", "047Z", "Donor", Sign("a", "…"), Sign("y", " (…)"))]
RULES = [Rule("4999", "541", "1 ", subfields={"a": "a", "y": "d"})]
"""


def test_a_site_adds_a_field_that_parses_maps_and_is_written(site):
    mapping = site(OWN_FIELD)
    assert_maps("4999 Ada Alt (1990)", "541 1# $aAda Alt$d1990", mapping=mapping)
    plain = run("convert", "--mapping", mapping, "--to", "plain", "-q", stdin=title("4999 Ada Alt (1990)")).stdout
    assert b"047Z $aAda Alt$y1990\n" in plain
    assert b"541 1# $d" in run("explain", "4999", "--mapping", mapping).stdout


@pytest.mark.parametrize(
    ("rules", "marc"),
    [
        ('Rule("4225", "590", subfields={"a": "a"})', "515 ## $aLücke ¶ 590 ## $aLücke"),
        ('Remove("4225"), Rule("4225", "590", subfields={"a": "a"})', "515 ¶ 590 ## $aLücke"),
        ('Remove("4225"), Internal("4225", "not wanted")', "515"),
    ],
    ids=["add", "replace", "remove"],
)
def test_a_site_changes_the_rules_of_a_shipped_field(site, rules, marc):
    assert_maps("4225 Lücke", marc, mapping=site(f"RULES = [{rules}]"))


def test_what_a_site_removes_is_counted_as_unmapped(site):
    (record,), findings = converted(title("4060 12 S."), mapping=site('RULES = [Remove("4060")]'))
    assert ("300" in record, rules_of(findings)) == (False, ["value-unmapped", "unmapped"])


def test_a_site_replaces_and_removes_entries(site):
    mapping = site('ENTRIES = [Remove("4201"), Entry("4225", "046P", "Note", Sign("a", "…"), Sign("b", " + …"))]')
    findings = []
    (record,) = pica3marc.parse(title("4201 Notiz ¶ 4225 a + b"), mapping=mapping, on_finding=findings.append)
    assert (record.value("4225", "b"), rules_of(findings)) == ("b", ["unknown-tag"])


def test_a_function_that_fails_rejects_its_record_and_names_the_rule(site):
    mapping = site("""
@builds("590", reads="a")
def inverse(field, context):
    yield MarcField("590", "  ", [("a", str(1 / int(field["a"])))])
RULES = [Rule("4201", inverse)]
""")
    records, (finding,) = converted(title("4201 0 ¶¶ 0100 <1> ¶ 0500 Aa ¶ 4000 Zwei ¶ 4201 2"), mapping=mapping)
    assert [record["590"]["a"] for record in records] == ["0.5"]
    assert (finding.rule, finding.tag) == ("rule-failed", "4201")
    assert "ZeroDivisionError" in finding.message


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("RULES = [", "site.py:2: SyntaxError"),
        ('\nRULES = [Rule("4201", "5", subfields={"a": "a"})]', "site.py:3: ValueError"),
        ("raise SystemExit(0)", "site.py:2: SystemExit"),
        ("rules = []", "must set ENTRIES, RULES or one of BRANCHES"),
        ('RULES = ["4201"]', "must be a list of Rule"),
        ('RULES = [Rule("4999", "590", subfields={"a": "a"})]', "4999 is not in the field directory"),
    ],
)
def test_a_fault_in_the_mapping_is_named(site, source, said):
    assert said in run("convert", "--mapping", site(source), stdin=title(""), exits=2).said


def test_the_isil_replaces_de_101_before_idns():
    assert_maps("4249 !<1>!--Aa--: Flut", "003 XX-1 ¶ 035 ## $a(XX-1)<0> ¶ 787 08 $tFlut$w(XX-1)<1>", isil="XX-1")
