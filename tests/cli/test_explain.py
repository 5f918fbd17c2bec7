import re
from pathlib import Path

import pytest

import pica3marc
from pica3marc.checks.rules import all_finding_kinds
from pica3marc.cli.explain.marc_fields import explain_marc_tag
from pica3marc.dialects.shipped import SHIPPED
from pica3marc.marc.targets import Targets
from support import ROOT, SAMPLES, idn, iso_records, run, with_idns


def explained(*arguments):
    return re.sub(" +", " ", run("explain", *arguments).stdout.decode()).splitlines()


def test_a_tag_shows_its_syntax_and_its_marc_targets():
    lines = explained("4244")
    assert lines == explained("039E")
    assert lines[0].startswith("4244 = 039E")
    assert "MARC 21: 780, 785" in lines
    assert "f#Vereinigung von 780 04" in lines
    assert any(line.startswith("!…! $9") and line.endswith("$w") for line in lines)


def test_a_line_shows_how_it_parses_and_what_it_becomes():
    lines = explained(with_idns("4244 f#Vereinigung von!<1>!--Abvz--: Die @Flut"))
    assert [line.split()[0] for line in lines[2:6]] == ["$b", "$a", "$9", "$8"]
    assert lines[-1] == f"780 04 $iVereinigung von$t‹Die› Flut$w(DE-101){idn(1)}"


def test_a_marc_tag_shows_the_fields_that_it_comes_from():
    assert explained("245")[:2] == ["MARC 245 comes from:", " 4000 Title $a $h $b $c"]
    assert " 0599 Record status LDR/05" in explained("ldr")
    assert " 7100 Shelf mark" in explained("952")
    assert "makes MARC 999" in run("explain", "999", exits=2).said


def test_fields_that_share_a_rule_claim_only_their_own_targets():
    summaries = [explained(tag)[-1] for tag in ("0100", "0200", "0210")]
    assert summaries == ["MARC 21: 001, 016, 035", "MARC 21: 008/00-05, 040 $a", "MARC 21: 005, 040 $d"]


def test_008_and_040_show_the_position_or_subfield_of_each_source():
    assert " 1500 Languages 008/35-37" in explained("008")
    assert explained("040")[1:3] == [" 0200 Created $a", " 0210 Last changed $d"]


def test_a_target_that_the_native_profile_lacks_is_marked():
    assert explained("5260", "--dialect", "k10plus")[-1] == "MARC 21: 938, 650 (standard)"


def test_a_field_whose_rules_a_site_removes_is_no_source(tmp_path):
    mapping = tmp_path / "site.py"
    mapping.write_text('from pica3marc_mappings import Remove\nRULES = [Remove("1500")]\n')
    assert not any("1500" in line for line in explained("008", "--mapping", mapping))


@pytest.mark.parametrize("typed", ["245 $a", "245$a", "=245  10", "245/1"])
def test_a_marc_tag_may_come_with_what_follows_it_in_a_record(typed):
    assert explained(typed) == explained("245")


@pytest.mark.parametrize("profile", ["native", "standard", "koha"])
def test_every_marc_tag_of_the_samples_is_known(profile, folder, monkeypatch):
    targets = Targets(SHIPPED["dnb"])
    monkeypatch.setattr("pica3marc.cli.explain.marc_fields.Targets", lambda dialect: targets)  # Not anew for each tag.
    records = [
        *pica3marc.convert([*SAMPLES, ROOT / "samples/items.pp"], profile=profile, holdings=True, holdings_out="h")
    ]
    tags = {field.tag for record in (*records, *iso_records(Path("h").read_bytes())) for field in record.fields}
    assert [tag for tag in sorted(tags) if not explain_marc_tag(tag, SHIPPED["dnb"])] == []


def test_an_item_field_is_shown_as_it_is_exported():
    lines = explained("7100")
    assert "␣@␣… $d loan code unmapped" in lines
    assert "info: no rule maps these subfields: 1 of $d [unmapped]" in explained("7100 A 12 @ u")
    assert "The others read $a $c $d $l for 852, 952" in lines[-1]
    assert "MARC 21: internal: dates, keys and former numbers that the system keeps for an item" in explained("7900")


def test_a_table_says_that_it_is_not_that_of_another_profile():
    assert "The profile koha may move" in explained("4030", "--profile", "koha")[-1]


def test_a_line_that_is_refused_is_not_blamed_on_a_record():
    assert run("explain", "0500 Tp1", exits=2).said.startswith("pica3marc: this is an authority record")


def test_a_rule_shows_its_level_and_its_meaning():
    assert explained("link-to-self") == [
        "link-to-self: a rule of `pica3marc check` with the level error, for DNB/ZDB and K10plus",
        "",
        "A record links to itself.",
        "",
        "What to do: Put in the IDN of the record that is meant, or remove the link.",
        "",
        "Reported by: check",
    ]


def test_a_finding_names_the_commands_that_give_it():
    assert explained("deletions-withheld")[-1] == "Reported by: feed update"


def test_every_finding_has_advice():
    assert [name for name, kind in all_finding_kinds().items() if not kind.advice] == []
    assert "ISO 2709" in explained("[too-long]")[2]


def test_every_finding_in_the_manual_has_a_meaning():
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    cells = " ".join(re.findall(r"^\| (`[^|]*`) \| (?:error|warning|info|any)", pages, re.MULTILINE))
    names = set(re.findall("`(.*?)`", cells))
    assert "deletions-withheld" in names
    assert names - set(all_finding_kinds()) == set()


def test_a_word_finds_fields_designators_and_rules():
    lines = explained("issn")
    assert " 2010 ISSN" in lines
    assert any(line.startswith(" issn-check-digit ") for line in lines)
    assert explained("vereinigung", "von")[1] == " 4244 Predecessor or successor f#Vereinigung von"


def test_the_dialect_is_given_or_told_from_the_line():
    assert explained("4000 Flut$dRoman$hEva Mast")[-1] == "245 00 $aFlut$bRoman$cEva Mast"
    assert explained("776", "--dialect", "k10plus") != explained("776")


def test_an_internal_field_gives_its_reason():
    assert "MARC 21: internal: remarks between cataloguers" in explained("4700")


@pytest.mark.parametrize("what", ["9999", "", "xyzzy", "039E $bf"])
def test_what_cannot_be_explained_is_a_wrong_call(what):
    assert "4244" in run("explain", what, exits=2).said


def test_the_handbooks_placeholder_for_a_link_is_read_as_a_link():
    assert "780 00 $iFortsetzung von$tFlut$w(DE-101)123456789" in explained("4244 f#Fortsetzung von!IDN!--Abvz--: Flut")


@pytest.mark.parametrize(
    ("line", "marc"),
    [
        ("1500 /1deu", "041 ## $ager"),
        ("1500 /1ger", "041 ## $ager"),
        ("1700 /1XA-DE", "044 ## $cXA-DE"),
        ("0501 Text$btxt", "336 ## $aText$btxt$2rdacontent"),
    ],
)
def test_a_line_that_equals_the_default_shows_its_marc(line, marc):
    data_fields = [shown for shown in explained(line) if re.match(r"\d{3} .. \$", shown)]
    assert data_fields == [marc]
