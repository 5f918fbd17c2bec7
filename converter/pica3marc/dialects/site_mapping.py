"""A site's own mapping: a Python file that sets `ENTRIES`, `RULES`, or tables of its codes."""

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

CODE_TABLES = ("BRANCHES", "LOCATIONS", "ITEM_TYPES", "LOAN_CODES")


class Site(NamedTuple):
    """The text of the file, so that workers and the feed store need not find it again."""

    file: str = ""
    source: str = ""
    base: str = shipped.DEFAULT.name
    """The shipped dialect that it amends."""

    @classmethod
    def read(cls, path: str | PathLike[str] | None, base: str = shipped.DEFAULT.name) -> "Site":
        if base not in shipped.SHIPPED:
            raise Error(f"there is no dialect {shipped.title_of(base)}; choose from {', '.join(shipped.SHIPPED)}")
        if path is None:
            return cls(base=base)
        try:
            return cls(str(path), Path(path).read_text(encoding="utf-8-sig"), base)
        except (OSError, UnicodeError) as error:
            raise Error(f"{path}: the mapping cannot be read: {getattr(error, 'strerror', None) or error}") from None

    @property
    def dialect(self) -> Dialect:
        return _dialect(self) if self.file else shipped.SHIPPED[self.base]

    def setting(self, name: str, default: object) -> object:
        """What the file sets under this name."""
        return _names(self).get(name, default) if self.file else default


@cache
def _names(site: Site) -> dict[str, Any]:
    names: dict[str, Any] = {"__name__": "pica3marc_site", "__file__": site.file}
    try:
        exec(compile(site.source, site.file, "exec"), names)
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == site.file]
        line = lines[-1] if lines else getattr(error, "lineno", 1)
        raise Error(f"{site.file}:{line}: {type(error).__name__}: {getattr(error, 'msg', error)}") from None
    if names.keys().isdisjoint(("ENTRIES", "RULES", *CODE_TABLES)):
        raise Error(f"{site.file}: a mapping must set ENTRIES, RULES or one of {', '.join(CODE_TABLES)}")
    return names


@cache
def _dialect(site: Site) -> Dialect:
    names = _names(site)
    entries = _listed(site, names, "ENTRIES", (Entry, Remove))
    rules = _listed(site, names, "RULES", (Rule, Internal, Remove))
    dialect = shipped.SHIPPED[site.base].amended(entries, rules)
    for rule in rules:
        unknown = [tag for tag in expand_tags(rule.source) if tag not in dialect.directory.by_pica3]
        if len(unknown) == len(expand_tags(rule.source)) and not isinstance(rule, Remove):
            raise Error(f"{site.file}: {rule.source} is not in the field directory; add it to ENTRIES")
    return dialect


def _listed(site: Site, names: dict[str, Any], name: str, kinds: tuple[type, ...]) -> list[Any]:
    items = names.get(name, [])
    if not isinstance(items, list | tuple) or not all(isinstance(item, kinds) for item in items):
        raise Error(f"{site.file}: {name} must be a list of {', '.join(kind.__name__ for kind in kinds)}")
    return list(items)
