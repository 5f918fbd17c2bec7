"""Runs each script of docs/library.md, and checks the file that it writes. tests/test_docs.py checks what it prints."""

from pathlib import Path

import pymarc
import pytest

from manual.examples import blocks_of
from support import ROOT, iso_records

pytestmark = pytest.mark.usefixtures("readers_folder")

BLOCKS = blocks_of((ROOT / "docs/library.md").read_text(encoding="utf-8"))
SCRIPTS = {block.marks["file"]: block.code for block in BLOCKS if "file" in block.marks}


def run_script(name):
    exec(SCRIPTS[name], {"__name__": "__main__"})


def text_of(name):
    return Path(name).read_text(encoding="utf-8")


def test_the_script_that_fixes_a_publisher_changes_nothing_else():
    run_script("fix_publisher.py")
    original = text_of("samples/departments.pica3")
    expected = original.replace("4030 Mahlstedt : Kornverlag", "4030 Mahlstedt : Korn & Spreu")
    assert expected != original
    assert text_of("fixed.pica3").rstrip() == expected.rstrip()


def test_the_script_that_adds_a_942_gives_each_record_its_item_type():
    run_script("add_942.py")
    records = iso_records(Path("export.mrc").read_bytes())
    item_types = {record["001"].data: record["942"]["c"] for record in records}
    books = ["777005018", "777005034", "777005042"]
    journals = ["777001012", "777001020", "777001039", "777001047", "777001055"]
    assert item_types == dict.fromkeys(books, "BK") | dict.fromkeys(journals, "CR")


def test_the_script_that_dissolves_moves_the_department_into_its_volume():
    run_script("dissolve.py")
    records = {record["001"].data: record for record in pymarc.parse_xml_to_array("volumes.xml")}
    assert list(records) == ["777005018", "777005034", "777005042"]
    assert records["777005034"]["245"].get_subfields("n") == ["Abt. 2,", "Bd. 1,"]
