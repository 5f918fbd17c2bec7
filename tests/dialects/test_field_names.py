"""Each shipped field has a German name, and a site's field may have one."""

from importlib import import_module

import pytest

from pica3marc.dialects.field_names import field_name
from pica3marc.dialects.shipped import SHIPPED
from pica3marc.reporting.translation import use_language
from pica3marc_mappings import Entry, Sign
from pica3marc_mappings.model.tags import expand_tags


@pytest.mark.parametrize("dialect", SHIPPED)
def test_each_shipped_field_has_one_german_name(dialect):
    names = import_module(f"pica3marc_mappings.{dialect}.directory.german_names").GERMAN_NAMES
    named_tags = [tag for tags, name in names.items() if name for tag in expand_tags(tags)]
    assert sorted(named_tags) == sorted(SHIPPED[dialect].directory.by_pica3), "mend german_names.py"


@pytest.mark.parametrize(
    ("entry", "english", "german"),
    [
        (SHIPPED["dnb"].directory.by_pica3["4025"], "Numbering as text", "Erscheinungsverlauf"),
        (SHIPPED["k10plus"].directory.by_pica3["4025"], "Numbering", "Zählung von fortlaufenden Ressourcen"),
        (Entry("4999", "098Z", "Donor", Sign("a", "…"), german="Spender"), "Donor", "Spender"),
        (Entry("4025", "031@", "Donor", Sign("a", "…")), "Donor", "Donor"),
    ],
)
def test_the_name_follows_the_language(entry, english, german):
    assert field_name(entry) == english
    with use_language("de"):
        assert field_name(entry) == german
