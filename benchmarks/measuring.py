"""Measures the time and the memory of commands. Needs Linux or macOS."""

import os
import subprocess
import sys
import time
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

Command = list[str | Path]

PICA3MARC: Command = [sys.executable, "-m", "pica3marc"]
# Without its bytecode cache, Python would compile the program anew for each run.
ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}

_REWRITE_WITH_PYMARC = """
import sys, pymarc
with open(sys.argv[1], "rb") as source, open(sys.argv[2], "wb") as target:
    for record in pymarc.MARCReader(source):
        target.write(record.as_marc())
"""


class Measure(NamedTuple):
    cpu: float
    """Seconds of CPU time, of all processes together."""
    wall: float
    """Seconds on the clock."""
    megabytes: float
    """The peak of the largest process."""


def pymarc_command(marc_file: Path) -> Command:
    """Returns the command in which pymarc reads a file and writes it again. It is the yardstick for a conversion."""
    return [sys.executable, "-c", _REWRITE_WITH_PYMARC, marc_file, marc_file.with_suffix(".again")]


def measure(command: Command, exit_codes: Container[int] = (0,)) -> Measure:
    """Runs a command once. Any other exit code ends the benchmark."""
    start = time.perf_counter()
    process = subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in exit_codes:
        sys.exit(f"{' '.join(map(str, command))} ended with {process.returncode}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measure(usage.ru_utime + usage.ru_stime, wall, megabytes)


def best_of(rounds: int, commands: dict[str, Command], exit_codes: Container[int] = (0,)) -> dict[str, Measure]:
    """Runs the commands in turns, so that all meet the same machine. Prints and returns the best figures of each."""
    runs: dict[str, list[Measure]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            runs[name].append(measure(command, exit_codes))
    best = {name: _lowest(measures) for name, measures in runs.items()}
    for name, (cpu, wall, megabytes) in best.items():
        print(f"  {name:<20}{cpu:8.2f} s CPU{wall:8.2f} s on the clock{megabytes:6.0f} MB")
    return best


def _lowest(runs: list[Measure]) -> Measure:
    return Measure(min(run.cpu for run in runs), min(run.wall for run in runs), min(run.megabytes for run in runs))


def print_ratio(label: str, value: float, yardstick: float) -> None:
    print(f"{label:<40}{value / yardstick:6.2f}x")
