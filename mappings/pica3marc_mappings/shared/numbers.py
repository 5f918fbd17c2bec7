"""020 and 024: standard numbers that are typed with hyphens."""

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.tables.rules import Builder, Context, MarcField, builds


def without_hyphens(number: str) -> str:
    return number.replace("-", "")


def hyphenated_number(tag: str, indicators: str, code: str, qualifier: str = "", *, terms: str = "c") -> Builder:
    """`code` takes the number, and `terms` the binding and the price."""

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
