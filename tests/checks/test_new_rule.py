"""A function with `@rule` in a module of `checks/rules/` is all that a new rule needs."""

import pkgutil
from contextlib import contextmanager
from unittest.mock import patch

from pica3marc.checks import rules
from pica3marc.checks.rule import FOR_ALL, RULES, Violation, rule
from pica3marc.reporting.registry import FINDING_KINDS
from support import json_lines, run, title

RECORD = title("4000 FLUT")


@contextmanager
def new_rule():
    """Defines the rule `title-in-capitals`, and restores the rules and the registry of findings afterwards."""
    rules_before = list(RULES)
    with patch.dict(FINDING_KINDS):
        try:

            @rule("error", FOR_ALL)
            def title_in_capitals(context):
                """The title is typed in capital letters."""
                for field in context.fields("4000"):
                    if field.get("a").isupper():
                        yield Violation(field, "use small letters, too")

            yield
        finally:
            RULES[:] = rules_before


def test_a_new_rule_runs():
    with new_rule():
        [finding] = json_lines(run("check", "--dialect", "dnb", "--format", "jsonl", stdin=RECORD, exits=1).stdout)
    assert (finding["rule"], finding["level"], finding["tag"]) == ("title-in-capitals", "error", "4000")
    assert finding["message"] == "use small letters, too"


def test_a_new_rule_can_be_ignored():
    with new_rule():
        assert run("check", "--dialect", "dnb", "--ignore", "title-in-capitals", stdin=RECORD).stdout == b""


def test_explain_knows_a_new_rule():
    with new_rule():
        explanation = run("explain", "title-in-capitals").stdout.decode()
    assert "a rule of `pica3marc check` with the level error" in explanation
    assert "The title is typed in capital letters." in explanation


def test_the_new_rule_is_gone_afterwards():
    before = (list(RULES), dict(FINDING_KINDS))
    with new_rule():
        assert RULES[-1].name in FINDING_KINDS.keys() - before[1].keys()
    assert before == (RULES, FINDING_KINDS)
    assert "there is no rule title-in-capitals" in run("check", "--ignore", "title-in-capitals", exits=2).said


def test_every_module_of_rules_is_listed_as_a_topic():
    modules = [module.name for module in pkgutil.iter_modules(rules.__path__)]
    assert sorted(rules.TOPICS) == sorted(modules)
