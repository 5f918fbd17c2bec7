"""Loads a site's own mapping: a Python file that sets `ENTRIES`, `RULES`, or tables of its codes."""

import traceback
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from pica3marc.reporting.findings import Error
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import Internal, Remove, Rule

from . import shipped

CODE_TABLES = ("BRANCHES", "LOCATIONS", "ITEM_TYPES", "LOAN_CODES", "ITEM_STATES", "STATE_CODES")


class Site(NamedTuple):
    """A shipped dialect with a site's mapping file, if there is one.

    It holds the text of the file, so that workers and the feed store need not find the file again.
    """

    file: str = ""
    source: str = ""
    base: str = shipped.DEFAULT.name
    """The name of the shipped dialect that the file amends."""

    @classmethod
    def read(cls, path: str | PathLike[str] | None, base: str = shipped.DEFAULT.name) -> "Site":
        """Returns the site with the text of this file, which is not run yet. The path may be None."""
        if base not in shipped.SHIPPED:
            raise Error(f"there is no dialect {shipped.title_of(base)}; choose from {', '.join(shipped.SHIPPED)}")
        if path is None:
            return cls(base=base)
        try:
            return cls(str(path), Path(path).read_text(encoding="utf-8-sig"), base)
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise Error(f"{path}: the mapping cannot be read: {cause}") from None

    @property
    def dialect(self) -> Dialect:
        """The shipped dialect with the site's changes."""
        return _amended_dialect(self) if self.file else shipped.SHIPPED[self.base]

    def setting(self, name: str, default: object) -> object:
        """Returns what the file sets under this name, or else the default."""
        return _run_mapping_file(self).get(name, default) if self.file else default


@cache
def _run_mapping_file(site: Site) -> dict[str, Any]:
    """Runs the file, once in each process, and returns the names that it sets."""
    namespace: dict[str, Any] = {"__name__": "pica3marc_site", "__file__": site.file}
    try:
        exec(compile(site.source, site.file, "exec"), namespace)
    except (Exception, SystemExit) as error:
        message = getattr(error, "msg", error)  # The text of a SyntaxError would name the place again.
        raise Error(f"{site.file}:{_line_of_error(error, site.file)}: {type(error).__name__}: {message}") from None
    if namespace.keys().isdisjoint(("ENTRIES", "RULES", *CODE_TABLES)):
        raise Error(f"{site.file}: a mapping must set ENTRIES, RULES or one of {', '.join(CODE_TABLES)}")
    return namespace


def _line_of_error(error: BaseException, file: str) -> int | None:
    """Returns the last line of the file that ran before the error, or else the line of a SyntaxError."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return lines[-1] if lines else getattr(error, "lineno", 1)


@cache
def _amended_dialect(site: Site) -> Dialect:
    """Returns the shipped dialect with the site's entries and rules. Raises `Error` for a rule with no known tag."""
    entries = _list_setting(site, "ENTRIES", (Entry, Remove))
    rules = _list_setting(site, "RULES", (Rule, Internal, Remove))
    dialect = shipped.SHIPPED[site.base].amended(entries, rules)
    for rule in rules:
        has_known_tag = any(tag in dialect.directory.by_pica3 for tag in expand_tags(rule.source))
        if not has_known_tag and not isinstance(rule, Remove):
            raise Error(f"{site.file}: {rule.source} is not in the field directory; add it to ENTRIES")
    return dialect


def _list_setting(site: Site, name: str, allowed_types: tuple[type, ...]) -> list[Any]:
    """Returns the list that the file sets under this name. Raises `Error` if it holds anything of another type."""
    items = site.setting(name, [])
    if not isinstance(items, list | tuple) or not all(isinstance(item, allowed_types) for item in items):
        type_names = ", ".join(allowed.__name__ for allowed in allowed_types)
        raise Error(f"{site.file}: {name} must be a list of {type_names}")
    return list(items)
