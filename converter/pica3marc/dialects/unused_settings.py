"""Finds the settings in a mapping file that have no effect: misspelt ones, and those that are set again."""

import ast
import difflib
import inspect
from collections.abc import Collection, Iterator, Mapping

from pica3marc.reporting.findings import MAPPING_IGNORED, Finding, Level
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import Builder, Internal, Remove, Rule

# A name that is this similar to a setting, on difflib's scale from 0 to 1, counts as misspelt.
_SIMILARITY_OF_A_TYPO = 0.8
_SHORT_NAMES = {"STEPS": "MARC_STEPS", "STEP": "MARC_STEPS", "UNICODE": "TEXT_FORM", "ENTRY": "ENTRIES"}
# Options of the command, which a user may try to set in the mapping file.
_OPTIONS = ("PROFILE", "ISIL", "DIALECT", "HOLDINGS", "LIBRARY", "ENCODING")
_METHODS_THAT_FILL = ("append", "extend", "insert", "update")


def no_effect(file: str, line: int, message: str, level: Level = "warning") -> Finding:
    """Returns the finding that something at this line of a mapping file has no effect."""
    return Finding(MAPPING_IGNORED, level, file, line, "", "", message)


def unused_settings(
    file: str, source: str, namespace: Mapping[str, object], settings: Collection[str]
) -> Iterator[Finding]:
    """Yields a finding for each value that the file sets, and that neither pica3marc nor the file itself reads."""
    module = ast.parse(source)
    read_names = _names_read(module)
    unread_since: dict[str, int] = {}
    for statement in module.body:
        for name in _names_read(statement):
            unread_since.pop(name, None)
        for name in _names_set(statement):
            if name in settings and name in unread_since:
                message = f"{name} is set again in line {statement.lineno}, so this one has no effect; join the two"
                yield no_effect(file, unread_since[name], message)
            unread_since[name] = statement.lineno
    for name, line in unread_since.items():
        if name in settings or name in read_names or name.startswith("_"):
            continue
        if meant := _setting_meant(name, settings):
            yield no_effect(file, line, f"{name} is no setting, and has no effect; did you mean {meant}?")
        elif name.upper() in _OPTIONS:
            yield no_effect(file, line, f"{name} has no effect here; give the option --{name.lower()}", "info")
        elif _is_part_of_a_table(namespace.get(name)):
            yield no_effect(file, line, f"{name} is not used in ENTRIES or RULES, so it has no effect", "info")
        elif _looks_like_a_step(namespace.get(name)):
            yield no_effect(file, line, f"{name} is not listed in MARC_STEPS, so it never runs", "info")


def line_of_setting(source: str, name: str) -> int:
    """Returns the line in which the file last sets this name, or 0 if it does so only within other statements."""
    lines = [statement.lineno for statement in ast.parse(source).body if name in _names_set(statement)]
    return lines[-1] if lines else 0


def _names_set(statement: ast.stmt) -> list[str]:
    match statement:
        case ast.Assign(targets=targets):
            return [target.id for target in targets if isinstance(target, ast.Name)]
        case ast.AnnAssign(target=ast.Name(id=name), value=ast.expr()) | ast.FunctionDef(name=name):
            return [name]
    return []


def _names_read(code: ast.AST) -> set[str]:
    """Returns the names whose values the code uses. To add to a list or a dict is no use of it."""
    only_filled = {_target_of_filling(node) for node in ast.walk(code)}
    names = (node for node in ast.walk(code) if isinstance(node, ast.Name) and node not in only_filled)
    return {name.id for name in names if isinstance(name.ctx, ast.Load)}


def _target_of_filling(node: ast.AST) -> ast.AST | None:
    """Returns the `rules` of `rules.append` or of `rules[0] = ...`, and None for any other code."""
    match node:
        case ast.Attribute(value=target, attr=method) if method in _METHODS_THAT_FILL:
            return target
        case ast.Subscript(value=target, ctx=ast.Store()):
            return target
    return None


def _setting_meant(name: str, settings: Collection[str]) -> str:
    similar = difflib.get_close_matches(name.upper(), settings, n=1, cutoff=_SIMILARITY_OF_A_TYPO)
    return similar[0] if similar else _SHORT_NAMES.get(name.upper(), "")


def _is_part_of_a_table(value: object) -> bool:
    items = value if isinstance(value, list | tuple) else [value]
    return any(isinstance(item, Entry | Rule | Internal | Remove | Builder) for item in items)


def _looks_like_a_step(value: object) -> bool:
    """Returns whether this is a function whose first argument has the name that the manual gives to a step's record."""
    return inspect.isfunction(value) and list(inspect.signature(value).parameters)[:1] == ["marc"]
