"""Writes the pages that come from the tables. A test fails when they are stale; `make docs` runs this."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from pica3marc.checks.checker import RULES
from pica3marc.marc.plans import Plans
from pica3marc.reference import marc_tags, sign_rows
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.syntax import Entry

NOTICE = "<!-- Made by docs/generate.py. Change the source, then run `make docs`. -->"
MAPPING_INTRODUCTION = """\
Every field of the directory, with its syntax and its MARC 21 targets in the `dnb` profile.
`pica3marc explain TAG` shows the same for one field.

In the PICA3 column, `…` stands for the value and `␣` for a blank. Where several MARC tags are named, the record or
the value decides. *Internal* and *superseded* data stays out of MARC for the reason given; *unmapped* data is counted
in each run's summary. Every field may open with a script prefix, which leads to 880. Items reach MARC only with
`--holdings`."""


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (head, *rows))
    first, *rest = lines
    return "\n".join([first, "|" + "---|" * len(head), *rest])


def as_text(text: str) -> str:
    """With Markdown's special characters escaped, except in code spans."""
    return re.sub(r"(`[^`]*`)|([*<$\[])", lambda match: match[1] or f"\\{match[2]}", text)


def span(tags: Sequence[str]) -> str:
    is_run = len(tags) > 2 and all(map(str.isdigit, tags)) and int(tags[-1]) - int(tags[0]) == len(tags) - 1
    return f"{tags[0]}-{tags[-1]}" if is_run else ", ".join(tags)


def field_sections() -> Iterator[str]:
    """Tags that differ in nothing else share a section."""
    plans = Plans(DNB)
    alike: dict[tuple[str, bool, str, str], list[Entry]] = {}
    for entry in sorted(DNB.directory, key=lambda entry: entry.pica3):
        plan = plans[entry.pica3]
        rows = [(f"`{r.form}`", f"`{r.code}`", as_text(r.meaning), as_text(r.marc)) for r in sign_rows(entry, plan)]
        signs = table(("PICA3", "PICA+", "Meaning", "MARC 21"), rows) if rows else ""
        alike.setdefault((entry.label, entry.repeat, marc_tags(plan), signs), []).append(entry)
    for (label, repeats, marc, signs), entries in alike.items():
        plus = ", ".join(tag for tag, _ in groupby(entry.plus for entry in entries))
        yield f"### {span([entry.pica3 for entry in entries])} {as_text(label)}"
        yield f"PICA+ {plus}{', repeatable' if repeats else ''}. MARC 21: {as_text(marc)}."
        yield signs


def pages() -> dict[str, str]:
    designators = table(("Typed", "Tag and indicators"), [(as_text(a), b) for a, b in DNB.code_tables["4244"]])
    rules = table(
        ("Rule", "Level", "Dialects", "When"),
        [
            (f"`{rule.name}`", rule.level, ", ".join(rule.holds_for or ["all"]), as_text(rule.description))
            for rule in RULES
        ],
    )
    parts = {
        "mapping.md": [
            "# Mapping reference",
            MAPPING_INTRODUCTION,
            "## Designators of 4244",
            designators,
            "## Fields",
            *field_sections(),
        ],
        "rules.md": ["# Rules of `check`", "The names are stable. [check](check.md) tells how to run them.", rules],
    }
    return {name: "\n\n".join(filter(None, (NOTICE, *page))) + "\n" for name, page in parts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
