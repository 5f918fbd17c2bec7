"""What the expansion of a link tells about the linked title, as text and in a dump."""

import re
from functools import lru_cache

import pyparsing as pp

from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.description import imprint
from pica3marc_mappings.tables.dialect import ExpandedField
from pica3marc_mappings.tables.directory import Entry

from . import authorities, classes, dump_expansions, expansion_grammar

WITH_IMPRINT = frozenset(expand_tags("4241-4243 4245 4255 4256 4261 4262"))
"""The fields whose expansion shows edition and imprint."""
LONGEST_PARSED = 3000
"""The grammar looks ahead, so a text far longer than any real expansion would cost too much time."""

_DATE_AT_THE_END = re.compile(r"(?:(.*), )?([^,:]*?(\d\d[\dX]{2})[^,:]*)", re.DOTALL)


def title_of(field: Field) -> list[ExpandedField]:
    if field.expansion:
        return dump_expansions.title_of(field.expansion)
    text = field.get(EXPANSION).strip()
    return list(_from_text(text, field.pica3 in WITH_IMPRINT)) if text else []


@lru_cache(maxsize=1024)
def _from_text(text: str, has_imprint: bool) -> tuple[ExpandedField, ...]:
    grammar = expansion_grammar.with_imprint if has_imprint else expansion_grammar.without_imprint
    try:
        parsed = grammar.parse_string(text).as_dict() if len(text) <= LONGEST_PARSED else {"title": text}
    except pp.ParseException:
        parsed = {"title": text}
    fields = [ExpandedField("4000", (("a", parsed["title"]),))]
    if creator := parsed.get("creator"):
        is_person = authorities.kind_of_creator(creator) in PERSONS
        fields.append(ExpandedField("3000" if is_person else "3100", ((EXPANSION, creator),)))
    if edition := parsed.get("edition"):
        fields.append(ExpandedField("4020", (("a", edition),)))
    if number := parsed.get("zdb_number"):
        fields.append(ExpandedField("2110", (("0", number),)))
    return (*fields, *_publication(parsed.get("imprint", "")))


def _publication(text: str) -> list[ExpandedField]:
    fields = []
    if dated := _DATE_AT_THE_END.fullmatch(text):
        text = dated[1] or ""
        fields.append(ExpandedField("1100", (("a", dated[3]), ("n", dated[2]))))
    place, _, publisher = text.partition(" : ")
    return [*fields, ExpandedField("4030", (("p", place), ("n", publisher)))] if text else fields


def as_text(field: Field, entry: Entry, target: Record) -> str:
    """A dump's full expansion as PICA3 shows it. `target` is what `title_of` makes of the field."""
    if field.pica3 in dump_expansions.LINKS_TO_TITLES:
        return _of_record(target, has_imprint=field.pica3 in WITH_IMPRINT)
    if dump_expansions.is_class(field.expansion):
        return classes.as_text(classes.class_of(field))
    return authorities.as_text(authorities.heading_of(field, ""))


def _of_record(record: Record, *, has_imprint: bool) -> str:
    name = record.first("3000 3100")
    areas = [
        join_nonempty(
            " / ", record.value("4000", "a"), authorities.as_text(authorities.heading_of(name, "")) if name else ""
        )
    ]
    if has_imprint:
        date = record.value("1100", "n") or record.value("1100", "a")
        areas.append(imprint([record.value("4030", "p")], record.value("4030", "n"), date))
    return join_nonempty(" ; ZDB-ID: ", join_nonempty(". - ", *areas), record.value("2110", "0"))
