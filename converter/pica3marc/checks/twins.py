"""Tells the links of a record from the original-script fields that only repeat them."""

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import Field


def without_twins(fields: list[Field]) -> list[Field]:
    """An original-script field with no Latin partner is a link in its own right, and stays."""
    in_latin = {_statement(field) for field in fields if not script_of(field)}
    return [field for field in fields if not script_of(field) or _statement(field) not in in_latin]


def _statement(field: Field) -> tuple[str, str, str]:
    return field.pica3, field.get("T"), field.link
