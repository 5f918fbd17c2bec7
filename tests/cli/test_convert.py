import gzip
import io
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pymarc
import pytest

from support import (
    COMMAND,
    SAMPLES,
    idn,
    iso_records,
    json_lines,
    numbered_titles,
    pica3,
    posix_only,
    run,
    sweep,
    title,
)

pytestmark = pytest.mark.usefixtures("folder")

LINKING = pica3("0100 <1> ¶ 0500 Abvz ¶ 4000 Ebbe ¶ 4244 s#!<2>!--Abvz--: Alter Titel")
TARGET = pica3("0100 <2> ¶ 0500 Abvz ¶ 2110 7700101-1 ¶ 4000 Flut")
AUTHORITY = pica3("0100 <3> ¶ 0500 Tp1 ¶ 4999 Alt, Ada")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def write(**files):
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")


def files_left():
    return sorted(path.name for path in Path("..").glob("*/*"))


@pytest.mark.parametrize(
    ("name", "start"),
    [("o.mrc", b"00"), ("o.XML", b"<?xml"), ("o.json", b"["), ("o.jsonl", b"{"), ("o.mrk", b"=LDR"), ("o.pp", b"00")],
)
def test_the_suffix_tells_the_format_and_gz_compresses(name, start):
    for path in (name, f"{name}.gz"):
        assert run("convert", "-o", path, "-q", stdin=TARGET).stdout == b""
    assert Path(name).read_bytes().startswith(start)
    assert gzip.decompress(Path(f"{name}.gz").read_bytes()) == Path(name).read_bytes()


def test_empty_input_gives_a_valid_empty_file():
    assert pymarc.parse_xml_to_array(io.BytesIO(run("convert", "--to", "marcxml").stdout)) == []


@pytest.mark.parametrize(
    ("arguments", "shown", "count"),
    [
        ("linking target", "Flut", 2),
        ("target -", "Flut", 2),
        ("--context target", "Flut", 1),
        ("linking", "Alter Titel", 1),
        ("linking target --no-resolve", "Alter Titel", 2),
    ],
)
def test_links_are_filled_from_any_file_in_any_order(arguments, shown, count):
    write(linking=LINKING, target=TARGET)
    records = iso_records(run("convert", *arguments.split(), stdin=LINKING).stdout)
    assert ([record["785"]["t"] for record in records if "785" in record], len(records)) == ([shown], count)


def test_a_rejected_record_goes_to_the_rejects_original_bytes_and_the_rest_is_written():
    write(export=f"{TARGET}\n{AUTHORITY}\n{LINKING}")
    done = run("convert", "export", "-o", "o.mrc", "--rejects", "rejects", "--report", "report", exits=1)
    assert len(iso_records(Path("o.mrc").read_bytes())) == 2
    assert Path("rejects").read_text() == f"{AUTHORITY}\n"
    assert "3 records read, 2 written, 1 rejected" in done.said
    finding = json_lines(Path("report").read_bytes())[-1]
    assert list(finding) == ["rule", "level", "file", "line", "idn", "tag", "message"]
    assert list(finding.values())[:5] == ["authority-record", "error", "export", 6, idn(3)]


def test_standard_error_shows_the_first_few_of_a_rule_and_the_report_has_all():
    text = numbered_titles(10).replace("\n\n", "\n42o1 kein Feld\n\n")
    done = run("convert", "--report", "report", stdin=text)
    assert done.said.count("[bad-line]") == 3
    assert "10 warning bad-line" in done.said
    assert [finding["rule"] for finding in json_lines(Path("report").read_bytes())].count("bad-line") == 10
    assert len(iso_records(run("convert", "--strict", stdin=text, exits=1).stdout)) == 10


def test_catalogue_text_cannot_steer_the_terminal():
    assert "\\x1b[2J" in run("convert", stdin=title("\x1b[2J")).said


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("missing -o old", "missing: cannot be read"),
        ("good cut.gz -o old", "cut.gz: the gzip data is cut off"),
        ("good old -o old", "old is also an input"),
        ("good --context old --report ./old", "old is also an input"),
        ("good -o old --rejects old", "named for two outputs"),
        ("good -o nowhere/new", "cannot be written"),
        ("good -o old --encoding klingon", "klingon"),
        ("good -o old --isil (x)", "no ISIL"),
        ("good -o old --to pdf", "pdf"),
    ],
)
def test_a_run_that_fails_leaves_the_old_output_and_no_litter(arguments, said):
    write(good=TARGET, old=LINKING)
    Path("cut.gz").write_bytes(gzip.compress(numbered_titles(500).encode())[:-20])
    assert said in run("convert", *arguments.split(), exits=2).said
    assert (Path("old").read_text(), files_left()) == (LINKING, ["cut.gz", "good", "old"])


@posix_only
@pytest.mark.parametrize("options", [(), ("--no-resolve",)], ids=["index", "output"])
def test_a_full_disk_leaves_the_old_output_and_no_litter(options):
    import resource

    write(export=numbered_titles(2000), old="old")
    small_disk = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))  # noqa: E731
    done = run("convert", "export", "--dialect", "dnb", "-o", "old", *options, exits=2, prepare=small_disk)
    assert done.said.startswith("pica3marc: ")
    assert (Path("old").read_text(), files_left()) == ("old", ["export", "old"])


def heed_ctrl_c():
    """A test run in the background ignores it, and its children would too."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def started_conversion():
    """A run with two workers that has begun to write."""
    write(export=numbered_titles(8000), old="old")
    command = [*COMMAND, "convert", "export", "-o", "old", "--jobs", "2"]
    process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, process_group=0, preexec_fn=heed_ctrl_c)
    while not any(draft.stat().st_size for draft in Path().glob(".old.*")):
        assert process.poll() is None
        time.sleep(0.01)
    return process


@linux_only
@pytest.mark.parametrize(("victim", "code"), [("Ctrl-C", 130), ("SIGTERM", 143), ("worker", 2)])
def test_an_interrupted_run_leaves_the_old_output_and_no_litter(victim, code):
    process = started_conversion()
    if victim == "Ctrl-C":
        os.killpg(process.pid, signal.SIGINT)
    elif victim == "SIGTERM":
        process.terminate()
    else:
        os.kill(int(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()[-1]), signal.SIGKILL)
    said = process.communicate(timeout=60)[1]
    assert (process.returncode, "Traceback" in said) == (code, False)
    assert (Path("old").read_text(), files_left()) == ("old", ["export", "old"])


@posix_only
def test_a_closed_pipe_is_no_error():
    write(export=numbered_titles(3000))
    command = [*COMMAND, "convert", "export", "--dialect", "dnb"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait(), files_left()) == (b"", 0, ["export"])


@linux_only
def test_a_terminal_gets_marcmaker_text_and_a_progress_bar():
    import pty

    write(export=numbered_titles(2000))
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen([*COMMAND, "convert", "export"], stdout=terminal, stderr=terminal, env=environment):
        os.close(terminal)
        shown = os.read(screen, 100)
        time.sleep(0.3)  # The bar is for runs that take a while.
        while b"rejected" not in shown:
            shown += os.read(screen, 65536)
    os.close(screen)
    assert b"=245  00$aTitel 0" in shown
    assert b"Converting" in shown


@pytest.mark.parametrize(("spawned", "titles"), [(2, 500), pytest.param(3, 1500, marks=sweep)])
@pytest.mark.parametrize("options", [(), ("--no-resolve",)], ids=["resolved", "streamed"])
def test_output_and_findings_are_the_same_bytes_for_any_number_of_jobs(options, spawned, titles):
    samples = "\n".join(sample.read_text(encoding="utf-8") for sample in SAMPLES)
    noisy = numbered_titles(titles, 10).replace("7\n\n", "7\nkein Feld\n4700 *Notiz\n4234 Verweis\n\n")
    write(export=f"{LINKING}\n{samples}\n{AUTHORITY}\n{noisy}{TARGET}")
    write(
        site='from pica3marc_mappings import *\nRULES = [Rule("4700", "590", subfields={"c": To("a", lambda v: v * 2)})]'
    )
    results = set()
    for jobs, method in ((1, None), (2, None), (spawned, "spawn")):
        start = partial(multiprocessing.set_start_method, method, force=True)
        arguments = ["convert", "export", "--mapping", "site", "--report", "report", "--rejects", "rejects", *options]
        done = run(*arguments, "--jobs", jobs, exits=1, prepare=start)
        results.add(
            (done.returncode, done.stdout, done.stderr, Path("report").read_bytes(), Path("rejects").read_bytes())
        )
    ((code, output, *_),) = results
    assert code == 1
    assert output.count(b"NotizNotiz") == titles // 10


@pytest.mark.parametrize("command", [["convert"], ["check"], ["feed", "update", "s.db", "-o", "a.mrc"]])
def test_a_second_mapping_is_used_with_a_warning_about_the_first(command, folder):
    Path("site.py").write_text("RULES = []")
    said = run(*command, "--mapping", "missing.py", "--mapping=site.py", stdin=title("")).said
    assert "warning: --mapping takes only one value; site.py is used, and not missing.py" in said


def test_only_an_option_that_loses_a_value_gets_that_warning():
    repeats = ["--to", "json", "--to", "mrk", "--limit", "1", "--limit", "1", "--strict", "--strict"]
    done = run("convert", *repeats, "--ignore", "encoding", "--ignore", "unmapped", stdin=title(""))
    assert done.stdout.startswith(b"=LDR")
    warnings = [line for line in done.said.splitlines() if "only one value" in line]
    assert warnings == ["warning: --to takes only one value; mrk is used, and not json"]
    assert run("convert", *repeats, "-q", stdin=title("")).said == ""
