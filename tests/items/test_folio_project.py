import csv
import json
from pathlib import Path

import pytest

import pica3marc
from support import converted, iso_records, pica3, run

pytestmark = pytest.mark.usefixtures("folder")

TEXT = pica3(
    "0100 <1> ¶ 0500 Aau ¶ 4000 Die @Flut ¶ E001 01-02-21 : z ¶ 7100 $B21$fMag$a-136;=1$du ¶ 8200 11$a22"
    " ¶ E002 01-02-21 : d ¶ 7100 $B21$aDienst 7$di"
)
MAPS = Path("project/mapping_files")
DATA = Path("project/iterations/migration/source_data")


def write_project(text=TEXT, **options):
    _, findings = converted(text, dialect="k10plus", folio_project="project", **options)
    return [finding.message for finding in findings if finding.level == "warning"]


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def contents():
    return {path: path.read_bytes() for path in Path("project").rglob("*") if path.is_file()}


def test_the_command_writes_what_the_library_writes_and_nothing_to_standard_output():
    assert write_project() == []
    by_library = contents()
    Path("project").rename("by-library")
    done = run("convert", "--dialect", "k10plus", "--folio-project", "project", stdin=TEXT)
    assert (done.stdout, contents()) == (b"", by_library)
    assert "3 items written" in done.said
    (record,) = iso_records((DATA / "instances/titles.mrc").read_bytes())
    assert record.leader[18] == "i"
    assert b"password" not in b"".join(by_library.values()).lower()


def test_values_have_no_guard_except_in_the_table_of_items_out():
    write_project(items_out="items.tsv")
    assert [row["call_number"] for row in rows(DATA / "items/items.tsv")] == ["-136;=1"] * 2
    assert rows(Path("items.tsv"))[0]["call_number"] == "'-136; =1"


def test_the_tasks_hide_the_files_with_the_hidden_item():
    write_project()
    _, holdings, items, *_ = json.loads((MAPS / "config.json").read_bytes())["migrationTasks"]
    (holdings_file,), (items_file,) = (
        [file["file_name"] for file in task["files"] if file["discovery_suppressed"]] for task in (holdings, items)
    )
    (record,) = iso_records((DATA / "holdings" / holdings_file).read_bytes())
    (row,) = rows(DATA / "items" / items_file)
    assert (row["call_number"], row["holdings_id"]) == ("Dienst 7", record["001"].data)


def test_the_maps_have_every_code_and_the_mapping_only_columns_that_exist():
    write_project()
    items = rows(DATA / "items/items.tsv") + rows(DATA / "items/hidden_items.tsv")
    for column, file in (("location", "locations"), ("material_type", "material_types"), ("loan_type", "loan_types")):
        assert {row[column] for row in rows(MAPS / f"{file}.tsv")} == {"*", *(item[column] for item in items)}
    mapping = json.loads((MAPS / "item_mapping.json").read_bytes())["data"]
    assert {entry["legacy_field"] for entry in mapping} <= {"", *items[0]}


def edit(name, old, new):
    (MAPS / name).write_bytes((MAPS / name).read_bytes().replace(old.encode(), new.encode()))


def test_a_second_run_keeps_what_the_library_has_entered_and_warns_of_new_codes():
    write_project()
    edit("config.json", "folio.invalid", "folio.example")
    edit("config.json", '"migration"', '"second"')
    edit("locations.tsv", "\tDE-21\n", "\tMAIN\r\n")
    before = contents()
    (warning,) = write_project(TEXT.replace("$fMag", "$fKeller"))
    assert 'a row for "DE-21 (Keller)" is added' in warning
    before[MAPS / "locations.tsv"] += b"DE-21 (Keller)\tDE-21 (Keller)\tDE-21\n"
    assert before.items() <= contents().items()
    assert rows(Path("project/iterations/second/source_data/items/items.tsv"))[0]["shelved_in"] == "Keller"


def test_ignore_and_fail_on_hold_for_the_warning_of_a_new_row():
    write_project()
    assert write_project(TEXT.replace("$fMag", "$fKeller"), ignore="code-unlisted") == []
    # With an entry for every code, only the new rows give findings of this name.
    Path("site.py").write_text(
        'LOCATIONS = {"Turm": "T"}\nBRANCHES = {"DE-21": "B"}\nITEM_TYPES = {"A": "book"}\n'
        'LOAN_CODES = {"u": "Out", "i": "In"}\n'
    )
    with pytest.raises(pica3marc.Error, match=r"the first is .*locations.tsv: warning: a row for"):
        write_project(TEXT.replace("$fMag", "$fTurm"), mapping="site.py", fail_on="code-unlisted")


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [("config.json", "{", "["), ("config.json", '"migration"', '"../a"'), ("locations.tsv", "\t", ";")],
)
def test_a_damaged_file_of_the_library_stops_the_run_and_stays(name, old, new):
    write_project()
    edit(name, old, new)
    before = contents()
    with pytest.raises(pica3marc.Error, match=name):
        write_project()
    assert contents() == before


@pytest.mark.parametrize(
    "options", ["missing.pp --dialect k10plus", "--profile koha", "--to plain", "--context missing.pp"]
)
def test_a_run_that_fails_leaves_no_folder(options, folder):
    run("convert", "--folio-project", "new/project", *options.split(), stdin=TEXT, exits=2)
    assert list(folder.iterdir()) == []
