"""Measures what the composed grammars of the link fields cost, as a share of a conversion's CPU time.

usage: python benchmarks/grammars.py [FILE.pica3[.gz]]

The same records are converted with them, and with the generated grammars in their place. The two take turns.
"""

import io
import sys
import time
from pathlib import Path

from inputs import source_text
from pica3marc.pica.sources import Input
from pica3marc.pipeline import Settings, converted
from pica3marc_mappings.dnb import DNB

ROUNDS = 3


def seconds(text: str, *, composed: bool) -> float:
    grammars = {entry: entry.grammar for entry in DNB.directory}
    for entry in () if composed else grammars:
        entry.grammar = None
    start = time.process_time()
    for _ in converted(Input([io.StringIO(text)]), "marc", Settings(), id):
        pass
    spent = time.process_time() - start
    for entry, grammar in grammars.items():
        entry.grammar = grammar
    return spent


def main() -> None:
    text = source_text(Path(sys.argv[1])) if sys.argv[1:] else "\n".join([source_text(None)] * 100)
    seconds(text, composed=True)
    pairs = [(seconds(text, composed=True), seconds(text, composed=False)) for _ in range(ROUNDS)]
    for with_them, without in pairs:
        print(f"{with_them:6.2f} s with, {without:6.2f} s without: {1 - without / with_them:.1%}")
    print(f"In all: {1 - sum(pair[1] for pair in pairs) / sum(pair[0] for pair in pairs):.1%}")


if __name__ == "__main__":
    main()
