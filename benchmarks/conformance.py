"""Converts real records and shows the result to outside checkers. Exits with 1 if one of them objects.

usage: python benchmarks/conformance.py --schema MARC21slim.xsd FILE...

Needs yaz-marcdump, xmllint, marclint and marcvalidate.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pymarc

from measuring import PICA3MARC

MOST_WITH_WARNINGS = 0.001
# marclint guesses what an article is, and check digits are wrong in the source.
NOT_OUR_FAULT = re.compile(r"article|checksum|check digit", re.IGNORECASE)


def output_of(*command: object) -> str:
    done = subprocess.run([str(part) for part in command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.stdout.decode(errors="replace") + (f"exit code {done.returncode}" if done.returncode else "")


def objections(source: Path, profile: str, schema: Path, folder: Path) -> Iterator[str]:
    """An empty string stands for no objection."""
    iso, xml = folder / "out.mrc", folder / "out.xml"
    for target in (iso, xml):
        yield output_of(*PICA3MARC, "convert", source, "--profile", profile, "--holdings", "--quiet", "-o", target)
    with iso.open("rb") as file:
        readable = [record is not None for record in pymarc.MARCReader(file)]
    yield "" if readable and all(readable) else "pymarc cannot read every record"
    yield output_of("yaz-marcdump", "-n", iso)
    yield output_of("xmllint", "--noout", "--stream", "--schema", schema, xml).replace(f"{xml} validates\n", "")
    if profile == "standard":
        yield output_of("marcvalidate", iso)
        report = output_of("marclint", iso)
        totals = re.search(r"^ *(\d+) +\d+ .*out\.mrc$", report, re.MULTILINE)
        yield "" if totals and int(totals[1]) == len(readable) else "marclint did not read every record"
        warned = sum(
            any(not NOT_OUR_FAULT.search(line) for line in re.findall(r"^\d{3}: .*", block, re.MULTILINE))
            for block in report.split("\n\n")
        )
        print(f"{source.name}: marclint warns of {warned:,} of {len(readable):,} records")
        yield "" if warned < MOST_WITH_WARNINGS * len(readable) else "that is too many"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--schema", required=True, type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        found = [
            f"{source.name}, profile {profile}: {objection[:2000]}"
            for source in arguments.files
            for profile in ("dnb", "standard")
            for objection in objections(source, profile, arguments.schema, Path(folder))
            if objection
        ]
    sys.exit("\n".join(found) or None)


if __name__ == "__main__":
    main()
