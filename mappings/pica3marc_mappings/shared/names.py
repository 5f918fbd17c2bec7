"""The steps that the dialects share for names, titles and subjects: 1XX, 245-247, 6XX and 7XX."""

from typing import NamedTuple

from pica3marc_mappings.model.headings import Heading, one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.assumptions import Assumption
from pica3marc_mappings.tables.rules import Context, MarcField

from . import assumptions

NO_TITLE = "[Kein Hauptsachtitel erfasst]"


EARLIEST = "e"
"""The code in 4213 `$z` for the earliest title of a serial."""

_MAIN_ENTRY_TAGS = ("3000", "3100", "3210")


class SubjectName(NamedTuple):
    """A heading as a 6XX field has it."""

    tag: str
    first_indicator: str
    subfields: list[Subfield]


def main_entry_tag(context: Context) -> str:
    """Returns the PICA3 tag that gives the 1XX, if any. A person comes before a body, and a body before a work."""
    for tag in _MAIN_ENTRY_TAGS:
        if context.has(tag):
            return tag
    return ""


def is_first(field: Field, context: Context) -> bool:
    """Returns whether this is the first field with its tag, or that field's twin in another script."""
    first = context.first(field.pica3) or field
    # The Latin field of a pair may have no prefix.
    is_twin_of_first = bool(field.get("U")) and first.get("T") in ("", field.get("T"))
    return field is first or is_twin_of_first


def first_digit_of_tag(name: Field, context: Context) -> str:
    """Returns `1` for the name that is the main entry (1XX), and `7` for an added entry (7XX)."""
    is_main_entry = name.pica3 == main_entry_tag(context) and is_first(name, context)
    return "1" if is_main_entry else "7"


def added_entry_tags(kind: str) -> str:
    """Returns the MARC tags that a person (`p`) or a body (`b`) can get if it is not the main entry."""
    return "700" if kind == "p" else "710 711"


def is_place(heading: Heading) -> bool:
    """Returns whether a heading is a place as such, and not a jurisdiction with one of its organs or works."""
    has_unit = any(code == "b" for code, _ in heading.name)
    return heading.kind == "g" and not heading.work and not has_unit


def assumed_role(code: str, field: Field, context: Context) -> list[str]:
    """Returns the relator code for a name that states no role, or none if nothing may be assumed."""
    return [code] if context.assume(assumptions.ROLE, field, code) else []


def report_guessed_name(heading: Heading, field: Field, context: Context) -> None:
    """Reports a name that was only guessed to be a person or a body. MARC has no tag that leaves this open."""
    if heading.is_kind_guessed and heading.name:
        context.assume(assumptions.KIND_OF_NAME, field, one_line(heading))


def assumed_topic(topic: MarcField, assumption: Assumption, field: Field, context: Context) -> MarcField:
    """Returns the 650 of a subject of unknown kind. If nothing may be assumed, returns a 688, which names no kind."""
    if context.assume(assumption, field, topic.get("a")):
        return topic
    # 688 has no subdivisions, and its second indicator only says whether there is a `$2`.
    terms = [value for code, value in topic.subfields if code not in "g0289"]
    others = [(code, value) for code, value in topic.subfields if code in "g02"]
    return MarcField("688", " 7" if topic.get("2") else "  ", [("a", " -- ".join(terms)), *others])


def title_or_placeholder(title_proper: str, field: Field | None, context: Context) -> str:
    """Returns the text of 245 `$a`. A record with no title gets a placeholder and a warning."""
    if title_proper:
        return title_proper
    context.warn("title-missing", field, f"the record has no title, so 245 says {NO_TITLE}")
    context.assume(assumptions.TITLE)
    return NO_TITLE


def earliest_title_note(earlier_title: Field) -> Subfield:
    """Returns the 247 `$g` that marks the earliest title. It is empty for any other."""
    return "g", "Earliest title" if earlier_title.get("z") == EARLIEST else ""
