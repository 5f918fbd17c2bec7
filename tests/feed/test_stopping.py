"""An update is stopped at each system call that changes a file. strace makes the call fail, or sends a signal."""

import ctypes
import os
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pytest

from feeding import JOURNALS, SET, contents, exported, feed, here, linux_only, replayed, statuses, update
from support import ROOT, converted, idn, iso_records, needs, numbered_titles, pica3, sweep

pytestmark = pytest.mark.usefixtures("folder")

CALLS = "/^(p?write(64)?|f(data)?sync|ftruncate|rename(at2?)?|(un)?link(at)?)$"
AFTER = JOURNALS.replace("Flut", "Springflut").replace(idn(3), idn(7))
UPDATE = ("update", "store", "--full", "-o", "delta.mrc", "--deleted-out", "deleted.txt")
PR_SET_PTRACER, ANY_PROCESS = 0x59616D61, -1


def full_update(export):
    return here("update", "--full", export=export)


def in_store():
    return contents(here("export"))


def traced(*options):
    def attach():
        ctypes.CDLL(None).prctl(PR_SET_PTRACER, ctypes.c_long(ANY_PROCESS), 0, 0, 0)
        command = ["strace", "-p", str(os.getpid()), "-y", "-e", f"trace={CALLS}", *options]
        attach.strace = subprocess.Popen(command, stderr=subprocess.PIPE)
        assert b"attached" in attach.strace.stderr.readline()

    return attach


def restore(saved):
    for path in Path().iterdir():
        path.unlink()
    shutil.copytree(saved, ".", dirs_exist_ok=True)


def calls_of(export):
    """Gives the system calls of an update, each with its number among those of its name, and its line."""
    feed(*UPDATE, stdin=export, prepare=traced("-o", "../trace"))
    counts, calls = Counter(), []
    for line in Path("../trace").read_text().splitlines():
        if name := re.match(r"(\w+)\(", line):
            counts[name[1]] += 1
            calls.append((name[1], counts[name[1]], line))
    return calls


def steps_of(export):
    """Gives the calls at which to stop. Of a run of writes to one file, the first and the last stand for all."""
    calls = calls_of(export)
    targets = [line.partition(",")[0] for *_, line in calls]
    return [call for n, call in enumerate(calls) if not 0 < n < len(calls) - 1 or len(set(targets[n - 1 : n + 2])) > 1]


def each_stop(how, export):
    """Leaves the folder as each stopped update has left it. Gives the step, the exit code and the delta, if any."""
    shutil.copytree(".", saved := Path("../saved"))
    steps = steps_of(export)
    assert len(steps) > 20
    for name, number, line in steps:
        restore(saved)
        stop = traced("-o", os.devnull, "-e", f"inject={name}:{how}:when={number}")
        code = feed(*UPDATE, stdin=export, prepare=stop, exits=None).returncode
        yield line, code, iso_records(Path("delta.mrc").read_bytes()) if Path("delta.mrc").exists() else []


@sweep
@needs("strace")
@pytest.mark.parametrize("how", ["signal=KILL", "signal=TERM", "error=EIO"])
def test_whatever_stops_an_update_the_next_one_completes_it(how):
    first = update(JOURNALS)
    old, new, codes = contents(first), contents(converted(AFTER)[0]), set()
    for step, code, delta in each_stop(how, AFTER):
        codes.add(code)
        assert statuses(delta) in ("", "c2 n7 d3 c1"), step
        assert in_store() in ((new,) if code == 0 else (old, new) if delta else (old,)), step
        assert not delta or Path("deleted.txt").read_text() == f"{idn(3)}\n", step
        retry = full_update(AFTER)
        # After a failure, a script may throw the delta away or overwrite it. Only kill -9 can follow the confirmation.
        kept = delta if code == 0 or how == "signal=KILL" else []
        assert replayed(first, kept, retry) == in_store() == new, step
        assert full_update(AFTER) == [], step
    assert codes - {0}


@sweep
@needs("strace")
def test_a_change_that_a_stopped_update_has_sent_is_undone_by_an_export_that_undoes_it():
    first, ahead = update(JOURNALS), 0
    for step, _, delta in each_stop("signal=KILL", AFTER):
        ahead += bool(delta) and in_store() == contents(first)
        assert replayed(first, delta, full_update(JOURNALS)) == contents(first), step
    assert ahead


@sweep
@needs("strace")
@pytest.mark.parametrize("start", ["no store", "feed-v1.sqlite", "feed-v2.sqlite"])
def test_the_first_update_and_the_migration_can_be_killed_at_any_step(start):
    first = []
    if start != "no store":
        shutil.copy(ROOT / "tests/data" / start, "store")
        first = exported()
    for step, _, delta in each_stop("signal=KILL", AFTER):
        retry = full_update(AFTER)
        assert replayed(first, delta, retry) == in_store(), step
        assert sorted(replayed(first, delta, retry)) == [idn(1), idn(2), idn(7)], step


@needs("strace")
def test_the_delta_and_its_folder_are_synced_before_the_store_is_written():
    update(JOURNALS)
    lines = [line for *_, line in calls_of(AFTER)]
    order = [r"fsync\(.*/\.delta\.mrc", r'rename.*/delta\.mrc"', r"fsync\(.*/work>", r"write.*/store-wal>"]
    position = 0
    for pattern in order[:-1]:
        position = next(n for n, line in enumerate(lines) if n > position and re.search(pattern, line))
    assert position < next(n for n, line in enumerate(lines) if re.search(order[-1], line))


@linux_only
def test_an_update_whose_delta_never_left_leaves_nothing_to_make_good(monkeypatch):
    def refuse_renaming():
        monkeypatch.setattr(Path, "replace", lambda *_: Path("store/x").touch())

    update(JOURNALS)
    done = feed("update", "store", "--full", "-o", "delta.mrc", stdin=AFTER, prepare=refuse_renaming, exits=2)
    assert "delta.mrc: cannot be written" in done.said
    assert update(JOURNALS, "--full") == []
    assert sorted(path.name for path in Path().iterdir()) == ["store", "store-shm", "store-wal"]


@linux_only
def test_a_pipe_that_closes_commits_nothing():
    def close_the_pipe():
        reading_end, writing_end = os.pipe()
        os.close(reading_end)
        os.dup2(writing_end, 1)

    assert "the pipe closed" in feed("update", "store", stdin=SET, prepare=close_the_pipe, exits=2).said
    assert statuses(update(SET)) == "n4 n6"


LONG = pica3("0100 <9> ¶ 0500 Aa ¶ 4000 Lang") + f"4201 {'Watt ' * 1000}.\n" * 25


def test_a_record_that_the_format_cannot_hold_waits_for_the_next_delta():
    done = feed("update", "store", "--rejects", "rejects", stdin=f"{numbered_titles(1)}{LONG}", exits=1)
    assert statuses(iso_records(done.stdout)) == "n0"
    assert re.search(rf"<stdin>:5: error: {idn(9)}: it waits for the next delta.*\[too-long\]", done.said)
    assert Path("rejects").read_text() == f"{LONG}\n"
    assert update("", exits=1) == []
    assert re.search(r"unsent: +1\n", feed("show", "store").stdout.decode())
    assert re.findall("=LDR  .....(.)", feed("update", "store", "--to", "mrk").stdout.decode()) == ["n"]
    assert update("") == []


def test_a_record_that_has_waited_is_still_new_when_it_fits():
    update(LONG, exits=1)
    assert statuses(update(pica3("0100 <9> ¶ 0500 Aa ¶ 4000 Kurz"))) == "n9"


def test_the_deletion_of_a_long_record_fits_any_format():
    feed("update", "store", "--to", "marcxml", stdin=LONG)
    assert statuses(update(numbered_titles(1), "--full")) == "n0 d9"
