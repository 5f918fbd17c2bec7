"""Measures commands. Needs Linux or macOS."""

import os
import resource
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Container, Iterable
from contextlib import suppress
from typing import NamedTuple

PICA3MARC = [sys.executable, "-m", "pica3marc"]
TURN = 0.1


class Measure(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    """The peak of the largest process."""


def measure(*command: object) -> Measure:
    start = time.perf_counter()
    process = _started(command)
    _, status, usage = os.wait4(process.pid, 0)
    return _measure_of(process, status, usage, time.perf_counter() - start, exits=(0,))


def medians(commands: dict[str, list[object]], runs: int) -> dict[str, Measure]:
    """For short commands. They alternate, so that a busy moment of the machine hits them all alike."""
    rounds = [{name: measure(*command) for name, command in commands.items()} for _ in range(runs)]
    return {
        name: Measure(*map(statistics.median, zip(*(one[name] for one in rounds), strict=True))) for name in commands
    }


def in_turns(
    commands: dict[str, list[object]], exits: tuple[int, ...] = (0,), *, with_workers: Container[str] = ()
) -> dict[str, Measure]:
    """For long commands. One runs at a time, for a moment, so that all meet the same machine.

    The cores of a shared machine differ too, so all that have no workers use the same one.
    """
    waiting, got, walls = {}, {}, dict.fromkeys(commands, 0.0)
    try:
        for name, command in commands.items():
            waiting[name] = _started(command, process_group=0)
            os.killpg(waiting[name].pid, signal.SIGSTOP)
            if name not in with_workers and sys.platform == "linux":
                os.sched_setaffinity(waiting[name].pid, {max(os.sched_getaffinity(0))})
        while waiting:
            for name, process in list(waiting.items()):
                walls[name] += _one_turn(process.pid)
                ended, status, usage = os.wait4(process.pid, os.WNOHANG)
                if ended:
                    got[name] = _measure_of(waiting.pop(name), status, usage, walls[name], exits)
    finally:
        for process in waiting.values():
            os.killpg(process.pid, signal.SIGTERM)
            os.killpg(process.pid, signal.SIGCONT)
    return {name: got[name] for name in commands}


def _one_turn(group: int) -> float:
    start = time.perf_counter()
    # macOS refuses a signal to a group whose last process has ended.
    with suppress(PermissionError):
        os.killpg(group, signal.SIGCONT)
        time.sleep(TURN)
        os.killpg(group, signal.SIGSTOP)
    return time.perf_counter() - start


def _started(command: Iterable[object], process_group: int | None = None) -> subprocess.Popen[bytes]:
    words = [str(part) for part in command]
    return subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, process_group=process_group)


def _measure_of(
    process: subprocess.Popen[bytes], status: int, usage: resource.struct_rusage, wall: float, exits: tuple[int, ...]
) -> Measure:
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in exits:
        sys.exit(f"{process.args} ended with {process.returncode}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measure(usage.ru_utime + usage.ru_stime, wall, megabytes)


def print_measures(got: dict[str, Measure]) -> None:
    for name, (cpu, wall, megabytes) in got.items():
        print(f"{name:<12}{cpu:8.2f} s CPU{wall:8.2f} s wall{megabytes:6.0f} MB")
