"""Collects the codes for which a site's tables have no entry, and lists them for the mapping file."""

import json
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from pica3marc.dialects.site_mapping import CODE_TABLES, Site
from pica3marc.reporting.findings import Finding, escape_controls

from .site_codes import UnlistedCode, normalize_key


class UnlistedCodes:
    """Counts the unlisted codes of a whole run, to report each one once."""

    def __init__(self, site: Site) -> None:
        self._site = site
        # Both have the name of a table, a code and its default as their key.
        self._counts: Counter[tuple[str, str, str]] = Counter()
        self._first_seen: dict[tuple[str, str, str], UnlistedCode] = {}
        # All that the items with a code have got, by the name of the table and the normalized code.
        self._results: defaultdict[tuple[str, ...], set[str]] = defaultdict(set)

    def add(self, codes: Iterable[UnlistedCode]) -> None:
        for unlisted in codes:
            self._results[_table_and_key(unlisted)].add(unlisted.default)
            if unlisted.has_other_entry:
                continue
            key = (unlisted.table, unlisted.code, unlisted.default)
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
                yield from self._entries(codes)
                yield "}"

    def _entries(self, codes: list[UnlistedCode]) -> Iterator[str]:
        """Yields the lines of one table. An entry that would change the code of some item is only a comment."""
        for unlisted in codes:
            count = self._counts[unlisted.table, unlisted.code, unlisted.default]
            comment = f"{count:,}×  {escape_controls(unlisted.remark)}".rstrip()
            entry = f"{_quote(unlisted.code)}: {_quote(unlisted.default)},  # {comment}"
            if len(self._results[_table_and_key(unlisted)]) == 1:
                yield f"    {entry}"
            else:
                yield f"    # {entry}  (this entry would change other items)"

    def _sorted_codes(self, table: str) -> list[UnlistedCode]:
        return sorted(unlisted for unlisted in self._first_seen.values() if unlisted.table == table)

    def _site_has(self, table: str) -> bool:
        return bool(self._site.setting(table, {}))


def _table_and_key(unlisted: UnlistedCode) -> tuple[str, ...]:
    return unlisted.table, *normalize_key(unlisted.table, [unlisted.code])


def _quote(text: str) -> str:
    """Returns a text as a string literal in double quotes."""
    return json.dumps(unicodedata.normalize("NFC", text), ensure_ascii=False)
