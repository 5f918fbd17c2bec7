"""What `pica3marc explain` says of a MARC tag, of the name of a rule, and of a word."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from pica3marc.checks.rules import RULES, meanings
from pica3marc.dialects.shipped import title_of
from pica3marc.marc.plans import CompiledRule, SubfieldUse, TagPlans
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry

MARC_TAG = re.compile(r"=?(\d{3}|LDR)(?:[ $/].*)?", re.ASCII)
"""Also as it is copied from a record: `245 $a`, `008/35`, `=780  04`."""

# These come from no rule of a dialect's tables.
_MADE_LATER = {
    "004": "With --holdings-out, each holdings record has the IDN of its title here.",
    "072": "The profiles standard, koha and folio make it of the Thema codes that DNB has in 926.",
    "580": "The profiles standard, koha and folio make one for a merger or a split in 4244.",
    "740": "The profiles standard, koha and folio make one for each further work that the profile native has in 249.",
    "852": "With --holdings, the profiles standard and folio make one for each item.",
    "853": "With --holdings-out, a holdings record has it if the item tells its volumes for machines.",
    "863": "With --holdings-out, a holdings record has it if the item tells its volumes for machines.",
    "866": "With --holdings, the profiles standard and folio make one for each item that has a holdings statement.",
    "880": "Any field in original script gives one, if it opens with $T…$U…%%.",
    "942": "The profile koha makes one, with an item type that follows from 0500.",
    "952": "With --holdings, the profile koha makes one for each item.",
}
_OF_AN_ITEM = ("852", "866", "952")


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]


def marc_tag(tag: str, dialect: Dialect) -> list[str]:
    """Empty if nothing makes it."""
    plans = TagPlans(dialect)
    certain, possible = [], []
    for entry in _in_order(dialect):
        claims = [claim for each in plans[entry.pica3].uses.values() for claim in each if tag in _targets(claim)]
        if any(_targets(claim) == [tag] for claim in claims):
            certain.append((entry, ""))
        elif own := [claim for claim in claims if isinstance(claim.reader, CompiledRule)]:
            certain.append((entry, f"it can give {', '.join(_targets(own[0]))}"))
        elif claims:
            possible.append((entry, ""))
    if tag in _OF_AN_ITEM:
        possible += [(entry, "") for entry in _in_order(dialect) if codes_in_an_item(entry, dialect)]
    parts = [
        [_MADE_LATER[tag]] if tag in _MADE_LATER else [],
        _listing(f"MARC {tag} comes from:", certain),
        _listing(f"These go to a rule that makes several fields, {tag} among them:", possible),
    ]
    return _paragraphs(parts)


def codes_in_an_item(entry: Entry, dialect: Dialect) -> list[str]:
    """The field's subfields that 852, 952, holdings records and the items table are made from."""
    read = "".join("".join(codes) for tags, codes in dialect.items.reads.items() if entry.pica3 in expand_tags(tags))
    return list(dict.fromkeys(sign.code for sign in entry.signs if sign.code in read))


def _targets(claim: SubfieldUse) -> list[str]:
    return re.findall(r"\b\d{3}\b", claim.subfields) or claim.tags.split()


def rule(name: str) -> list[str]:
    """Empty if there is none of this name."""
    if name not in meanings():
        return []
    found = next((rule for rule in RULES if rule.name == name), None)
    if found is None:
        kind = "a finding on the way from PICA to MARC"
    else:
        only = f", for {' and '.join(map(title_of, found.holds_for))}" if found.holds_for else ""
        kind = f"a rule of `pica3marc check` with the level {found.level}{only}"
    return [f"{name}: {kind}", "", meanings()[name]]


def word(text: str, dialect: Dialect) -> list[str]:
    """The fields and rules that speak of it."""
    wanted = _folded(text)
    fields = []
    for entry in _in_order(dialect):
        within = [f"${sign.code} {sign.label}" for sign in entry.signs if wanted in _folded(sign.label)]
        within += (typed for typed, _ in dialect.code_tables.get(entry.pica3, ()) if wanted in _folded(typed))
        if wanted in _folded(entry.label) or within:
            fields.append((entry, "" if wanted in _folded(entry.label) else "; ".join(dict.fromkeys(within))))
    rules = [(name, meaning) for name, meaning in sorted(meanings().items()) if wanted in _folded(f"{name} {meaning}")]
    return _paragraphs([_listing("Fields:", fields), ["Rules:", *_indented(table(rules))] if rules else []])


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def _in_order(dialect: Dialect) -> list[Entry]:
    return sorted(dialect.directory, key=lambda entry: entry.pica3)


def _listing(heading: str, found: Sequence[tuple[Entry, str]]) -> list[str]:
    """The tags with one meaning share a line."""
    tags: dict[tuple[str, str], list[str]] = {}
    for entry, remark in found:
        tags.setdefault((entry.label, remark), []).append(entry.pica3)
    rows = [(_shortened(same), label, remark) for (label, remark), same in tags.items()]
    return [heading, *_indented(table(rows))] if rows else []


def _shortened(tags: list[str]) -> str:
    if len(tags) > 2 and list(expand_tags(run := f"{tags[0]}-{tags[-1]}")) == tags:
        return run
    return " ".join(tags if len(tags) <= 3 else [*tags[:2], "…", tags[-1]])


def _indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"  {line}" for line in lines)


def _paragraphs(parts: Iterable[list[str]]) -> list[str]:
    return [line for part in parts if part for line in ("", *part)][1:]
