import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pymarc
import pytest

from support import ROOT, SAMPLES, iso_records, posix_only, run, sweep

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def test_the_generated_pages_are_not_stale():
    for name, text in runpy.run_path(ROOT / "docs/generate.py")["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_page_and_a_heading(page):
    for path, anchor in re.findall(r"(?<!`)\]\(([\w./-]+\.\w+)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        headings = re.findall("^#+ (.*)", (page.parent / path).read_text("utf-8", "replace"), re.MULTILINE)
        assert anchor in ("", *(heading.lower().replace(" ", "-") for heading in headings))


def in_a_shell(script):
    done = subprocess.run(["sh", "-ec", script], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def line_by_line(script):
    """Runs a script fast: for a plain call of pica3marc, the shell only expands the arguments."""
    for line in script.replace("\\\n", "").splitlines():
        words = shlex.split(line, comments=True)
        if words[:1] == ["pica3marc"] and {"|", "<", ">", ">>", "2>", "&&", "||"}.isdisjoint(words):
            run(*in_a_shell(f"printf '%s\\n' {line}").splitlines()[1:])
        else:
            in_a_shell(line)


@posix_only
def test_the_installed_command_starts():
    assert in_a_shell(f"{shlex.quote(str(Path(sys.executable).with_name('pica3marc')))} --version").startswith(
        "pica3marc "
    )


@posix_only
@pytest.mark.parametrize("execute", [line_by_line, pytest.param(in_a_shell, marks=sweep)])
@pytest.mark.parametrize("page", [page for page in PAGES[1:] if blocks(page, "sh")], ids=lambda page: page.name)
def test_the_commands_of_a_page_run_in_a_row(page, execute, folder, monkeypatch):
    # That would ask a real catalogue. Such a block is marked `shell`, and tests/sru runs it against its own server.
    assert not re.search(r"pica3marc\W+fetch", "".join(blocks(page, "sh")))
    shutil.copytree(ROOT / "samples", "samples")
    Path("site.py").write_text(blocks(ROOT / "docs/site-mapping.md", "python")[0], encoding="utf-8")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    execute("".join(blocks(page, "sh")))


@pytest.fixture
def run_script(folder):
    Path("export.pica3").write_bytes(b"\n".join(sample.read_bytes() for sample in SAMPLES))
    return lambda number: exec(blocks(ROOT / "docs/library.md", "python")[number], {})


def test_the_script_that_fixes_a_field(run_script):
    run_script(0)
    before, after = (
        set(Path(name).read_text(encoding="utf-8").split("\n")) for name in ("export.pica3", "fixed.pica3")
    )
    assert (before - after, after - before) == ({"4030 Mahlstedt : Kornverlag"}, {"4030 Mahlstedt : Korn & Spreu"})


def test_the_script_that_dissolves_and_exports(run_script, capsys):
    run_script(1)
    records = {record["001"].data: record for record in pymarc.parse_xml_to_array("volumes.xml")}
    assert "777005026" not in records
    assert records["777005034"]["245"].get_subfields("n") == ["Abt. 2,", "Bd. 1,"]
    assert capsys.readouterr().out.startswith("777005026 dissolved")


def test_the_script_that_adds_a_local_field(run_script):
    run_script(2)
    assert {record["942"]["c"] for record in iso_records(Path("koha.mrc").read_bytes())} == {"BK", "CR"}


def source_of(path):
    """The file or folder that the architecture page names by its path within a package."""
    packages = (ROOT / "converter/pica3marc", ROOT / "mappings/pica3marc_mappings", ROOT)
    found = (place for package in packages for place in (package / path, *package.glob(f"*/{path}")))
    return next((place for place in found if place.exists()), None)


def test_the_architecture_page_names_files_and_functions_that_exist():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    assert [path for path in re.findall(r"`([\w/]+(?:\.py|/))`", page) if not source_of(path)] == []
    steps = re.findall(r"^\| \d+ \| `(.*?)` \| `(.*?)` \|", page, re.MULTILINE)
    assert len(steps) > 10
    assert [step for step in steps if f"def {step[1]}(" not in source_of(step[0]).read_text(encoding="utf-8")] == []
