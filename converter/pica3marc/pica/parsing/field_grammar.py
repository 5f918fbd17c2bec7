"""Reads the content of one PICA3 field: its script prefix, then by its composed grammar, else by its signs."""

import re
from functools import cached_property
from typing import NamedTuple

import pyparsing as pp

from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.grammar.fusing import fused
from pica3marc_mappings.grammar.regular_field import UNSIGNED, RegularGrammar
from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.tables.directory import Entry

_DAMAGED_LINK = re.compile(r"!(?!\d+[Xx]?!)(?=(?:[^!\s\d]{0,3}\d){3})[^!\s]{6,20}!")


class Fault(NamedTuple):
    position: int
    """In the content, counted from 0."""
    expected: str


Reading = tuple[tuple[Subfield, ...], Fault | None]


class FieldGrammar:
    def __init__(self, entry: Entry) -> None:
        self.entry = entry
        self.regular = RegularGrammar(entry)
        self._may_link = any(sign.code == LINK for sign in entry.signs)
        self._has_own_t = any(sign.before == "$T" for sign in entry.signs)
        # Where a link opens the field, the composed grammar is only for the lines that have one.
        self._needed_mark = next((sign.before for sign in self.regular.opening if sign.code == LINK), "")

    @cached_property
    def _composed(self) -> pp.ParserElement:
        assert self.entry.grammar
        return fused(self.entry.grammar(self.entry) + pp.StringEnd())

    def read(self, content: str) -> Reading:
        """The content has no blanks at its ends. A malformed field is still read, so that none of its text is lost."""
        if script_prefix.END not in content and not content.startswith(("$T", "$U")):
            return self._without_prefix(content)
        prefix = script_prefix.take_prefix(content, has_own_t=self._has_own_t)
        subfields, fault = self._without_prefix(prefix.rest)
        if prefix.expected:
            fault = Fault(prefix.position, prefix.expected)
        elif fault:
            fault = fault._replace(position=fault.position + len(content) - len(prefix.rest))
        return prefix.subfields + subfields, fault

    def _without_prefix(self, content: str) -> Reading:
        subfields = fault = None
        if self.entry.grammar and self._needed_mark in content:
            try:
                subfields = tuple(self._composed.parse_string(content))
            except pp.ParseFatalException as error:
                fault = Fault(error.loc, error.msg)
            except pp.ParseException:
                pass
        if subfields is None:
            subfields = self.regular.subfields(content)
            if self.regular.unsigned is UNSIGNED and self._has_unsigned_text(subfields, content):
                fault = Fault(0, "one of the control characters of this field, but text stands outside them")
        if self._may_link and not fault and "!" in content and LINK not in dict(subfields):
            damaged = _DAMAGED_LINK.search(content)
            fault = Fault(damaged.start() + 1, 'an IDN after "!"') if damaged else None
        return subfields, fault

    def _has_unsigned_text(self, subfields: tuple[Subfield, ...], content: str) -> bool:
        if UNSIGNED.code not in dict(subfields):
            return False
        return not any(sign.before.strip() in content for sign in self.entry.signs if sign.code == UNSIGNED.code)
