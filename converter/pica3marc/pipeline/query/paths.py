"""Paths such as `4000`, `021A.a` and `028C/*.a`, which name the values of a record."""

import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

from pica3marc.dialects.shipped import title_of
from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Finding, Reporter
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import LINK
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry

ANY = "*"
"""In place of an occurrence or a code, it stands for all of them."""

_ALL_OCCURRENCES = range(1000)
_LENGTH_OF_A_MARC_TAG = 3
# Any field may have the codes of original script, though its entry does not list them.
_SCRIPT_CODES = "TUL"


class QueryMistake(Exception):
    """Something is wrong at one position of an expression."""

    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


class FieldPath(NamedTuple):
    """Names some fields of a record, and the values that are wanted of each."""

    name: str
    fits: Callable[[Field], bool]
    values_of: Callable[[Field], list[str]]

    def fields(self, fields: Iterable[Field]) -> list[Field]:
        """Returns those of the fields that the path names."""
        return list(filter(self.fits, fields))

    def values(self, fields: Iterable[Field]) -> list[str]:
        """Returns the values that the path names in these fields, in their order and in NFC."""
        return [unicodedata.normalize("NFC", value) for field in self.fields(fields) for value in self.values_of(field)]


class TagPath(NamedTuple):
    """The first part of a path: a tag that the field directory has."""

    name: str
    entries: list[Entry]
    fits: Callable[[Field], bool]
    is_pica3: bool


def subfield_path(codes: str) -> FieldPath:
    """Returns the path of the subfields with these codes, in whatever field it is given."""
    return FieldPath(codes, lambda field: True, _subfield_values(codes))


def _subfield_values(codes: str) -> Callable[[Field], list[str]]:
    """Returns a function that gives a field's values with these codes. It also looks in the expansion of a link."""
    return lambda field: [value for code, value in field.in_full if codes == ANY or code in codes]


class PathMaker:
    """Makes paths by the field directory of one dialect, and reports codes that the directory lacks."""

    def __init__(self, dialect: Dialect, report: Reporter) -> None:
        self._directory = dialect.directory
        self._catalogue = title_of(dialect.name)
        self._writer = PicaWriter(dialect)
        self._report = report

    def tag(self, name: str, position: int) -> TagPath:
        """Looks up a tag such as `4000`, `021A` or `028C/01-09`. Raises `QueryMistake` if there is no such field."""
        tag, _, occurrence = name.upper().partition("/")
        if entries := [entry for entry in self._directory if entry.tag == tag and not tag.isdigit()]:
            return self._plus_tag(name, entries, occurrence, position)
        entry = self._directory.for_pica3(tag)
        if entry is None:
            looks_like_marc = len(tag) == _LENGTH_OF_A_MARC_TAG and tag.isdigit()
            advice = f"; for a MARC tag, `pica3marc explain {tag}` names the PICA fields" if looks_like_marc else ""
            raise QueryMistake(position, f"the field directory of {self._catalogue} has no tag {tag}{advice}")
        if occurrence:
            raise QueryMistake(position, f"a PICA3 tag has no occurrence; write {tag} or {entry.tag}/{occurrence}")
        return TagPath(name, [entry], lambda field: field.pica3 == entry.pica3, is_pica3=True)

    def _plus_tag(self, name: str, entries: list[Entry], occurrence: str, position: int) -> TagPath:
        tag = entries[0].tag
        is_copy_level = entries[0].is_copy_level
        # In the field of a copy, the occurrence only numbers the item. So all are meant unless one is named.
        wanted = _occurrences(occurrence or (ANY if is_copy_level else "00"))
        fitting = [entry for entry in entries if is_copy_level or int(entry.occurrence or 0) in wanted]
        if not fitting or not wanted:
            message = f"the field directory of {self._catalogue} has no field {name}; {tag}/* takes any occurrence"
            raise QueryMistake(position, message)

        def fits(field: Field) -> bool:
            return field.tag == tag and int(field.occurrence or 0) in wanted

        return TagPath(name, fitting, fits, is_pica3=False)

    def path(self, tag: TagPath, codes: str = "") -> FieldPath:
        """Returns the path of some subfields. With no codes, it is the text of a PICA3 tag, or else every subfield."""
        if not codes:
            return FieldPath(tag.name, tag.fits, self._typed_text if tag.is_pica3 else _subfield_values(ANY))
        self.check_codes(tag, codes)
        name = f"{tag.name}.{codes}" if len(codes) == 1 else f"{tag.name}.[{codes}]"
        return FieldPath(name, tag.fits, _subfield_values(codes))

    def _typed_text(self, field: Field) -> list[str]:
        _, _, text = self._writer.line(field).partition(" ")
        return [text.strip(" ")]

    def check_codes(self, tag: TagPath, codes: str) -> None:
        """Reports each code that the directory does not list. It is not refused, since real records have such codes."""
        known = {sign.code for entry in tag.entries for sign in entry.signs}
        if not known:  # A system field lists no codes.
            return
        if any(entry.counter for entry in tag.entries):
            known.add("x")
        for code in dict.fromkeys(codes):
            if code not in known and code not in _SCRIPT_CODES + ANY:
                message = f"the field directory lists no ${code} for this field, but ${' $'.join(sorted(known))}"
                if LINK in known:
                    message += "; only the expansion of a link in a dump may have it"
                self._report(Finding("subfield-unlisted", "info", "", 0, "", tag.name, message))


def _occurrences(text: str) -> range:
    """Returns the numbers that `01`, `01-09` or `*` stands for."""
    if text == ANY:
        return _ALL_OCCURRENCES
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)
