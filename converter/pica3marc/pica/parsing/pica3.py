"""Parses PICA3."""

import re

from pica3marc.pica.frames import Frame, Note
from pica3marc.pica.pasting import PlainCopy, with_plain_marks
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import BLANKS, ITEM_START, Subfield, item_number
from pica3marc_mappings.shared.characters import LOOKALIKE
from pica3marc_mappings.tables.directory import Directory, Entry

from .field_grammar import FieldGrammar, ParsedContent, grammar_of
from .item_lines import ItemLine, regrouped, sorts_above_an_item_line
from .other_lines import OtherLines
from .wrapping import Layout, numbered

# Codes, places and stock phrases repeat from record to record. A larger cache costs as much as it saves.
CACHED_LINES = 4096
LONGEST_CACHED_LINE = 50
_SIGNS_AFTER_A_BLANK = (": ", "/ ", "= ", "; ")


_Line = tuple[Entry, tuple[Subfield, ...], str, tuple[str, str] | None]
"""The entry, the subfields, the line as typed, and the rule and message of a warning."""


class Pica3Parser:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._grammars: dict[str, FieldGrammar] = {}
        self._layout = Layout(_tags_of(directory), "2000", lambda tag: directory.for_pica3(tag) is not None)
        self._known_lines: dict[str, _Line] = {}

    def grammar(self, entry: Entry) -> FieldGrammar:
        if (grammar := self._grammars.get(entry.pica3)) is None:
            grammar = self._grammars[entry.pica3] = grammar_of(entry)
        return grammar

    def fields(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        fields: list[Field] = []
        others = OtherLines(fields, notes)
        item = "01"
        item_lines: list[ItemLine] = []
        are_items_in_doubt = False
        for number, text in numbered(frame, self._layout, notes, only):
            if not text:
                continue
            line = self._known_lines.get(text) or self._line(text)
            if line is None:
                others.take(text, number)
                continue
            entry, subfields, typed, warning = line
            occurrence = entry.occurrence
            if entry.is_of_a_copy:
                if entry.pica3 == ITEM_START:
                    item = item_number(text[:4]) or item
                    item_lines.append((len(fields), item))
                    if not subfields or (fields and sorts_above_an_item_line(fields[-1])):
                        are_items_in_doubt = True
                occurrence = item
            if warning:
                notes.append((warning[0], "warning", number, warning[1]))
            if subfields:
                fields.append(Field(entry.tag, occurrence, entry.pica3, subfields, number, (), typed))
        if are_items_in_doubt:
            fields[:] = regrouped(fields, item_lines, notes)
        return others.with_header()

    def _line(self, text: str) -> _Line | None:
        tag = text[:4]
        grammar = self._grammars.get(tag) if text[4:5] == " " else None
        if grammar is None and not self._layout.field.match(text):
            return None
        content = text[5:].strip(BLANKS)
        typed = f"{tag}  {content}" if content.startswith(_SIGNS_AFTER_A_BLANK) else f"{tag} {content}"
        if grammar is None:
            if (entry := self._directory.for_pica3(tag)) is None:
                return _unknown(tag, content, typed)
            grammar = self.grammar(entry)
        subfields, fault = (
            grammar.parse(content)
            if content.isascii() or not LOOKALIKE.search(content)
            else _read_pasted(grammar, content)
        )
        warning = None
        if fault:
            column = len(text) - len(text[5:].lstrip(BLANKS)) + fault.position + 1
            warning = ("field-syntax", f"column {column}: expected {fault.expected}: {excerpt(typed)}")
        if grammar.entry.counter and subfields:
            subfields += (("x", grammar.entry.counter),)
        line = grammar.entry, subfields, typed, warning
        if len(text) <= LONGEST_CACHED_LINE:
            if len(self._known_lines) >= CACHED_LINES:
                self._known_lines.clear()
            self._known_lines[text] = line
        return line


def _tags_of(directory: Directory) -> str:
    """A pattern. A field that PICA3 has no tag for is typed with that of PICA+."""
    others = (re.escape(entry.pica3) for entry in directory if entry.signs and not entry.pica3[1:].isdigit())
    return rf"(?:{'|'.join(['[0-9E][0-9]{3}', '000[A-Z]', *others])})(?![^ \t\xa0\n])"


def _read_pasted(grammar: FieldGrammar, content: str) -> ParsedContent:
    copy = PlainCopy(with_plain_marks(content))
    subfields, fault = grammar.parse(copy.text)
    fault = fault and fault._replace(position=copy.position_in_original(fault.position))
    return ParsedContent(tuple(copy.as_typed(subfields)), fault)


def _unknown(tag: str, content: str, typed: str) -> _Line:
    """The field is kept under its PICA3 tag, as one text."""
    warning = ("unknown-tag", f"the field directory has no such tag: {excerpt(typed)}")
    return Entry(tag, tag, "Unknown field"), (("a", content),) if content else (), typed, warning
