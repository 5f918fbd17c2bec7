"""Output files appear whole or not at all, and the standard streams may be redirected or closed."""

import os
import shlex
import stat
import subprocess
from pathlib import Path

import pytest

from pica3marc.reporting.findings import Error
from pica3marc.reporting.output_files import Outputs
from support import COMMAND, idn, iso_records, numbered_titles, posix_only, run, sweep

pytestmark = pytest.mark.usefixtures("folder")


def shell(line):
    Path("export").write_text(numbered_titles(1) + "0100 888000022\n0500 Aa\n4000 Flut\nkein Feld\n")
    done = subprocess.run(["sh", "-c", line.replace("pica3marc", shlex.join(COMMAND))], capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    return done


def files():
    return {path.name: path.read_text() if path.is_file() else None for path in Path().iterdir()}


@posix_only
@pytest.mark.parametrize("target", ["/dev/stdout >> log", "/dev/fd/1 >> log", "/dev/fd/5 5>> log", "log >> log"])
@pytest.mark.parametrize("runs", [1, pytest.param(2, marks=sweep)])
def test_a_file_that_the_shell_has_opened_is_appended_to(target, runs):
    shell("echo old > log; " + f"pica3marc convert export --to mrk -o {target}; " * runs)
    log = Path("log").read_text()
    assert (log[:4], log.count("Titel 0"), sorted(files())) == ("old\n", runs, ["export", "log"])


@posix_only
def test_a_report_on_standard_error_keeps_the_log_and_the_summary():
    shell("echo old > log; pica3marc convert export -o out.mrc --report /dev/stderr 2>> log")
    log = Path("log").read_text()
    assert log.startswith("old\n")
    assert '"rule": "wrapped-line"' in log
    assert "2 records read" in log


@posix_only
def test_a_temporary_file_has_the_mode_owner_and_group_of_its_target_from_the_start():
    target = Path("out")
    target.touch()
    target.chmod(0o640)
    owner, group = (12345, 12346) if os.geteuid() == 0 else (os.geteuid(), max(os.getgroups(), default=os.getegid()))
    os.chown(target, owner, group)
    with Outputs() as outputs:
        outputs.open(target).write(b"new")
        (temporary,) = (path.stat() for path in Path().glob(".out.*"))
    for status in (temporary, target.stat()):
        assert (stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid) == (0o640, owner, group)
    assert files() == {"out": "new"}


def test_a_read_only_file_is_refused():
    Path("out.mrc").write_text("old")
    Path("out.mrc").chmod(0o444)
    assert "read-only" in run("convert", "-o", "out.mrc", stdin=numbered_titles(1), exits=2).said
    assert files() == {"out.mrc": "old"}


def test_when_one_file_cannot_be_put_in_place_no_other_has_changed():
    Path("report").write_text("old")
    with pytest.raises(Error, match="out: cannot be written"), Outputs() as outputs:
        for name in ("out", "report", "rejects"):
            outputs.open(Path(name)).write(b"new")
        Path("out").mkdir()
    assert files() == {"out": None, "report": "old"}


@posix_only
@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        ("convert absent -o out.mrc", 2, "absent: cannot be read"),
        ("convert export", 2, "standard output is closed"),
        ("convert export -o /dev/stdout", 2, "cannot be written"),
        ("check export", 2, "standard output is closed"),
        ("feed serve absent", 2, "no such feed store"),
        ("convert export -o out.mrc", 0, "2 written"),
    ],
)
@sweep
def test_a_closed_standard_output_gives_no_traceback(arguments, code, said):
    done = shell(f"pica3marc {arguments} >&-")
    assert (done.returncode, said in done.stderr) == (code, True)


@posix_only
def test_a_closed_standard_input_is_no_empty_input():
    done = shell("pica3marc convert -o out.mrc <&-")
    assert (done.returncode, "<stdin>: cannot be read" in done.stderr) == (2, True)


@posix_only
def test_with_standard_error_closed_no_message_lands_among_the_records():
    assert shell("pica3marc convert export 2>&- > out.mrc").returncode == 0
    assert len(iso_records(Path("out.mrc").read_bytes())) == 2


@pytest.mark.parametrize(
    ("command", "written_as", "known"),
    [("check", "plain text", "txt"), (f"history {idn(0)}", "plain text", "dot"), ("migrate dissolve", "PICA", "pp")],
)
def test_the_other_commands_mention_a_suffix_that_names_no_format(command, written_as, known):
    said = run(*command.split(), "-o", "out.png", stdin=numbered_titles(1)).said
    assert f"the suffix .png is not known, so the format is {written_as}" in said
    assert "suffix" not in run(*command.split(), "-o", f"out.{known}", stdin=numbered_titles(1)).said


@pytest.mark.parametrize("command", [["convert"], ["feed", "update", "store"]], ids=" ".join)
def test_a_suffix_that_names_no_format_gives_iso_2709_and_says_so(command):
    said = run(*command, "-o", "out.csv", stdin=numbered_titles(1)).said
    assert "the suffix .csv is not known, so the format is ISO 2709; choose another with --to" in said
    assert len(iso_records(Path("out.csv").read_bytes())) == 1
    assert "suffix" not in run(*command, "-o", "out.csv", "--to", "marc", stdin=numbered_titles(1)).said
