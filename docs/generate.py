"""Writes the pages that come from the tables. A test fails when they are stale; `make docs` runs this."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from pica3marc.checks.rules import RULES, all_finding_kinds
from pica3marc.dialects.shipped import SHIPPED
from pica3marc.marc.plans import TagPlans
from pica3marc.marc.reference import marc_tags, sign_rows
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry

NOTICE = "<!-- Made by docs/generate.py. Change the source, then run `make docs`. -->"
LONGEST_LIST = 20
FINDINGS_INTRODUCTION = """\
This page lists every kind of finding, of all commands. The names are stable, and messages may be reworded.
`pica3marc explain NAME` shows one of them, with the commands that report it.
[Rules of `check`](rules.md) tells for which dialect each rule holds."""
MAPPING_INTRODUCTION = """\
Every field of the directory, with its syntax and its MARC 21 targets in the `native` profile.
`pica3marc explain TAG{option}` shows the same for one field.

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
    """Three or more tags in a row are given as a range."""
    runs: list[list[str]] = []
    for tag in tags:
        if runs and tag.isdigit() and runs[-1][-1].isdigit() and int(tag) == int(runs[-1][-1]) + 1:
            runs[-1].append(tag)
        else:
            runs.append([tag])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def field_sections(dialect: Dialect) -> Iterator[str]:
    """Tags that differ in nothing else share a section."""
    plans = TagPlans(dialect)
    alike: dict[tuple[str, bool, str, str], list[Entry]] = {}
    for entry in sorted(dialect.directory, key=lambda entry: entry.pica3):
        plan = plans[entry.pica3]
        rows = [(f"`{r.form}`", f"`{r.code}`", as_text(r.meaning), as_text(r.marc)) for r in sign_rows(entry, plan)]
        signs = table(("PICA3", "PICA+", "Meaning", "MARC 21"), rows) if rows else ""
        alike.setdefault((entry.label, entry.repeat, marc_tags(plan), signs), []).append(entry)
    for (label, repeats, marc, signs), entries in alike.items():
        tags = [tag for tag, _ in groupby(entry.plus for entry in entries)]
        plus = f"{tags[0]} to {tags[-1]}" if len(tags) > LONGEST_LIST else ", ".join(tags)
        yield f"### {span([entry.pica3 for entry in entries])} {as_text(label)}"
        yield f"PICA+ {plus}{', repeatable' if repeats else ''}. MARC 21: {as_text(marc)}."
        yield signs


def mapping_page(heading: str, name: str, option: str = "") -> list[str]:
    dialect = SHIPPED[name]
    designators = table(("Typed", "Tag and indicators"), [(as_text(a), b) for a, b in dialect.code_tables["4244"]])
    introduction = MAPPING_INTRODUCTION.format(option=option)
    return [f"# {heading}", introduction, "## Designators of 4244", designators, "## Fields", *field_sections(dialect)]


def findings_table() -> str:
    kinds = sorted(all_finding_kinds().values())
    rows = [(f"`{kind.name}`", ", ".join(kind.levels), as_text(kind.meaning), as_text(kind.advice)) for kind in kinds]
    return table(("Name", "Levels", "Meaning", "What to do"), rows)


def pages() -> dict[str, str]:
    rules = table(
        ("Rule", "Level", "Dialects", "When"),
        [
            (f"`{rule.name}`", rule.level, ", ".join(rule.holds_for or ["all"]), as_text(rule.description))
            for rule in RULES
        ],
    )
    parts = {
        "mapping.md": mapping_page("Mapping reference", "dnb"),
        "k10plus-mapping.md": mapping_page("Mapping reference for K10plus", "k10plus", " --dialect k10plus"),
        "findings.md": ["# Findings", FINDINGS_INTRODUCTION, findings_table()],
        "rules.md": ["# Rules of `check`", "The names are stable. [check](check.md) tells how to run them.", rules],
    }
    return {name: "\n\n".join(filter(None, (NOTICE, *page))) + "\n" for name, page in parts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
