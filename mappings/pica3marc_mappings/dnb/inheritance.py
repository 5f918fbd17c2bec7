"""The fields that a dependent part inherits from its set.

Such a part has no title of its own: its 4000 only links to the set. A MARC record must stand alone, so the rules map
the inherited fields as if they were the part's. A link to such a part needs some of them too: see `with_whole`.
"""

from pica3marc_mappings.grammar.script_prefix import prefix_length
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.links import creator, report_guessed_creator
from pica3marc_mappings.tables.rules import Context

from .marc.common import PROVENANCE
from .record_types import is_issue, is_music
from .titles import issue_as_text, title_proper

_CREATOR_TAGS = "3000 3100"
_INHERITED_IF_MISSING = ("1700", "5050", "3220")  # Country, subject groups and filing title.
_TITLE_TAGS = ("3210", "3220", "4000")
_ISBN_AND_ISSN_TAGS = "2000 2010"


def inherit(context: Context) -> list[Field]:
    """Returns the fields that the record inherits. There are none unless its 4000 links to a set that is known."""
    for link in context.fields("4000"):
        parent = context.target(link, twins=True) if link.link else None
        if parent:
            if not context.record.first(_CREATOR_TAGS) and not context.is_at_hand(link):
                report_guessed_creator(creator(parent, context), link, context)
            return _inherited_fields(parent, context)
    return []


def link_to_whole(record: Record) -> Field | None:
    """Returns the link from a record with no title to its set, or from an issue to its serial."""
    titles = record.fields("4000")
    if any(title.get("a") for title in titles):
        return None
    links = record.fields("4241") if is_issue(record) else titles
    return next((link for link in links if link.link), None)


def with_whole(part: Record, whole: Record) -> Record:
    """Returns a part as a link shows it: with the title of its whole, and with creator and imprint if it has none."""
    if not any(title.get("a") for title in whole.fields("4000")):
        return part
    from_whole = whole.fields(*_TITLE_TAGS, "4005", "4006", "4004")
    for tags in (_CREATOR_TAGS, "4030"):
        if not part.first(tags):
            from_whole += whole.fields(tags)
    own = [field for field in part if field.pica3 not in _TITLE_TAGS]
    if is_issue(part):
        own.append(Field("021B", "", "4004", (("l", issue_as_text(part)),)))
    return part.with_fields(from_whole + own)


def _inherited_fields(parent: Record, context: Context) -> list[Field]:
    part = context.record
    fields: list[Field] = []
    has_own_title = any(title.get("a") for title in context.fields("4000"))
    if not has_own_title:
        fields += _title_fields(parent)
    if not part.first(_CREATOR_TAGS):
        fields += [_without_provenance(name) for name in parent.fields(_CREATOR_TAGS)]
    for tag in _INHERITED_IF_MISSING:
        if not part.first(tag):
            fields += parent.fields(tag)
    if not context.first("4030"):
        fields += _imprint_fields(parent, context)
    fields += _work_fields(parent, context)
    fields += _further_standard_numbers(parent, part)
    return fields


def _title_fields(parent: Record) -> list[Field]:
    """Returns the set's 4000, cut down to the title proper and the responsibility, and its subseries."""
    titles = []
    for title in parent.fields("4000"):
        script_prefix = title.subfields[: prefix_length(title.subfields)]
        responsibility = [("h", statement) for statement in title.values("h")]
        titles.append(title.with_subfields([*script_prefix, *title_proper(title), *responsibility]))
    return titles + parent.fields("4005")


def _without_provenance(name: Field) -> Field:
    """Returns a name without its provenance, which tells how it came into the set and not into this part."""
    return name.with_subfields((code, value) for code, value in name if code not in PROVENANCE)


def _imprint_fields(parent: Record, context: Context) -> list[Field]:
    """Returns the set's 4030. A set within a set (type *E) may have none, and then that of the top set counts."""
    if own := parent.fields("4030"):
        return own
    link_to_top = parent.first("4160")
    if link_to_top is None or not link_to_top.link:
        return []
    top_set = context.target(link_to_top, twins=True)
    return top_set.fields("4030") if top_set else []


def _work_fields(parent: Record, context: Context) -> list[Field]:
    """Returns the set's uniform titles: as 3210 for music that has none of its own, and else as further works."""
    works = parent.fields("3210")
    if is_music(context.type) and not context.first("3210"):
        return works
    return [work.retagged("3211", "022A/01") for work in works]


def _further_standard_numbers(parent: Record, part: Record) -> list[Field]:
    """Returns the set's ISBNs and ISSNs, except those that the part has itself."""
    own_numbers = {_comparable_number(field) for field in part.fields(_ISBN_AND_ISSN_TAGS)}
    return [field for field in parent.fields(_ISBN_AND_ISSN_TAGS) if _comparable_number(field) not in own_numbers]


def _comparable_number(field: Field) -> str:
    """Returns the number without hyphens, or the binding and price if the field has no number."""
    return field.get("0").replace("-", "") or field.get("f")
