"""Holds the manual to the product: its links, its commands, and the output that it shows.

The blocks of a page are followed from top to bottom, in an empty folder with a copy of samples/. The folder also has
a site.py, which is the first Python block of docs/site-mapping.md. The words after a block's ``` say what it is:

    sh                    Commands, one on a line. Each must exit with 0. `python script.py` and `cd` work too.
    sh exit=1             The same, but the last command must exit with this code.
    shell, powershell     Commands that are not run, such as `fetch`.
    text output           What the last `sh` block printed: standard output and standard error together, at 80 columns,
                          with no terminal, on 1 January 2026.
    text contents=a.tsv   What this file holds at this point.
    python file=site.py   A file that the reader saves. It is written at this point. Any language will do.

`output` and `contents` must show the whole text, line for line. A line of only `…` stands for any number of lines,
also at the start or the end, and `…` within a line stands for any text. Blanks at the end of a line and the Unicode
form do not count. A mismatch shows the real text. To try one page: pytest tests/test_docs.py -k convert.md
"""

import re
import runpy
import shlex
import sys
from pathlib import Path

import pytest

from manual.examples import blocks_of, follow, in_a_shell, without_a_shell
from support import ROOT, posix_only, sweep

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLLOWED_IN_TESTS_MANUAL = ("tutorial.md", "anleitung.md", "recipes.md")


def blocks(page, language):
    return [block.code for block in blocks_of(page.read_text(encoding="utf-8")) if block.language == language]


def test_the_generated_pages_are_not_stale():
    for name, text in runpy.run_path(ROOT / "docs/generate.py")["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run `make docs`"


def anchors_of(page):
    """The anchors that GitHub gives to the headings of a page."""
    headings = re.findall("^#+ (.*)", page.read_text("utf-8", "replace"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_page_and_a_heading(page):
    text = re.sub(r"`[^`\n]+`", "code", page.read_text(encoding="utf-8"))
    links = re.findall(r"\]\(([\w./-]+\.\w+)?(?:#([\w-]+))?\)", text)
    anchors = {path: anchors_of(page.parent / (path or page.name)) for path in {path for path, _ in links}}
    assert [f"{path}#{anchor}" for path, anchor in links if anchor and anchor not in anchors[path]] == []


@posix_only
def test_the_installed_command_starts():
    _, printed = in_a_shell(f"{shlex.quote(str(Path(sys.executable).with_name('pica3marc')))} --version")
    assert printed.startswith("pica3marc ")


def ways_to_follow_the_pages():
    """Each page with commands is followed in the fast way, and in `make test-all` also in a real shell."""
    for page in PAGES:
        if not blocks(page, "sh"):
            continue
        yield pytest.param(page, in_a_shell, marks=sweep, id=f"{page.name}-in_a_shell")
        if page.name not in FOLLOWED_IN_TESTS_MANUAL:
            yield pytest.param(page, without_a_shell, id=page.name)


@posix_only
@pytest.mark.parametrize(("page", "execute"), list(ways_to_follow_the_pages()))
def test_the_commands_of_a_page_run_and_print_what_it_shows(page, execute, readers_folder):
    Path("site.py").write_text(blocks(ROOT / "docs/site-mapping.md", "python")[0], encoding="utf-8")
    follow(page.read_text(encoding="utf-8"), execute)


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
