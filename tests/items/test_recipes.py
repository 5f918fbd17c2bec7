"""Holds the pages on profiles, Koha and FOLIO, and the tables of docs/site-mapping.md, against the output."""

import csv
import json
import re
from pathlib import Path

import pytest

from manual.examples import blocks_of, follow, without_a_shell
from pica3marc.items import koha
from pica3marc.marc.standard.local_data import LEFT_OUT
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.shared.codes import loans
from support import ROOT, SAMPLES, converted, iso_records, lines_of, run, title

PAGE = (ROOT / "docs/profiles.md").read_text(encoding="utf-8")
KOHA, FOLIO = ((ROOT / f"docs/{name}.md").read_text(encoding="utf-8") for name in ("koha", "folio"))
MAPPING = (ROOT / "docs/site-mapping.md").read_text(encoding="utf-8")
(CODES,) = (block.code for block in blocks_of(MAPPING) if block.marks.get("file") == "codes.py")
ITEMS = (ROOT / "samples/items.pp").read_text(encoding="utf-8")


def section(heading):
    return PAGE.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]


def follow_without_warnings(text):
    follow(text, lambda command: without_a_shell(f"{command} --strict"))


def test_koha_gets_the_librarys_items_and_links_that_it_can_follow(readers_folder):
    follow_without_warnings(KOHA)
    earlier, later = iso_records(Path("koha.mrc").read_bytes())
    assert [item["a"] for record in (earlier, later) for item in record.get_fields("952")] == ["CPL", "CPL"]
    assert len(earlier.get_fields("942")) == 1
    assert (earlier["785"]["w"], earlier["785"].indicator1) == (f"(DE-101){later['001'].data}", "0")
    assert (earlier.get("260"), earlier["264"]["b"]) == (None, "Kranverlag,")


def test_the_limits_and_loan_codes_of_the_page_are_those_in_force():
    limits = re.findall(r"^\| `\$(\w).* \| (\d+) \|$", KOHA, re.MULTILINE)
    assert {code: int(limit) for code, limit in limits} == koha.LIMITS["952"]
    listings = re.findall(r"^\| ([\w, ]+) \| `-?\d` \|", KOHA, re.MULTILINE)
    named = [set(listing.split(", ")) for listing in listings]
    assert named == [loans.LENDS, loans.READING_ROOM | loans.BARRED, loans.ON_ORDER]


def test_only_native_has_what_harms_koha():
    def harmful(profile):
        (record,), _ = converted(
            title("4000 Die @Flut ¶ 5100 !<1>!Deich [Ts1] ¶ 5550 !<2>!Siel [Ts1]"), profile=profile
        )
        return [sign in " ".join(lines_of(record)) for sign in ("$9", "‹")]

    assert (harmful("native"), harmful("koha")) == ([True, True], [False, False])


def test_the_three_files_refer_to_each_other(readers_folder):
    text = section("Holdings records and a table of items")
    (command,) = (block.code for block in blocks_of(text) if block.language == "sh")
    run(*command.replace("holdings.mrk", "holdings.mrc").split()[1:], "--strict")
    titles, holdings = (iso_records(Path(name).read_bytes()) for name in ("titles.mrc", "holdings.mrc"))
    with Path("items.tsv").open(encoding="utf-8-sig", newline="") as file:
        items = list(csv.DictReader(file, delimiter="\t"))
    assert {record["004"].data for record in holdings} == {record["001"].data for record in titles}
    assert [item["holdings_id"] for item in items] == [record["001"].data for record in holdings]
    assert not any(record.get_fields("852") for record in titles)
    named = re.findall(r"^\| (`.*?) \|", text, re.MULTILINE)
    assert set(re.findall(r"\w+", " ".join(named))) == set(items[0])


def test_the_project_has_the_tasks_tables_and_codes_that_the_page_names(readers_folder):
    follow_without_warnings(FOLIO.partition("## Convert again")[0])
    files = {path.name: path.read_text(encoding="utf-8") for path in Path("project/mapping_files").iterdir()}
    tasks = re.findall(r"`((?:transform|post|import)_\w+)`", FOLIO)
    assert tasks == [task["name"] for task in json.loads(files["config.json"])["migrationTasks"]]
    assert set(re.findall(r"\| `(\w+\.tsv)`", FOLIO)) == {name for name in files if name.endswith(".tsv")}
    assert "DE-Si1 (Magazin)\t" in files["locations.tsv"]


@pytest.mark.parametrize("profile", ["native", "standard", "koha", "folio"])
def test_the_match_point_is_in_every_record_but_of_the_native_profile(profile):
    records = iso_records(run("convert", *SAMPLES, "--profile", profile).stdout)
    own = (f"({record['003'].data}){record['001'].data}" for record in records)
    assert {number == record["035"]["a"] for number, record in zip(own, records, strict=True)} == {profile != "native"}


def test_the_fields_left_out_are_those_of_the_product():
    tags = re.search("It leaves out (.*?) and the local", PAGE, re.DOTALL)[1].replace(",", "")
    assert {tag[1:] for tag in expand_tags(re.sub(r"(\d{3})", r"1\1", tags))} == LEFT_OUT


def test_the_example_of_a_sites_codes(folder):
    Path("codes.py").write_text(CODES, encoding="utf-8")
    text = ITEMS.replace("209A/01 $aKA 9$x00", "209A/01 $fMagazin$x09")
    records, findings = converted(text, profile="koha", holdings=True, mapping="codes.py")
    items = [[item.get(code) for code in "acy7"] for record in records for item in record.get_fields("952")]
    assert items == [["CPL", "STACKS", "REF", "1"], ["ARCH", "VAULT", "JOURNAL", "0"], ["CPL", None, "JOURNAL", "0"]]
    assert (records[0]["942"]["c"], findings) == ("JOURNAL", [])
    converted(text, mapping="codes.py", holdings_out="holdings.mrc")
    assert [record["852"]["b"] for record in iso_records(Path("holdings.mrc").read_bytes())] == [
        "STACKS",
        "VAULT",
        "CPL",
    ]
