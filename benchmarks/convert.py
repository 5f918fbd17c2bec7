"""Measures `pica3marc convert` against the time that pymarc needs to read and write its output.

usage: python benchmarks/convert.py [FILE.pica3[.gz]] [--records N] [--million]

The input is FILE, or else the samples, repeated with fresh IDNs.
"""

import filecmp
import platform
import sys
import tempfile
from pathlib import Path

from inputs import input_arguments, make_inputs
from measuring import PICA3MARC, Measure, in_turns, measure, medians, print_measures

ONE_RECORD = "0100 900000007\n0500 Aa\n1100 2020\n4000 Ein @Titel\n4030 Ort : Verlag\n"
# Several passes make it last about as long as the conversions that it takes turns with.
PASSES = 3
BASELINE = f"""
import sys, pymarc
for _ in range({PASSES}):
    with open(sys.argv[1], "rb") as source, open(sys.argv[2], "wb") as target:
        for record in pymarc.MARCReader(source):
            target.write(record.as_marc())
"""


def main() -> None:
    parser = input_arguments(__doc__)
    parser.add_argument("--million", action="store_true", help="also convert a million records, once")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sizes = make_inputs(arguments.file, folder, arguments.records, million=arguments.million)
        (folder / "one").write_text(ONE_RECORD, encoding="utf-8")

        def convert(source: str, target: str, *options: object) -> list[object]:
            return [*PICA3MARC, "convert", folder / source, "-o", folder / target, *options]

        measure(*convert("large", "baseline.mrc"))
        got = in_turns(
            {
                "one job": convert("large", "1.mrc", "--jobs", 1),
                "two jobs": convert("large", "2.mrc", "--jobs", 2),
                "pymarc": [sys.executable, "-c", BASELINE, folder / "baseline.mrc", folder / "again.mrc"],
                "quiet": convert("large", "quiet.mrc", "--jobs", 1, "--quiet"),
                "standard": convert("large", "standard.mrc", "--jobs", 1, "--profile", "standard"),
                "MARCXML": convert("large", "1.xml", "--jobs", 1),
                "a tenth": convert("small", "small.mrc", "--jobs", 1),
            },
            with_workers=["two jobs"],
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
    print_measures(got)
    one, two = got["one job"], got["two jobs"]
    print(f"\nRecords a CPU second, one job   {sizes['large'] / one.cpu:,.0f}")
    print(f"CPU time against pymarc         {one.cpu / got['pymarc'].cpu:.2f}x")
    print(f"The same with --quiet           {got['quiet'].cpu / got['pymarc'].cpu:.2f}x")
    print(f"standard against the default    {got['standard'].cpu / one.cpu:.2f}x")
    print(f"MARCXML against ISO 2709        {got['MARCXML'].cpu / one.cpu:.2f}x")
    print(f"Speed-up with two jobs          {one.wall / two.wall:.2f}x")
    print(f"Memory at ten times the input   {one.megabytes / got['a tenth'].megabytes:.2f}x")
    print(f"One record against the imports  {got['one record'].wall / got['imports'].wall:.2f}x")
    if "a million" in got:
        per_record = got["a million"].wall / sizes["million"] / (two.wall / sizes["large"])
        print(f"Time a record at {sizes['million']:,}      {per_record:.2f}x")


if __name__ == "__main__":
    main()
