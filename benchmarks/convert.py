"""Measures the time and the memory of `pica3marc convert`.

usage: python benchmarks/convert.py [FILE...] [--records N] [--against COMMAND]

Each FILE is measured by itself. With no file, the input is made from the samples, as a PICA+ dump and as PICA3.
"""

import filecmp
import platform
import sys
import tempfile
from pathlib import Path

from inputs import InputFiles, argument_parser, make_inputs
from measuring import PICA3MARC, Command, Measure, best_of, print_ratio, pymarc_command

ROUNDS = 5
ROUNDS_OF_TENFOLD_INPUT = 2


def convert(source: Path, target: Path, *options: str, jobs: int = 1, program: Command = PICA3MARC) -> Command:
    return [*program, "convert", source, "-o", target, "--jobs", str(jobs), *options]


def measure_speed(files: InputFiles, other_program: str | None, folder: Path) -> Measure:
    """Prints the CPU times with several options, all with one job. Returns the figures for the defaults."""
    commands = {
        "default": convert(files.normal, folder / "default.mrc"),
        "pymarc": pymarc_command(folder / "default.mrc"),
        "--quiet": convert(files.normal, folder / "out.mrc", "--quiet"),
        "standard": convert(files.normal, folder / "out.mrc", "--profile", "standard"),
        "MARCXML": convert(files.normal, folder / "out.xml"),
        "one record": convert(files.single, folder / "out.mrc"),
    }
    if other_program:
        commands["other"] = convert(files.normal, folder / "out.mrc", program=[other_program])
        commands["other, one record"] = convert(files.single, folder / "out.mrc", program=[other_program])
    best = best_of(ROUNDS, commands)
    default = best["default"]
    print(f"{'Records in a second of CPU time':<40}{files.record_count / default.cpu:6,.0f}")
    print_ratio("CPU time against pymarc", default.cpu, best["pymarc"].cpu)
    for name in ("--quiet", "standard", "MARCXML"):
        print_ratio(f"{name} against the default", best[name].cpu, default.cpu)
    if other_program:
        print_ratio("CPU time against the other command", default.cpu, best["other"].cpu)
        print_ratio("The same for one record", best["one record"].cpu, best["other, one record"].cpu)
    return default


def measure_growth(files: InputFiles, normal: Measure, folder: Path) -> None:
    """Prints what ten times the input costs, with one job and with two."""
    commands = {
        "tenfold, one job": convert(files.tenfold, folder / "1.mrc", jobs=1),
        "tenfold, two jobs": convert(files.tenfold, folder / "2.mrc", jobs=2),
    }
    one_job, two_jobs = best_of(ROUNDS_OF_TENFOLD_INPUT, commands).values()
    if not filecmp.cmp(folder / "1.mrc", folder / "2.mrc", shallow=False):
        sys.exit("one job and two jobs gave different output")
    print_ratio("Speed-up with two jobs", one_job.wall, two_jobs.wall)
    print_ratio("CPU time at ten times the input", one_job.cpu, normal.cpu)
    print_ratio("Memory at ten times the input", one_job.megabytes, normal.megabytes)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--against", metavar="COMMAND", help="another installed pica3marc, such as the last release")
    arguments = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.machine()}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for files in make_inputs(arguments.files, arguments.records, folder):
            print(f"\n{files.name}, {files.record_count:,} records")
            normal = measure_speed(files, arguments.against, folder)
            measure_growth(files, normal, folder)


if __name__ == "__main__":
    main()
