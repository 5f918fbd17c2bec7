import pytest

import pica3marc
from pica3marc.marc.plans import Plans
from pica3marc.model import Field
from pica3marc_mappings.dnb import DNB
from support import converted, idn, json_lines, run, title

PLANS = Plans(DNB)
# Some subfields show only with a certain value, or in a certain kind of record.
VALUES = {
    "0200 0": ("1:01-01-20", "2:02-02-21"), "0210 0": ("1:01-01-20", "2:02-02-21"), "0210 t": ("01:01:01", "02:02:02"),
    "0500 0": ("Aa", "Oa"), "0598 a": ("NP000", "x"), "0599 b": ("g", "zd"), "0600 a": ("ra", "rb"), "1140 0": ("st", "bi"),
    "1800 a": ("d", "w"), "2013 S": ("o", "p"), "2241 S": ("a", "d"), "2242 S": ("o", "l"), "4083 a": ("$", "x"),
    "4085 T": ("FTP", "HTTP"), "4213 z": ("e", "f"), "4244 b": ("f", "s"), "4246 b": ("1", "2"), "4247 b": ("1", "2"),
    "4500 a": ("ft-", "st-"), "4715 c": ("01", "04"), "8001 c": ("8g", "1"), "z": ("e", "f"), "9": (idn(1), idn(2)),
}  # fmt: skip


def marc_with(entry, subfields, type_):
    (record,) = pica3marc.parse(
        title("5100 :f CD" if entry.pica3[:2] == "51" else "", type_).replace("5100", f"{entry.pica3[:3]}1")
    )
    record.remove(*record.fields(entry.pica3))
    if entry.pica3 == "4500":
        record.add("4506", a="Titel der Gruppe")
    record.insert(Field(entry.tag, "01" if entry.is_item else entry.occurrence, entry.pica3, tuple(subfields)))
    findings = []
    marc = pica3marc.to_marc(record, holdings=True, on_finding=findings.append)
    return str(marc), " ".join(finding.message for finding in findings if finding.rule == "unmapped")


def has_an_effect(entry, code):
    """Some change to this subfield, alone or beside another one, changes the MARC."""

    def values(of):
        return VALUES.get(f"{entry.pica3} {of}") or VALUES.get(of) or ("1111", "2222")

    others = [
        [(other, values(other)[0])] for other in dict.fromkeys(sign.code for sign in entry.signs) if other != code
    ]
    for type_ in ("Aa", "Abvz"):
        for company in ([], *others):
            variants = [[*company, (code, value)] for value in values(code)] + [
                [*company, (code, values(code)[0]), *company],
                company,
            ]
            if len({marc_with(entry, subfields, type_)[0] for subfields in variants[:2]}) > 1:
                return True
            if company and marc_with(entry, variants[2], type_)[0] != marc_with(entry, company * 2, type_)[0]:
                return True
    return False


def one_entry_of_each_kind():
    kinds = {}
    for entry in DNB.directory:
        plan = PLANS[entry.pica3]
        kinds.setdefault((entry.label, entry.signs, *plan.gathers, *(id(rule) for rule, _, _ in plan.rules)), entry)
    return kinds.values()


@pytest.mark.parametrize("entry", one_entry_of_each_kind(), ids=lambda entry: entry.pica3)
def test_a_subfield_that_counts_as_mapped_reaches_marc(entry):
    plan = PLANS[entry.pica3]
    claimed = "".join([*plan.gathers.values(), *(reads for _, _, reads in plan.rules)])
    assert [
        code for code in {sign.code for sign in entry.signs} if code in claimed and not has_an_effect(entry, code)
    ] == []


def test_what_no_rule_reads_is_counted_by_tag_and_internal_fields_are_not():
    _, findings = converted(title("4070 $j1990$i12 ¶ 4700 |FE|ab*Notiz ¶ 4999 fremd ¶ 4999 auch"))
    assert [(f.tag, f.message) for f in findings if f.rule == "unmapped"] == [
        ("4070", "no rule maps these subfields: 1 of $i"),
        ("4999", "no rule maps these subfields: 2 of $a"),
    ]


def test_a_repeated_field_or_subfield_that_may_stand_once_is_counted():
    _, findings = converted(f"003@ $0{idn(0)}\n002@ $0Aa\n021A $aEins\n021A $aZwei\n004A $01$02\n")
    assert [(f.rule, f.tag) for f in findings] == [
        ("field-repeated", "4000"),
        ("unmapped", "2000"),
        ("unmapped", "4000"),
    ]


def test_summary_and_report_name_the_unmapped(folder):
    done = run("convert", "--report", "report.jsonl", stdin=title("4234 Verweis"))
    assert "1 of 4 subfields unmapped: 4234 (1)" in done.said
    assert [(f["rule"], f["tag"]) for f in json_lines((folder / "report.jsonl").read_bytes())] == [("unmapped", "4234")]
