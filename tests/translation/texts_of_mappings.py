"""The texts that the mapping tables have for translation: names of subfields, and reasons why a value stays out."""

import ast
import re

from pica3marc.dialects.shipped import SHIPPED
from pica3marc.marc.audit import fates
from pica3marc.marc.standard.keywords import ledger_declarations
from pica3marc.marc.targets import Targets
from pica3marc_mappings.tables.rules import Internal
from support import ROOT


def texts():
    for dialect in SHIPPED.values():
        yield from (("subfield", sign.label) for entry in dialect.directory for sign in entry.signs)
        declarations = [*dialect.rules, *dialect.items.declared, *ledger_declarations(dialect.directory)]
        yield from (rule.reason for rule in declarations if isinstance(rule, Internal))
        targets = Targets(dialect)
        details = {target.detail for entry in dialect.directory for target in targets.of_field(entry)}
        yield from (detail for detail in details if re.search("[a-z]{2}", detail))
        for rows in dialect.code_tables.values():
            yield from (typed for typed, _ in rows if "other wording" in typed)
    yield from (fate.reason for fate in vars(fates).values() if isinstance(fate, fates.Fate))
    yield from reasons_given_by_functions()


def reasons_given_by_functions():
    """Yields the reason of each call of `context.supersede` in the source."""
    for file in [*(ROOT / "converter").rglob("*.py"), *(ROOT / "mappings").rglob("*.py")]:
        source = file.read_text(encoding="utf-8")
        if ".supersede(" not in source:
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "supersede":
                yield ast.literal_eval(node.args[1])
