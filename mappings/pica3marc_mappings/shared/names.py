"""1XX and 245: which field is the main entry."""

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.tables.rules import Context

NO_TITLE = "[Kein Hauptsachtitel erfasst]"


def main_entry_tag(context: Context) -> str:
    """MARC has one 1XX. A person comes before a body, and a body before a work."""
    return "3000" if context.has("3000") else "3100" if context.has("3100") else "3210" if context.has("3210") else ""


def is_first(field: Field, context: Context) -> bool:
    """The first field with its tag, or that field's twin in another script."""
    first = context.first(field.pica3) or field
    return field is first or (bool(field.get("U")) and field.get("T") == first.get("T"))
