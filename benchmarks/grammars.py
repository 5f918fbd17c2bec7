"""Measures what the composed grammars of the link fields cost, as a share of a conversion's CPU time.

usage: python benchmarks/grammars.py [FILE.pica3[.gz]] [--records N]

The same records are converted with them, and with the generated grammars in their place.
"""

import sys
import tempfile
from pathlib import Path

from inputs import input_arguments, make_inputs
from measuring import PICA3MARC, in_turns, print_measures

WITHOUT_THEM = """
from pica3marc.cli import main
from pica3marc_mappings.dnb import DNB
for entry in DNB.directory:
    entry.grammar = None
main()
"""


def main() -> None:
    arguments = input_arguments(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        records = make_inputs(arguments.file, folder, arguments.records)["large"]
        convert = ["convert", folder / "large", "--jobs", 1, "-o"]
        got = in_turns(
            {
                "composed": [*PICA3MARC, *convert, folder / "composed.mrc"],
                "generated": [sys.executable, "-c", WITHOUT_THEM, *convert, folder / "generated.mrc"],
            }
        )
    print(f"{records:,} records\n")
    print_measures(got)
    print(f"\nShare of the composed grammars  {1 - got['generated'].cpu / got['composed'].cpu:.1%}")


if __name__ == "__main__":
    main()
