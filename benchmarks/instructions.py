"""Counts the processor instructions of `pica3marc convert`. Needs valgrind.

usage: python benchmarks/instructions.py [FILE...] [--records N] [--against COMMAND]

Every fifth record of the input is converted with the defaults, in one process. Start-up is the count for the first
record alone. It is taken off, and the rest is divided among the other records. pymarc, which reads and writes the
output again, is counted in the same way. With no file, the input is made from the samples.

A count hardly changes from run to run, even on a busy machine. But it does not show how long the processor waits for
memory, so confirm a gain with `convert.py`.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from inputs import argument_parser, read_sources, repeated, write_records
from measuring import ENVIRONMENT, PICA3MARC, Command, measure, pymarc_command

ONE_RECORD_IN = 5
"""Only every fifth record is taken, since a program runs many times slower under valgrind."""


def count_millions(command: Command) -> float:
    """Returns how many million instructions a command takes."""
    measure(command)  # A first run fills Python's bytecode cache.
    with tempfile.TemporaryDirectory() as folder:
        counts = Path(folder, "counts")
        valgrind = ["valgrind", "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={counts}"]
        # With a random seed for hashes, the work in sets and dictionaries would differ from run to run.
        environment = ENVIRONMENT | {"PYTHONHASHSEED": "0"}
        subprocess.run([*valgrind, *command], env=environment, capture_output=True, check=True)
        _, _, total = counts.read_text().rpartition("summary:")
    return int(total) / 1e6


def print_counts(name: str, for_one_record: Command, for_all_records: Command, record_count: int) -> None:
    start_up = count_millions(for_one_record)
    each_record = (count_millions(for_all_records) - start_up) / (record_count - 1)
    print(f"  {name:<20}{each_record:6.2f} for a record{start_up:8,.0f} for start-up")


def convert(program: Command, source: Path) -> Command:
    return [*program, "convert", source, "-o", source.with_suffix(".mrc"), "--jobs", "1"]


def measure_records(records: list[str], other_program: str | None, folder: Path) -> None:
    first = write_records(records[:1], folder / "first")
    every = write_records(records, folder / "every")
    print_counts("pica3marc", convert(PICA3MARC, first), convert(PICA3MARC, every), len(records))
    print_counts("pymarc", pymarc_command(folder / "first.mrc"), pymarc_command(folder / "every.mrc"), len(records))
    if other_program:
        print_counts(
            "the other command", convert([other_program], first), convert([other_program], every), len(records)
        )


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--against", metavar="COMMAND", help="another installed pica3marc, such as the last release")
    arguments = parser.parse_args()
    if not shutil.which("valgrind"):
        sys.exit("valgrind is not installed")
    for source in read_sources(arguments.files):
        records = list(repeated(source.records, arguments.records or source.default_size))[::ONE_RECORD_IN]
        if len(records) < 2:
            sys.exit(f"{source.name}: more than {ONE_RECORD_IN} records are needed")
        print(f"{source.name}, {len(records):,} records, in millions of instructions")
        with tempfile.TemporaryDirectory() as folder:
            measure_records(records, arguments.against, Path(folder))


if __name__ == "__main__":
    main()
