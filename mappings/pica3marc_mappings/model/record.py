"""The intermediate model. It has the shape of PICA+, whatever notation a record came in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from .tags import ITEM_START, LINK, Subfield, expand_tags

if TYPE_CHECKING:
    from pica3marc_mappings.tables.directory import Directory

IDN_TAG = "003@"
TYPE_TAG = "002@"
TITLE_TAG = "021A"
OWNER_TAG = "101@"
_ONCE_IN_AN_ITEM = ("203@", "208@")


class Field:
    """A tag and its subfields, in order."""

    __slots__ = ("_as_read", "_text", "expansion", "line", "occurrence", "pica3", "subfields", "tag")

    def __init__(
        self,
        tag: str,
        occurrence: str,
        pica3: str,
        subfields: tuple[Subfield, ...],
        line: int = 0,
        expansion: tuple[Subfield, ...] = (),
        typed: str = "",
    ) -> None:
        self.tag = tag
        self.occurrence = occurrence
        self.pica3 = pica3
        """The PICA3 tag. Empty for a PICA+ field that the directory does not know."""
        self.subfields = subfields
        self.line = line
        self.expansion = expansion
        """The data of the linked record that a dump repeats after `$9`."""
        self._text = typed
        self._as_read = subfields

    def get(self, code: str, default: str = "") -> str:
        """The first value with this code."""
        for found, value in self.subfields:
            if found == code:
                return value
        return default

    def values(self, code: str) -> list[str]:
        return [value for found, value in self.subfields if found == code]

    def __getitem__(self, code: str) -> str:
        if values := self.values(code):
            return values[0]
        raise KeyError(code)

    def __contains__(self, code: str) -> bool:
        return bool(self.values(code))

    def __iter__(self) -> Iterator[Subfield]:
        return iter(self.subfields)

    def __setitem__(self, code: str, value: str) -> None:
        """Replace the first value with this code, or append one."""
        subfields = list(self.subfields)
        position = next((n for n, (found, _) in enumerate(subfields) if found == code), len(subfields))
        if code == LINK and self.get(LINK) != value:
            self.expansion = ()
        subfields[position : position + 1] = [_checked((code, value))]
        self.subfields = tuple(subfields)

    def __delitem__(self, code: str) -> None:
        """Remove every value with this code."""
        self.subfields = tuple(pair for pair in self.subfields if pair[0] != code)
        if code == LINK:
            self.expansion = ()

    @property
    def link(self) -> str:
        """The IDN that the field links to, or the empty string."""
        for code, value in self.subfields:
            if code == LINK:
                return value.strip().upper()
        return ""

    @property
    def typed(self) -> str:
        """The PICA3 line that the field was read from, as long as nobody has changed the field."""
        return self._text if self._as_read is self.subfields else ""

    @property
    def plus(self) -> str:
        return f"{self.tag}/{self.occurrence}" if self.occurrence else self.tag

    @property
    def is_item(self) -> bool:
        return self.tag >= "1" and not self.tag.isdigit()

    @property
    def in_full(self) -> tuple[Subfield, ...]:
        """The subfields as a dump has them, with the expansion after the link."""
        if not self.expansion:
            return self.subfields
        after = next((n for n, (code, _) in enumerate(self.subfields, 1) if code == LINK), 0)
        return self.subfields[:after] + self.expansion + self.subfields[after:]

    def with_subfields(self, subfields: Iterable[Subfield]) -> Field:
        return Field(self.tag, self.occurrence, self.pica3, tuple(subfields), self.line, self.expansion)

    def retagged(self, pica3: str, plus: str) -> Field:
        tag, _, occurrence = plus.partition("/")
        return Field(tag, occurrence, pica3, self.subfields, self.line, self.expansion)

    def copy(self) -> Field:
        return Field(self.tag, self.occurrence, self.pica3, self.subfields, self.line, self.expansion, self.typed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and (self.plus, self.in_full) == (other.plus, other.in_full)

    def __str__(self) -> str:
        """The field in PICA Plain."""
        return f"{self.plus} " + "".join(f"${code}{value.replace('$', '$$')}" for code, value in self.in_full)

    def __repr__(self) -> str:
        return f"<Field {self}>"


class Library(NamedTuple):
    local: list[Field]
    """The fields of level 1. The first is 101@, if the record names the library."""
    items: list[list[Field]]


def _items_of(fields: list[Field]) -> list[list[Field]]:
    """An item has one number, and a field that it can have only once opens the next under the same number."""
    items: list[list[Field]] = []
    by_number: dict[str, list[Field]] = {}
    for field in fields:
        if field.tag < "2":
            continue
        item = by_number.get(field.occurrence)
        if item is None or _opens_another(field, item):
            item = by_number[field.occurrence] = _take_start_of_next(item, field) if item else []
            items.append(item)
        item.append(field)
    return items


def _opens_another(field: Field, item: list[Field]) -> bool:
    if field.typed and field.pica3 == ITEM_START:
        return True
    return field.tag in _ONCE_IN_AN_ITEM and any(other.tag == field.tag for other in item)


def _take_start_of_next(item: list[Field], opener: Field) -> list[Field]:
    """PICA+ is sorted by tag, so the next item starts where the tags last fell."""
    start = len(item)
    while not opener.typed and start > 1 and item[start - 1].tag < opener.tag:
        start -= 1
    if item[start - 1].tag < opener.tag:
        return []
    taken, item[start:] = item[start:], []
    return taken


class Record:
    """The fields of one title, and of its items if it came with any."""

    __slots__ = ("_fields", "directory", "file", "line")

    def __init__(self, fields: list[Field], directory: Directory, file: str = "", line: int = 0) -> None:
        self._fields = fields
        self.directory = directory
        self.file = file
        self.line = line

    def __iter__(self) -> Iterator[Field]:
        return iter(self._fields)

    def __contains__(self, wanted: str | Field) -> bool:
        """`"4000" in record`"""
        return wanted in self._fields if isinstance(wanted, Field) else bool(self.fields(wanted))

    def __getitem__(self, tag: str) -> Field:
        """The first field with this tag."""
        if found := self.fields(tag):
            return found[0]
        raise KeyError(tag)

    @property
    def idn(self) -> str:
        """The record number, with its check character in upper case, or the empty string."""
        return self._code(IDN_TAG).upper()

    @property
    def type(self) -> str:
        """Field 0500, such as `Abvz`."""
        return self._code(TYPE_TAG)

    def _code(self, tag: str) -> str:
        for field in self._fields:
            if field.tag == tag:
                return field.get("0").strip()
        return ""

    def fields(self, *tags: str) -> list[Field]:
        """The fields with any of these tags: `"4244"`, `"039E"`, `"028C/01"`, `"3010-3019"`."""
        if not tags:
            return list(self._fields)
        pica3, plus = _wanted(tags, self.directory)
        if not plus:
            return [field for field in self._fields if field.pica3 in pica3]
        return [f for f in self._fields if f.pica3 in pica3 or f.tag in plus or f.plus in plus]

    def first(self, tag: str) -> Field | None:
        found = self.fields(tag)
        return found[0] if found else None

    def value(self, tag: str, code: str) -> str:
        """The first such subfield of the first such field, or the empty string."""
        found = self.fields(tag)
        return found[0].get(code) if found else ""

    def add(self, tag: str, *pairs: Subfield, **subfields: str) -> Field:
        """Add a field of the title: `add("4201", a="Note")`, `add("2115", ("0", idn))`."""
        plus, _, occurrence = _as_text(tag).partition("/")
        entry = self.directory.for_pica3(tag) or self.directory.for_plus(plus, occurrence)
        if entry is None or entry.is_item:
            raise KeyError(f"{tag} is no field of a title in the field directory")
        field = Field(entry.tag, entry.occurrence, entry.pica3, tuple(map(_checked, (*pairs, *subfields.items()))))
        self.insert(field)
        return field

    def insert(self, field: Field, *, before: Field | None = None) -> None:
        """Put a field after those with the same tag, else where its tag belongs."""
        if before is not None:
            self._fields.insert(self._position(before), field)
            return
        same = [n for n, other in enumerate(self._fields, 1) if other.plus == field.plus]
        earlier = [n for n, other in enumerate(self._fields, 1) if other.plus < field.plus and not other.is_item]
        self._fields.insert(max(same or earlier, default=0), field)

    def remove(self, *fields: Field) -> None:
        for field in fields:
            del self._fields[self._position(field)]

    def _position(self, field: Field) -> int:
        for position, other in enumerate(self._fields):
            if other is field:
                return position
        raise ValueError(f"{field!r} is not in this record")

    def libraries(self) -> list[Library]:
        """The local data and the items of each library."""
        blocks: list[list[Field]] = []
        for field in self._fields:
            if field.tag >= "1" and field.is_item:
                if not blocks or field.tag == OWNER_TAG or field.tag < "2" <= blocks[-1][-1].tag:
                    blocks.append([])
                blocks[-1].append(field)
        return [Library([field for field in block if field.tag < "2"], _items_of(block)) for block in blocks]

    def items(self) -> list[list[Field]]:
        """The fields of each item."""
        return [item for library in self.libraries() for item in library.items]

    def with_fields(self, fields: Iterable[Field]) -> Record:
        return Record(list(fields), self.directory, self.file, self.line)

    def copy(self) -> Record:
        return self.with_fields(field.copy() for field in self._fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._fields == other._fields

    def __str__(self) -> str:
        """The record in PICA Plain."""
        return "\n".join(map(str, self._fields))

    def __repr__(self) -> str:
        return f"<Record {self.idn or 'without IDN'} ({len(self._fields)} fields)>"


def _checked(pair: object) -> Subfield:
    match pair:
        case (str(code), str(value)) if len(code) == 1:
            return code, value
    raise TypeError(f'a subfield is a code of one character and a str, as in a="Note" or ("0", "123"), not {pair!r}')


def _as_text(tag: object) -> str:
    if not isinstance(tag, str):
        raise TypeError(f'a tag is a str such as "4000" or "021A", not {tag!r}')
    return tag


@lru_cache(maxsize=1024)
def _wanted(tags: tuple[str, ...], directory: Directory) -> tuple[frozenset[str], frozenset[str]]:
    words = " ".join(map(_as_text, tags))
    pica3 = frozenset(directory.former_tags.get(tag, tag) for tag in expand_tags(words))
    return pica3, frozenset(word for word in words.split() if word[:3].isdigit() and not word[3:4].isdigit())
