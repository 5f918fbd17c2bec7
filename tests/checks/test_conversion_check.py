import io
from pathlib import Path

import pytest

import pica3marc
from check_support import faults_in, other
from support import converted, pica3, rules_of, title

WARNED_OF = {
    "field-repeated": title("4160 !<1>!Werke ; 1 ¶ 4160 !<2>!Briefe ; 2", "AF"),
    "link-unresolved": title("3000 !<1>!"),
    "link-code-missing": title("4244 Vorg.$tFlut"),
    "idn-missing": pica3("0500 Aa ¶ 4000 Flut"),
    "type-missing": pica3("0100 <0> ¶ 4000 Flut"),
    "title-missing": pica3("0100 <0> ¶ 0500 Aa ¶ 4030 Ulm"),
    "control-character": title("4201 Ebbe\x07Flut"),
    "department-kept": title("4000 !<1>! ¶ 4006 *Abt. 1*" + other("Ac"), "Ae"),
    "link-broken": title("4006 *Abt. 1*", "Ae"),
    "unknown-tag": title("4999 Flut"),
}


def found_in(text, **options):
    return [fault.finding for fault in faults_in(text, **options)]


@pytest.mark.parametrize("rule", WARNED_OF)
def test_what_convert_warns_of_is_told_once_and_can_be_ignored(rule):
    text = WARNED_OF[rule]
    (warning,) = (finding for finding in converted(text)[1] if finding.rule == rule)
    assert [(found.line, found.tag) for found in found_in(text) if found.rule == rule] == [(warning.line, warning.tag)]
    assert rule not in rules_of(found_in(text, ignore=[rule]))


def test_a_record_too_long_for_iso_2709_is_an_error_and_is_still_checked():
    findings = found_in(title(f"4201 {'Flut ' * 2100}ebbt ¶ 4249 !<0>!"))
    assert [(found.rule, found.level) for found in findings] == [("too-long", "error"), ("link-to-self", "error")]


def test_a_warning_of_the_conversion_shows_its_line():
    (fault,) = faults_in(title("4020 1. Aufl. ¶ 4020 2. Aufl."))
    assert (fault.finding.rule, fault.text) == ("field-repeated", "4020 2. Aufl.")


def test_two_faults_on_the_one_line_of_pica_plus_are_both_told():
    fields = ["003@ $0<0>", "002@ $0Abvz", "021A $aFlut", "039E $bf$aVorg.!<1>", "039E $bs$aForts.$9<2>"]
    faults = faults_in(
        pica3("".join(f"{field}\x1e" for field in fields).replace("$", "\x1f")), ignore=["link-target-missing"]
    )
    assert [(fault.finding.rule, fault.finding.message[:13], fault.text[:12]) for fault in faults] == [
        ("link-unresolved", "type the link", "4244 f#Vorg."),
        ("link-unresolved", "the link to 8", "4244 s#Forts"),
    ]


def test_what_the_conversion_only_mentions_is_no_finding():
    text = title(
        "4000 !<1>! ¶ 4004 *1*" + other("Ae", "4000 !<2>! ¶ 4006 *Abt. 1* ¶ 5050 550") + other("Ac", number=2), "Af"
    )
    assert "info" in {finding.level for finding in converted(text)[1] if "unmapped" not in finding.rule}
    assert rules_of(found_in(text)) == ["department-record"]


def test_a_warning_of_a_site_mapping_is_told_and_can_be_ignored(folder):
    Path("site.py").write_text(
        "from pica3marc_mappings import Rule, builds\n"
        "@builds('500', reads='a')\n"
        "def note(field, context):\n"
        "    context.warn('site-note-unwanted', field, 'we keep no notes')\n"
        "    return []\n"
        "RULES = [Rule('4201', note)]\n"
    )

    def rules(**options):
        return rules_of(pica3marc.check(io.StringIO(title("4201 Flut")), mapping="site.py", **options))

    assert (rules(), rules(ignore="site-note-unwanted")) == (["site-note-unwanted"], [])
