"""Runs commands on a pseudo-terminal of 80 columns, and reads what an emulator makes of their output."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pyte
import pytest

from pica3marc.cli.common import console
from pica3marc.cli.common.help_tables import EXAMPLES
from pica3marc.cli.common.terminal import wrap
from support import numbered_titles, run, sweep, title

pytestmark = [
    pytest.mark.usefixtures("folder"),
    pytest.mark.skipif(sys.platform != "linux", reason="needs a pseudo-terminal that a forked process inherits"),
]

COLUMNS = 80
LONG_LINE = "42X " + "Veröffentlichungen der Deich- und Sielacht " * 4


def read_to_the_end(descriptor):
    data = b""
    with suppress(OSError):  # That is how Linux tells that the other side is closed.
        while chunk := os.read(descriptor, 65536):
            data += chunk
    return data


def on_a_terminal(*arguments, stdout=None):
    """Returns all bytes that reach the terminal, and the lines that stay on it. The progress bar is always due.

    The emulator is wider than the terminal, so that a line which is too long shows as such.
    """
    import pty
    import termios

    screen_side, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, COLUMNS))

    def prepare():
        os.dup2(terminal if stdout is None else stdout(terminal), 1)
        os.dup2(terminal, 2)
        os.environ.update(TERM="xterm", COLUMNS=str(COLUMNS))
        console.REFRESH_SECONDS = 0

    with ThreadPoolExecutor(1) as reader:
        reading = reader.submit(read_to_the_end, screen_side)
        try:
            run(*arguments, prepare=prepare, exits=None)
        finally:
            os.close(terminal)
        data = reading.result()
    os.close(screen_side)
    screen = pyte.Screen(2 * COLUMNS, data.count(b"\n") + 5)
    pyte.ByteStream(screen).feed(data)
    return data, [line.rstrip() for line in screen.display if line.strip()]


def write_export():
    """Writes two batches of records, with findings in each."""
    faulty = title(f"{LONG_LINE} ¶ 4249 !<0>! ¶ 9876 unbekannt ¶ 4244 Früher$tFlut", "Abvz")
    Path("export.pica3").write_text(f"{faulty}\n{numbered_titles(260, 1)}{faulty}", encoding="utf-8")


@pytest.mark.parametrize(
    "command",
    [
        "check",
        pytest.param("check --lang de", marks=sweep),
        "convert -o out.mrc",
        pytest.param("proof --limit 1 -o out.html", marks=sweep),
        pytest.param("migrate dissolve -o out.pica3", marks=sweep),
        pytest.param("select 4000.a -o out.csv", marks=sweep),
        pytest.param("feed update feed.sqlite -o out.mrc", marks=sweep),
    ],
)
def test_a_terminal_shows_the_words_of_a_pipe_whole_and_no_rest_of_the_bar(command):
    write_export()
    data, lines = on_a_terminal(*command.split(), "export.pica3")
    Path("feed.sqlite").unlink(missing_ok=True)
    piped = run(*command.split(), "export.pica3", exits=None)
    assert "━".encode() in data
    assert [line for line in lines if len(line) > COLUMNS] == []
    assert " ".join(lines).split() == (piped.stdout + piped.stderr).decode().split()


@sweep
@pytest.mark.parametrize("command", ["check --format jsonl", "check -o /dev/stdout", "select 4000.a", "convert"])
def test_no_output_lands_on_the_bar(command):
    write_export()
    data, lines = on_a_terminal(*command.split(), "export.pica3")
    assert "━".encode() in data
    assert [line for line in lines if "━" in line] == []


def test_findings_that_come_back_through_a_pipe_do_not_land_on_the_bar():
    def through_cat(terminal):
        return os.dup(subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=terminal).stdin.fileno())

    write_export()
    data, lines = on_a_terminal("check", "export.pica3", stdout=through_cat)
    _, _, after_first_finding = data.partition(b"export.pica3:")
    assert after_first_finding
    assert "━".encode() not in after_first_finding
    assert [line for line in lines if "━" in line] == []


def test_a_pipe_gets_each_finding_on_one_line():
    write_export()
    for output in (run("check", "export.pica3", exits=1).stdout, run("convert", "export.pica3").stderr):
        lines = output.decode().splitlines()
        assert [line for line in lines if LONG_LINE.strip() in line and line.endswith("[bad-line]")]


def test_the_examples_in_the_help_fit():
    lines = [f"  pica3marc {example}" for examples in EXAMPLES.values() for example in examples]
    assert [line for line in lines if len(line) > COLUMNS] == []


@pytest.mark.parametrize("call", ["convert --to pdf", "check --ignore nothing x", "convert --help"])
def test_errors_and_help_fit(call):
    Path("x").write_text(title(""))
    _, lines = on_a_terminal(*call.split())
    assert lines
    assert [line for line in lines if len(line) > COLUMNS] == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("link-order aa link-order", "link-order\n  aa\n  link-order"),
        ("  aa  bb cc dd ee\n\nff\n", "  aa  bb cc\n    dd ee\n\nff\n"),
        ("北京大学 北京大学", "北京大学\n  北京大学"),
        ("u\u0308" * 6 + " 12345", "u\u0308" * 6 + " 12345"),
        ("in /a/very/long/path b", "in\n/a/very/long/path\n  b"),
        ("    eleven-long", "eleven-long"),
    ],
)
def test_lines_break_at_blanks_and_by_their_width_on_the_screen(text, expected):
    assert wrap(text, 12) == expected
