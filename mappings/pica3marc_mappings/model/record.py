"""The intermediate model. It has the shape of PICA+, whatever notation a record came in."""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from .script_warnings import warn_script
from .tags import ITEM_START, LINK, Subfield, expand_tags

if TYPE_CHECKING:
    from pica3marc_mappings.tables.directory import Directory

IDN_TAG = "003@"
TYPE_TAG = "002@"
TITLE_TAG = "021A"
OWNER_TAG = "101@"
_ONCE_IN_AN_ITEM = ("203@", "208@")  # The number of the item, and its date.
_USUAL_CODES = frozenset(string.ascii_letters + string.digits)
_PICA3_OR_PLUS_TAG = re.compile(r"[0-9E][0-9]{3}|[0-2][0-9]{2}[A-Z@](/[0-9]{2,3})?")


class Field:
    """One field of a record: a tag and its subfields, in order."""

    __slots__ = ("_subfields_as_read", "_typed_line", "expansion", "line", "occurrence", "pica3", "subfields", "tag")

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
        self._typed_line = typed
        self._subfields_as_read = subfields

    def get(self, code: str, default: str = "") -> str:
        """Returns the first value with this code, or `default`."""
        for found, value in self.subfields:
            if found == code:
                return value
        if code in _USUAL_CODES or _meant_code(code) == code:
            return default
        return self.get(_meant_code(code), default)

    def values(self, code: str) -> list[str]:
        """Returns all values with this code."""
        if code not in _USUAL_CODES:
            code = _meant_code(code)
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
        """Replaces the first value with this code, or appends one."""
        code, value = _valid_subfield((code, value))
        subfields = list(self.subfields)
        position = next((n for n, (found, _) in enumerate(subfields) if found == code), len(subfields))
        if code == LINK and self.get(LINK) != value:
            self.expansion = ()
        subfields[position : position + 1] = [(code, value)]
        self.subfields = tuple(subfields)

    def __delitem__(self, code: str) -> None:
        """Removes every value with this code."""
        code = _meant_code(code)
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
        return self._typed_line if self._subfields_as_read is self.subfields else ""

    @property
    def plus(self) -> str:
        """The PICA+ tag with its occurrence, such as `028C/01`."""
        return f"{self.tag}/{self.occurrence}" if self.occurrence else self.tag

    @property
    def is_item(self) -> bool:
        """Whether the field belongs to a library or one of its items, and not to the title."""
        return self.tag >= "1" and not self.tag.isdigit()

    @property
    def in_full(self) -> tuple[Subfield, ...]:
        """The subfields as a dump has them, with the expansion after the link."""
        if not self.expansion:
            return self.subfields
        after = next((n for n, (code, _) in enumerate(self.subfields, 1) if code == LINK), 0)
        return self.subfields[:after] + self.expansion + self.subfields[after:]

    def with_subfields(self, subfields: Iterable[Subfield]) -> Field:
        """Returns a field with the same tag, line and expansion, and these subfields."""
        return Field(self.tag, self.occurrence, self.pica3, tuple(subfields), self.line, self.expansion)

    def retagged(self, pica3: str, plus: str) -> Field:
        """Returns a field with the same content under another tag."""
        tag, _, occurrence = plus.partition("/")
        return Field(tag, occurrence, pica3, self.subfields, self.line, self.expansion)

    def copy(self) -> Field:
        return Field(self.tag, self.occurrence, self.pica3, self.subfields, self.line, self.expansion, self.typed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and (self.plus, self.in_full) == (other.plus, other.in_full)

    def __str__(self) -> str:
        """Returns the field in PICA Plain."""
        return f"{self.plus} " + "".join(f"${code}{value.replace('$', '$$')}" for code, value in self.in_full)

    def __repr__(self) -> str:
        return f"<Field {self}>"


class Library(NamedTuple):
    """What one library has added to a title."""

    local: list[Field]
    """The fields of level 1. The first is 101@, if the record names the library."""
    items: list[list[Field]]


def _is_local(field: Field) -> bool:
    """Returns whether a library's field is on level 1, for the whole title, and not on level 2, for one item."""
    return field.tag < "2"


def _opens_another_library(field: Field, previous: Field) -> bool:
    return field.tag == OWNER_TAG or (_is_local(field) and not _is_local(previous))


def _items_of(fields: list[Field]) -> list[list[Field]]:
    """Groups the fields of one library into items.

    The fields of an item share its number. If a field that an item has only once comes again, it opens another item.
    """
    items: list[list[Field]] = []
    by_number: dict[str, list[Field]] = {}
    for field in fields:
        if _is_local(field):
            continue
        item = by_number.get(field.occurrence)
        if item is None or _opens_another(field, item):
            item = _take_start_of_next(item, field) if item else []
            by_number[field.occurrence] = item
            items.append(item)
        item.append(field)
    return items


def _opens_another(field: Field, item: list[Field]) -> bool:
    """Returns whether the field starts a new item, although it has the number of this one."""
    if field.typed and field.pica3 == ITEM_START:
        return True
    return field.tag in _ONCE_IN_AN_ITEM and any(other.tag == field.tag for other in item)


def _take_start_of_next(item: list[Field], opener: Field) -> list[Field]:
    """Removes from the end of an item the fields that belong to the item of `opener`, and returns them.

    PICA+ is sorted by tag, so the next item starts where the tags last went down.
    """
    start = len(item)
    while not opener.typed and start > 1 and item[start - 1].tag < opener.tag:
        start -= 1
    if item[start - 1].tag < opener.tag:
        return []
    taken = item[start:]
    del item[start:]
    return taken


class Record:
    """The fields of one title, and of its items if it came with any."""

    __slots__ = ("_fields", "detected_catalogue", "directory", "file", "line")

    parse_line: ClassVar[Callable[[str, Directory], Field]]
    """Returns the field of a PICA3 line. The parser sets it, since the model cannot import the parser."""

    def __init__(self, fields: list[Field], directory: Directory, file: str = "", line: int = 0) -> None:
        self._fields = fields
        self.directory = directory
        self.file = file
        self.line = line
        self.detected_catalogue = ""
        """The catalogue that `read` has taken the record's file to come from. It is "" if the dialect was given."""

    def __iter__(self) -> Iterator[Field]:
        return iter(self._fields)

    def __contains__(self, wanted: str | Field) -> bool:
        """Returns whether the record has this field, or a field with this tag."""
        return wanted in self._fields if isinstance(wanted, Field) else bool(self.fields(wanted))

    def __getitem__(self, tag: str) -> Field:
        """Returns the first field with this tag, or raises `KeyError`."""
        if found := self.fields(tag):
            return found[0]
        raise KeyError(tag)

    @property
    def idn(self) -> str:
        """The record number, with its check character in upper case, or the empty string."""
        return self._first_code_of(IDN_TAG).upper()

    @property
    def type(self) -> str:
        """Field 0500, such as `Abvz`."""
        return self._first_code_of(TYPE_TAG)

    def _first_code_of(self, tag: str) -> str:
        for field in self._fields:
            if field.tag == tag:
                return field.get("0").strip()
        return ""

    def fields(self, *tags: str) -> list[Field]:
        """Returns the fields with these tags, such as `"4244"`, `"039E"` or `"3010-3019"`, or else all."""
        if not tags:
            return list(self._fields)
        pica3, plus, impossible = _sort_tags(tags, self.directory)
        if impossible:
            warn_script(f'no record can have the tag {impossible!r}; give one of PICA3 or PICA+, as "4000" or "021A"')
        if not plus:
            return [field for field in self._fields if field.pica3 in pica3]
        return [f for f in self._fields if f.pica3 in pica3 or f.tag in plus or f.plus in plus]

    def first(self, tag: str) -> Field | None:
        """Returns the first field with this tag, or None."""
        found = self.fields(tag)
        return found[0] if found else None

    def value(self, tag: str, code: str) -> str:
        """Returns the first such subfield of the first such field, or the empty string."""
        found = self.fields(tag)
        return found[0].get(code) if found else ""

    def add(self, tag: str, *pairs: Subfield, **subfields: str) -> Field:
        """Adds a field to the title and returns it. It is a line of PICA3, or a tag with subfields.

        For example: `add("4030 Husum : Kran")`, `add("4201", a="Note")`, `add("2115", ("0", idn))`.
        """
        if len(_valid_tag(tag).split()) > 1:
            typed_field = Record.parse_line(tag, self.directory)
            tag = typed_field.pica3
            pairs = (*typed_field.subfields, *pairs)
        entry = self.directory.for_any_tag(tag)
        if entry is None or entry.is_item:
            raise KeyError(f"{tag} is no field of a title in the field directory")
        field = Field(
            entry.tag, entry.occurrence, entry.pica3, tuple(map(_valid_subfield, (*pairs, *subfields.items())))
        )
        self.insert(field)
        return field

    def insert(self, field: Field, *, before: Field | None = None) -> None:
        """Puts a field before `before`, or after those with the same tag, or else where its tag belongs."""
        if before is not None:
            self._fields.insert(self._position(before), field)
            return
        same = [n for n, other in enumerate(self._fields, 1) if other.plus == field.plus]
        earlier = [n for n, other in enumerate(self._fields, 1) if other.plus < field.plus and not other.is_item]
        self._fields.insert(max(same or earlier, default=0), field)

    def remove(self, *fields: Field | str) -> None:
        """Removes these fields, but no other that has the same content. A tag removes all the fields that have it."""
        for given in fields:
            if not isinstance(given, Field | str):
                raise TypeError(f'remove() takes fields, or tags such as "4700", not {given!r}')
            if isinstance(given, str) and len(given.split()) > 1:  # It may be a PICA3 line, which means one field.
                raise ValueError(f'remove() takes each tag by itself, as "4700", and no line such as {given!r}')
            for field in self.fields(given) if isinstance(given, str) else [given]:
                del self._fields[self._position(field)]

    def _position(self, field: Field) -> int:
        for position, other in enumerate(self._fields):
            if other is field:
                return position
        raise ValueError(f"{field!r} is not in this record")

    def libraries(self) -> list[Library]:
        """Returns the local data and the items of each library."""
        blocks: list[list[Field]] = []
        for field in self._fields:
            if field.is_item:
                if not blocks or _opens_another_library(field, previous=blocks[-1][-1]):
                    blocks.append([])
                blocks[-1].append(field)
        return [Library(list(filter(_is_local, block)), _items_of(block)) for block in blocks]

    def items(self) -> list[list[Field]]:
        """Returns the fields of each item."""
        return [item for library in self.libraries() for item in library.items]

    def with_fields(self, fields: Iterable[Field]) -> Record:
        """Returns a record from the same place that has these fields."""
        record = Record(list(fields), self.directory, self.file, self.line)
        record.detected_catalogue = self.detected_catalogue
        return record

    def copy(self) -> Record:
        """Returns a copy whose fields can be changed without changing this record."""
        return self.with_fields(field.copy() for field in self._fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._fields == other._fields

    def __str__(self) -> str:
        """Returns the record in PICA Plain."""
        return "\n".join(map(str, self._fields))

    def __repr__(self) -> str:
        return f"<Record {self.idn or 'without IDN'} ({len(self._fields)} fields)>"


def _meant_code(code: object) -> str:
    """Returns the code that a script means: `a` for `"$a"`, and `9` for the number 9. Warns if it can be none."""
    text = str(code)
    if len(text) == 2 and text.startswith("$"):
        return text[1]
    if len(text) > 1:
        warn_script(f'no field can have the subfield {code!r}; a code is one character, as "a"')
    return text


def _valid_subfield(pair: object) -> Subfield:
    """Returns a subfield that a script has given, or raises `TypeError` if it is none."""
    match pair:
        case (str(code), str(value)) if len(code.removeprefix("$") or code) == 1:
            return code[-1], value
    raise TypeError(f'a subfield is a code of one character and a str, as in a="Note" or ("0", "123"), not {pair!r}')


def _valid_tag(tag: object) -> str:
    if not isinstance(tag, str):
        raise TypeError(f'a tag is a str such as "4000" or "021A", not {tag!r}')
    return tag


def can_be_a_tag(tag: str, directory: Directory) -> bool:
    """Returns whether a field can have this tag. A record may have fields that the directory lacks."""
    return tag in directory.by_pica3 or bool(_PICA3_OR_PLUS_TAG.fullmatch(tag))


@lru_cache(maxsize=1024)
def _sort_tags(tags: tuple[str, ...], directory: Directory) -> tuple[frozenset[str], frozenset[str], str]:
    """Returns the PICA3 tags and the PICA+ tags that a caller has named, and the first word that can be no tag."""
    listing = " ".join(map(_valid_tag, tags))
    pica3 = frozenset(directory.former_tags.get(tag, tag) for tag in expand_tags(listing))
    plus = frozenset(word for word in listing.split() if word[:3].isdigit() and not word[3:4].isdigit())
    impossible = (word for word in listing.split() if not _can_name_tags(word, directory))
    return pica3, plus, next(impossible, "")


def _can_name_tags(word: str, directory: Directory) -> bool:
    """Returns whether a word is a tag, a range such as `3010-3019`, or a pattern such as `51X8`."""
    first, hyphen, last = word.partition("-")
    if hyphen:
        return len(first) == len(last) == 4 and (first + last).isdecimal() and first <= last
    return can_be_a_tag(expand_tags(word)[0], directory)
