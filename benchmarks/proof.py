"""Measures `pica3marc proof` against `convert`, and its memory.

usage: python benchmarks/proof.py [FILE.pica3[.gz]] [--records N]

The input is FILE, or else the samples, repeated with fresh IDNs.
"""

import tempfile
from pathlib import Path

from inputs import input_arguments, make_inputs
from measuring import PICA3MARC, in_turns, print_measures


def main() -> None:
    arguments = input_arguments(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        records = make_inputs(arguments.file, folder, arguments.records)["large"]

        def command(name: str, source: str, target: str) -> list[object]:
            return [*PICA3MARC, name, folder / source, "-o", folder / target, "--jobs", 1]

        commands = {
            "proof": command("proof", "large", "large.html"),
            "convert": command("convert", "large", "large.mrc"),
            "a tenth": command("proof", "small", "small.html"),
        }
        got = in_turns(commands)
        page = (folder / "large.html").read_bytes()
    print(f"{records:,} records, {page.count(b'<article')} shown on a page of {len(page) / 1e6:.1f} MB\n")
    print_measures(got)
    print(f"\nCPU time against convert        {got['proof'].cpu / got['convert'].cpu:.2f}x")
    print(f"Memory at ten times the input   {got['proof'].megabytes / got['a tenth'].megabytes:.2f}x")


if __name__ == "__main__":
    main()
