"""Looks up a site's own codes for branches, locations, item types and loans, in the tables of its mapping file."""

import json
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from pica3marc.dialects.site_mapping import CODE_TABLES, Site
from pica3marc.reporting.findings import Error, Finding, escape_controls
from pica3marc_mappings.tables.items import Item

BRANCHES, LOCATIONS, ITEM_TYPES, LOAN_CODES = CODE_TABLES

_TableKey = tuple[str, ...]
"""A key of a code table: one code, or two such as a library and one of its locations."""


class UnlistedCode(NamedTuple):
    """A code of the catalogue for which a table has no entry."""

    table: str
    code: str
    default: str
    """What the output gets in place of a site's code."""
    remark: str = ""
    """A hint at what the code means, such as the name of a library."""


def normalize_library_code(code: str) -> str:
    """Returns the form in which library codes are compared: an ISIL in lower case, an ILN without leading zeros."""
    return unicodedata.normalize("NFC", code).strip().casefold().lstrip("0")


class SiteCodes:
    """A site's code tables. A look-up returns the site's code, or else the default, and notes what was missing."""

    def __init__(self, site: Site) -> None:
        """Raises `Error` if a table is malformed."""
        self._tables = {name: _read_table(site, name) for name in CODE_TABLES}
        self._unlisted: list[UnlistedCode] = []

    def take_unlisted(self) -> list[UnlistedCode]:
        """Returns the codes that were missing since the last call, and forgets them."""
        unlisted = self._unlisted
        self._unlisted = []
        return unlisted

    def listed_branch(self, item: Item) -> str | None:
        """Returns the site's code for the item's library, or None. It notes nothing as missing.

        The entry for the empty string holds for items whose owner the record does not tell.
        """
        library_codes = item.owner.codes or [""]
        return self._look_up(BRANCHES, [(normalize_library_code(code),) for code in library_codes])

    def branch(self, item: Item, default: str) -> str:
        """Returns the code for the item's library."""
        most_exact_code = item.owner.codes[0] if item.owner.codes else ""
        unlisted = UnlistedCode(BRANCHES, most_exact_code, default, item.owner.name)
        return self._listed_or_default(self.listed_branch(item), unlisted)

    def location(self, item: Item, default: str) -> str:
        """Returns the code for the place where the item is shelved."""
        if not item.location:
            return default
        listed = self._look_up(LOCATIONS, _keys_with_and_without_library(item, item.location))
        return self._listed_or_default(listed, UnlistedCode(LOCATIONS, item.location, default))

    def item_type(self, record_type: str, item: Item, default: str) -> str:
        """Returns the item type, by the first of the keys below that the table has. `record_type` is field 0500."""
        two_letters = record_type[:2]
        keys = [(two_letters, item.loan_code), (item.material,), (record_type,), (two_letters,), (record_type[:1],)]
        complete_keys = [key for key in keys if all(key)]
        listed = self._look_up(ITEM_TYPES, complete_keys)
        return self._listed_or_default(listed, UnlistedCode(ITEM_TYPES, two_letters, default))

    def loan_code(self, item: Item, default: str) -> str:
        """Returns the code for the item's terms of loan. An item that has none is not noted as missing."""
        listed = self._look_up(LOAN_CODES, _keys_with_and_without_library(item, item.loan_code))
        if listed is None and not item.loan_code:
            return default
        return self._listed_or_default(listed, UnlistedCode(LOAN_CODES, item.loan_code, default))

    def _look_up(self, table: str, keys: Iterable[_TableKey]) -> str | None:
        """Returns the entry for the first of the keys that the table has."""
        entries = self._tables[table]
        return next((entries[key] for key in keys if key in entries), None)

    def _listed_or_default(self, listed: str | None, unlisted: UnlistedCode) -> str:
        if listed is not None:
            return listed
        self._unlisted.append(unlisted)
        return unlisted.default


def _keys_with_and_without_library(item: Item, code: str) -> list[_TableKey]:
    """Returns the keys for a code: first with each code of the item's library before it, and then alone."""
    code = unicodedata.normalize("NFC", code)
    with_library = [(normalize_library_code(library), code) for library in item.owner.codes]
    return [*with_library, (code,)]


def _read_table(site: Site, name: str) -> dict[_TableKey, str]:
    """Returns a table of the mapping file with normalized keys. Raises `Error` if it is malformed."""
    entries = site.setting(name, {})
    if not isinstance(entries, Mapping):
        raise Error(f'{site.file}: {name} must be a table, such as {name} = {{"code": "your code"}}')
    most_parts = 1 if name == BRANCHES else 2
    table = {}
    for key, value in entries.items():
        parts = key if isinstance(key, tuple) else (key,)
        if not (1 <= len(parts) <= most_parts and all(map(_is_code, parts)) and _is_code(value)):
            raise Error(f"{site.file}: {name} has the entry {key!r}: {value!r}; a code is a text or a whole number")
        table[_normalize_key(name, parts)] = str(value)
    return table


def _is_code(value: object) -> bool:
    """Returns whether a value is a text or a whole number. `isinstance` would let `True` pass too."""
    return type(value) in (str, int)


def _normalize_key(table: str, parts: Iterable[object]) -> _TableKey:
    first, *rest = [unicodedata.normalize("NFC", str(part)).strip() for part in parts]
    starts_with_library = table == BRANCHES or (bool(rest) and table != ITEM_TYPES)
    if starts_with_library:
        first = normalize_library_code(first)
    return (first, *rest)


class UnlistedCodes:
    """Counts the unlisted codes of a whole run, to report each one once."""

    def __init__(self, site: Site) -> None:
        self._site = site
        # Both have the name of a table and a code as their key.
        self._counts: Counter[tuple[str, str]] = Counter()
        self._first_seen: dict[tuple[str, str], UnlistedCode] = {}

    def add(self, codes: Iterable[UnlistedCode]) -> None:
        for unlisted in codes:
            key = (unlisted.table, unlisted.code)
            self._counts[key] += 1
            self._first_seen.setdefault(key, unlisted)

    def findings(self) -> Iterator[Finding]:
        """Yields a finding for each unlisted code.

        It is a warning if the site has the table, and so will want it complete. A site with none has chosen the
        defaults.
        """
        for table in CODE_TABLES:
            for unlisted in self._sorted_codes(table):
                message = f"{table} has no entry for {_quote(unlisted.code)}, so it gives {_quote(unlisted.default)}"
                yield Finding(
                    "code-unlisted", "warning" if self._site_has(table) else "info", self._site.file, 0, "", "", message
                )

    def as_python(self) -> Iterator[str]:
        """Yields lines of Python with an entry for each unlisted code, for the user to add to the mapping file."""
        if self._first_seen:
            yield f"# These codes got defaults. To set your own, add this to {self._site.file or 'a --mapping file'}:"
        for table in CODE_TABLES:
            if codes := self._sorted_codes(table):
                operator = "|=" if self._site_has(table) else "="
                yield f"{table} {operator} {{"
                for unlisted in codes:
                    count = self._counts[table, unlisted.code]
                    comment = f"{count:,}×  {escape_controls(unlisted.remark)}".rstrip()
                    yield f"    {_quote(unlisted.code)}: {_quote(unlisted.default)},  # {comment}"
                yield "}"

    def _sorted_codes(self, table: str) -> list[UnlistedCode]:
        return sorted(unlisted for unlisted in self._first_seen.values() if unlisted.table == table)

    def _site_has(self, table: str) -> bool:
        return bool(self._site.setting(table, {}))


def _quote(text: str) -> str:
    """Returns a text as a string literal in double quotes."""
    return json.dumps(unicodedata.normalize("NFC", text), ensure_ascii=False)
