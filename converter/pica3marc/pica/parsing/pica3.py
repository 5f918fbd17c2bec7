"""Parses a record in PICA3."""

import re
from typing import NamedTuple

from pica3marc.pica.frames import Frame, Note
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.script_warnings import warn_script
from pica3marc_mappings.model.tags import BLANKS, ITEM_START, Subfield, item_number
from pica3marc_mappings.tables.directory import Directory, Entry

from .field_grammar import parse_content
from .field_lines import TAG_LENGTH, TagSyntax, numbered_lines
from .item_lines import FIRST_ITEM, ItemLine, assign_fields_to_items, number_new_items, sorts_above_an_item_line
from .other_lines import OtherLines

# Codes, places and stock phrases repeat from record to record. A larger cache costs as much as it saves.
_CACHED_LINES = 4096
_LONGEST_CACHED_LINE = 50
_SIGNS_AFTER_A_BLANK = (": ", "/ ", "= ", "; ")


class _LineWarning(NamedTuple):
    rule: str
    message: str


class _ParsedLine(NamedTuple):
    """All that the text of a line tells, wherever it stands."""

    entry: Entry
    subfields: tuple[Subfield, ...]
    typed: str
    """The line as it was typed, without spare blanks."""
    warning: _LineWarning | None


class Pica3Parser:
    """Reads PICA3 by the field directory of one dialect."""

    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._syntax = TagSyntax(
            _tag_pattern(directory), first_text_tag="2000", is_known=lambda tag: directory.for_pica3(tag) is not None
        )
        self._line_cache: dict[str, _ParsedLine] = {}

    def parse(self, frame: Frame, notes: list[Note], only: frozenset[str] | None) -> list[Field]:
        """Returns the fields of a frame, or those with the tags in `only`. Adds its findings to `notes`."""
        frame = number_new_items(frame)
        fields: list[Field] = []
        other_lines = OtherLines(fields, notes)
        item = FIRST_ITEM
        item_lines: list[ItemLine] = []
        are_items_in_doubt = False
        for number, text in numbered_lines(frame, self._syntax, notes, only):
            line = self._line_cache.get(text) or self._parse_and_cache(text)
            if line is None:
                other_lines.add(text, number)
                continue
            entry, subfields, typed, warning = line
            if entry.is_copy_level and entry.pica3 == ITEM_START:
                item = item_number(text[:TAG_LENGTH]) or item
                item_lines.append(ItemLine(len(fields), item))
                if not subfields or (fields and sorts_above_an_item_line(fields[-1])):
                    are_items_in_doubt = True
            if warning:
                notes.append((warning.rule, "warning", number, warning.message))
            if subfields:
                occurrence = item if entry.is_copy_level else entry.occurrence
                fields.append(Field(entry.tag, occurrence, entry.pica3, subfields, number, (), typed))
        if are_items_in_doubt:
            fields[:] = assign_fields_to_items(fields, item_lines, notes)
        return other_lines.fields_with_header()

    def _parse_and_cache(self, text: str) -> _ParsedLine | None:
        """Returns what a line tells, or None if it is no field."""
        if not self._syntax.field_start.match(text):
            return None
        line = self._parse_line(text)
        if len(text) <= _LONGEST_CACHED_LINE:
            if len(self._line_cache) >= _CACHED_LINES:
                self._line_cache.clear()
            self._line_cache[text] = line
        return line

    def _parse_line(self, text: str) -> _ParsedLine:
        tag = text[:TAG_LENGTH]
        content = text[TAG_LENGTH:].strip(BLANKS)
        # The blank of a sign such as " : " is kept if the sign opens the content.
        typed = f"{tag}  {content}" if content.startswith(_SIGNS_AFTER_A_BLANK) else f"{tag} {content}"
        entry = self._directory.for_pica3(tag)
        if entry is None:
            return _unknown_field(tag, content, typed)
        subfields, problem = parse_content(entry, content)
        warning = None
        if problem:
            content_start = len(text) - len(text[TAG_LENGTH:].lstrip(BLANKS))
            column = content_start + problem.position + 1
            warning = _LineWarning("field-syntax", f"column {column}: expected {problem.expected}: {excerpt(typed)}")
        if entry.counter and subfields:
            subfields += (("x", entry.counter),)
        return _ParsedLine(entry, subfields, typed, warning)


def parse_added_line(line: str, directory: Directory) -> Field:
    """Returns the field of a line that a script adds to a record. A malformed line is read too, with a warning."""
    tag, content = line.strip().split(maxsplit=1)
    if "\n" in content:
        raise ValueError("add() takes one line; parse() reads several")
    entry = directory.for_pica3(tag)
    if entry is None:
        raise KeyError(f"{tag} is no PICA3 tag in the field directory")
    subfields, problem = parse_content(entry, content)
    if problem:
        warn_script(f"expected {problem.expected}: {excerpt(line)}")
    return Field(entry.tag, entry.occurrence, entry.pica3, subfields)


Record.parse_line = parse_added_line


def _tag_pattern(directory: Directory) -> str:
    """Returns a pattern for a tag, such as `4000`, `E001` or `000K`, that a blank or the end of the line follows."""
    # A field that PICA3 has no tag for is typed with that of PICA+.
    plus_tags = [re.escape(entry.pica3) for entry in directory if entry.signs and not entry.pica3[1:].isdigit()]
    any_tag = "|".join(["[0-9E][0-9]{3}", "000[A-Z]", *plus_tags])
    # A `$` sign needs no blank before it, as in `7100$Jn`. A lower number might be a year on a wrapped line.
    tag_before_a_sign = r"[3-9][0-9]{3}(?=\$[0-9A-Za-z])"
    return rf"(?:(?:{any_tag})(?![^ \t\xa0\n])|{tag_before_a_sign})"


def _unknown_field(tag: str, content: str, typed: str) -> _ParsedLine:
    """Returns a line whose tag the directory lacks as a field with that PICA3 tag, and with its text in `$a`."""
    subfields = (("a", content),) if content else ()
    warning = _LineWarning("unknown-tag", f"the field directory has no such tag: {excerpt(typed)}")
    return _ParsedLine(Entry(tag, tag, "Unknown field"), subfields, typed, warning)
