"""Gives the name of a field in the language of the run."""

from functools import cache
from importlib import import_module

from pica3marc.reporting.translation import GERMAN, current_language
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.directory import Entry

from .shipped import SHIPPED


def field_name(entry: Entry) -> str:
    """Returns the name of a field in the current language. A site's field that has no German name keeps its label."""
    if current_language() == GERMAN:
        return german_name(entry) or entry.label
    return entry.label


def german_name(entry: Entry) -> str:
    """Returns the German name of a field, or the empty string if it has none.

    A site's entry has only the name that it gives itself, since it may use a shipped tag for something else.
    """
    if entry.german:
        return entry.german
    for dialect_name in SHIPPED:
        if SHIPPED[dialect_name].directory.by_pica3.get(entry.pica3) is entry:
            return _german_names(dialect_name).get(entry.pica3, "")
    return ""


@cache
def _german_names(dialect_name: str) -> dict[str, str]:
    """Returns the German name for each PICA3 tag of a shipped dialect. Only a run that shows them loads them."""
    table = import_module(f"pica3marc_mappings.{dialect_name}.directory.german_names").GERMAN_NAMES
    return {tag: name for tags, name in table.items() for tag in expand_tags(tags)}
