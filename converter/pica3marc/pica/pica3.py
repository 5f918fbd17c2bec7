"""Parses PICA3."""

import re
from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.syntax import ITEM_START, Directory, Entry, Subfield, item_number

from ..findings import excerpt
from ..model import Field
from .frames import BLANKS, Frame, Note
from .grammar import UNSIGNED, FieldGrammar
from .lines import OtherLines, numbered

_TAG = re.compile(r"[\dE]\d{3}(?=[ \t\xa0]|$)", re.ASCII)
# Codes, places and stock phrases repeat from record to record. More lines than this add little.
CACHED_LINES = 4096
LONGEST_CACHED_LINE = 200


class _Line(NamedTuple):
    tag: str
    occurrence: str
    pica3: str
    subfields: tuple[Subfield, ...]
    typed: tuple[str, tuple[Subfield, ...]]
    is_item: bool
    warning: tuple[str, str] | None


class Pica3Parser:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._grammars: dict[str, FieldGrammar] = {}
        self._cached_line = lru_cache(maxsize=CACHED_LINES)(self._line)

    def grammar(self, entry: Entry) -> FieldGrammar:
        if (grammar := self._grammars.get(entry.pica3)) is None:
            grammar = self._grammars[entry.pica3] = FieldGrammar(entry)
        return grammar

    def fields(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        fields: list[Field] = []
        others = OtherLines(self._directory, fields, notes)
        item = "01"
        for number, text in numbered(frame, only):
            line = self._cached_line(text) if len(text) <= LONGEST_CACHED_LINE else self._line(text)
            if line is None:
                others.take(text, number)
                continue
            tag, occurrence, pica3, subfields, typed, is_item, warning = line
            if is_item:
                if pica3 == ITEM_START:
                    item = item_number(text[:4]) or item
                occurrence = item
            if warning:
                notes.append((warning[0], "warning", number, warning[1]))
            if subfields:
                fields.append(Field(tag, occurrence, pica3, subfields, number, (), typed))
        return others.with_header()

    def _line(self, text: str) -> _Line | None:
        if not _TAG.match(text):
            return None
        tag, content = text[:4], text[5:].strip(BLANKS)
        typed = f"{tag} {content}" if content[:2] not in (": ", "/ ", "= ", "; ") else f"{tag}  {content}"
        entry = self._directory.for_pica3(tag)
        if entry is None:
            if tag[0] == "E":
                return None
            unknown: tuple[Subfield, ...] = (("a", content),) if content else ()
            message = f"the field directory has no such tag: {excerpt(typed)}"
            return _Line(tag, "", tag, unknown, (typed, unknown), False, ("unknown-tag", message))
        grammar = self.grammar(entry)
        subfields = grammar.subfields(content)
        warning = None
        if grammar.unsigned is UNSIGNED and self._has_unsigned_text(grammar, subfields, content):
            warning = (
                "field-syntax",
                f"text stands outside the control characters of this field: {excerpt(typed)}",
            )
        if entry.counter and subfields:
            subfields += (("x", entry.counter),)
        return _Line(entry.tag, entry.occurrence, entry.pica3, subfields, (typed, subfields), entry.is_item, warning)

    @staticmethod
    def _has_unsigned_text(grammar: FieldGrammar, subfields: tuple[Subfield, ...], content: str) -> bool:
        signed = [sign.before.strip() for sign in grammar.opening + grammar.inner if sign.code == UNSIGNED.code]
        return any(code == UNSIGNED.code for code, _ in subfields) and not any(mark in content for mark in signed)
