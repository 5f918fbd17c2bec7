"""What `pica3marc explain` says of a MARC tag, of the name of a rule, and of a word."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from pica3marc.checks.rules import RULES, all_finding_kinds, meanings
from pica3marc.dialects.shipped import title_of
from pica3marc.marc.plans import CompiledRule, SubfieldUse, TagPlan, TagPlans
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry

from .pica_fields import codes_read_for_items
from .text_layout import join_paragraphs, table_with_heading

# The MARC tags that come from no rule of a dialect's tables, each with what makes it.
_MADE_OUTSIDE_THE_TABLES = {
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
_MARC_TAGS_OF_ITEMS = ("852", "866", "952")
_MOST_TAGS_LISTED = 3


class _ListedField(NamedTuple):
    """A PICA field in an answer."""

    entry: Entry
    remark: str = ""


def explain_marc_tag(tag: str, dialect: Dialect) -> list[str]:
    """Returns lines that list the PICA fields from which a MARC tag comes. There are none if nothing makes the tag."""
    plans = TagPlans(dialect)
    entries = _sorted_entries(dialect)
    direct_sources = []
    possible_sources = []
    for entry in entries:
        uses = _uses_that_can_give(tag, plans[entry.pica3])
        uses_by_field_rules = [use for use in uses if isinstance(use.reader, CompiledRule)]
        if any(_marc_tags_of(use) == [tag] for use in uses):
            direct_sources.append(_ListedField(entry))
        elif uses_by_field_rules:
            alternatives = ", ".join(_marc_tags_of(uses_by_field_rules[0]))
            direct_sources.append(_ListedField(entry, f"it can give {alternatives}"))
        elif uses:
            possible_sources.append(_ListedField(entry))
    if tag in _MARC_TAGS_OF_ITEMS:
        possible_sources += [_ListedField(entry) for entry in entries if codes_read_for_items(entry, dialect)]
    paragraphs = [
        [_MADE_OUTSIDE_THE_TABLES[tag]] if tag in _MADE_OUTSIDE_THE_TABLES else [],
        _list_fields(f"MARC {tag} comes from:", direct_sources),
        _list_fields(f"These go to a rule that makes several fields, {tag} among them:", possible_sources),
    ]
    return join_paragraphs(paragraphs)


def _uses_that_can_give(marc_tag: str, plan: TagPlan) -> list[SubfieldUse]:
    return [use for uses in plan.uses.values() for use in uses if marc_tag in _marc_tags_of(use)]


def _marc_tags_of(use: SubfieldUse) -> list[str]:
    """Returns the tags that the rule names for this subfield, as in `689 $5`, or else all tags of the rule."""
    return re.findall(r"\b\d{3}\b|LDR", use.subfields) or use.tags.split()


def explain_rule(name: str) -> list[str]:
    """Returns lines that say what a finding means and what to do about it. There are none for an unknown name."""
    kind = all_finding_kinds().get(name)
    if kind is None:
        return []
    check_rule = next((rule for rule in RULES if rule.name == name), None)
    if check_rule is None:
        heading = f"a finding with the level {' or '.join(kind.levels)}"
    else:
        heading = f"a rule of `pica3marc check` with the level {check_rule.level}"
        if check_rule.holds_for:
            heading += ", for " + " and ".join(map(title_of, check_rule.holds_for))
    paragraphs = [
        [f"{name}: {heading}"],
        [kind.meaning],
        [f"What to do: {kind.advice}"],
        [f"Reported by: {', '.join(kind.commands)}"],
    ]
    return join_paragraphs(paragraphs)


def search_for_word(word: str, dialect: Dialect) -> list[str]:
    """Returns lines that list the fields and the rules in whose descriptions a word stands."""
    fields = []
    for entry in _sorted_entries(dialect):
        if _contains(entry.label, word):
            fields.append(_ListedField(entry))
        elif hits := _subfields_and_codes_with(word, entry, dialect):
            fields.append(_ListedField(entry, "; ".join(hits)))
    rules = [(name, meaning) for name, meaning in sorted(meanings().items()) if _contains(f"{name} {meaning}", word)]
    return join_paragraphs([_list_fields("Fields:", fields), table_with_heading("Rules:", rules)])


def _subfields_and_codes_with(word: str, entry: Entry, dialect: Dialect) -> list[str]:
    """Returns the labels of a field's subfields, and the entries of its code table, that contain a word."""
    hits = [f"${sign.code} {sign.label}" for sign in entry.signs if _contains(sign.label, word)]
    hits += [typed for typed, _ in dialect.code_tables.get(entry.pica3, ()) if _contains(typed, word)]
    return list(dict.fromkeys(hits))


def _contains(text: str, word: str) -> bool:
    """Returns whether the word stands in the text, in any case and any Unicode form."""
    return unicodedata.normalize("NFC", word).casefold() in unicodedata.normalize("NFC", text).casefold()


def _sorted_entries(dialect: Dialect) -> list[Entry]:
    return sorted(dialect.directory, key=lambda entry: entry.pica3)


def _list_fields(heading: str, fields: Sequence[_ListedField]) -> list[str]:
    """Returns a table of fields under a heading. Tags with the same label and remark share a line."""
    tags_by_text: dict[tuple[str, str], list[str]] = {}
    for entry, remark in fields:
        tags_by_text.setdefault((entry.label, remark), []).append(entry.pica3)
    rows = [(_abbreviate_tags(tags), label, remark) for (label, remark), tags in tags_by_text.items()]
    return table_with_heading(heading, rows)


def _abbreviate_tags(tags: list[str]) -> str:
    """Returns `3010-3019` for an unbroken range, `3010 3020 … 3050` for many other tags, and else all of them."""
    tag_range = f"{tags[0]}-{tags[-1]}"
    if len(tags) > 2 and list(expand_tags(tag_range)) == tags:
        return tag_range
    if len(tags) > _MOST_TAGS_LISTED:
        return f"{tags[0]} {tags[1]} … {tags[-1]}"
    return " ".join(tags)
