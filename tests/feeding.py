"""Short ways to run the feed's commands, and to read their deltas."""

import sys
import time
from pathlib import Path
from unittest import mock

import pytest
from typer.main import get_command

from pica3marc.cli.feed import feed as commands
from support import iso_records, pica3, run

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

FEED = get_command(commands)

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="`prepare` needs a forked process")


def feed(*arguments, at=None, prepare=None, **how):
    """Runs a command of the feed, as `run` does. `at` stops the clock."""

    def set_up():
        if at:
            time.time = lambda: at
        if prepare:
            prepare()

    return run("feed", *arguments, prepare=set_up if at or prepare else None, **how)


def here(command, *options, export=None):
    """Runs a command that must succeed, and returns its records. It runs within this process, which is faster."""
    inputs = [] if export is None else ["../export"]
    Path("../export").write_text(export or "", encoding="utf-8")
    with mock.patch("signal.signal"):
        assert not FEED.main([command, "store", *inputs, *options, "-q", "-o", "../out.mrc"], standalone_mode=False)
    return iso_records(Path("../out.mrc").read_bytes())


def update(text, *options, **how):
    """Updates the store with an export, and returns the records of the delta."""
    return iso_records(feed("update", "store", *options, stdin=text, **how).stdout)


def exported(*options, **how):
    """Returns the records that `feed export` writes."""
    return iso_records(feed("export", "store", "-q", *options, **how).stdout)


def statuses(records):
    """Returns a text like `n1 c2`: leader/05 and the number of each IDN."""
    return " ".join(f"{record.leader[5]}{int(record['001'].data[:8]) - 88800000}" for record in records)


def replayed(*deltas):
    """Returns what a receiver holds after these deltas, in the form of `contents`."""
    latest = {record["001"].data: record for delta in deltas for record in delta}
    return contents(record for record in latest.values() if record.leader[5] != "d")


def contents(records):
    """Returns the fields of each record as text, by IDN."""
    return {record["001"].data: [str(field) for field in record.fields] for record in records}
