"""Looks up a site's own codes for branches, locations, item types, loans and states, in its mapping file."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from pica3marc.dialects.site_mapping import CODE_TABLES, Site
from pica3marc.reporting.findings import Error
from pica3marc_mappings.tables.items import Item

from .description import TitleFacts
from .states import BOUND_WITH, HIDDEN, ONLINE, STATE_BY_LOAN_CODE, STATES

BRANCHES, LOCATIONS, ITEM_TYPES, LOAN_CODES, ITEM_STATES, STATE_CODES = CODE_TABLES
# The keys of `ITEM_STATES` start with one of these, which tell the kind of code: `key d`, `loan z`.
_SELECTION_KEY = "key "
_LOAN_CODE = "loan "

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
    has_other_entry: bool = False
    """Whether the entry for a less exact code applies. Then `default` is that entry, and nothing is missing."""


class AcceptedCodes(NamedTuple):
    """Says which codes a field of the target system can take."""

    test: Callable[[str], object]
    description: str
    """The end of a message, such as `Koha needs a whole number`."""


ANY_CODE = AcceptedCodes(lambda code: True, "")


def normalize_library_code(code: str) -> str:
    """Returns the form in which library codes are compared: an ISIL in lower case, an ILN without leading zeros."""
    return unicodedata.normalize("NFC", code).strip().casefold().lstrip("0")


class SiteCodes:
    """A site's code tables. A look-up returns the site's code, or else the default, and notes what was missing."""

    def __init__(self, site: Site) -> None:
        """Raises `Error` if a table is malformed."""
        self._tables = {name: _read_table(site, name) for name in CODE_TABLES}
        _check_states(site, self._tables)
        self._unlisted: list[UnlistedCode] = []
        self._refusals: list[str] = []

    def take_unlisted(self) -> list[UnlistedCode]:
        """Returns the codes that were missing since the last call, and forgets them."""
        unlisted = self._unlisted
        self._unlisted = []
        return unlisted

    def take_refusals(self) -> list[str]:
        """Returns a message for each code that the target could not take since the last call, and forgets them."""
        refusals = list(dict.fromkeys(self._refusals))
        self._refusals = []
        return refusals

    def listed_branch(self, item: Item) -> str | None:
        """Returns the site's code for the item's library, or None. It notes nothing as missing.

        The entry for the empty string holds for items whose owner the record does not tell.
        """
        library_codes = item.owner.codes or [""]
        return self._look_up(BRANCHES, [(normalize_library_code(code),) for code in library_codes])

    def branch(self, item: Item, default: str) -> str:
        """Returns the code for the item's library."""
        library_codes = item.owner.codes or [""]
        listed = self.listed_branch(item)
        if listed is None:
            self._unlisted.append(UnlistedCode(BRANCHES, library_codes[0], default, item.owner.name))
            return default
        # A new entry for one of the more exact codes would change this item. The list of codes must know that.
        for code in library_codes:
            if (normalize_library_code(code),) in self._tables[BRANCHES]:
                break
            self._unlisted.append(UnlistedCode(BRANCHES, code, listed, has_other_entry=True))
        return listed

    def location(self, item: Item, default: str) -> str:
        """Returns the code for the place where the item is shelved."""
        if not item.location:
            return default
        listed = self._look_up(LOCATIONS, _keys_with_and_without_library(item, item.location))
        return self._listed_or_default(listed, UnlistedCode(LOCATIONS, item.location, default))

    def listed_item_type(self, title: TitleFacts, item: Item) -> str | None:
        """Returns the site's item type, by the first of the keys below that the table has, or None."""
        two_letters = title.record_type[:2]
        whole_type = title.record_type if title.record_type != two_letters else ""
        keys = [
            (two_letters, item.loan_code),
            (item.material,),
            (whole_type,),
            (_type_and_kind(title, item),),
            (two_letters,),
            (two_letters[:1],),
        ]
        return self._look_up(ITEM_TYPES, [key for key in keys if all(key)])

    def item_type(self, title: TitleFacts, item: Item, default: str, accepted: AcceptedCodes = ANY_CODE) -> str:
        """Returns the code for the item's type."""
        unlisted = UnlistedCode(ITEM_TYPES, _type_and_kind(title, item), default)
        return self._listed_or_default(self.listed_item_type(title, item), unlisted, accepted)

    def has_loan_code(self, item: Item) -> bool:
        """Returns whether the site has an entry for the item's loan code."""
        return self._look_up(LOAN_CODES, _keys_with_and_without_library(item, item.loan_code)) is not None

    def loan_code(self, item: Item, default: str, accepted: AcceptedCodes) -> str:
        """Returns the code for the item's terms of loan. An item that has none is not noted as missing."""
        listed = self._look_up(LOAN_CODES, _keys_with_and_without_library(item, item.loan_code))
        if listed is None and not item.loan_code:
            return default
        return self._listed_or_default(listed, UnlistedCode(LOAN_CODES, item.loan_code, default), accepted)

    def states(self, title: TitleFacts, item: Item) -> set[str]:
        """Returns the item's states. `ITEM_STATES` can change what its selection key and loan code mean."""
        selection_keys = [(_SELECTION_KEY + key,) for key in (item.selection_key, item.selection_key[:1])]
        by_selection_key = self._look_up(ITEM_STATES, selection_keys)
        if by_selection_key is None:
            by_selection_key = HIDDEN if item.is_hidden else ""
        by_loan_code = self._look_up(ITEM_STATES, [(_LOAN_CODE + item.loan_code,)])
        if by_loan_code is None:
            by_loan_code = STATE_BY_LOAN_CODE.get(item.loan_code, "")
        by_binding = BOUND_WITH if item.is_bound_with else ""
        by_material = ONLINE if title.kind_of(item) == ONLINE else ""
        return {by_selection_key, by_loan_code, by_binding, by_material} - {""}

    def state_code(self, state: str, default: str, place: str, accepted: AcceptedCodes = ANY_CODE) -> str:
        """Returns the code for a state. `place` tells the user where the code goes, such as `952 $1`."""
        unlisted = UnlistedCode(STATE_CODES, state, default, place)
        return self._listed_or_default(self._look_up(STATE_CODES, [(state,)]), unlisted, accepted)

    def _look_up(self, table: str, keys: Iterable[_TableKey]) -> str | None:
        """Returns the entry for the first of the keys that the table has."""
        entries = self._tables[table]
        return next((entries[key] for key in keys if key in entries), None)

    def _listed_or_default(self, listed: str | None, unlisted: UnlistedCode, accepted: AcceptedCodes = ANY_CODE) -> str:
        if listed is None:
            self._unlisted.append(unlisted)
            return unlisted.default
        if not accepted.test(listed):
            self._refusals.append(
                f'{unlisted.table} gives "{listed}" for "{unlisted.code}", but {accepted.description}; '
                f'the item gets "{unlisted.default}"'
            )
            return unlisted.default
        return listed


def _type_and_kind(title: TitleFacts, item: Item) -> str:
    """Returns a key such as `Aa score`. Two letters of 0500 alone would stand for several defaults."""
    return f"{title.record_type[:2]} {title.kind_of(item)}".strip()


def _keys_with_and_without_library(item: Item, code: str) -> list[_TableKey]:
    """Returns the keys for a code: first with each code of the item's library before it, and then alone."""
    code = unicodedata.normalize("NFC", code).strip()
    with_library = [(normalize_library_code(library), code) for library in item.owner.codes]
    return [*with_library, (code,)]


def _read_table(site: Site, name: str) -> dict[_TableKey, str]:
    """Returns a table of the mapping file with normalized keys. Raises `Error` if it is malformed."""
    entries = site.setting(name, {})
    if not isinstance(entries, Mapping):
        raise Error(f'{site.file}: {name} must be a table, such as {name} = {{"code": "your code"}}')
    most_parts = 2 if name in (LOCATIONS, ITEM_TYPES, LOAN_CODES) else 1
    table = {}
    for key, value in entries.items():
        parts = key if isinstance(key, tuple) else (key,)
        if not (1 <= len(parts) <= most_parts and all(map(_is_code, parts)) and _is_code(value)):
            raise Error(f"{site.file}: {name} has the entry {key!r}: {value!r}; a code is a text or a whole number")
        table[normalize_key(name, parts)] = str(value)
    return table


def _check_states(site: Site, tables: Mapping[str, Mapping[_TableKey, str]]) -> None:
    """Raises `Error` if a table of states has an entry that could never apply."""
    for (key,) in tables[ITEM_STATES]:
        if not key.startswith((_SELECTION_KEY, _LOAN_CODE)):
            raise Error(f'{site.file}: ITEM_STATES has the key {key!r}; a key looks like "key d" or "loan z"')
    named_states = [*filter(None, tables[ITEM_STATES].values()), *(state for (state,) in tables[STATE_CODES])]
    for state in named_states:
        if state not in STATES:
            raise Error(f"{site.file}: an item has no state {state!r}; choose from {', '.join(STATES)}")


def _is_code(value: object) -> bool:
    """Returns whether a value is a text or a whole number. `isinstance` would let `True` pass too."""
    return type(value) in (str, int)


def normalize_key(table: str, parts: Iterable[object]) -> _TableKey:
    """Returns the form in which the keys of a table are compared."""
    first, *rest = [unicodedata.normalize("NFC", str(part)).strip() for part in parts]
    starts_with_library = table == BRANCHES or (bool(rest) and table != ITEM_TYPES)
    if starts_with_library:
        first = normalize_library_code(first)
    return (first, *rest)
