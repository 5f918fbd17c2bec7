"""The rules of `check`, by topic. To add one, write a function with `@rule` in the module of its topic."""

from collections.abc import Mapping
from importlib import import_module
from typing import NamedTuple

from pica3marc.checks.rule import RULES
from pica3marc.reporting.registry import FINDING_KINDS, FindingKind
from pica3marc.reporting.translation import gettext

__all__ = ["RULES", "all_finding_kinds", "explanation_of"]

# Importing a module registers its rules. This is their order in the manual, and that of findings on one line.
TOPICS = (
    "link_syntax",
    "script_pairs",
    "concordances",
    "reciprocity",
    "link_targets",
    "hierarchy",
    "volumes",
    "series",
    "identifiers",
    "type_terms",
)
for topic in TOPICS:
    import_module(f".{topic}", __name__)


def all_finding_kinds() -> Mapping[str, FindingKind]:
    """Returns the registry of findings. Taken from here, it is sure to hold the rules of `check` too."""
    return FINDING_KINDS


class Explanation(NamedTuple):
    """What a kind of finding means and what to do about it, in the language of the run."""

    meaning: str
    advice: str


def explanation_of(name: str) -> Explanation:
    """Returns what a finding means and what to do, in the current language. A site may have names of its own."""
    if name not in FINDING_KINDS:
        return Explanation(gettext("A function in your `--mapping` file reports this finding."), advice="")
    kind = FINDING_KINDS[name]
    return Explanation(gettext(kind.meaning), gettext(kind.advice))
