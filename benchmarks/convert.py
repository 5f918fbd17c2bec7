"""Measures `pica3marc convert` against the time that pymarc needs to read and write its output.

usage: python benchmarks/convert.py [FILE.pica3[.gz]] [--records N] [--million]

The input is FILE, or else the samples, repeated with fresh IDNs.
"""

import argparse
import filecmp
import multiprocessing
import platform
import statistics
import sys
import tempfile
from pathlib import Path

from common import PICA3MARC, Measure, count_records, in_turns, measure, source_text, write_copies

# Several passes make it last about as long as the conversions that it takes turns with.
PASSES = 3
BASELINE = f"""
import sys, pymarc
for _ in range({PASSES}):
    with open(sys.argv[1], "rb") as source, open(sys.argv[2], "wb") as target:
        for record in pymarc.MARCReader(source):
            target.write(record.as_marc())
"""


def make_inputs(source: Path | None, folder: Path, records: int, million: bool) -> dict[str, int]:
    text = source_text(source)
    copies = max(1, records // 10 // count_records(text))
    sizes = {"small": copies, "large": 10 * copies} | (
        {"million": -(-1_000_000 // count_records(text))} if million else {}
    )
    (folder / "one").write_text(
        "0100 900000007\n0500 Aa\n1100 2020\n4000 Ein @Titel\n4030 Ort : Verlag\n", encoding="utf-8"
    )
    return {name: write_copies(text, count, folder / name) for name, count in sizes.items()}


def medians(commands: dict[str, list[object]], runs: int, exits: tuple[int, ...] = (0,)) -> dict[str, Measure]:
    """The commands take turns, so that a busy moment of the machine hits them all alike."""
    rounds = [{name: measure(*command, exits=exits) for name, command in commands.items()} for _ in range(runs)]
    return {
        name: Measure(*map(statistics.median, zip(*(one[name] for one in rounds), strict=True))) for name in commands
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--records", type=int, default=90_000, help="about so many, and at least ten copies")
    parser.add_argument("--million", action="store_true", help="also convert a million records, once")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A child inherits the peak memory of its parent, so the inputs are made in another process.
        with multiprocessing.Pool(1) as pool:
            sizes = pool.apply(make_inputs, (arguments.file, folder, arguments.records, arguments.million))

        def convert(source: str, target: str, *options: object) -> list[object]:
            return [*PICA3MARC, "convert", folder / source, "-o", folder / target, *options]

        got = {
            "two jobs": measure(*convert("large", "2.mrc", "--jobs", 2)),
            "a tenth": measure(*convert("small", "small.mrc", "--jobs", 1)),
        }
        got |= in_turns(
            {
                "one job": convert("large", "1.mrc", "--jobs", 1),
                "pymarc": [sys.executable, "-c", BASELINE, folder / "2.mrc", folder / "again.mrc"],
                "quiet": convert("large", "quiet.mrc", "--jobs", 1, "--quiet"),
                "standard": convert("large", "standard.mrc", "--jobs", 1, "--profile", "standard"),
            }
        )
        got["pymarc"] = got["pymarc"]._replace(cpu=got["pymarc"].cpu / PASSES, wall=got["pymarc"].wall / PASSES)
        if not filecmp.cmp(folder / "1.mrc", folder / "2.mrc", shallow=False):
            sys.exit("one job and two jobs gave different output")
        imports = [sys.executable, "-c", "import pymarc, pyparsing, typer"]
        got |= medians({"one record": convert("one", "one.mrc"), "imports": imports}, 15)
        if arguments.million:
            got["a million"] = measure(*convert("million", "million.mrc", "--jobs", 2))
    report(got, sizes)


def report(got: dict[str, Measure], sizes: dict[str, int]) -> None:
    print(f"{sizes['large']:,} records, Python {platform.python_version()}, {platform.machine()}\n")
    for name, (cpu, wall, megabytes) in got.items():
        print(f"{name:<12}{cpu:8.2f} s CPU{wall:8.2f} s wall{megabytes:6.0f} MB")
    one, two = got["one job"], got["two jobs"]
    print(f"\nRecords a CPU second, one job   {sizes['large'] / one.cpu:,.0f}")
    print(f"CPU time against pymarc         {one.cpu / got['pymarc'].cpu:.2f}x")
    print(f"The same with --quiet           {got['quiet'].cpu / got['pymarc'].cpu:.2f}x")
    print(f"standard against the default    {got['standard'].cpu / one.cpu:.2f}x")
    print(f"Cores at work with two jobs     {two.cpu / two.wall:.2f}")
    print(f"Memory at ten times the input   {one.megabytes / got['a tenth'].megabytes:.2f}x")
    print(f"One record against the imports  {got['one record'].wall / got['imports'].wall:.2f}x")
    if "a million" in got:
        per_record = got["a million"].wall / sizes["million"] / (two.wall / sizes["large"])
        print(f"Time a record at {sizes['million']:,}      {per_record:.2f}x")


if __name__ == "__main__":
    main()
