"""Converts three of the samples, and shows one record of each as PICA3 beside its MARC. `make demo` runs this.

usage: python docs/demo.py
"""

from pathlib import Path

import pymarc
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

import pica3marc

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
# The file, the IDN of the record that is shown, and what to look at.
EXAMPLES = [
    ("title-changes.pica3", "777001047", "A title change: 780 gets its imprint and numbers from the linked record."),
    ("departments.pica3", "777005034", "A volume: 245 also has the title of its set and of its department."),
    ("original-script.pica3", "777003015", "Original script: each Cyrillic field becomes an 880."),
]


def is_shown(field: pymarc.Field) -> bool:
    """Returns whether the demo shows a field. It leaves out codes and numbers, to stay short."""
    return field.tag >= "100" and field.tag not in ("336", "337", "338")


def marc_line(field: pymarc.Field) -> str:
    indicators = (field.indicator1 + field.indicator2).replace(" ", "#")
    subfields = " ".join(f"${code}{value}" for code, value in field.subfields)
    return f"{field.tag} {indicators} {subfields}"


def column(lines: list[str]) -> Table:
    """Lays out fields so that a long one wraps beside its tag."""
    grid = Table.grid(padding=(0, 1))
    grid.add_column(no_wrap=True)
    grid.add_column(overflow="fold")
    for line in lines:
        tag, content = line.split(" ", 1)
        text = Text(content)
        text.highlight_regex(r"\$\w", "cyan")
        grid.add_row(tag, text)
    return grid


def side_by_side(sample: Path, idn: str) -> Table:
    """Returns a table with the PICA3 of one record on the left, and its MARC on the right."""
    pica = next(record for record in pica3marc.read(sample, unicode="nfc") if record.idn == idn)
    (marc,) = pica3marc.convert(sample, only=[idn], profile="standard")
    table = Table(box=box.MINIMAL, show_edge=False, pad_edge=False, expand=True)
    table.add_column("PICA3", ratio=1)
    table.add_column("MARC 21", ratio=1)
    marc_lines = [marc_line(field) for field in marc.fields if is_shown(field)]
    table.add_row(column(pica3marc.to_pica3(pica).splitlines()), column(marc_lines))
    return table


def main() -> None:
    console = Console(highlight=False, markup=False)
    for name, idn, caption in EXAMPLES:
        console.print(caption, style="bold")
        console.print(side_by_side(SAMPLES / name, idn))
        console.print()
    console.print("The records are invented. The leader, 001-099 and 336-338 are not shown here.")
    console.print("Next: docs/tutorial.md, or in German docs/anleitung.md.")


if __name__ == "__main__":
    main()
