"""Measures `pica3marc proof` against `convert`, and its memory.

usage: python benchmarks/proof.py [FILE.pica3[.gz]] [--runs N] [--records N]

The input is FILE, or else the samples, repeated with fresh IDNs.
"""

import tempfile
from pathlib import Path

from check import arguments_of, inputs_in
from common import PICA3MARC
from convert import medians


def main() -> None:
    arguments = arguments_of(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        records = inputs_in(folder, arguments)

        def command(name: str, source: str, target: str) -> list[object]:
            return [*PICA3MARC, name, folder / source, "-o", folder / target, "--jobs", 1, "-q"]

        commands = {
            "proof": command("proof", "large", "large.html"),
            "convert": command("convert", "large", "large.mrc"),
            "a tenth": command("proof", "small", "small.html"),
        }
        got = medians(commands, arguments.runs)
        page = (folder / "large.html").read_bytes()
    print(f"{records:,} records, {page.count(b'<article')} shown on a page of {len(page) / 1e6:.1f} MB\n")
    for name, (cpu, wall, megabytes) in got.items():
        print(f"{name:<12}{cpu:8.2f} s CPU{wall:8.2f} s wall{megabytes:6.0f} MB")
    print(f"\nCPU time against convert        {got['proof'].cpu / got['convert'].cpu:.2f}x")
    print(f"Memory at ten times the input   {got['proof'].megabytes / got['a tenth'].megabytes:.2f}x")


if __name__ == "__main__":
    main()
