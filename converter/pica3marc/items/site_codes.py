"""A site's own codes for branches, locations, item types and loan codes: plain tables in its mapping file."""

import json
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from pica3marc.dialects.site_mapping import CODE_TABLES, Site
from pica3marc.reporting.findings import Error, Finding, escape_controls
from pica3marc_mappings.tables.items import Item

BRANCHES, LOCATIONS, ITEM_TYPES, LOAN_CODES = CODE_TABLES

Key = tuple[str, ...]


class Unlisted(NamedTuple):
    """A code of the catalogue for which a table has no entry."""

    table: str
    code: str
    default: str
    remark: str = ""


def folded(code: str) -> str:
    """An ILN is written with and without leading zeros, and an ISIL in any case."""
    return unicodedata.normalize("NFC", code).strip().casefold().lstrip("0")


class SiteCodes:
    """Each look-up gives the site's code, or else the default, and then notes what was missing."""

    def __init__(self, site: Site) -> None:
        self._tables = {name: _table(site, name) for name in CODE_TABLES}
        self._unlisted: list[Unlisted] = []

    def take_unlisted(self) -> list[Unlisted]:
        """What was missing since the last call."""
        taken, self._unlisted = self._unlisted, []
        return taken

    def listed_branch(self, item: Item) -> str | None:
        """The entry for the empty string holds for items whose owner the record does not tell."""
        return self._first(BRANCHES, ((folded(code),) for code in item.owner.codes or [""]))

    def branch(self, item: Item, default: str) -> str:
        code = next(iter(item.owner.codes), "")
        return self._or_default(self.listed_branch(item), Unlisted(BRANCHES, code, default, item.owner.name))

    def location(self, item: Item, default: str) -> str:
        if not item.location:
            return default
        listed = self._first(LOCATIONS, _for_its_library(item, item.location))
        return self._or_default(listed, Unlisted(LOCATIONS, item.location, default))

    def item_type(self, record_type: str, item: Item, default: str) -> str:
        """By record type and loan code, by the item's material, or by two letters or one of the record type."""
        kind = record_type[:2]
        keys = [(kind, item.loan_code), (item.material,), (record_type,), (kind,), (kind[:1],)]
        return self._or_default(self._first(ITEM_TYPES, filter(all, keys)), Unlisted(ITEM_TYPES, kind, default))

    def loan(self, item: Item, default: str) -> str:
        listed = self._first(LOAN_CODES, _for_its_library(item, item.loan_code))
        if listed is None and not item.loan_code:
            return default
        return self._or_default(listed, Unlisted(LOAN_CODES, item.loan_code, default))

    def _first(self, table: str, keys: Iterable[Key]) -> str | None:
        entries = self._tables[table]
        return next((entries[key] for key in keys if key in entries), None) if entries else None

    def _or_default(self, listed: str | None, otherwise: Unlisted) -> str:
        if listed is not None:
            return listed
        self._unlisted.append(otherwise)
        return otherwise.default


def _for_its_library(item: Item, code: str) -> list[Key]:
    code = unicodedata.normalize("NFC", code)
    return [*((folded(library), code) for library in item.owner.codes), (code,)]


def _table(site: Site, name: str) -> dict[Key, str]:
    entries = site.setting(name, {})
    if not isinstance(entries, Mapping):
        raise Error(f'{site.file}: {name} must be a table, such as {name} = {{"code": "your code"}}')
    table = {}
    for given, value in entries.items():
        parts = given if isinstance(given, tuple) else (given,)
        if not 0 < len(parts) <= (1 if name == BRANCHES else 2) or not all(map(_is_code, (*parts, value))):
            raise Error(f"{site.file}: {name} has the entry {given!r}: {value!r}; a code is a text or a whole number")
        first, *rest = (unicodedata.normalize("NFC", str(part)).strip() for part in parts)
        names_a_library = name == BRANCHES or (rest and name != ITEM_TYPES)
        table[folded(first) if names_a_library else first, *rest] = str(value)
    return table


def _is_code(value: object) -> bool:
    return type(value) in (str, int)


class UnlistedCodes:
    """Those of a whole run."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._counts: Counter[tuple[str, str]] = Counter()
        self._first: dict[tuple[str, str], Unlisted] = {}

    def add(self, codes: Iterable[Unlisted]) -> None:
        for code in codes:
            self._counts[code.table, code.code] += 1
            self._first.setdefault((code.table, code.code), code)

    def _in_order(self, table: str) -> list[Unlisted]:
        return sorted(code for code in self._first.values() if code.table == table)

    def findings(self) -> Iterator[Finding]:
        """A site that has a table will want it complete. One that has none has chosen the defaults."""
        for table in CODE_TABLES:
            for code in self._in_order(table):
                message = f"{table} has no entry for {_quoted(code.code)}, so it gives {_quoted(code.default)}"
                is_set = self._site.setting(table, {})
                yield Finding("code-unlisted", "warning" if is_set else "info", self._site.file, 0, "", "", message)

    def as_python(self) -> Iterator[str]:
        """Lines for the end of the mapping file."""
        if self._first:
            yield f"# These codes got defaults. To set your own, add this to {self._site.file or 'a --mapping file'}:"
        for table in CODE_TABLES:
            if codes := self._in_order(table):
                yield f"{table} {'|=' if self._site.setting(table, {}) else '='} {{"
                for code in codes:
                    remark = f"{self._counts[table, code.code]:,}×  {escape_controls(code.remark)}".rstrip()
                    yield f"    {_quoted(code.code)}: {_quoted(code.default)},  # {remark}"
                yield "}"


def _quoted(text: str) -> str:
    return json.dumps(unicodedata.normalize("NFC", text), ensure_ascii=False)
