"""Measures `pica3marc check` with one job and with two, and its memory.

usage: python benchmarks/check.py [FILE...] [--records N]

Each FILE is measured by itself. With no file, the input is made from the samples, as a PICA+ dump and as PICA3.
"""

import filecmp
import sys
import tempfile
from pathlib import Path

from inputs import InputFiles, argument_parser, make_inputs
from measuring import PICA3MARC, Command, best_of, print_ratio

ROUNDS = 2
EXIT_CODES_WITH_A_REPORT = (0, 1)


def check(source: Path, target: Path, jobs: int) -> Command:
    return [*PICA3MARC, "check", source, "-o", target, "--jobs", str(jobs), "--quiet"]


def measure_check(files: InputFiles, folder: Path) -> None:
    commands = {
        "one job": check(files.normal, folder / "normal.txt", jobs=1),
        "tenfold, one job": check(files.tenfold, folder / "1.txt", jobs=1),
        "tenfold, two jobs": check(files.tenfold, folder / "2.txt", jobs=2),
    }
    normal, one_job, two_jobs = best_of(ROUNDS, commands, EXIT_CODES_WITH_A_REPORT).values()
    if not filecmp.cmp(folder / "1.txt", folder / "2.txt", shallow=False):
        sys.exit("one job and two jobs gave different findings")
    print_ratio("Speed-up with two jobs", one_job.wall, two_jobs.wall)
    print_ratio("Memory at ten times the input", one_job.megabytes, normal.megabytes)


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for files in make_inputs(arguments.files, arguments.records, Path(folder)):
            print(f"{files.name}, {files.record_count:,} records")
            measure_check(files, Path(folder))


if __name__ == "__main__":
    main()
