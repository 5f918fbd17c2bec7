"""A dependent part has no title of its own. MARC needs one, so the part borrows from its set."""

from pica3marc_mappings.grammar.script_prefix import prefix_length
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.rules import Context

from .marc.common import PROVENANCE
from .record_types import is_music
from .titles import title_proper

WHERE_THE_PART_HAS_NONE = ("3000 3100", "1700", "5050", "3220")


def inherit(context: Context) -> list[Field]:
    for link in context.fields("4000"):
        if link.link and (whole := context.target(link, twins=True)):
            return _from_set(whole, context)
    return []


def _from_set(whole: Record, context: Context) -> list[Field]:
    part = context.record
    fields = [] if any(title.get("a") for title in context.fields("4000")) else _title(whole)
    for tags in WHERE_THE_PART_HAS_NONE:
        if not part.first(tags):
            fields += map(_without_provenance, whole.fields(tags)) if "3000" in tags else whole.fields(tags)
    if not context.first("4030"):
        fields += _imprint(whole, context)
    if is_music(context.type) and not context.first("3210"):
        fields += whole.fields("3210")
    else:
        fields += (work.retagged("3211", "022A/01") for work in whole.fields("3210"))
    known = {_number(field) for field in part.fields("2000 2010")}
    return fields + [field for field in whole.fields("2000 2010") if _number(field) not in known]


def _without_provenance(name: Field) -> Field:
    """It tells how the name came into the set, not into this part."""
    return name.with_subfields(pair for pair in name if pair[0] not in PROVENANCE)


def _title(whole: Record) -> list[Field]:
    """The title proper and the responsibility, without other title information."""
    titles = []
    for title in whole.fields("4000"):
        prefix = title.subfields[: prefix_length(title.subfields)]
        responsibility = [("h", statement) for statement in title.values("h")]
        titles.append(title.with_subfields([*prefix, *title_proper(title), *responsibility]))
    return titles + whole.fields("4005")


def _imprint(whole: Record, context: Context) -> list[Field]:
    """A set with its own title (*E) may leave the imprint to the set above it."""
    if own := whole.fields("4030"):
        return own
    above = whole.first("4160")
    top = context.target(above, twins=True) if above and above.link else None
    return top.fields("4030") if top else []


def _number(field: Field) -> str:
    return field.get("0").replace("-", "") or field.get("f")
