"""Reads what the expansion of a link tells about the linked title, and writes an expansion as PICA3 shows it."""

import re
from functools import lru_cache

from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.tables.dialect import ExpandedField
from pica3marc_mappings.tables.directory import Entry

from . import authorities, dump_expansions, expansion_grammar

# A role as a word or as a code: `$BHrsg.`, `$4edt`.
_ROLE = re.compile(r"\$([B4])([^$]+)")
# A text in square brackets, which may hold one more level of them: `[Werke [Auswahl]]`.
_IN_BRACKETS = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*+\])*+)\]")
_GENRE_TAG = "5585"
_HEADING_KIND_BY_TAG_START = {"028": "p", "029": "b"}
"""Persons and corporate bodies, by the start of the PICA+ tag. Any other heading is a subject."""


def title_of(field: Field) -> list[ExpandedField]:
    """Returns the fields of the linked title that a link's expansion shows, in a dump or in PICA3."""
    if field.expansion:
        return dump_expansions.title_of(field.expansion)
    if text := field.get(EXPANSION):
        return list(_from_text(text))
    return []


# The volumes of a set or series all have the same expansion.
@lru_cache(maxsize=1024)
def _from_text(text: str) -> tuple[ExpandedField, ...]:
    """Returns the type, creator and title that an expansion such as `--Aa--Alt, Ada: [Werke]` shows, as fields."""
    parts = expansion_grammar.expansion().parse_string(text).as_dict()
    fields: list[ExpandedField] = []
    if record_type := parts.get("type"):
        fields.append(ExpandedField("0500", (("0", record_type),)))
    if creator := parts.get("creator"):
        is_person = authorities.from_text(creator, "").kind in PERSONS
        tag = "3000" if is_person else "3100"
        fields.append(ExpandedField(tag, ((EXPANSION, creator), *_ROLE.findall(creator))))
    if title := parts.get("title", "").strip():
        if in_brackets := _IN_BRACKETS.fullmatch(title):
            title = in_brackets[1]
        fields.append(ExpandedField("4000", (("a", title),)))
    return tuple(fields)


def as_text(field: Field, entry: Entry, target: Record) -> str:
    """Returns a dump's full expansion as PICA3 shows it. `target` is what `title_of` makes of the field."""
    if field.pica3 in dump_expansions.LINKS_TO_TITLES and target.fields():
        return of_record(target, shows_type=entry.shows_type)
    values = dict(field.expansion)
    if entry.pica3 == _GENRE_TAG:  # A genre is shown by its name.
        return values.get("j", "")
    if "j" in values or entry.is_item:  # A class is shown by its notation, a library by its name.
        return values.get("a", "")
    kind = _HEADING_KIND_BY_TAG_START.get(entry.tag[:3], "s")
    return authorities.as_text(authorities.heading_of(field, kind))


def of_record(record: Record, *, shows_type: bool = False) -> str:
    """Returns the expansion that a PICA3 link to this record gets: `--Aa--Alt, Ada: Title`."""
    creator = _creator_text(record)
    title = _title_text(record)
    if shows_type:
        return f"--{record.type}--{creator}: {title}".rstrip()
    return f"{creator}: {title}" if creator else title


def _creator_text(record: Record) -> str:
    """Returns the record's first creator as an expansion shows it, or "" if there is none."""
    field = record.first("3000") or record.first("3100")
    if not field:
        return ""
    kind = "p" if field.pica3 == "3000" else "b"
    name = field.get(EXPANSION) or authorities.as_text(authorities.heading_of(field, kind))
    # Only after a type mark, such as [Tp1], can a role be told from the name.
    if name.endswith("]"):
        return name + "".join(f"$B{role}" for role in field.values("B"))
    return name


def _title_text(record: Record) -> str:
    """Returns the uniform or filing title in square brackets, or else the title proper."""
    filing_title = record.value("3220", "a")
    if work_field := record.first("3210"):
        work_parts = authorities.heading_of(work_field, "u").work
        if work_parts:
            _, filing_title = work_parts[0]
    return f"[{filing_title}]" if filing_title else record.value("4000", "a")
