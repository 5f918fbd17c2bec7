"""Follows the tutorial and the recipes, and checks that the files that they leave are what the pages promise."""

import re
import runpy
from pathlib import Path

import pytest

from manual.examples import blocks_of, follow
from support import ROOT, converted, iso_records, lines_of, posix_only

TUTORIAL, ANLEITUNG, RECIPES, README = (
    (ROOT / f"{name}.md").read_text(encoding="utf-8")
    for name in ("docs/tutorial", "docs/anleitung", "docs/recipes", "README")
)


def records_in(name):
    return {record["001"].data: record for record in iso_records(Path(name).read_bytes())}


def outline(page):
    """The marks of the headings and the numbers of the steps, without their words."""
    return re.findall(r"^(?:#+ (?:\d\.)?|\d\. |```|\|)", page, re.MULTILINE)


def commands_and_files(page):
    return [block for block in blocks_of(page.replace(" --lang de", "")) if "output" not in block.marks]


def test_both_languages_have_the_same_steps():
    assert commands_and_files(ANLEITUNG) == commands_and_files(TUTORIAL)
    assert outline(ANLEITUNG) == outline(TUTORIAL)


@posix_only
@pytest.mark.parametrize(("page", "language"), [(TUTORIAL, "en"), (ANLEITUNG, "de")], ids=["en", "de"])
def test_the_tutorial_ends_with_a_mended_file(page, language, readers_folder):
    follow(page)
    records = records_in("load.mrc")
    assert len(records) == 5
    assert records["777007010"]["785"]["t"] == "Salz und Sole"
    assert records["777007037"]["830"]["a"].startswith("Solauer Schriften")
    assert records["777007045"]["041"]["a"] == "eng"
    assert records["777007053"]["561"]["a"] == "Nachlass Hinrich Sülfmeister"

    sheet, report = (Path(name).read_text(encoding="utf-8") for name in ("proof.html", "check.html"))
    assert f'<html lang="{language}"' in sheet
    assert f'<html lang="{language}"' in report
    step_5 = page.partition("\n## 5.")[2].partition("\n## 6.")[0]
    labels = re.findall(r"\*\*(.+?)\*\*", step_5)
    assert [label in sheet for label in labels] == [True, True, True]


@posix_only
def test_the_recipes_do_what_they_say(readers_folder):
    follow(RECIPES)
    assert [record.leader[7] for record in records_in("serials.mrc").values()] == ["s", "s"]
    items = [item for record in records_in("own.mrc").values() for item in record.get_fields("852")]
    assert [item["a"] for item in items] == ["DE-Si1", "DE-Si1"]
    assert len(re.findall(r"^=040 .*\$dDE-Si1$", Path("our_040.mrk").read_text("utf-8"), re.MULTILINE)) == 5
    assert len(records_in("complete.mrc")) == 5

    all_tags, fewer_tags = (
        set(re.findall(r"^=(\d+)", Path(name).read_text("utf-8"), re.MULTILINE))
        for name in ("our_040.mrk", "fewer_fields.mrk")
    )
    assert all_tags - fewer_tags == {"016", "042"}


def test_the_link_in_the_readme_is_converted_as_shown():
    example = next(block.code for block in blocks_of(README) if block.code.startswith("PICA3"))
    pica3_line, marc_line = (line.split(maxsplit=1)[1] for line in example.splitlines())
    sample = (ROOT / "samples/title-changes.pica3").read_text(encoding="utf-8")
    assert pica3_line in sample.splitlines()
    records, _ = converted(sample)
    (record,) = (record for record in records if record["001"].data == "777001020")
    assert lines_of(record, "785") == [marc_line]


def test_the_demo_shows_pica3_beside_marc_in_two_screens(monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "80")
    runpy.run_path(str(ROOT / "docs/demo.py"), run_name="__main__")
    shown = capsys.readouterr().out
    rows = [line.split("│") for line in shown.splitlines() if "│" in line]
    pica3_side, marc_side = (" ".join(" ".join(side).split()) for side in zip(*rows, strict=True))
    assert len(shown.splitlines()) <= 60
    assert "4244 f#Teilweise Fortsetzung" in pica3_side
    assert "$tDeich und Siel $dNorderwatt" in marc_side
    assert "$pWindmühlen" in marc_side
    assert "$aВестник северных маяков" in marc_side
