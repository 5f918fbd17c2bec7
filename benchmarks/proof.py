"""Measures `pica3marc proof` against `convert`, and its memory.

usage: python benchmarks/proof.py [FILE...] [--records N]

Each FILE is measured by itself. With no file, the input is made from the samples, as a PICA+ dump and as PICA3.
"""

import tempfile
from pathlib import Path

from inputs import InputFiles, argument_parser, make_inputs
from measuring import PICA3MARC, best_of, print_ratio

ROUNDS = 2


def measure_proof(files: InputFiles, folder: Path) -> None:
    page = folder / "tenfold.html"
    commands = {
        "proof": [*PICA3MARC, "proof", files.normal, "-o", folder / "normal.html", "--jobs", "1"],
        "tenfold, proof": [*PICA3MARC, "proof", files.tenfold, "-o", page, "--jobs", "1"],
        "tenfold, convert": [*PICA3MARC, "convert", files.tenfold, "-o", folder / "tenfold.mrc", "--jobs", "1"],
    }
    normal, proof, convert = best_of(ROUNDS, commands).values()
    html = page.read_bytes()
    print(f"The page for the tenfold input shows {html.count(b'<article')} records, and has {len(html) / 1e6:.1f} MB")
    print_ratio("CPU time against convert", proof.cpu, convert.cpu)
    print_ratio("Memory at ten times the input", proof.megabytes, normal.megabytes)


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for files in make_inputs(arguments.files, arguments.records, Path(folder)):
            print(f"{files.name}, {files.record_count:,} records")
            measure_proof(files, Path(folder))


if __name__ == "__main__":
    main()
