"""What differs on Windows, as far as another system can play it. `.ci/windows_smoke.py` runs on a Windows Python."""

import errno
import os
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from feeding import linux_only
from pica3marc.reporting import windows
from pica3marc.reporting.databases import open_database
from pica3marc.reporting.findings import Error
from pica3marc.reporting.output_files import Outputs, is_same_inode
from pica3marc.reporting.temporary_files import temporary_folder
from support import ROOT, idn, iso_records, numbered_titles, run, sweep

pytestmark = [pytest.mark.usefixtures("folder"), linux_only]

SHARING_VIOLATION = 32
OLD_SETS = ROOT / "samples/migration/old-sets.pica3"


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    monkeypatch.setattr(windows, "PAUSES_BEFORE_RETRIES", (0, 0, 0))


def windows_error(code):
    error = PermissionError(errno.EACCES, "Access denied")
    error.winerror = code
    return error


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())


def titles_in(data):
    return [record["245"]["a"] for record in iso_records(data)]


# Makes removing or renaming an open file fail, as Windows does.
REFUSE_OPEN_FILES = """
import os, sys

def refuse_open_files(event, arguments):
    if event == "shutil.rmtree":
        paths = [entry.path for entry in os.scandir(arguments[0])]
    else:
        paths = arguments[:2] if event == "os.rename" else arguments[:1] if event == "os.remove" else []
    for path in paths:
        open_files = [os.path.realpath(f"/proc/self/fd/{number}") for number in os.listdir("/proc/self/fd")]
        if os.path.realpath(path) in open_files:
            raise PermissionError(13, f"{path} is still open")

sys.addaudithook(refuse_open_files)
"""


def refuse_open_files():
    exec(REFUSE_OPEN_FILES, {})


class TestNothingIsLeftBehind:
    @pytest.mark.parametrize(
        ("arguments", "code"),
        [
            ("convert export -o out.mrc", 0),
            ("convert export -o out.mrc --limit 1", 0),
            ("convert export -o out.mrc --latest --only wanted", 0),
            ("convert export broken -o out.mrc", 2),
            ("convert export -o /dev/full", 2),
            ("check export -o out.txt", 0),
            ("proof export -o out.html --limit 1", 0),
            (f"history {idn(1)} export -o out.txt", 0),
            (f"history {idn(999)} export -o out.txt", 2),
            ("migrate dissolve export -o out.pica3", 0),
            ("migrate merge export -o /dev/full", 2),
            ("feed update store export -o out.mrc --jobs 2", 0),
        ],
    )
    def test_a_command_closes_each_file_before_it_removes_it(self, arguments, code):
        Path("export").write_text(numbered_titles(260 if "--jobs" in arguments else 60))
        Path("wanted").write_text(idn(1))
        Path("broken").write_text("%PDF-")
        said = run(*arguments.split(), exits=code, prepare=refuse_open_files).said
        assert "still open" not in said
        assert names("../temp") == []
        assert [name for name in names() if name.endswith(".tmp")] == []

    @sweep
    def test_workers_that_start_as_on_windows_end_in_silence(self):
        Path("export").write_text(numbered_titles(1))
        script = (
            "import multiprocessing, pica3marc.cli; multiprocessing.set_start_method('spawn'); pica3marc.cli.main()"
        )
        done = subprocess.run(
            [sys.executable, "-c", script, "convert", "export", "--jobs=2", "-q"], capture_output=True
        )
        assert (done.returncode, done.stderr, titles_in(done.stdout)) == (0, b"", ["Titel 0"])

    def test_a_script_may_abandon_a_generator_or_end_in_the_middle_of_one(self):
        script = f"""
import pica3marc, pica3marc.migrate
next(pica3marc.convert("export"))
assert os.listdir("../temp") == []
kept = [pica3marc.convert("export"), pica3marc.check({str(OLD_SETS)!r}), pica3marc.migrate.split(pica3marc.read("export"))]
for generator in kept:
    next(generator)
assert len(os.listdir("../temp")) == 3
"""
        Path("export").write_text(numbered_titles(3))
        done = subprocess.run([sys.executable, "-c", REFUSE_OPEN_FILES + script], capture_output=True, text=True)
        assert (done.returncode, done.stderr, names("../temp")) == (0, "", [])

    def test_a_folder_that_cannot_be_removed_is_named_even_if_quiet(self):
        def refuse_to_remove():
            def rmtree(path):
                raise PermissionError(errno.EACCES, "Permission denied")

            sys.modules["shutil"].rmtree = rmtree
            sys.modules["logging"].root.handlers.clear()  # Those of pytest.

        done = run("convert", "--quiet", stdin=numbered_titles(1), prepare=refuse_to_remove)
        (left,) = names("../temp")
        assert f"{left} is left behind, since it cannot be removed: Permission denied" in done.said
        assert titles_in(done.stdout) == ["Titel 0"]

    def test_a_folder_that_is_held_for_a_moment_is_removed(self, on_windows, monkeypatch, caplog):
        errors = [windows_error(SHARING_VIOLATION), windows_error(SHARING_VIOLATION)]

        def rmtree(path):
            if errors:
                raise errors.pop()
            path.rmdir()

        monkeypatch.setattr("shutil.rmtree", rmtree)
        with temporary_folder() as folder:
            assert folder.is_dir()
        assert (folder.exists(), caplog.text) == (False, "")


@pytest.mark.usefixtures("on_windows")
class TestOutputs:
    @pytest.fixture
    def hold(self, monkeypatch):
        """Lets the next renamings to the name `out` fail."""
        errors = []
        replace = Path.replace

        def replace_unless_held(source, target):
            if errors and target.name == "out":
                raise errors.pop()
            return replace(source, target)

        monkeypatch.setattr(Path, "replace", replace_unless_held)
        return lambda times: errors.extend([windows_error(SHARING_VIOLATION)] * times)

    def test_a_file_that_is_held_for_a_moment_is_replaced(self, hold):
        Path("out").write_text("old")
        with Outputs() as outputs:
            outputs.open(Path("out")).write(b"new")
            hold(2)
        assert (names(), Path("out").read_text()) == (["out"], "new")

    def test_a_file_that_excel_holds_is_refused_before_the_work(self, hold):
        Path("out").write_text("old")
        hold(100)
        with Outputs() as outputs, pytest.raises(Error, match=r"out: cannot be written: another program .* Excel"):
            outputs.open(Path("out"))
        assert names() == ["out"]

    def test_a_file_that_excel_opens_during_the_work_leaves_all_as_it_was(self, hold):
        for name in ("out", "report"):
            Path(name).write_text("old")
        with pytest.raises(Error, match="such as Excel"), Outputs() as outputs:
            for name in ("out", "report"):
                outputs.open(Path(name)).write(b"new")
            hold(100)
        assert {name: Path(name).read_text() for name in names()} == {"out": "old", "report": "old"}

    @pytest.mark.parametrize("name", ["nul.mrc", "AUX", "Com1.xml.gz", "delta-02:30.mrc", "*.mrc"])
    def test_a_reserved_name_is_refused(self, name):
        assert "choose another name" in run("convert", "-o", name, stdin=numbered_titles(1), exits=2).said
        assert "choose another name" in run("feed", "update", name, stdin=numbered_titles(1), exits=2).said
        assert names() == []

    @pytest.mark.parametrize("name", ["null.mrc", "concordances.mrc", "com10.mrc", "out[1].mrc"])
    def test_a_name_that_only_looks_reserved_is_written(self, name):
        run("convert", "-o", name, stdin=numbered_titles(1))
        assert names() == [name]

    def test_a_device_and_a_pipe_with_the_inode_0_are_not_one_file(self):
        device, pipe = (os.stat_result((mode, *[0] * 9)) for mode in (stat.S_IFCHR, stat.S_IFIFO))
        assert not is_same_inode(device, pipe)
        assert is_same_inode(Path().stat(), Path().stat())

    def test_a_long_path_is_named_as_a_possible_cause(self):
        assert "too long for Windows" in run("convert", "-o", "folder/" * 40 + "out.mrc", exits=2).said
        assert "too long for Windows" not in run("convert", "-o", "folder/out.mrc", exits=2).said

    def test_a_leading_tilde_is_the_folder_of_the_user(self, monkeypatch, folder):
        monkeypatch.setenv("HOME", str(folder))
        run("convert", "-o", "~/out.mrc", stdin=numbered_titles(1))
        assert names() == ["out.mrc"]


@pytest.mark.usefixtures("on_windows")
class TestInputs:
    @pytest.fixture(autouse=True)
    def lists(self, folder):
        Path("in [1]").mkdir()
        for number, name in enumerate(["list1.pica3", "list[1].pica3", "in [1]/a.pica3", "in [1]/b.pica3"]):
            Path(name).write_text(numbered_titles(1, start=number))

    @pytest.mark.parametrize(
        ("name", "numbers"), [("list[1].pica3", [1]), ("list?.pica3", [0]), ("*.pica3", [0, 1]), ("in [1]/*", [2, 3])]
    )
    def test_only_the_star_and_the_question_mark_are_wildcards(self, name, numbers):
        assert titles_in(run("convert", name).stdout) == [f"Titel {number}" for number in numbers]

    def test_a_pattern_that_matches_nothing_is_an_error(self):
        assert "*.pp: no file has such a name" in run("convert", "*.pp", exits=2).said

    def test_all_matches_of_a_context_are_context(self):
        assert titles_in(run("convert", "list1.pica3", "--context", "in [1]/*").stdout) == ["Titel 0"]

    def test_a_match_is_known_to_be_an_input(self):
        assert "is also an input" in run("convert", "*.pica3", "-o", "list1.pica3", exits=2).said

    @pytest.mark.parametrize("name", ["in [1]", "in [1]/*"])
    def test_hidden_files_are_left_out(self, name, monkeypatch):
        monkeypatch.setattr(windows, "has_hidden_attribute", lambda path: path.name == "desktop.ini")
        Path("in [1]/desktop.ini").write_text("[.ShellClassInfo]\n")
        assert titles_in(run("convert", name).stdout) == ["Titel 2", "Titel 3"]

    @pytest.mark.parametrize(
        ("arguments", "warnings"),
        [("list1.pica3", ["the > and |"]), ("-o out.mrc", ["the |"]), ("list1.pica3 -o out.mrc", []), ("-q", [])],
    )
    def test_a_pipe_gives_a_warning_about_powershell(self, arguments, warnings, monkeypatch):
        monkeypatch.setattr(windows, "is_pipe", lambda stream: True)
        lines = run("convert", *arguments.split(), stdin=numbered_titles(1)).said.splitlines()
        assert [line.split(" of PowerShell")[0] for line in lines if "PowerShell" in line] == [
            f"warning: {start}" for start in warnings
        ]


class TestDatabases:
    @pytest.mark.parametrize("name", ["a?b#c%41 ü", r"\\server\share", os.fsdecode(b"\xfc")])
    def test_any_name_reaches_sqlite_as_it_is(self, name):
        with closing(open_database(Path(name), "mode=rwc")) as database:
            database.execute("CREATE TABLE t (c)")
        assert names() == [name]

    @pytest.mark.parametrize("command", ["convert", "feed update store"])
    def test_an_old_sqlite_is_refused_by_name(self, command, monkeypatch):
        monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 22, 0))
        monkeypatch.setattr(sqlite3, "sqlite_version", "3.22.0")
        said = run(*command.split(), stdin=numbered_titles(1), exits=2).said
        assert "SQLite 3.24 or later is needed, but this Python has 3.22.0" in said
        assert names() == []
