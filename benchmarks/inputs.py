"""Makes the input of the benchmarks, from PICA+ dumps and PICA3 files, or else from the samples."""

import argparse
import gzip
import multiprocessing
import re
import subprocess
from collections.abc import Iterable, Iterator
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from measuring import PICA3MARC
from pica3marc_mappings.shared.check_digits import with_check_digit

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
RECORDS_FROM_SAMPLES = 10_000
_FIRST_FRESH_IDN = 500_000_000
_FIELD_END_IN_A_DUMP = "\x1e"
# Each pattern is for PICA3 and for a dump.
_OWN_IDN = re.compile(r"(?:^0100 |PPN: |003@ \x1f0)(\d+X?)", re.MULTILINE)
_OWN_OR_LINKED_IDN = re.compile(r"(^0100 |PPN: |!|003@ \x1f0|\x1f9)(\d{8,9}[\dX])", re.MULTILINE)


class Source(NamedTuple):
    name: str
    records: list[str]
    """The text of each record, with the line ends that close it."""
    default_size: int
    """How many records a benchmark takes, unless `--records` is given."""


class InputFiles(NamedTuple):
    """The files that are made of one source."""

    name: str
    record_count: int
    """How many records `normal` has."""
    single: Path
    """Only the first record."""
    normal: Path
    tenfold: Path
    """Ten times as many records."""


def argument_parser(usage: str) -> argparse.ArgumentParser:
    """Returns a parser that takes the files and `--records`."""
    parser = argparse.ArgumentParser(description=usage, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a PICA+ dump or PICA3, also as .gz")
    parser.add_argument(
        "--records",
        type=int,
        metavar="N",
        help=f"cut or repeat the input to N records. Default: a whole file, or {RECORDS_FROM_SAMPLES:,} of the samples",
    )
    return parser


def make_inputs(files: list[Path], record_count: int | None, folder: Path) -> list[InputFiles]:
    """Writes the input files for each source into the folder."""
    # A command inherits the peak memory of the process that starts it, so another process holds the records.
    with multiprocessing.Pool(1) as pool:
        return pool.apply(_write_inputs, (files, record_count, folder))


def _write_inputs(files: list[Path], record_count: int | None, folder: Path) -> list[InputFiles]:
    made = []
    for number, source in enumerate(read_sources(files)):
        size = record_count or source.default_size
        single = write_records(source.records[:1], folder / f"single{number}")
        normal = write_records(repeated(source.records, size), folder / f"normal{number}")
        tenfold = write_records(repeated(source.records, 10 * size), folder / f"tenfold{number}")
        made.append(InputFiles(source.name, size, single, normal, tenfold))
    return made


def read_sources(files: list[Path]) -> list[Source]:
    """Returns the records of each file. With no file, it returns those of the samples, as a dump and as PICA3."""
    if files:
        return [_read_file(file) for file in files]
    return [
        Source("the samples as a PICA+ dump", _split_records(_samples_in("plus")), RECORDS_FROM_SAMPLES),
        Source("the samples as PICA3", _split_records(_samples_in("pica3")), RECORDS_FROM_SAMPLES),
    ]


def _read_file(path: Path) -> Source:
    data = path.read_bytes()
    if path.suffix == ".gz":
        data = gzip.decompress(data)
    records = _split_records(data.decode())
    if not records:
        raise ValueError(f"{path} has no records")
    return Source(path.name, records, len(records))


def _samples_in(notation: str) -> str:
    command = [*PICA3MARC, "convert", *sorted(SAMPLES.glob("*.pica3")), "--to", notation, "--quiet"]
    return subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.decode()


def _split_records(text: str) -> list[str]:
    if _FIELD_END_IN_A_DUMP in text:
        return [f"{line}\n" for line in text.split("\n") if line]
    # In a download, a header starts each record. In other PICA3, an empty line ends it.
    boundary = "^(?=SET:)" if "SET:" in text else r"^\r?\n"
    records = re.split(boundary, text, flags=re.MULTILINE)
    return [record.rstrip("\r\n") + "\n\n" for record in records if record.strip()]


def repeated(records: list[str], size: int) -> Iterator[str]:
    """Yields so many records: first those that are given, and then copies of them."""
    return islice(_records_and_copies(records), size)


def _records_and_copies(records: list[str]) -> Iterator[str]:
    """Yields the records, and then copies without end. Each copy has fresh IDNs, and its links lead to its records."""
    yield from records
    own_idns = dict.fromkeys(_OWN_IDN.findall("".join(records)))
    numbers = count(_FIRST_FRESH_IDN)
    while True:
        fresh_idns = {idn: with_check_digit(str(next(numbers))) for idn in own_idns}
        for record in records:
            yield _renumbered(record, fresh_idns)


def _renumbered(record: str, fresh_idns: dict[str, str]) -> str:
    return _OWN_OR_LINKED_IDN.sub(lambda match: match[1] + fresh_idns.get(match[2], match[2]), record)


def write_records(records: Iterable[str], path: Path) -> Path:
    """Writes the records into a file, and returns its path."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(records)
    return path
