"""Makes input for the benchmarks."""

import argparse
import gzip
import multiprocessing
import re
from pathlib import Path

from pica3marc_mappings.shared.check_digits import with_check_digit

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
_OWN_IDN = re.compile(r"(?:^0100 |PPN: )(\d+X?)", re.MULTILINE)
_ANY_IDN = re.compile(r"(^0100 |PPN: |!)(\d{8,9}[\dX])", re.MULTILINE)


def input_arguments(usage: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=usage, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--records", type=int, default=90_000, help="about so many, and at least ten copies")
    return parser


def make_inputs(source: Path | None, folder: Path, records: int, *, million: bool = False) -> dict[str, int]:
    """Makes `large`, `small` with a tenth of it, and perhaps `million`. Returns the number of records in each."""
    # A child inherits the peak memory of its parent, so the inputs are made in another process.
    with multiprocessing.Pool(1) as pool:
        return pool.apply(_write_inputs, (source, folder, records, million))


def _write_inputs(source: Path | None, folder: Path, records: int, million: bool) -> dict[str, int]:
    text = source_text(source)
    in_one_copy = count_records(text)
    few = max(1, records // 10 // in_one_copy)
    copies = {"small": few, "large": 10 * few} | ({"million": -(-1_000_000 // in_one_copy)} if million else {})
    return {name: write_copies(text, count, folder / name) for name, count in copies.items()}


def source_text(path: Path | None) -> str:
    if path is None:
        return "\n".join(sample.read_text(encoding="utf-8") for sample in sorted(SAMPLES.glob("*.pica3")))
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode()


def count_records(text: str) -> int:
    return len(set(_OWN_IDN.findall(text)))


def write_copies(text: str, copies: int, target: Path) -> int:
    """Repeat PICA3 records with fresh IDNs. Links among them follow. Returns the number of records."""
    own = {idn: number for number, idn in enumerate(dict.fromkeys(_OWN_IDN.findall(text)))}
    with target.open("w", encoding="utf-8") as file:
        for copy in range(copies):

            def renumbered(match: re.Match[str], first: int = 500_000_000 + copy * len(own)) -> str:
                return match[1] + with_check_digit(str(first + own[match[2]])) if match[2] in own else match[0]

            file.write(_ANY_IDN.sub(renumbered, text) + "\n")
    return copies * len(own)
