"""Measures `pica3marc check` with one job and with two.

usage: python benchmarks/check.py [FILE.pica3[.gz]] [--records N]

The input is FILE, or else the samples, repeated with fresh IDNs.
"""

import filecmp
import sys
import tempfile
from pathlib import Path

from inputs import input_arguments, make_inputs
from measuring import PICA3MARC, in_turns, print_measures


def main() -> None:
    arguments = input_arguments(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        records = make_inputs(arguments.file, folder, arguments.records)["large"]

        def check(source: str, jobs: int) -> list[object]:
            return [*PICA3MARC, "check", folder / source, "-o", folder / f"{source}{jobs}.txt", "--jobs", jobs, "-q"]

        commands = {"one job": check("large", 1), "two jobs": check("large", 2), "a tenth": check("small", 2)}
        got = in_turns(commands, exits=(0, 1), with_workers=["two jobs", "a tenth"])
        if not filecmp.cmp(folder / "large1.txt", folder / "large2.txt", shallow=False):
            sys.exit("one job and two jobs gave different findings")
    print(f"{records:,} records\n")
    print_measures(got)
    one, two = got["one job"], got["two jobs"]
    print(f"\nRecords a CPU second, one job   {records / one.cpu:,.0f}")
    print(f"Speed-up with two jobs          {one.wall / two.wall:.2f}x")
    print(f"CPU time of two jobs            {two.cpu / one.cpu:.2f}x")
    print(f"Memory at ten times the input   {two.megabytes / got['a tenth'].megabytes:.2f}x")


if __name__ == "__main__":
    main()
