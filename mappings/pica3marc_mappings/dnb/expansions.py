"""What the expansion of a link tells about the linked title, in PICA3 and in a dump."""

import re
from functools import cache, lru_cache

from pyparsing import ParserElement

from pica3marc_mappings.grammar.fusing import fused
from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.tables.dialect import ExpandedField
from pica3marc_mappings.tables.directory import Entry

from . import authorities, dump_expansions
from .expansion_grammar import CREATOR, TITLE, TYPE, expansion

_ROLE = re.compile(r"\$([B4])([^$]+)")
_IN_BRACKETS = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*+\])*+)\]")


def title_of(field: Field) -> list[ExpandedField]:
    if field.expansion:
        return dump_expansions.title_of(field.expansion)
    return list(_from_text(text)) if (text := field.get(EXPANSION)) else []


@cache
def _grammar() -> ParserElement:
    return fused(expansion)


@lru_cache(maxsize=1024)
def _from_text(text: str) -> tuple[ExpandedField, ...]:
    parts = dict(list(_grammar().parse_string(text)))
    type_, creator, title = parts.get(TYPE.code), parts.get(CREATOR.code), parts.get(TITLE.code, "")
    fields: list[ExpandedField] = []
    if type_:
        fields.append(ExpandedField("0500", (("0", type_),)))
    if creator:
        is_person = authorities.from_text(creator, "").kind in PERSONS
        fields.append(ExpandedField("3000" if is_person else "3100", ((EXPANSION, creator), *_ROLE.findall(creator))))
    if title := title.strip():
        bracketed = _IN_BRACKETS.fullmatch(title)
        fields.append(ExpandedField("4000", (("a", bracketed[1] if bracketed else title),)))
    return tuple(fields)


def as_text(field: Field, entry: Entry, target: Record) -> str:
    """A dump's full expansion as PICA3 shows it. `target` is what `title_of` makes of the field."""
    if field.pica3 in dump_expansions.LINKS_TO_TITLES and target.fields():
        return of_record(target, shows_type=entry.shows_type)
    codes = dict(field.expansion)
    if entry.pica3 == "5585":  # A genre is shown by its name.
        return codes.get("j", "")
    if "j" in codes or entry.is_item:  # A class is shown by its notation, a library by its name.
        return codes.get("a", "")
    kind = {"028": "p", "029": "b"}.get(entry.tag[:3], "s")
    return authorities.as_text(authorities.heading_of(field, kind))


def of_record(record: Record, *, shows_type: bool = False) -> str:
    """The expansion that a PICA3 link to this record gets."""
    creator = ""
    if name := record.first("3000") or record.first("3100"):
        creator = name.get(EXPANSION) or authorities.as_text(
            authorities.heading_of(name, "p" if name.pica3 == "3000" else "b")
        )
        # Only after a type mark can a role be told from the name.
        if creator.endswith("]"):
            creator += "".join(f"$B{role}" for role in name.values("B"))
    work = record.first("3210")
    uniform = authorities.heading_of(work, "u").work if work else ()
    filed_under = uniform[0][1] if uniform else record.value("3220", "a")
    title = f"[{filed_under}]" if filed_under else record.value("4000", "a")
    if shows_type:
        return f"--{record.type}--{creator}: {title}".rstrip()
    return f"{creator}: {title}" if creator else title
