"""Finds the fields and the kinds of finding for an English or a German word, whatever the language of the answer."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from pica3marc.checks.rules import all_finding_kinds
from pica3marc.dialects.field_names import field_name, german_name
from pica3marc.marc.reference import sorted_entries, subfield_name, tag_ranges
from pica3marc.reporting.translation import GERMAN, gettext, use_language
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry, Sign

from .everyday_words import everyday_words
from .field_lists import ListedField, list_fields
from .text_layout import Answer, join_paragraphs, table_with_heading

_OTHER_SPELLINGS = {"ae": "a", "oe": "o", "ue": "u", "ph": "f"}
# The ending of a plural or a case, after at least five letters: `Signatur|en`, `Sprach|e`.
_ENDING = re.compile(r"(?<=\w{5})(?:en|er|es|e|n|s)$")
# A list that exceeds these limits is given in a short form.
_MOST_FIELDS_BY_SUBFIELD = 8
_MOST_CHARACTERS_OF_MEANINGS = 500


class _Query:
    """The words that were asked for. Letter case, the spelling of umlauts and endings make no difference."""

    def __init__(self, text: str) -> None:
        self.stems = _stems(text)

    def occurs_in(self, text: str) -> bool:
        """Returns whether each word stands in the text, alone or as a part of a longer word."""
        return all(stem in _simplified(text) for stem in self.stems)

    def occurs_as_whole_words_in(self, text: str) -> bool:
        """Returns whether each word stands in the text as a word of its own."""
        return set(self.stems) <= set(_stems(text))


@cache
def _simplified(text: str) -> str:
    """Returns a text in the spelling in which it is compared: `Wörter`, `WOERTER` and `Worter` all give `worter`."""
    letters = unicodedata.normalize("NFD", text.casefold())
    simple = "".join(letter for letter in letters if not unicodedata.combining(letter))
    for spelling, plain in _OTHER_SPELLINGS.items():
        simple = simple.replace(spelling, plain)
    return simple


def _stems(text: str) -> list[str]:
    """Returns the words of a text, simplified and without their endings."""
    return [_ENDING.sub("", word) for word in re.findall(r"\w+", _simplified(text))]


def search_for_words(text: str, dialect: Dialect) -> Answer:
    """Returns lists of the fields and the findings that have all these words. The likeliest fields come first."""
    query = _Query(text)
    if not query.stems:
        return []
    usually_meant = _fields_for_everyday_words(query.occurs_as_whole_words_in, dialect)
    by_name = []
    by_subfield = []
    for entry in sorted_entries(dialect):
        if entry in usually_meant:
            continue
        if query.occurs_in(field_name(entry)):
            by_name.append(ListedField(entry))
        elif query.occurs_in(entry.label) or query.occurs_in(german_name(entry)):
            by_name.append(_with_german_name(entry))
        elif hits := _subfields_and_codes_with(query, entry, dialect):
            by_subfield.append(ListedField(entry, "; ".join(hits)))
    if not usually_meant and not by_name:  # The user may have typed only a part of an everyday word.
        usually_meant = _fields_for_everyday_words(query.occurs_in, dialect)
    paragraphs = [
        list_fields(gettext("Usually this means:"), [_with_german_name(entry) for entry in usually_meant]),
        list_fields(gettext("Fields with this in their name:"), by_name),
        _list_subfields(by_subfield, has_better_hits=bool(usually_meant or by_name)),
        _list_finding_kinds(query),
    ]
    return join_paragraphs(paragraphs)


def _fields_for_everyday_words(is_hit: Callable[[str], bool], dialect: Dialect) -> list[Entry]:
    """Returns the fields for each group of everyday words that passes the test."""
    listing = " ".join(tags for words, tags in everyday_words(dialect.name).items() if is_hit(words))
    entries = dialect.directory.by_pica3
    return [entries[tag] for tag in dict.fromkeys(expand_tags(listing)) if tag in entries]


def _list_subfields(fields: list[ListedField], *, has_better_hits: bool) -> Answer:
    """Returns the list of these fields. A long one has only their tags, if it would push better hits off the screen."""
    heading = gettext("Fields with such a subfield or code:")
    names = {field_name(field.entry) for field in fields}
    if has_better_hits and len(names) > _MOST_FIELDS_BY_SUBFIELD:
        tags = ", ".join(tag_ranges([field.entry.pica3 for field in fields]))
        return table_with_heading(heading, [[tags]])
    return list_fields(heading, fields)


def _with_german_name(entry: Entry) -> ListedField:
    """Returns the field with its German name as the remark, unless the list shows that name anyway."""
    german = german_name(entry)
    return ListedField(entry, "" if german == field_name(entry) else german)


def _subfields_and_codes_with(query: _Query, entry: Entry, dialect: Dialect) -> list[str]:
    """Returns the names of a field's subfields, and the entries of its code table, that have the words."""
    hits = []
    for sign in entry.signs:
        if query.occurs_in(sign.label) or query.occurs_in(_german_subfield_name(sign)):
            hits.append(f"${sign.code} {subfield_name(sign)}")
    hits += [gettext(typed) for typed, _ in dialect.code_tables.get(entry.pica3, ()) if query.occurs_in(typed)]
    return list(dict.fromkeys(hits))


def _list_finding_kinds(query: _Query) -> Answer:
    """Returns the kinds of finding whose name or meaning has the words. A long list has only their names."""
    kinds = [
        kind
        for kind in sorted(all_finding_kinds().values())
        if query.occurs_in(f"{kind.name} {kind.meaning}") or query.occurs_in(_in_german(kind.meaning))
    ]
    if sum(len(kind.meaning) for kind in kinds) > _MOST_CHARACTERS_OF_MEANINGS:
        names = ", ".join(kind.name for kind in kinds)
        return table_with_heading(gettext("Findings, each of which `explain NAME` describes:"), [[names]])
    return table_with_heading(gettext("Findings:"), [(kind.name, gettext(kind.meaning)) for kind in kinds])


def _in_german(text: str) -> str:
    with use_language(GERMAN):
        return gettext(text)


def _german_subfield_name(sign: Sign) -> str:
    with use_language(GERMAN):
        return subfield_name(sign)
