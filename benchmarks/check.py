"""Measures `pica3marc check` with one job and with two.

usage: python benchmarks/check.py [FILE.pica3[.gz]] [--runs N] [--records N]

The input is FILE, or else the samples, repeated with fresh IDNs.
"""

import argparse
import filecmp
import multiprocessing
import sys
import tempfile
from pathlib import Path

from common import PICA3MARC, count_records, source_text, write_copies
from convert import medians


def make_inputs(source: Path | None, folder: Path, records: int) -> int:
    text = source_text(source)
    copies = max(1, records // 10 // count_records(text))
    write_copies(text, copies, folder / "small")
    return write_copies(text, 10 * copies, folder / "large")


def inputs_in(folder: Path, arguments: argparse.Namespace) -> int:
    """Makes `large`, and `small` with a tenth of it. Returns the number of records in `large`."""
    # A child inherits the peak memory of its parent, so the inputs are made in another process.
    with multiprocessing.Pool(1) as pool:
        return pool.apply(make_inputs, (arguments.file, folder, arguments.records))


def arguments_of(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--records", type=int, default=90_000, help="about so many, and at least ten copies")
    return parser.parse_args()


def main() -> None:
    arguments = arguments_of(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        records = inputs_in(folder, arguments)

        def check(source: str, jobs: int) -> list[object]:
            return [*PICA3MARC, "check", folder / source, "-o", folder / f"{source}{jobs}.txt", "--jobs", jobs, "-q"]

        commands = {"one job": check("large", 1), "two jobs": check("large", 2), "a tenth": check("small", 2)}
        got = medians(commands, arguments.runs, exits=(0, 1))
        if not filecmp.cmp(folder / "large1.txt", folder / "large2.txt", shallow=False):
            sys.exit("one job and two jobs gave different findings")
    print(f"{records:,} records\n")
    for name, (cpu, wall, megabytes) in got.items():
        print(f"{name:<12}{cpu:8.2f} s CPU{wall:8.2f} s wall{megabytes:6.0f} MB")
    one, two = got["one job"], got["two jobs"]
    print(f"\nRecords a CPU second, one job   {records / one.cpu:,.0f}")
    print(f"Speed-up with two jobs          {one.wall / two.wall:.2f}x")
    print(f"CPU time of two jobs            {two.cpu / one.cpu:.2f}x")
    print(f"Memory at ten times the input   {two.megabytes / got['a tenth'].megabytes:.2f}x")


if __name__ == "__main__":
    main()
