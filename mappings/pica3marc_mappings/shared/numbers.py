"""The steps that the dialects share for numbers: 020, 024, 085, 889, and the links in `$0` and `$8`."""

from collections.abc import Iterator

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import Builder, Context, MarcField, builds

from .codes.dewey import DDC_TABLES


def without_hyphens(number: str) -> str:
    return number.replace("-", "")


def hyphenated_number(tag: str, indicators: str, code: str, qualifier: str = "", *, terms: str = "c") -> Builder:
    """Returns a builder for an ISBN or ISMN. `$9` keeps the number as it was typed.

    The subfield `code` takes the number without hyphens, and the subfield `terms` the binding and the price.
    """

    @builds(tag, reads={"0": f"${code} $9", "c": "$q", "f": f"${terms}"})
    def build(field: Field, context: Context) -> list[MarcField]:
        number = field.get("0")
        subfields = [
            (code, without_hyphens(number)),
            ("q", qualifier),
            ("q", field.get("c")),
            (terms, field.get("f")),
            ("9", number),
        ]
        return [MarcField(tag, indicators, subfields)]

    return build


def with_isil(isil: str, number: str) -> str:
    """Returns a number after the ISIL of its source, as in `(DE-588)123`. No number gives the empty string."""
    return f"({isil}){number}" if number else ""


def new_field_link(context: Context, link_type: str) -> Subfield:
    """Returns a `$8` with an unused number, to link MARC fields. The type is `p` for provenance, or `u` for general."""
    return "8", f"{context.link_number()}\\{link_type}"


def other_standard_number(kind_code: str) -> Builder:
    """Returns a builder of 024 for a number whose kind is given as text, in the subfield `kind_code`."""

    @builds("024", reads={"0": "$a", kind_code: "$q"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        if number := field.get("0"):
            yield MarcField("024", "8 ", [("a", number), ("q", field.get(kind_code))])

    return build


def ddc_table_digits(code: str, digits: str, field_link: Subfield) -> MarcField:
    """Returns the 085 for the digits that a DDC number takes from one of the tables."""
    return MarcField("085", "  ", [field_link, ("z", DDC_TABLES[code]), ("s", digits)])


@builds("889", reads="0")
def former_record_number(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 889 with the number of a record that was merged into this one."""
    if number := field.get("0"):
        yield MarcField("889", "  ", [("w", with_isil(context.isil, number.upper()))])
