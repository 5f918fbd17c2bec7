"""Rebuilds the fields of a linked title from the expansion of a link, and writes a dump's expansion as PICA3."""

import re
from functools import lru_cache

import pyparsing as pp

from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.description import imprint_as_text
from pica3marc_mappings.tables.dialect import ExpandedField
from pica3marc_mappings.tables.directory import Entry

from . import authorities, classes, dump_expansions, expansion_grammar

TAGS_WITH_IMPRINT = frozenset(expand_tags("4241-4243 4245 4255 4256 4261 4262"))
"""The fields whose expansion shows edition and imprint."""
MAX_PARSED_LENGTH = 3000
"""The longest expansion that is parsed. The grammar looks ahead, so a far longer text would cost too much time."""

# `Husum : Kran, [2019]` or `19XX-`: perhaps a place and publisher, and then a date that has a year in it.
_IMPRINT_WITH_DATE = re.compile(
    r"(?:(?P<place_and_publisher>.*), )?(?P<date>[^,:]*?(?P<year>\d\d[\dX]{2})[^,:]*)", re.DOTALL
)


def title_of(field: Field) -> list[ExpandedField]:
    """Returns the fields of the linked title, from a dump's expansion or else from the expansion as text."""
    if field.expansion:
        return dump_expansions.title_of(field)
    text = field.get(EXPANSION).strip()
    return list(_fields_from_text(text, field.pica3 in TAGS_WITH_IMPRINT)) if text else []


# Cached, since the volumes of a series and the articles of a journal all have the same expansion.
@lru_cache(maxsize=1024)
def _fields_from_text(text: str, has_imprint: bool) -> tuple[ExpandedField, ...]:
    parts = _parse(text, has_imprint)
    fields = [ExpandedField("4000", (("a", parts["title"]),))]
    if creator := parts.get("creator"):
        is_person = authorities.kind_of_creator(creator) in PERSONS
        fields.append(ExpandedField("3000" if is_person else "3100", ((EXPANSION, creator),)))
    if edition := parts.get("edition"):
        fields.append(ExpandedField("4020", (("a", edition),)))
    if number := parts.get("zdb_number"):
        fields.append(ExpandedField("2110", (("0", number),)))
    fields += _imprint_fields(parts.get("imprint", ""))
    return tuple(fields)


def _parse(text: str, has_imprint: bool) -> dict[str, str]:
    """Returns the parts of an expansion by their names in the grammar. A text that cannot be parsed is all title."""
    if len(text) > MAX_PARSED_LENGTH:
        return {"title": text}
    grammar = expansion_grammar.with_imprint if has_imprint else expansion_grammar.without_imprint
    try:
        return grammar.parse_string(text).as_dict()
    except pp.ParseException:
        return {"title": text}


def _imprint_fields(text: str) -> list[ExpandedField]:
    """Returns the 1100 and the 4030 for `Place : Publisher, Date`, as far as the text has them."""
    fields = []
    place_and_publisher = text
    if match := _IMPRINT_WITH_DATE.fullmatch(text):
        place_and_publisher = match["place_and_publisher"]
        fields.append(ExpandedField("1100", (("a", match["year"]), ("n", match["date"]))))
    if place_and_publisher:
        place, _, publisher = place_and_publisher.partition(" : ")
        fields.append(ExpandedField("4030", (("p", place), ("n", publisher))))
    return fields


def as_text(field: Field, entry: Entry, target: Record) -> str:
    """Returns a dump's expansion as PICA3 shows it. `target` has the fields that `title_of` makes of it."""
    if field.pica3 in dump_expansions.LINKS_TO_TITLES:
        return _title_as_expansion(target, has_imprint=field.pica3 in TAGS_WITH_IMPRINT)
    if dump_expansions.is_class(field.expansion):
        return classes.as_text(classes.class_of(field))
    return authorities.as_text(authorities.heading_of(field, ""))


def _title_as_expansion(record: Record, *, has_imprint: bool) -> str:
    """Returns `Title / Creator. - Edition. - Place : Publisher, Date ; ZDB-ID: 7001-2`, less what is missing."""
    creator_field = record.first("3000 3100")
    creator = authorities.as_text(authorities.heading_of(creator_field, "")) if creator_field else ""
    text = join_nonempty(" / ", record.value("4000", "a"), creator)
    if has_imprint:
        date = record.value("1100", "n") or record.value("1100", "a")
        imprint = imprint_as_text([record.value("4030", "p")], record.value("4030", "n"), date)
        text = join_nonempty(". - ", text, record.value("4020", "a"), imprint)
    return join_nonempty(" ; ZDB-ID: ", text, record.value("2110", "0"))
