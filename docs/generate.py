"""Writes the pages that come from the tables. A test fails when they are stale; `make docs` runs this."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from pica3marc.checks.rules import RULES, all_finding_kinds
from pica3marc.dialects.field_names import german_name
from pica3marc.dialects.shipped import SHIPPED, title_of
from pica3marc.marc.reference import (
    NOTES_ON_MARC_TAGS,
    SignRow,
    marc_summary,
    place_in,
    sign_rows,
    sorted_entries,
    tag_ranges,
)
from pica3marc.marc.targets import NOT_NATIVE, Targets, in_record_order
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry

NOTICE = "<!-- Made by docs/generate.py. Change the source, then run `make docs`. -->"
MOST_PLUS_TAGS_LISTED = 20
FINDINGS_INTRODUCTION = """\
A finding (*Befund*) is a message about your data. Each message ends with the name of its finding, such as
`[unknown-tag]`. Look up that name here to learn what the message means and what you can do.

A finding has one of three levels: error (*Fehler*), warning (*Warnung*) or info (*Hinweis*). Where the table gives two
levels, the level depends on the case. The names stay the same in later releases, so your scripts can use them. The
wording of a message may change.

`pica3marc explain unknown-tag` shows one finding, and the commands that report it. Add `--lang de` to read it in
German. [Rules of `check`](rules.md) tells you which catalogue each rule of that command is for."""
RULES_INTRODUCTION = """\
`pica3marc check` tests your records against the rules on this page. The page on [check](check.md) shows how to run it.

If a record breaks a rule, you get a finding (*Befund*) with the name and the level of that rule. The levels are error
(*Fehler*), warning (*Warnung*) and info (*Hinweis*). The column "Catalogues" tells you whose records the rule tests.
The names stay the same in later releases, so your scripts can use them.

[Findings](findings.md) tells you what to do about each one. `pica3marc explain link-to-self --lang de` shows one rule
in German. The [glossary](glossary.md) explains the terms."""
MAPPING_INTRODUCTION = """\
This page lists every PICA field of {catalogue} that pica3marc knows. For each field, it shows how you type it and which
MARC 21 fields it gives.

- To start from a PICA3 tag or a German name, use the [contents](#contents).
- To start from a MARC tag, use the [index by MARC tag](#index-by-marc-tag).
- To look up one field in a terminal, run `pica3marc explain 4030{option}`. Add `--lang de` to read it in German.

## How to read an entry

Each entry has a table with one row for each way to type a subfield.

| Column | What it shows |
|---|---|
| PICA3 | The signs (*Steuerzeichen*) around the value. `…` stands for the value, and `␣` stands for a blank. |
| PICA+ | The code of the subfield. |
| Meaning | The name of the subfield. pica3marc reads an "older syntax", but does not write it. |
| MARC 21 | Where the value goes. The next table explains this column. |

| In the column MARC 21 | What it means |
|---|---|
| `500 ## $a` | The value goes to 500 `$a`. Both indicators are blank. |
| `780/785 $t` | The value goes to 780 or to 785. The content of the record decides. |
| `008/00-05`, `LDR/05` | The value sets these positions of 008 or of the leader. |
| `{not_native}` | Only the profiles `standard`, `koha` and `folio` write this field. |
| internal (*intern*) | The value is left out on purpose. The reason follows. |
| superseded (*ersetzt*) | The value is left out, because MARC gets the same fact from a better source. |
| unmapped (*nicht übernommen*) | No rule converts the value, so it is lost. The summary of a run counts such values. |

The page describes the profile `native`, which follows the catalogue's own MARC export. The other
[profiles](profiles.md) move or drop some fields. Three more things hold for all entries:

- A field in original script (*Originalschrift*) gives an 880.
- The fields of an item (*Exemplar*) reach MARC only if you use `--holdings`.
- The entries describe correct records. A faulty field can go to another tag. For example, a 3010 that links to a
  corporate body gives a 710."""


class Section(NamedTuple):
    """The fields that share one entry in a mapping reference, since they differ only in their tags."""

    entries: list[Entry]
    marc: str
    """The MARC fields that they can go to, or the reason why they go to none."""
    rows: tuple[SignRow, ...]

    @property
    def tags(self) -> str:
        return ", ".join(tag_ranges([entry.pica3 for entry in self.entries]))

    @property
    def short_tags(self) -> str:
        """The tags, or for a long list its start and its end."""
        first, *others = self.tags.split(", ")
        return f"{first}, {others[0]} … {others[-1]}" if len(others) > 3 else self.tags

    @property
    def heading(self) -> str:
        return f"{self.short_tags} {escape_markdown(self.entries[0].label)}"

    @property
    def link(self) -> str:
        """The tags as a link to the heading. The anchor is formed as GitHub and GitLab form it."""
        anchor = re.sub(r"[^\w -]", "", self.heading.lower()).replace(" ", "-")
        return f"[{self.short_tags}](#{anchor})"


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Returns a table in Markdown."""
    rule = "|" + "---|" * len(head)
    return "\n".join([table_row(head), rule, *map(table_row, rows)])


def table_row(cells: Sequence[str]) -> str:
    escaped = [cell.replace("|", "\\|") for cell in cells]
    return f"| {' | '.join(escaped)} |"


def escape_markdown(text: str) -> str:
    """Returns the text with Markdown's special characters escaped, except in code spans."""
    return re.sub(r"(`[^`]*`)|([*<$\[])", lambda match: match[1] or f"\\{match[2]}", text)


def sections_of(dialect: Dialect, targets: Targets) -> list[Section]:
    """Returns the sections in the order of their first PICA3 tags."""
    sections: dict[object, Section] = {}
    for entry in sorted_entries(dialect):
        marc = marc_summary(entry, targets)
        rows = tuple(sign_rows(entry, targets))
        key = (entry.label, german_name(entry), entry.repeat, marc, rows)
        sections.setdefault(key, Section([], marc, rows)).entries.append(entry)
    return list(sections.values())


def contents(sections: Sequence[Section]) -> str:
    """Returns the table of contents, with the English and the German name of each field."""
    rows = []
    for section in sections:
        entry = section.entries[0]
        rows.append((section.link, escape_markdown(entry.label), escape_markdown(german_name(entry))))
    return table(("PICA3", "Field", "German name"), rows)


def index_by_marc_tag(sections: Sequence[Section], targets: Targets) -> str:
    """Returns a table of the PICA fields that give each MARC tag. The leader, 008 and 040 have a row for each place."""
    links: dict[tuple[str, str], list[str]] = defaultdict(list)
    for section in sections:
        entry = section.entries[0]
        for tag in targets.marc_tags(entry):
            for place in places_for_index(tag, entry, targets):
                links[tag, place].append(section.link)
        for tag in targets.marc_tags(entry, is_native=False):
            links[tag, ""].append(f"{section.link} {NOT_NATIVE}")
    sources = {tag_and_place: ", ".join(listed) for tag_and_place, listed in links.items()}
    for tag, note in NOTES_ON_MARC_TAGS.items():
        sources[tag, ""] = join_nonempty(". ", sources.get((tag, ""), ""), escape_markdown(note))
    in_order = sorted(sources, key=lambda tag_and_place: (in_record_order(tag_and_place[0]), tag_and_place[1]))
    rows = [(escape_markdown(tag + place), sources[tag, place]) for tag, place in in_order]
    return table(("MARC 21", "Comes from PICA3"), rows)


def places_for_index(tag: str, entry: Entry, targets: Targets) -> list[str]:
    """Returns what follows the tag in each row of the index that lists this field: `/06-14`, ` $a` or nothing."""
    place = place_in(tag, targets.of_field(entry))
    if place.startswith("/"):
        return [f"/{positions}" for positions in place.removeprefix("/").split(",")]
    return [f" {code}" for code in place.split()] if tag == "040" else [""]


def paragraphs_of(section: Section) -> Iterator[str]:
    """Yields the heading, the paragraph and the table of a section."""
    entry = section.entries[0]
    plus_tags = [tag for tag, _ in groupby(entry.plus for entry in section.entries)]
    plus = f"{plus_tags[0]} to {plus_tags[-1]}" if len(plus_tags) > MOST_PLUS_TAGS_LISTED else ", ".join(plus_tags)
    yield f"### {section.heading}"
    facts = [f"German name: *{escape_markdown(german_name(entry))}*"]
    if section.short_tags != section.tags:
        facts.append(f"PICA3: {section.tags}")
    facts.append(f"PICA+: {plus}, repeatable" if entry.repeat else f"PICA+: {plus}")
    facts.append(f"MARC 21: {escape_markdown(section.marc)}")
    yield "\n".join(f"- {fact}" for fact in facts)
    if section.rows:
        rows = [
            (f"`{row.form}`", f"`{row.code}`", escape_markdown(row.meaning), escape_markdown(row.marc))
            for row in section.rows
        ]
        yield table(("PICA3", "PICA+", "Meaning", "MARC 21"), rows)


def mapping_page(heading: str, dialect_name: str, dialect_option: str = "") -> Iterator[str]:
    """Yields the paragraphs of a dialect's mapping reference."""
    dialect = SHIPPED[dialect_name]
    targets = Targets(dialect)
    sections = sections_of(dialect, targets)
    yield f"# {heading}"
    yield MAPPING_INTRODUCTION.format(catalogue=title_of(dialect_name), option=dialect_option, not_native=NOT_NATIVE)
    yield "## Contents"
    yield "The [index by MARC tag](#index-by-marc-tag) and the [designators of 4244](#designators-of-4244) follow."
    yield contents(sections)
    yield "## Index by MARC tag"
    yield index_by_marc_tag(sections, targets)
    yield "## Designators of 4244"
    yield (
        "4244 links to an earlier or a later title. This table shows the MARC tag and the indicators for each "
        "designator (*Beziehungskennzeichnung*)."
    )
    designators = [(escape_markdown(typed), marc) for typed, marc in dialect.code_tables["4244"]]
    yield table(("Typed", "Tag and indicators"), designators)
    yield "## Fields"
    for section in sections:
        yield from paragraphs_of(section)


def findings_table() -> str:
    kinds = sorted(all_finding_kinds().values())
    rows = [
        (f"`{kind.name}`", ", ".join(kind.levels), escape_markdown(kind.meaning), escape_markdown(kind.advice))
        for kind in kinds
    ]
    return table(("Name", "Levels", "Meaning", "What to do"), rows)


def rules_table() -> str:
    rows = []
    for rule in RULES:
        catalogues = ", ".join(map(title_of, rule.holds_for or ())) or "all"
        rows.append((f"`{rule.name}`", rule.level, catalogues, escape_markdown(rule.description)))
    return table(("Rule", "Level", "Catalogues", "What is wrong"), rows)


def pages() -> dict[str, str]:
    """Returns the text of each page, by the name of its file."""
    parts: dict[str, Iterable[str]] = {
        "mapping.md": mapping_page("Mapping reference", "dnb"),
        "k10plus-mapping.md": mapping_page("Mapping reference for K10plus", "k10plus", " --dialect k10plus"),
        "findings.md": ["# Findings", FINDINGS_INTRODUCTION, findings_table()],
        "rules.md": ["# Rules of `check`", RULES_INTRODUCTION, rules_table()],
    }
    return {name: "\n\n".join((NOTICE, *page)) + "\n" for name, page in parts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
