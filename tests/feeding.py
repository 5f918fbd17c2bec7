"""Runs the feed's commands in a copy of this process, which starts at once and can be given another clock or user."""

import multiprocessing
import os
import signal
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

import pica3marc.cli.app
import pica3marc.cli.feed
from support import converted, iso_records, pica3

DAY = 86_400
NEW_YEAR = 1_767_225_600
JOURNALS = pica3("""
    0100 <1> ¶ 0500 Abvz ¶ 4000 Ebbe ¶ 4244 s#Fortgesetzt durch!<2>!

    0100 <2> ¶ 0500 Abvz ¶ 4000 Flut

    0100 <3> ¶ 0500 Aa ¶ 4000 Watt
""")
SET = pica3("""
    0100 <4> ¶ 0500 Ac ¶ 4000 Mühlen

    0100 <5> ¶ 0500 Ae ¶ 4000 !<4>! ¶ 4006 *Abt. 1*Wind

    0100 <6> ¶ 0500 Af ¶ 4000 !<5>! ¶ 4004 *Bd. 1*
""")

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="`prepare` needs a forked process")
_PROCESSES = multiprocessing.get_context("fork" if sys.platform == "linux" else None)


@cache
def _warm_up():
    """What is loaded on first use need not be loaded in every copy."""
    converted(f"{JOURNALS}\n{SET}")
    CliRunner().invoke(pica3marc.cli.feed.feed, ["update", "--jobs", "0"])


def _command(arguments, streams, at, prepare):
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        os.dup2(os.open(streams / name, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0)), descriptor)
        setattr(sys, name, os.fdopen(descriptor, "w" if descriptor else "r", 1, encoding="utf-8", closefd=False))
    sys.argv = ["pica3marc", "feed", *arguments]
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if at:
        time.time = lambda: at
    if prepare:
        prepare()
    pica3marc.cli.main()


def feed(*arguments, stdin=b"", exits=0, at=None, prepare=None):
    """`at` stops the clock, `prepare` runs in the new process first, and `exits=None` allows any exit code."""
    _warm_up()
    with tempfile.TemporaryDirectory() as folder:
        streams = Path(folder)
        (streams / "stdin").write_bytes(stdin.encode() if isinstance(stdin, str) else stdin)
        process = _PROCESSES.Process(target=_command, args=([*map(str, arguments)], streams, at, prepare))
        process.start()
        process.join()
        stdout, said = (streams / "stdout").read_bytes(), (streams / "stderr").read_text(encoding="utf-8")
    assert "Traceback" not in said, said
    assert exits in (None, process.exitcode), said
    return SimpleNamespace(code=process.exitcode, stdout=stdout, said=said)


def update(text, *options, **how):
    return iso_records(feed("update", "store", *options, stdin=text, **how).stdout)


def exported(*options, **how):
    return iso_records(feed("export", "store", "-q", *options, **how).stdout)


def statuses(records):
    """Like `n1 c2`: leader/05 and the number of each IDN."""
    return " ".join(f"{record.leader[5]}{int(record['001'].data[:8]) - 88800000}" for record in records)


def replayed(*deltas):
    """What a receiver holds after these deltas, in the form of `contents`."""
    latest = {record["001"].data: record for delta in deltas for record in delta}
    return contents(record for record in latest.values() if record.leader[5] != "d")


def contents(records):
    return {record["001"].data: [str(field) for field in record.fields] for record in records}
