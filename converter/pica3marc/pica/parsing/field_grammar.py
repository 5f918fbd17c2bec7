"""Reads the content of one PICA3 field: its script prefix, and the rest by its composed or its regular grammar."""

import re
from functools import cached_property, lru_cache
from typing import NamedTuple

import pyparsing as pp

from pica3marc.pica.pasting import PlainCopy, with_plain_marks
from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.grammar.elements import keep_whitespace
from pica3marc_mappings.grammar.regular_field import STRAY_TEXT, RegularGrammar
from pica3marc_mappings.grammar.stray_signs import StraySigns, may_hold_a_sign
from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.shared.characters import LOOKALIKE
from pica3marc_mappings.tables.directory import Entry

_DAMAGED_LINK = re.compile(
    r"""!(?!\d+[Xx]?!)                 # What stands between the marks is no IDN,
        (?=(?:[^!\s\d]{0,3}\d){3})     # but has three digits near its start,
        [^!\s]{6,20}!                  # and about the length of one: !12345O789!
    """,
    re.VERBOSE,
)


class SyntaxProblem(NamedTuple):
    """The place at which a field is malformed, and what should stand there."""

    position: int
    """The index in the content, counted from 0."""
    expected: str


class ParsedContent(NamedTuple):
    subfields: tuple[Subfield, ...]
    problem: SyntaxProblem | None = None


class FieldGrammar:
    """The parser for the content of one field of the directory."""

    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        self._regular = RegularGrammar(entry)
        self._may_link = any(sign.code == LINK for sign in entry.signs)
        self._has_own_t = any(sign.before == "$T" for sign in entry.signs)
        self._has_unsigned_text = entry.unsigned_sign is not None
        # Where a link opens the field, the composed grammar is only for the lines that have one.
        self._required_mark = next((sign.before for sign in entry.opening_signs if sign.code == LINK), "")

    @cached_property
    def _composed(self) -> pp.ParserElement:
        assert self._entry.grammar
        return keep_whitespace(self._entry.grammar(self._entry) + pp.StringEnd())

    @cached_property
    def _stray_signs(self) -> StraySigns:
        return StraySigns(self._entry)

    def parse(self, content: str) -> ParsedContent:
        """Returns the subfields of a content that has no blanks at its ends, and what is wrong with it.

        A malformed field is still read, so that none of its text is lost.
        """
        if not script_prefix.may_have_prefix(content):
            return self._parse_without_prefix(content)
        split = script_prefix.split_prefix(content, has_own_t=self._has_own_t)
        subfields, problem = self._parse_without_prefix(split.rest)
        if split.expected:
            problem = SyntaxProblem(split.position, split.expected)
        elif problem:
            length_of_prefix = len(content) - len(split.rest)
            problem = problem._replace(position=length_of_prefix + problem.position)
        return ParsedContent(split.prefix + subfields, problem)

    def _parse_without_prefix(self, content: str) -> ParsedContent:
        if self._entry.grammar and self._required_mark in content:
            parsed = self._parse_composed(content)
        else:
            parsed = self._parse_regular(content)
        if parsed.problem or not may_hold_a_sign(content):
            return parsed
        stray = self._stray_signs.find(content, parsed.subfields)
        stray = stray or self._stray_signs.find_cut_word(content, parsed.subfields)
        if stray:
            return ParsedContent(parsed.subfields, SyntaxProblem(*stray))
        if self._may_link and LINK not in dict(parsed.subfields):
            return ParsedContent(parsed.subfields, _find_damaged_link(content))
        return parsed

    def _parse_composed(self, content: str) -> ParsedContent:
        """Parses with the composed grammar. Where that does not match or finds an error, the regular one takes over."""
        try:
            return ParsedContent(tuple(self._composed.parse_string(content)))
        except pp.ParseFatalException as error:
            subfields, problem = self._parse_regular(content)
            return ParsedContent(subfields, problem or SyntaxProblem(error.loc, error.msg))
        except pp.ParseException:
            return self._parse_regular(content)

    def _parse_regular(self, content: str) -> ParsedContent:
        subfields = self._regular.parse(content)
        if not self._has_unsigned_text and self._has_stray_text(subfields, content):
            expected = "a control character of this field before the text"
            return ParsedContent(subfields, SyntaxProblem(0, expected))
        return ParsedContent(subfields)

    def _has_stray_text(self, subfields: tuple[Subfield, ...], content: str) -> bool:
        """Tells whether there is text without a sign. Ask this only of a field in which every subfield needs one."""
        if STRAY_TEXT.code not in dict(subfields):
            return False
        # The field may have a real sign with the code that stray text gets.
        marks = (sign.before.strip() for sign in self._entry.signs if sign.code == STRAY_TEXT.code)
        return not any(mark in content for mark in marks)


@lru_cache(maxsize=4096)
def grammar_of(entry: Entry) -> FieldGrammar:
    """Returns the grammar of a field. Each is built once, since that costs more than converting a small file."""
    return FieldGrammar(entry)


def parse_content(entry: Entry, content: str) -> ParsedContent:
    """Parses the content of a field. Characters that only look like control characters count as those."""
    grammar = grammar_of(entry)
    if content.isascii() or not LOOKALIKE.search(content):
        return grammar.parse(content)
    copy = PlainCopy(with_plain_marks(content))
    subfields, problem = grammar.parse(copy.text)
    if problem:
        problem = problem._replace(position=copy.position_in_original(problem.position))
    return ParsedContent(tuple(copy.with_original_characters(subfields)), problem)


def _find_damaged_link(content: str) -> SyntaxProblem | None:
    if damaged := _DAMAGED_LINK.search(content):
        return SyntaxProblem(damaged.start() + 1, 'an IDN after "!"')
    return None
