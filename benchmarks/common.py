"""Makes input for the benchmarks, and measures a command. Needs Linux or macOS."""

import gzip
import os
import re
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from pica3marc.check_digits import with_check_digit

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
PICA3MARC = [sys.executable, "-m", "pica3marc"]
TURN = 0.25
_OWN_IDN = re.compile(r"(?:^0100 |PPN: )(\d+X?)", re.MULTILINE)
_ANY_IDN = re.compile(r"(^0100 |PPN: |!)(\d{8,9}[\dX])", re.MULTILINE)


class Measure(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    """The peak of the largest process."""


def measure(*command: object, exits: tuple[int, ...] = (0,)) -> Measure:
    start = time.perf_counter()
    process = _started(command)
    _, status, usage = os.wait4(process.pid, 0)
    return _measure_of(process, status, usage, time.perf_counter() - start, exits)


def in_turns(commands: dict[str, list[object]]) -> dict[str, Measure]:
    """One command runs at a time, for a moment, so that all meet the same machine. Each must be one process."""
    waiting = {}
    for name, command in commands.items():
        waiting[name] = _started(command)
        os.kill(waiting[name].pid, signal.SIGSTOP)
    got, turns = {}, 0
    while waiting:
        turns += 1
        for name, process in list(waiting.items()):
            os.kill(process.pid, signal.SIGCONT)
            time.sleep(TURN)
            os.kill(process.pid, signal.SIGSTOP)
            ended, status, usage = os.wait4(process.pid, os.WNOHANG)
            if ended:
                got[name] = _measure_of(waiting.pop(name), status, usage, turns * TURN, (0,))
    return got


def _started(command: Iterable[object]) -> subprocess.Popen[bytes]:
    return subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def _measure_of(
    process: subprocess.Popen[bytes], status: int, usage: resource.struct_rusage, wall: float, exits: tuple[int, ...]
) -> Measure:
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in exits:
        sys.exit(f"{process.args} ended with {process.returncode}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measure(usage.ru_utime + usage.ru_stime, wall, megabytes)


def source_text(path: Path | None) -> str:
    if path is None:
        return "\n".join(sample.read_text(encoding="utf-8") for sample in sorted(SAMPLES.glob("*.pica3")))
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode()


def count_records(text: str) -> int:
    return len(set(_OWN_IDN.findall(text)))


def write_copies(text: str, copies: int, target: Path) -> int:
    """Repeat PICA3 records with fresh IDNs. Links among them follow. Returns the number of records."""
    own = {idn: number for number, idn in enumerate(dict.fromkeys(_OWN_IDN.findall(text)))}
    with target.open("w", encoding="utf-8") as file:
        for copy in range(copies):

            def renumbered(match: re.Match[str], first: int = 500_000_000 + copy * len(own)) -> str:
                return match[1] + with_check_digit(str(first + own[match[2]])) if match[2] in own else match[0]

            file.write(_ANY_IDN.sub(renumbered, text) + "\n")
    return copies * len(own)
